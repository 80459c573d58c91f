"""Headings, candidates, doubts and options. The base row is 0.433 × 250 × 0.9 = 97.425 psi on 20 psig."""

import hashlib
import io

import openpyxl
import pytest

from tests.helpers import CASE, REGISTER, XLSX, answer, codes, near, pointers, problem, workbook

HEADER = "Tag,Shutoff head (ft),SG,Suction pressure (psig),MAWP (psig)"
ROW = "P-1,250,0.9,20,150"
BASE, ON_60 = 117.425, 157.425
DOUBT, WORST, CREDIT = "column_in_doubt", "worst_governs", "credit_taken"


@pytest.fixture
def results(client):
    def send(content, query=""):
        return [
            each["result"] for each in answer(client.post(f"{REGISTER}?{query}", data=content))["results"]
        ]

    return send


MORE_COLUMNS = [
    ("Suct. press. (max) psig", "60", ON_60, {WORST}),
    ("Upper limit operating suction pressure [psig]", "60", ON_60, {WORST}),
    ("Suction pressure min (psig)", "5", BASE, {WORST}),
    ("Suction pressure max (psi)", "60", BASE, {DOUBT}),
    ("Suction pressure max (psig)", "HOLD", BASE, {DOUBT}),
    ("Suction drum design press. (psig)", "50", BASE, {DOUBT}),
    ("PSV set (psig)", "60", BASE, {DOUBT}),
    ("PSV set (psig)", "", BASE, set()),
    ("Booster head (ft)", "50", BASE, {DOUBT}),
    ("SG max @ 60°F", "1", 128.25, {WORST}),
    ("SG max", "998", BASE, {DOUBT}),
    ("Gravity (°API)", "10", 128.25, {WORST}),
    ("Deadhead (m)", "91.44", 136.91, {WORST}),  # 300 ft
    ("Speed (rpm),Max speed (rpm)", "3000,3300", 137.88425, set()),
    ("Rated speed (rpm),Trip speed (rpm)", "3000,3300", 137.88425, set()),
    ("Overspeed (%)", "110", 137.88425, set()),
    ("Rated speed (rpm),Speed (rpm)", "3000,1500", BASE, {WORST}),
    ("Rated speed (rpm),Max speed (rpm)", "3000,2700", 98.91425, {"speed_below_data"}),
    ("VFD max speed (rpm)", "3600", BASE, {DOUBT}),
    ("Rated speed (rpm),Motor speed (rpm)", "1750,1800", BASE, set()),
    ("Rated speed (rpm),Motor speed (rpm)", "1750,3600", BASE, {DOUBT}),
    ("Rated impeller (in),Installed impeller (in)", "9-1/2,9.5", BASE, set()),
    ("Liquid height (ft)", "-10", 113.528, {CREDIT}),
    ("Liquid height (ft)", "0-10", 121.322, {WORST}),
    ("Liquid level max (ft)", "-10", BASE, {WORST}),
    ("Discharge pressure (psig)", "100", BASE, set()),
    ("Discharge pressure (psig)", "140", BASE, {DOUBT}),
    ("Rated head (ft)", "260", BASE, {DOUBT}),
    ("Rated head (ft),Shutoff ratio", "240,1.25", BASE, {CREDIT}),
    ("Pump type", "Vertical", BASE, {DOUBT}),
    (
        "NPSHr (ft),Vapour pressure (psia),Suction size (in),Eff. (%),Impeller,Stages",
        "9,1,3,70,316 SS,2",
        BASE,
        set(),
    ),
]


@pytest.mark.parametrize(("headings", "cells", "psig", "said"), MORE_COLUMNS)
def test_one_more_column_is_used_doubted_or_harmless(results, headings, cells, psig, said):
    (result,) = results(f"{HEADER},{headings}\n{ROW},{cells}")
    assert result["max_blocked_discharge_pressure"] == near(psig, "psig")
    assert codes(result) == said


@pytest.mark.parametrize(
    "cell", ["-5-60", "20 to 60", "60/20", "FV/60", "ATM - 60", "5/20/60", "-/60", "60 (note 2)"]
)
def test_a_range_counts_at_its_worse_end(results, cell):
    (result,) = results(f"{HEADER}\nP-1,250,0.9,{cell},-14.7/300/150")
    assert (result["max_blocked_discharge_pressure"], result["verdict"]) == (
        near(ON_60, "psig"),
        "exceeds_mawp",
    )


