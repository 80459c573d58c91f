"""The rules that the verification set leaves out. Each expected value is worked by hand beside it."""

import pytest

from tests.helpers import CASE, case, codes, curve, item, near, pointers, problem, q


def falling(head):
    return [[0, head], [100, 0.9 * head], [200, 0.5 * head]]


FAMILY = [curve(falling(80), 9, 1750), curve(falling(90), 9.5, 1750), curve(falling(330), 9, 3500)]
SHEET = {"shutoff": {"head": q(100, "ft"), "impeller_diameter": q(10, "in"), "speed": q(1750, "rpm")}}

SHUTOFF_HEADS = {
    # 80 + 2 × 10/98 is only 0.26% more
    "a gap of 2% counts as zero flow": ({"curves": [curve([[2, 80], [100, 70]])]}, 80, set()),
    "unless the curve is still rising": (
        {"curves": [curve([[2, 80], [100, 31]])]},
        81,
        {"curve_extrapolated"},
    ),
    # Through (10, 100) and (20, 99): 101; × 1.02. With the 60 the line would fall towards zero flow.
    "a low repeat does not flatten the line": (
        {"curves": [curve([[10, 100], [10, 60], [20, 99], [100, 50]])]},
        103.02,
        {"curve_extrapolated"},
    ),
    "a digitised flow may be just below zero": ({"curves": [curve([[-2, 80], [100, 60]])]}, 80, set()),
    "a flat curve": ({"curves": [curve([[0, 80], [100, 80]])]}, 80, set()),
    "a repeated flow counts at its highest": ({"curves": [curve([[0, 50], [0, 80], [9, 70]])]}, 80, set()),
    "a droop of 1% is no droop": ({"curves": [curve([[0, 100], [50, 101], [99, 70]])]}, 101, set()),
    # 80 + 10 × 18/90 = 82; allowance 0.2 × 0.1
    "a short gap has a small allowance": (
        {"curves": [curve([[10, 80], [100, 62]])]},
        83.64,
        {"curve_extrapolated"},
    ),
    # 80 + 70 × 30/30 = 150; allowance 5%
    "a gap of 70% is the widest": (
        {"curves": [curve([[70, 80], [100, 50]])]},
        157.5,
        {"curve_extrapolated", "extrapolation_unreliable"},
    ),
    # The line through the first two meets the axis at 70, under the peak; 90 × (1 + 0.2 × 0.1)
    "the peak governs over a low intercept": (
        {"curves": [curve([[10, 80], [20, 90], [100, 50]])]},
        91.8,
        {"curve_extrapolated", "drooping_curve"},
    ),
    # Through (10, 100), (20, 99), (30, 95): slope −0.25, means (20, 98), so 103; × 1.02
    "the line takes the lowest quarter": (
        {"curves": [curve([[10, 100], [20, 99], [30, 95], [40, 80], [100, 20]])]},
        105.06,
        {"curve_extrapolated"},
    ),
    "pressures are taken as on water": (
        {"curves": [curve([[0, 43.3], [100, 30]], head_unit="psi")]},
        100,
        {"curve_in_pressure_units"},
    ),
    # 330 × (2800/3500)²
    "the higher of the speeds each side": (
        {"curves": FAMILY[::2], "speed": q(2800, "rpm")},
        211.2,
        {"speed_below_data"},
    ),
    # 90 × 2.2²
    "a larger impeller at any speed": ({"curves": FAMILY, "speed": q(3850, "rpm")}, 435.6, {"curve_assumed"}),
    "never less than a smaller impeller": (
        {"curves": [curve(falling(90), 9), curve(falling(80), 9.5)], "impeller_diameter": q(9.5, "in")},
        90,
        {"curve_assumed", "implausible_family"},
    ),
    "an unreadable neighbour is passed over": (
        {"curves": [FAMILY[0], curve([[0, 5], [100, 70]], 8, 1750)], "impeller_diameter": q(9, "in")},
        80,
        set(),
    ),
    "and named, where it may be higher": (
        {"curves": [FAMILY[0], curve([[90, 70], [100, 60]], 11, 1700)], "speed": q(1750, "rpm")},
        80,
        {"curve_passed_over"},
    ),
    # The 11 in curve would give 6 × (1750/400)² = 115 ft.
    "so is one that is too slow to scale": (
        {"curves": [FAMILY[0], curve(falling(6), 11, 400)], "speed": q(1750, "rpm")},
        80,
        {"curve_passed_over"},
    ),
    "a rival with swapped columns": (
        {"curves": [curve(falling(200)), curve([[300, 10], [285, 20], [250, 30], [190, 40]])]},
        200,
        {"curve_assumed", "extrapolation_unreliable"},
    ),
    "speed, then diameter": (
        {"curves": FAMILY, "speed": q(1750, "rpm"), "impeller_diameter": q(228.6, "mm")},
        80,
        set(),
    ),
    # 330 × (9.5/9)³. The 9.5 in curve at 1750 rpm must not hide the higher speed.
    "with no speed stated the fastest curve governs": (
        {"curves": FAMILY, "impeller_diameter": q(9.5, "in")},
        330 * (9.5 / 9) ** 3,
        {"curve_assumed", "impeller_scaled", "impeller_upsized"},
    ),
    # 100 × 0.9² × 2² × 3 × 1.05
    "every factor together": (
        SHEET
        | {"impeller_diameter": q(9, "in"), "speed": q(3500, "rpm")}
        | {"stage_multiplier": 3, "head_tolerance_percent": 5},
        1020.6,
        {"impeller_scaled"},
    ),
    "a larger impeller that peaks lower": (
        {"curves": [curve(falling(90), 9), curve(falling(80), 9.5)]},
        90,
        {"curve_assumed", "implausible_family"},
    ),
    # (10/8)^2.8 = 1.87
    "head that grows too fast with diameter": (
        {"curves": [curve(falling(50), 8), curve(falling(95), 10)]},
        95,
        {"curve_assumed", "implausible_family"},
    ),
}


