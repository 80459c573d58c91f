"""Data sheets, through the pump list route. Each pressure is suction + 0.433 × head × SG, worked by hand."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.comments import Comment

from deadhead.files.register.datasheets import read_data_sheet
from deadhead.files.table.reader import read_book
from tests.helpers import REGISTER, answer, workbook

HIGH, LOW = 157.425, 98.97  # 60 psig and SG 0.9, with 250 ft and with 100 ft
FORM = "Tag,P-1\nShutoff head,250,ft\nSG,0.9\nSuction pressure,60,psig\nMAWP,200,psig\n"
API_STYLE = """1,CENTRIFUGAL PUMP DATA SHEET
2,Client:,ACME,,,,,Item no.:,P-1
3,Service:,Reflux,,,,,Manufacturer:,Pumpco
4
5,OPERATING CONDITIONS,Units,Maximum,Rated,Normal,Minimum,LIQUID
6,Flow,gpm,,400,360,120,Liquid name,Naphtha
7,Discharge pressure,psig,,98,95,,Relative density,0.9
8,Suction pressure,psig,60,20,18,10,Viscosity,0.6,cP
9,Differential head,ft,,200,,,Vapor pressure,12,psia
10,NPSHa,ft,,18,,,Pumping temperature,110,°F
11,PERFORMANCE,,,,,,CONSTRUCTION
12,Max. head @ rated impeller,ft,,250,,,MAWP,200,psig,@,100,°F
13,Rated speed,rpm,,3560,,,Casing material,Carbon steel
14,NOTES,,,,,,MOTOR
15,1. The pump shall be painted grey.,,,,,,Power,40,hp
"""
LABELS_ABOVE = """PUMP DATA SHEET
Tag,,Service
P-1,,Reflux

