"""The short answer for people: the conclusion, the pressures and the doubts, worst first.

It only arranges the route's JSON. Every conclusion and severity in it is the route's own.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from deadhead.method.codes import ACCEPTED, DOUBT, NOTE
from deadhead.method.conclusion import FAIL, IN_DOUBT, NO_RATING, PASS
from deadhead.method.equipment import EXCEEDS_HYDROTEST, EXCEEDS_MAWP, WITHIN_MAWP
from deadhead.run.entries import (
    WORST_FIRST,
    Entry,
    Json,
    entries_of,
    places_apart,
    shortened,
    show,
    worst_first,
)
from deadhead.run.flags import flag, flags_for
from deadhead.run.terminal import Line, Paragraph, table
from deadhead.web.rounding import DOWN, UP
from deadhead.wording import joined

MOST_SHOWN = 20  # entries of one conclusion, or messages of one code, unless all are asked for
MOST_NAMED = 5  # entries that are named beside a message which they share
QUERY = "/query/"  # starts the pointer to one of a route's options

HEADLINES = {
    FAIL: "FAIL: an item exceeds its MAWP.",
    IN_DOUBT: "IN DOUBT: this is no pass until what is listed below has been settled.",
    NO_RATING: "NO RATING: a pressure was worked out, but there was no MAWP to compare it with.",
    PASS: "PASS: every item is within its MAWP.",
}
VERDICTS = {
    WITHIN_MAWP: "within MAWP",
    EXCEEDS_MAWP: "exceeds MAWP",
    EXCEEDS_HYDROTEST: "exceeds hydrotest",
}
# A severity that is not listed here is shown as a doubt.
HEADINGS = {DOUBT: "Doubts", ACCEPTED: "Accepted doubts", NOTE: "Notes"}


class Finding(NamedTuple):
    """A warning or a refusal in words, and the options that would settle it."""

    code: str
    message: str
    options: Sequence[Json]
    entry: str = ""  # the name of the row, case or scenario that has it


def summary(answer: Json, *, everything: bool) -> Iterator[Line]:
    """Describe a route's answer. Unless `everything` is asked for, a long list is cut, and says so."""
    most = None if everything else MOST_SHOWN
    entries = worst_first(entries_of(answer))
    if not entries:
        yield "NO RATING: the batch has no cases, so nothing was worked out."
        return
    yield Paragraph(HEADLINES[conclusion_of(answer)])
    if "summary" in answer:
        yield from _counts(entries)
        yield from _entry_table("Pump", entries, most)
    elif "results" in answer:
        yield from _study(answer)
        yield from _entry_table("Scenario", entries, None)
    else:
        yield from _case(answer)
    refused = (entry for entry in entries if entry.problem)
    refusals = [each for entry in refused for each in _faults(entry.problem, answer, entry.name)]
    yield from _section("Refused", refusals, most)
    warnings = _warnings(answer, entries)
    if "summary" in answer and not everything:
        warnings[NOTE] = _notes_counted(warnings[NOTE])
    for severity, heading in HEADINGS.items():
        yield from _section(heading, warnings[severity], most)


def refusal(problem: Json) -> Iterator[Line]:
    """Describe the refusal of a whole file."""
    yield "REFUSED: there is no answer."
    yield from _section("Why", _faults(problem, problem), None)
    columns = (problem.get("reading") or {}).get("columns")
    if columns:
        yield from ("", "How the columns were read")
        rows = [
            [each["column"], shortened(each["heading"]), each["role"] or "not used", each["unit"] or ""]
            for each in columns
        ]
        yield from ("  " + line for line in table([["Column", "Heading", "Read as", "Unit"], *rows]))


def conclusion_of(answer: Json) -> str:
    return str(answer.get("summary", answer)["conclusion"])


def _case(result: Json) -> Iterator[Line]:
    subject = f"{result['id']}: " if result.get("id") else ""
    yield ""
    yield Paragraph(f"{subject}{show(result['max_blocked_discharge_pressure'])} against a shut discharge")
    yield Paragraph(
        f"Suction {show(result['suction_pressure'])} + deadhead {show(result['deadhead_pressure'])}, "
        f"from a shut-off head of {show(result['shutoff_head'])}."
    )
    if flow := result.get("required_relief_flow"):
        yield f"The relief device must pass {show(flow, UP)}."
    if heat := result.get("heating"):
        yield f"A flow of {show(heat['minimum_flow'], UP)} keeps the liquid within its allowed heating."
        if time := heat.get("time_to_allowed_rise"):
            yield f"With no flow, it reaches that in {show(time, DOWN)}."
    if items := result.get("equipment"):
        rows = [
            [shortened(item["tag"]), *_against_rating(item), VERDICTS[item["verdict"]]]
            for item in sorted(items, key=lambda item: -item["ratio"])
        ]
        yield from ("", *table([["Item", "Pressure", "MAWP", "Verdict"], *rows]))


def _against_rating(item: Json) -> list[str]:
    """Return the item's pressure and MAWP, with enough places for an exceeded MAWP to read lower."""
    if not item:
        return ["", ""]
    places = places_apart(item["pressure"]["value"], item["mawp"]["value"]) if item["ratio"] >= 1 else 0
    return [show(item["pressure"], places=places), show(item["mawp"], places=places)]


def _study(comparison: Json) -> Iterator[Line]:
    yield ""
    yield Paragraph(
        f"The highest pressure of any scenario is {show(comparison['max_blocked_discharge_pressure'])}. "
        f"The governing scenario is: {comparison['governing_scenario']}."
    )
    if flow := comparison.get("required_relief_flow"):
        yield f"The relief device must pass {show(flow, UP)}."


