"""From one row of a register to the request that states it."""

from typing import Any

from deadhead import limits
from deadhead.files.register import columns as known
from deadhead.files.register.columns import Field
from deadhead.files.register.read import Column, Register, unit_advice
from deadhead.files.table.cells import NoValue, Row
from deadhead.files.table.delimited import SHIFTED
from deadhead.files.table.numbers import is_blank, written
from deadhead.files.table.spelling import PERCENT
from deadhead.method.basis import no_shutoff_head
from deadhead.method.findings import Refusal
from deadhead.method.pump import POSITIVE_DISPLACEMENT
from deadhead.method.units import LEVEL, difference_unit
from deadhead.wording import quoted

# The second of each pair has no meaning without one of the first, and must not be dropped.
NEEDS = (
    ((known.MAWP,), known.ELEVATION),
    ((known.MAWP,), known.HYDROTEST),
    ((known.VESSEL_MAWP,), known.RELIEF_CASE),
    ((known.VESSEL_MAWP,), known.ACCUMULATION),
    ((known.RELIEF_CASE, known.ACCUMULATION), known.VESSEL_MAWP),
    ((known.SHUTOFF_RATIO,), known.RATED_HEAD),
)
RIVALS = (
    (known.SG, known.FLUID_DENSITY),
    (known.SUCTION, known.VESSEL_MAWP),
    (known.RELIEF_CASE, known.ACCUMULATION),
)


class RowCase:
    """`request` goes through the same schema as any other, unless the row has `faults`."""

    def __init__(self, register: Register, row: Row) -> None:
        self._register, self._row = register, row
        self._columns = register.by_field
        self.faults: list[Refusal] = []
        self.request: dict[str, Any] = {}
        self.tag = row.text(self._columns[known.TAG].index) if known.TAG in self._columns else ""
        filled = {field: at for field, at in self._columns.items() if not is_blank(row.cell(at.index))}
        if known.SHUTOFF_HEAD in filled:
            filled.pop(known.RATED_HEAD, None)
            filled.pop(known.SHUTOFF_RATIO, None)
        self._basis = "shutoff" if known.SHUTOFF_HEAD in filled else "rated"

        if row.number in register.shifted or known.SPARE_CELLS in filled:
            advice = f" Then empty `{known.SPARE_CELLS.title}`." if known.SPARE_CELLS in filled else ""
            self.faults.append(Refusal("unreadable_file", f"{self.place('')} {SHIFTED}{advice}"))
            return
        for field, column in filled.items():
            try:
                self._put(self._pointer(field), self._value(field, column))
            except Refusal as refusal:
                pointer = self._pointer(field)
                self.faults.append(Refusal(refusal.code, f"{self.place(pointer)}{refusal.detail}", pointer))
        self._check(filled)
        if self.request.get("pump", {}).get("type") == POSITIVE_DISPLACEMENT:
            only = no_shutoff_head("/pump")  # whatever else the row lacks
            self.faults = [Refusal(only.code, f"{self.place(only.pointer)}: {only.detail}", only.pointer)]
        if self.tag and len(self.tag) <= limits.TEXT:
            self.request["id"] = self.tag
        for item in self.request.get("equipment", ()):
            item["tag"] = self.request.get("id", f"Row {row.number}")

    def place(self, pointer: str) -> str:
        """Where in the file a part of the request came from."""
        for field, column in self._columns.items():
            if field.pointer and f"{pointer}/".startswith(f"{self._pointer(field)}/"):
                return f"{self._register.sheet.place(self._row.number, column.index)} ({field.title})"
        return self._register.sheet.place(self._row.number)

    def _pointer(self, field: Field) -> str:
        return field.pointer.replace("*", self._basis)

    def _put(self, pointer: str, value: object) -> None:
        *parents, name = pointer.split("/")[1:]
        part = self.request
        if parents[:1] == ["equipment"]:
            part, parents = part.setdefault("equipment", [{}])[0], []
        for parent in parents:
            part = part.setdefault(parent, {})
        part[name] = value

    def _value(self, field: Field, column: Column) -> object:
        cell = self._row.cell(column.index)
        if field.units is None and not isinstance(cell, NoValue):
            return _text(field, self._row.text(column.index))
        try:
            value, unit = self._register.numbers.read(cell)
        except ValueError as error:
            raise Refusal("ambiguous_file" if written(cell) else "unreadable_file", f": {error}") from None
        if not unit or (column.unit in LEVEL and unit == difference_unit(column.unit)):
            unit = column.unit
        if field is known.SHUTOFF_RATIO and unit == PERCENT:
            return value / 100
        if field.units and PERCENT in field.units and unit in (None, PERCENT):
            if unit is None and 0 < value < 1:
                detail = f": {value:g} may be a fraction or a percentage. Add `%` to the cell or the header."
                raise Refusal("units_missing", detail)
            return value
        if field.units and unit in field.units:
            return {"value": value, "unit": unit}
        if field.units or unit:
            raise Refusal("units_missing", f" {unit_advice(field, unit)}")
        return value

    def _check(self, filled: dict[Field, Column]) -> None:
        """What the schema would refuse too, said in the register's own words."""

        def refuse(field: Field, detail: str) -> None:
            pointer = self._pointer(field)
            self.faults.append(Refusal("invalid_request", f"{self.place(pointer)}: {detail}", pointer))

        def either(fields: tuple[Field, ...]) -> str:
            return " or ".join(f"`{field.title}`" for field in fields)

        for group in known.ESSENTIAL:
            if not filled.keys() & group:
                present = next(field for field in group if field in self._columns)
                refuse(present, f"fill in {either(group)}. There is no default.")
        for needed, field in NEEDS:
            if field in filled and not filled.keys() & needed:
                refuse(needed[0], f"`{field.title}` needs {either(needed)}. Fill that in, or empty this.")
        for pair in RIVALS:
            if filled.keys() >= set(pair):
                refuse(pair[1], f"fill in {either(pair)}, not both.")


def _text(field: Field, text: str) -> str:
    if field is known.TYPE:
        word, choices = known.pump_type(text), "`centrifugal`, or a positive-displacement type such as `gear`"
    elif field is known.RELIEF_CASE:
        word, choices = known.relief_case(text), "`single device`, `multiple devices` or `fire`"
    else:
        return text
    if word is None:
        raise Refusal("invalid_request", f": {quoted(text)} is not known. Write {choices}.")
    return word
