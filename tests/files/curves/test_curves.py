from pathlib import Path

import pytest

from tests.helpers import answer, codes, curve, near, problem, q, workbook

PARSE = "/curves/parse"
US = "flow_unit=gpm&head_unit=ft"
SMALL, LARGE = [[0, 80], [100, 70.5]], [[0, 90], [100, 85], [200, 60]]
ONE = [curve(SMALL)]
BY_DIAMETER = [curve(SMALL, 9), curve(LARGE, 9.5)]
BY_SPEED = [curve(SMALL, rpm=1750), curve(LARGE, rpm=1900)]
BY_NAME = [curve(SMALL, label="A"), curve(LARGE, label="B")]
WIDE = "0,80,90\n100,70.5,85\n200,,60"
PAIRED = "0,80,0,90\n100,70.5,100,85\n,,200,60"


def without_source(curves):
    return [{name: value for name, value in each.items() if name != "source"} for each in curves]


LAYOUTS = {
    "one curve": ("Flow (gpm),Head (ft)\n0,80\n100,70.5", "", ONE),
    "among others": ("BHP,head_ft,NPSHr (ft),Capacity US GPM,Eff %\n3,80,5,0,0\n4,70.5,6,100,60", "", ONE),
    "units in a row": ("Q,H\n[USgpm],[feet]\n0,80\n100,70.5", "", ONE),
    "units in the cells": ("Flow,TDH\n0 gpm,80 ft\n100 gpm,70.5 ft", "", ONE),
    "options that agree": ("Flow (gpm),Head (ft)\n0,80\n100,70.5", US, ONE),
    "bare": ("0,80\n100,70.5", US, ONE),
    "bare, between spaces": ("0 80\n100   70,5", US, ONE),
    "a commented header": ("# by hand\n# Flow (gpm),Head (ft)\n0,80\n100,70.5\nSource: the maker", "", ONE),
    "head wins over pressure": ("Flow (gpm),Pressure (psi),Head (ft)\n0,34.6,80\n100,30.5,70.5", "", ONE),
    "point names are no curves": ("Name,Flow (gpm),Head (ft)\nShut-off,0,80\nDuty,100,70.5", "", ONE),
    "measured speeds are no curves": ("Flow (gpm),Head (ft),Speed (rpm)\n0,80,1781\n100,70.5,1774", "", ONE),
    "facts above the table": (
        "Pump,P-101\nSpeed,1750 rpm\nImpeller (in),9\nRated flow (gpm),90\n\n"
        "Flow (gpm),Head (ft)\n0,80\n100,70.5",
        "",
        [curve(SMALL, 9, 1750)],
    ),
    "wide": (f'Flow (gpm),9",9.5"\n{WIDE}', "head_unit=ft", BY_DIAMETER),
    "wide, named in full": (f"Flow (gpm),Head 9 in (ft),9 1/2 inch head [ft]\n{WIDE}", "", BY_DIAMETER),
    "wide, under a band": (f"Curves\n,Head (ft),\nFlow (gpm),9 in,9.5 in\n{WIDE}", "", BY_DIAMETER),
    "wide, over its sizes": (f"Flow (gpm),Head (ft),\n,9,9.5\n{WIDE}", "diameter_unit=in", BY_DIAMETER),
    "wide, with a title": (f"Head in feet\nFlow (gpm),9 in,9.5 in\n{WIDE}", "", BY_DIAMETER),
    "wide, by speed": (f'Flow,"1,750 rpm",1900 RPM\ngpm,ft,ft\n{WIDE}', "", BY_SPEED),
    "wide, by name": (f"Flow (gpm),A,B\n{WIDE}", "head_unit=ft", BY_NAME),
    "long": (
        "Impeller (in),Flow (gpm),Head (ft)\n9,0,80\n9.5,0,90\n9.0,100,70.5\n9.5,100,85\n9.5,200,60",
        "",
        BY_DIAMETER,
    ),
    "long, by speed": (
        "flow_gpm,head_ft,rpm\n0,80,1750\n100,70.5,1750\n0,90,1900\n100,85,1900\n200,60,1900",
        "",
        BY_SPEED,
    ),
    "long, named once": (
        "Curve,Flow (gpm),Head (ft)\nA,0,80\n,100,70.5\nB,0,90\n,100,85\n,200,60",
        "",
        BY_NAME,
    ),
    "long, by number": ("Curve,Q (gpm),H (ft)\n#1,0,80\n#1,100,70.5", "", [curve(SMALL, label="1")]),
    "long, by any column": (
        "Variant,Q (gpm),H (ft)\nA,0,80\nA,100,70.5\nB,0,90\nB,100,85\nB,200,60",
        "",
        BY_NAME,
    ),
    "paired": (f"9 in,,9.5 in,\nX,Y,X,Y\n{PAIRED}", US, BY_DIAMETER),
    "paired, in the header": (f"Q 9in (gpm),H (ft),Q (gpm),H 9.5in (ft)\n{PAIRED}", "", BY_DIAMETER),
    "paired, with contours": (
        "A,,70%,,NPSH,\nX,Y,X,Y,X,Y\n0,80,50,78,0,9\n100,70.5,60,60,90,9",
        US,
        BY_NAME[:1],
    ),
    "paired, head first": (
        "H (ft),Q (gpm),H (ft),Q (gpm)\n80,0,90,0\n70.5,100,85,100\n,,60,200",
        "",
        [*ONE, curve(LARGE)],
    ),
    "stacked": (
        "9 in\nFlow (gpm),Head (ft)\n0,80\n100,70.5\n\n9.5 in\nFlow (gpm),Head (ft)\n0,90\n100,85\n200,60",
        "",
        BY_DIAMETER,
    ),
    "long, by what changes": ("Hz,Q,H\nA,0,80\nA,100,70.5\nB,0,90\nB,100,85\nB,200,60", US, BY_NAME),
    "across": ("Flow (gpm),0,100\nHead (ft),80,70.5\nPower (hp),3,4", "", ONE),
    "a catalogue, by name": (
        "Model,Q (gpm),0,100,200\nA,H (ft),80,70.5,-\nB,,90,85,60",
        "name=b",
        BY_NAME[1:],
    ),
    "one pump a row": ("Model,q1,h1,q2,h2,q3,h3\nA,0,80,100,70.5,,\nB,0,90,100,85,200,60", US, BY_NAME),
    "some rows": ("Q,H\n0,90\n100,85\n0,80\n100,70.5", f"{US}&rows=4-5", ONE),
    "a total head beside its gauges": (
        "Q (gpm),Vacuum (ft),Discharge head (ft),Total head (ft)\n0,4,76,80\n100,5,65.5,70.5",
        "",
        ONE,
    ),
    "in sections": (
        "Flow (gpm),Head (ft)\n9 in\n0,80\n100,70.5\n9.5 in\n0,90\n100,85\n200,60",
        "",
        BY_DIAMETER,
    ),
}


