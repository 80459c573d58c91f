"""A verification run, written for people and as JUnit XML."""

from collections.abc import Sequence
from typing import Any
from xml.etree import ElementTree

from deadhead.ops.verify import ABSENT, Check, Outcome


def printable(text: str) -> str:
    """What a server sent must not steer a terminal or break the XML."""
    return "".join(letter if letter.isprintable() else "?" for letter in text)


def _written(value: Any) -> str:
    if value is ABSENT or value is None:
        return "null" if value is None else "absent"
    if isinstance(value, dict) and "unit" in value:
        return f"{_written(value.get('value'))} {value['unit']}"
    if isinstance(value, list):
        return ", ".join(map(_written, value)) or "none"
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def _line(check: Check) -> str:
    miss = "" if check.passed else "  <- MISS"
    return printable(
        f"{check.name}: expected {_written(check.expected)}, actual {_written(check.actual)}{miss}"
    )


def as_text(outcome: Outcome) -> str:
    title = f"{'PASS' if outcome.passed else 'FAIL'}  {outcome.name} (POST {outcome.path})"
    return "\n      ".join([title, f"origin: {outcome.origin}", *map(_line, outcome.checks)])


def as_junit(outcomes: Sequence[Outcome], deployment: str) -> bytes:
    suite = ElementTree.Element(
        "testsuite",
        name="deadhead verify",
        tests=str(len(outcomes)),
        failures=str(sum(not outcome.passed for outcome in outcomes)),
        errors="0",
        time=f"{sum(outcome.seconds for outcome in outcomes):.3f}",
    )
    properties = ElementTree.SubElement(suite, "properties")
    ElementTree.SubElement(properties, "property", name="deployment", value=printable(deployment))
    for outcome in outcomes:
        case = ElementTree.SubElement(
            suite, "testcase", classname=outcome.path, name=outcome.name, time=f"{outcome.seconds:.3f}"
        )
        if misses := [_line(check) for check in outcome.checks if not check.passed]:
            ElementTree.SubElement(case, "failure", message=misses[0]).text = "\n".join(misses)
        ElementTree.SubElement(case, "system-out").text = as_text(outcome)
    ElementTree.indent(suite)
    document: bytes = ElementTree.tostring(suite, encoding="utf-8", xml_declaration=True)
    return document
