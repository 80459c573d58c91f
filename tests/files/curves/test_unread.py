"""What a curve file holds besides its curves: it is harmless, or it is a doubt that travels with them."""

from hashlib import sha256

import pytest
from openpyxl.comments import Comment

from deadhead.files.curves import CurveOptions, read_curves
from deadhead.method.findings import Refusal
from tests.helpers import CASE, answer, case, item, problem, workbook

PARSE = "/curves/parse"
US = "flow_unit=gpm&head_unit=ft"
TABLE = "Flow (gpm),Head (ft)\n100,200\n200,185\n300,160\n"
ROWS = [["Flow (gpm)", "Head (ft)"], [0, 200], [200, 185]]


def parse(client, content, *queries):
    return client.post(f"{PARSE}?{'&'.join(filter(None, queries))}", data=content)


def doubts(document):
    return [warning for warning in document["warnings"] if warning["severity"] == "doubt"]


def peaks(document):
    return [max(head for _, head in curve["points"]) for curve in document["curves"]]


def test_read_curves_is_called_by_name_with_bytes_and_options():
    content = b"Heads per stage\nFlow,Head\n0,80\n100,70\n"
    found = read_curves(content, CurveOptions(flow_unit="gpm", head_unit="ft", document="P-101.csv"))
    (curve,) = found.curves
    assert (curve.points, curve.flow_unit, curve.head_unit) == (((0, 80), (100, 70)), "gpm", "ft")
    assert (curve.source.document, curve.source.sha256) == ("P-101.csv", sha256(content).hexdigest())
    assert curve.source.location == 'Column B ("Head"), rows 3 to 4'
    assert (
        [code for code, _ in found.warnings]
        == [each.code for each in curve.source.warnings]
        == ["head_per_stage"]
    )
    with pytest.raises(Refusal) as refused:
        read_curves(content, CurveOptions())
    assert (refused.value.code, refused.value.options[0].query) == ("units_missing", "flow_unit=gpm")


def with_comment(sheet):
    sheet["B2"].comment = Comment("Retested: 230 ft", "Shop")


def with_hidden_row(sheet):
    sheet.row_dimensions[2].hidden = True


