"""The faults that would spoil every row of a list, and so refuse the whole file."""

from collections.abc import Collection, Iterator

from deadhead import limits
from deadhead.files.register import fields as known
from deadhead.files.register.advice import fill_options, fits, unit_advice, which_column
from deadhead.files.register.column import Column
from deadhead.files.register.fields import Field
from deadhead.files.register.harmless import Kind
from deadhead.files.register.header import Header
from deadhead.files.table.cells import Row, choice, over_limit, units_missing, unreadable
from deadhead.files.table.numbers import is_blank, parse_number
from deadhead.method.findings import Refusal
from deadhead.method.units import PRESSURE
from deadhead.wording import joined, quoted

MOST_NAMED = 20  # columns in one message
_MOST_OFFERED = 5  # columns that are offered for an input that is missing


def column_faults(
    header: Header, columns: list[Column], rows: list[Row], filled: Collection[Field]
) -> Iterator[Refusal]:
    """Yield a fault for each column with no unit, and for each input that no column or fill gives."""
    sheet, number = header.sheet, header.main and header.main.number
    lacking = [column for column in columns if _lacks_unit(column, rows)]
    usable = {column.field for column in columns if column not in lacking} | set(filled)
    missing = [group for group in known.ESSENTIAL if usable.isdisjoint(group)]
    for column in lacking:
        if column.field and (column.meaning.exact or any(column.field in group for group in missing)):
            place = f"{sheet.place(number, column.index)} ({quoted(column.title)})"
            options = column.read_as(column.field) or [column.set_aside]
            yield units_missing(f"{place} {unit_advice(column.field, column.unit)}", options=options)
    for group in missing:
        if not any(column.field in group for column in lacking):
            yield _no_column(sheet.place(number), group, columns)
    rated = [column for column in columns if column.field is known.RATED_HEAD]
    has_no_shutoff = known.RATED_HEAD in usable and usable.isdisjoint(
        (known.SHUTOFF_HEAD, known.SHUTOFF_RATIO)
    )
    if has_no_shutoff and rated and not any(column.meaning.exact for column in rated):
        yield unreadable(
            f"{sheet.place(number)}: {rated[0]} is a rated head, which is below the shut-off head. "
            "Give the ratio of the two, or say that this is the shut-off head.",
            [*fill_options(known.SHUTOFF_RATIO), *rated[0].read_as(known.SHUTOFF_HEAD)],
        )


def check_size(columns: list[Column], rows: list[Row]) -> None:
    """Refuse a list with more numbers to read, or more ratings to check, than one request may take."""
    read = [each for each in columns if each.field or (each.meaning.check and not each.mapped)]
    ratings = [each for each in read if each.field is known.MAWP]
    for counted, most, what in (
        (ratings, limits.LIST_RATINGS, "ratings"),
        (read, limits.LIST_VALUES, "input values"),
    ):
        if len(counted) * len(rows) > most and most < sum(
            not is_blank(row.cell(each.index)) for row in rows for each in counted
        ):
            raise over_limit(f"{most:,} {what} in a pump list", "Split it, or set some columns aside.")


def called(column: Column) -> str:
    """Name an unread column, with the input that it may have been meant as."""
    return f"{column}, perhaps meant as {column.misspelt.title}" if column.misspelt else str(column)


def _lacks_unit(column: Column, rows: list[Row]) -> bool:
    if not column.field or fits(column.field, column.unit) or column.units_from is not None:
        return False
    numbers = [number for row in rows if (number := parse_number(row.cell(column.index)))]
    return bool(numbers) and not any(number.unit for number in numbers)


def _no_column(place: str, group: tuple[Field, ...], columns: list[Column]) -> Refusal:
    first, second, *_ = group
    unknown = [each for each in columns if not (each.field or each.mapped) and each.kind is Kind.UNKNOWN]
    detail = (
        f"{place} has no column for {first.title} or {second.title}, and there is no default. "
        "Say which column holds it, or give one value for every row."
    )
    options = []
    for column in unknown:
        if first is known.SHUTOFF_HEAD and column.unit in PRESSURE:
            if "shutoff" in column.meaning.terms:
                detail += (
                    f" The pressure in {column} will do if it is a rise, and you give the SG of its liquid."
                )
                label, ask = (
                    f"Read {column.letter} as a pressure rise",
                    "The SG of the liquid it was measured on",
                )
                mapping, fill = f"{column.letter}:{first.role}", f"{known.TEST_SG.role}:{{value}}"
                options.append(choice(label, ask, column=mapping, fill=fill))
        elif column.misspelt in group:
            options += column.read_as(column.misspelt)
        elif column.unit:
            field = next((each for each in group if each.needs_unit and column.read_as(each)), None)
            options += column.read_as(field) if field else ()
    del options[_MOST_OFFERED:]
    if not all(each.field for each in columns):
        options.append(which_column(first))
    if unknown:
        detail += f" These were not recognised: {joined(map(called, unknown[:MOST_NAMED]))}."
    return Refusal("unreadable_file", detail, first.pointer, [*options, *fill_options(first)])
