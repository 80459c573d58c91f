"""Gives each column its role, unit and qualifiers, from its heading and from the user's options."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

from deadhead.files.register import fields as known
from deadhead.files.register.column import Column, HeadingDoubt
from deadhead.files.register.free_text import has_amount
from deadhead.files.register.harmless import Kind, kind_of
from deadhead.files.register.header import MARK, Header, Named
from deadhead.files.register.meaning import DRIVER_SPEED, Meaning, meaning_of
from deadhead.files.register.qualifiers import read_qualifiers
from deadhead.files.register.vocabulary import heading_of, read_loosely, terms_of, unknown_terms
from deadhead.files.table.cells import Row, Sheet, ambiguous, choice, column_letters
from deadhead.files.table.numbers import is_blank, parse_number
from deadhead.files.table.options import IGNORE, MappedColumn, completed_unit, no_such_column
from deadhead.files.table.spelling import FOREIGN, PERCENT, unit_named
from deadhead.method.findings import Refusal
from deadhead.method.units import FLOW, LEVEL
from deadhead.wording import joined, quoted

# A heading keeps these terms whatever role the user gives it, because they say which value or item it is.
_LASTING_TERMS = {"casing", "min", "normal", "max"}
_NO_RATING = {"test", "tested", "required", "reqd", "req"}  # such a pressure is not what the item may take
_UNIT_WORDS = {"unit", "units", "uom", "uoms", "measure", "einheit", "unite", "unidad"}
_UNCLEAR = re.compile(r"\b(each|stages|(at|bei) \d{2,})\b")
_ARITHMETIC = re.compile(r"[±÷×]|(?<![a-z\d])x ?\d|\d ?x(?![a-z\d])", re.IGNORECASE)
_STAGE_COUNTS = {"stage"}, {"stage", "number"}


def read_columns(
    header: Header, rows: list[Row], width: int, mapped: Mapping[int, MappedColumn], results: Collection[int]
) -> tuple[list[Column], list[Refusal]]:
    """Return the columns, and the faults in their headings. The `results` of an earlier run are left out."""
    sheet = header.sheet
    filled = {at for row in (*header.rows, *rows) for at in row.filled() if at < width}
    names = {index: header.named(index) for index in sorted(filled)}
    faults = [
        no_such_column(sheet, at) for at, each in mapped.items() if at not in filled and each.role != IGNORE
    ]
    columns = []
    for index, named in names.items():
        said = mapped.get(index)
        if mark := MARK.search(named.title):
            named = named._replace(title=named.title[: mark.start()], whole=MARK.sub("", named.whole))
            if mark["guessed"]:
                guess = Meaning(known.BY_ROLE.get(mark["role"]), False, meaning_of(named.title).terms)
                named = named._replace(meaning=guess)
            else:
                said = said or MappedColumn(mark["role"], mark["unit"] and unit_named(mark["unit"]))
        if index in results and (not said or said.role == IGNORE):
            continue
        column = replace(_column(index, sheet.letter(index), named, said), place=_place(sheet, index))
        place = f"{sheet.place(header.main and header.main.number, index)} ({quoted(column.title)})"
        try:
            column = _with_unit(column, said, place)
        except Refusal as refusal:
            faults.append(refusal)
        columns.append(column)
    columns = _with_stage_count(_with_one_tag(_with_unit_columns(columns, rows)))
    return _with_row_numbers(_with_unqualified_placed(columns, rows), rows), faults


def _column(index: int, letter: str, named: Named, said: MappedColumn | None) -> Column:
    """Return the column with its role and its qualifiers, and with the first unit of its heading."""
    title, meaning = named.title, named.meaning
    qualifiers = read_qualifiers(named.whole)
    all_terms = terms_of(read_loosely(qualifiers.rest).words)
    if said:
        meaning = Meaning(known.BY_ROLE.get(said.role), True)
    lasting = all_terms & _LASTING_TERMS
    if meaning.field and (
        qualifiers.rest != named.whole or qualifiers.has_note or lasting - named.meaning.terms
    ):
        title = named.whole  # a results file must keep the qualifier, though it stood in a row above
    meaning = meaning._replace(terms=meaning.terms | lasting)
    kind = kind_of(title)
    if kind is Kind.UNKNOWN and not meaning.field:
        kind = kind_of(named.whole)
    column = Column(index, title, None, meaning.field, letter, meaning, bool(said), kind, qualifiers)
    if meaning.field and meaning.field.units is not None:
        doubts = [*_qualifier_doubts(column, named.whole), *(() if said else _word_doubts(column, named))]
        column = replace(column, doubts=tuple(doubts))
    return replace(column, unit=next(iter(_stated_units(column)), None))


def _place(sheet: Sheet, index: int) -> str:
    origin = sheet.origins.get((None, index))
    if origin and origin.row:
        return f"row {origin.row}"
    if origin and origin.column is not None:
        return f"column {column_letters(origin.column)}"
    return f"{'row' if sheet.transposed else 'column'} {sheet.letter(index)}"


def _stated_units(column: Column) -> list[str]:
    title = read_qualifiers(column.title).rest if column.field in known.HEADS else column.title
    return list(dict.fromkeys(read_loosely(title).units))


def _qualifier_doubts(column: Column, heading: str) -> Iterator[HeadingDoubt]:
    """Yield the qualifiers that we cannot apply. They stay in doubt even if the user names the role."""
    field, qualifiers = column.field, column.qualifiers
    is_head = field in known.HEADS
    if qualifiers.has_note:
        yield HeadingDoubt("has a note mark, and the note may change its numbers")
    if has_amount(qualifiers.rest if is_head else heading):
        yield HeadingDoubt("has a number with a unit, which was not applied")
    elif "%" in heading and field and field is not known.SHUTOFF_RATIO and PERCENT not in (field.units or ()):
        yield HeadingDoubt("speaks of a percentage, but its numbers were not read as one")
    if _ARITHMETIC.search(heading):
        yield HeadingDoubt("has a factor or a tolerance, which was not applied")
    if is_head and column.mapped and _UNCLEAR.search(" ".join(read_loosely(qualifiers.rest).words)):
        yield HeadingDoubt("says something about stages or speed that was not applied")
    if qualifiers.per_stage and not is_head and field is not known.STAGES:
        yield HeadingDoubt("speaks of one stage, but its numbers were read as the whole pump's")


def _word_doubts(column: Column, named: Named) -> Iterator[HeadingDoubt]:
    """Yield what we did not understand in the heading of a column that the user has not mapped."""
    if named.doubt:
        yield HeadingDoubt(named.doubt, is_about_role=True)
    words = read_loosely(column.qualifiers.rest if column.field in known.HEADS else named.whole).words
    own = (
        set(read_loosely(named.title).words) if named.meaning.exact and named.title != named.whole else set()
    )
    if known.field_named(*heading_of(named.whole)):
        return
    rest = tuple(word for word in words if word not in own)
    is_rating = column.field is known.MAWP
    unknown = unknown_terms(rest, named.meaning.terms, is_rating=is_rating, with_numbers=not column.doubts)
    unknown += _out_of_place(rest, column)
    if column.qualifiers.has_note:
        unknown = [
            word for word in unknown if len(word) > 1 and word not in ("see", "notes") and not word.isdigit()
        ]
    if unknown and column.field:
        problem = (
            f"was read as {column.field.title}, but {joined(map(quoted, unknown[:3]))} was not understood"
        )
        yield HeadingDoubt(problem, is_about_role=True)


def _out_of_place(words: tuple[str, ...], column: Column) -> list[str]:
    """Return the words that we know, but that make this column something other than its role."""
    if column.field is known.SHUTOFF_HEAD and "head" in words:  # the rise from the rated head to shut-off
        return [word for word in words if word == "rise"]
    if column.field is known.MAWP:
        return [word for word in words if word in _NO_RATING or "driver" in terms_of((word,))]
    return []


def _with_unit(column: Column, said: MappedColumn | None, place: str) -> Column:
    """Settle the column's unit. The user may complete the heading's unit, but never contradict it."""
    field, stated = column.field, _stated_units(column)
    if not field:
        return column
    if said and said.unit in stated:
        return replace(column, unit=said.unit)
    if len(stated) > 1 and not (said and said.unit):
        if not column.meaning.exact:
            return replace(column, unit=None)
        options = [
            choice(f"Read {column.letter} in {unit}", column=f"{column.letter}:{field.role}:{unit}")
            for unit in stated
            if unit in (field.units or ())
        ]
        raise ambiguous(f"{place} states two units. Keep one.", options=options)
    if not said:
        return column
    return replace(column, unit=completed_unit(column.unit, said.unit, place) if field.units else None)


def _holds_units(column: Column, rows: list[Row]) -> bool:
    """Return whether the column gives units. A column called "Unit" more often names a part of the plant."""
    if column.mapped or (column.title and _UNIT_WORDS.isdisjoint(heading_of(column.title).words)):
        return False
    cells = [row.text(column.index) for row in rows if not is_blank(row.cell(column.index))]
    return any(unit_named(cell) for cell in set(cells))


def _with_unit_columns(columns: list[Column], rows: list[Row]) -> list[Column]:
    """Tie each column of units to the columns that its heading names, or else to the one beside it."""
    givers = [column for column in columns if _holds_units(column, rows)]
    numeric = [
        each
        for each in columns
        if each not in givers
        and (each.field.units if each.field else each.kind not in (Kind.TEXT, Kind.PART))
    ]
    beside = {each.index: each for each in numeric}
    changed: dict[Column, Column] = {}
    for giver in givers:
        terms = terms_of(tuple(word for word in heading_of(giver.title).words if word not in _UNIT_WORDS))
        served = [each for each in numeric if terms and _is_named_by(each, terms)]
        if not (served or "unrelated" in terms) and (
            near := beside.get(giver.index - 1) or beside.get(giver.index + 1)
        ):
            served = [near] if near.field or not near.unit else []
        served = [each for each in served if each not in changed]
        changed |= {each: replace(each, units_from=giver.index) for each in served}
        are_ours = any(unit_named(row.text(giver.index)) not in (None, FOREIGN, *FLOW) for row in rows)
        kind = Kind.UNITS if served else Kind.UNKNOWN if are_ours else Kind.HARMLESS
        changed[giver] = replace(giver, field=None, meaning=Meaning(), kind=kind)
    return [changed.get(column, column) for column in columns]


def _is_named_by(column: Column, terms: frozenset[str]) -> bool:
    if terms == {"pressure"} and column.field:
        return column.field.units is LEVEL
    return terms <= column.meaning.terms or (terms == {"head"} and column.field in known.HEADS)


def _with_stage_count(columns: list[Column]) -> list[Column]:
    """Multiply by the column "Stages" if every head is per stage. Otherwise a head is the whole pump's."""
    heads = [each for each in columns if each.field in known.HEADS]
    if not heads or not all(each.qualifiers.per_stage for each in heads):
        return columns
    return [
        replace(each, field=known.STAGES) if counts_stages(each) and not each.mapped else each
        for each in columns
    ]


