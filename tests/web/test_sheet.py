import json
import re

import pytest

from deadhead.api.examples import RELIEVED, STUDY
from deadhead.method import METHOD_VERSION
from deadhead.web.saved import read_sheet
from tests.helpers import VERIFICATION, case, curve, item, on_a_calculator, q
from tests.web.reading import printed, words


def test_the_sheet_holds_the_whole_record_with_the_answer_first(sheet, calculate):
    document = sheet(RELIEVED)
    sections = re.findall(r'<section id="(\w+)"', document)
    assert sections == [
        *("answer", "sources", "plot", "buildup", "inputs", "equipment", "headroom", "steps", "outside"),
        "signatures",
    ]
    assert "69.64 psig ▲ Fail Exceeds MAWP" in words(document, "answer")
    assert "362.7 gpm" in words(document, "answer")  # 362.62, rounded up
    assert "Source pressure 23.19 psig" in words(document, "headroom")  # 35 − 11.805, rounded down
    assert document.count('<span class="formula">') == len(calculate(RELIEVED)["steps"])
    assert all(text in document for text in ("Prepared by", "Checked by", f"method version {METHOD_VERSION}"))


@pytest.mark.parametrize(
    "each",
    [each for each in VERIFICATION if "suction_pressure" in each["expect"]],
    ids=lambda each: each["name"],
)
def test_a_sheet_is_self_contained_and_its_request_reproduces_it(sheet, each):
    document = sheet(each["request"])
    embedded = json.loads(read_sheet(document).request_text)
    assert embedded == each["request"]
    assert sheet(embedded) == document
    assert re.findall(r'(?:src|href)="([^"]*)"|url\(|<script', document) == ["data:,"]


def test_rounding_never_makes_an_exceeded_item_look_within(sheet):
    document = sheet(case(suction={"pressure": q(35.0004, "psig")}, equipment=[item("V-1", 69.64)]))
    assert "69.6404 psig 69.64 psig −0.0004 psi 1.00001 ▲ Exceeds MAWP" in words(document, "equipment")
    assert "69.6404 psig ▲" in words(document, "answer")


def drawn(document):
    return {
        kind: "stroke-dasharray" in rest
        for kind, rest in re.findall(r'<polyline class="(\w+)"([^>]*)', document)
    }


def test_only_the_makers_data_are_drawn_solid(sheet):
    assert drawn(sheet(RELIEVED)) == {"other": False, "governing": False}
    pump = {"curves": [curve([[100, 190], [400, 70]], rpm=1750)], "speed": q(1900, "rpm")}
    assert drawn(sheet(case(pump=pump))) == {"governing": False, "extrapolated": True, "scaled": True}


def test_the_shutoff_head_is_marked_at_its_value_on_the_head_axis(sheet):
    document = sheet(RELIEVED)
    marker = float(re.search(r'class="shutoff" d="M[\d.]+ ([\d.]+)', document)[1])
    tick = float(re.search(r'<path d="M\d+ ([\d.]+)H[^>]*>\s*<text[^>]*>80<', document)[1])
    assert marker == tick


def test_the_users_text_stays_text(sheet):
    markup = '"><img src=x></pre><script>'
    pump = {"tag": markup, "curves": [curve([[0, 80], [9, 70]], label=markup)]}
    suction = {"pressure": q(0, "psig"), "boosters": [pump]}
    source = {"document": markup, "location": markup, "warnings": [{"code": markup, "message": markup}]}
    accepted = [{"code": markup, "reason": markup}, {"code": f"{markup}!", "reason": markup}]
    request = case(id=markup, pump=pump, suction=suction, equipment=[item(markup, 50)])
    document = sheet(request | {"source": source, "accepted": accepted})
    assert "&lt;img src=x&gt;" in document
    assert not re.search("<img|<script", document)


def test_what_a_verdict_rests_on_stands_beside_it(sheet):
    document = sheet(
        case(pump={"rated": {"head": q(64, "ft"), "shutoff_ratio": 1.25}}, equipment=[item("E", 75)])
    )
    assert "? In doubt" in words(document, "answer")
    assert "Doubt. The verdict rests on an estimated" in words(document, "answer")
    assert "Rated head 73.9 ft" in words(document, "headroom")  # 40 / 0.433 / 1.25, rounded down


