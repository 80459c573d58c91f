import csv
import io

import openpyxl
import pytest

from tests.helpers import REGISTER, XLSX, answer, near, problem, q

HEADER = "Tag,Shutoff head (ft),SG,Suction pressure (psig)"
PLANT = (
    "Tag,Service,Shutoff head (ft),SG,Suction pressure (psig),MAWP (psig)\n"
    "P-101,Wash water,80,1,35,150\n"
    "P-205,Caustic,310,1.53,12,150\n"
    "P-300,Spare,,1,12,150\n"
)


@pytest.fixture
def send(client):
    return lambda content, accept="*/*": client.post(REGISTER, data=content, headers={"Accept": accept})


def pressures(document):
    return [each.get("result", {}).get("max_blocked_discharge_pressure") for each in document["results"]]


def table(response, delimiter=","):
    assert response.status_code == 200, response.text
    if response.mimetype == XLSX:
        titles, *rows = openpyxl.load_workbook(io.BytesIO(response.data)).active.values
        return [dict(zip(titles, row, strict=True)) for row in rows]
    return list(
        csv.DictReader(io.StringIO(response.data.decode("utf-8-sig"), newline=""), delimiter=delimiter)
    )


def test_each_row_gets_its_pressure_and_verdict_or_its_own_refusal(send):
    document = answer(send("Pumps of unit 12\n\n" + PLANT))
    assert pressures(document) == [q(69.64, "psig"), q(217.3719, "psig"), None]
    assert [(each["row"], each["id"]) for each in document["results"]] == [
        (4, "P-101"),
        (5, "P-205"),
        (6, "P-300"),
    ]
    assert [each["result"]["verdict"] for each in document["results"][:2]] == ["within_mawp", "exceeds_mawp"]
    assert document["results"][2]["problem"]["detail"].startswith("Row 6, column C (Shutoff head)")
    assert document["summary"] == {
        "conclusion": "fail",
        "cases": 3,
        "calculated": 2,
        "refused": 1,
        "exceeding": 1,
        "unrated": 0,
        "in_doubt": 0,
    }


ROWS = {
    "synonyms": ("Pump No.,Churn head [feet],Sp. Gr.,Inlet pressure psi(g)", "A,80,1,35", 69.64),
    "names from a database": ("tag,deadhead_ft,specific_gravity,SuctionPressure_psig", "A,80,1,35", 69.64),
    "units in a row": ("Tag,Shut-off head,SG,Suction pressure\n,ft,-,psig", "A,80,1,35", 69.64),
    "units in the cells": ("Tag,Shutoff head,SG,Suction pressure", "A,24.384 m,1,35 psig", 69.64),
    "the cell's unit wins": (HEADER, "A,24.384 m,1,35 psi", 69.64),
    "blanks as people write them": (HEADER + ",Liquid height (ft),MAWP (psig)", "A,80,1,35,n/a,-", 69.64),
    "a row of dashes": (HEADER + "\n,-,-,-", "A,80,1,35", 69.64),
    "the header again": (f"{HEADER}\n{HEADER}", "A,80,1,35", 69.64),
    "shut-off before rated": (HEADER + ",Rated head (ft),Shutoff ratio", "A,80,1,35,70,", 69.64),
    "rated": (HEADER + ",Rated head (ft),Shutoff ratio", "A,,1,35,64,125%", 69.64),
    "an API type": (HEADER + ",Pump type", "A,80,1,35,OH2", 69.64),
    # 35 + 0.433 × 80 × 0.9² × 2² × 1.1
    "scaling": (
        HEADER + ",Curve impeller (in),Installed impeller (mm),Curve speed (rpm),Max RPM,Head tolerance (%)",
        "A,80,1,35,10,228.6,1750,3500,10",
        158.45696,
    ),
    # 150 × 1.1 + 0.433 × 0.72 × (95 + 250)
    "an overfill": (
        "Tag,Shutoff head (ft),SG,Suction vessel MAWP (psig),Relief case,Liquid height (ft)",
        "A,250,0.72,150,Single device,95",
        272.5572,
    ),
    "accumulation": (
        "Tag,Shutoff head (ft),SG,Suction vessel MAWP (psig),Accumulation",
        "A,80,1,100,21",
        155.64,
    ),
    "at altitude": (
        "Tag,Shutoff head (ft),SG,Suction (psia),Barometric pressure (psia)",
        "A,80,1,47.2,12.2",
        69.64,
    ),
}


@pytest.mark.parametrize(("header", "row", "psig"), ROWS.values(), ids=ROWS)
def test_every_column_reaches_the_answer(send, header, row, psig):
    document = answer(send(f"{header}\n{row}"))
    assert (pressures(document), document["warnings"]) == ([near(psig, "psig")], [])


