"""The choice among curves, on plausible but ragged families."""

from hypothesis import given
from hypothesis import strategies as st

from tests.helpers import case, near, q
from tests.strategies import between, diameters, ragged_families, speeds

SLACK = 1 - 2e-6


def pump(family, inches=None, rpm=None):
    return {"curves": family, "impeller_diameter": inches and q(inches, "in"), "speed": rpm and q(rpm, "rpm")}


def feet(calculate, *sizes):
    return calculate({"pump": pump(*sizes)}, "/deadhead")["shutoff_head"]["value"]


def sizes_of(curve):
    return curve["impeller_diameter"]["value"], curve["speed"]["value"]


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
