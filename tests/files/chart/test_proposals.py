import base64
import io
import json
from hashlib import sha256
from pathlib import Path

import pytest
from PIL import Image

from tests.files.chart.drawn import READABLE_TOPS, UNREADABLE_TOPS, chart
from tests.files.chart.layouts import LAYOUTS
from tests.files.chart.pages import Page, Panel
from tests.files.chart.reading import heads, near, read
from tests.helpers import answer, codes

CHART = "/curves/chart"
METRES = {"m": 1, "ft": 0.3048}


def peak(curve):
    return max(head for _, head in curve["points"]) * METRES[curve["head_unit"]]


def assert_read(drawn, count):
    """Each curve that is proposed must be one that was drawn, with no diameter but its own."""
    found = read(drawn.pdf)
    assert heads(found, drawn.unit) == near(*drawn.peaks[:count])
    for proposal, diameter in zip(found.proposals, drawn.diameters, strict=False):
        stated = proposal.curve.impeller_diameter
        assert stated is None or stated.value == pytest.approx(diameter)
    assert [warning.code for warning in found.warnings] == ([] if count else ["nothing_proposed"])


@pytest.mark.parametrize("seed", range(28))
def test_a_drawn_chart_is_read_within_one_percent(seed):
    drawn = chart(seed, READABLE_TOPS[seed % len(READABLE_TOPS)])
    assert_read(drawn, len(drawn.peaks))


@pytest.mark.parametrize("seed", range(100, 112))
def test_a_top_curve_that_cannot_be_followed_leaves_no_lower_one_proposed(seed):
    assert_read(chart(seed, UNREADABLE_TOPS[seed % len(UNREADABLE_TOPS)], family=3), 0)


def test_nor_does_one_that_starts_along_a_line_of_the_grid():
    assert_read(chart(294, "dots"), 0)


def test_a_proposal_carries_its_source_and_its_doubts_into_the_result(client, calculate):
    drawn = Page()
    LAYOUTS["logarithmic head axis"](drawn)
    Panel(drawn, bottom=100).grid().curves(90)
    pdf = drawn.pdf()
    page = answer(client.post(f"{CHART}?document=P-101.pdf", data=pdf))
    proposal, doubts = page["proposals"][0], {"axis_uneven", "curves_left_out"}
    source = proposal["curve"]["source"]
    assert (
        source.items()
        >= {"document": "P-101.pdf", "location": "page 1", "sha256": sha256(pdf).hexdigest()}.items()
    )
    assert codes(page) == codes(proposal) == codes(source) == doubts
    assert codes(calculate({"pump": {"curves": [proposal["curve"]]}}, "/deadhead")) >= doubts


def test_an_axis_with_two_labels_can_be_sent_back_to_be_traced(client, calculate):
    drawn = Page()
    Panel(drawn).grid().curves(85).column([40, 80], "Head (m)").row([0, 20, 40], "l/s")
    top = answer(client.post(CHART, data=drawn.pdf()))["proposals"][0]
    traced = calculate({"head_axis": top["head_axis"], "points": top["path"]}, "/curves/trace")
    assert [traced["shutoff"]["head"]["value"]] == near(85)


@pytest.mark.parametrize("turn", [None, "page", "content"])
def test_a_proposal_lies_on_its_curve_in_an_upright_image_and_goes_into_a_pump(client, calculate, turn):
    drawn = chart(
        1, unit="ft", family=3, turn=turn, grid="none", extras=None, droop=0, above_zero=False, size=6
    )
    page = answer(client.post(CHART, data=drawn.pdf))
    image = Image.open(io.BytesIO(base64.b64decode(page["image"].removeprefix("data:image/png;base64,"))))
    assert (page["page"], page["pages"], image.size) == (1, 1, (1413, 2000))
    top = page["proposals"][0]
    assert all(min(image.getpixel((int(x), int(y)))) < 128 for x, y in top["path"][1:-1])
    pump = {
        "curves": [each["curve"] for each in page["proposals"]],
        "impeller_diameter": {"value": 9.4, "unit": "in"},
    }
    head = calculate({"pump": pump}, "/deadhead")["shutoff_head"]["value"]
    assert drawn.peaks[1] <= head <= 1.01 * drawn.peaks[1]
    again = calculate(
        {"head_axis": top["head_axis"], "flow_axis": top["flow_axis"], "points": top["path"]}, "/curves/trace"
    )
    assert peak(again["curve"]) == pytest.approx(peak(top["curve"]))


PUBLISHED = Path(__file__).parents[4] / "shared/charts"


@pytest.mark.skipif(not PUBLISHED.is_dir(), reason="the makers' charts are not beside this checkout")
@pytest.mark.parametrize(
    ("name", "number", "metres"),
    [
        ("grundfos_magna3", 1, 12.0),
        ("wilo_stratos_25", 1, 4.19),
        ("wilo_stratos_80", 1, 12.59),
        ("speck_bettar", 3, 16.45),
        ("speck_infinity", 2, 13.72),
        ("speck_magic_ii", 1, 12.66),
        ("wilo_veroline", 2, None),
    ],
)
def test_makers_charts_whose_artwork_stays_out_of_this_repository(client, name, number, metres):
    """The heads are model-labelled from the rendered page, to about 0.5%."""
    page = answer(client.post(CHART, data=(PUBLISHED / f"{name}.pdf").read_bytes()))
    assert page["page"] == number
    if metres:
        assert 0.998 <= peak(page["proposals"][0]["curve"]) / metres <= 1.01
    else:
        assert (page["proposals"], codes(page)) == ([], {"nothing_proposed"})


@pytest.mark.skipif(not (PUBLISHED / "drawn").is_dir(), reason="the drawn pages are not beside this checkout")
def test_pages_drawn_after_faults_on_real_ones():
    for expected in json.loads((PUBLISHED / "drawn/answers.json").read_text(encoding="utf-8")):
        found = read((PUBLISHED / "drawn" / expected["file"]).read_bytes())
        if found.proposals or not expected.get("or_nothing"):
            assert heads(found, expected["head_unit"]) == near(*expected["heads"]), expected["file"]
            assert {each.curve.flow_unit for each in found.proposals} == {expected["flow_unit"]}