IN_DOUBT = {
    "a shut-off head above the table": (f"Shutoff head (ft),250\n{TABLE}", "", "text_in_doubt"),
    "Hmax in another unit": (f"Hmax = 70 m\n{TABLE}", "", "text_in_doubt"),  # 229.7 ft
    "a churn pressure under the table": (f"{TABLE}Churn: 120 psi", "", "text_in_doubt"),  # 277 ft
    "a shut-off head beside the header": (
        "Q (gpm),H (ft),,Shutoff head,250\n9,200\n20,185",
        "",
        "text_in_doubt",
    ),
    "a shut-off head in per cent": (f"Shutoff = 125% of rated\n{TABLE}", "", "text_in_doubt"),
    "a shut-off head for each column": ("Shutoff,90,90\nQ,A,B\n10,80,90\n100,70,85", US, "text_in_doubt"),
    "a catalogue's Hmax": ("Model,Hmax,Q (gpm),6,12\nA,50,H (ft),40,30\nB,60,,60,50", "", "text_in_doubt"),
    "Hmax with a pump a row": (
        "Model,Hmax,q1,h1,q2,h2\nA,90,9,80,99,70\nB,90,9,90,99,85",
        US,
        "text_in_doubt",
    ),
    "a point that is commented out": (f"{TABLE}# 0,250", "", "text_in_doubt"),
    "a remark": ("Q,H,Remarks\n100,200,shutoff is 260 ft\n200,185,BEP", US, "text_in_doubt"),
    "a shut-off head in the table": (f"{TABLE}Shutoff,250", "", "text_in_doubt"),
    "a shut-off head under its label": (f"Shutoff head\n250\n{TABLE}", "", "text_in_doubt"),
    "a label in one word": (f"ShutoffHeadFT,2500\n{TABLE}", "", "text_in_doubt"),
    "an unknown label": (f"Opvoer dicht,250\n{TABLE}", "", "text_in_doubt"),
    "a shut-off ratio": (f"Shutoff ratio,1.4\n{TABLE}", "", "text_in_doubt"),
    "two frequencies": (f"Curve at 50 Hz; the site has 60 Hz\n{TABLE}", "", "text_in_doubt"),
    "a reduced speed": (f"Curve for 80% speed\n{TABLE}", "", "text_in_doubt"),
    "a title with another unit": (f"Heads in metres\n{TABLE}", "", "text_in_doubt"),
    "a larger impeller in a note": (f"Trim 9 in\nMax dia 10 in\n{TABLE}", "", "text_in_doubt"),
    "a number of stages": (f"Stages,4\n{TABLE}", "", "text_in_doubt"),
    "a higher speed": (f"Speed,1750 rpm\nMax speed,3550\n{TABLE}", "", "text_in_doubt"),
    "a larger impeller": (f"Impeller (in),9\nMax impeller,10 in\n{TABLE}", "", "text_in_doubt"),
    "a note mark": ("Flow (gpm),Head (ft)*\n100,200\n200,185", "", "text_in_doubt"),
    "a title outside the chosen rows": (f"Two pumps in series\n{TABLE}", "rows=2-5", "text_in_doubt"),
    "a comment": (workbook(ROWS, with_comment), "", "text_in_doubt"),
    "a note on another sheet": (workbook(Curve=ROWS, Notes=[["Hmax 300 ft"]]), "", "text_in_doubt"),
    "the same, with a sheet chosen": (
        workbook(Curve=ROWS, Notes=[["Hmax 300 ft"]]),
        "sheet=Curve",
        "text_in_doubt",
    ),
    "numbers on another sheet": (
        workbook(Curve=ROWS, Old=[["u", "v"], [0, 250], [9, 240]]),
        "",
        "column_in_doubt",
    ),
    "an unknown column": ("Q (gpm),H (ft),Trim B\n100,200,240\n200,185,220", "", "column_in_doubt"),
    "a single point above the curve": (
        "Q (gpm),H (ft),Hmax (ft)\n100,200,250\n200,185",
        "",
        "column_in_doubt",
    ),
    "a pressure above the head": ("Q (gpm),H (ft),dP (psi)\n100,200,130\n200,185,120", "", "column_in_doubt"),
    "a total of two stages": (
        "Q (gpm),0,50\nA (ft),40,30\nB (ft),60,50\nTotal,100,80",
        "",
        "column_in_doubt",
    ),
    "a shut-off head with its unit beside it": (f"{TABLE}Shutoff,70,m", "", "text_in_doubt"),  # 229.7 ft
    "a label above a head in another unit": (f"Shutoff head (m)\n70\n{TABLE}", "", "text_in_doubt"),
    "the same, under the table": (f"{TABLE}Shutoff head\n250", "", "text_in_doubt"),
    "the same, on another sheet": (
        workbook(Curve=ROWS, Data=[["Tag", "Shutoff head (m)"], ["P-1", 70]]),
        "",
        "text_in_doubt",
    ),
    "a pair of speeds": (f"Speed 1450/2900\n{TABLE}", "", "text_in_doubt"),
    "a pair of heads": (f"Shutoff head 200/250 ft\n{TABLE}", "", "text_in_doubt"),
    "two motors": (f"Tested with 4 poles; runs with 2 poles\n{TABLE}", "", "text_in_doubt"),
    "a trimmed impeller": (f"Curve is for the minimum diameter\n{TABLE}", "", "text_in_doubt"),
    "a note with another unit": (f"{TABLE}Values are metres", "", "text_in_doubt"),
    "a column with another unit": (
        "Q,H,Unit\n100,60,m\n200,55,m",
        US,
        "text_in_doubt",
    ),
    **{
        f"the heading {heading}": (TABLE.replace("Head", heading), "", "text_in_doubt")
        for heading in ("Min head", "Bowl head", "H/10", "Head -10%", "Required head", "Head zx")
    },
    "a qualifier that no option hides": (TABLE.replace("Head", "Min head"), "column=B:head", "text_in_doubt"),
    **{
        f"a column {heading}": (f"Q (gpm),H (ft),{heading}\n100,200,3\n200,185,3", "", "column_in_doubt")
        for heading in ("Stages", "Factor", "Tol (%)", "ZX-7")
    },
    "a hidden point": (workbook(ROWS, with_hidden_row), "", "hidden_or_struck"),
}