def test_density_elevation_and_hydrotest_reach_the_verdict(send):
    header = "Tag;Shutoff head (m);Density (kg/m³);Suction pressure (bar(g));"
    header += "Design pressure (barg);Elevation (m);Hydrotest (barg)"
    (entry,) = answer(send(f"{header}\nA;50;800;1,5;5;-10;6"))["results"]
    assert entry["result"]["equipment"][0]["pressure"] == near(1.5 + 800 * 9.80665 * 60 / 1e5, "barg")
    assert entry["result"]["verdict"] == "exceeds_hydrotest"


BAD_ROWS = {
    "a gear pump with no head": ("Pump type", "B,,,,Gear", "positive_displacement_pump", "relief device"),
    "no fluid": ("Note", "B,80,,35,", "invalid_request", "no default"),
    "only a tag": ("Note", "B-2,,,,", "invalid_request", "no default"),
    "a density as SG": ("Note", "B,80,998,35,", "invalid_request", "column C (SG)"),
    "to be decided": ("Liquid height (ft)", "B,80,1,35,TBD", "unreadable_file", "column E"),
    "a bound": ("Liquid height (ft)", "B,80,1,35,>40", "unreadable_file", "not a number"),
    "a cell with no unit": ("Liquid height", "B,80,1,35,10\nC,80,1,35,0 ft", "units_missing", "ft, m"),
    "the other decimal mark": ("Note", 'B,"80,5",1.5,35.5,', "ambiguous_file", "decimal point"),
    "a fraction or a percentage": ("Head tolerance", "B,80,1,35,0.1", "units_missing", "Add %"),
    "an elevation of nothing": ("Elevation (ft)", "B,80,1,35,5", "invalid_request", "needs MAWP"),
    "a speed with nothing to scale": ("Max speed (rpm)", "B,80,1,35,3600", "cannot_scale", "column E"),
    "a number cut at its comma": ("MAWP (psig)", "B,80,1,1,250,900", "unreadable_file", "more cells"),
    "the same, before a blank": ("MAWP (psig)", "B,80,1,1,250,", "unreadable_file", "more cells"),
}


@pytest.mark.parametrize(("column", "row", "code", "words"), BAD_ROWS.values(), ids=BAD_ROWS)
@pytest.mark.parametrize("through", [None, "text/csv", XLSX])
def test_a_bad_row_is_refused_alone_and_stays_so_when_sent_again(send, column, row, code, words, through):
    content = f"{HEADER},{column}\nA,80,1,35,\n{row}"
    good, bad, *_ = answer(send(send(content, through).data if through else content))["results"]
    assert good["result"]["max_blocked_discharge_pressure"] == q(69.64, "psig")
    assert through or (bad["problem"]["code"], words in bad["problem"]["detail"]) == (code, True), bad
    assert "result" not in bad


@pytest.mark.parametrize(
    ("content", "code", "words"),
    [
        ("Tag,Shutoff head,SG,Suction pressure (psig)\nA,80,1,35", "units_missing", "Row 1, column B"),
        ("Tag,Shutoff head (ft),SG,Suction pressure (psi)\nA,80,1,35", "units_missing", "say psig or psia"),
        ("Tag,Shutoff head (ft),Suction pressure (psig)\nA,80,35", "unreadable_file", "no column for SG"),
        (f"{HEADER}\n,m,,\nA,80,1,35", "ambiguous_file", "two units"),
        (f'{HEADER}\nA,"1,250",1,35', "ambiguous_file", "Row 2, column B"),
        (f"{HEADER}\nA,80,1,35\n{HEADER.replace('ft', 'm')}\nB,80,1,35", "ambiguous_file", "Row 3 starts"),
        (f"{HEADER}\nA,80,1,35\n,m,,barg\nB,80,1,35", "ambiguous_file", "Row 3 starts"),
        (HEADER, "unreadable_file", "no pump"),
        ("Flow (gpm),Head (ft)\n0,80", "unreadable_file", "template"),
    ],
)
def test_a_fault_that_would_spoil_every_row_refuses_the_file(send, content, code, words):
    assert words in problem(send(content), 422, code)["detail"]


@pytest.mark.parametrize("accept", ["application/json", "text/csv", XLSX])
def test_an_unrecognised_column_is_named_in_every_format(send, accept):
    response = send(f"{HEADER},Liquid hieght (ft)\nA,80,1,35,40", accept)
    said = (
        response.json["warnings"][0]["message"] if response.is_json else table(response)[0]["File warnings"]
    )
    assert '"Liquid hieght (ft)"), perhaps meant as Liquid height' in said


