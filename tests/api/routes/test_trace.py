"""The picture has 4 pixels to the foot and 1 to the gpm, with its origin at (100, 500)."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.helpers import codes, near, pointers, problem, q

TRACE = "/curves/trace"
POINTS = [[0, 80], [200, 76], [400, 61]]


def pixel(flow, head):
    return [100 + flow, 500 - 4 * head]


def axis(unit, ticks):
    return {"unit": unit, "ticks": [{"at": at, "value": value} for value, at in ticks]}


def tracing(place=pixel, **parts):
    return {
        "head_axis": axis("ft", [(head, place(0, head)) for head in (100, 0, 50)]),
        "flow_axis": axis("gpm", [(flow, place(flow, 0)) for flow in (0, 500)]),
        "points": [place(*point) for point in POINTS],
    } | parts


def test_one_click_gives_a_shutoff_head_whose_error_is_added(calculate):
    traced = calculate(tracing(flow_axis=None), TRACE)
    source = {"location": "marked by hand on the chart", "warnings": []}
    assert traced == {
        "shutoff": {"head": q(80, "ft"), "reading_error": 0.5, "source": source},
        "warnings": [],
    }
    assert calculate({"pump": {"shutoff": traced["shutoff"]}}, "/deadhead")["shutoff_head"] == q(80.5, "ft")


@given(turn=st.floats(-math.pi, math.pi), shear=st.floats(-0.2, 0.2))
def test_a_turned_and_skewed_scan_reads_the_same(calculate, turn, shear):
    def place(flow, head):
        x, y = pixel(flow, head)
        y += shear * x
        return [x * math.cos(turn) - y * math.sin(turn), x * math.sin(turn) + y * math.cos(turn)]

    traced = calculate(tracing(place), TRACE)
    assert traced["curve"]["points"] == [pytest.approx(point, abs=1e-6) for point in POINTS]
    assert (
        80.5 - 1e-6
        <= calculate({"pump": {"curves": [traced["curve"]]}}, "/deadhead")["shutoff_head"]["value"]
        < 80.52
    )


def test_an_uneven_axis_is_read_between_its_neighbouring_ticks(calculate):
    uneven = axis("m", [(0, [0, 300]), (10, [0, 100]), (20, [0, 0])])
    traced = calculate({"head_axis": uneven, "points": [[0, 50]]}, TRACE)
    assert (traced["shutoff"]["head"], traced["shutoff"]["reading_error"]) == (near(15, "m"), 0.2)
    assert codes(traced) == {"axis_uneven"}


@pytest.mark.parametrize("kind", ["curve", "shutoff"])
def test_the_callers_source_and_our_warnings_reach_the_calculation(calculate, kind):
    left_out = {"code": "curves_left_out", "message": "One chart was not read."}
    named = {"document": "P-101.pdf", "location": "page 3", "sha256": "ab" * 32}
    marks = tracing(source=named | {"warnings": [left_out]}, **head_ticks((0, 0), (55, 50), (100, 100)))
    read = calculate(marks if kind == "curve" else marks | {"flow_axis": None}, TRACE)[kind]
    assert read["source"].items() >= named.items()
    pump = {"curves": [read]} if kind == "curve" else {"shutoff": read}
    assert codes(calculate({"pump": pump}, "/deadhead")) == {"curves_left_out", "axis_uneven"}


def test_a_point_far_past_the_ticks_is_doubted(calculate):
    low = axis("ft", [(head, pixel(0, head)) for head in (0, 10, 20)])
    assert codes(calculate(tracing(head_axis=low), TRACE)) == {"beyond_ticks"}


def test_a_click_just_left_of_the_axis_is_at_zero_flow(calculate):
    assert calculate(tracing(points=[pixel(-3, 80), pixel(400, 61)]), TRACE)["curve"]["points"][0] == [0, 80]


def test_an_axis_of_pressure_takes_the_liquid_that_it_is_drawn_for(calculate):
    in_psi = tracing(flow_axis=None, specific_gravity=1)
    in_psi["head_axis"]["unit"] = "psi"
    shutoff = calculate(in_psi, TRACE)["shutoff"]
    assert calculate({"pump": {"shutoff": shutoff}}, "/deadhead")["shutoff_head"] == near(80.5 / 0.433, "ft")


def head_ticks(*heads_and_places, unit="ft"):
    return {"head_axis": axis(unit, [(value, pixel(0, at)) for value, at in heads_and_places])}


REFUSED = {
    "two ticks": (head_ticks((0, 0), (100, 100)), "/head_axis/ticks"),
    "out of order": (head_ticks((0, 0), (500, 50), (100, 100)), "/head_axis/ticks"),
    "one value twice": (head_ticks((0, 0), (50, 50), (50, 100)), "/head_axis/ticks"),
    "one place": (head_ticks((0, 0), (50, 0), (100, 0)), "/head_axis/ticks"),
    "no unit": (head_ticks((0, 0), (50, 50), (100, 100), unit=None), "/head_axis/unit"),
    "parallel axes": ({"flow_axis": axis("gpm", [(0, pixel(0, 0)), (9, pixel(1, 90))])}, "/flow_axis/ticks"),
    "one point of a curve": ({"points": [pixel(0, 80)]}, "/points"),
    "no points": ({"points": []}, "/points"),
    "a point as text": ({"points": [["1", 2], [3, 4]]}, "/points/0"),
    "left of the axis": ({"points": [pixel(-50, 80), pixel(400, 61)]}, "/points/0"),
    "below the axis": ({"flow_axis": None, "points": [pixel(0, -9)]}, "/points"),
    "no flow": ({"points": [pixel(0, 80), pixel(0, 61)]}, "/points"),
    "psi of no liquid": (
        head_ticks((0, 0), (50, 50), (100, 100), unit="psi") | {"flow_axis": None},
        "/specific_gravity",
    ),
    "a liquid for feet": ({"specific_gravity": 1}, "/specific_gravity"),
}


@pytest.mark.parametrize(("parts", "pointer"), REFUSED.values(), ids=REFUSED)
def test_marks_that_give_no_head_are_refused_at_their_place(client, parts, pointer):
    assert pointers(problem(client.post(TRACE, json=tracing(**parts)), 422, "invalid_request")) == [pointer]


def head_alone(client, points, top=100):
    ticks = [{"at": [60, y], "value": value} for y, value in ((900, 0), (500, 50), (100, top))]
    body = {"head_axis": {"unit": "ft", "ticks": ticks}, "points": points}
    return client.post("/curves/trace", json=body).json["shutoff"]


@pytest.mark.parametrize(
    ("points", "expected"),
    [([[700, 240]], ["beyond_ticks"]), ([[700, 240], [62, 260]], []), ([[-700, 240]], [])],
)
def test_a_head_that_is_marked_only_far_along_the_curve_is_a_doubt(client, points, expected):
    assert [each["code"] for each in head_alone(client, points)["source"]["warnings"]] == expected


def test_the_reading_error_covers_a_tick_that_is_mistyped_too_little_for_a_doubt(client):
    """The point lies at 87.5 ft, and the tick at 100 ft is typed as 98.5."""
    shutoff = head_alone(client, [[60, 200]], top=98.5)
    assert shutoff["source"]["warnings"] == []
    assert 87.5 <= shutoff["head"]["value"] + shutoff["reading_error"] < 88.5
