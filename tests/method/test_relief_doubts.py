"""What a relief flow rests on, and a suction that is given both ways."""

import pytest

from tests.helpers import case, codes, curve, item, near, q

PUMP = {"curves": [curve([[0, 80], [100, 79], [200, 76], [300, 70], [400, 61], [500, 48]])]}


def device(psig, feet=None, unit="psig"):
    return {"relieving_pressure": q(psig, unit), "elevation": feet and q(feet, "ft")}


# At 63 psig the pump must make 64.67 ft, and passes 362.6 gpm. 2 ft more gives 340.5, and 4 ft more 316.8.
@pytest.mark.parametrize(("feet", "doubted"), [(-5, False), (2, False), (4, True), (20, True)])
def test_an_elevation_is_questioned_where_it_takes_a_tenth_off_the_flow(calculate, feet, doubted):
    result = calculate(case(pump=PUMP, discharge_relief=device(63, feet)))
    assert codes(result) == ({"relief_rests_on_elevation"} if doubted else set())


def test_an_elevation_is_questioned_where_there_is_no_curve_to_give_the_other_flow(calculate):
    assert codes(calculate(case(discharge_relief=device(63, 20)))) == {"relief_rests_on_elevation"}


# 49.696 psia is 35 psig at sea level and 38.09 psig at 80 kPa, so the pump reaches 69.64 or 72.73 psig.
@pytest.mark.parametrize(
    ("parts", "doubted"),
    [
        ({"discharge_relief": device(71)}, True),
        ({"discharge_relief": device(73)}, False),
        ({"discharge_relief": device(71 + 14.696, unit="psia")}, False),
        ({"discharge_relief": device(71), "atmospheric_pressure": q(14.696, "psia")}, False),
    ],
)
def test_the_atmosphere_is_questioned_where_the_device_would_lift_at_altitude(calculate, parts, doubted):
    result = calculate(case(pump=PUMP, suction={"pressure": q(49.696, "psia")}, **parts))
    assert codes(result) == ({"relief_rests_on_atmosphere"} if doubted else set())


@pytest.mark.parametrize(("psig", "doubted"), [(76, True), (77, False)])  # 20% more head gives 76.568 psig
def test_no_flow_is_questioned_where_it_rests_on_an_estimated_head(calculate, psig, doubted):
    pump = {"rated": {"head": q(64, "ft"), "shutoff_ratio": 1.25}}
    result = calculate(case(pump=pump, discharge_relief=device(psig)))
    assert ("relief_rests_on_estimate" in codes(result)) == doubted


# Trimmed to 8.2 in, the pump shuts off at 66.41 ft, or 63.76 psig, and its curve ends at 456 gpm.
@pytest.mark.parametrize(("psig", "doubted"), [(63.7, True), (58, False), (53, False)])
def test_a_small_flow_is_questioned_where_an_estimated_head_could_double_it(calculate, psig, doubted):
    pump = {
        "curves": [PUMP["curves"][0] | {"impeller_diameter": q(9, "in")}],
        "impeller_diameter": q(8.2, "in"),
    }
    assert (
        "relief_rests_on_estimate" in codes(calculate(case(pump=pump, discharge_relief=device(psig))))
    ) == doubted


@pytest.mark.parametrize(
    ("relief", "rated", "doubted"),
    [
        (device(116), item("V", 100), False),
        (device(116.1), item("V", 100), True),
        (device(24), item("V", 20), False),  # 4 psi is more than 16%
        (device(24.1), item("V", 20), True),
        (device(112, feet=10), item("V", 100), True),  # the item sees 4.33 psi more
        (device(120), item("V", 100, feet=10), False),
    ],
)
def test_a_device_that_relieves_above_an_items_accumulation_is_questioned(calculate, relief, rated, doubted):
    small = {"pump": {"shutoff": {"head": q(9, "ft")}}, "suction": {"pressure": q(0, "psig")}}
    result = calculate(case(**small, discharge_relief=relief, equipment=[rated]))
    assert ("relief_above_rating" in codes(result)) == doubted


def test_a_flow_from_the_end_of_a_smaller_impellers_curve_is_questioned(calculate):
    family = [curve([[0, 80], [100, 70], [200, 10]], 10), curve([[0, 70], [200, 65], [400, 60]], 9)]
    pump = {"curves": family, "impeller_diameter": q(10, "in")}
    result = calculate(case(pump=pump, discharge_relief=device(35 + 0.433 * 50)))
    assert result["required_relief_flow"] == near(400, "gpm")
    assert "relief_at_curve_end" in codes(result)


VESSEL = {"relief": {"mawp": q(50, "psig"), "case": "single_device"}}


def test_a_relieving_vessel_above_the_stated_pressure_governs_with_no_doubt(calculate):
    result = calculate(case(suction=VESSEL | {"pressure": q(35, "psig")}))
    assert (result["suction_pressure"], codes(result)) == (near(55, "psig"), set())


def test_a_relieving_vessel_needs_its_height_for_a_relief_flow_too(calculate):
    assert codes(calculate(case(suction=VESSEL, discharge_relief=device(200)))) == {"liquid_height_missing"}
