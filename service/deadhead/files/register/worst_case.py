"""Chooses the values to use. Where a row states one input more than once, the worst governs."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from deadhead.files.register import fields as known
from deadhead.files.register.advice import fill_options
from deadhead.files.register.cells import RATING_MISSING, Candidates, Value
from deadhead.files.register.column import Column
from deadhead.files.register.fields import Field
from deadhead.files.register.figures import fitted
from deadhead.files.register.findings import COLUMN_IN_DOUBT, Findings, Question
from deadhead.files.register.mapping import counts_stages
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
        self.fills: list[Value] = []
        self.found = Findings(self.row)

    def all(self, *fields: Field) -> list[Value]:
        """Return the candidates for these inputs, which stand in for each other.

        A fill is for a row that has none of them. It also competes with values that may not lower the answer.
        """
        values = [value for field in fields for value in self.of.get(field, ())]
        for field in fields:
            fill = self.row.register.fills.get(field)
            if not fill or any(value.exact or not value.column for value in values):
                continue
            if not self.stated.isdisjoint(fields) and (not values or field.units is None):
                continue
            value = Value(field, None, not values)
            if isinstance(fill.value, str):
                value = value._replace(text=fill.value)
            else:
                value = value._replace(
                    quantity=fitted(field, fill.value, fill.unit or ("%" if field.units else None))
                )
            self.of[field] = [*self.of.get(field, ()), value]
            self.stated.add(field)
            self.fills.append(value)
            values.append(value)
        return values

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
                self.found.note("worst_governs", message)
        columns = [each.column for each in values if each.column]
        if chosen.column and all(each.meaning.is_lesser for each in columns):
            problem = "says that this is not the highest value, and the row gives no maximum"
            self.found.ask_about_heading(chosen.column, problem)
        return chosen

    def one(self, field: Field) -> Value | None:
        return self.worst(self.all(field))


def choose(candidates: Candidates) -> tuple[Chosen, Findings]:
    """Return the worst case that a row's candidates allow."""
    choice = _Choice(candidates)
    head, *with_head = _head_and_fluid(choice)
    values = [*choice.all(known.TAG)[:1], head, *with_head]
    values += [value for pair in _SCALED for value in _scaling(choice, head, *pair)]
    values += [choice.one(field) for field in _PLAIN]
    values += [_type(choice), *_suction(choice)]
    _check_stages(choice)
    items = _items(choice)
    if items:
        values += choice.all(known.EQUIPMENT_TAG)[:1]
    in_use = [*values, *(value for item in items for value in (item.rating, *item.details))]
    fills = [each for each in choice.fills if each.exact or each in in_use]
    for fill in fills:
        choice.found.note("value_filled", f"The {fill.field.title} is not from the row: it is {fill}.")
    complete = candidates._replace(of=choice.of, stated=frozenset(choice.stated))
    used = {each.field: each for each in values if each}
    return Chosen(complete, used, items, [each.field for each in fills]), choice.found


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
    if not (column := head.column):
        return False
    text = row.unit_text(column) or row.text(column)
    return column.in_water_column or (not text[-1:].isdigit() and is_water_column(text))


def _head_and_fluid(choice: _Choice) -> list[Value | None]:
    """Return the head, the fluid, the liquid on which a pressure rise was measured, and a shut-off ratio."""
    row = choice.row
    may_be_pressure = known.TEST_SG in choice.of or any(
        each.quantity.unit not in LENGTH or _is_water_column(row, each) for each in choice.all(*known.HEADS)
    )
    test_liquid = choice.one(known.TEST_SG) if may_be_pressure else None
    head, ratio = _head(choice, test_liquid.quantity.value if test_liquid else None)
    fluid = choice.worst(choice.all(*known.FLUIDS), _specific_gravity)
    if head and (column := head.column) and head.quantity.unit in LENGTH and _is_water_column(row, head):
        is_lighter = fluid and _specific_gravity(fluid) < _AS_WATER
        if test_liquid and (is_lighter or not column.mapped):
            head = head._replace(quantity=Quantity(head.quantity.si * 1000, "mmH2O"))
        elif is_lighter:
            problem = (
                "was read as a head of the liquid. If it is a pressure in water column, the answer is too "
                "low: give the SG of the liquid on which it was measured"
            )
            choice.found.ask(column, problem, *fill_options(known.TEST_SG))
    return [head, fluid, test_liquid if head and head.quantity.unit not in LENGTH else None, ratio]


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
        problem = "was read as the shut-off head, but may mean the highest head in service"
        choice.found.ask_about_heading(
            column, problem, *column.read_as(known.SHUTOFF_HEAD), *column.read_as(known.RATED_HEAD)
        )
    if not rated_heads:
        return shutoff, None
    rated = max(rated_heads, key=metres)
    ratio = max(choice.of.get(known.SHUTOFF_RATIO, ()), key=_size, default=None)
    if ratio and metres(rated) * ratio.quantity.value > metres(shutoff) * _DUST:
        if not any(each.exact for each in shutoff_heads):
            choice.found.note("worst_governs", f"Head: {rated} times {ratio} governs, over {shutoff}.")
            return rated, ratio
        choice.found.note(
            "credit_taken",
            f"The shut-off head of {shutoff} was used, not the higher estimate of {rated} times {ratio}.",
        )
    if (column := rated.column) and metres(rated) > metres(shutoff) * _DUST:
        problem = "is a rated head above the shut-off head. No pump has that"
        choice.found.ask(column, problem, *column.read_as(known.SHUTOFF_HEAD), column.set_aside)
    return shutoff, None


