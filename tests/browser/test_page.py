import json
import re

import pytest
import requests
from playwright.sync_api import expect

from deadhead.api.examples import CURVE_FILE
from tests.browser.actions import expect_answer, field, load, open_file, press, type_in, unfold
from tests.helpers import case, curve, item, workbook


def test_the_reference_case_by_keyboard_alone(page):
    field(page, "Pump tag (optional)").focus()
    page.keyboard.type("P-1")
    for keys in ("Tab", "Tab", "8", "0", "Tab", "Tab", "1", "Tab", "3", "5", "Tab", "Tab", "6", "0"):
        page.keyboard.press(keys)
    expect(page.locator("#output:not(.stale) #answer")).to_contain_text("Exceeds MAWP")
    expect_answer(page, "69.64 psig")
    expect(field(page, "MAWP (optional)")).to_be_focused()
    expect(page.locator("#steps")).to_contain_text("0.433 × 80 ft × 1 = 34.64 psi")
    expect(page.locator("#plot")).to_have_count(0)


def test_an_answer_never_stands_beside_changed_inputs(page):
    load(page, case(equipment=[item("E-1", 70)]))
    expect(page.locator("#answer .conclusion")).to_have_text("✓ Pass")
    held = []
    page.route("**/sheet", lambda route: held.append(route))
    with page.expect_request("**/sheet"):
        field(page, "Shut-off head").fill("90")
    expect(page.locator("#answer .conclusion")).to_be_hidden()
    expect(page.get_by_text("Within MAWP").filter(visible=True).and_(page.locator("span, td"))).to_have_count(
        0
    )
    expect(page.locator("#announcement")).to_be_empty()
    expect(page.get_by_text("Save the sheet")).to_be_hidden()
    held[0].continue_()
    expect_answer(page, "73.97 psig")


def test_the_choice_of_units_sets_only_empty_fields(page):
    field(page, "Shut-off head").fill("80")
    field(page, "Units for empty fields").select_option("metric")
    page.reload()
    unfold(page, "Discharge")
    press(page, "Add an item")
    for label, unit in (("shut-off head", "ft"), ("suction pressure", "barg"), ("elevation", "m")):
        expect(field(page, f"Unit of {label}")).to_have_value(unit)


NUMBERS = {  # as typed: what it is taken for in English, and in German. None means that it is not taken.
    "2.5": (2.5, 2.5),
    "2,5": (None, 2.5),
    "1,200": (None, None),
    "1.200": (None, None),
    "0.125": (0.125, 0.125),
    "1.2340": (1.234, 1.234),
    "1,200.5": (1200.5, 1200.5),
    "1.200,5": (1200.5, 1200.5),
    "1 200": (1200, 1200),
    "−3": (-3, -3),
    "1.2.3": (None, None),
    "12 34": (None, None),
    "1e999": (None, None),
}


@pytest.mark.parametrize(("locale", "column"), [("en-US", 0), ("de-DE", 1)])
def test_a_number_is_taken_only_where_it_has_one_reading(page, column):
    read, written = page.evaluate(
        """async (texts) => {
          const { readNumber, showNumber } = await import("./static/numbers.js");
          const again = [1.234, -12.125, 1234, 1e-7].map((number) => readNumber(showNumber(number)));
          return [texts.map((text) => readNumber(text)), again];
        }""",
        list(NUMBERS),
    )
    assert read == [meanings[column] or typed for typed, meanings in NUMBERS.items()]
    assert written == [1.234, -12.125, 1234, 1e-7]


def test_a_pasted_curve_takes_the_place_of_the_head_and_that_can_be_undone(page):
    type_in(page, head="10")
    unfold(page, "Pump")
    field(page, "Paste a curve's cells").fill(CURVE_FILE.replace(",", "\t"))
    expect_answer(page, "73.97 psig")
    expect(field(page, "Shut-off head")).to_be_disabled()
    field(page, "Installed impeller").fill("9")
    expect_answer(page, "69.64 psig")
    press(page, "Undo")
    expect(field(page, "Shut-off head")).to_have_value("10")


