"""A row passes only when nothing that touches it is unexplained.

The base row is 35 + 0.433 × 80 = 69.64 psig.
"""

import csv
import hashlib
import io

import pytest
from openpyxl.comments import Comment

from deadhead import limits
from tests.helpers import REGISTER, XLSX, answer, codes, near, problem, workbook

HEADER = "Tag,Shutoff head (ft),SG,Suction pressure (psig),MAWP (psig)"
ROW = "P-1,80,1,35,150"
CELLS = [HEADER.split(","), ["P-1", 80, 1, 35, 150]]


@pytest.fixture
def send(client):
    return lambda content, query="": answer(client.post(f"{REGISTER}?{query}", data=content))


def results(document):
    return [each["result"] for each in document["results"]]


def conclusions(document):
    return [each.get("result", {}).get("conclusion") for each in document["results"]]


def with_columns(columns):
    """Return the base list with more columns, given as `heading=cell|heading=cell`."""
    headings, cells = zip(*(each.split("=") for each in columns.split("|")), strict=True)
    out = io.StringIO()
    csv.writer(out).writerows([[*HEADER.split(","), *headings], [*ROW.split(","), *cells]])
    return out.getvalue()


ORDINARY = [
    "P&ID No.=D-100-002|Mfr.=Goulds|Model no.=CR 5-10|S/N=771|Pump size=4x3-13|API material class=S-6|#=1",
    "Capacity (m3/h)=50|GPM=300|Motor (kW)=15|MotorPowerKW=3|Pump eff. %=70|NPSHr=6 ft",
    'Design temp. (°F)=250|Viscosity (mPa·s)=1|Weight (lb)=300|Suction nozzle=3"|Discharge (in)=2',
    "Full load current (A)=14|No. of stages=4",
    "Driver=Electric motor|VFD (Y/N)=N|V/Ph/Hz=460/3/60|Unit=CDU|Area classification=Class 1 Div 2",
    "Service=High pressure overheads|Liquid=50% caustic|Notes=2 x 100%|Comments=Installed 2019 in north bay",
    "Vapour pressure (kPa)=2.3|Discharge pressure (psig)=60|Speed (rpm)=3550|Type=Vertical turbine",
]


@pytest.mark.parametrize("columns", ORDINARY)
def test_an_ordinary_list_passes_with_no_question(send, columns):
    document = send(f"Equipment list,,Rev 2\n\n{with_columns(columns)}\nPrepared by J. Smith")
    assert [(each["conclusion"], each["warnings"]) for each in results(document)] == [("pass", [])]
    assert {each["status"] for each in document["reading"]["columns"]} == {"used", "harmless"}


UNEXPLAINED = (
    "Zulaufdruck max=60|压力=60|=60|Booster=Yes|Power turbine trip=4000|Seal pressure (psig)=100"
    "|Source=100|VFD=Yes|Driver=Diesel|Speed=Variable|Frequency (Hz)=67|Remarks=Can run at 110%"
    "|Remarks=Fed by P-100|Remarks=0,6 MPa|Remarks=Casing derated|Model=Gear pump G2"
    "|Temperature=150 psig|Flange rating=150#|Piping spec=A1A|Unit=m|Vapour pressure (bara)=9"
    "|Discharge pressure (psig)=see note|Type=Sanitary|Type=Centrifugal, turbine driven"
    "|Old MAWP (psig)=200|Rated head (ft)=see curve|Suction max (psig)=20*"
)
LISTS = [with_columns(each) for each in UNEXPLAINED.split("|")]
LISTS += [
    HEADER.replace("Shutoff head (ft)", heading) + f"\n{ROW}"
    for heading in ("Shutoff head¹ (ft)", "Shutoff head (ft) HOLD", "Min shutoff head (ft)")
]
LISTS += [
    f"All pressures are absolute\n{HEADER}\n{ROW}",
    f"{HEADER}\n{ROW}\nNote 1,Heads are in metres",
    f"{HEADER}\n{ROW}\n# measured at 50 Hz",
    f"{HEADER},All heads are per stage\n{ROW},",
    f"{HEADER}\nP-1 (2nd stage),80,1,35,150",
    with_columns("Test speed (rpm)=1450|Rated speed (rpm)=2900"),
    with_columns("Remarks=VFD|ZX-7=3|Lot=12|Driver=Turbine|Type=Sanitary"),
    "Tag,,P-1,P-2\nShutoff head,ft,80,80\nSG,-,1,1\nSuction pressure,psig,35,35\n"
    "MAWP,psig,150,150\nTurbine driven",
    "Tag,P-1\nShutoff head,80,ft\nSG,1\nSuction pressure,35,psig,up to 60 psig\nMAWP,150,psig\nZX-7,3",
]


