"""A results file that is sent in again is never less cautious than the first answer.

The base row is 35 + 0.433 × 80 = 69.64 psig.
"""

import csv
import io

import pytest

from tests.helpers import REGISTER, XLSX, answer, codes, near, workbook

HEADER = "Tag,Shutoff head (ft),SG,Suction pressure (psig),MAWP (psig)"
TITLES, CELLS = HEADER.split(","), ["P-1", 80, 1, 35, 150]
BOTH = pytest.mark.parametrize("accept", ["text/csv", XLSX])


@pytest.fixture
def send(client):
    return lambda content, query="": answer(client.post(f"{REGISTER}?{query}", data=content))


@pytest.fixture
def save(client):
    return lambda content, accept, query="": (
        client.post(f"{REGISTER}?{query}", data=content, headers={"Accept": accept}).data
    )


def conclusions(document):
    return [each.get("result", {}).get("conclusion", "refused") for each in document["results"]]


def pressure(document):
    return document["results"][-1]["result"]["max_blocked_discharge_pressure"]


@BOTH
@pytest.mark.parametrize("cell", ["B2", "D2", "E2"])
@pytest.mark.parametrize("number_format", ["yyyy-mm-dd", "0,"])
def test_a_number_that_was_refused_for_its_format_stays_refused(send, save, accept, cell, number_format):
    content = workbook([TITLES, CELLS], lambda sheet: setattr(sheet[cell], "number_format", number_format))
    assert conclusions(send(content)) == conclusions(send(save(content, accept))) == ["refused"]


@BOTH
@pytest.mark.parametrize("cells", [["#REF!", "OH2"], [150, "#REF!"]])
def test_an_error_stays_refused(send, save, accept, cells):
    content = workbook([[*TITLES, "Type"], [*CELLS[:4], *cells]])
    assert conclusions(send(content)) == conclusions(send(save(content, accept))) == ["refused"]


@pytest.mark.parametrize("date", ["1900-02-04", "1900-02-04 12:00:00", "4/2/1900"])
def test_a_date_is_no_range(send, date):
    (entry,) = send(f"{HEADER}\nP-1,80,1,{date},150")["results"]
    assert "is a date" in entry["problem"]["detail"]


@BOTH
def test_a_ditto_keeps_the_value_of_a_row_that_was_set_aside(send, save, accept):
    content = f'{HEADER}\nP-1,40,1,35,150\nP-2,80,1,35,150\nP-3,"""",1,35,150'
    again = send(save(content, accept, "ignore=3"))
    assert (conclusions(again), pressure(again)) == (["pass", "pass"], near(69.64, "psig"))


@BOTH
def test_an_item_does_not_join_the_pump_of_another_section(send, save, accept):
    content = f"{HEADER}\nP-1,80,1,35,150\nCooling water\n,,,,100"
    assert conclusions(send(content)) == conclusions(send(save(content, accept))) == ["pass", "refused"]


@BOTH
def test_a_guessed_column_stays_a_guess(send, save, accept):
    content = f"{HEADER},Liquid level (ft)\n,,max,,,site\nP-1,80,1,35,150,-10"
    saved = save(content, accept, "checked=F")
    assert pressure(send(content)) == pressure(send(saved)) == near(69.64, "psig")


@BOTH
def test_a_speed_that_took_two_rows_of_headings_is_still_read(send, save, accept):
    content = f"{HEADER},Test speed (rpm),Speed (rpm)\n,,max,,,,site\nP-1,80,1,35,150,1750,3500"
    saved = save(content, accept, "checked=G")
    assert pressure(send(content)) == pressure(send(saved)) == near(173.56, "psig")  # 35 + 34.64 × 2²


def test_our_own_figures_do_not_settle_a_decimal_mark(send, save):
    content = workbook([[*TITLES, "Discharge pressure (psig)"], [*CELLS, "1.250"]])
    assert conclusions(send(content)) == conclusions(send(save(content, "text/csv"))) == ["in_doubt"]


def test_a_pump_with_no_values_does_not_turn_into_a_note(send, save):
    filled = [[title, cell] for title, cell in zip(TITLES, CELLS, strict=True)]
    content = workbook(A=filled, B=[["Tag", "Spare"], ["SG", 1], ["Shutoff head (ft)", "-"]])
    saved = save(content, "text/csv", "sheet=*").decode("utf-8-sig").replace("Spare,,1,", "Spare,,,")
    assert conclusions(send(saved)) == ["pass", "refused"]


@pytest.mark.parametrize("query", ["", "sheet=*"])
def test_our_report_and_basis_are_no_pumps(send, save, query):
    document = send(save(workbook([TITLES, CELLS]), XLSX), query)
    assert (conclusions(document), document["warnings"]) == (["pass"], [])


def from_1_1_0(warnings="", file_warnings="", heading="Liquid height (ft)", height=""):
    """Return a results file as release 1.1.0 wrote it. The first of its two rows has the warnings."""
    ours = ["Max blocked discharge pressure (psig)", "Verdict", "Warnings", "File warnings", "Method version"]
    out = io.StringIO()
    csv.writer(out).writerows(
        [
            [*TITLES, heading, *ours],
            [*CELLS, height, 69.64, "within_mawp", warnings, file_warnings, 2],
            [*CELLS, "", 69.64, "within_mawp", "", "", 2],
        ]
    )
    return out.getvalue()


HIDDEN = "hidden_or_struck: Values that are struck through were read, in E. Check that they still hold."
BAND = (
    'column_in_doubt: Column E ("MAWP (psig)"), with "150", may be the Suction vessel MAWP, by the row above.'
)
GUESS = 'worst_governs: Liquid height: no credit was taken for -10 ft in column F ("Level (ft) site").'
NOTE = 'rows_left_out: 1 rows were taken as notes, sections or totals, not pumps: 4 ("Heads are per stage").'


@pytest.mark.parametrize(
    ("content", "code", "second"),
    [
        (from_1_1_0(f"value_filled: It was filled in. {HIDDEN}"), "hidden_or_struck", "pass"),
        (from_1_1_0(BAND), "column_in_doubt", "pass"),
        (from_1_1_0(GUESS, "", "Level (ft) site {liquid_height:ft}", -10), "column_in_doubt", "pass"),
        (from_1_1_0("", NOTE), "text_in_doubt", "in_doubt"),
    ],
    ids=["hidden", "band", "guess", "note"],
)
def test_a_doubt_that_an_earlier_release_recorded_is_kept_until_it_is_settled(
    send, save, content, code, second
):
    document = send(content)
    result = document["results"][0]["result"]
    assert code in codes(result)
    assert conclusions(document) == conclusions(send(save(content, "text/csv"))) == ["in_doubt", second]
    query = result["warnings"][0]["options"][0]["query"]
    assert conclusions(send(content, query)) == conclusions(send(save(content, XLSX, query))) == ["pass"] * 2


def test_a_recorded_doubt_whose_cell_is_still_there_is_judged_afresh(send):
    recorded = 'column_in_doubt: Column F ("P&ID"), with "7", was not read, and could raise the pressure.'
    assert conclusions(send(from_1_1_0(recorded, heading="P&ID", height=7))) == ["pass"] * 2
