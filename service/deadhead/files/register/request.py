"""Writes the values that were chosen for a row as a case, and remembers the cell behind each field."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from deadhead import limits
from deadhead.files.register import fields as known
from deadhead.files.register.advice import fill_options
from deadhead.files.register.cells import Value, options_for
from deadhead.files.register.column import Column
from deadhead.files.register.fields import Field
from deadhead.files.register.pump_list import PumpRow
from deadhead.files.register.ratings import Item
from deadhead.files.register.vocabulary import names_an_item
from deadhead.files.register.words import relief_case
from deadhead.files.register.worst_case import Chosen
from deadhead.files.table.delimited import SHIFTED
from deadhead.method.basis import no_shutoff_head
from deadhead.method.findings import Option, Refusal
from deadhead.method.pump import POSITIVE_DISPLACEMENT
from deadhead.method.units import LENGTH, LEVEL, SMALL_PRESSURE, difference_unit
from deadhead.wording import quoted

_NEEDS = {
    field: tuple(known.BY_ROLE[role] for role in field.needs.split()) for field in known.FIELDS if field.needs
}


class RowCase(NamedTuple):
    """`request` goes through the same schema as any other case. `values` gives the value at each pointer."""

    row: PumpRow
    tag: str
    basis: str  # `shutoff` or `rated`: where the row's head stands in the case
    request: dict[str, Any]
    values: Mapping[str, Value]

    def pointer(self, field: Field) -> str:
        return field.pointer.replace("*", self.basis)

    def value_at(self, pointer: str) -> Value | None:
        return next((value for at, value in self.values.items() if f"{pointer}/".startswith(f"{at}/")), None)

    def place(self, pointer: str) -> str:
        """Say where in the file a part of the request came from."""
        if value := self.value_at(pointer):
            return self.place_of(value.column, value.field)
        for field, column in self.row.register.by_field.items():
            if field.pointer and f"{pointer}/".startswith(f"{self.pointer(field)}/"):
                return self.place_of(column, field)
        return self.row.register.sheet.place(self.row.number)

    def place_of(self, column: Column | None, field: Field) -> str:
        sheet = self.row.register.sheet
        if not column:
            return f"{sheet.place(self.row.number)} ({field.title}, as you gave it)"
        return f"{sheet.place(self.row.holder(column).number, column.index)} ({field.title})"


def write_case(chosen: Chosen) -> tuple[RowCase, list[Refusal]]:
    """Return the row's case, and the faults that keep it from being worked out."""
    row, stated, used = chosen.candidates.row, chosen.candidates.stated, chosen.values
    tag_column = row.register.by_field.get(known.TAG)
    tag = used[known.TAG].text if known.TAG in used else row.text(tag_column) if tag_column else ""
    basis = "shutoff" if known.SHUTOFF_HEAD in stated and known.RATED_HEAD not in used else "rated"
    request: dict[str, Any] = {}
    values: dict[str, Value] = {}
    case = RowCase(row, tag, basis, request, values)
    if row.number in row.register.shifted or known.SPARE_CELLS in stated:
        advice = (
            f" Then empty its cell under {quoted(known.SPARE_CELLS.title)}."
            if known.SPARE_CELLS in stated
            else ""
        )
        return case, [Refusal("unreadable_file", f"{case.place('')} {SHIFTED}{advice}")]

    def put(value: Value, pointer: str) -> None:
        *parents, name = pointer.split("/")[1:]
        part: Any = request
        for parent in parents:
            part = part[int(parent)] if parent.isdigit() else part.setdefault(parent, {})
        number, unit = value.quantity
        part[name] = value.text or ({"value": number, "unit": unit} if unit else number)
        values[pointer] = value

    if tag and len(tag) <= limits.TEXT:
        request.update(id=tag, pump={"tag": tag})
    for field, value in used.items():
        if field is known.RELIEF_CASE:
            if name := relief_case(value.text):
                put(value._replace(text=name), field.pointer)
        elif field is not known.EQUIPMENT_TAG and not (field is known.TAG and "id" in request):
            put(value, case.pointer(field))
    if unit := _output_unit(chosen):
        request["output_units"] = {"pressure": unit}
    for number, item in enumerate(chosen.items):
        request.setdefault("equipment", []).append({"tag": _item_tag(item, chosen, request.get("id"))})
        for value in (item.rating, *item.details):
            put(value, value.field.pointer.replace("0", str(number)))

    if request.get("pump", {}).get("type") == POSITIVE_DISPLACEMENT:
        only = no_shutoff_head("/pump")  # this matters more than whatever else the row lacks
        return case, [Refusal(only.code, f"{case.place(only.pointer)}: {only.detail}", only.pointer)]
    return case, [*_bad_cells(case, chosen), *_missing(case, chosen)]


