import json
import re

import pytest
import requests
from playwright.sync_api import expect

from deadhead.api.examples import CURVE_FILE, RELIEVED
from tests.browser.actions import download, expect_answer, field, file, load, press, type_in, unfold
from tests.helpers import SHEET, VERIFICATION, case, curve, item, q, workbook


def test_the_reference_case_by_keyboard_alone(page):
    expect(page.locator("input:visible")).to_have_count(4)
    for keys in (*["Tab"] * 4, "8", "0", "Tab", "Tab", "1", "Tab", "3", "5", "Tab", "Tab", "6", "0", "Enter"):
        page.keyboard.press(keys)
    expect_answer(page, "69.64 psig")
    expect(page.locator("#answer")).to_contain_text("Exceeds MAWP")
    expect(page.locator("#steps")).to_contain_text("0.433 × 80 ft × 1 = 34.64 psi")
    expect(page.locator("#plot svg").first).to_be_visible()


def test_an_answer_never_stands_beside_changed_inputs(page):
    press(page, "Load the reference example")
    expect_answer(page, "69.64 psig")
    field(page, "Shut-off head").fill("90")
    expect(page.locator("#message")).to_contain_text("inputs have changed")
    expect(page.get_by_text("Save the sheet")).to_be_hidden()
    press(page, "Calculate")
    expect_answer(page, "73.97 psig")


def test_a_pasted_curve_is_used_even_if_it_was_not_read_first(page):
    type_in(page, head="10")
    unfold(page, "Pump curve")
    field(page, "Paste cells or CSV").fill(CURVE_FILE.replace(",", "\t"))
    press(page, "Calculate")
    expect_answer(page, "73.97 psig")
    expect(page.locator("#shutoff-head")).to_contain_text("Not used")
    unfold(page, "Impeller and speed")
    field(page, "Installed impeller").fill("9")
    press(page, "Calculate")
    expect_answer(page, "69.64 psig")
    press(page, "Remove the curves")
    expect(field(page, "Shut-off head")).to_be_editable()
    expect(field(page, "Shut-off head")).to_have_value("10")


def test_an_uploaded_curve_asks_for_what_it_leaves_open(page):
    type_in(page, head="")
    unfold(page, "Pump curve")
    page.locator("#curve-upload input").set_input_files(
        file("p.xlsx", workbook([["Q (gpm)", "H"], [0, 80], [99, 70]]))
    )
    expect(page.locator("[data-option=head_unit] .error")).to_contain_text("states no unit")
    field(page, "Head unit").select_option("ft")
    press(page, "Calculate")
    expect_answer(page, "69.64 psig")


def test_an_error_appears_at_its_field_and_nothing_typed_is_lost(page):
    type_in(page, sg="1,05")
    field(page, "MAWP (optional)").fill("150")
    unfold(page, "Equipment")
    press(page, "Add an item")
    field(page, "Item's tag").fill("F-102")
    field(page, "Item's MAWP").fill("-5")
    unfold(page, "Equipment")
    press(page, "Calculate")
    expect(page.locator("[data-path='fluid/specific_gravity'] .error")).to_contain_text('not "1,05"')
    expect(page.locator(".item [data-path=mawp] .error")).to_be_visible()
    expect(page.locator(".error")).to_have_count(2)
    expect(field(page, "Specific gravity (SG)")).to_be_focused()
    typed = page.locator("input:visible").evaluate_all("inputs => inputs.map(input => input.value)")
    assert typed == ["80", "1,05", "35", "150", "F-102", "-5", "", ""]


def test_a_relieving_vessel_and_a_liquid_height(page):
    type_in(page, head="250", sg="0.72")
    unfold(page, "Relieving suction vessel")
    field(page, "Vessel's rating").fill("150")
    field(page, "Relief case").select_option("single_device")
    unfold(page, "Liquid height")
    field(page, "Liquid height").fill("95")
    press(page, "Calculate")
    expect_answer(page, "272.56 psig")


def test_markup_in_a_tag_stays_text(page):
    markup = "<img src=x onerror=alert(1)><b>V</b>"
    load(
        page,
        json.dumps(
            case(pump={"curves": [curve([[0, 80], [9, 70]], label=markup)]}, equipment=[item(markup, 60)])
        ),
    )
    expect(page.locator("#answer")).to_contain_text(markup)
    expect(page.locator(".item summary")).to_contain_text(markup)
    expect(page.locator("img")).to_have_count(0)


EVERY_FIELD = RELIEVED | {
    "pump": RELIEVED["pump"] | {"type": "centrifugal", "speed": q(1800, "rpm"), "head_tolerance_percent": 0},
    "fluid": {"density": q(62.4, "lb/ft3")},
    "suction": {
        "relief": {"mawp": q(2, "bara"), "accumulation_percent": 10},
        "liquid_height": q(-1.5, "m"),
        "boosters": [
            {"curves": [curve([[0, 2], [9.5, 1]], 9, label=" a ", head_unit="psi")], "stage_multiplier": 2},
            {"rated": {"head": q(9, "m"), "shutoff_ratio": 1.2, "speed": q(900, "rpm")}, "tag": "two\nlines"},
        ],
    },
    "equipment": [item("Discharge side", 90), item("F-102", 60, -5, 90)],
    "atmospheric_pressure": q(95, "kPaa"),
    "output_units": {"pressure": "kgf/cm2", "length": "m", "flow": "L/s"},
}