def _check_stages(choice: _Choice) -> None:
    """Ask for the number of stages if a head is for one stage. Nothing but that number settles it."""
    heads = (value.column for field in known.HEADS for value in choice.of.get(field, ()) if value.column)
    column = next((each for each in heads if each.qualifiers.per_stage), None)
    if column and known.STAGES not in choice.stated:
        counts = (each for each in choice.row.register.columns if counts_stages(each))
        options = [
            *(option for each in counts for option in each.read_as(known.STAGES)),
            *fill_options(known.STAGES),
        ]
        sentence = f"The heads in {column} are for one stage, and the number of stages was not applied."
        choice.found.questions.append(Question(COLUMN_IN_DOUBT, sentence, options, (column,)))


def _condition(column: Column | None, of_curve: Field) -> Quantity | None:
    """Return the speed or the diameter at which a heading says that its heads hold."""
    if not column:
        return None
    return column.qualifiers.speed if of_curve is known.CURVE_SPEED else column.qualifiers.diameter


def _take_condition(choice: _Choice, head: Value | None, of_curve: Field, of_pump: Field) -> None:
    """Make "at 2950 rpm" the curve's speed. The row's own speed is then the pump's, and can only raise it."""
    stated = _condition(head and head.column, of_curve) if head else None
    for other in (
        value.column for field in known.HEADS for value in choice.of.get(field, ()) if value.column
    ):
        if _condition(other, of_curve) not in (None, stated):
            choice.found.ask(
                other, f"holds at another {of_curve.title} than the head that was used", other.set_aside
            )
    if head and stated:
        own = choice.of.get(of_curve, [])
        of_data = [
            each
            for each in own
            if each.column and (each.column.mapped or "curve" in each.column.meaning.terms)
        ]
        moved = [
            each._replace(field=of_pump, exact=False) for each in own if each.quantity.si > stated.si * _DUST
        ]
        choice.of[of_curve] = [Value(of_curve, head.column, True, stated), *of_data]
        choice.of[of_pump] = [*choice.all(of_pump), *moved]
        choice.stated.add(of_curve)


def _scaling(
    choice: _Choice, head: Value | None, of_curve: Field, of_pump: Field
) -> tuple[Value | None, Value | None]:
    """Return the curve's impeller or speed, and the pump's. Only exact values scale a head down."""
    _take_condition(choice, head, of_curve, of_pump)
    curve, pump = choice.one(of_curve), choice.one(of_pump)
    if pump and pump.column and not (curve or pump.exact or of_curve in choice.stated):
        problem = f"was not used, because the row has no {of_curve.title} from which to scale the head"
        choice.found.ask(pump.column, problem, *fill_options(of_curve), pump.column.set_aside)
        return None, None
    if not curve:
        return None, pump
    highest = max(choice.of[of_curve], key=lambda each: each.quantity.si)
    if (column := highest.column) and not pump and highest.quantity.si > curve.quantity.si * _DUST:
        problem = f"is higher than {curve}. If it is the pump's own, the answer is too low"
        choice.found.ask(column, problem, *column.read_as(of_pump))
    is_lower = pump and pump.quantity.si * _DUST < curve.quantity.si
    if is_lower and not (curve.exact and any(each.exact for each in choice.of[of_pump])):
        choice.found.note(
            "worst_governs",
            f"{of_pump.title}: {curve} governs, over {pump}. "
            "The head is scaled down only if both values are visible, and their columns are named exactly.",
        )
        return curve, None
    return curve, pump