def test_of_several_columns_that_could_be_the_tag_the_likeliest_is(send):
    assert answer(send(f"Item,{HEADER},Equipment tag\n1,P-101,80,1,35,E-7"))["results"][0]["id"] == "P-101"


def test_a_results_file_remembers_the_decimal_mark_that_an_option_settled(client, send):
    content = f"{HEADER}\nA,80,1,1_000".replace(",", ";").replace("_", ",")
    results = client.post(f"{REGISTER}?decimal=comma", data=content, headers={"Accept": "text/csv"})
    assert pressures(answer(send(results.data))) == [q(35.64, "psig")]


def test_ten_thousand_rows_are_the_limit(send):
    assert answer(send(HEADER + "\nA,80,1,35" * 10_000))["summary"]["calculated"] == 10_000
    problem(send(HEADER + "\nA,80,1,35" * 10_001), 413, "too_large")


def test_csv_holds_the_users_columns_then_the_results(send):
    first, second, third = table(send(PLANT, "text/csv"))
    assert list(first)[:7] == [*PLANT.split("\n")[0].split(","), "Max blocked discharge pressure (psig)"]
    assert [row["Max blocked discharge pressure (psig)"] for row in (first, second, third)] == [
        "69.64",
        "217.3719",
        "",
    ]
    assert (second["Service"], second["Verdict"], second["Margin to MAWP (psi)"]) == (
        "Caustic",
        "exceeds_mawp",
        "-67.3719",
    )
    assert third["Refusal"].startswith("invalid_request: Row 4")


def test_csv_keeps_the_dialect_that_came_in_and_one_unit_a_column(send):
    rows = table(send(f"{HEADER.replace(',', ';')}\nA;80;1,0;35\nB;80;1;241,3165053 kPag", "text/csv"), ";")
    assert [row["Max blocked discharge pressure (psig)"][:5] for row in rows] == ["69,64"] * 2


def test_xlsx_has_a_frozen_header_numbers_as_numbers_and_marked_rows(send):
    response = send(PLANT, XLSX)
    sheet = openpyxl.load_workbook(io.BytesIO(response.data)).active
    assert sheet.freeze_panes == "B2"
    assert [cell.value for cell in sheet[3]][:8] == [
        "P-205",
        "Caustic",
        310,
        1.53,
        12,
        150,
        217.3719,
        "exceeds_mawp",
    ]
    assert [sheet.cell(row, 7).fill.fgColor.rgb[2:] for row in (2, 3, 4)] == ["000000", "FFC7CE", "FFEB9C"]
    assert send(PLANT, XLSX).data == response.data


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-2+3", "@SUM(A1)", "#N/A"])
def test_the_users_text_never_becomes_a_formula(send, text):
    content = f"{HEADER},{text}\n{text},80,1,35,{text}"
    (row,) = table(send(content, "text/csv"))
    assert not any(cell.startswith(("=", "+", "-", "@")) for cell in (*row, *row.values()))
    sheet = openpyxl.load_workbook(io.BytesIO(send(content, XLSX).data)).active
    assert [(sheet[at].value, sheet[at].data_type) for at in ("A2", "E1", "E2")] == [(text, "s")] * 3
    for accept in ("text/csv", XLSX):
        assert answer(send(send(content, accept).data))["results"][0]["id"] == text


def test_codes_in_other_columns_stay_as_typed(send):
    (row,) = table(send(f"{HEADER},Area,Rev,Count,Note\n0101,80,1,35,007,1.10,2,a\x1bb", XLSX))
    assert [row[name] for name in ("Tag", "Area", "Rev", "Count", "Note")] == [
        "0101",
        "007",
        "1.10",
        2,
        "a\ufffdb",
    ]


def test_a_results_file_can_be_edited_and_sent_in_again(send):
    first = send(PLANT, "text/csv")
    again = table(send(first.text.replace("Wash water,80", "Wash water,90"), "text/csv"))
    assert list(again[0]) == list(table(first)[0])
    assert again[0]["Max blocked discharge pressure (psig)"] == "73.97"

    book = openpyxl.load_workbook(io.BytesIO(send(PLANT, XLSX).data))
    book.active["C4"] = 100
    book.save(edited := io.BytesIO())
    assert pressures(answer(send(edited.getvalue())))[2] == q(55.3, "psig")


@pytest.mark.parametrize("accept", ["text/csv", XLSX])
def test_the_template_runs_as_it_is(client, send, accept):
    document = answer(send(client.get(REGISTER, headers={"Accept": accept}).data))
    assert pressures(document)[:3] == [q(69.64, "psig"), q(217.3719, "psig"), q(272.5572, "psig")]
    assert (document["summary"]["refused"], document["warnings"]) == (0, [])
