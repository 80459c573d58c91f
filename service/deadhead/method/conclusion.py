"""The one word that a caller tests, and the acceptance of a doubt."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from deadhead.method.codes import ACCEPTED, DOUBT
from deadhead.method.equipment import WITHIN_MAWP
from deadhead.method.findings import Caution, in_doubt

# The worst comes first. The contract keeps this order, because a C# client takes a missing value for the
# first one.
CONCLUSIONS = FAIL, IN_DOUBT, NO_RATING, PASS = "fail", "in_doubt", "no_rating", "pass"


@dataclass(frozen=True)
class Acceptance:
    """An engineer has looked into the doubts that have this code."""

    code: str
    reason: str


def conclude(verdict: str | None, warnings: Iterable[Caution]) -> str:
    """Return the first conclusion that applies.

    >>> conclude("within_mawp", [Caution("unusual_input", "")]), conclude(None, [])
    ('in_doubt', 'no_rating')
    """
    if verdict and verdict != WITHIN_MAWP:
        return FAIL
    if in_doubt(warnings):
        return IN_DOUBT
    return PASS if verdict else NO_RATING


def worst_conclusion(conclusions: Iterable[str]) -> str:
    """Return the conclusion of many cases together. With no cases, nothing was compared with a rating."""
    return min(conclusions, key=CONCLUSIONS.index, default=NO_RATING)


def accept(warnings: list[Caution], accepted: Sequence[Acceptance]) -> list[Caution]:
    """Return the warnings, with each accepted doubt marked so and given its reason."""
    if not accepted:
        return warnings
    reasons: dict[str, list[str]] = {}
    for each in accepted:
        reasons.setdefault(each.code, []).append(each.reason)
    return [
        warning.settled(ACCEPTED, " ".join(reasons[warning.code]))
        if warning.code in reasons and warning.severity == DOUBT
        else warning
        for warning in warnings
    ]