@pytest.mark.parametrize("cell", ["20 (60)", "60/-", "<60", "FV", "flooded"])
def test_a_cell_with_no_worse_end_is_refused(client, cell):
    assert answer(client.post(REGISTER, data=f"{HEADER}\nP-1,250,0.9,{cell},150"))["summary"]["refused"] == 1


def test_a_header_of_bands_qualifiers_and_units_is_joined(client):
    text = (
        "Project:,Revamp,,Rev,2\n,,Operating conditions,,Suction pressure,,Design,\n"
        "Item no.,Service,Diff. head,SG @ P.T.,Normal,Max,Pressure,Temp.\n,,ft,,psig,psig,psig,°F\n"
        "UNIT 100\nP-1,Feed,200,0.9,20,60,150,180\nP-2,Feed,200,0.9,20,,150,180"
    )
    document = answer(client.post(f"{REGISTER}?fill=shutoff_ratio:1.25", data=text))
    first, second = (each["result"] for each in document["results"])
    assert (first["max_blocked_discharge_pressure"], first["verdict"]) == (
        near(ON_60, "psig"),
        "exceeds_mawp",
    )
    assert {DOUBT, "value_filled"} <= codes(second)
    assert document["reading"]["columns"][5] == {
        "column": "F",
        "heading": "Suction pressure Max (psig)",
        "role": "suction_pressure",
        "unit": "psig",
        "sample": ["60", ""],
        "status": "used",
    }
    assert "UNIT 100" in document["warnings"][-1]["message"]


def test_the_summary_cannot_pass_for_all_clear(client):
    text = f"{HEADER},PSV set (psig)\n{ROW},\n{ROW},60\nP-3,250,0.9,20,300#,"
    summary = answer(client.post(REGISTER, data=text))["summary"]
    assert (summary["exceeding"], summary["unrated"], summary["in_doubt"]) == (0, 1, 2)


def test_a_refusal_lists_every_fault_of_the_header_and_shows_the_reading(client):
    text = "Tag,Shutoff head,Suction pressure (bar),MAWP (bar)\nP-1,80,4,10"
    refusal = problem(client.post(REGISTER, data=text), 422, "units_missing")
    assert len(refusal["errors"]) == 4
    assert {each["query"] for each in refusal["options"]} >= {
        "column=B:shutoff_head:ft",
        "column=C:suction_pressure:barg",
        "column=D:mawp:bara",
        "fill=specific_gravity:{value}",
    }
    assert [each["unit"] for each in refusal["reading"]["columns"]] == [None, None, "bar", "bar"]


@pytest.mark.parametrize(
    ("query", "pointer"),
    [
        ("column=B", "column"),
        ("column=B:colour", "column"),
        ("column=B:shutoff_head:rpm", "column"),
        ("column=B:shutoff_head:m", "column"),
        ("column=D:suction_pressure:psia", "column"),
        ("column=Z:mawp:psig", "column"),
        ("column=B:ignore&column=b:tag", "column"),
        ("fill=mawp:150", "fill"),
        ("fill=specific_gravity:heavy", "fill"),
        ("fill=specific_gravity:1&fill=api_gravity:10", "fill"),
        ("fill=relief_case:flood", "fill"),
        ("rows=9-2", "rows"),
    ],
)
def test_an_option_that_is_wrong_or_contradicts_the_file_is_refused(client, query, pointer):
    response = client.post(f"{REGISTER}?{query}", data=f"{HEADER}\n{ROW}")
    assert (response.status_code, pointers(response.json)[0]) == (422, f"/query/{pointer}")


def test_column_settles_a_doubt_either_way(results):
    text = f"{HEADER},PSV set (psig)\n{ROW},60"
    assert results(text, "column=F:ignore")[0]["warnings"] == []
    assert results(text, "column=F:suction_pressure")[0]["max_blocked_discharge_pressure"] == near(
        ON_60, "psig"
    )


def test_fill_touches_only_the_rows_that_have_no_value(results):
    first, second = results(
        f"{HEADER},Density (kg/m3)\nA,250,,20,150,\nB,100,,0,150,1000", "fill=specific_gravity:0.9"
    )
    assert (first["max_blocked_discharge_pressure"], codes(first)) == (near(BASE, "psig"), {"value_filled"})
    assert second["warnings"] == []


