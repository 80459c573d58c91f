"""Where a row states one thing more than once, the worst governs, and the row says which that was."""

from collections.abc import Callable, Sequence

from deadhead.files.register import columns as known
from deadhead.files.register.columns import Field
from deadhead.files.register.values import RowValues, Value
from deadhead.files.register.words import relief_case
from deadhead.method.compare import equal
from deadhead.method.findings import Refusal
from deadhead.method.fluid import Fluid, Gradient, metres_per_unit
from deadhead.method.suction import Suction, VesselRelief, source_pressure
from deadhead.method.units import LEVEL, Quantity, Units, gauge
from deadhead.wording import joined

LOWEST_IS_WORST = {
    known.CURVE_IMPELLER,
    known.CURVE_SPEED,
    known.ATMOSPHERE,
    known.TEST_SG,
    *known.OF_AN_ITEM,
}
_SI = Units("Pa", "Pag", "m", "m3/s")

Size = Callable[[Value], float]


def _size(value: Value) -> float:
    size = gauge(value.quantity, None) if value.quantity.unit in LEVEL else value.quantity.si
    return -size if value.field in LOWEST_IS_WORST else size


def worst(row: RowValues, values: Sequence[Value], size: Size = _size) -> Value | None:
    """Of equals, a firm one."""
    if len(values) < 2:
        chosen = values[0] if values else None
    else:
        chosen = max(values, key=lambda value: (size(value), value.firm))
        equals = [
            value for value in values if equal(size(value), size(chosen)) or size(value) == size(chosen)
        ]
        chosen = next((value for value in equals if value.firm), chosen)
        if others := [str(value) for value in values if value not in equals]:
            row.warn("worst_governs", f"{chosen.field.title}: {chosen} governs, over {joined(others[:10])}.")
    if chosen and chosen.column and all(each.column and each.column.meaning.is_lesser for each in values):
        row.doubt(chosen.column, "is not the highest that it can be, and the row gives no maximum")
    return chosen


def one(row: RowValues, field: Field) -> Value | None:
    row.fill([field])
    return worst(row, row.of[field]) if field in row.of else None


def _all(row: RowValues, fields: Sequence[Field]) -> list[Value]:
    return [value for field in fields for value in row.of.get(field, ())]


def fluid(row: RowValues) -> Value | None:
    row.fill(known.FLUIDS)
    return worst(row, _all(row, known.FLUIDS), specific_gravity)


def specific_gravity(value: Value) -> float:
    """As it presses: an SG of 1 is a little less than 1000 kg/m3."""
    number = value.quantity.value
    if value.field is known.API_GRAVITY:
        liquid = Fluid(api_gravity=max(number, -131.0))
    else:
        liquid = Fluid(number) if value.field is known.SG else Fluid(density=value.quantity)
    return Gradient(liquid, _SI).per_metre / Gradient(Fluid(1.0), _SI).per_metre


def head(row: RowValues, measured_on: float | None) -> tuple[Value | None, Value | None]:
    """The head, and its shut-off ratio if it is a rated one. A firm shut-off head beats an estimate."""

    def metres(value: Value) -> float:
        return value.quantity.value * metres_per_unit(value.quantity.unit, measured_on)

    row.fill(known.HEADS)
    shutoff = worst(row, row.of.get(known.SHUTOFF_HEAD, ()), metres)
    rated_heads = row.of.get(known.RATED_HEAD, ())
    if not shutoff:
        return worst(row, rated_heads, metres), one(row, known.SHUTOFF_RATIO) if rated_heads else None
    if (
        shutoff.column
        and not shutoff.firm
        and shutoff.column.meaning.terms.isdisjoint(("shutoff", "impeller"))
    ):
        row.doubt(shutoff.column, "was read as the shut-off head, but may be the highest head in service")
    if not rated_heads:
        return shutoff, None
    rated = max(rated_heads, key=metres)
    ratio = max(row.of.get(known.SHUTOFF_RATIO, ()), key=_size, default=None)
    if ratio and metres(rated) * ratio.quantity.value > metres(shutoff) * (1 + 1e-9):
        if not any(each.firm for each in row.of[known.SHUTOFF_HEAD]):
            row.warn("worst_governs", f"Head: {rated} times {ratio} governs, over {shutoff}.")
            return rated, ratio
        row.warn(
            "credit_taken",
            f"The shut-off head of {shutoff} was used, not the higher estimate of {rated} times {ratio}.",
        )
    if rated.column and metres(rated) > metres(shutoff) * (1 + 1e-9):
        row.doubt(
            rated.column, "is a rated head above the shut-off head, which no pump has", known.SHUTOFF_HEAD
        )
    return shutoff, None


