"""The options that settle a complaint about a column, or about a value that is missing."""

from functools import lru_cache

from deadhead.files.register import fields as known
from deadhead.files.register.fields import Field
from deadhead.files.table.cells import choice
from deadhead.files.table.spelling import UNKNOWN, VACUUM
from deadhead.method.findings import Option
from deadhead.method.units import PRESSURE

_USUAL_UNITS = "ft", "m", "psig", "barg", "kPag", "psia", "bara", "in", "mm", "rpm", "kg/m3", "lb/ft3"
_MOST_UNITS = 3  # that are offered by name


def usual_units(field: Field) -> list[str]:
    return [unit for unit in _USUAL_UNITS if unit in (field.units or ())][:_MOST_UNITS]


def fits(field: Field, unit: str | None) -> bool:
    """Return whether numbers in this unit can be read as the input."""
    return not field.needs_unit or VACUUM.get(unit or "", unit) in (field.units or ())


@lru_cache(maxsize=1024)
def role_options(letter: str, unit: str | None, field: Field) -> tuple[Option, ...]:
    """Return the ways to read a column as this input. There are none if its unit cannot be that input's.

    >>> [each.query for each in role_options("D", "bar", known.SUCTION)]
    ['column=D:suction_pressure:barg', 'column=D:suction_pressure:bara']
    """
    label, column = f"Read {letter} as {field.title}", f"{letter}:{field.role}"
    if fits(field, unit):
        return (choice(label, column=column),)
    if unit in PRESSURE:
        levels = (each for each in (f"{unit}g", f"{unit}a") if fits(field, each))
        return tuple(choice(f"{label}, in {each}", column=f"{column}:{each}") for each in levels)
    if unit not in (None, UNKNOWN):
        return ()
    usual = (choice(f"{label}, in {each}", column=f"{column}:{each}") for each in usual_units(field))
    return (*usual, choice(f"{label}, in another unit", "The unit", column=f"{column}:{{value}}"))


@lru_cache
def fill_options(field: Field) -> tuple[Option, ...]:
    """Return the ways to give this input to every row that lacks it."""
    if field is known.RELIEF_CASE:
        cases = "single_device", "multiple_devices", "fire"
        return tuple(
            choice(f"Take the relief case as {case.replace('_', ' ')}", fill=f"{field.role}:{case}")
            for case in cases
        )
    label, fill = f"Give the {field.title} for rows that have none", f"{field.role}:{{value}}"
    if not field.needs_unit:
        return (choice(label, field.title, fill=fill),)
    return tuple(
        choice(f"{label}, in {unit}", f"{field.title}, in {unit}", fill=f"{fill}:{unit}")
        for unit in usual_units(field)
    )


def which_column(field: Field) -> Option:
    return choice(f"Say which column is the {field.title}", "Its letter", column=f"{{value}}:{field.role}")


def set_aside(names: str) -> Option:
    """Return the option that leaves these columns or rows unread."""
    return Option(f"Set {names} aside", f"ignore={names}")


def checked(names: str, label: str = "") -> Option:
    """Return the option by which the engineer says that these cells may stand as they were read."""
    return Option(label or f"I have checked {names}: the answer stands", f"checked={names}")


def unit_advice(field: Field, unit: str | None) -> str:
    """Say what is wrong with the unit of a column or a cell, in words that follow its place."""
    units = list(field.units or ())
    if unit in PRESSURE and f"{unit}a" in units:
        choices = " or ".join(level for level in (f"{unit}g", f"{unit}a") if level in units)
        return f"is neither gauge nor absolute: say {choices}."
    if not units:
        return "takes a plain number, with no unit."
    fault = "is in a unit that does not fit" if unit else "states no unit"
    return f'{fault}. Give one such as {", ".join(units[:6])}, as in "{field.title} ({units[0]})".'