def _counts(entries: list[Entry]) -> Iterator[Line]:
    counts = Counter(entry.standing for entry in entries)
    parts = [f"{counts[standing]:,} {_in_words(standing)}" for standing in WORST_FIRST if counts[standing]]
    yield Paragraph(f"Of {len(entries):,} in all: {joined(parts)}.")


def _in_words(standing: str) -> str:
    return standing.replace("_", " ")


def _entry_table(heading: str, entries: list[Entry], most: int | None) -> Iterator[Line]:
    """List every entry that fails, and the `most` worst of each other conclusion."""
    rows, counts, left_out = [], Counter[str](), Counter[str]()
    for entry in entries:
        counts[entry.standing] += 1
        if most and counts[entry.standing] > most and entry.standing != FAIL:
            left_out[entry.standing] += 1
            continue
        result, item = entry.result, entry.governing_item
        past_hydrotest = ", exceeds hydrotest" if result.get("verdict") == EXCEEDS_HYDROTEST else ""
        tag = "" if item.get("tag") == entry.tag else shortened(item.get("tag", ""))
        pressure, flow = result.get("max_blocked_discharge_pressure"), result.get("required_relief_flow")
        standing = _in_words(entry.standing) + past_hydrotest
        rows.append([entry.name, standing, show(pressure), tag, *_against_rating(item), show(flow, UP)])
    if rows:
        headings = [heading, "Conclusion", "At the pump", "Item", "At the item", "MAWP", "Relief flow"]
        yield from ("", *table([headings, *rows]))
    if left_out:
        parts = (f"{count:,} {_in_words(standing)}" for standing, count in left_out.items())
        yield Paragraph(f"Not shown: {joined(parts)}. Add --all to see them.")


def _faults(problem: Json, whole: Json, entry: str = "") -> list[Finding]:
    """Return each fault of a problem in the `whole` answer. The problem's options follow the last of them."""
    messages = [
        _at(fault["pointer"], in_a_list="reading" in whole) + fault["detail"]
        for fault in problem.get("errors") or [{"pointer": "", "detail": problem["detail"]}]
    ]
    findings = [Finding(problem["code"], message, (), entry) for message in messages]
    return [*findings[:-1], findings[-1]._replace(options=problem.get("options") or ())]


def _at(pointer: str, *, in_a_list: bool = False) -> str:
    """Say where a fault is: at a flag, or at a field of the JSON.

    A list's fault names its own cell, and its pointer goes into a case that the user has never seen.

    >>> _at("/query/column/0"), _at("/suction/pressure"), _at("")
    ('--column: ', '/suction/pressure: ', '')
    """
    if pointer.startswith(QUERY):
        return f"{flag(pointer.split('/')[2])}: "
    return f"{pointer}: " if pointer and not in_a_list else ""


def _warnings(answer: Json, entries: list[Entry]) -> dict[str, list[Finding]]:
    """Sort the warnings of the whole answer, and those of each entry, by their severity."""
    named = [(entry.name, each) for entry in entries for each in entry.result.get("warnings", ())]
    if "results" in answer:
        # A study repeats its scenarios' doubts, and each needs saying only once.
        said = {(name, each["code"]) for name, each in named}
        whole = [(each.get("scenario") or "", each) for each in answer.get("warnings", ())]
        named[:0] = [(name, each) for name, each in whole if (name, each["code"]) not in said]
    found: dict[str, list[Finding]] = {severity: [] for severity in HEADINGS}
    for name, each in named:
        message = each["message"] + (f" Accepted because: {each['reason']}" if each.get("reason") else "")
        finding = Finding(each["code"], message, each.get("options") or (), name)
        found.get(each["severity"], found[DOUBT]).append(finding)
    return found


def _notes_counted(notes: list[Finding]) -> list[Finding]:
    """Keep the notes about the whole file, and only say which entries have each other kind of note."""
    return [
        Finding(each.code, "Add --all to read this note.", (), each.entry) if each.entry else each
        for each in notes
    ]


def _section(heading: str, findings: Iterable[Finding], most: int | None) -> Iterator[Line]:
    """Say each message once, with the entries that have it. Every code appears, however long the list."""
    by_code: dict[str, dict[str, list[Finding]]] = {}
    for finding in findings:
        by_code.setdefault(finding.code, {}).setdefault(finding.message, []).append(finding)
    if by_code:
        yield from ("", heading)
    for code, by_message in by_code.items():
        groups = list(by_message.values())
        offered: set[str] = set()
        for group in groups[:most]:
            names = list(dict.fromkeys(each.entry for each in group if each.entry))
            yield Paragraph(f"{_named(names, most)}{group[0].message} [{code}]", "  - ")
            yield from _ways_to_settle(group[:MOST_NAMED] if most else group, offered)
        if rest := groups[len(groups[:most]) :]:
            yield Paragraph(
                f"There are {len(rest):,} more of this kind. Add --all to see them. [{code}]", "  - "
            )


def _named(names: list[str], most: int | None) -> str:
    if most and len(names) > MOST_NAMED:
        names = [*names[:MOST_NAMED], f"{len(names) - MOST_NAMED:,} more"]
    return f"{joined(names)}: " if names else ""


def _ways_to_settle(findings: list[Finding], offered: set[str]) -> Iterator[Line]:
    """Give each way on a line of its own, never wrapped, so that its flags can be copied."""
    for finding in findings:
        for option in finding.options:
            if option["query"] not in offered:
                offered.add(option["query"])
                asked = f" (VALUE: {option['ask']})" if option.get("ask") else ""
                yield f"      {option['label'].rstrip('.')}{asked}  ->  {flags_for(option)}"