@pytest.mark.parametrize(("pump", "feet", "warnings"), SHUTOFF_HEADS.values(), ids=SHUTOFF_HEADS)
def test_shutoff_head(calculate, pump, feet, warnings):
    result = calculate({"pump": pump}, "/deadhead")
    assert (result["shutoff_head"], codes(result)) == (near(feet, "ft"), warnings)
    assert "deadhead_pressure" not in result


@pytest.mark.parametrize(
    ("mawp", "rule", "psig"),
    [
        (100, {"case": "multiple_devices"}, 116),
        (20, {"case": "multiple_devices"}, 24),
        (100, {"case": "fire"}, 121),
        (15, {"case": "single_device"}, 18),
        (2.5, {"accumulation_percent": 20}, 3),
        (100, {"accumulation_percent": 0}, 100),
    ],
)
def test_a_relieving_vessel_stands_at_mawp_plus_accumulation(calculate, mawp, rule, psig):
    result = calculate(case(suction={"relief": {"mawp": q(mawp, "psig"), **rule}}))
    assert result["suction_pressure"] == near(psig, "psig")


def test_a_boosters_warning_names_the_booster(calculate):
    booster = {"tag": "P-100", "rated": {"head": q(40, "ft"), "shutoff_ratio": 1.25}}
    result = calculate(case(suction={"pressure": q(35, "psig"), "boosters": [booster]}))
    assert result["suction_pressure"] == near(56.65, "psig")  # 35 + 0.433 × 50
    assert "P-100" in result["warnings"][0]["message"]


PD = {"type": "positive_displacement"}
REFUSALS = [
    (case(pump=PD), "positive_displacement_pump", "/pump/type"),
    (
        case(suction={"pressure": q(0, "psig"), "boosters": [PD]}),
        "positive_displacement_pump",
        "/suction/boosters/0/type",
    ),
    (case(pump=SHEET | {"impeller_diameter": q(15.1, "in")}), "cannot_scale", "/pump/impeller_diameter"),
    (case(pump=SHEET | {"impeller_diameter": q(10, "mm")}), "cannot_scale", "/pump/impeller_diameter"),
    (case(pump=SHEET | {"speed": q(170, "rpm")}), "cannot_scale", "/pump/speed"),
    (
        case(pump={"curves": [*FAMILY, curve(falling(99))], "speed": q(1750, "rpm")}),
        "cannot_scale",
        "/pump/speed",
    ),
    (
        case(pump={"curves": [curve([[71, 80], [100, 50]])]}),
        "curve_far_from_shutoff",
        "/pump/curves/0/points",
    ),
    (case(pump={"curves": [curve([[0, 69], [100, 100]])]}), "not_a_head_curve", "/pump/curves/0/points"),
    (case(suction={"pressure": q(-15, "psig")}), "below_vacuum", "/suction/pressure"),
    (case(suction={"pressure": q(-1, "bara")}), "below_vacuum", "/suction/pressure"),
    (case(discharge_relief={"relieving_pressure": q(60, "psig")}), "curve_required", "/pump"),
]


