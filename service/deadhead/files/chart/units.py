"""Work out the unit of each axis of a chart from its captions, and check the axes against one another."""

from itertools import permutations
from typing import NamedTuple

from deadhead.files.chart.captions import Caption
from deadhead.files.chart.runs import Run
from deadhead.files.chart.vocabulary import PER_HOUR, meaning_of, says_imperial_gallons, says_us, time_named
from deadhead.method.curve import METRES_PER
from deadhead.method.units import FLOW, LENGTH

AGREE = 0.02  # by which two axes of one quantity may differ
ANY_LIQUID = 0.55  # by which an axis of pressure may differ from one of head, since the liquid is not known
WATER = 0.05  # The same, where the ratio is to show which unit is whose.
OFF_CENTRE = 0.3  # digits' heights by which a label may stand off its value
AS_NEAR = 1.5  # times the distance of the nearest caption
MINUTES = 60  # in an hour

SI_PER = METRES_PER | FLOW | {hourly: FLOW[unit] / MINUTES for hourly, unit in PER_HOUR.items()}


class Named(NamedTuple):
    """An axis with its unit."""

    run: Run
    unit: str


def head_units(captions: list[Caption]) -> list[str]:
    """Return the units that an upright axis's captions give it, or none if it is no axis of head.

    A caption of efficiency or power rules the axis out if it comes before any that gives a unit of head.
    A caption that is turned along the axis counts for more than words that stand over it.
    """
    meanings = [caption.meaning for caption in captions]
    if any(each.is_never_head or each.is_scaled for each in meanings):
        return []
    turned = [each.meaning for each in captions if each.phrase.turn]
    deciding = turned if any(each.head_units for each in turned) else meanings
    first = next((each for each in deciding if each.head_units or each.names_other), None)
    if first and first.names_other and not (first.names_head and first.head_units):
        return []
    return list(dict.fromkeys(unit for each in meanings for unit in each.head_units))


def flow_units(captions: list[Caption], of_chart: list[Caption]) -> list[str]:
    """Return the units of a level axis's nearest captions. One in line with the labels beats the others.

    A chart may write "GALLONS" and "LITERS" beside its rows, and "FLOW PER MINUTE" under them all.
    """
    if any(caption.meaning.is_scaled for caption in captions):
        return []
    times = {time for caption in of_chart if (time := time_named(caption.phrase.text))}
    ending = f" {times.pop()}" if len(times) == 1 else ""
    stated = [
        (caption, unit)
        for caption in captions
        for unit in caption.meaning.flow_units or meaning_of(caption.phrase.text + ending).flow_units
    ]
    in_line = [unit for caption, unit in stated if caption.in_line]
    nearest = [unit for caption, unit in stated if caption.distance <= AS_NEAR * stated[0][0].distance]
    return list(dict.fromkeys(in_line or nearest))


def may_be_imperial(flow: Named, captions: list[Caption], page_text: str) -> bool:
    """Return whether an axis does not say whose gallons it counts, on a page that speaks of imperial ones."""
    is_open = flow.unit in ("gpm", "gph") and not any(says_us(each.phrase.text) for each in captions)
    return is_open and says_imperial_gallons(page_text)


def excess(axis: Named, other: Named) -> float:
    """Return the share by which `other` reads higher than `axis`, at the tick where they differ most.

    The difference is taken as a share of the highest value that both axes reach.
    """
    ours, theirs = axis.run, other.run
    scale = SI_PER[other.unit] / SI_PER[axis.unit]
    ends = sorted((ours.ticks[0].place, ours.ticks[-1].place))
    inside = [tick for tick in theirs.ticks if ends[0] - ours.step <= tick.place <= ends[1] + ours.step]
    pairs = [(tick.value * scale, _value_at(ours, tick.place)) for tick in inside or theirs.ticks]
    highest = max(abs(own) for _, own in pairs) or ours.ticks[-1].value
    return max(((value - own) / highest for value, own in pairs), key=abs)


def _value_at(run: Run, place: float) -> float:
    way = -1 if run.upright else 1
    last = len(run.ticks) - 1
    at = next((at for at in range(1, last) if way * run.ticks[at].place >= way * place), last)
    (p0, v0), (p1, v1) = run.ticks[at - 1], run.ticks[at]
    return v0 + (v1 - v0) * (place - p0) / (p1 - p0)


def is_same_quantity(axis: Named, other: Named) -> bool:
    return (axis.unit in LENGTH) == (other.unit in LENGTH)


def agrees(axis: Named, other: Named, liquid: float = ANY_LIQUID) -> bool:
    """Return whether two axes of one chart give the same values. Labels with no ticks get some leeway."""
    loose = [each.run for each in (axis, other) if each.run.loose]
    leeway = sum(OFF_CENTRE * run.size / max(run.box.width, run.box.height) for run in loose)
    return abs(excess(axis, other)) <= (AGREE + leeway if is_same_quantity(axis, other) else liquid)


def named_axes(units: dict[Run, list[str]]) -> list[Named]:
    """Give one unit to each axis of a chart that can have one.

    A caption such as "METERS FEET" or "Flow, gpm (m³/h)" serves two axes. The ratio of their scales shows
    which unit is whose.
    """
    named = {run: own[0] for run, own in units.items() if len(own) == 1}
    for run, other in permutations(units, 2):
        if len(units[run]) > 1 and run not in named:
            pairs = [
                (Named(run, ours), Named(other, theirs))
                for ours in units[run]
                for theirs in units[other] or units[run]
                if ours != theirs
            ]
            fitting = [pair for pair in pairs if agrees(*pair, liquid=WATER)]
            if len(fitting) == 1:
                named |= dict(fitting[0])
    return [Named(run, named[run]) for run in units if run in named]