@pytest.mark.parametrize(("text", "query", "expected"), LAYOUTS.values(), ids=LAYOUTS)
def test_each_layout_gives_curves_that_go_into_a_request(client, calculate, text, query, expected):
    curves = answer(client.post(f"{PARSE}?{query}", data=text))["curves"]
    assert without_source(curves) == expected
    assert not [each for each in curves[0]["source"]["warnings"] if each["code"].endswith("_in_doubt")]
    highest = max(each["points"][0][1] for each in expected)
    assert calculate({"pump": {"curves": curves}}, "/deadhead")["shutoff_head"] == q(highest, "ft")


@pytest.mark.parametrize(
    "text",
    [
        "Flow (gpm),9 in (ft),9.5 in (ft)\n0,80,\n100,70.5,",
        "Flow (gpm),9 in (ft),9.5 in (ft)\n0,80,n/a\n100,70.5,-",
        "Flow (gpm),9 in (ft),Flow (gpm),9.5 in (ft)\n0,80,0,\n100,70.5,100,",
        "Impeller,Flow (gpm),Head (ft)\n9 in,0,80\n9 in,100,70.5\n9.5 in,0,\n9.5 in,100,",
    ],
)
def test_a_series_with_no_values_is_named(client, text):
    result = answer(client.post(PARSE, data=text))
    assert without_source(result["curves"]) == [curve(SMALL, 9)]
    (warning,) = result["warnings"]
    assert warning["code"] == "series_left_out"
    assert "9.5 in" in warning["message"]


def test_what_is_left_out_is_named(client):
    rows = [
        ["Flow (gpm)", "9 in", "Motor load", "Power (hp)"],
        [0, 80, 40, 3],
        ["# 50", 79],
        [100, 70.5, 90, 4],
    ]
    parsed = answer(client.post(f"{PARSE}?head_unit=ft", data=workbook(Cover=[["Pump 7"]], Data=rows)))
    assert without_source(parsed["curves"]) == [curve(SMALL, 9)]
    said = " ".join(warning["message"] for warning in parsed["warnings"])
    assert all(name in said for name in ("Cover", "Motor load", "Power (hp)"))


