import base64
import io
from pathlib import Path

import pytest
from PIL import Image

from tests.files.chart.drawn import READABLE_TOPS, UNREADABLE_TOPS, chart
from tests.helpers import answer, codes

CHART = "/curves/chart"
METRES = {"m": 1, "ft": 0.3048}


def peak(curve):
    return max(head for _, head in curve["points"]) * METRES[curve["head_unit"]]


def read(client, drawn):
    """Each curve that is proposed must be one that was drawn, with no diameter but its own."""
    page = answer(client.post(CHART, data=drawn.pdf))
    curves = [each["curve"] for each in page["proposals"]]
    for curve, head, diameter in zip(curves, drawn.peaks, drawn.diameters, strict=False):
        assert 0.998 <= peak(curve) / (head * METRES[drawn.unit]) <= 1.01
        assert curve.get("impeller_diameter", {"value": diameter})["value"] == pytest.approx(diameter)
    assert ("nothing_proposed" in codes(page)) == (not curves)
    return curves


@pytest.mark.parametrize("seed", range(28))
def test_a_drawn_chart_is_read_within_one_percent(client, seed):
    drawn = chart(seed, READABLE_TOPS[seed % len(READABLE_TOPS)])
    assert len(read(client, drawn)) == len(drawn.peaks)


@pytest.mark.parametrize("seed", range(100, 112))
def test_a_top_curve_that_cannot_be_followed_leaves_no_lower_one_proposed(client, seed):
    assert read(client, chart(seed, UNREADABLE_TOPS[seed % len(UNREADABLE_TOPS)], family=3)) == []


def test_nor_does_one_that_starts_along_a_line_of_the_grid(client):
    assert read(client, chart(294, "dots")) == []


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
