"""Opening, saving, undoing and reloading lose nothing."""

import html
import json
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from deadhead.api.cases import CaseSchema
from deadhead.api.examples import RELIEVED
from tests.browser.actions import download, expect_answer, field, load, open_file, press, type_in
from tests.helpers import VERIFICATION, case, curve, item, q

RELEASED = Path(__file__).parents[1] / "run" / "released"
PIXEL = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="
SOURCE = {"document": "DS-1", "location": "row 2", "sha256": "a" * 64, "warnings": [{"code": "odd"}]}
EVERY_FIELD = RELIEVED | {
    "pump": RELIEVED["pump"] | {"type": "centrifugal", "speed": q(1800, "rpm"), "head_tolerance_percent": 0},
    "fluid": {"density": q(62.425, "lb/ft3")},
    "suction": {
        "pressure": q(1.125, "barg"),
        "relief": {"mawp": q(2, "bara"), "accumulation_percent": 10},
        "liquid_height": q(-1.5, "m"),
        "boosters": [
            {"curves": [curve([[0, 2.125], [9.5, 1]], 9, label=" a ", head_unit="psi", source=SOURCE)]},
            {"rated": {"head": q(9, "m"), "shutoff_ratio": 1.2, "source": SOURCE}, "tag": "two\nlines"},
            {"shutoff": {"head": q(9, "m"), "source": {"document": "DS-2"}}, "stage_multiplier": 2},
        ],
    },
    "equipment": [item("Discharge side", 90), item("F-102", 60, -5, 90)],
    "discharge_relief": {"relieving_pressure": q(200, "psig")},
    "atmospheric_pressure": q(95, "kPaa"),
    "output_units": {"pressure": "kgf/cm2", "length": "m", "flow": "L/s"},
    "heating": {
        "shutoff_power": q(5, "kW"),
        "specific_heat": q(4.186, "kJ/kg/K"),
        "allowed_rise": q(8, "K"),
    },
    "source": {"document": "MOC 17"},
    "accepted": [{"code": "odd", "reason": "Looked into."}],
    "figures": [{"caption": "The chart", "image": f"data:image/png;base64,{PIXEL}"}],
}
THROUGH_THE_FORM = """async (requests) => {
  const { study } = await import("./static/study.js");
  return requests.map((request) => (study.load(request), study.request));
}"""


@pytest.mark.parametrize("locale", ["en-US", "de-DE"])
def test_a_request_goes_through_the_form_without_losing_any_field(page):
    assert EVERY_FIELD.keys() == CaseSchema().fields.keys()
    verified = [each["request"] for each in VERIFICATION if "suction_pressure" in each["expect"]]
    requests = [EVERY_FIELD, *verified]
    assert page.evaluate(THROUGH_THE_FORM, requests) == requests


def test_the_saved_sheet_loads_again_and_the_work_survives_a_reload(page):
    load(page, EVERY_FIELD)
    sheet = download(page, "Save the sheet")
    press(page, "Start again")
    load(page, sheet)
    page.reload()
    assert json.loads(download(page, "Save the request JSON")) == EVERY_FIELD


@pytest.mark.parametrize("name", ["1.0.0-unchanged.html", "1.1.0-study.html"])
def test_a_sheet_of_an_earlier_release_loads_whole(page, name):
    sheet = (RELEASED / name).read_text(encoding="utf-8")
    saved = html.unescape(re.search('<pre id="request">(.*)</pre>', sheet, re.DOTALL)[1])
    load(page, sheet)
    assert json.loads(download(page, "Save the request JSON")) == json.loads(saved)


def test_a_field_that_the_form_cannot_show_is_sent_and_refused_not_dropped(page):
    load(page, case(suction={"pressure": q(35, "psig"), "liquid_heigth": q(40, "ft")}))
    page.reload()
    expect(page.locator("#message")).to_contain_text("Did you mean “Liquid height”?")
    press(page, "Drop it")
    expect_answer(page, "69.64 psig")


def test_a_file_that_cannot_be_taken_whole_leaves_the_work_as_it_was(page):
    type_in(page)
    twice = json.dumps(case()).replace('"fluid"', '"fluid": {"specific_gravity": 2}, "fluid"')
    others = {"cut.json": twice[:40], "batch.json": '{"cases": []}', "error.json": '{"status": 422}'}
    for name, content in ({"twice.json": twice} | others).items():
        open_file(page, name, content)
        expect(page.locator("#open-status")).to_contain_text(f"{name} was not opened")
    expect_answer(page, "69.64 psig")


def test_loading_and_starting_again_can_be_undone(page):
    type_in(page, head="90")
    press(page, "Load the example")
    load(page, case(fluid={"specific_gravity": 2}))
    page.reload()
    for _ in range(2):
        press(page, "Undo")
    expect_answer(page, "73.97 psig")
    press(page, "Start again")
    expect(field(page, "Shut-off head")).to_be_empty()
    assert "shutoff" not in page.evaluate("JSON.stringify([localStorage, sessionStorage])")
    press(page, "Undo")
    expect_answer(page, "73.97 psig")


def test_two_tabs_each_keep_their_own_work(page):
    type_in(page, head="90")
    other = page.context.new_page()
    other.goto(page.url)
    expect(field(other, "Shut-off head")).to_have_value("90")
    field(other, "Shut-off head").fill("100")
    page.reload()
    expect(field(page, "Shut-off head")).to_have_value("90")


def test_a_browser_that_will_not_store_says_so_and_still_calculates(page):
    page.add_init_script("Storage.prototype.setItem = () => { throw new DOMException('full') }")
    page.reload()
    type_in(page)
    expect_answer(page, "69.64 psig")
    expect(page.locator("#not-kept")).to_be_visible()
