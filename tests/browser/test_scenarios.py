import json

from playwright.sync_api import expect

from tests.browser.actions import download, expect_answer, field, load, press, type_in, unfold
from tests.helpers import case, item

STUDY = {
    "base": case(equipment=[item("Discharge side", 75)]),
    "scenarios": [
        {"name": "<b>Heavy</b>", "fluid": {"specific_gravity": 1.3}},
        {"name": "Trip", "pump": case()["pump"] | {"overspeed_percent": 5}},
    ],
}


def test_scenarios_are_added_compared_and_saved(page):
    type_in(page)
    field(page, "MAWP (optional)").fill("75")
    press(page, "Add a scenario")
    page.keyboard.type("<b>Heavy</b>")
    field(page, "Specific gravity (SG)").fill("1.3")
    press(page, "Base")
    expect(field(page, "Specific gravity (SG)")).to_have_value("1")
    press(page, "Add a scenario")
    page.keyboard.type("Trip")
    unfold(page, "Impeller and speed")
    field(page, "Overspeed (%)").fill("5")
    press(page, "Calculate")
    expect(page.locator("#sections .headline").first).to_contain_text("80.03 psig")  # 35 + 34.64 × 1.3
    rows = page.locator("#sections table").first.locator("tbody tr")
    expect(rows).to_contain_text(["69.64 psig", "<b>Heavy</b>", "73.19 psig"])  # 35 + 34.64 × 1.05²
    expect(rows.nth(1)).to_contain_text("governs")
    expect(rows.nth(1)).to_contain_text("Specific gravity: 1.3 (base: 1)")
    assert json.loads(download(page, "Save the request JSON")) == STUDY


def test_a_saved_study_and_its_sheet_load_whole(page):
    load(page, json.dumps(STUDY))
    sheet = download(page, "Save the sheet")
    page.reload()
    load(page, sheet)
    press(page, "Trip")
    expect(field(page, "Overspeed (%)")).to_have_value("5")
    with page.expect_request("**/sheet") as sent:
        press(page, "Calculate")
    assert sent.value.post_data_json == STUDY


def test_a_fault_turns_the_form_to_its_scenario(page):
    load(page, json.dumps(STUDY | {"scenarios": [{"name": "Bad", "fluid": {"specific_gravity": -1}}]}))
    expect(field(page, "Scenario's name")).to_have_value("Bad")
    expect(page.locator("[data-path='fluid/specific_gravity'] .error")).to_be_visible()
    press(page, "Remove this scenario")
    press(page, "Calculate")
    expect_answer(page, "69.64 psig")