@pytest.mark.parametrize(("request_", "code", "pointer"), REFUSALS)
def test_what_cannot_be_bounded_is_refused(client, request_, code, pointer):
    assert pointers(problem(client.post(CASE, json=request_), 422, code)) == [pointer]


@pytest.mark.parametrize(
    ("request_", "units"),
    [
        (case(suction={"pressure": q(2, "bara")}), ("barg", "bar", "ft")),
        (case(output_units={"pressure": "kgf/cm2", "length": "m"}), ("kgf/cm2g", "kgf/cm2", "m")),
    ],
)
def test_result_units_follow_the_inputs_unless_asked_for(calculate, request_, units):
    result = calculate(request_)
    assert (
        tuple(result[name]["unit"] for name in ("suction_pressure", "deadhead_pressure", "shutoff_head"))
        == units
    )


def test_an_item_above_the_pumps_reach_sees_zero(calculate):
    result = calculate(case(equipment=[item("V-1", 50, feet=200)]))  # 69.64 − 86.6
    assert result["equipment"][0]["pressure"] == q(0, "psig")
    assert codes(result) == {"equipment_above_reach", "verdict_rests_on_elevation"}


def test_the_verdict_is_the_worst_even_where_another_item_governs(calculate):
    result = calculate(case(equipment=[item("A", 40), item("B", 60, hydrotest=65)]))
    assert (result["governing_equipment"], result["verdict"]) == ("A", "exceeds_hydrotest")


def test_headroom_is_null_where_no_physical_value_would_do(calculate):
    result = calculate(case(pump=SHEET, equipment=[item("V-1", 10)]))  # under the suction pressure alone
    assert result["headroom"] == dict.fromkeys(
        ["source_pressure", "specific_gravity", "shutoff_head", "speed", "data_head", "impeller_diameter"]
    )


def test_speed_headroom_is_lowered_where_a_faster_curve_would_govern(calculate):
    pump = {"curves": [FAMILY[0], FAMILY[2]], "speed": q(1750, "rpm")}
    result = calculate(case(pump=pump, equipment=[item("V-1", 35 + 0.433 * 120)]))
    assert result["headroom"]["speed"] == near(3500 * (120 / 330) ** 0.5, "rpm")


def test_relief_flow_is_read_off_the_scaled_curve_at_the_devices_elevation(calculate):
    # At twice the speed: (0, 320), (200, 288), (400, 160). 214 ft + 10 ft is halfway between the last two.
    relief = {"relieving_pressure": q(35 + 0.433 * 214, "psig"), "elevation": q(10, "ft")}
    result = calculate(case(pump={"curves": FAMILY[:1], "speed": q(3500, "rpm")}, discharge_relief=relief))
    assert result["required_relief_flow"] == near(((200**2 + 400**2) / 2) ** 0.5, "gpm")


def test_relief_flow_on_a_drooping_curve_is_the_larger_of_the_two(calculate):
    pump = {"curves": [curve([[0, 190], [100, 200], [200, 180]])]}
    result = calculate(case(pump=pump, discharge_relief={"relieving_pressure": q(35 + 0.433 * 195, "psig")}))
    assert result["required_relief_flow"] == near((100**2 + (200**2 - 100**2) / 4) ** 0.5, "gpm")


def test_no_relief_flow_needs_no_curve(calculate):
    result = calculate(case(discharge_relief={"relieving_pressure": q(69.64, "psig")}))
    assert result["required_relief_flow"] == q(0, "gpm")