@pytest.mark.parametrize(("content", "query", "code"), IN_DOUBT.values(), ids=IN_DOUBT)
def test_what_could_raise_the_head_is_a_doubt_that_its_option_settles(client, content, query, code):
    parsed = answer(parse(client, content, query))
    (doubt,) = doubts(parsed)
    assert doubt["code"] == code
    assert "`" not in doubt["message"]
    body = case(pump={"curves": parsed["curves"]}, equipment=[item("E-1", 1000)])
    assert answer(client.post(CASE, json=body))["conclusion"] == "in_doubt"
    settled = answer(parse(client, content, query, doubt["options"][0]["query"]))
    assert (doubts(settled), peaks(settled)) == ([], peaks(parsed))


HARMLESS = [
    "Pump curve 3x4-10 model 3196",
    "Head in feet, water at 68 F, SG 1.0",
    "Rated head (ft),185\nRated flow (gpm),400\nNPSHr (ft),12",
    "MAWP,275 psig\nSerial no,123456\nDate,2024-05-01",
    "Hmax = 60 m",  # 196.9 ft
    "Stages,1",
    "Model 250\nVoltage,460\nWeight,310",
    "Speed,1750 rpm\nMotor 1800 rpm",
    "Tested to ISO 9906; 60 Hz; 50 hp",
    "Single stage end suction pump",
    "Size 65/250\nTested by M. Smith\nNPSH in metres",
]


@pytest.mark.parametrize(
    "header",
    [
        "Total dynamic head (ft)",
        "Max head at 2900 rpm (ft)",
        "Head P-101 (ft)",
        "Effective head in feet of water",
        "3 stage head (ft)",
        "Altura manométrica total (ft)",
        "Min head (ft),Max head (ft)",
        "Head (ft),Stages",
    ],
)
def test_ordinary_headings_raise_no_question(client, header):
    more = ",1" if header.endswith("Stages") else ",180" * header.count(",")
    assert doubts(answer(parse(client, f"Flow (gpm),{header}\n0,200{more}\n100,190{more}"))) == []


@pytest.mark.parametrize("above", HARMLESS)
def test_ordinary_titles_raise_no_question(client, above):
    assert answer(parse(client, f"{above}\n{TABLE}"))["warnings"] == []


@pytest.mark.parametrize(
    ("content", "query"),
    [
        (f"{TABLE}Note 1: heads are per stage", ""),
        (f"Heads per stage\n{TABLE}", "rows=2-5&ignore=1&checked=A1"),
        ("Q (gpm),Stage head (ft)\n0,80\n9,70", "checked=B1"),
        (f"{TABLE}Single stage performance", "checked=A5"),
        (workbook(**{"Per stage": ROWS}), "sheet=Per stage"),
        ("Q (gpm),H per stage (ft)\n0,80\n9,70", "column=B:head:ft"),
        (workbook(Notes=[["All heads are per stage"]], A=ROWS, B=ROWS), "sheet=A"),
    ],
)
def test_no_option_hides_that_the_heads_are_per_stage(client, content, query):
    (curve,) = answer(parse(client, content, query))["curves"]
    assert "head_per_stage" in [warning["code"] for warning in curve["source"]["warnings"]]


def test_a_curve_carries_only_the_warnings_that_touch_it(client):
    curves = answer(parse(client, "Q (gpm),Head (ft),Head per stage (ft)\n0,80,40\n9,70,35"))["curves"]
    assert [[each["code"] for each in curve["source"]["warnings"]] for curve in curves] == [
        [],
        ["head_per_stage"],
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("pump_flow,pump_head,bep_flow,bep_head\n0,48,300,36\n150,44,,\n300,36,,", [48]),
        ("Curve,Q,H\nA,0,48\nA,300,36\nDuty,300,36\nB,0,40\nB,300,30", [48, 40]),
        ("Point,Q,H\nA,0,48\nB,300,36\nTotal,300,84", [48]),
        ("Model,q1,h1,q2,h2\nA,0,48,300,36\nB,0,40,300,30\nTotal,0,88,600,66", [48, 40]),
        ("Q,0,300\nA,48,36\nB,40,30\nAverage,44,33", [48, 40]),
        ("Curve,Q,H\nTotal,0,88\nTotal,300,66\nA,0,48\nA,300,36", [88, 48]),
    ],
)
def test_a_duty_point_or_a_total_is_no_curve(client, text, expected):
    parsed = answer(parse(client, text, US))
    assert (peaks(parsed), doubts(parsed)) == (expected, [])