HEADER = "Flow (gpm),Head (ft)\n"
REFUSALS = {
    "no units": ("Flow,Head\n0,80\n100,70", "", "units_missing", "no unit for the flow"),
    "no head unit": ("Flow (gpm),Head\n0,80\n100,70", "", "units_missing", "Row 1, column B"),
    "no diameter unit": (
        "Diameter,Q (gpm),H (ft)\n9,0,80\n9,100,70",
        "",
        "units_missing",
        "diameter with no unit",
    ),
    "a unit that is not taken": ("Flow (gph),Head (ft)\n0,80\n100,70", US, "units_missing", "not taken"),
    "a scaled unit": ("Flow (1000 gpm),Head (ft)\n0,80\n1,70", "", "units_missing", "not taken"),
    "an option against the file": (HEADER + "0,80\n100,70", "head_unit=m", "ambiguous_file", "contradicts"),
    "a diameter option against it": (
        "Q (gpm),9 in (ft)\n0,80\n9,70",
        "diameter_unit=mm",
        "ambiguous_file",
        "contradicts",
    ),
    "a decimal option against it": (
        HEADER + "0,80.5\n100,70",
        "decimal=comma",
        "ambiguous_file",
        "contradicts",
    ),
    "a sheet in plain text": (HEADER + "0,80\n100,70", "sheet=A", "ambiguous_file", "no sheets"),
    "two units in a column": (HEADER + "0,80 m\n100,70", "", "ambiguous_file", "both ft and m"),
    "an open decimal mark": (HEADER + '0,"1,250"\n100,900', "", "ambiguous_file", "decimal mark"),
    "mixed decimal marks": ("Q (gpm);H (ft)\n0;80,5\n100;70.5", "", "ambiguous_file", "mixes"),
    "a number cut at its comma": (HEADER + "0,1,250\n100,900", "", "unreadable_file", "Row 2 has more cells"),
    "a letter for a digit": (HEADER + "0,8O\n100,70\n200,60", "", "unreadable_file", "Row 2, column B"),
    "an error is no comment": (
        HEADER + "#DIV/0!,80\n100,70\n200,60",
        "",
        "unreadable_file",
        "Row 2, column A",
    ),
    "nor in a bare file": ("#N/A,80\n100,70\n200,60", US, "unreadable_file", "No curve"),
    "a head with no flow": (HEADER + ",80\n100,70\n200,60", "", "unreadable_file", "Row 2, column A"),
    "a bare head with no flow": (",80\n100,70\n200,60", US, "unreadable_file", "Row 1, column A"),
    "a negative head": (HEADER + "0,80\n100,-5", "", "unreadable_file", "Row 3, column B"),
    "one point": (HEADER + "0,80", "", "unreadable_file", "one point"),
    "three bare columns": ("0,80,5\n100,70,5", US, "unreadable_file", "No curve"),
    "only efficiency": ("Flow (gpm),Efficiency (%)\n10,70\n100,72", "", "not_a_head_curve", "Efficiency"),
    "a rising series": ("0,2\n100,50", US, "not_a_head_curve", "rises"),
    "a named head that rises": ("Q (gpm),H1 (ft),H2 (ft)\n0,80,9\n100,70,85", "", "not_a_head_curve", "H2"),
    "a flow missing across": ("Q (gpm),,50,100\nH (ft),80,78,70", "", "unreadable_file", "Row 1, column B"),
    "flows that start again": (HEADER + "0,80\n100,70\n0,90\n100,85", "", "ambiguous_file", "start again"),
    "a gauge by its symbol": (
        "Q (gpm),ps (psi),pd (psi)\n0,-4,30\n100,-5,20",
        "",
        "not_a_head_curve",
        "discharge gauge",
    ),
    "an unknown unit": ("Q (gpm),H (fathoms)\n0,80\n100,70", "head_unit=ft", "units_missing", "not known"),
    "the same, in a row": ("Q,H\ngpm,brazas\n0,80\n100,70", "head_unit=ft", "units_missing", "not known"),
    "a column option against it": (
        HEADER + "0,80\n100,70",
        "column=B:head:m",
        "ambiguous_file",
        "another unit",
    ),
    "no such name": ("Q (gpm),A (ft)\n0,80\n100,70", "name=B", "invalid_request", '"A (ft)"'),
    "an unknown option value": (HEADER, "head_unit=yards", "invalid_request", "/query/head_unit"),
}


@pytest.mark.parametrize(("text", "query", "code", "words"), REFUSALS.values(), ids=REFUSALS)
def test_what_is_open_or_wrong_is_refused_by_name(client, text, query, code, words):
    assert words in problem(client.post(f"{PARSE}?{query}", data=text), 422, code)["detail"]