@pytest.mark.parametrize("content", LISTS)
def test_what_is_unexplained_is_asked_once_and_the_first_option_settles_it(client, send, content):
    document = send(content)
    result = results(document)[0]
    (doubt,) = (each for each in result["warnings"] if each["severity"] == "doubt")
    assert (result["conclusion"], document["summary"]["conclusion"]) == ("in_doubt", "in_doubt")
    assert "=" not in doubt["message"]
    query = doubt["options"][0]["query"].format(value=4)
    settled = conclusions(send(content, query))
    assert settled[0] in ("pass", "fail")
    for options, expected in ("", conclusions(document)), (query, settled):
        saved = client.post(f"{REGISTER}?{options}", data=content, headers={"Accept": "text/csv"})
        assert conclusions(send(saved.data)) == expected


@pytest.mark.parametrize(
    "heading",
    [
        "Shutoff head (ft/stage)",
        "SHUTOFF_HEAD_PER_STAGE_FT",
        "Förderhöhe je Stufe (ft)",
        "Shutoff head (% of rated)",
        "Shutoff head (ft)*",
        "Shutoff head @ 50 Hz (ft)",
        "Normal head (ft)",
    ],
)
def test_naming_the_role_hides_no_qualifier(send, heading):
    content = HEADER.replace("Shutoff head (ft)", heading) + f"\n{ROW}"
    assert conclusions(send(content, "column=B:shutoff_head:ft")) == ["in_doubt"]


def test_only_the_number_of_stages_settles_a_head_per_stage(send):
    content = f"{HEADER}\n,per stage,,,\n{ROW}"
    (result,) = results(send(content, "checked=B"))
    (option,) = result["warnings"][0]["options"]
    (result,) = results(send(content, option["query"].format(value=4)))
    assert (result["max_blocked_discharge_pressure"], result["conclusion"]) == (near(173.56, "psig"), "fail")


@pytest.mark.parametrize(
    ("heading", "column", "psig"),
    [
        ("Shutoff head @ 9 in (ft)", "Impeller (in)=9.9", 81.10584),  # upsized: 35 + 34.64 × 1.1³
        ("Shutoff head at 1750 rpm (ft)", "Rated speed (rpm)=3500", 173.56),
        ("Shutoff head at 3500 rpm (ft)", "Speed (rpm)=1750", 69.64),
        ("Shutoff head at 3500 rpm (ft)", "Max speed (rpm)=1750", 43.66),
        ("Shutoff head at 3500 rpm (ft)", "Max speed (rpm)=1750|Motor speed (rpm)=3500", 69.64),
    ],
)
def test_a_speed_or_diameter_in_a_heading_is_applied(send, heading, column, psig):
    (result,) = results(send(with_columns(column).replace("Shutoff head (ft)", heading)))
    assert result["max_blocked_discharge_pressure"] == near(psig, "psig")


def test_a_column_of_units_serves_the_columns_that_it_names(send):
    content = "Tag,Shutoff head,UOM,SG,Suction pressure,MAWP,Pressure unit\nP-1,24.384,m,1,35,150,psig"
    (result,) = results(send(content))
    assert (result["max_blocked_discharge_pressure"], result["conclusion"]) == (near(69.64, "psig"), "pass")


def test_a_section_heading_touches_only_the_rows_below_it(send):
    assert conclusions(send(f"{HEADER}\n{ROW}\nTurbine driven\n{ROW}")) == ["pass", "in_doubt"]


def test_a_title_still_counts_when_the_rows_are_chosen(send):
    assert conclusions(send(f"Heads per stage\n\n{HEADER}\n{ROW}", "rows=3-4")) == ["in_doubt"]


def test_a_remark_reaches_a_ditto_and_a_further_item(send):
    content = (
        f'{HEADER},Remarks\n{ROW},On a VFD\n,,,,200,Cooler\nP-2,80,1,35,150,On a VFD\nP-3,80,1,35,150,""""'
    )
    assert conclusions(send(content)) == ["in_doubt"] * 4


@pytest.mark.parametrize(
    ("cell", "text", "expected"),
    [
        ("D2", "Can reach 60", "in_doubt"),
        ("B1", "Per stage", "in_doubt"),
        ("D2", "Checked 2024-03-01", "pass"),
    ],
)
def test_a_comment_is_free_text(send, cell, text, expected):
    content = workbook(CELLS, lambda sheet: setattr(sheet[cell], "comment", Comment(text, "JS")))
    assert conclusions(send(content)) == [expected]
    assert conclusions(send(content, f"checked={cell}")) == ["pass"]


