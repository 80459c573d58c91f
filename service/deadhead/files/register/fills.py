"""The option `fill`: a value for the rows that have none."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from deadhead.files.register import fields as known
from deadhead.files.register.fields import Field
from deadhead.files.register.words import pump_type, relief_case
from deadhead.files.table.options import bad_option, parse_role
from deadhead.files.table.spelling import PERCENT
from deadhead.wording import quoted

_WORDS = {
    known.TYPE: (pump_type, "a type such as `centrifugal`"),
    known.RELIEF_CASE: (relief_case, "`single_device`, `multiple_devices` or `fire`"),
}


class Fill(NamedTuple):
    value: float | str
    unit: str | None
    text: str  # the option, as sent


def read_fills(texts: Sequence[str]) -> dict[Field, Fill]:
    """
    >>> read_fills(["suction_pressure:2.5:bar(g)"])[known.SUCTION][:2]
    (2.5, 'barg')
    """
    fills: dict[Field, Fill] = {}
    for text in texts:
        role, value, unit = (part.strip() for part in [*text.split(":", 2), "", ""][:3])
        mapped = parse_role("fill", text, role.lower(), unit, known.ROLES)
        field = known.BY_ROLE[mapped.role]
        group = next((group for group in known.ESSENTIAL if field in group), (field,))
        if any(each in fills for each in group):
            raise bad_option("fill", f"{quoted(text)} fills what another `fill` does. Send one of them.")
        if field.units and PERCENT not in field.units and not mapped.unit:
            raise bad_option(
                "fill", f"{quoted(text)} needs its unit: `{role}:VALUE:{next(iter(field.units))}`."
            )
        fills[field] = Fill(_value(field, value, text), mapped.unit, text)
    return fills


def _value(field: Field, value: str, text: str) -> float | str:
    if field in _WORDS:
        read, choices = _WORDS[field]
        if not read(value):
            raise bad_option("fill", f"{quoted(text)} is not known. Send {choices}.")
    elif field.units is not None:
        if not re.fullmatch(r"[-+]?([0-9]{1,15}\.?|[0-9]{0,15}\.[0-9]{1,20})", value):
            raise bad_option(
                "fill", f"{quoted(text)} needs a number after its role, with a decimal point if any."
            )
        return float(value)
    elif not value:
        raise bad_option("fill", f"Send role:value, as in `shutoff_ratio:1.4`; not {quoted(text)}.")
    return value
