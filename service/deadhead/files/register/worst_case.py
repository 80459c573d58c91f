"""Chooses the values to use. Where a row states one input more than once, the worst governs."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from deadhead.files.register import fields as known
from deadhead.files.register.cells import Candidates, Value
from deadhead.files.register.fields import Field
from deadhead.files.register.figures import fitted
from deadhead.files.register.findings import Findings
from deadhead.files.register.mapping import Column
from deadhead.files.register.pump_list import PumpRow
from deadhead.files.register.words import pump_type, relief_case
from deadhead.files.table.spelling import is_water_column
from deadhead.method.compare import equal
from deadhead.method.findings import Refusal
from deadhead.method.fluid import Fluid, Gradient, metres_per_unit
from deadhead.method.pump import CENTRIFUGAL, POSITIVE_DISPLACEMENT
from deadhead.method.suction import Suction, VesselRelief, source_pressure
from deadhead.method.units import ABSOLUTE, LENGTH, LEVEL, STANDARD_ATMOSPHERE, Quantity, Units, gauge
from deadhead.wording import joined

_SI = Units("Pa", "Pag", "m", "m3/s")
_DUST = 1 + 1e-9  # two numbers whose ratio is below this differ only by rounding
_AS_WATER = 0.995  # from this specific gravity up, a head of water is no higher than a head of the liquid
_RELIEF_WAYS = known.RELIEF_CASE, known.ACCUMULATION
_SCALED = (known.CURVE_IMPELLER, known.IMPELLER), (known.CURVE_SPEED, known.MAX_SPEED)
# These inputs depend on others, so each has a rule below. Any other input is taken at its worse end.
_WITH_RULES = {
    *(field for group in (*known.ESSENTIAL, *_SCALED, _RELIEF_WAYS, known.OF_AN_ITEM) for field in group),
    *(known.TAG, known.TYPE, known.SHUTOFF_RATIO, known.TEST_SG, known.ATMOSPHERE, known.LIQUID_HEIGHT),
    known.SPARE_CELLS,
}
_PLAIN = [field for field in known.FIELDS if field not in _WITH_RULES]


class Item(NamedTuple):
    """One rating, with what is known to be of the same item. `is_main` says that the row names this item."""

    rating: Value
    is_main: bool
    details: list[Value]


class Chosen(NamedTuple):
    """The values that a row's case is made of. `candidates` now has the values that were filled in, too."""

    candidates: Candidates
    values: Mapping[Field, Value]
    items: list[Item]
    filled: list[Field]


class _Choice:
    """The working of `choose`: a row's candidates, which take in the user's fills as they are needed."""

    def __init__(self, candidates: Candidates) -> None:
        self.row: PumpRow = candidates.row
        self.of = dict(candidates.of)
        self.stated = set(candidates.stated)
        self.filled: list[Field] = []
        self.found = Findings()

    def all(self, *fields: Field) -> list[Value]:
        """Return the candidates for these inputs, which stand in for each other."""
        fills = self.row.register.fills
        for field in fields if fills and self.stated.isdisjoint(fields) else ():
            if fill := fills.get(field):
                if isinstance(fill.value, str):
                    self.of[field] = [Value(field, None, True, text=fill.value)]
                else:
                    unit = fill.unit or ("%" if field.units else None)
                    self.of[field] = [Value(field, None, True, fitted(field, fill.value, unit))]
                self.stated.add(field)
                self.filled.append(field)
                self.found.warn(
                    "value_filled", f"The row has no {field.title}: it comes from `fill={fill.text}`."
                )
        return [value for field in fields for value in self.of.get(field, ())]

    def worst(self, values: Sequence[Value], size: Callable[[Value], float] | None = None) -> Value | None:
        """Return the candidate that gives the highest answer. Of equal ones, return one that is exact."""
        if not values:
            return None
        chosen, size = values[0], size or _size
        if len(values) > 1:
            sizes = [size(value) for value in values]
            highest = max(sizes)
            is_equal = [each == highest or equal(each, highest) for each in sizes]
            chosen = values[
                max(range(len(values)), key=lambda at: (is_equal[at], values[at].exact, sizes[at]))
            ]
            if others := [value for value, same in zip(values, is_equal, strict=True) if not same][:10]:
                message = f"{chosen.field.title}: {chosen} governs, over {joined(map(str, others))}."
                self.found.warn("worst_governs", message)
        if chosen.column and all(each.column and each.column.meaning.is_lesser for each in values):
            self.ask(chosen.column, "is not the highest that it can be, and the row gives no maximum")
        return chosen

    def one(self, field: Field) -> Value | None:
        return self.worst(self.all(field))

    def ask(self, column: Column, problem: str, role: Field | None = None) -> None:
        self.found.ask(column, self.row.text(column), problem, role)