def test_a_comment_on_a_unit_is_about_its_number(send):
    rows = [
        ["Tag", "Shutoff head", "Head unit", "SG", "Suction pressure (psig)", "MAWP (psig)"],
        ["P-1", 80, "ft", 1, 35, 150],
    ]
    content = workbook(rows, lambda sheet: setattr(sheet["C2"], "comment", Comment("m", "JS")))
    assert conclusions(send(workbook(rows))) == ["pass"]
    assert conclusions(send(content)) == ["in_doubt"]


@pytest.mark.parametrize(("text", "position"), [("each", 1), ("each", 2), ("m", 2)])
def test_loose_text_in_a_column_of_units_is_about_its_numbers(send, text, position):
    rows = [
        ["Tag", "Shutoff head", "Head unit", "SG", "Suction pressure (psig)", "MAWP (psig)"],
        ["P-1", 80, "ft", 1, 35, 150],
    ]
    rows.insert(position, [None, None, text])
    assert conclusions(send(workbook(rows))) == ["in_doubt"]


def test_a_note_on_another_sheet_touches_every_row(send):
    assert conclusions(send(workbook(Cover=[["Pump list"]], Pumps=CELLS))) == ["pass"]
    content = workbook(Notes=[["All heads are per stage"]], Pumps=CELLS)
    assert (conclusions(send(content)), conclusions(send(content, "checked=sheets"))) == (
        ["in_doubt"],
        ["pass"],
    )


def test_every_sheet_is_offered_and_each_pump_names_its_own(client, send):
    content = workbook(North=CELLS, South=CELLS)
    option = problem(client.post(REGISTER, data=content), 422, "ambiguous_file")["options"][0]
    entries = send(content, option["query"])["results"]
    assert [(each["sheet"], each["row"], each["result"]["conclusion"]) for each in entries] == [
        ("North", 2, "pass"),
        ("South", 2, "pass"),
    ]


def test_ignore_takes_columns_and_rows_and_a_named_role_wins(send):
    content = f'{HEADER},X,Y,Z (psig)\n{ROW},1,2,40\nP-2,gear,,,\nP-3,"""",1,35,150'
    document = send(content, "ignore=F-H&ignore=3&column=H:suction_pressure")
    assert conclusions(document) == ["pass", None]  # the ditto repeats the row that was set aside
    assert results({"results": document["results"][:1]})[0]["suction_pressure"] == near(40, "psig")
    assert [each["status"] for each in document["reading"]["columns"][5:]] == [
        "set_aside",
        "set_aside",
        "used",
    ]


@pytest.mark.parametrize("query", ["ignore=F-", "ignore=4-B", "checked=D2:D4", "rows=50-60"])
def test_an_option_that_names_nothing_is_refused(client, query):
    problem(client.post(f"{REGISTER}?{query}", data=f"{HEADER}\n{ROW}"), 422, "invalid_request")


def test_a_row_names_a_few_unknown_columns_and_the_reading_has_them_all(send):
    document = send(with_columns("|".join(f"ZX{n}={n}" for n in range(95))))
    (warning,) = results(document)[0]["warnings"]
    assert (warning["message"].count("ZX"), warning["options"][0]["query"]) == (3, "ignore=F-CV")
    in_doubt = [each["sample"] for each in document["reading"]["columns"] if each["status"] == "in_doubt"]
    assert in_doubt == [[str(n)] for n in range(95)]


def test_an_item_never_gets_the_rating_of_the_casing(send):
    content = f"{HEADER.replace('MAWP', 'Casing MAWP')},Equipment tag,Elevation (ft),Des. press. (psig)\n"
    without, rated = results(send(f"{content}{ROW},E-1,,\n{ROW},E-2,,60"))
    assert ([each["tag"] for each in without["equipment"]], codes(without)) == (["P-1"], {"rating_missing"})
    assert rated["governing_equipment"] == "E-2"


def test_a_guessed_column_never_lowers_what_a_fill_gives(send):
    content = "Tag,Shutoff head (ft),Liquid SG rated,Suction pressure (psig)\nA,80,0.7,35\nB,80,1.5,35"
    found = results(send(content, "fill=specific_gravity:1"))
    assert [each["max_blocked_discharge_pressure"] for each in found] == [
        near(69.64, "psig"),
        near(86.96, "psig"),
    ]


@pytest.mark.parametrize("query", ["", "checked=F"])
def test_a_hidden_column_lowers_nothing_even_in_a_results_file(client, send, query):
    rows = [[*CELLS[0], "Liquid height (ft)"], [*CELLS[1], -20]]
    content = workbook(rows, lambda sheet: setattr(sheet.column_dimensions["F"], "hidden", True))
    saved = client.post(f"{REGISTER}?{query}", data=content, headers={"Accept": XLSX}).data
    for (result,) in results(send(content, query)), results(send(saved)):
        assert result["max_blocked_discharge_pressure"] == near(69.64, "psig")
        assert result["conclusion"] == ("pass" if query else "in_doubt")


