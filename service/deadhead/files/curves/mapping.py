"""The option `column`, laid over the columns of a curve file."""

from collections.abc import Mapping

from deadhead.files.curves.layout import Column, Table
from deadhead.files.curves.names import Name, Role
from deadhead.files.table.cells import Sheet
from deadhead.files.table.options import IGNORE, MappedColumn, Roles, completed_unit, no_such_column
from deadhead.files.table.reading import TableRefusal
from deadhead.method.curve import METRES_PER
from deadhead.method.findings import Refusal
from deadhead.method.units import DIAMETER, FLOW, GAUGE, SPEED, difference_unit

ROLES: Roles = {"flow": FLOW, "head": METRES_PER, "diameter": DIAMETER, "speed": SPEED, "name": ()}
AS_ROLE = {
    "flow": Role.FLOW,
    "head": Role.HEAD,
    "diameter": Role.DIAMETER,
    "speed": Role.SPEED,
    "name": Role.NAME,
}


def apply_mapping(sheet: Sheet, tables: list[Table], mapped: Mapping[int, MappedColumn]) -> None:
    present = {column.index for table in tables for column in table.columns}
    faults = [
        no_such_column(sheet, at) for at, each in mapped.items() if at not in present and each.role != IGNORE
    ]
    for table in tables:
        for column in table.columns:
            try:
                if column.index in mapped:
                    _map(column, mapped[column.index], sheet.place(column=column.index))
            except Refusal as refusal:
                faults.append(refusal)
    if faults:
        raise TableRefusal(faults)


def _map(column: Column, mapped: MappedColumn, place: str) -> None:
    """Its names keep what they say of the impeller and speed."""
    stated = [unit for name in column.own for unit in name.units] or [
        unit for name in column.over for unit in name.units
    ]
    stated = [difference_unit(unit) if unit in GAUGE else unit for unit in stated]
    fitting = [unit for unit in stated if unit in ROLES.get(mapped.role, ())] or stated
    units = [completed_unit(unit, mapped.unit, place) for unit in fitting] or [mapped.unit]

    def plain(names: list[Name]) -> list[Name]:
        return [name._replace(role=Role.UNKNOWN, units=(), named=False) for name in names]

    first = Name(AS_ROLE.get(mapped.role, Role.OTHER), tuple(filter(None, units)), named=True)
    column.own, column.over, column.mapped = [first, *plain(column.own)], plain(column.over), True
