"""The rules that the verification set leaves out. Each expected value is worked by hand beside it."""

import pytest

from tests.helpers import CASE, case, codes, curve, item, near, pointers, problem, q


def falling(head):
    return [[0, head], [100, 0.9 * head], [200, 0.5 * head]]


FAMILY = [curve(falling(80), 9, 1750), curve(falling(90), 9.5, 1750), curve(falling(330), 9, 3500)]
SHEET = {"shutoff": {"head": q(100, "ft"), "impeller_diameter": q(10, "in"), "speed": q(1750, "rpm")}}

SHUTOFF_HEADS = {
    "a gap of 2% counts as zero flow": ({"curves": [curve([[2, 80], [100, 60]])]}, 80, set()),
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
    "a gap of 70% is the widest": ({"curves": [curve([[70, 80], [100, 50]])]}, 157.5, {"curve_extrapolated"}),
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
    "the next speed up governs": ({"curves": FAMILY, "speed": q(2800, "rpm")}, 211.2, {"speed_below_data"}),
    # 330 × 1.1²
    "above every speed the highest governs": ({"curves": FAMILY, "speed": q(3850, "rpm")}, 399.3, set()),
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
    assert codes(result) == {"equipment_above_reach"}


def test_the_verdict_is_the_worst_even_where_another_item_governs(calculate):
    result = calculate(case(equipment=[item("A", 40), item("B", 60, hydrotest=65)]))
    assert (result["governing_equipment"], result["verdict"]) == ("A", "exceeds_hydrotest")


def test_headroom_is_null_where_no_physical_value_would_do(calculate):
    result = calculate(case(pump=SHEET, equipment=[item("V-1", 10)]))  # under the suction pressure alone
    assert result["headroom"] == dict.fromkeys(
        ["source_pressure", "specific_gravity", "shutoff_head", "speed"]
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
