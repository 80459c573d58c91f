"""A case, a scenario and a row are shown alike. This gives them one shape, and puts the worst first."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any, NamedTuple

from deadhead.method.conclusion import FAIL, IN_DOUBT, NO_RATING, PASS
from deadhead.method.units import Quantity
from deadhead.web import rounding

Json = dict[str, Any]

REFUSED = "refused"
# An entry with no answer may be over its rating too, so it stands next to those that are.
WORST_FIRST = FAIL, REFUSED, IN_DOUBT, NO_RATING, PASS
LONGEST_NAME = 40  # characters


class NotComparable(Exception):
    """The file holds a recorded answer that cannot be compared with today's. The message says why."""


class Entry(NamedTuple):
    """One outcome, with either a `result` or a `problem`.

    `place` says where it is: "row 7", "case 3", a scenario's name, or nothing for a single case.
    `tag` is the pump's tag or the case's id, where the place does not name it.
    """

    place: str
    tag: str
    result: Json
    problem: Json

    @property
    def name(self) -> str:
        return f"{shortened(self.tag)} ({self.place})" if self.tag else self.place

    @property
    def standing(self) -> str:
        """Its conclusion, or "refused"."""
        return REFUSED if self.problem else str(self.result["conclusion"])

    @property
    def governing_item(self) -> Json:
        """The item with the highest ratio of pressure to MAWP; empty if nothing was rated."""
        items: list[Json] = self.result.get("equipment") or []
        return next((item for item in items if item["tag"] == self.result["governing_equipment"]), {})


def entries_of(answer: Json) -> list[Entry]:
    """Return the answer's scenarios, rows or cases in their order. A single case is its own entry."""
    if "results" not in answer:
        return [Entry("", "", answer, {})]
    return [
        Entry(_place(each, number), each.get("id") or "", each.get("result") or {}, each.get("problem") or {})
        for number, each in enumerate(answer["results"], 1)
    ]


def _place(entry: Json, number: int) -> str:
    if "row" not in entry:
        return str(entry.get("name", f"case {number}"))
    return (f"sheet {entry['sheet']}, " if entry.get("sheet") else "") + f"row {entry['row']}"


def worst_first(entries: Iterable[Entry]) -> list[Entry]:
    """Sort by conclusion, then by how near the governing item is to its MAWP, then by pressure."""

    def rank(entry: Entry) -> tuple[int, float, float]:
        pressure = entry.result.get("max_blocked_discharge_pressure")
        ratio = entry.governing_item.get("ratio", 0)
        return WORST_FIRST.index(entry.standing), -ratio, -Quantity(**pressure).si if pressure else 0

    return sorted(entries, key=rank)


def shortened(name: str) -> str:
    return name if len(name) <= LONGEST_NAME else name[: LONGEST_NAME - 3] + "..."


def show(quantity: Json | None, way: str = rounding.NEAREST, places: int = 0) -> str:
    """Round a quantity as the sheet does, with a minus sign that every console has.

    >>> show({"value": -63.39696, "unit": "psi"}), show(None)
    ('-63.4 psi', '')
    """
    if not quantity:
        return ""
    return rounding.show(Quantity(float(quantity["value"]), quantity["unit"]), way, places).replace("−", "-")


def places_apart(first: float, second: float) -> int:
    """Return the fewest decimal places at which two numbers that differ are sure to read differently.

    >>> places_apart(150.003, 150), places_apart(160, 150), places_apart(150, 150)
    (3, 0, 0)
    """
    return max(0, -Decimal(f"{abs(first - second):.3g}").adjusted())
