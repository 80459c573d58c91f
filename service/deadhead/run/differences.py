"""Shows where today's answer differs from the one that a saved sheet or a results file recorded.

A record is compared in all that it holds. An old sheet holds less than today's answer, and only to the
places that it printed, so what it lacks is no difference.
"""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from math import isclose
from typing import Any

from deadhead.method import METHOD_VERSION
from deadhead.method.units import FACTOR, NO_UNIT, Quantity, express
from deadhead.run.entries import Entry, Json, NotComparable, entries_of, places_apart, show, worst_first
from deadhead.run.summary import MOST_SHOWN
from deadhead.run.terminal import Line, Paragraph
from deadhead.web.rounding import places_for

TOLERANCE = 1e-8  # relative; answers are written to ten significant digits
NOT_COMPARED = {"id", "tag", "steps", "warnings", "results", "method_version"}
DAMAGED = "The recorded answer is damaged."
FIRST = ("conclusion", "verdict", "max_blocked_discharge_pressure")


def differences(
    recorded: Json, today: Json, edits: Iterable[str] = (), *, everything: bool
) -> Iterator[Line]:
    """Describe what has changed, for the worst entries first.

    `edits` are those in a sheet's printed words. They are read only if the answer itself is the same,
    because a different answer changes the words too.
    """
    if not recorded:
        raise NotComparable(DAMAGED)
    try:
        changed = [(name, lines) for name, lines in _by_entry(recorded, today) if lines]
    except (AttributeError, LookupError, TypeError, ValueError, ArithmeticError):
        raise NotComparable(DAMAGED) from None  # anyone may have edited the record, into any shape
    if not changed and (edited := list(edits)):
        if not everything and len(edited) > MOST_SHOWN:
            edited[MOST_SHOWN:] = [f"There are {len(edited) - MOST_SHOWN:,} more. Add --all to see them."]
        changed = [("The printed sheet has been edited. Today's answer takes no account of that.", edited)]
    methods = _methods(recorded)
    yield ""
    if not changed:
        yield Paragraph(f"Today's answer is the same as the recorded one ({methods}).")
        return
    yield Paragraph(f"Today's answer differs from the recorded one ({methods})")
    shown = changed if everything or "summary" not in today else changed[:MOST_SHOWN]
    for name, lines in shown:
        if name:
            yield f"  {name}"
        yield from (Paragraph(line, "    - " if name else "  - ") for line in lines)
    if len(shown) < len(changed):
        yield Paragraph(f"{len(changed) - len(shown):,} more rows differ. Add --all to see them.", "  ")


def refused_today(recorded: Json) -> Iterator[Line]:
    """Say what a sheet recorded, where its request now has no answer to compare that with."""
    try:
        pressure = _in_words(recorded.get("max_blocked_discharge_pressure"))
    except (LookupError, TypeError, ValueError, ArithmeticError):
        return  # the record is damaged too
    yield from ("", Paragraph(f"The sheet recorded {pressure} ({_methods(recorded)})."))


def _methods(recorded: Json) -> str:
    then = f"method {recorded['method_version']}" if recorded.get("method_version") else "an unknown method"
    return f"{then} then, method {METHOD_VERSION} now"


def _by_entry(recorded: Json, today: Json) -> Iterator[tuple[str, list[str]]]:
    if "results" in today and "summary" not in today:
        yield "The study as a whole", list(_results(_study_alone(recorded), _study_alone(today)))
    records = {entry.place: entry for entry in entries_of(recorded)}
    for entry in worst_first(entries_of(today)):
        record = records.pop(entry.place, None)
        yield entry.name, list(_outcomes(record, entry)) if record else ["It has no recorded answer."]
    for record in records.values():
        yield record.name, [f"It was {_outcome(record)}, and was not worked out today."]


def _study_alone(study: Json) -> Json:
    """Leave out the warnings that a study only repeats from its scenarios, which are compared one by one."""
    repeated = {each["code"] for entry in entries_of(study) for each in entry.result["warnings"]}
    return study | {"warnings": [each for each in study["warnings"] if each["code"] not in repeated]}


