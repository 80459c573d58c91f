"""Comparisons in which two values within one part in a million count as equal.

This keeps a rule from turning on the units that a value was sent in: 9 in is 228.6 mm.
"""

from math import isclose

ONE_PART_IN_A_MILLION = 1e-6


def equal(a: float, b: float) -> bool:
    """
    >>> equal(69.64, 69.64003), equal(69.64, 69.641)
    (True, False)
    """
    return isclose(a, b, rel_tol=ONE_PART_IN_A_MILLION)


def above(a: float, b: float) -> bool:
    return a > b and not isclose(a, b, rel_tol=ONE_PART_IN_A_MILLION)


def below(a: float, b: float) -> bool:
    return a < b and not isclose(a, b, rel_tol=ONE_PART_IN_A_MILLION)
