"""Chooses the values to use. Where a row states one input more than once, the worst governs."""

from collections.abc import Mapping
from typing import NamedTuple

from deadhead.files.register import fields as known
from deadhead.files.register.advice import fill_options
from deadhead.files.register.cells import Candidates, Value
from deadhead.files.register.choice import Choice, size_of
from deadhead.files.register.column import Column
from deadhead.files.register.fields import Field
from deadhead.files.register.findings import COLUMN_IN_DOUBT, Findings, Question
from deadhead.files.register.mapping import counts_stages
from deadhead.files.register.pump_list import PumpRow
from deadhead.files.register.ratings import Item, choose_items
from deadhead.files.register.words import pump_type, relief_case
from deadhead.files.table.spelling import is_water_column
from deadhead.method.findings import Refusal
from deadhead.method.fluid import Fluid, Gradient, metres_per_unit
from deadhead.method.pump import CENTRIFUGAL, POSITIVE_DISPLACEMENT
from deadhead.method.suction import Suction, VesselRelief, source_pressure
from deadhead.method.units import ABSOLUTE, LENGTH, STANDARD_ATMOSPHERE, Quantity, Units, gauge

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


class Chosen(NamedTuple):
    """The values that a row's case is made of. `candidates` now has the values that were filled in, too."""

    candidates: Candidates
    values: Mapping[Field, Value]
    items: list[Item]
    filled: list[Field]


def choose(candidates: Candidates) -> tuple[Chosen, Findings]:
    """Return the worst case that a row's candidates allow."""
    choice = Choice(candidates)
    head, *with_head = _head_and_fluid(choice)
    values = [*choice.all(known.TAG)[:1], head, *with_head]
    values += [value for pair in _SCALED for value in _scaling(choice, head, *pair)]
    values += [choice.one(field) for field in _PLAIN]
    values += [_type(choice), *_suction(choice)]
    _check_stages(choice)
    items = choose_items(choice)
    if items:
        values += choice.all(known.EQUIPMENT_TAG)[:1]
    in_use = [*values, *(value for item in items for value in (item.rating, *item.details))]
    fills = [each for each in choice.fills if each.exact or each in in_use]
    for fill in fills:
        choice.found.note("value_filled", f"The {fill.field.title} is not from the row: it is {fill}.")
    complete = candidates._replace(of=choice.of, stated=frozenset(choice.stated))
    used = {each.field: each for each in values if each}
    return Chosen(complete, used, items, [each.field for each in fills]), choice.found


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


def _head_and_fluid(choice: Choice) -> list[Value | None]:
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


def _head(choice: Choice, test_gravity: float | None) -> tuple[Value | None, Value | None]:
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
    ratio = max(choice.of.get(known.SHUTOFF_RATIO, ()), key=size_of, default=None)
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


def _check_stages(choice: Choice) -> None:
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


def _take_condition(choice: Choice, head: Value | None, of_curve: Field, of_pump: Field) -> None:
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
            each._replace(field=of_pump, exact=False)
            for each in own
            if each.quantity.si > stated.si * _DUST or (of_pump in choice.stated and each not in of_data)
        ]
        choice.of[of_curve] = [Value(of_curve, head.column, True, stated), *of_data]
        choice.of[of_pump] = [*choice.all(of_pump), *moved]
        choice.stated.add(of_curve)


def _scaling(
    choice: Choice, head: Value | None, of_curve: Field, of_pump: Field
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


def _type(choice: Choice) -> Value | None:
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


def _suction(choice: Choice) -> list[Value | None]:
    atmosphere = choice.one(known.ATMOSPHERE)
    source, way = _source(choice, atmosphere.quantity if atmosphere else None)
    height = _liquid_height(choice)
    column = source.column if source and source.field is known.SUCTION else None
    if column and "vessel" in column.meaning.terms and known.LIQUID_HEIGHT not in choice.stated:
        problem = "gives the pressure in a vessel, and the row does not say how high its liquid stands"
        choice.found.ask_about_heading(column, problem, *fill_options(known.LIQUID_HEIGHT))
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


def _liquid_height(choice: Choice) -> Value | None:
    """Return the liquid's height. A negative one lowers the answer, which only an exact value may do."""
    value = choice.one(known.LIQUID_HEIGHT)
    if value and value.quantity.value < 0:
        if not any(each.exact for each in choice.of[value.field]):
            choice.found.note("worst_governs", f"Liquid height: no credit was taken for {value}.")
            return None
        message = f"Liquid height: {value} lowers the pressure. It must hold at the highest level."
        choice.found.note("credit_taken", message)
    return value


def _source(choice: Choice, atmosphere: Quantity | None) -> tuple[Value | None, Value | None]:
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

    highest = max(vessels, key=size_of, default=None)
    way = choice.worst(ways, lambda way: relieving(highest, way)) if highest else None

    def level(value: Value) -> float:
        return gauge(value.quantity, atmosphere) if value.field is known.SUCTION else relieving(value, way)

    chosen = choice.worst([*stated, *vessels], level)
    return chosen, way if chosen and chosen.field is known.VESSEL_MAWP else None
