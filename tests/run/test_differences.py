"""What a release saved opens, and the command says what has changed since. See `released/README.md`."""

import csv
import io
import re
from pathlib import Path

import pytest

from deadhead.method import METHOD_VERSION
from tests.helpers import case, curve, item, q, workbook
from tests.servers import ROOT

RELEASED = Path(__file__).parent / "released"
EXAMPLES = ROOT / "docs" / "examples"
METHODS = {"1.0.0": 1, "1.1.0": 2}
SAME = "Today's answer is the same as the recorded one"
NOT_COMPARED = "Today's answer was not compared with the recorded one."


def changes(ran):
    """The lines under the heading of the differences."""
    _, heading, rest = ran.out.partition("Today's answer differs")
    assert heading, ran.out
    return [line.strip(" -") for line in rest.split("\n\n")[0].splitlines()[1:]]


@pytest.mark.parametrize("release", METHODS)
def test_a_sheets_rounding_is_no_difference(run, release):
    ran = run(RELEASED / f"{release}-unchanged.html")
    assert ran.line("P-101 <") == "P-101 <blocked> & shut: 69.64 psig against a shut discharge"
    assert f"{SAME} (method {METHODS[release]} then, method {METHOD_VERSION} now)." in ran.out


@pytest.mark.parametrize("release", METHODS)
def test_a_sheet_that_passed_and_fails_today(run, release):
    """35 + 120 × (1750 / 1770)² × 0.433 = 85.79 psig, against an MAWP of 75."""
    ran = run(RELEASED / f"{release}-faster-curve.html", "--check")
    assert (ran.status, ran.out[:4]) == (1, "FAIL")
    assert changes(ran)[:2] == [
        "Verdict: was within_mawp, now exceeds_mawp",
        "Max blocked discharge pressure: was 69.64 psig, now 85.79 psig (higher)",
    ]
    assert "New note: curve_assumed" in changes(ran)


def test_a_study_whose_scenario_lost_its_stages(run):
    ran = run(RELEASED / "1.1.0-study.html", "--check")
    assert (ran.status, ran.out[:8]) == (1, "IN DOUBT")
    assert changes(ran) == ["trip", "New doubt: scenario_drops_input"]


def test_an_old_sheet_is_written_again_as_a_new_one(run):
    run(RELEASED / "1.0.0-faster-curve.html", "-o", "new.html")
    assert f"{SAME} (method {METHOD_VERSION} then" in run(Path("new.html")).out


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_results_in_which_a_column_was_not_read(run, suffix):
    """P-2 has 130 psig at its suction: 130 + 80 × 0.433 = 164.64 psig."""
    found = changes(run(RELEASED / f"1.0.0-results.{suffix}"))
    assert found[:3] == [
        "P-2 (row 3)",
        "Verdict: was within_mawp, now exceeds_mawp",
        "Max blocked discharge pressure: was 69.64 psig, now 164.64 psig (higher)",
    ]
    assert "Governing item, margin: was 80.36 psi, now -14.64 psi (lower)" in found
    assert [line for line in found if "(row" in line] == ["P-2 (row 3)"]


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_results_with_decimal_commas_in_which_a_remark_is_now_a_doubt(run, suffix):
    assert changes(run(RELEASED / f"1.1.0-results.{suffix}")) == ["P-2 (row 3)", "New doubt: column_in_doubt"]


@pytest.mark.parametrize(
    ("example", "output"),
    [("case.json", "a.html"), ("study.json", "a.html"), ("pumps.csv", "a.csv"), ("pumps.csv", "a.xlsx")],
)
def test_what_this_release_writes_is_the_same_when_run_again(run, example, output):
    first = run(EXAMPLES / example, "-o", output)
    again = run(Path(output))
    assert SAME in again.out, again.out
    assert again.out.partition(":")[0] == first.out.partition(":")[0]


def test_rows_in_other_units_than_their_column_are_no_difference(run):
    text = "Tag,Verdict,Shutoff head,SG,Suction pressure\nP-1,ok,80 ft,1,35 psig\nP-2,ok,50 m,1,2 barg\n"
    run(text, "-o", "a.csv")
    assert SAME in run(Path("a.csv")).out


def test_a_plain_list_is_compared_with_nothing(run):
    assert "Today's answer" not in run(EXAMPLES / "pumps.csv").out


def test_rows_that_were_edited_added_and_set_aside(run):
    run(EXAMPLES / "pumps.csv", "-o", "a.csv")
    rows = list(csv.reader(Path("a.csv").read_text(encoding="utf-8-sig").splitlines()))
    rows[1][4], rows[2][2] = "35.001", "TBD"
    rows.append(["P-500", "", "80", "1", "35", "150"] + [""] * (len(rows[0]) - 6))
    edited = io.StringIO()
    csv.writer(edited).writerows(rows)
    found = "\n".join(changes(run(edited.getvalue(), "--ignore", "5")))
    assert "P-101 (row 2)\nMax blocked discharge pressure: was 69.64 psig, now 69.641 psig (higher)" in found
    assert "P-205 (row 3)\nIt was 217.37 psig, and is now refused (" in found
    assert "P-500 (row 6)\nIt has no recorded answer." in found
    assert "row 5\nIt was 69.95 psig, and was not worked out today." in found