def relieved(pump, feet):
    return case(pump=pump, discharge_relief={"relieving_pressure": q(35 + 0.433 * feet, "psig")})


def test_a_larger_impeller_passes_no_less_than_a_smaller_one(calculate):
    small, large = curve([[0, 80], [300, 70], [400, 60]], 9), curve([[0, 99], [200, 70], [300, 40]], 10)
    result = calculate(relieved({"curves": [small, large], "impeller_diameter": q(229, "mm")}, 70))
    assert result["required_relief_flow"] == near(300, "gpm")


def test_a_rival_that_ends_above_the_relieving_head_leaves_the_flow_unbounded(client):
    pump = {"curves": [curve(falling(100)), curve([[0, 95], [150, 90]])]}
    assert (
        "curve 2" in problem(client.post(CASE, json=relieved(pump, 60)), 422, "relief_beyond_curve")["detail"]
    )


def test_a_verdict_may_rest_on_a_boosters_estimate(calculate):
    booster = {"rated": {"head": q(100, "ft"), "shutoff_ratio": 1.25}}
    # 0.433 × (80 + 125) = 88.765; (95 − 88.765) / (0.433 × 125) = 11.5%
    result = calculate(
        case(suction={"pressure": q(0, "psig"), "boosters": [booster]}, equipment=[item("V", 95)])
    )
    assert codes(result) == {"shutoff_estimated", "verdict_rests_on_estimate"}
    assert "11.5%" in result["warnings"][-1]["message"]


def test_a_verdict_may_rest_on_the_estimate_of_a_curve_that_did_not_govern(calculate):
    pump = {"curves": [curve(falling(80)), curve([[10, 76], [100, 67]])]}  # 77 × 1.02 = 78.54; × 1.2 = 94.2
    assert "verdict_rests_on_estimate" in codes(calculate(case(pump=pump, equipment=[item("V", 72)])))


@pytest.mark.parametrize(
    ("mawp", "site", "warned"), [(71, None, True), (75, None, False), (71, q(14.7, "psia"), False)]
)
def test_a_verdict_may_rest_on_sea_level(calculate, mawp, site, warned):
    # 69.64 psig at sea level; at 80 kPa, 3.1 psi more.
    request = case(
        suction={"pressure": q(49.7, "psia")}, atmospheric_pressure=site, equipment=[item("V", mawp)]
    )
    assert codes(calculate(request)) == ({"verdict_rests_on_atmosphere"} if warned else set())


def test_a_source_above_the_relieving_pressure_makes_the_lighter_liquid_worse(calculate):
    relief = {"relieving_pressure": q(30, "psig"), "elevation": q(80, "ft")}  # needs 80 − 11.5 ft
    pump = {"curves": [curve([[0, 80], [100, 72], [150, 60], [200, 40]])]}
    result = calculate(case(pump=pump, discharge_relief=relief))
    assert codes(result) == {"lighter_liquid_governs", "relief_rests_on_elevation"}


@pytest.mark.parametrize(
    ("path", "request_"),
    [
        ("/convert-head", {"head": q(80, "ft"), "fluid": {"specific_gravity": 0.09}}),
        ("/deadhead", {"pump": SHEET, "fluid": {"specific_gravity": 0.09}}),
        ("/deadhead", {"pump": {"shutoff": {"head": q(60, "psi"), "specific_gravity": 8.34}}}),
        (CASE, case(suction={"relief": {"mawp": q(50, "psig"), "accumulation_percent": 0.21}})),
    ],
)
def test_a_likely_slip_is_named_on_every_route(calculate, path, request_):
    assert codes(calculate(request_, path)) == {"unusual_input"}


def test_speed_headroom_stops_at_a_curves_speed_where_the_head_steps_past_the_limit(calculate):
    # Just past 1750 rpm the faster curve governs, with 330 / 4 = 82.5 ft.
    pump = {"curves": FAMILY[::2], "speed": q(1750, "rpm")}
    assert calculate(case(pump=pump, equipment=[item("V", 35 + 0.433 * 81)]))["headroom"]["speed"] == q(
        1750, "rpm"
    )
