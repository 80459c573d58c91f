import io
import re

import openpyxl
from playwright.sync_api import expect

from deadhead.api.examples import CURVE_FILE, REGISTER_FILE
from tests.browser.actions import download, expect_answer, field, open_file, press, unfold

SITE = """Pump No.,Shut-off head (ft),Sp. Gr.,Suction pressure (psig),Casing MAWP (psig),Other pressure (psig)
<b>P-1</b>,100,1,10,150,
P-2,100,1,10,150,400
P-3,100,,10,150,
P-4,100,1,10,,
P-5,80,1,35,60,
"""
LONG = SITE + "".join(f"P-{number},100,1,10,150,\n" for number in range(101, 160))
UNKNOWN = "Tag,Wert A,Wert B,Suction pressure (psig),MAWP (psig)\nP-1,80,x,35,60\n"


def conclusions(page):
    return page.locator("#register-results:not([inert]) tbody .conclusion")


def pumps(page):
    return page.locator("#register-results:not([inert]) tbody th button")


def test_a_pump_list_goes_up_and_its_results_come_down(page):
    open_file(page, "site.csv", REGISTER_FILE)
    sheet = openpyxl.load_workbook(io.BytesIO(download(page, "Download XLSX"))).active
    assert {69.64, 217.3719} <= {cell for row in sheet.values for cell in row}
    expect(page.locator("#list-conclusion")).to_have_text("▲ Fail")


def test_results_stand_worst_first_and_can_be_narrowed(page):
    open_file(page, "site.csv", SITE)
    expect(pumps(page)).to_have_text(["P-5", "P-3", "P-2", "P-4", "<b>P-1</b>"])
    expect(conclusions(page)).to_have_text(["▲ Fail", "! Refused", "? In doubt", "– No rating", "✓ Pass"])
    press(page, "In doubt: 1")
    expect(pumps(page)).to_have_text(["P-2"])
    press(page, "All: 5")
    field(page, "Find a pump, an item or a warning").fill("p-4")
    expect(page.locator("#register-results tbody td").nth(1)).to_have_text("53.3 psig")


def test_the_counts_and_the_worst_pumps_are_in_view_on_a_laptop_and_a_phone(page):
    open_file(page, "site.csv", SITE)
    for width, height in ((1366, 768), (360, 740)):
        page.set_viewport_size({"width": width, "height": height})
        for part in (page.locator("#register-counts"), *(conclusions(page).nth(at) for at in range(2))):
            expect(part).to_be_in_viewport(ratio=1)
        assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_the_worst_pumps_are_not_scrolled_out_of_a_new_list_or_off_the_paper(page):
    open_file(page, "site.csv", LONG)
    press(page, "Pass: 60")
    pumps(page).last.scroll_into_view_if_needed()
    open_file(page, "site.csv", LONG.replace("P-5,", "P-6,"))
    expect(pumps(page).first).to_have_text("P-6")
    expect(pumps(page).first).to_be_in_viewport()
    page.emulate_media(media="print")
    assert (
        page.locator("#register-results .scrolls").evaluate("box => box.scrollHeight - box.clientHeight") == 0
    )


def test_unread_columns_are_asked_about_once_and_the_answer_is_remembered(page):
    open_file(page, "site.csv", SITE)
    expect(page.locator("#register-questions .unread li")).to_have_text(["F: Other pressure (psig)400"])
    press(page, "set it aside")
    expect(conclusions(page).filter(has_text="Pass")).to_have_count(2)
    expect(page.locator("#remembered")).to_be_hidden()

    open_file(page, "next.csv", SITE.replace("400", "900"))
    expect(page.locator("#remembered")).to_contain_text("900")
    page.reload()
    expect(page.locator("#remembered")).to_be_visible()
    expect(conclusions(page).filter(has_text="Pass")).to_have_count(2)

    open_file(page, "other.csv", SITE.replace("Other pressure", "Test pressure at works"))
    expect(page.locator("#list-name")).to_have_text("other.csv")
    expect(page.locator("#register .choices")).to_be_hidden()
    press(page, "Go back to next.csv")
    press(page, "Forget them")
    expect(conclusions(page).filter(has_text="In doubt")).to_have_count(1)