def test_a_pressure_rise_is_read_with_the_liquid_it_was_measured_on(results):
    text = "Tag,Churn pressure (psi),SG,Suction pressure (psig)\nFP-1,100,1.2,20"
    (result,) = results(text, "column=B:shutoff_head&fill=test_specific_gravity:1")
    assert result["max_blocked_discharge_pressure"] == near(140, "psig")


def test_rows_picks_one_of_two_tables(results):
    text = f"{HEADER}\n{ROW}\n{HEADER.replace('ft', 'm')}\nP-2,76.2,0.9,60,150"
    assert [each["max_blocked_discharge_pressure"] for each in results(text, "rows=4-4")] == [
        near(ON_60, "psig")
    ]


def test_in_a_transposed_sheet_a_row_number_stands_for_the_letter(results):
    text = "Datenblatt\nPos.;;P-1;P-2\nHöhe;ft;250;250\nDichte;;0,9;0,9\nZulauf;psig;20;60"
    found = results(
        text, "column=2:tag&column=3:shutoff_head&column=4:specific_gravity&column=5:suction_pressure"
    )
    assert [(each["id"], each["max_blocked_discharge_pressure"]) for each in found] == [
        ("P-1", near(BASE, "psig")),
        ("P-2", near(ON_60, "psig")),
    ]


def test_height_is_credited_only_to_the_item_that_it_must_be_of(results):
    (result,) = results(f"{HEADER},Elevation (ft),Casing MAWP (psig)\nP-1,250,0.9,60,150,100,155")
    assert [each["verdict"] for each in result["equipment"]] == ["within_mawp", "exceeds_mawp"]


def test_a_tagged_row_with_only_a_rating_borrows_no_pump(client):
    assert answer(client.post(REGISTER, data=f"{HEADER}\n{ROW}\nP-2,,,,150"))["summary"]["refused"] == 1


def test_a_hidden_row_is_read_and_says_so(results):
    rows = [HEADER.split(","), ["A", 250, 0.9, 20, 150], ["B", 250, 0.9, 20, 150]]
    content = workbook(rows, lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True))
    assert [codes(each) for each in results(content)] == [set(), {"hidden_or_struck"}]


def test_each_rows_request_gives_its_result_on_its_own(client):
    text = f"{HEADER},Suction max (barg)\n{ROW},4"
    (entry,) = answer(client.post(f"{REGISTER}?requests=true", data=text))["results"]
    assert answer(client.post(CASE, json=entry["request"]))["steps"] == entry["result"]["steps"]


def test_the_results_workbook_has_a_report_worst_first_and_its_basis(client):
    text = f"{HEADER},Note\nA,250,0.9,20,150,\nB,,0.9,20,150,\nC,250,0.9,60,150,\nD,250,0.9,90,150,"
    response = client.post(f"{REGISTER}?fill=head_tolerance:0", data=text, headers={"Accept": XLSX})
    book = openpyxl.load_workbook(io.BytesIO(response.data))
    report = book["Report"]
    assert book.sheetnames == ["Pumps", "Report", "Basis"]
    assert [(row[1], row[2]) for row in list(report.values)[3:]] == [
        ("D", "Exceeds MAWP"),
        ("C", "Exceeds MAWP"),
        ("B", "Refused"),
        ("A", "Within MAWP"),
    ]
    assert (
        report.print_title_rows,
        report.sheet_properties.pageSetUpPr.fitToPage,
        report.page_setup.fitToHeight,
    ) == ("$3:$3", True, 0)
    assert report.row_dimensions[3].height >= 3 * 13  # the pressure's heading wraps to three lines
    basis = dict(book["Basis"].values)
    assert basis["SHA-256"] == hashlib.sha256(text.encode()).hexdigest()
    assert (basis["fill"], basis['Column F ("Note")']) == ("head_tolerance:0", "Carried along")


def test_the_template_has_notes_and_drop_downs(client):
    sheet = openpyxl.load_workbook(io.BytesIO(client.get(REGISTER, headers={"Accept": XLSX}).data)).active
    assert all(cell.comment.text for cell in sheet[1])
    assert len(sheet.data_validations.dataValidation) == 2
