from copy import deepcopy

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from tests.helpers import CASE, codes, on_a_calculator, q
from tests.strategies import (
    PINT_NAMES,
    between,
    cases,
    fluids,
    in_other_units,
    items,
    pumps,
    ragged_pumps,
    sources,
)

US = {"output_units": {"pressure": "psi", "length": "ft", "flow": "gpm"}}
SEA_LEVEL = {"atmospheric_pressure": q(101.325, "kPaa")}
output_units = st.fixed_dictionaries(
    {}, optional={kind: st.sampled_from(list(PINT_NAMES[kind])) for kind in ("pressure", "length", "flow")}
)


def psig(result):
    return result["max_blocked_discharge_pressure"]["value"]


def relieving(case, result, share):
    """The case with a device that relieves this far from the suction pressure to the blocked-in one."""
    pressure = result["suction_pressure"]["value"] + share * result["deadhead_pressure"]["value"]
    return case | {"discharge_relief": {"relieving_pressure": q(pressure, "psig")}}


@given(cases(), st.randoms())
def test_the_same_pump_in_any_units_gives_one_answer(calculate, case, random):
    first, second = calculate(case), calculate(in_other_units(case, random.choice) | US | SEA_LEVEL)
    assert psig(second) == pytest.approx(psig(first), rel=1e-8, abs=1e-8)
    assert (codes(second), second.get("verdict")) == (codes(first), first.get("verdict"))


@given(cases(pumps(["curves"])), st.randoms(), between(0.5, 1))
def test_point_order_does_not_matter(calculate, case, random, share):
    case = relieving(case, calculate(case), share)
    shuffled = deepcopy(case)
    for curve in shuffled["pump"]["curves"]:
        random.shuffle(curve["points"])
    assert calculate(shuffled) == calculate(case)


@given(cases(sources=sources), between(0.01, 50))
def test_more_suction_never_lowers_the_answer(calculate, case, more):
    before = psig(calculate(case))
    case["suction"]["pressure"]["value"] += more
    assert psig(calculate(case)) == pytest.approx(before + more)


@given(cases(lowest_liquid=0), between(0.5, 1.9), between(0, 1))
def test_a_heavier_liquid_never_lowers_the_answer(calculate, case, sg, more):
    lighter, heavier = (
        psig(calculate(case | {"fluid": {"specific_gravity": each}})) for each in (sg, sg + more)
    )
    assert heavier >= lighter


@given(cases(), st.integers(900, 3000), st.integers(0, 600))
def test_more_speed_never_lowers_the_answer(calculate, case, rpm, more):
    slower, faster = (
        psig(calculate(case | {"pump": case["pump"] | {"speed": q(each, "rpm")}}))
        for each in (rpm, rpm + more)
    )
    assert faster >= slower


@given(
    between(-5000, 5000), st.sampled_from(["ft", "m"]), fluids, st.sampled_from(list(PINT_NAMES["pressure"]))
)
def test_head_to_pressure_and_back_is_the_identity(calculate, head, unit, fluid, pressure_unit):
    common = {"fluid": fluid, "output_units": {"pressure": pressure_unit, "length": unit}}
    there = calculate({"head": q(head, unit)} | common, "/convert-head")
    back = calculate({"pressure": there["pressure"]} | common, "/convert-head")
    assert back["head"] == q(pytest.approx(head, rel=1e-8), unit)
    check_steps(there)
    check_steps(back)


def check_steps(result):
    assert len({step["id"] for step in result["steps"]}) == len(result["steps"]) > 0
    for step in result["steps"]:
        # Terms are rounded to 10 digits, which shows only where they nearly cancel.
        expected = pytest.approx(step["result"]["value"], rel=1e-5, abs=1e-5)
        assert on_a_calculator(step["formula"]) == expected, step


@given(cases(pumps() | ragged_pumps()), st.randoms(), output_units, between(0.5, 1.2))
def test_each_steps_formula_evaluates_to_its_result(calculate, case, random, units, share):
    if "curves" in case["pump"]:
        case = relieving(case, calculate(case), share)
    result = calculate(in_other_units(case, random.choice) | {"output_units": units})
    check_steps(result)
    worked = [step["result"] for step in result["steps"]]
    reported = [
        value for value in (*result.values(), *result.get("headroom", {}).values()) if isinstance(value, dict)
    ]
    assert all(value in worked for value in reported if "unit" in value)


def with_data_head(pump, head, result):
    """For curves: the governing one peaks at that head, and the family keeps its proportions."""
    if "curves" not in pump:
        kind = "rated" if "rated" in pump else "shutoff"
        return pump | {kind: pump[kind] | {"head": head}}
    peak = next(step for step in result["steps"] if step["id"] == "curve_head")["result"]["value"]
    factor = head["value"] / peak
    return pump | {
        "curves": [each | {"points": [[x, y * factor] for x, y in each["points"]]} for each in pump["curves"]]
    }


def fed_back(case, name, result):
    case, value = deepcopy(case), result["headroom"][name]
    if name == "source_pressure":
        case["suction"].pop("relief", None)
        case["suction"]["pressure"] = value
    elif name == "specific_gravity":
        case["fluid"] = {"density": q(1000 * value, "kg/m3")} if "density" in case["fluid"] else {name: value}
    elif name == "data_head":
        case["pump"] = with_data_head(case["pump"], value, result)
    else:
        case["pump"]["speed"] = value
    return case


@pytest.mark.parametrize("name", ["source_pressure", "specific_gravity", "data_head", "speed"])
@given(case=cases(pumps() | ragged_pumps(), lowest_liquid=0, equipment=items))
def test_a_headroom_value_fed_back_puts_the_tightest_item_at_ratio_one(client, calculate, name, case):
    result = calculate(case)
    value = result["headroom"][name]
    assume(value is not None)
    response = client.post(CASE, json=fed_back(case, name, result))
    # Headroom is reported even past the range that a request may state.
    assume(response.json.get("code") != "cannot_scale" and not (name == "specific_gravity" and value > 25))
    assert response.json["verdict"] == "within_mawp"
    # The manual's one exception: the head may step, at a curve's speed or at its limit of scaling.
    faster = 1 + case["pump"].get("overspeed_percent", 0) / 100
    speeds = (
        [each["speed"]["value"] / faster for each in case["pump"].get("curves", ())]
        if name == "speed"
        else []
    )
    at_a_step = any(
        value["value"] == pytest.approx(speed, rel=2e-5) or not 0.12 < value["value"] / speed < 3.5
        for speed in speeds
    )
    ratio = max(item["ratio"] for item in response.json["equipment"])
    assert ratio == pytest.approx(1, rel=0.5 if at_a_step else 1e-6)


@given(cases(pumps(["curves"])), between(0.3, 1.1), between(0, 0.5))
def test_relief_flow_never_rises_as_the_relieving_pressure_rises(calculate, case, share, more):
    blocked = calculate(case)
    lower, higher = (calculate(relieving(case, blocked, each)) for each in (share, share + more))
    assert higher["required_relief_flow"]["value"] <= lower["required_relief_flow"]["value"]
    assert (lower["required_relief_flow"]["value"] > 0) == (share < 1)
