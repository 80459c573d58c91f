"""The shut-off head of one pump, and its deadhead pressure."""

from deadhead.method.basis import Basis, curve_name
from deadhead.method.checks import check_family, check_head_for_impeller, check_shape, check_test_liquid
from deadhead.method.choice import FASTER_CURVE_LEAD
from deadhead.method.curve import Reading, write_reading, write_reading_error
from deadhead.method.fluid import Gradient, check_specific_gravity, head_formula
from deadhead.method.pump import Pump
from deadhead.method.scaling import Scaled, scale
from deadhead.method.steps import Working


def shutoff_head(pump: Pump, basis: Basis, working: Working, pointer: str) -> Scaled:
    """Read the governing data, check them, and scale them to the pump."""
    if sources := [data.source for data in pump.head_data if data.source]:
        working.carry(sources, stages_given=bool(pump.stage_multiplier))
    unit, measured_on = working.units.length, basis.data.specific_gravity
    as_head = ", from the pressure rise on its own liquid" if measured_on else ""
    if measured_on:
        check_specific_gravity("The liquid of the head data", measured_on, working)
        check_test_liquid(measured_on, working)
    if pump.shutoff:
        formula = head_formula(pump.shutoff.head, measured_on, working)
        working.step(
            "data_sheet_head", f"Shut-off head on the data sheet{as_head}", formula, basis.stated_head, unit
        )
        write_reading_error(basis.head, basis.reading_error, working)
    elif pump.rated:
        ratio = f"{pump.rated.shutoff_ratio:.10g}"
        formula = f"{head_formula(pump.rated.head, measured_on, working)} × {ratio}"
        working.step("estimated_head", f"Rated head × shut-off ratio{as_head}", formula, basis.head, unit)
        working.warn(
            "shutoff_estimated",
            f"The shut-off head is estimated as {pump.rated.shutoff_ratio:.4g} × the rated head. "
            "Confirm it from the pump's curve.",
        )
    elif basis.reading:
        _write_curves(pump, basis, basis.reading, working)
    for each in (basis, *basis.others, *basis.neighbours):  # a wrong unit may be why a curve lost
        check_head_for_impeller(each, working)
    return scale(pump, basis.data, basis.head, working, pointer, basis.floor)


def _write_curves(pump: Pump, basis: Basis, reading: Reading, working: Working) -> None:
    name = curve_name(basis.curve_number, reading.curve)
    write_reading(reading, name, working)
    if floor := basis.floor:
        smaller = curve_name(floor.curve_number, floor.reading.curve)
        write_reading(floor.reading, smaller, working.about("smaller", "Smaller impeller"))
        check_shape(floor.reading, floor.curve_number, working)
        if not floor.between:
            working.warn(
                "curve_assumed",
                f"A larger impeller makes no less head than a smaller one, so the head of {smaller} governs "
                f"over that of {name}. Check both against the maker's chart.",
            )
        if floor.overrules:
            _warn_of_faster_curve(smaller, working)
    if basis.overrules:
        _warn_of_faster_curve(name, working)
    elif basis.rivals:
        working.warn(
            "curve_assumed",
            f"{basis.rivals + 1} curves fit this pump, so the highest governs: {name}. "
            "State the pump's impeller diameter and speed, or give only its own curve.",
        )
    for reason in basis.passed_over:
        working.warn("curve_passed_over", f"{reason}. It may give more head. Mend it, or leave it out.")
    for each in (basis, *basis.others):  # a fault may be why a rival reads lower
        if each.reading:
            check_shape(each.reading, each.curve_number, working)
    if len(pump.curves) > 1:
        check_family(pump.curves, reading.curve, working)


def _warn_of_faster_curve(name: str, working: Working) -> None:
    working.warn(
        "curve_assumed",
        f"Scaled down to the pump's speed, {name} still gives over {FASTER_CURVE_LEAD:.0%} more head than "
        "the curves nearer that speed, so it is used. If it is for another pump or impeller, leave it out.",
    )


def scaled_quietly(pump: Pump, basis: Basis, working: Working) -> Scaled:
    """What these data come to for the pump, with nothing written down."""
    return scale(pump, basis.data, basis.head, Working(working.units), "", basis.floor)


def estimated_head(pump: Pump, basis: Basis, scaled: Scaled, working: Working) -> float:
    """The highest head that is estimated, extrapolated or scaled by diameter; 0 if there is none."""
    heads = [(basis, scaled), *((other, scaled_quietly(pump, other, working)) for other in basis.others)]
    return max(
        (
            head.head
            for each, head in heads
            if pump.rated
            or head.diameter_ratio != 1
            or (each.reading and each.reading.line)
            or (each.floor and each.floor.reading.line)
        ),
        default=0.0,
    )


def deadhead_pressure(head: float, gradient: Gradient, working: Working) -> float:
    """The shut-off head as a pressure rise, in Pa."""
    return working.step(
        "deadhead_pressure",
        f"Deadhead pressure: {gradient.rule}",
        gradient.times(head),
        gradient.pressure(head),
        working.units.pressure,
    )
