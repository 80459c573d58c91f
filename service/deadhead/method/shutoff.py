"""The shut-off head of one pump, and its deadhead pressure."""

from deadhead.method.basis import Basis, describe
from deadhead.method.checks import check_family, check_head_for_impeller
from deadhead.method.curve import write_reading
from deadhead.method.fluid import Gradient
from deadhead.method.pump import Pump
from deadhead.method.scaling import Scaled, scale
from deadhead.method.steps import Working, conversion


def shutoff_head(pump: Pump, basis: Basis, working: Working, pointer: str) -> Scaled:
    """Read the governing data, check them, and scale them to the pump."""
    unit = working.units.length
    if pump.shutoff:
        formula = conversion(pump.shutoff.head, unit)
        working.step("data_sheet_head", "Shut-off head on the data sheet", formula, basis.head, unit)
    elif pump.rated:
        ratio = f"{pump.rated.shutoff_ratio:.10g}"
        formula = f"{conversion(pump.rated.head, unit)} × {ratio}"
        working.step("estimated_head", "Rated head × shut-off ratio", formula, basis.head, unit)
        working.warn(
            "shutoff_estimated",
            f"The shut-off head is estimated as {ratio} × the rated head. Confirm it from the pump's curve.",
        )
    elif basis.reading:
        curve = basis.reading.curve
        name = f"curve {basis.curve_number}"
        if stated := describe(curve):
            name += f" ({stated})"
        write_reading(basis.reading, name, working)
        if basis.rivals:
            working.warn(
                "curve_assumed",
                f"{basis.rivals + 1} curves fit this pump, so the highest governs: {name}. "
                "State the pump's impeller diameter and speed, or send only its own curve.",
            )
        if len(pump.curves) > 1:
            check_family(pump.curves, curve, working)
    check_head_for_impeller(basis, working)
    return scale(pump, basis.data, basis.head, working, pointer)


def deadhead_pressure(head: float, gradient: Gradient, working: Working) -> float:
    """The shut-off head as a pressure rise, in Pa."""
    return working.step(
        "deadhead_pressure",
        f"Deadhead pressure: {gradient.rule}",
        gradient.times(head),
        gradient.pressure(head),
        working.units.pressure,
    )
