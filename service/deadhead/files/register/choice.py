"""Chooses among a row's candidates for one input: the one that gives the highest answer governs."""

from collections.abc import Callable, Sequence

from deadhead.files.register.cells import Candidates, Value
from deadhead.files.register.fields import Field
from deadhead.files.register.figures import fitted
from deadhead.files.register.findings import Findings
from deadhead.files.register.pump_list import PumpRow
from deadhead.method.compare import equal
from deadhead.method.units import LEVEL, gauge
from deadhead.wording import joined


class Choice:
    """A row's candidates, which take in the user's fills as they are needed."""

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
        chosen, size = values[0], size or size_of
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
        rest = {each for each in columns if not each.meaning.is_lesser}
        if chosen.column and len(rest) <= 1 and all(each.meaning.is_operating_suction for each in rest):
            problem = "says that this is not the highest value, and the row gives no maximum"
            self.found.ask_about_heading(chosen.column, problem)
        return chosen

    def one(self, field: Field) -> Value | None:
        return self.worst(self.all(field))


def size_of(value: Value) -> float:
    size = gauge(value.quantity, None) if value.quantity.unit in LEVEL else value.quantity.si
    return -size if value.field.lowest_is_worst else size