HEATING = {
    "shutoff_power": q(8, "kW"),
    "specific_heat": q(4, "kJ/kg/K"),
    "allowed_rise": q(10, "K"),
    "liquid_volume": q(20, "L"),
}


def test_the_steps_stand_under_headings_at_six_digits_and_still_work_out(sheet):
    document = sheet(RELIEVED | {"output_units": {"pressure": "bar", "length": "m"}, "heating": HEATING})
    assert re.findall(r"<h3><bdi>(.*?)<", document) == [
        "Pump",
        "Suction",
        "Blocked-in discharge",
        "Item: P-101 casing",
        "Item: F-102",
        "Headroom",
        "Relief flow",
        "Heating",
    ]
    assert "0.0979472 bar/m × 24.384 m × 1 = 2.38834 bar" in words(document, "steps")
    lines = re.findall(r'class="formula">([^<]+) = <b>([^ <]+)', document)
    assert len(lines) > 20
    for formula, result in lines:
        assert on_a_calculator(formula) == pytest.approx(on_a_calculator(result), rel=1e-4)


def test_the_steps_get_more_digits_where_the_verdict_turns_on_them(sheet):
    document = sheet(case(suction={"pressure": q(35.0002, "psig")}, equipment=[item("V-1", 69.64)]))
    assert "69.6402 psig / 69.64 psig = 1.000003" in words(document, "steps")


def test_the_sheet_shows_each_new_input_and_what_follows_from_it(sheet):
    pump = {
        "shutoff": {"head": q(40, "psi"), "specific_gravity": 0.9, "reading_error": 0.5},
        "overspeed_percent": 10,
    }
    inputs = words(sheet(case(pump=pump, fluid={"api_gravity": 30})), "inputs")
    assert all(
        text in inputs
        for text in ("measured on 0.9", "Reading error 0.5 psi", "Overspeed (%) 10", "API gravity 30")
    )
    relief = RELIEVED["discharge_relief"] | {"pumps_running": 2}
    document = sheet(RELIEVED | {"discharge_relief": relief, "heating": HEATING})
    assert "725.3 gpm at 63 psig, from 2 pumps" in words(document, "answer")
    assert "362.7 gpm a pump" in words(document, "plot")
    assert "warms by 6 K/min, and gets there in 1.666 min" in words(document, "answer")


def test_the_scenarios_sheet_opens_with_the_comparison(sheet):
    document = sheet(STUDY)
    assert re.findall(r'<section id="([\w-]+)"', document)[:4] == [
        "answer",
        "comparison",
        "chart",
        "s0-answer",
    ]
    assert "76.91 psig ▲ Fail Exceeds MAWP Governing scenario: turbine at its trip" in words(
        document, "answer"
    )  # 35 + 34.64 × 1.21
    comparison = words(document, "comparison")
    assert "9.5 in impeller Shut-off head: 90 ft (base: 80 ft) ✓ Pass 73.97 psig +4.33 psi" in comparison
    assert "▶ governs Overspeed (%): 10 (base: none)" in comparison
    assert json.loads(read_sheet(document).request_text) == STUDY


def test_a_scenarios_name_stays_text(sheet):
    document = sheet(
        {"base": case(), "scenarios": [{"name": "<img src=x>", "equipment": [item("<script>", 50)]}]}
    )
    assert "&lt;img src=x&gt;" in document
    assert not re.search("<img|<script", document)


def test_a_shutoff_head_with_no_curve_gets_no_empty_plot(sheet):
    assert re.findall(r'<section id="(plot|buildup)"', sheet(case())) == ["buildup"]


def test_nothing_printed_is_meant_for_a_program(sheet):
    points = [[6.58616e-06, 26.62176166], [0.0123456789, 25.12345678], [0.0234567891, 20.87654321]]
    warning = {"code": "axis_uneven", "message": "The `tick` at 26.62176166 m and 6.58616e-06 m3/s is off."}
    read = curve(points, flow_unit="m3/s", head_unit="m", source={"warnings": [warning]})
    request = case(
        pump={"curves": [read | {"reading_error": 0.0123456789, "speed": q(1450.123456789, "rpm")}]},
        discharge_relief={"relieving_pressure": q(4.712345678, "barg")},
        output_units={"pressure": "MPa"},
    )
    text = printed(sheet(request))
    assert "highest head 26.6218 m" in text
    assert "0.000007 26.622 0.012346 25.123" in text
    assert not re.findall(r"\de[-+]\d|[1-9]\d*\.\d{6}|\.0*[1-9]\d{6}|POST|[`{]", text)


