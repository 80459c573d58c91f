"""The earlier names of `options.py`, until the list reader has moved to the new ones."""

from deadhead.files.table.options import (
    HEADER_ROWS,
    IGNORE,
    bad_option,
    has_number,
    no_such_column,
    row_span,
    transposed,
    within,
)
from deadhead.files.table.options import MappedColumn as Told
from deadhead.files.table.options import MappedColumns as ToldColumns
from deadhead.files.table.options import completed_unit as completed
from deadhead.files.table.options import parse_column_options as told_columns
from deadhead.files.table.options import parse_role as told_role

__all__ = ["HEADER_ROWS", "IGNORE", "Told", "ToldColumns", "bad_option", "completed", "has_number"]
__all__ += ["no_such_column", "row_span", "told_columns", "told_role", "transposed", "within"]