def _output_unit(chosen: Chosen) -> str | None:
    """Return the unit of the list's own suction column, if the value that governs is in another."""
    source = next((chosen.values[field] for field in known.SOURCES if field in chosen.values), None)
    if not source:
        return None
    own = next((each for each in chosen.candidates.of.get(known.SUCTION, ()) if each.exact), source)
    unit = difference_unit(own.quantity.unit)
    if unit in SMALL_PRESSURE and own.column and own.column.unit in LEVEL:
        unit = difference_unit(own.column.unit)
    return unit if unit != difference_unit(source.quantity.unit) and unit not in SMALL_PRESSURE else None


def _item_tag(item: Item, chosen: Chosen, pump: str | None) -> str:
    """Name the item that a rating is of. The row's equipment tag goes only to that item's own rating."""
    named = chosen.values.get(known.EQUIPMENT_TAG) if item.is_main else None
    name = (named.text if named else pump or f"Row {chosen.candidates.row.number}")[: limits.TEXT]
    column = item.rating.column
    is_the_pumps = len(chosen.items) == 1 and not (column and names_an_item(column.meaning.terms))
    if not column or is_the_pumps or (item.is_main and (item.rating.exact or named)):
        return name
    suffix = f": {column.letter} {column.title}"[:80]
    return name[: limits.TEXT - len(suffix)] + suffix


def _bad_cells(case: RowCase, chosen: Chosen) -> Iterator[Refusal]:
    for cell in chosen.candidates.bad_cells:
        detail = f"{case.place_of(cell.column, cell.field)}{cell.refusal.detail}"
        yield Refusal(cell.refusal.code, detail, case.pointer(cell.field), options_for(cell))


def _missing(case: RowCase, chosen: Chosen) -> Iterator[Refusal]:
    """Yield what the schema would refuse too, but in the list's own words."""
    candidates, stated = chosen.candidates.of, chosen.candidates.stated

    def fault(field: Field, detail: str, options: Sequence[Option] = ()) -> Refusal:
        pointer = case.pointer(field)
        return Refusal("invalid_request", f"{case.place(pointer)}: {detail}", pointer, options)

    for field in known.HEADS:
        head = chosen.values.get(field)
        if head and head.quantity.unit not in LENGTH and known.TEST_SG not in stated:
            detail = "a pressure rise needs the SG of the liquid on which it was measured. Give its Test SG."
            yield fault(field, detail, fill_options(known.TEST_SG))
    if (way := chosen.values.get(known.RELIEF_CASE)) and way.column and not relief_case(way.text):
        detail = f'{quoted(way.text)} is not known. Write "single device", "multiple devices" or "fire".'
        yield fault(known.RELIEF_CASE, detail, in_place_of(way.column, known.RELIEF_CASE))
    for group in known.ESSENTIAL:
        if stated.isdisjoint(group):
            present = next((field for field in group if field in case.row.register.by_field), group[0])
            yield fault(present, f"fill in {_either(group[:2])}. There is no default.", fill_options(present))
    for field, needed in _NEEDS.items():
        # A rated head that was not used needs nothing. Any other exact value must not be dropped unseen.
        values = () if field is known.RATED_HEAD else candidates.get(field, ())
        exact = [each for each in values if not each.column or each.column.meaning.exact]
        if (exact or field in chosen.values) and stated.isdisjoint(needed):
            detail = f"{field.title} needs {_either(needed)}. Give that, or leave this out."
            unread = [each.column.set_aside for each in exact if each.column and field not in known.SOURCES]
            can_fill = needed[0] not in known.SOURCES or stated.isdisjoint(known.SOURCES)
            yield fault(needed[0], detail, [*(fill_options(needed[0]) if can_fill else ()), *unread[:1]])


def in_place_of(column: Column, field: Field) -> list[Option]:
    """Return the options that give an input one value, in the place of a column that cannot be read."""
    return [
        each._replace(
            label=f"{column.set_aside.label}. {each.label}", query=f"{column.set_aside.query}&{each.query}"
        )
        for each in fill_options(field)
    ]


def _either(fields: tuple[Field, ...]) -> str:
    return " or ".join(field.title for field in fields)