def choose(candidates: Candidates) -> tuple[Chosen, Findings]:
    """Return the worst case that a row's candidates allow."""
    choice = _Choice(candidates)
    values = [*choice.all(known.TAG)[:1], *_head_and_fluid(choice)]
    values += [value for pair in _SCALED for value in _scaling(choice, *pair)]
    values += [choice.one(field) for field in _PLAIN]
    values += [
        _type(choice, any(each and each.field is known.RATED_HEAD for each in values)),
        *_suction(choice),
    ]
    items = _items(choice)
    if items:
        values += choice.all(known.EQUIPMENT_TAG)[:1]
    complete = candidates._replace(of=choice.of, stated=frozenset(choice.stated))
    return Chosen(complete, {each.field: each for each in values if each}, items, choice.filled), choice.found


def _size(value: Value) -> float:
    size = gauge(value.quantity, None) if value.quantity.unit in LEVEL else value.quantity.si
    return -size if value.field.lowest_is_worst else size


def _specific_gravity(value: Value) -> float:
    """Return how hard the liquid presses, against an SG of 1, which is a little less than 1000 kg/m3."""
    number = value.quantity.value
    if value.field is known.API_GRAVITY:
        liquid = Fluid(api_gravity=max(number, -131.0))
    else:
        liquid = Fluid(number) if value.field is known.SG else Fluid(density=value.quantity)
    return Gradient(liquid, _SI).per_metre / Gradient(Fluid(1.0), _SI).per_metre


def _is_water_column(row: PumpRow, head: Value) -> bool:
    if not (column := head.column) or column.mapped:
        return False
    text = row.text(column)
    return column.in_water_column or (not text[-1:].isdigit() and is_water_column(text))


def _head_and_fluid(choice: _Choice) -> list[Value | None]:
    """Return the fluid, the head, the liquid on which a pressure rise was measured, and a shut-off ratio."""
    row = choice.row
    may_be_pressure = known.TEST_SG in choice.of or any(
        each.quantity.unit not in LENGTH or _is_water_column(row, each) for each in choice.all(*known.HEADS)
    )
    test_liquid = choice.one(known.TEST_SG) if may_be_pressure else None
    head, ratio = _head(choice, test_liquid.quantity.value if test_liquid else None)
    fluid = choice.worst(choice.all(*known.FLUIDS), _specific_gravity)
    if head and (column := head.column) and head.quantity.unit in LENGTH and _is_water_column(row, head):
        if test_liquid:
            head = head._replace(quantity=Quantity(head.quantity.si * 1000, "mmH2O"))
        elif fluid and _specific_gravity(fluid) < _AS_WATER:
            problem = (
                "was read as a head of the liquid. If it is a pressure, in water column, "
                "the answer is too low: send the liquid's SG as `fill=test_specific_gravity:VALUE`"
            )
            choice.ask(column, problem)
    return [fluid, head, test_liquid if head and head.quantity.unit not in LENGTH else None, ratio]


def _head(choice: _Choice, test_gravity: float | None) -> tuple[Value | None, Value | None]:
    """Return the head, and its shut-off ratio if it is a rated head.

    If a row has both a shut-off head whose heading matched exactly and a rated head, the first is used.
    """

    def metres(value: Value) -> float:
        return value.quantity.value * metres_per_unit(value.quantity.unit, test_gravity)

    heads = choice.all(*known.HEADS)
    shutoff_heads, rated_heads = ([each for each in heads if each.field is field] for field in known.HEADS)
    if not (shutoff := choice.worst(shutoff_heads, metres)):
        return choice.worst(rated_heads, metres), choice.one(known.SHUTOFF_RATIO) if rated_heads else None
    column = shutoff.column
    if column and not column.meaning.exact and column.meaning.terms.isdisjoint(("shutoff", "impeller")):
        choice.ask(column, "was read as the shut-off head, but may be the highest head in service")
    if not rated_heads:
        return shutoff, None
    rated = max(rated_heads, key=metres)
    ratio = max(choice.of.get(known.SHUTOFF_RATIO, ()), key=_size, default=None)
    if ratio and metres(rated) * ratio.quantity.value > metres(shutoff) * _DUST:
        if not any(each.exact for each in shutoff_heads):
            choice.found.warn("worst_governs", f"Head: {rated} times {ratio} governs, over {shutoff}.")
            return rated, ratio
        choice.found.warn(
            "credit_taken",
            f"The shut-off head of {shutoff} was used, not the higher estimate of {rated} times {ratio}.",
        )
    if rated.column and metres(rated) > metres(shutoff) * _DUST:
        choice.ask(
            rated.column, "is a rated head above the shut-off head, which no pump has", known.SHUTOFF_HEAD
        )
    return shutoff, None


def _scaling(choice: _Choice, of_curve: Field, of_pump: Field) -> tuple[Value | None, Value | None]:
    """Return the curve's impeller or speed, and the pump's. Only exact values scale a head down."""
    curve, pump = choice.one(of_curve), choice.one(of_pump)
    if pump and pump.column and not (curve or pump.exact or of_curve in choice.stated):
        choice.ask(
            pump.column,
            f"was not used, as the row has no {of_curve.title} to scale from: "
            f"add `fill={of_curve.role}:VALUE:UNIT`",
        )
        return None, None
    if (
        curve
        and pump
        and pump.quantity.si * _DUST < curve.quantity.si
        and not (curve.exact and any(each.exact for each in choice.of[of_pump]))
    ):
        choice.found.warn(
            "worst_governs",
            f"{of_pump.title}: {curve} governs, over {pump}. To scale the head down, "
            "name both with `column`.",
        )
        return curve, None
    return curve, pump