def test_a_pasted_curve_that_is_refused_is_not_passed_over(page):
    type_in(page)
    unfold(page, "Pump")
    field(page, "Paste a curve's cells").fill("Q (gpm),H\n0,400\n99,390")
    expect(page.locator("#message")).to_contain_text("The curve has not been read")
    press(page, "Close this table")
    expect_answer(page, "69.64 psig")


def test_a_curve_file_asks_for_what_it_leaves_open_with_buttons(page):
    type_in(page, head="")
    open_file(page, "p.xlsx", workbook([["Q (gpm)", "H"], [0, 80], [99, 70]]))
    press(page, "A pump's curve")
    page.locator("#curve-status").get_by_role("button", name=re.compile(r"\bft\b")).click()
    expect_answer(page, "69.64 psig")


def test_an_error_appears_at_its_field_and_nothing_typed_is_lost(page):
    type_in(page, sg="heavy")
    unfold(page, "Discharge")
    press(page, "Add an item")
    field(page, "Item's tag").fill("F-102")
    press(page, "Calculate")
    errors = page.locator(".field > .error")
    expect(errors).to_have_text(["“Specific gravity (SG)” must be a number.", "Fill in “Item's MAWP”."])
    expect(field(page, "Specific gravity (SG)")).to_be_focused()
    page.reload()
    expect(field(page, "Specific gravity (SG)")).to_have_value("heavy")
    expect(field(page, "Item's tag")).to_have_value("F-102")


def test_two_ways_to_give_one_thing_are_named_by_their_labels(page):
    load(page, case(fluid={"specific_gravity": 1, "api_gravity": 30}))
    expect(page.locator(".error")).to_have_text("Give only one of “Specific gravity (SG)” and “API gravity”.")


def test_a_relieving_vessel_and_a_liquid_height(page):
    type_in(page, head="250", sg="0.72", suction="")
    unfold(page, "Suction")
    field(page, "Vessel's rating").fill("150")
    expect(page.locator("#message")).to_contain_text("Fill in “Relief case” or “Accumulation (%)”.")
    field(page, "Relief case").select_option("single_device")
    field(page, "Liquid height").fill("95")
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


def test_a_pressure_rise_asks_for_its_liquid_and_takes_an_overspeed(page):
    type_in(page, head="100", sg="1.2", suction="10")
    expect(field(page, "SG of that rise")).to_be_hidden()
    field(page, "Unit of shut-off head").select_option("psi")
    field(page, "SG of that rise").fill("1")
    unfold(page, "Pump")
    field(page, "Overspeed (%)").fill("10")
    press(page, "Calculate")
    expect_answer(page, "155.2 psig")  # 10 + 100 × 1.2 × 1.1²


def test_a_refused_curve_file_is_settled_column_by_column(page):
    type_in(page, head="")
    open_file(page, "p.csv", "7,0,80,1\n7,200,76,2\n7,400,61,3\n")
    press(page, "A pump's curve")
    expect(page.locator("#curve-status .refusal").first).to_be_visible()
    unfold(page, "How the table is read")
    for column, role, unit in (("B", "flow", "gpm"), ("C", "head", "ft")):
        for label, choice in ((f"Role of column {column}", role), (f"Unit of column {column}", unit)):
            field(page, label).select_option(choice)
    expect(page.locator("#curve-status")).to_contain_text("Read 1 curve")
    press(page, "Calculate")
    expect_answer(page, "69.64 psig")


def test_the_page_sends_a_policy_that_allows_no_other_host_and_no_inline_script(service):
    policy = requests.get(service.url).headers["Content-Security-Policy"]
    assert "default-src 'none'; script-src 'self';" in policy
    assert not re.search(r"unsafe|http|\*", policy)