def _type(choice: _Choice) -> Value | None:
    chosen = None
    for value in choice.all(known.TYPE):
        kind = pump_type(value.text)
        if kind == POSITIVE_DISPLACEMENT and value.exact:
            return value._replace(text=kind)
        if kind == CENTRIFUGAL:
            chosen = value._replace(text=kind)
        elif value.column and value.text.lower() not in ("pump", "pumps"):
            choice.found.ask(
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
    if (
        atmosphere
        and atmosphere.exact
        and is_absolute
        and atmosphere.quantity.si > STANDARD_ATMOSPHERE * 1.001
    ):
        message = f"The atmosphere of {atmosphere} is above the standard one, and lowers the pressure."
        choice.found.note("credit_taken", message)
    if atmosphere and not atmosphere.exact and atmosphere.quantity.si > STANDARD_ATMOSPHERE:
        atmosphere = None
    return [atmosphere, source, height, way]


def _liquid_height(choice: _Choice) -> Value | None:
    """Return the liquid's height. A negative one lowers the answer, which only an exact value may do."""
    value = choice.one(known.LIQUID_HEIGHT)
    if value and value.quantity.value < 0:
        if not any(each.exact for each in choice.of[value.field]):
            choice.found.note("worst_governs", f"Liquid height: no credit was taken for {value}.")
            return None
        message = f"Liquid height: {value} lowers the pressure. It must hold at the highest level."
        choice.found.note("credit_taken", message)
    return value


def _source(choice: _Choice, atmosphere: Quantity | None) -> tuple[Value | None, Value | None]:
    """Return the stated pressure or the vessel's MAWP, and with a MAWP its relief case or accumulation."""
    sources = choice.all(*known.SOURCES)
    stated, vessels = ([each for each in sources if each.field is field] for field in known.SOURCES)
    ways = choice.all(*_RELIEF_WAYS) if vessels else []
    if stated and not ways and not any(each.exact for each in vessels):
        for column in dict.fromkeys(each.column for each in vessels if each.column):
            problem = "was not used, because the row does not say how far above it the vessel relieves"
            choice.found.ask(column, problem, *fill_options(known.RELIEF_CASE), column.set_aside)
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


def _is_casing(column: Column | None) -> bool:
    return bool(column and column.meaning.is_casing)


def _is_another_item(name: Value, choice: _Choice) -> bool:
    """Return whether the row names an item besides its pump. A list may also describe the pump there."""
    is_the_pump = (
        any(name.text == tag.text for tag in choice.of.get(known.TAG, ())) or "pump" in name.text.lower()
    )
    return not is_the_pump and not (name.text.isdigit() and name.column and not name.column.mapped)


def _rating_columns(choice: _Choice) -> list[Column]:
    return [each for each in choice.row.register.used if each.field is known.MAWP]


def _main_rating(choice: _Choice, ratings: list[Value]) -> Value | None:
    """Return the rating of the item whose tag, height and hydrotest the row gives, if only one can be.

    The list's columns decide this, so that a blank cell does not pass an item's name on to another rating.
    """
    apart = [each for each in _rating_columns(choice) if not _is_casing(each)]
    likeliest = [each for each in apart if each.meaning.exact] or apart
    of_column = [each for each in ratings if len(likeliest) == 1 and each.column is likeliest[0]]
    return next(iter(of_column or [each for each in ratings if each.exact and not each.column]), None)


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
    main = _main_rating(choice, ratings)
    named = next(
        (each for each in choice.of.get(known.EQUIPMENT_TAG, ()) if _is_another_item(each, choice)), None
    )
    if named and named.column and all(_is_casing(each.column) for each in ratings):
        problem = "is an item with no rating of its own, so it was not checked. Give its MAWP"
        choice.found.ask(named.column, problem, code=RATING_MISSING)
    items = []
    for rating in ratings:
        details = []
        if elevation and (elevation.quantity.value <= 0 or (rating is main and elevation.exact)):
            details.append(elevation)
        if hydrotest and (
            rating is main or (len(ratings) == 1 and not named and len(_rating_columns(choice)) < 2)
        ):
            details.append(hydrotest)
        items.append(Item(rating, rating is main, details))
    for value in filter(None, (elevation, hydrotest)):
        if not any(value in item.details for item in items):
            message = f"{value.field.title}: {value} was not used, as it may belong to another item."
            choice.found.note("worst_governs", message)
    return items
