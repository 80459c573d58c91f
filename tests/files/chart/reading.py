"""Read a drawn page in this process, which is quicker than starting the child for each one."""

import pytest

from deadhead.files.chart.read import Chart
from deadhead.files.chart.search import search
from tests.files.chart.pages import FOOT, GPM, IMPERIAL_GPM, LITRE_A_MINUTE, LITRE_A_SECOND

CUBIC_METRES_AN_HOUR = {
    "m3/h": 1,
    "gpm": GPM,
    "igpm": IMPERIAL_GPM,
    "L/s": LITRE_A_SECOND,
    "L/min": LITRE_A_MINUTE,
    "L/h": 0.001,
}


def read(pdf):
    return Chart(*search(pdf, None))


def heads(chart, unit="m"):
    """Return the highest head of each proposal."""
    metres = {"m": 1, "ft": FOOT, "bar": 10.2}
    return [
        max(head for _, head in each.curve.points) * metres[each.curve.head_unit] / metres[unit]
        for each in chart.proposals
    ]


def near(*expected):
    """A head may be read up to 1% high, but no more than 0.2% low."""
    return [pytest.approx(1.004 * each, abs=0.006 * each) for each in expected]


def last_flow(chart):
    """Return the top curve's highest flow, in m³/h."""
    curve = chart.proposals[0].curve
    return curve.points[-1][0] * CUBIC_METRES_AN_HOUR[curve.flow_unit]


def codes(chart):
    return {each.code for each in (*chart.warnings, *(w for p in chart.proposals for w in p.warnings))}
