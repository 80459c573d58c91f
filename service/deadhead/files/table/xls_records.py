"""What xlrd passes over in an XLS sheet: formulas that were never calculated, and text boxes.

An XLS file is a stream of records. Each starts with two 16-bit numbers, its kind and its length.
"""

import struct
from collections.abc import Iterator
from typing import NamedTuple

_BEGIN, _END, _CONTINUE = 0x0809, 0x000A, 0x003C
_FORMULA, _OBJECT, _TEXT = 0x0006, 0x005D, 0x01B6
_CALCULATED_BY = 0x01C1  # a spreadsheet writes this record, and a library that cannot calculate does not
_COMMENT_OBJECT = 0x19
_NO_NUMBER = b"\xff\xff"  # ends a result that is text, a truth value, an error or empty
_EMPTY = 3


class Extras(NamedTuple):
    """`uncalculated` holds (row, column) pairs, both counted from 0."""

    uncalculated: set[tuple[int, int]]
    text_boxes: list[str]


def _records(stream: bytes, start: int) -> Iterator[tuple[int, bytes]]:
    """Yield the records of the workbook's own part, or of one sheet and the charts inside it."""
    depth = 0
    while start + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, start)
        yield kind, stream[start + 4 : start + 4 + length]
        start += 4 + length
        depth += (kind == _BEGIN) - (kind == _END)
        if kind == _END and depth <= 0:
            return


def saved_by_a_spreadsheet(stream: bytes, start: int) -> bool:
    """Say whether the workbook that starts here was saved by a program that calculates its formulas."""
    return any(kind == _CALCULATED_BY for kind, _ in _records(stream, start))


def read_extras(stream: bytes, start: int, *, calculated: bool) -> Extras:
    """Read the sheet that starts here.

    A library writes an empty result or a zero for a formula. So such a result counts only if the workbook
    was `calculated`.
    """
    extras = Extras(set(), [])
    is_comment, characters_due = False, 0
    for kind, data in _records(stream, start):
        if kind == _FORMULA and not calculated:
            row, column, _, result = struct.unpack_from("<HHH8s", data)
            if result == bytes(8) or (result.endswith(_NO_NUMBER) and result[0] == _EMPTY):
                extras.uncalculated.add((row, column))
        elif kind == _OBJECT:
            is_comment = data[4:5] == bytes([_COMMENT_OBJECT])
        elif kind == _TEXT and not is_comment:
            characters_due = int.from_bytes(data[10:12], "little")
            extras.text_boxes.append("")
        elif kind == _CONTINUE and characters_due > 0 and data:
            text = data[1:].decode("utf-16-le" if data[0] & 1 else "latin-1", "replace")
            extras.text_boxes[-1] += text
            characters_due -= len(text)
    return extras