def test_remarks_are_not_set_aside_with_the_unread_columns_or_passed_in_the_next_file(page):
    remarked = SITE.replace("(psig)\n", "(psig),Remarks\n").replace("150,400", "150,400,turbine drive")
    open_file(page, "site.csv", remarked)
    press(page, "set it aside")
    expect(page.locator("#register-questions .unread")).to_have_count(0)
    expect(conclusions(page).filter(has_text="In doubt")).to_have_count(1)
    unfold(page, "How the columns are read")
    field(page, "Role of column G").select_option("ignore")
    expect(conclusions(page).filter(has_text="Pass")).to_have_count(2)
    open_file(page, "next.csv", remarked)
    expect(page.locator("#remembered")).to_be_visible()
    expect(conclusions(page).filter(has_text="In doubt")).to_have_count(1)


def test_an_unknown_list_is_asked_about_in_plain_words_and_the_choices_reach_the_download(page):
    open_file(page, "site.csv", UNKNOWN)
    press(page, "A pump list or data sheet")
    expect(page.locator("#picker-question")).to_contain_text(re.compile("Tell us which .* the shut-off head"))
    assert not re.search(r"\w=|GET|Bearer", page.locator("#list-view").inner_text())
    for label, choice in (("Role of column B", "shutoff_head"), ("Unit of column B", "ft")):
        field(page, label).select_option(choice)
    unfold(page, "A value for rows that have none")
    field(page, "Where a row has no").select_option("specific_gravity")
    field(page, "Use this value").fill("1.025")
    page.keyboard.press("Enter")
    expect(conclusions(page)).to_have_text(["▲ Fail"])
    assert b"70.506" in download(page, "Download CSV")  # 35 + 0.433 × 80 × 1.025


def test_a_rows_doubt_is_accepted_with_a_reason_which_goes_with_it_to_the_calculator(page):
    open_file(page, "site.csv", SITE)
    row = page.locator("#register-results:not([inert]) tr", has_text="P-2")
    row.locator("summary").click()
    press(page, "Accept with a reason")
    field(page, "Why can this doubt be accepted?").fill("It is the seal flush.")
    page.keyboard.press("Enter")
    expect(row.locator(".conclusion")).to_have_text("✓ Pass")
    page.reload()
    expect(row).to_contain_text("Accepted: It is the seal flush.")
    press(page, "P-2")
    expect_answer(page, "53.3 psig")
    expect(page.locator("#answer")).to_contain_text("It is the seal flush.")


def test_a_curve_that_is_opened_from_the_list_view_goes_to_the_calculator(page):
    open_file(page, "site.csv", REGISTER_FILE)
    expect(pumps(page)).to_have_count(2)
    open_file(page, "curves.csv", CURVE_FILE)
    press(page, "A pump's curve")  # asked, because the list view is showing
    expect(page.locator("#curve-status")).to_contain_text("Read 2 curves")
    expect(page.locator("#list-view")).to_be_hidden()


def test_results_cannot_be_used_while_a_new_choice_is_worked_out(page):
    open_file(page, "site.csv", SITE)
    expect(pumps(page)).to_have_count(5)
    held = []
    page.route("**/register?*", lambda route: held.append(route))
    with page.expect_request("**/register?*"):
        press(page, "set it aside")
    expect(page.locator("#register-progress")).to_contain_text("Working out site.csv")
    expect(page.locator("#register-results .conclusion:visible")).to_have_count(0)
    held[0].continue_()
    expect(pumps(page)).to_have_count(5)
    expect(page.get_by_role("progressbar")).to_be_hidden()