REFUSED = [
    ("Tag,Shutoff head (ft),Suction pressure (psig)\nP-1,80,35", "1"),
    ("Tag,Shutoff head,SG,Suction pressure (psig)\nP-1,80,1,35", ""),
    ("Tag,Shutoff head (ft),SG,Suction pressure (psi)\nP-1,80,1,35", ""),
    ("Tag,Höhe (ft),SG,Suction pressure (psig)\nP-1,80,1,35", ""),
    ("Tag,TDH (ft),SG,Suction pressure (psig)\nP-1,64,1,35", "1.25"),
    ("Tag,Shutoff pressure (psi),SG,Suction pressure (psig)\nP-1,34.64,1,35", "1"),
    (f"{HEADER},Rated head (ft)\nP-1,0,1,35,150,64", "1.25"),
    (f"{HEADER}\nP-1,HOLD,1,35,150", "80"),
    (f"{HEADER},Max speed (rpm)\n{ROW},3000", "3000"),
    (f"{HEADER},Relief case\n{ROW},fire", ""),
    (f"{HEADER}\n{ROW}\n{HEADER.replace('ft', 'm')}\n{ROW}", ""),
    (f"{HEADER},Type\nP-0,,,,,Gear\n{ROW},OH2", ""),
]


@pytest.mark.parametrize(("content", "value"), REFUSED)
def test_the_first_option_of_a_refusal_leads_to_the_answer(client, send, content, value):
    document = client.post(REGISTER, data=content).json
    refusal = document["results"][0]["problem"] if "results" in document else document
    assert "=" not in refusal["detail"]
    (result,) = results(send(content, refusal["options"][0]["query"].format(value=value)))
    assert result["max_blocked_discharge_pressure"] == near(69.64, "psig")


def test_a_request_says_where_it_came_from(send):
    content = f"Heads per stage\n{HEADER},Model\n{ROW},3x2"
    source = send(content, "requests=true&document=Unit 3.csv")["results"][0]["request"]["source"]
    assert (source["document"], source["location"]) == ("Unit 3.csv", "Row 3")
    assert source["sha256"] == hashlib.sha256(content.encode()).hexdigest()
    assert codes(source) == {"text_in_doubt", "columns_left_out"}


def test_a_results_file_has_each_conclusion_and_keeps_a_fill_with_its_unit(client, send):
    content = "Tag,Shutoff head (ft),SG,Suction pressure (psig),Remarks\n"
    content += "A,80,1,35,\nB,800,1,35,\nC,80,1,35,VFD\nD,,1,35,"
    saved = client.post(f"{REGISTER}?fill=mawp:150:psig", data=content, headers={"Accept": "text/csv"})
    rows = csv.DictReader(io.StringIO(saved.data.decode("utf-8-sig")))
    assert [row["Conclusion"] for row in rows] == ["pass", "fail", "in_doubt", "in_doubt"]
    assert conclusions(send(saved.data)) == ["pass", "fail", "in_doubt", None]


def test_too_many_ratings_are_refused_before_any_is_checked(client, monkeypatch):
    monkeypatch.setattr(limits, "LIST_RATINGS", 3)
    content = f"{HEADER},Casing MAWP (psig)\n{ROW},200\n{ROW},"
    answer(client.post(REGISTER, data=content))
    assert "3 ratings" in problem(client.post(REGISTER, data=f"{content}200"), 413, "too_large")["detail"]


def test_the_rating_of_a_strainer_is_not_called_the_pumps(send):
    (result,) = results(send(f"{HEADER.replace('MAWP', 'Strainer MAWP')}\n{ROW}"))
    assert result["governing_equipment"] == "P-1: E Strainer MAWP (psig)"


def test_the_rows_outside_those_chosen_are_named(send):
    (note,) = send(f"{HEADER}\n{ROW}\nP-2,800,1,35,150", "rows=1-2")["warnings"]
    assert (note["code"], 'row 3 ("P-2")' in note["message"]) == ("rows_left_out", True)


def test_a_row_says_what_was_checked_and_the_file_says_which_fill_was_not_needed(send):
    document = send(with_columns("Remarks=Suction reaches 225 psig"), "checked=F&fill=specific_gravity:5")
    (result,) = results(document)
    assert (result["conclusion"], codes(result)) == ("pass", {"cell_checked"})
    assert "Suction reaches 225 psig" in result["warnings"][0]["message"]
    assert "fill_not_needed" in codes(document)