def test_a_saved_request_loads_again_without_dropping_any_field(page):
    for request in [
        EVERY_FIELD,
        *(each["request"] for each in VERIFICATION if "suction_pressure" in each["expect"]),
    ]:
        with page.expect_response("**/sheet"):
            load(page, json.dumps(request))
        with page.expect_request("**/sheet") as sent:
            press(page, "Calculate")
        assert sent.value.post_data_json == request


def test_the_saved_sheet_and_request_both_load_again(page):
    load(page, json.dumps(EVERY_FIELD))
    sheet = download(page, "Save the sheet")
    page.reload()
    load(page, sheet)
    assert json.loads(download(page, "Save the request JSON")) == EVERY_FIELD


def test_a_field_that_the_form_cannot_show_is_sent_and_refused_not_dropped(page):
    load(page, json.dumps(case(suction={"pressure": q(35, "psig"), "liquid_heigth": q(40, "ft")})))
    press(page, "Calculate")
    expect(page.locator("#message")).to_contain_text("Did you mean liquid_height?")
    press(page, "Drop it")
    press(page, "Calculate")
    expect_answer(page, "69.64 psig")


def test_a_pressure_rise_asks_for_its_liquid_and_takes_an_overspeed(page):
    type_in(page, head="100", sg="1.2", suction="10")
    expect(field(page, "SG of that rise")).to_be_hidden()
    field(page, "Unit of shut-off head").select_option("psi")
    field(page, "SG of that rise").fill("1")
    unfold(page, "Impeller and speed")
    field(page, "Overspeed (%)").fill("10")
    press(page, "Calculate")
    expect_answer(page, "155.2 psig")  # 10 + 100 × 1.2 × 1.1²


def test_a_refused_curve_file_is_settled_column_by_column(page):
    type_in(page, head="")
    unfold(page, "Pump curve")
    page.locator("#curve-upload input").set_input_files(file("p.csv", "7,0,80,1\n7,200,76,2\n7,400,61,3\n"))
    expect(page.locator("#curve-upload .error")).to_be_visible()
    for column, role, unit in (("B", "flow", "gpm"), ("C", "head", "ft")):
        for label, choice in ((f"Role of column {column}", role), (f"Unit of column {column}", unit)):
            with page.expect_response("**/parse?*"):
                field(page, label).select_option(choice)
    expect(page.locator("#curve-status")).to_contain_text("Read 1 curve")
    press(page, "Calculate")
    expect_answer(page, "69.64 psig")


def test_every_control_has_a_label_and_the_page_fits_a_phone(page):
    page.set_viewport_size({"width": 360, "height": 740})
    load(page, json.dumps(EVERY_FIELD))
    expect(page.locator("#answer")).to_be_in_viewport()
    page.locator("details").evaluate_all("folds => folds.forEach(fold => fold.open = true)")
    unlabelled = "controls => controls.filter(each => !each.labels.length && !each.ariaLabel).length"
    assert page.locator("input, select, textarea").evaluate_all(unlabelled) == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_the_page_sends_a_policy_that_allows_no_other_host_and_no_inline_script(service):
    policy = requests.get(service.url).headers["Content-Security-Policy"]
    assert "default-src 'none'; script-src 'self';" in policy
    assert not re.search(r"unsafe|http|\*", policy)


@pytest.mark.parametrize(("paper", "inches"), [("A4", 8.27), ("Letter", 8.5)])
def test_the_sheet_opens_styled_and_prints_within_the_paper(page, paper, inches):
    load(page, json.dumps(RELIEVED | {"id": "W" * 200, "equipment": [item("W" * 200, 60, -5, 65)]}))
    with page.expect_popup() as opened:
        page.get_by_text("Open the sheet to print").click()
    sheet = opened.value
    expect(sheet.locator("#answer")).to_have_css("border-left-style", "solid")
    assert 1 <= len(re.findall(rb"/Type /Page\b", sheet.pdf(format=paper))) <= 5
    printable = round((inches - 32 / 25.4) * 96)
    sheet.set_viewport_size({"width": printable, "height": 900})
    sheet.emulate_media(media="print")
    assert sheet.evaluate("document.documentElement.scrollWidth") <= printable


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_the_reference_case_with_its_curves_items_and_relief_prints_on_two_pages(blank, service, paper):
    blank.set_content(requests.post(service.url + SHEET, json=RELIEVED).text)
    assert len(re.findall(rb"/Type /Page\b", blank.pdf(format=paper))) == 2