def _outcomes(record: Entry, entry: Entry) -> Iterator[str]:
    if record.result and entry.result:
        yield from _results(record.result, entry.result | {"governing_item": entry.governing_item})
    elif record.problem.get("code") != entry.problem.get("code"):
        yield f"It was {_outcome(record)}, and is now {_outcome(entry)}."


def _outcome(entry: Entry) -> str:
    if entry.problem:
        return f"refused ({entry.problem['code']})"
    return _in_words(entry.result.get("max_blocked_discharge_pressure"))


def _results(recorded: Json, today: Json) -> Iterator[str]:
    yield from _values("", {name: recorded[name] for name in FIRST if name in recorded} | recorded, today)
    if "warnings" in recorded:
        before, now = ({each["code"]: each for each in side["warnings"]} for side in (recorded, today))
        for code, warning in now.items():
            if code not in before:
                yield f"New {warning['severity']}: {code}"
            elif before[code].get("severity", warning["severity"]) != warning["severity"]:
                yield f"{code}: was {before[code]['severity']}, now {warning['severity']}"
        yield from (f"No longer given: {code}" for code in before if code not in now)


def _values(label: str, recorded: Any, today: Any) -> Iterator[str]:
    """Compare two values of an answer, going into objects by field and into equipment by tag."""
    if isinstance(recorded, list):
        by_tag = {item["tag"]: item for item in today or ()}
        for item in recorded:
            yield from _values(item["tag"], item, by_tag.get(item["tag"]))
    elif isinstance(recorded, dict) and "unit" not in recorded:
        for name, value in recorded.items():
            if name not in NOT_COMPARED:
                words = name.replace("_", " ").replace("mawp", "MAWP")
                inner = f"{label}, {words}" if label else words[0].upper() + words[1:]
                yield from _values(inner, value, (today or {}).get(name))
    elif change := _change(recorded, today):
        yield f"{label}: {change}"


def _change(recorded: Any, today: Any) -> str | None:
    """Say how a value has changed, if it has.

    >>> _change({"value": 69.64, "unit": "psig"}, {"value": 69.643, "unit": "psig"})
    'was 69.64 psig, now 69.643 psig (higher)'
    >>> _change({"value": Decimal("69.64"), "unit": "psig"}, {"value": 69.643, "unit": "psig"}) is None
    True
    >>> _change({"value": Decimal("70"), "unit": "psig"}, {"value": 70.4, "unit": "psig"})
    'was 70 psig, now 70.4 psig (higher)'
    """
    before, now = _as_quantity(recorded), _as_quantity(today)
    if not (before and now and before["unit"] in FACTOR):
        return None if recorded == today else f"was {_in_words(recorded)}, now {_in_words(today)}"
    unit, old = before["unit"], float(before["value"])
    new = express(Quantity(**now).si, unit).value  # a results file has one unit to a column
    if isinstance(before["value"], Decimal):
        # A sheet rounded it, up in the case of a flow, and then dropped its trailing zeros.
        places = max(places_for(Quantity(old, unit)), -int(before["value"].as_tuple().exponent))
        same = abs(new - old) < 10.0**-places
    else:
        same = isclose(new, old, rel_tol=TOLERANCE, abs_tol=TOLERANCE)
    if same:
        return None
    was, is_now = (show({"value": each, "unit": unit}, places=places_apart(old, new)) for each in (old, new))
    return f"was {was}, now {is_now} ({'higher' if new > old else 'lower'})"


def _as_quantity(value: Any) -> Json | None:
    if isinstance(value, int | float | Decimal):
        return {"value": value, "unit": NO_UNIT}
    return value if isinstance(value, dict) and "unit" in value else None


def _in_words(value: Any) -> str:
    return "none" if value is None else show(_as_quantity(value)) or str(value)