Shutoff head,,SG
250,ft,0.9
Suction pressure,Flow,MAWP
60,400,200
psig,gpm,psig
"""
EXPORT = "Equipment,Characteristic,Value,UoM\n" + "".join(f"P-1,{line}\n" for line in FORM.splitlines()[1:])


def with_suction(text):
    return FORM.replace("Suction pressure,60,psig", text)


def with_conditions(captions, suction):
    return (
        f"Tag,P-1\n,Units,{captions}\nShutoff head,ft,,250\nSG,,,0.9\n"
        f"Suction pressure,psig,{suction}\nMAWP,psig,200"
    )


def cells(text):
    return [line.split(",") for line in text.splitlines()]


def entries(client, content, query=""):
    return answer(client.post(f"{REGISTER}?{query}", data=content))["results"]


def outcomes(client, content, query=""):
    return [
        (
            each["id"],
            round(each["result"]["max_blocked_discharge_pressure"]["value"], 3),
            each["result"]["conclusion"],
        )
        for each in entries(client, content, query)
    ]


ONE_PUMP = {
    "label, value and unit": FORM,
    "label, unit and value": "Item no.,,P-1\nShutoff head,ft,250\nSG,,0.9\n"
    "Suction pressure,psig,60\nMAWP,psig,200",
    "unit, label and value": ",Tag,P-1\nft,Shutoff head,250\n,SG,0.9\n"
    "psig,Suction pressure,60\npsig,MAWP,200",
    "one cell a line": "Tag: P-1\nShutoff head: 250 ft\nSG: 0.9\nSuction pressure: 60 psig\nMAWP: 200 psig",
    "the label last": "P-1,,Tag\n250,ft,Shutoff head\n0.9,,SG\n60,psig,Suction pressure\n200,psig,MAWP",
    "leader dots": "Tag ..... P-1\nShutoff head ..... 250 ft\nSG ..... 0.9\n"
    "Suction pressure ..... 60 psig\nMAWP ..... 200 psig",
    "a title for a tag": FORM.removeprefix("Tag,"),
    "the name of a spare": FORM.replace("MAWP", "\nP-2\nMAWP"),
    "conditions in German": with_conditions("Maximal,Nenn", "60,20").replace("Units", "Einheit"),
    "a tag and a rating for each condition": "Tag,P-1,P-1\nCase,Max,Normal\nShutoff head (ft),250,250\n"
    "SG,0.9,0.8\nSuction pressure (psig),60,18\nMAWP (psig),200,200",
    "an export with its values first": "UoM,Value,Characteristic,Equipment\nft,250,SHUTOFF_HEAD,P-1\n"
    ",0.9,SG,P-1\npsig,60,SUCTION_PRESSURE,P-1\npsig,200,MAWP,P-1",
    "an export with a class and a total": "Equipment,Class,Characteristic,Value,UoM\n"
    + "".join(f"P-1,PUMP_CENT,{line}\n" for line in FORM.splitlines()[1:])
    + "Total,,,510.9",
    "aligned with spaces": FORM.replace(",", "    "),
    "two blocks": "Tag,P-1,,Service,Reflux\nShutoff head,250,ft,SG,0.9\n"
    "Suction pressure,60,psig,MAWP,200,psig",
    "captions and remarks": "Parameter,Value,Unit,Remarks\n" + FORM.replace("ft", "ft,From the vendor"),
    "conditions in columns": with_conditions("Max,Rated,Min", "60,20,5"),
    "cases in columns": with_conditions("Case A,Case B", "60,20"),
    "conditions in the label": with_suction("Suction pressure max/rated,60,20,psig"),
    "conditions in the row": with_suction("Suction pressure,Rated,20,Max,60,psig"),
    "conditions in rows": with_suction("Suction pressure,Rated,20,psig\n,Max,60,psig"),
    "two systems of units": with_suction("Suction pressure,60,psig,4.1,barg"),
    "fields left blank": FORM + "Max speed,,rpm\nViscosity,,cP\nLiquid height\n",
    "labels above their values": LABELS_ABOVE,
    "labels above their values, in one column": workbook(
        [
            [cell]
            for line in FORM.splitlines()
            for cell in line.replace(",", "\n", 1).replace(",", " ").split("\n")
        ]
    ),
    "conditions before the label": with_suction("Suction pressure,20,psig\nMax,Suction pressure,60,psig"),
    "a choice that is not ticked": f"{FORM}Driver,☒ Motor,☐ Turbine",
    "an export with its tag written in several ways": "Equipment,Characteristic,Value,UoM\n"
    "P-1,SHUTOFF_HEAD,250,ft\nP-1,SG,0.9\nP-1,SUCTION_PRESSURE,20,psig\np1,MAWP,200,psig\n"
    "do.,SUCTION_PRESSURE_MAX,60,psig",
    "in the style of API 610": API_STYLE,
    "an export": EXPORT,
    "an export with two value columns": "ASSETNUM,ASSETATTRID,ALNVALUE,NUMVALUE,MEASUREUNITID\n"
    "P-1,MAKER,Pumpco\n"
    "P-1,SHUTOFF_HEAD,,250,FT\nP-1,SG,,0.9\nP-1,SUCTION_PRESSURE,,60,PSIG\nP-1,MAWP,,200,PSIG",
}


@pytest.mark.parametrize("text", ONE_PUMP.values(), ids=ONE_PUMP)
def test_a_clean_data_sheet_passes_and_so_do_its_results(client, text):
    assert outcomes(client, text) == [("P-1", HIGH, "pass")]
    results = client.post(REGISTER, data=text, headers={"Accept": "text/csv"}).data
    assert outcomes(client, results) == [("P-1", HIGH, "pass")]


SECOND = FORM.replace("P-1", "P-2").replace("250", "100")
TWO_PUMPS = {
    "one below the other": (f"Service,Reflux\n{FORM}\nService,Wash\n{SECOND}", ""),
    "each under its title": (f"{FORM}\n{SECOND}".replace("Tag,", ""), ""),
    "two whole forms side by side": (
        "Tag,P-1,,,Tag,P-2\nShutoff head,250,ft,,Shutoff head,100,ft\nSG,0.9,,,SG,0.9\n"
        "Suction pressure,60,psig,,Suction pressure,60,psig\nMAWP,200,psig,,MAWP,120,psig",
        "",
    ),
    "side by side, before their units": (
        "Tag,P-1,P-2,Unit\nShutoff head,250,100,ft\nSG,0.9,0.9\n"
        "Suction pressure,60,60,psig\nMAWP,200,200,psig",
        "",
    ),
    "side by side, each with conditions": (
        "Tag,,P-1,,P-2\n,Units,Max,Rated,Max,Rated\nShutoff head,ft,,250,,100\nSG,,0.9,0.8,0.9,0.8\n"
        "Suction pressure,psig,60,20,60,20\nMAWP,psig,200,,200",
        "",
    ),
    "an export, sorted by characteristic and in two units": (
        "Objekt,Merkmal,Wert,Einheit\nP-1,SHUTOFF_HEAD,250,ft\nP-2,SHUTOFF_HEAD,30.48,m\n"
        "P-1,SG,0.9\nP-2,SG,0.9\n"
        "P-1,SUCTION_PRESSURE,60,psig\nP-2,SUCTION_PRESSURE,60,psig\nP-1,MAWP,200,psig\nP-2,MAWP,200,psig",
        "",
    ),
    "a sheet each": (workbook(A=cells(API_STYLE), B=cells(SECOND)), "sheet=*"),
    "named by their sheets": (workbook(**{"P-1": cells(FORM)[1:], "P-2": cells(SECOND)[1:]}), "sheet=*"),
    "a form and a list": (
        workbook(
            A=cells(FORM),
            B=cells("Pump no.,Shutoff head,SG,Suction pressure,MAWP\n,ft,,psig,psig\nP-2,100,0.9,60,200"),
        ),
        "sheet=*",
    ),
}


@pytest.mark.parametrize(("content", "query"), TWO_PUMPS.values(), ids=TWO_PUMPS)
def test_each_pump_keeps_its_own_values(client, content, query):
    assert outcomes(client, content, query) == [("P-1", HIGH, "pass"), ("P-2", LOW, "pass")]


def commented(cell):
    return workbook(
        cells(FORM), lambda sheet: setattr(sheet[cell], "comment", Comment("90 psig on a trip", "A"))
    )


IN_DOUBT = {
    "a remark beside an input": with_suction("Suction pressure,60,psig,90 on a trip"),
    "a remark in unknown words": with_suction("Suction pressure,60,psig,plus static"),
    "a remark in an export": "Tag,Parameter,Value,Unit,Remarks\n"
    + "".join(f"P-1,{line}\n" for line in with_suction("Suction pressure,60,psig,typical").splitlines()[1:]),
    "a maximum left out of a pair": with_suction("Suction pressure max/rated,,20,psig"),
    "a line for the maximum that is blank": with_suction(
        "Suction pressure rated,20,psig\nSuction pressure max,,psig"
    ),
    "the same, beside a plain suction pressure": f"{FORM}Max. suction pressure,,psig",
    "the same, in the row": with_suction("Suction pressure,Max,,Rated,20,psig"),
    "a design case that is blank": with_conditions("Design,Operating", ",20"),
    "a minimum before the label": with_suction("Min,Suction pressure,20,psig"),
    "a ticked choice": f"{FORM}Driver,☐ Motor,☒ Turbine",
    "a choice with no label": f"{FORM}☒ Series,☐ Parallel",
    "a note under labels above their values": f"{LABELS_ABOVE}Suction may reach 90 psig",
    "an unknown label above its value": f"{LABELS_ABOVE}Series\nYes",
    "an export's row for all its pumps": f"{EXPORT}ALL,OVERSPEED,10,%",
    "a code that says more than its description": "Equipment,Characteristic,Description,Value,UoM\n"
    "P-1,SHUTOFF_HEAD,Shutoff head,250,ft\nP-1,SG,Specific gravity,0.9\n"
    "P-1,SUCT_PRESS_MIN,Suction pressure,20,psig\nP-1,MAWP,MAWP,200,psig",
    "a form that starts again with no tag": FORM + "\nShutoff head,100,ft\nSG,0.9",
    "a rating in an unknown section": f"{FORM}\nSEAL POT\nMAWP,500,psig",
    "a note mark in its own cell": with_suction("Suction pressure,60,psig,*"),
    "a second value": with_suction("Suction pressure,60,psig,90"),
    "a number cut at its comma": FORM.replace("250", "1,250"),
    "per stage": FORM.replace("ft", "ft,per stage"),
    "a title": f"GEAR PUMP DATA SHEET\n{FORM}",
    "a numbered note": f"{FORM}\nNotes\n1,Suction may reach 90 psig",
    "a note among the captions": with_conditions("Max,Rated,,Heads per stage", "60,20"),
    "a value with no label": f"{FORM},,,,90",
    "an unknown label": f"{FORM}ZX-7,4",
    "a section about a turbine": f"{FORM}\nSTEAM TURBINE",
    "a booster's head": f"{FORM}\nBOOSTER PUMP\nShutoff head,100,ft",
    "an unknown condition": with_conditions("Max,Rated,Upset", "60,20,90"),
    "a maximum that is blank": with_conditions("Max,Rated", ",20"),
    "a maximum that is open": with_conditions("Max,Rated", "TBD,20"),
    "a comment on a label": commented("A4"),
    "a comment in the margin": commented("H14"),
    "a hidden unit": workbook(
        cells(FORM), lambda sheet: setattr(sheet.column_dimensions["C"], "hidden", True)
    ),
}


@pytest.mark.parametrize("content", IN_DOUBT.values(), ids=IN_DOUBT)
def test_what_is_not_understood_is_a_doubt_that_its_option_settles(client, content):
    (entry,) = entries(client, content)
    assert entry["result"]["conclusion"] == "in_doubt"
    doubts = [warning for warning in entry["result"]["warnings"] if warning["severity"] == "doubt"]
    (again,) = entries(client, content, "&".join(doubt["options"][0]["query"] for doubt in doubts))
    assert again["result"]["conclusion"] == "pass"


def test_values_under_unknown_captions_are_of_one_pump_and_the_worst_is_used(client):
    text = (
        "Tag,P-1\nParameter,Unit,Summer,Winter\nShutoff head,ft,250,250\nSG,,0.8,0.9\n"
        "Suction pressure,psig,60,20\nMAWP,psig,200,200"
    )
    assert outcomes(client, text) == [("P-1", HIGH, "in_doubt")]


@pytest.mark.parametrize(
    ("name", "tag", "conclusions"),
    [
        ("B", "Tag,P-1\n", ["in_doubt", "pass"]),
        ("P-1 (2)", "", ["in_doubt", "pass"]),
        ("Page 2", "", ["in_doubt", "in_doubt"]),
        ("P-3", "", ["pass", "pass"]),
    ],
)
def test_a_pump_is_in_doubt_if_its_data_sheet_goes_on_over_another_sheet(client, name, tag, conclusions):
    page = cells(f"{tag}Max suction pressure,190,psig\nSG,1.2")
    content = workbook(**{"One": cells(FORM), "Two": cells(SECOND), name: page})
    found = entries(client, content, "sheet=*")
    assert [each["result"]["conclusion"] for each in found[:2]] == conclusions


def test_labels_above_their_values_keep_their_places(client):
    (entry,) = entries(client, LABELS_ABOVE.replace("0.9", "O.9"))
    assert "ow 6, column C" in entry["problem"]["detail"]


def test_two_lists_of_one_pump_each_are_not_taken_for_one_form(client):
    header = "Shutoff head (ft),SG,Suction pressure (psig),MAWP (psig)\n"
    found = entries(client, f"{header}250,0.9,60,200\n{header}100,0.9,60,200")
    assert [each["result"]["shutoff_head"]["value"] for each in found] == [250, 100]


def test_an_export_may_name_its_pumps_in_words(client):
    forms = {"Reflux": FORM, "Wash": SECOND}
    lines = [f"{name},{line}" for name, form in forms.items() for line in form.splitlines()[1:]]
    text = "\n".join(["Equipment,Characteristic,Value,UoM", *lines])
    assert outcomes(client, text) == [("Reflux", HIGH, "pass"), ("Wash", LOW, "pass")]


def test_a_speed_beside_the_head_is_applied(client):
    text = FORM.replace("250,ft", "200,ft,@,2950,rpm") + "Max speed,3550,rpm"
    assert outcomes(client, text) == [("P-1", 172.869, "pass")]  # 60 + 0.433 × 0.9 × 200 × (3550 / 2950)²


def test_the_head_at_the_maximum_condition_is_not_the_shutoff_head(client):
    text = with_conditions("Max,Rated", "60,20").replace("Shutoff head,ft,,250", "Head,ft,200,190")
    assert outcomes(client, text, "fill=shutoff_ratio:1.25")[0][1] == HIGH


def test_a_vessel_s_design_pressure_is_not_the_pump_s_rating(client):
    text = f"{FORM}\nSUCTION VESSEL\nMaterial\nDesign pressure,100,psig"
    assert outcomes(client, text, "fill=accumulation:10")[0][1:] == (207.425, "fail")  # 110 + 97.425


def test_a_message_names_the_true_place_of_a_value(client):
    content = workbook(A=cells(FORM), B=cells(API_STYLE.replace("density,0.9", "density,O.9")))
    assert 'Sheet "B", row 7, column I' in entries(client, content, "sheet=*")[1]["problem"]["detail"]


def test_a_form_that_runs_from_right_to_left_keeps_its_places_and_comments(client):
    rows = [[*row, ""][2::-1] for row in cells(FORM)]
    content = workbook(rows, lambda sheet: setattr(sheet["A4"], "comment", Comment("90 psig on a trip", "A")))
    assert outcomes(client, content) == [("P-1", HIGH, "in_doubt")]
    rows[2] = ["O.9", "", "SG"]
    assert "row 3, column A" in entries(client, workbook(rows))[0]["problem"]["detail"]


def test_a_row_s_number_names_its_value_in_an_option(client):
    assert outcomes(client, FORM.replace("Shutoff head", "H nul"), "column=2:shutoff_head")[0][1] == HIGH


LABELS = ["Shutoff head", "SG", "Suction pressure", "MAWP"]
OTHERS = [
    "",
    "",
    "",
    "Tag",
    "P-1",
    "P-2",
    "ft",
    "psig",
    "Max",
    "Rated",
    "Units",
    "Value",
    "@",
    "MOTOR",
    "Notes",
    "Flow",
]


@given(st.lists(st.lists(st.sampled_from([*LABELS, *OTHERS, *["#"] * 8]), max_size=7), max_size=7))
def test_no_number_is_lost_whatever_the_layout(rows):
    numbers = iter(range(1001, 2000, 7))
    rows = [["Shutoff head", "#"], ["SG", "#"], *rows]
    rows = [[str(next(numbers)) if cell == "#" else cell for cell in row] for row in rows]
    (sheet,) = read_book("\n".join(map(",".join, rows)).encode()).sheets
    table = read_data_sheet(sheet, LABELS.__contains__) or sheet
    kept = " ".join(row.text(at) for row in table.rows for at in row.filled())
    assert [cell for row in rows for cell in row if cell.isdigit() and cell not in kept] == []
