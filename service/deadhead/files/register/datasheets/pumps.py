"""Shares the fields of a form among its pumps. Most have one, but several may be side by side or stacked."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from deadhead.files.register.datasheets.fields import Field, Kind, Token, beside_blank_max_suction, entries_of
from deadhead.files.register.datasheets.form import read_form
from deadhead.files.register.datasheets.table import REMARKS, UNEXPLAINED, Entry, Pump, with_shared
from deadhead.files.register.datasheets.words import TAG_LABEL, IsInput, condition_named, words_of
from deadhead.files.table.cells import Budget, Sheet, over_limit

MOST_CELLS = 50_000  # on one form, which costs more to read than a list does


def pumps_on_form(sheet: Sheet, is_input: IsInput, *, leave_transposed: bool) -> list[Pump]:
    """Return the pumps on a form. With `leave_transposed`, return none if it simply has a pump a column."""
    if sum(len(row.filled()) for row in sheet.rows) > MOST_CELLS:
        if leave_transposed:
            return []
        raise over_limit(f"{MOST_CELLS:,} cells on one data sheet")
    fields, loose = read_form(sheet, is_input)
    fields = _with_titles_settled(fields)
    if not (starts := _pump_columns(fields, loose)):
        forms = _forms_across(fields)
        pumps = [
            pump._replace(column=form[0].at[1]) if len(forms) > 1 else pump
            for form in forms
            for pump in _one_below_another(sheet, form)
        ]
        return with_shared(pumps, loose)
    has_conditions = any(condition_named(token.caption) for each in fields for token in each.tokens)
    units_follow = any(
        token.kind is Kind.UNIT and token.at[1] > starts[0] for each in fields for token in each.tokens
    )
    if leave_transposed and not (has_conditions or units_follow):
        return []
    return with_shared(_side_by_side(sheet, fields, starts), loose)


def entries_of_one_pump(sheet: Sheet, is_input: IsInput) -> list[Entry]:
    """Return all that is on a form which is known to be of one pump."""
    fields, loose = read_form(sheet, is_input)
    return loose + _entries(_with_titles_settled(fields))


def _is_tag(form_field: Field) -> bool:
    return bool(TAG_LABEL.fullmatch(words_of(form_field.label)))


def _values(form_field: Field) -> list[Token]:
    return [token for token in form_field.tokens if token.kind in (Kind.FIGURE, Kind.TEXT)]


def _name(tag: Field) -> str:
    return _values(tag)[0].text.casefold()


def _with_titles_settled(fields: list[Field]) -> list[Field]:
    """A title such as "P-101" is a tag only if the form has no other, and starts again under each title.

    Otherwise it is a remark. It may name a spare, and the lines below it are still about the same pump.
    """
    titles = [at for at, each in enumerate(fields) if each.is_title]
    if not titles:
        return fields
    inputs = [
        {each.label for each in fields[start:end] if each.is_input and not _is_tag(each)}
        for start, end in pairwise([0, *titles, len(fields)])
    ]
    has_own_tag = any(_is_tag(each) and _values(each) and not each.is_title for each in fields)
    if not has_own_tag and not inputs[0] and all(each & inputs[1] for each in inputs[1:]):
        return fields
    return [each._replace(label=REMARKS) if each.is_title else each for each in fields]


def _forms_across(fields: list[Field]) -> list[list[Field]]:
    """Split the page where a block of labels starts with the same label as the first, but another tag."""
    tags = [each for each in fields if _is_tag(each) and _values(each)]
    others = [each for each in tags if each.label == tags[0].label and _name(each) != _name(tags[0])]
    starts = sorted({each.block for each in others if each.at[0] == tags[0].at[0]} - {0})
    forms: dict[int, list[Field]] = defaultdict(list)
    for each in fields:
        forms[bisect_right(starts, each.block)].append(each)
    return [forms[index] for index in sorted(forms)] or [[]]


def _pump_columns(fields: list[Field], loose: list[Entry]) -> list[int]:
    """Return the column at which each pump starts, if there are several side by side."""
    inputs = [each for each in fields if each.is_input and not _is_tag(each)]
    figures = [[token for token in each.tokens if token.kind is Kind.FIGURE] for each in inputs]
    has_conditions = any(condition_named(token.caption) for each in figures for token in each)
    has_captions = any(token.caption for each in figures for token in each) or any(
        len(each.cells) > 1 for each in loose
    )
    names = {tag.text.casefold() for each in filter(_is_tag, fields) for tag in _values(each)}
    for tags in map(_values, filter(_is_tag, fields)):
        starts = [tag.at[1] for tag in tags]
        if len(names) == 1 and (has_conditions if len(tags) > 1 else has_captions):
            return []  # the columns are cases of one pump
        if len(starts) > 1 and any(token.at[1] >= starts[1] for each in figures for token in each):
            return starts
    # With no tags to go by, most inputs must have several figures that no caption or unit tells apart.
    several = [
        [token.at[1] for token in tokens]
        for each, tokens in zip(inputs, figures, strict=True)
        if len(tokens) > 1
        and not any(condition_named(token.caption) or token.kind is Kind.CONDITION for token in each.tokens)
        and len({token.text for token in each.tokens if token.kind is Kind.UNIT}) <= 1
    ]
    return (
        sorted({at for each in several for at in each}) if 2 * len(several) > sum(map(bool, figures)) else []
    )


def _side_by_side(sheet: Sheet, fields: list[Field], starts: list[int]) -> list[Pump]:
    pumps = [Pump(sheet, [], column=start) for start in starts]
    budget = Budget()
    for each in fields:
        for pump, tokens in zip(pumps, _shared_out(sheet, each.tokens, starts), strict=True):
            budget.spend(cells=1 + len(tokens))
            pump.entries.extend(entries_of(each._replace(tokens=tokens)))
    return [pump._replace(entries=beside_blank_max_suction(pump.entries)) for pump in pumps]


def _shared_out(sheet: Sheet, tokens: list[Token], starts: list[int]) -> Iterator[list[Token]]:
    """Yield each pump's cells of one field: those in its own columns, and those that are meant for all.

    A cell is meant for all if it stands before the first pump or is a remark. So is a unit, except to a pump
    that has a unit of its own.
    """
    own: list[list[Token]] = [[] for _ in starts]
    common, units = [], []
    for token in tokens:
        column = token.at[1]
        if column < starts[0] or token.kind is Kind.REMARK:
            common.append(token)
            continue
        units += [token] if token.kind is Kind.UNIT else []
        last = sheet.spans.get(token.at, column)
        for pump in range(bisect_right(starts, column) - 1, bisect_right(starts, last)):
            own[pump].append(token)
    for cells in own:
        has_unit = any(token.kind is Kind.UNIT for token in cells)
        yield sorted(common + cells + ([] if has_unit else units), key=lambda token: token.at)


def _one_below_another(sheet: Sheet, fields: list[Field]) -> list[Pump]:
    """Split the form where it starts again for another tag. With the same tag, it is only a further page."""
    tags = [each for each in fields if _is_tag(each) and _values(each)]
    tags = [each for each in tags if each.label == tags[0].label]
    others = [b for a, b in pairwise(tags) if _name(a) != _name(b)]
    if not others:
        return [Pump(sheet, _entries(fields))]
    # The labels that come before the first tag come before each later tag too.
    leading = {each.label for each in fields[: fields.index(tags[0])]}
    position = {id(each): index for index, each in enumerate(fields)}
    starts = [0]
    for tag in others:
        start, not_met = position[id(tag)], set(leading)
        while fields[start - 1].label in not_met:
            start -= 1
            not_met.remove(fields[start].label)
        starts.append(start)
    parts = [fields[start:end] for start, end in pairwise([*starts, len(fields)])]
    # A label that only the first pump has in front of its tag may be meant for all of them.
    repeated = {each.label for each in parts[1]}
    common = [each for each in fields[: position[id(tags[0])]] if each.label not in repeated]
    return [
        Pump(sheet, _entries(common * bool(index) + part), part[0].at[0]) for index, part in enumerate(parts)
    ]


def _entries(fields: list[Field]) -> list[Entry]:
    """Return one pump's entries. If several inputs come again with other values, ask whose they are."""
    entries: list[Entry] = []
    first: dict[str, Entry] = {}
    again: dict[str, Entry] = {}
    for each in fields:
        entries += (own := entries_of(each))
        for entry in own if each.is_input and not _is_tag(each) else ():
            if entry.value != "" and entry.heading not in (REMARKS, UNEXPLAINED):
                earlier = first.setdefault(entry.heading, entry)
                if earlier.cells[1] != entry.cells[1]:
                    again.setdefault(entry.heading, entry)
    changed = [entry for entry in again.values() if entry.value != first[entry.heading].value]
    if changed and len(again) > 1:
        text = f"{changed[0].heading} is given again, perhaps for another pump"
        entries.append(Entry(UNEXPLAINED, text, changed[0].cells))
    return beside_blank_max_suction(entries)
