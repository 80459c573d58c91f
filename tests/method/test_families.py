"""The choice among curves, on plausible but ragged families."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.helpers import CASE, case, codes, curve, item, near, q
from tests.strategies import between, cases, diameters, items, pumps, ragged_families, ragged_pumps, speeds

SLACK = 1 - 2e-6


def pump(family, inches=None, rpm=None):
    return {"curves": family, "impeller_diameter": inches and q(inches, "in"), "speed": rpm and q(rpm, "rpm")}


def feet(calculate, *sizes):
    return calculate({"pump": pump(*sizes)}, "/deadhead")["shutoff_head"]["value"]


def sizes_of(data):
    return data["impeller_diameter"]["value"], data["speed"]["value"]


@given(ragged_families(), st.none() | diameters, st.none() | speeds)
def test_the_head_is_never_below_that_of_a_curve_that_the_pump_can_reach(calculate, family, inches, rpm):
    reached = [
        each for each in family if sizes_of(each)[0] <= (inches or 99) and sizes_of(each)[1] <= (rpm or 9999)
    ]
    assert feet(calculate, family, inches, rpm) >= SLACK * max(
        (each["points"][0][1] for each in reached), default=1
    )


@given(ragged_families(), diameters, between(0.01, 0.05) | between(0, 1), st.none() | speeds)
def test_the_head_never_falls_as_the_diameter_grows(calculate, family, inches, more, rpm):
    inches = min(inches, 11)
    assert feet(calculate, family, inches + more, rpm) >= SLACK * feet(calculate, family, inches, rpm)


@given(ragged_families(), st.data())
def test_the_head_is_the_curves_own_where_one_matches(calculate, family, data):
    own = data.draw(st.sampled_from(family))
    inches, rpm = sizes_of(own)
    head = own["points"][0][1]
    # Noise can lift a curve that is 10 rpm slower above it. The pump can run there too.
    beaten = any(
        sizes_of(each)[0] == inches and sizes_of(each)[1] < rpm and each["points"][0][1] > head
        for each in family
    )
    found = feet(calculate, family, inches, rpm)
    assert head < found < 1.03 * head if beaten else q(found, "ft") == near(head, "ft")


@given(ragged_families(), st.none() | diameters, st.none() | speeds)
def test_a_booster_is_chosen_as_the_pump_is(calculate, family, inches, rpm):
    result = calculate(case(suction={"pressure": q(0, "psig"), "boosters": [pump(family, inches, rpm)]}))
    assert result["suction_pressure"] == near(0.433 * feet(calculate, family, inches, rpm), "psig")


@given(ragged_families(), ragged_families(), between(0.05, 1))
def test_adding_a_curve_never_lowers_the_relief_flow(calculate, family, others, share):
    relief = {"relieving_pressure": q(35 + 0.433 * share * family[0]["points"][0][1], "psig")}
    before, after = (
        calculate(case(pump={"curves": curves}, discharge_relief=relief))["required_relief_flow"]["value"]
        for curves in (family, [others[0], *family])
    )
    assert after >= SLACK * before


@pytest.mark.parametrize(("faster", "governs"), [(83.9, False), (84.1, True)])
@pytest.mark.parametrize("own_rpm", [1750, 1740])
def test_a_faster_curve_governs_if_it_is_5_percent_higher_once_scaled(calculate, faster, governs, own_rpm):
    def shutting_off(feet_at_1750, rpm):
        return curve([[0, feet_at_1750 * (rpm / 1750) ** 2], [500, 20]], rpm=rpm)

    family = [shutting_off(80, own_rpm), shutting_off(79, 1770), shutting_off(faster, 3500)]
    result = calculate({"pump": pump(family, rpm=1750)}, "/deadhead")
    assert result["shutoff_head"] == near(faster if governs else 80, "ft")
    assert ("curve_assumed" in codes(result)) == governs


@given(ragged_families(), diameters, between(0.01, 0.05) | between(0, 1), st.none() | speeds, between(0.1, 1))
def test_the_relief_flow_never_falls_as_the_diameter_grows(calculate, family, inches, more, rpm, share):
    inches = min(inches, 11)
    needed = share * feet(calculate, family, inches, rpm)
    relief = {"relieving_pressure": q(35 + 0.433 * needed, "psig")}
    smaller, larger = (
        calculate(case(pump=pump(family, each, rpm), discharge_relief=relief))["required_relief_flow"][
            "value"
        ]
        for each in (inches, inches + more)
    )
    assert larger >= SLACK * smaller


@given(cases(pumps() | ragged_pumps(), equipment=items), between(0.5, 1))
def test_the_largest_impeller_and_every_smaller_one_are_within_mawp(client, calculate, sent, share):
    def fitted(size):
        answer = client.post(CASE, json=sent | {"pump": sent["pump"] | {"impeller_diameter": q(size, "in")}})
        return answer.json.get("verdict") or answer.json["code"]

    largest = calculate(sent)["headroom"]["impeller_diameter"]
    if largest is None:
        assert "within_mawp" not in {fitted(size) for size in (6, 9, 14)}
        return
    assert fitted(largest["value"]) == "within_mawp"
    assert fitted(largest["value"] * share) in ("within_mawp", "cannot_scale")
    assert fitted(largest["value"] * 1.002) != "within_mawp"


NINE, TEN = curve([[0, 80], [500, 40]], 9), curve([[0, 90], [500, 50]], 10)


@pytest.mark.parametrize(
    ("curves", "most_feet", "inches"),
    [
        ([NINE], 45, 9 * 0.75),
        ([NINE], 19, None),  # half the diameter still makes 20 ft
        ([NINE], 900, 13.5),  # the data cannot be scaled further
        ([NINE, TEN], 85, 90.5**0.5),  # halfway between them in diameter squared
        ([NINE, curve([[0, 400], [500, 50]], 10)], 85, 9),  # past 9 in, the larger curve is scaled down
        ([curve([[0, 80], [500, 40]])], 85, None),
    ],
)
def test_the_largest_impeller_by_hand(calculate, curves, most_feet, inches):
    result = calculate(case(pump={"curves": curves}, equipment=[item("V", 35 + 0.433 * most_feet)]))
    assert result["headroom"]["impeller_diameter"] == (inches and near(inches, "in"))


def test_a_curve_in_the_wrong_unit_is_questioned_even_where_it_loses(calculate):
    in_metres = curve([[0, 35], [500, 21]], 9, 2100)  # 0.6 × u²/2g is 63 ft
    family = [in_metres, curve([[0, 80], [500, 48]], 9, 1750)]
    assert "head_low_for_impeller" in codes(calculate(case(pump={"curves": family})))