def counts_stages(column: Column) -> bool:
    return not column.field and column.meaning.terms in _STAGE_COUNTS and column.kind is Kind.HARMLESS


def _with_one_tag(columns: list[Column]) -> list[Column]:
    """Of "Item", "Tag" and "Equipment", let the likeliest name the pump. No number turns on the choice."""

    def rank(column: Column) -> tuple[bool, ...]:
        words = heading_of(column.title).words
        return (
            not column.mapped,
            not column.meaning.exact,
            "tag" not in words,
            "equipment" in words or "item" in words,
        )

    def other(column: Column) -> Column:
        names_an_item = "equipment" in column.meaning.terms and not column.mapped
        return replace(column, field=known.EQUIPMENT_TAG if names_an_item else None, kind=Kind.HARMLESS)

    tag = min((column for column in columns if column.field is known.TAG), key=rank, default=None)
    return [other(each) if each.field is known.TAG and each is not tag else each for each in columns]


def _with_unqualified_placed(columns: list[Column], rows: list[Row]) -> list[Column]:
    """Take a plain "Speed" or "Impeller" as the curve's. If another column is that, it is the pump's."""
    stated = {column.field for column in columns if not column.meaning.unqualified}
    pumps = {known.CURVE_SPEED: known.MAX_SPEED, known.CURVE_IMPELLER: known.IMPELLER}
    no_speed = not any(column.field is known.CURVE_SPEED for column in columns)

    def placed(column: Column) -> Column:
        if no_speed and column.meaning.check == DRIVER_SPEED:
            return replace(column, field=known.CURVE_SPEED, meaning=column.meaning._replace(unqualified=True))
        if not (column.field and column.meaning.unqualified):
            return column
        if not (column.unit or any(parse_number(row.cell(column.index)) for row in rows)):
            return replace(column, field=None)  # "Impeller: bronze"
        return replace(column, field=pumps[column.field]) if column.field in stated else column

    return [placed(column) for column in columns]


def _with_row_numbers(columns: list[Column], rows: list[Row]) -> list[Column]:
    """Find a first column with no heading that only counts the rows, as a data frame's export has."""
    first = columns[0] if columns else None
    if not first or first.title or first.index:
        return columns
    counted = [row.text(0) for row in rows if row.text(0).isdecimal()]
    counts = any(counted == [str(start + n) for n in range(len(counted))] for start in (0, 1))
    return [replace(first, kind=Kind.TEXT), *columns[1:]] if counted and counts else columns