def test_a_new_sheet_is_compared_in_every_figure(run):
    run(case(equipment=[item("F-1", 150)]), "-o", "a.html")
    sheet = Path("a.html").read_text(encoding="utf-8")
    assert "115.36" in sheet  # the headroom of the source pressure: 150 − 34.64
    found = changes(run(sheet.replace("115.36", "115.361")))
    assert found == ["Headroom, source pressure: was 115.361 psig, now 115.36 psig (lower)"]


def test_a_sheet_whose_request_is_refused_today(run):
    sheet = (RELEASED / "1.1.0-unchanged.html").read_text(encoding="utf-8")
    ran = run(sheet.replace("specific_gravity", "gravity"))
    assert (ran.status, "/fluid/gravity: Unknown field" in ran.out) == (1, True)
    assert "The sheet recorded 69.64 psig (method 2 then" in ran.out


def test_a_sheet_opens_although_its_indents_take_the_request_past_the_limit(run):
    run(
        case(pump={"curves": [curve([[0, 80], [100, 70]])]}, suction={"pressure": q(35, "psig")}),
        "-o",
        "a.html",
    )
    sheet = Path("a.html").read_text(encoding="utf-8")
    start = sheet.index(">", sheet.index('id="request"')) + 1
    assert SAME in run(sheet[: start + 1] + " " * (1 << 20) + sheet[start + 1 :]).out


@pytest.fixture
def sheet(run):
    """The text of a sheet that passes: 69.64 psig against an MAWP of 150."""
    run(EXAMPLES / "case.json", "-o", "a.html")
    return Path("a.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(("printed", "edited"), [("150 psig", "50 psig"), ("80 ft", "800 ft")])
def test_an_edit_to_what_a_sheet_prints_is_a_difference(run, sheet, printed, edited):
    heading, first, *_ = changes(run(sheet.replace(printed, edited)))
    assert heading.startswith("The printed sheet has been edited.")
    assert re.fullmatch(f'The sheet says ".* {edited}.*", but its request gives ".* {printed}.*".', first)


def test_markup_that_a_browser_wrote_anew_is_no_edit(run, sheet):
    saved = sheet.replace("<html", "<!-- saved from url=(0014)about:internet -->\n<html")
    saved = saved.replace("&#34;", '"').replace("&#39;", "'").replace(" data-result", ' data-result=""')
    assert SAME in run(saved.replace("\n", "\r\n")).out


def test_no_sheet_hides_behind_another_in_one_file(run, sheet):
    ran = run(sheet + (RELEASED / "1.1.0-faster-curve.html").read_text(encoding="utf-8"), "--check")
    assert (ran.status, "This file holds several calculation sheets." in ran.out) == (1, True)


def test_a_sheet_in_another_encoding_is_refused_as_a_sheet(run, sheet):
    ran = run(sheet.encode("cp1252", "replace"))
    assert (ran.status, "This sheet has been saved again in another encoding." in ran.out) == (1, True)


@pytest.mark.parametrize(
    "record",
    ["{}", '{"warnings": 5}', '{"equipment": [1]}', '{"results": [1]}', '{"shutoff_head": {"unit": "ft"}}'],
)
def test_a_damaged_record_is_not_said_to_be_the_same(run, sheet, record):
    ran = run(re.sub('(id="recorded-answer">)[^<]*', rf"\1{record}", sheet))
    assert f"{NOT_COMPARED} The recorded answer is damaged." in ran.out


def test_results_are_compared_sheet_by_sheet_when_every_sheet_is_read(run):
    run(EXAMPLES / "pumps.csv", "-o", "a.csv", "-o", "a.xlsx")
    assert SAME in run(Path("a.xlsx"), "--sheet", "*").out
    text = Path("a.csv").read_text(encoding="utf-8-sig")
    north, south = (list(csv.reader(each.splitlines())) for each in (text, text.replace("69.64", "60", 1)))
    assert changes(run(workbook(North=north, South=south), "--sheet", "*")) == [
        "P-101 (sheet South, row 2)",
        "Max blocked discharge pressure: was 60 psig, now 69.64 psig (higher)",
    ]


def test_results_that_cannot_be_matched_with_the_rows_are_not_passed_over_in_silence(run):
    run(EXAMPLES / "pumps.csv", "-o", "a.csv")
    rows = csv.reader(Path("a.csv").read_text(encoding="utf-8-sig").splitlines())
    on_its_side = io.StringIO()
    csv.writer(on_its_side).writerows(zip(*rows, strict=True))
    assert NOT_COMPARED in run(on_its_side.getvalue()).out


def test_only_results_of_an_early_release_send_the_reader_to_the_original_list(run):
    run(EXAMPLES / "pumps.csv", "-o", "a.csv")
    files = RELEASED / "1.0.0-results.csv", RELEASED / "1.1.0-results.xlsx", Path("a.csv")
    assert ["Run the original pump list as well" in run(each).out for each in files] == [True, True, False]