@pytest.mark.parametrize(("mark", "head"), [("point", 1250), ("comma", 1.25)])
def test_the_decimal_option_settles_an_open_mark(client, mark, head):
    parsed = answer(client.post(f"{PARSE}?decimal={mark}", data="Flow (gpm)\tHead (ft)\n0\t1,250\n100\t1"))
    assert parsed["curves"][0]["points"][0] == [0, head]


def test_another_column_of_quantities_may_settle_it_too(client):
    parsed = answer(client.post(PARSE, data="Q (gpm);H (ft);Power (kW)\n0;1.250;7,5\n100;900;9"))
    assert parsed["curves"][0]["points"][0] == [0, 1250]


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        (HEADER + "".join(f"{n},80\n" for n in range(2001)), "2,000 points"),
        ("Curve," + HEADER + "".join(f"C{n},0,80\nC{n},9,70\n" for n in range(51)), "50 curves"),
        (HEADER + ("1," * 50 + "\n") * 5001, "250,000 cells"),
        ("".join(f"a{n},b{n}\n1,1\n" for n in range(2501)), "5,000 different headings"),
    ],
    ids=["points", "curves", "cells", "headings"],
)
def test_more_than_a_request_could_hold_is_too_large(client, text, limit):
    assert limit in problem(client.post(PARSE, data=text), 413, "too_large")["detail"]


PUBLISHED = Path(__file__).parents[4] / "shared/curves"
METRIC = "flow_unit=m3/h&head_unit=m"


def highest(each):
    return max(head for _, head in each["points"])


@pytest.mark.skipif(not PUBLISHED.is_dir(), reason="the third-party curve files are not beside this checkout")
class TestPublishedFiles:
    """Other people's files, which their licences keep out of this repository."""

    @pytest.fixture
    def send(self, client):
        return lambda name, query="": client.post(f"{PARSE}?{query}", data=(PUBLISHED / name).read_bytes())

    def test_pandapipes(self, send):
        (only,) = answer(send("pandapipes_P1.csv"))["curves"]
        assert (only["flow_unit"], only["head_unit"], len(only["points"])) == ("m3/h", "bar", 3)
        assert only["points"][0] == [0, 6.1]

    def test_sulzer(self, send, calculate):
        (only,) = answer(send("sulzer_dwsim.xlsx"))["curves"]
        assert (only["flow_unit"], only["head_unit"], len(only["points"]), highest(only)) == (
            "m3/h",
            "ft",
            5,
            56.09,
        )
        result = calculate({"pump": {"curves": [only]}}, "/deadhead")
        assert result["shutoff_head"] == q(pytest.approx(64.65, abs=0.005), "ft")
        assert codes(result) == {"curve_extrapolated", "sheets_left_out", "columns_left_out"}

    def test_grundfos(self, send):
        detail = problem(send("grundfos_magna3.xlsx"), 422, "ambiguous_file")["detail"]
        assert '"Curve Data" and "QH Curves"' in detail
        curves = answer(send("grundfos_magna3.xlsx", "sheet=QH Curves"))["curves"]
        assert [(len(each["points"]), each["flow_unit"]) for each in curves] == [(9, "m3/h")] * 10
        assert [curves[n]["speed"]["value"] for n in (0, 1, 9)] == [4830, 4445, 1369]
        assert highest(curves[1]) == 11.23

    def test_ksb(self, send):
        problem(send("ksb_megaline_40-250.csv"), 422, "units_missing")
        curves = answer(send("ksb_megaline_40-250.csv", METRIC))["curves"]
        assert [round(highest(each), 2) for each in curves] == [33.70, 30.02, 25.23, 20.72, 16.35]
        assert not any("impeller_diameter" in each for each in curves)
        curves = answer(send("ksb_megaline_40-250.csv", f"{METRIC}&diameter_unit=mm"))["curves"]
        assert [each["impeller_diameter"] for each in curves] == [
            near(d, "mm") for d in (261, 249, 233, 215, 197)
        ]

    def test_schneider(self, send, calculate):
        curves = answer(send("schneider_bc92.csv", f"{METRIC}&diameter_unit=mm"))["curves"]
        assert len(curves) == 3
        assert "implausible_family" in codes(calculate({"pump": {"curves": curves}}, "/deadhead"))

    def test_an_efficiency_curve(self, send):
        problem(send("efficiency_not_head.csv", METRIC), 422, "not_a_head_curve")
