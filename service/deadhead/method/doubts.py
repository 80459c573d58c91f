"""What a verdict rests on. These warn, and never change the answer."""

from collections.abc import Sequence

from deadhead.method.compare import above
from deadhead.method.equipment import Assessment, Equipment
from deadhead.method.fluid import Gradient
from deadhead.method.steps import Working
from deadhead.method.suction import Suction, SuctionPressure, source_pressure
from deadhead.method.units import ABSOLUTE, STANDARD_ATMOSPHERE, Quantity, gauge

ESTIMATE_ERROR = 0.20  # of an estimated head
THIN_AIR = 80_000.0  # Pa: a site at about 1,900 m
MOST_NAMED = 5


def head_in_doubt(heads: Sequence[tuple[float, float]]) -> float:
    """Return how much more head, in metres, the pumps would make if their estimates were 20% low."""
    return sum(max(0.0, estimate * (1 + ESTIMATE_ERROR) - head) for head, estimate in heads)


def check_estimates(
    items: Sequence[Assessment],
    discharge: float,
    heads: Sequence[tuple[float, float]],
    gradient: Gradient,
    working: Working,
) -> None:
    """`heads` holds the head of the pump and of each booster, with the highest that is only an estimate."""
    more = head_in_doubt(heads)
    tightest = min(items, key=lambda item: item.discharge_at_mawp.value)
    if not (more and above(discharge + gradient.pressure(more), tightest.discharge_at_mawp.si)):
        return
    doubted = [(head, estimate) for head, estimate in heads if estimate * (1 + ESTIMATE_ERROR) > head]
    room = max(0.0, gradient.head(tightest.discharge_at_mawp.si - discharge))
    share = (room + sum(head for head, _ in doubted)) / sum(estimate for _, estimate in doubted) - 1
    working.warn(
        "verdict_rests_on_estimate",
        f"The verdict rests on an estimated shut-off head, which may be out by {ESTIMATE_ERROR:.0%}. "
        f"{tightest.tag} exceeds its MAWP if the estimate is over {share:.1%} low. Get the maker's figure.",
    )


def check_elevations(items: Sequence[Assessment], discharge: float, working: Working) -> None:
    if credited := [item.tag for item in items if above(discharge, item.mawp.si)]:
        working.warn(
            "verdict_rests_on_elevation",
            f"With no credit for height, the MAWP of {named(credited)} is exceeded. Elevations run from the "
            "pump centreline, not from a plant datum, and the credit needs a line full of liquid.",
        )


def gain_in_thin_air(suction: Suction, working: Working) -> float:
    """Return how much higher the gauge source pressure is at altitude, with its accumulation, in Pa."""
    levels = suction.pressure, suction.relief.mawp if suction.relief else None
    if working.atmosphere or not any(level and level.unit in ABSOLUTE for level in levels):
        return 0.0
    return source_pressure(suction, Quantity(THIN_AIR, "Paa")) - source_pressure(suction)


def check_atmosphere(
    equipment: Sequence[Equipment], items: Sequence[Assessment], source: Suction | Quantity, working: Working
) -> None:
    """An absolute source is more in gauge at altitude, and a gauge rating is not."""
    gain = gain_in_thin_air(source if isinstance(source, Suction) else Suction(source), working)
    if not gain:
        return
    tight = [
        item.tag
        for stated, item in zip(equipment, items, strict=True)
        if above(
            gain, item.margin.si + (STANDARD_ATMOSPHERE - THIN_AIR if stated.mawp.unit in ABSOLUTE else 0)
        )
    ]
    if tight:
        working.warn(
            "verdict_rests_on_atmosphere",
            "The suction pressure is absolute, and was turned into gauge at sea level. At a site 1,900 m up, "
            f"the MAWP of {named(tight)} is exceeded. Give the site's atmospheric pressure.",
        )


def check_liquid_height(suction: Suction, working: Working) -> None:
    if suction.relief and not suction.liquid_height:
        working.warn(
            "liquid_height_missing",
            "The suction vessel is relieving, and may then be full, but no liquid height is stated. The "
            "liquid above the pump adds to the pressure. Give its height, or zero if there is none.",
        )


def check_lighter_liquid(
    items: Sequence[Assessment],
    suction: SuctionPressure,
    deadhead: float,
    gradient: Gradient,
    working: Working,
) -> None:
    """Above the liquid's reach, an item sees the source pressure less a column that is lighter with it."""
    reach = suction.liquid + suction.boosters + deadhead
    high = [
        item.tag
        for item in items
        if above(suction.source, item.mawp.si) and above(gradient.pressure(item.elevation.si), reach)
    ]
    if high:
        working.warn(
            "lighter_liquid_governs",
            f"The source pressure alone exceeds the MAWP of {named(high)}, above the height that the pumps "
            "lift to. A lighter liquid, or gas, gives more pressure there. Work out the lightest liquid too.",
        )


def check_source_relieves(relieving: Quantity, source: float, working: Working) -> None:
    if above(source, gauge(relieving, working.atmosphere)):
        working.warn(
            "lighter_liquid_governs",
            "The source pressure alone exceeds the relieving pressure. A lighter liquid then gives more "
            "relief flow. Work out the lightest liquid too.",
        )


def named(tags: list[str]) -> str:
    """Return the first few tags, for a message."""
    more = len(tags) - MOST_NAMED
    return ", ".join(tags[:MOST_NAMED]) + (f" and {more} more" if more > 0 else "")