def _type(choice: _Choice, is_estimate: bool) -> Value | None:
    chosen = None
    for value in choice.all(known.TYPE):
        kind = pump_type(value.text)
        if kind == POSITIVE_DISPLACEMENT and value.exact:
            return value._replace(text=kind)
        if kind == CENTRIFUGAL:
            chosen = value._replace(text=kind)
        elif is_estimate and value.exact:
            return value
        elif value.column and (value.exact or kind):
            choice.ask(
                value.column,
                "is not known as a centrifugal pump, but was taken for one. "
                "A positive-displacement pump has no shut-off head",
            )
    return chosen


def _suction(choice: _Choice) -> list[Value | None]:
    atmosphere = choice.one(known.ATMOSPHERE)
    source, way = _source(choice, atmosphere.quantity if atmosphere else None)
    height = _liquid_height(choice)
    is_absolute = source and source.quantity.unit in ABSOLUTE
    if atmosphere and is_absolute and atmosphere.quantity.si > STANDARD_ATMOSPHERE * 1.001:
        message = f"The atmosphere of {atmosphere} is above the standard one, and lowers the pressure."
        choice.found.warn("credit_taken", message)
    return [atmosphere, source, height, way]


def _liquid_height(choice: _Choice) -> Value | None:
    """Return the liquid's height. A negative one lowers the answer, which only an exact value may do."""
    value = choice.one(known.LIQUID_HEIGHT)
    if value and value.quantity.value < 0:
        if not any(each.exact for each in choice.of[value.field]):
            choice.found.warn("worst_governs", f"Liquid height: no credit was taken for {value}.")
            return None
        message = f"Liquid height: {value} lowers the pressure. It must hold at the highest level."
        choice.found.warn("credit_taken", message)
    return value


def _source(choice: _Choice, atmosphere: Quantity | None) -> tuple[Value | None, Value | None]:
    """Return the stated pressure or the vessel's MAWP, and with a MAWP its relief case or accumulation."""
    sources = choice.all(*known.SOURCES)
    stated, vessels = ([each for each in sources if each.field is field] for field in known.SOURCES)
    ways = choice.all(*_RELIEF_WAYS) if vessels else []
    if stated and not ways and not any(each.exact for each in vessels):
        for column in dict.fromkeys(each.column for each in vessels if each.column):
            choice.ask(
                column,
                "was not used, as the row has no relief case: add one, "
                "as in `fill=relief_case:single_device`",
            )
        vessels = []

    def relieving(vessel: Value, way: Value | None) -> float:
        """Return the relieving pressure. One that cannot be worked out governs, and so refuses the row."""
        case = relief_case(way.text) if way and way.text else None
        if not way or (way.text and not case):
            return float("inf")
        try:
            relief = VesselRelief(vessel.quantity, case, way.quantity.value)
            return source_pressure(Suction(relief=relief), atmosphere)
        except Refusal:
            return float("inf")

    highest = max(vessels, key=_size, default=None)
    way = choice.worst(ways, lambda way: relieving(highest, way)) if highest else None

    def level(value: Value) -> float:
        return gauge(value.quantity, atmosphere) if value.field is known.SUCTION else relieving(value, way)

    chosen = choice.worst([*stated, *vessels], level)
    return chosen, way if chosen and chosen.field is known.VESSEL_MAWP else None


def _items(choice: _Choice) -> list[Item]:
    """Return an item for each rating column. A height or hydrotest is credited only where it must belong."""
    by_column: dict[int, list[Value]] = {}
    for value in choice.all(known.MAWP):
        by_column.setdefault(value.column.index if value.column else -1, []).append(value)
    ratings = [each for values in by_column.values() if (each := choice.worst(values))]
    if not ratings:
        return []
    ratings.sort(key=lambda rating: not rating.exact)
    elevation, hydrotest = choice.one(known.ELEVATION), choice.one(known.HYDROTEST)
    apart = [each for each in ratings if not (each.column and each.column.meaning.is_casing)]
    likeliest = [each for each in apart if each.exact] or apart
    main = likeliest[0] if len(likeliest) == 1 else None
    items = []
    for rating in ratings:
        details = []
        if elevation and (elevation.quantity.value <= 0 or (rating is main and elevation.exact)):
            details.append(elevation)
        if hydrotest and (rating is main or len(ratings) == 1):
            details.append(hydrotest)
        items.append(Item(rating, rating is main, details))
    for value in filter(None, (elevation, hydrotest)):
        if not any(value in item.details for item in items):
            message = f"{value.field.title}: {value} was not used, as it is not plain which item it is of."
            choice.found.warn("worst_governs", message)
    return items