def test_a_long_curve_is_thinned_but_keeps_its_first_points_its_peak_and_its_end(sheet):
    points = [[flow, 100.5 if flow == 17 else 100 - flow / 10] for flow in range(500)]
    inputs = words(sheet(case(pump={"curves": [curve(points)]})), "inputs")
    assert "48 of its 500 points" in inputs
    assert "0 100 1 99.9 2 99.8" in inputs
    assert "17 100.5" in inputs
    assert inputs.endswith("499 50.1")


def test_curves_from_one_page_share_a_source_and_data_without_one_say_so(sheet):
    source = {"document": "maker.pdf", "location": "page 2", "sha256": "ab" * 32}
    pump = {"curves": [curve([[0, head], [100, 60]], source=source) for head in (80, 90)]}
    suction = {"pressure": q(0, "psig"), "boosters": [{"shutoff": {"head": q(20, "ft")}}]}
    assert words(sheet(case(pump=pump, suction=suction)), "sources").endswith(
        f"Pump, curves 1 and 2 maker.pdf, page 2 SHA-256 {'ab' * 32} "
        "Booster 1, shut-off head No document was named"
    )


@pytest.mark.parametrize(
    ("stated", "used", "pressure"),
    [(35, "vessel's relieving pressure", "89.64"), (60, "stated pressure", "94.64")],  # 55 or 60, + 34.64
)
def test_with_both_suctions_the_sheet_says_which_was_used(sheet, stated, used, pressure):
    vessel = {"mawp": q(50, "psig"), "case": "single_device"}
    document = sheet(case(suction={"pressure": q(stated, "psig"), "relief": vessel}))
    assert f"{pressure} psig" in words(document, "answer")
    assert f"The higher was used, which is the {used}." in words(document, "answer")
    assert f"Suction Stated pressure {stated} psig" in words(document, "steps")


def test_the_largest_impeller_allowed_is_rounded_down(sheet):
    pump = {"shutoff": {"head": q(80, "ft"), "impeller_diameter": q(9, "in")}}
    document = sheet(case(pump=pump, equipment=[item("E", 65)]))
    assert "Largest impeller allowed 8.375 in" in words(document, "headroom")  # 9 × √(30 / 34.64) = 8.3756


def test_a_scenario_says_what_it_changes_and_what_it_leaves_out(sheet):
    suction = {"pressure": q(35, "psig"), "boosters": [{"tag": "B_1", "shutoff": {"head": q(20, "ft")}}]}
    base = case(suction=suction, equipment=[item("E-1", 150), item("E-2", 90)])
    scenario = {
        "name": "bypass",
        "changes": {"pump": {"overspeed_percent": 10}, "equipment": [{"tag": "E-1", "mawp": q(140, "psig")}]},
        "without": ["/suction/boosters/B_1", "/equipment/1"],
    }
    comparison = words(sheet({"base": base, "scenarios": [scenario]}), "comparison")
    for line in (
        "Left out on purpose: suction, boosters, B_1",
        "Left out on purpose: equipment, E-2",
        "Overspeed (%): 10 (base: none)",
        "Item E-1, MAWP: 140 psig (base: 150 psig)",
        "Booster 1, shut-off head: none (base: 20 ft)",
    ):
        assert line in comparison


def test_a_change_too_fine_to_print_is_still_listed(sheet):
    curves = [curve([[0, 80], [100, head], [200, 60]]) for head in (75, 76)]
    scenario = {"name": "retest", "changes": {"pump": {"curves": curves[1:]}}}
    document = sheet({"base": case(pump={"curves": curves[:1]}), "scenarios": [scenario]})
    assert "Curve 1: changed in detail" in words(document, "comparison")
    assert "100 76" in words(document, "s1-inputs")
