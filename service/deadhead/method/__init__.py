"""The engineering: the one place that calculates. `docs/method.md` states it in prose.

Inputs and results are quantities in the caller's units. Every bare float in between is SI: metres,
pascals (gauge, for a level), cubic metres a second, kilograms a cubic metre. Speed is in rpm.
"""

# Changes whenever the same request would get another number.
METHOD_VERSION = "3"
