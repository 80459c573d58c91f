"""Makes an item of each rating in a row. One item never gets the rating, height or test of another."""

from typing import NamedTuple

from deadhead.files.register import fields as known
from deadhead.files.register.cells import RATING_MISSING, Value
from deadhead.files.register.choice import Choice
from deadhead.files.register.column import Column


class Item(NamedTuple):
    """One rating, with what is known to be of the same item. `is_main` says that the row names this item."""

    rating: Value
    is_main: bool
    details: list[Value]


def _is_casing(column: Column | None) -> bool:
    return bool(column and column.meaning.is_casing)


def _is_another_item(name: Value, choice: Choice) -> bool:
    """Return whether the row names an item besides its pump. A list may also describe the pump there."""
    is_the_pump = (
        any(name.text == tag.text for tag in choice.of.get(known.TAG, ())) or "pump" in name.text.lower()
    )
    return not is_the_pump and not (name.text.isdigit() and name.column and not name.column.mapped)


def _rating_columns(choice: Choice) -> list[Column]:
    return [each for each in choice.row.register.used if each.field is known.MAWP]


def _main_rating(choice: Choice, ratings: list[Value]) -> Value | None:
    """Return the rating of the item whose tag, height and hydrotest the row gives, if only one can be.

    The list's columns decide this, so that a blank cell does not pass an item's name on to another rating.
    """
    apart = [each for each in _rating_columns(choice) if not _is_casing(each)]
    likeliest = [each for each in apart if each.meaning.exact] or apart
    of_column = [each for each in ratings if len(likeliest) == 1 and each.column is likeliest[0]]
    return next(iter(of_column or [each for each in ratings if each.exact and not each.column]), None)


def choose_items(choice: Choice) -> list[Item]:
    """Return an item for each rating column. A height or hydrotest is credited only where it must belong."""
    by_column: dict[int, list[Value]] = {}
    for value in choice.all(known.MAWP):
        by_column.setdefault(value.column.index if value.column else -1, []).append(value)
    ratings = [each for values in by_column.values() if (each := choice.worst(values))]
    if not ratings:
        return []
    ratings.sort(key=lambda rating: not rating.exact)
    elevation, hydrotest = choice.one(known.ELEVATION), choice.one(known.HYDROTEST)
    main = _main_rating(choice, ratings)
    named = next(
        (each for each in choice.of.get(known.EQUIPMENT_TAG, ()) if _is_another_item(each, choice)), None
    )
    if named and named.column and all(_is_casing(each.column) for each in ratings):
        problem = "is an item with no rating of its own, so it was not checked. Give its MAWP"
        choice.found.ask(named.column, problem, code=RATING_MISSING)
    items = []
    for rating in ratings:
        details = []
        if elevation and (elevation.quantity.value <= 0 or (rating is main and elevation.exact)):
            details.append(elevation)
        if hydrotest and (
            rating is main or (len(ratings) == 1 and not named and len(_rating_columns(choice)) < 2)
        ):
            details.append(hydrotest)
        items.append(Item(rating, rating is main, details))
    for value in filter(None, (elevation, hydrotest)):
        if not any(value in item.details for item in items):
            message = f"{value.field.title}: {value} was not used, as it may belong to another item."
            choice.found.note("worst_governs", message)
    return items
