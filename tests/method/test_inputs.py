"""Overspeed, pressure rises, pumps in parallel, API gravity, heating and reading errors."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.helpers import CASE, case, codes, curve, item, near, on_a_calculator, pointers, problem, q
from tests.strategies import IN_SI, PINT_NAMES, between, pumps, ragged_pumps

CURVE = curve([[0, 80], [100, 79], [200, 76], [300, 70], [400, 61], [500, 48]])
HEATING = {"shutoff_power": q(8, "kW"), "specific_heat": q(2, "kJ/kg/K"), "allowed_rise": q(10, "K")}


def sound(result):
    for step in result["steps"]:
        assert on_a_calculator(step["formula"]) == pytest.approx(step["result"]["value"], rel=1e-6), step
    return result


@given(pumps() | ragged_pumps(), st.integers(1500, 2400), between(0, 50), between(0.6, 1))
def test_overspeed_equals_the_same_change_of_speed(client, calculate, pump, rpm, percent, share):
    tripped = case(pump=pump | {"speed": q(rpm, "rpm"), "overspeed_percent": percent})
    faster = case(pump=pump | {"speed": q(rpm * (1 + percent / 100), "rpm"), "overspeed_percent": None})
    head = calculate(faster)["shutoff_head"]["value"]
    relief = (
        {"discharge_relief": {"relieving_pressure": q(35 + 0.433 * head * share, "psig")}}
        if "curves" in pump
        else {}
    )
    first, second = calculate(tripped | relief), calculate(faster | relief)
    assert first["shutoff_head"] == q(pytest.approx(head, rel=1e-5), "ft")
    if relief and share < 1:
        assert first["required_relief_flow"] == q(
            pytest.approx(second["required_relief_flow"]["value"], rel=1e-3), "gpm"
        )


@given(
    between(10, 900),
    between(0.4, 1.8),
    st.sampled_from(list(PINT_NAMES["pressure"])),
    st.sampled_from(["shutoff", "rated", "curves"]),
)
def test_a_head_sent_as_a_pressure_rise_equals_the_same_head_in_feet(calculate, feet, sg, unit, kind):
    rise = 0.433 * feet * sg * IN_SI["psi"] / IN_SI[unit]
    data = {"head": q(rise, unit), "specific_gravity": sg} | ({"shutoff_ratio": 1} if kind == "rated" else {})
    drawn = [curve([[0, rise], [100, rise / 2]], head_unit=unit, specific_gravity=sg)]
    result = sound(
        calculate(case(pump={kind: drawn if kind == "curves" else data}, output_units={"length": "ft"}))
    )
    assert result["max_blocked_discharge_pressure"] == near(35 + 0.433 * feet, "psig")
    assert codes(result) <= {"shutoff_estimated"}


@pytest.mark.parametrize(
    ("unit", "followed"), [("inHga", "psig"), ("inH2Og", "psig"), ("mmHga", "barg"), ("mmH2Og", "barg")]
)
def test_a_result_does_not_follow_a_small_pressure_unit(calculate, unit, followed):
    assert calculate(case(suction={"pressure": q(20, unit)}))["suction_pressure"]["unit"] == followed


def test_api_gravity_and_pumps_in_parallel_have_their_steps(calculate):
    relief = {"relieving_pressure": q(35 + 0.433 * 70, "psig"), "pumps_running": 3}
    result = sound(
        calculate(case(pump={"curves": [CURVE]}, fluid={"api_gravity": 10}, discharge_relief=relief))
    )
    assert result["required_relief_flow"] == near(900, "gpm")
    assert {"specific_gravity", "relief_flow_of_one_pump"} <= {step["id"] for step in result["steps"]}


def test_heating(calculate):
    request = case(fluid={"specific_gravity": 0.8}, heating=HEATING, output_units={"flow": "L/s"})
    assert sound(calculate(request))["heating"] == {"minimum_flow": near(0.5, "L/s")}  # 8 / (0.8 × 2 × 10)
    heat = sound(calculate(request | {"heating": HEATING | {"liquid_volume": q(25, "L")}}))["heating"]
    assert heat["rise_rate"] == near(12, "K/min")  # 8 × 60 / (20 kg × 2)
    assert heat["time_to_allowed_rise"] == near(10 / 12, "min")


@pytest.mark.parametrize(
    "pump",
    [{"shutoff": {"head": q(80, "ft"), "reading_error": 1}}, {"curves": [CURVE | {"reading_error": 1}]}],
)
def test_a_reading_error_is_added_to_the_head_and_kept_out_of_the_data_head(calculate, pump):
    result = sound(
        calculate(case(pump=pump | {"stage_multiplier": 2}, equipment=[item("V", 35 + 0.433 * 200)]))
    )
    assert (result["shutoff_head"], result["headroom"]["data_head"]) == (near(162, "ft"), near(99, "ft"))


def test_a_reading_error_lifts_the_whole_curve_for_the_relief_flow(calculate):
    relief = {"relieving_pressure": q(35 + 0.433 * 71, "psig")}
    result = calculate(case(pump={"curves": [CURVE | {"reading_error": 1}]}, discharge_relief=relief))
    assert result["required_relief_flow"] == near(300, "gpm")


BAD = [
    (
        case(pump={"rated": {"head": q(9, "bar"), "shutoff_ratio": 1.2}}),
        "/pump/rated/specific_gravity",
        "measured on",
    ),
    (
        case(pump={"shutoff": {"head": q(9, "psig"), "specific_gravity": 1}}),
        "/pump/shutoff/head/unit",
        "`psi`",
    ),
    (
        case(pump={"shutoff": {"head": q(9, "m"), "specific_gravity": 1}}),
        "/pump/shutoff/specific_gravity",
        "`fluid`",
    ),
    (case(pump={"curves": [CURVE | {"specific_gravity": 1}]}), "/pump/curves/0/specific_gravity", "`fluid`"),
    (case(pump={"curves": [CURVE | {"reading_error": 99}]}), "/pump/curves/0/reading_error", "smaller"),
    (case(pump={"curves": [CURVE], "overspeed_percent": 110}), "/pump/overspeed_percent", "send 10"),
    (case(fluid={"api_gravity": -131.5}), "/fluid/api_gravity", "-100 to 400"),
    (case(fluid={"api_gravity": 30, "specific_gravity": 1}), "/fluid", "exactly one"),
    (
        case(discharge_relief={"relieving_pressure": q(99, "psig"), "pumps_running": 0}),
        "/discharge_relief/pumps_running",
        "1 to 20",
    ),
    (case(heating=HEATING | {"allowed_rise": q(0, "K")}), "/heating/allowed_rise/value", "0.01 to 1000"),
    (
        case(heating=HEATING | {"specific_heat": q(4186, "kJ/kg/K")}),
        "/heating/specific_heat/value",
        "0.1 to 20",
    ),
    (case(heating=HEATING | {"shutoff_power": None}), "/heating/shutoff_power", "required"),
]


@pytest.mark.parametrize(("request_", "pointer", "advice"), BAD, ids=[each[1] for each in BAD])
def test_a_bad_value_is_refused_with_what_to_send(client, request_, pointer, advice):
    refusal = problem(client.post(CASE, json=request_), 422, "invalid_request")
    assert (pointers(refusal), advice in refusal["detail"]) == ([pointer], True), refusal
