import io

import openpyxl
import pytest
from playwright.sync_api import expect

from deadhead.api.examples import REGISTER_FILE
from tests.browser.actions import download, expect_answer, field, file, press

SITE = """Pump No.,Shut-off head (ft),Sp. Gr.,Suction pressure (psig),Casing MAWP (psig),Other pressure (psig)
<b>P-1</b>,100,1,10,150,
P-2,100,1,10,150,400
P-3,100,,10,150,
P-4,100,1,10,,
P-5,80,1,35,60,
"""


@pytest.fixture
def view(page):
    page.get_by_role("link", name="A pump list").click()
    return page


def upload(view, content):
    field(view, "Pump list").set_input_files(file("site.csv", content))


def column(view, number):
    return view.locator(f"#register-results tbody tr > :nth-child({number})")


def test_a_pump_list_goes_up_and_its_results_come_down(view):
    upload(view, REGISTER_FILE)
    sheet = openpyxl.load_workbook(io.BytesIO(download(view, "Download results as XLSX"))).active
    assert [cell.value for cell in sheet["G"]][1:] == [69.64, 217.3719]
    expect(view.locator("#register-counts")).to_contain_text("Exceeding MAWP: 1")


def test_results_stand_worst_first_and_can_be_narrowed(view):
    upload(view, SITE)
    expect(column(view, 1)).to_have_text(["P-5", "P-3", "P-2", "P-4", "<b>P-1</b>"])
    expect(column(view, 7)).to_have_text(
        ["▲ Exceeds MAWP", "Refused", "Within MAWP, in doubt", "No rating", "✓ Within MAWP"]
    )
    press(view, "In doubt: 1")
    expect(column(view, 1)).to_have_text(["P-2"])
    press(view, "All: 5")
    field(view, "Find a pump, an item or a warning").fill("p-4")
    expect(column(view, 3)).to_have_text(["53.3 psig"])
    view.set_viewport_size({"width": 360, "height": 740})
    assert view.evaluate("document.documentElement.scrollWidth") <= 360


def test_a_role_a_unit_and_a_value_for_the_whole_list_reach_the_download(view):
    upload(view, "Tag,Shutoff head (ft),Suction pressure (psi),X\nP-1,80,35,60\n")
    expect(field(view, "Role of column B")).to_have_value("shutoff_head")
    expect(view.locator("#register-faults")).to_contain_text("neither gauge nor absolute")
    for label, choice in (
        ("Unit of column C", "psig"),
        ("Role of column D", "mawp"),
        ("Unit of column D", "psig"),
    ):
        with view.expect_response("**/register?*"):
            field(view, label).select_option(choice)
        expect(view.locator("#register-progress")).to_be_hidden()
    press(view, "Add a value for rows that have none")
    field(view, "Where a row has no").select_option("specific_gravity")
    field(view, "Use this value").fill("1")
    view.keyboard.press("Enter")
    expect(column(view, 3)).to_have_text(["69.64 psig"])
    saved = download(view, "Download results as CSV")
    assert b"69.64" in saved
    assert b"exceeds_mawp" in saved


def test_a_row_opens_in_the_calculator_with_its_doubt(view):
    upload(view, SITE)
    press(view, "P-2")
    expect_answer(view, "53.3 psig")
    expect(field(view, "Shut-off head")).to_have_value("100")
    expect(view.locator("#from-list")).to_contain_text("Other pressure")


def test_work_under_way_is_shown(view):
    held = []
    view.route("**/register?*", lambda route: held.append(route))
    with view.expect_request("**/register?*"):
        upload(view, SITE)
    expect(view.locator("#register-progress")).to_contain_text("Working out site.csv")
    expect(view.get_by_role("progressbar")).to_be_visible()
    held[0].continue_()
    expect(column(view, 1)).to_have_count(5)
    expect(view.get_by_role("progressbar")).to_be_hidden()