def scaling(row: RowValues, of_curve: Field, of_pump: Field) -> tuple[Value | None, Value | None]:
    """The curve's impeller or speed, and the pump's. Only firm columns scale a head down."""
    curve, pump = one(row, of_curve), one(row, of_pump)
    if pump and pump.column and not (curve or pump.firm or of_curve in row.stated):
        row.doubt(
            pump.column,
            f"was not used, as the row has no {of_curve.title} to scale from: "
            f"add `fill={of_curve.role}:VALUE:UNIT`",
        )
        return None, None
    if (
        curve
        and pump
        and pump.quantity.si < curve.quantity.si * (1 - 1e-9)
        and not (curve.firm and any(each.firm for each in row.of[of_pump]))
    ):
        row.warn(
            "worst_governs",
            f"{of_pump.title}: {curve} governs, over {pump}. To scale the head down, "
            "name both with `column`.",
        )
        return curve, None
    return curve, pump


def raising(row: RowValues, field: Field) -> Value | None:
    """A value whose negative lowers the answer. Only a firm column may do that."""
    value = one(row, field)
    if value and value.quantity.value < 0:
        if not any(each.firm for each in row.of[field]):
            row.warn("worst_governs", f"{field.title}: no credit was taken for {value}.")
            return None
        row.warn(
            "credit_taken", f"{field.title}: {value} lowers the pressure. It must hold at the highest level."
        )
    return value


def source(row: RowValues, atmosphere: Quantity | None) -> tuple[Value | None, Value | None]:
    """The stated pressure or the vessel's MAWP; and, with a MAWP, its relief case or accumulation."""
    row.fill(known.SOURCES)
    stated, vessels = row.of.get(known.SUCTION, []), row.of.get(known.VESSEL_MAWP, [])
    if not vessels:
        return worst(row, stated, lambda value: gauge(value.quantity, atmosphere)), None
    row.fill([known.RELIEF_CASE, known.ACCUMULATION])
    ways = _all(row, [known.RELIEF_CASE, known.ACCUMULATION])
    if stated and not ways and not any(each.firm for each in vessels):
        for column in {each.column for each in vessels if each.column}:
            row.doubt(
                column,
                "was not used, as the row has no relief case: add one, "
                "as in `fill=relief_case:single_device`",
            )
        vessels = []

    def relieving(vessel: Value, way: Value | None) -> float:
        """One that cannot be worked out governs, so that the row is refused for it."""
        case = relief_case(way.text) if way and way.text else None
        if not way or (way.text and not case):
            return float("inf")
        try:
            return source_pressure(
                Suction(relief=VesselRelief(vessel.quantity, case, way.quantity.value)), atmosphere
            )
        except Refusal:
            return float("inf")

    highest = max(vessels, key=_size, default=None)
    way = worst(row, ways, lambda way: relieving(highest, way)) if highest else None

    def level(value: Value) -> float:
        return gauge(value.quantity, atmosphere) if value.field is known.SUCTION else relieving(value, way)

    chosen = worst(row, [*stated, *vessels], level)
    return chosen, way if chosen and chosen.field is known.VESSEL_MAWP else None