@pytest.mark.parametrize("query", ["head_unit=ft", "column=B:head", "column=B:head:ft"])
@pytest.mark.parametrize(
    "heading",
    ["Head (%)", "Head (% of rated)", "Head (% of 200 ft)", "Head percent", "H/Hbep", "Head ratio", "H [-]"],
)
def test_no_option_overrules_per_cent(client, heading, query):
    assert parse(client, f"Flow (gpm),{heading}\n0,125\n100,100", query).status_code == 422


def test_nor_does_it_overrule_a_title_in_per_cent(client):
    refusal = problem(parse(client, "Head in % of rated\nQ,H\n0,125\n100,100", US), 422, "units_missing")
    assert "per cent" in refusal["detail"]


# A file that is refused, and the value to give where an option asks for one.
REFUSED = {
    "no units": ("Flow,Head\n0,80\n100,70", "igpm"),
    "an unknown unit": ("Q (gpm),H (fathoms)\n0,80\n100,70", "ft"),
    "no diameter unit": ("Diameter,Q (gpm),H (ft)\n9,0,80\n9,100,70", ""),
    "unknown headings": ("Menge,Wert\n0,80\n100,70", ""),
    "an open decimal mark": ("Flow (gpm)\tHead (ft)\n0\t1,250\n100\t1", ""),
    "a mistyped point": ("Flow (gpm),Head (ft)\n0,80\n50,7S\n100,70", ""),
    "a head below zero": ("Flow (gpm),Head (ft)\n0,80\n50,75\n100,-1", ""),
    "flows below zero": ("Flow (gpm),Head (ft)\n-20,82\n-10,81\n0,80\n100,70", ""),
    "a head that is named otherwise": ("Flow (gpm),Static head (ft)\n0,80\n100,70", ""),
    "a pressure with no unit": ("Flow (gpm),Pressure\n0,80\n100,70", "psi"),
    "a system curve": ("Q (gpm),H1 (ft),H2 (ft)\n0,80,70\n100,70,85", ""),
    "two sheets": (workbook(A=ROWS, B=ROWS), ""),
    "a large catalogue": (
        "Curve,Q (gpm),H (ft)\n" + "".join(f"C{n},0,80\nC{n},9,70\n" for n in range(51)),
        "C7",
    ),
    "two curves in a column": ("Flow (gpm),Head (ft)\n0,80\n100,70\n0,90\n100,85", ""),
}


@pytest.mark.parametrize(("content", "value"), REFUSED.values(), ids=REFUSED)
def test_each_option_of_a_refusal_ends_that_complaint(client, content, value):
    refusal = parse(client, content).json
    assert not set("`=") & set(refusal["detail"])
    options = [
        each for each in refusal["options"] if "ask" not in each or (value and "rows" not in each["query"])
    ]
    assert options
    for option in options:
        again = parse(client, content, option["query"].replace("{value}", value)).json
        assert again.get("code") != "invalid_request"
        assert again.get("detail") != refusal["detail"]


@pytest.mark.parametrize(
    "text", ["Q (gpm),H (ft)\n0,10\n100,70", "Q (gpm),Eff\n0,0\n9,70", "Q,H\n0,125%\n9,100%"]
)
def test_no_option_is_offered_that_leads_nowhere(client, text):
    assert not problem(parse(client, text), 422, "not_a_head_curve").get("options")


@pytest.mark.parametrize("query", ["ignore=B2", "ignore=9-2", "ignore=2-4", "checked=?", "checked=A1,,"])
def test_an_option_that_makes_no_sense_is_refused(client, query):
    problem(parse(client, TABLE, query), 422, "invalid_request")
