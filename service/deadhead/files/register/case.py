"""From one row of a pump list to the request that states it."""

from collections.abc import Iterable
from typing import Any

from deadhead import limits
from deadhead.files.register import columns as known
from deadhead.files.register import rivals
from deadhead.files.register.checks import check_against
from deadhead.files.register.columns import Field
from deadhead.files.register.layout import Column
from deadhead.files.register.read import Register
from deadhead.files.register.values import RowValues, Value
from deadhead.files.register.words import pump_type, relief_case
from deadhead.files.table.cells import Row
from deadhead.files.table.delimited import SHIFTED
from deadhead.files.table.spelling import is_water_column
from deadhead.method.basis import no_shutoff_head
from deadhead.method.discharge import BlockedDischarge
from deadhead.method.findings import Refusal
from deadhead.method.pump import CENTRIFUGAL, POSITIVE_DISPLACEMENT
from deadhead.method.units import (
    ABSOLUTE,
    LENGTH,
    LEVEL,
    SMALL_PRESSURE,
    STANDARD_ATMOSPHERE,
    Quantity,
    difference_unit,
)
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


class RowCase:
    """`request` goes through the same schema as any other, unless the row has `faults`."""

    def __init__(self, register: Register, row: Row, set_aside: dict[int, str] | None = None) -> None:
        self._register, self._row, self._set_aside = register, row, set_aside or {}
        self.faults: list[Refusal] = []
        self.request: dict[str, Any] = {}
        self._sources: dict[str, Value] = {}
        self._values = values = RowValues(register, row, self._set_aside)
        self.filled = values.filled
        values.fill([known.TAG])
        tag = register.by_field.get(known.TAG)
        self.tag = values.of[known.TAG][0].text if known.TAG in values.of else values.text(tag) if tag else ""
        self._basis = "shutoff" if known.SHUTOFF_HEAD in values.stated else "rated"

        if row.number in register.shifted or known.SPARE_CELLS in values.stated:
            advice = f" Then empty `{known.SPARE_CELLS.title}`." if known.SPARE_CELLS in values.stated else ""
            self.faults.append(Refusal("unreadable_file", f"{self.place('')} {SHIFTED}{advice}"))
            return
        if self.tag and len(self.tag) <= limits.TEXT:
            self.request["id"] = self.request.setdefault("pump", {})["tag"] = self.tag
        elif self.tag:
            self._put(values.of[known.TAG][0] if known.TAG in values.of else None)
        self._take_pump()
        self._take_suction()
        self._take_items()
        self._check()
        if self.request.get("pump", {}).get("type") == POSITIVE_DISPLACEMENT:
            only = no_shutoff_head("/pump")  # whatever else the row lacks
            self.faults = [Refusal(only.code, f"{self.place(only.pointer)}: {only.detail}", only.pointer)]

    def place(self, pointer: str) -> str:
        """Where in the file a part of the request came from."""
        if value := self._source(pointer):
            return self._place(value.column, value.field)
        for field, column in self._register.by_field.items():
            if field.pointer and f"{pointer}/".startswith(f"{self._pointer(field)}/"):
                return self._place(column, field)
        return self._register.sheet.place(self._row.number)

    def without(self, faults: Iterable[tuple[str, str]]) -> "RowCase | None":
        """The row again, with any column that gave one of these faults and is not firm put in doubt."""
        at_fault = ((self._source(pointer), detail) for pointer, detail in faults)
        more = {
            value.column.index: detail
            for value, detail in at_fault
            if value and value.column and not value.firm
        }
        return RowCase(self._register, self._row, self._set_aside | more) if more else None

    def annotated(self, result: BlockedDischarge) -> BlockedDischarge:
        """With all that must be said of the row, before the method's own warnings."""
        check_against(result, self._values)
        result.warnings[:0] = self._values.warnings
        return result

    def _source(self, pointer: str) -> Value | None:
        return next(
            (value for at, value in self._sources.items() if f"{pointer}/".startswith(f"{at}/")), None
        )

    def _place(self, column: Column | None, field: Field) -> str:
        sheet = self._register.sheet
        if not column:
            return f"{sheet.place(self._row.number)} ({field.title}, from `fill`)"
        return f"{sheet.place(self._values.source(column).number, column.index)} ({field.title})"

    def _pointer(self, field: Field) -> str:
        return field.pointer.replace("*", self._basis)

    def _refuse(self, field: Field, detail: str) -> None:
        pointer = self._pointer(field)
        self.faults.append(Refusal("invalid_request", f"{self.place(pointer)}: {detail}", pointer))

    def _put(self, value: Value | None, item: int = 0) -> None:
        if not value:
            return
        pointer = self._pointer(value.field)
        *parents, name = pointer.split("/")[1:]
        part = self.request
        if parents[:1] == ["equipment"]:
            part, parents, pointer = part["equipment"][item], [], f"/equipment/{item}/{name}"
        for parent in parents:
            part = part.setdefault(parent, {})
        number, unit = value.quantity
        part[name] = value.text or ({"value": number, "unit": unit} if unit else number)
        self._sources[pointer] = value

    def _take_pump(self) -> None:
        row = self._values
        measured_on = (
            rivals.one(row, known.TEST_SG) if known.TEST_SG in row.of or self._needs_test_liquid() else None
        )
        head, ratio = rivals.head(row, measured_on.quantity.value if measured_on else None)
        fluid = rivals.fluid(row)
        self._put(fluid)
        if head:
            self._basis = "shutoff" if head.field is known.SHUTOFF_HEAD else "rated"
            self._take_head(head, measured_on, fluid)
        self._put(ratio)
        for pair in ((known.CURVE_IMPELLER, known.IMPELLER), (known.CURVE_SPEED, known.MAX_SPEED)):
            for value in rivals.scaling(row, *pair):
                self._put(value)
        for field in (known.STAGES, known.TOLERANCE, known.OVERSPEED):
            self._put(rivals.one(row, field))
        self._take_type()

    def _needs_test_liquid(self) -> bool:
        self._values.fill(known.HEADS)
        heads = (value for field in known.HEADS for value in self._values.of.get(field, ()))
        return any(value.quantity.unit not in LENGTH or self._is_water_column(value) for value in heads)

    def _is_water_column(self, head: Value) -> bool:
        if not (column := head.column) or column.told:
            return False
        text = self._values.text(column)
        return column.in_water_column or (not text[-1:].isdigit() and is_water_column(text))

    def _take_head(self, head: Value, measured_on: Value | None, fluid: Value | None) -> None:
        if (column := head.column) and head.quantity.unit in LENGTH and self._is_water_column(head):
            if measured_on:
                head = head._replace(quantity=Quantity(head.quantity.si * 1000, "mmH2O"))
            elif fluid and rivals.specific_gravity(fluid) < 0.995:
                said = (
                    "was read as a head of the liquid. If it is a pressure, in water column, "
                    "the answer is too low: "
                    "send the liquid's SG as `fill=test_specific_gravity:VALUE`"
                )
                self._values.doubt(column, said)
        self._put(head)
        if head.quantity.unit not in LENGTH:
            self._put(measured_on)
            if not measured_on and known.TEST_SG not in self._values.stated:
                self._refuse(
                    head.field,
                    "a pressure rise needs the SG of the liquid that it was measured on. "
                    "Add `Test SG`, or send `fill=test_specific_gravity:VALUE`.",
                )

    def _take_type(self) -> None:
        row = self._values
        row.fill([known.TYPE])
        for value in row.of.get(known.TYPE, ()):
            kind = pump_type(value.text)
            if kind == POSITIVE_DISPLACEMENT and value.firm:
                self._put(value._replace(text=kind))
                return
            if kind == CENTRIFUGAL:
                self._put(value._replace(text=kind))
            elif value.column and (self._basis == "shutoff" or not value.firm):
                if value.firm or kind:
                    row.doubt(
                        value.column,
                        "is not known as a centrifugal pump, but was taken for one. "
                        "A positive-displacement pump has no shut-off head",
                    )
            else:
                self._refuse(
                    known.TYPE,
                    f"{quoted(value.text)} is not known. Write `centrifugal`, "
                    "or a positive-displacement type such as `gear`.",
                )

    def _take_suction(self) -> None:
        row = self._values
        atmosphere = rivals.one(row, known.ATMOSPHERE)
        source, way = rivals.source(row, atmosphere.quantity if atmosphere else None)
        for value in (atmosphere, source, rivals.raising(row, known.LIQUID_HEIGHT)):
            self._put(value)
        if way and way.text and not (case := relief_case(way.text)):
            self._refuse(
                way.field,
                f"{quoted(way.text)} is not known. Write `single device`, `multiple devices` or `fire`.",
            )
        elif way:
            self._put(way._replace(text=case or "") if way.text else way)
        if not source:
            return
        if (
            atmosphere
            and source.quantity.unit in ABSOLUTE
            and atmosphere.quantity.si > STANDARD_ATMOSPHERE * 1.001
        ):
            row.warn(
                "credit_taken",
                f"The atmosphere of {atmosphere} is above the standard one, and lowers the pressure.",
            )
        # The result's unit is that of the list's own suction column, whichever rival or small unit governs.
        own = next((each for each in row.of.get(known.SUCTION, ()) if each.firm), source)
        unit = difference_unit(own.quantity.unit)
        if unit in SMALL_PRESSURE and own.column and own.column.unit in LEVEL:
            unit = difference_unit(own.column.unit)
        if unit != difference_unit(source.quantity.unit) and unit not in SMALL_PRESSURE:
            self.request["output_units"] = {"pressure": unit}

    def _take_items(self) -> None:
        """Each rating column is an item. Height and hydrotest are credited only to the one they must fit."""
        row = self._values
        row.fill([known.MAWP])
        by_column: dict[int, list[Value]] = {}
        for value in row.of.get(known.MAWP, ()):
            by_column.setdefault(value.column.index if value.column else -1, []).append(value)
        ratings = [each for values in by_column.values() if (each := rivals.worst(row, values))]
        if not ratings:
            return
        ratings.sort(key=lambda rating: not rating.firm)
        elevation, hydrotest = rivals.one(row, known.ELEVATION), rivals.one(row, known.HYDROTEST)
        row.fill([known.EQUIPMENT_TAG])
        named = next((each.text for each in row.of.get(known.EQUIPMENT_TAG, ())), "")
        name = (named or self.request.get("id", f"Row {self._row.number}"))[: limits.TEXT]
        apart = [each for each in ratings if not (each.column and each.column.meaning.is_casing)]
        firm = [each for each in apart if each.firm] or apart
        main = firm[0] if len(firm) == 1 else None
        self.request["equipment"] = items = []
        for number, rating in enumerate(ratings):
            of = (
                f": {rating.column.letter} {rating.column.title}"[:80]
                if rating.column and len(ratings) > 1
                else ""
            )
            items.append(
                {
                    "tag": name
                    if not of or (rating is main and rating.firm)
                    else name[: limits.TEXT - len(of)] + of
                }
            )
            self._put(rating, number)
            if elevation and (elevation.quantity.value <= 0 or (rating is main and elevation.firm)):
                self._put(elevation, number)
            if rating is main or len(ratings) == 1:
                self._put(hydrotest, number)
        for value in filter(None, (elevation, hydrotest)):
            if value not in self._sources.values():
                row.warn(
                    "worst_governs",
                    f"{value.field.title}: {value} was not used, as it is not plain which item it is of.",
                )

    def _check(self) -> None:
        """What the schema would refuse too, said in the list's own words."""
        row = self._values
        cells = [(column, refusal) for column, refusal in row.faults if column.field]
        if known.SHUTOFF_HEAD in row.stated:
            cells = [each for each in cells if each[0].field not in (known.RATED_HEAD, known.SHUTOFF_RATIO)]
        self.faults[:0] = [
            Refusal(
                refusal.code,
                f"{self._place(column, column.field)}{refusal.detail}",
                self._pointer(column.field),
            )
            for column, refusal in cells
            if column.field
        ]
        for group in known.ESSENTIAL:
            if row.stated.isdisjoint(group):
                present = next((field for field in group if field in self._register.by_field), group[0])
                self._refuse(present, f"fill in {_either(group[:2])}. There is no default.")
        used = {value.field for value in self._sources.values()}
        for needed, field in NEEDS:
            values = row.of.get(field, ())
            counts = field in used or (field is not known.RATED_HEAD and any(each.firm for each in values))
            if counts and row.stated.isdisjoint(needed):
                option = (
                    f", send `fill={needed[0].role}:VALUE`"
                    if field in (known.RATED_HEAD, known.VESSEL_MAWP)
                    else ""
                )
                self._refuse(
                    needed[0],
                    f"`{field.title}` needs {_either(needed)}. Fill that in{option}, or empty this.",
                )


def _either(fields: tuple[Field, ...]) -> str:
    return " or ".join(f"`{field.title}`" for field in fields)
