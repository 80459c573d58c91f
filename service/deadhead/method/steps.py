"""The working: the hand calculation, written down as it is done."""

from collections.abc import Iterable
from typing import NamedTuple

from deadhead.method.findings import Caution
from deadhead.method.source import Source, carried_warnings
from deadhead.method.units import ABSOLUTE, FACTOR, Quantity, Units, atmospheric, difference_unit, gauge
from deadhead.wording import figure


class Step(NamedTuple):
    """One line of the hand calculation. With its units struck out, `formula` evaluates to `result`."""

    id: str
    description: str
    formula: str
    result: Quantity


def term(si: float, unit: str) -> str:
    """An SI value as it is written in a formula.

    >>> term(-1.524, "ft")
    '(-5 ft)'
    """
    value = si / FACTOR[unit] + 0.0
    return f"{value:.10g} {unit}" if value >= 0 else f"({value:.10g} {unit})"


def conversion(stated: Quantity, unit: str) -> str:
    """The formula that takes a stated value into another unit.

    >>> conversion(Quantity(80, "ft"), "m")
    '80 ft × 0.3048'
    """
    factor = FACTOR[stated.unit] / FACTOR[unit]
    return str(stated) if factor == 1 else f"{stated} × {factor:.10g}"


class Working:
    """Collects the steps and warnings of one calculation, in the result's units."""

    __slots__ = ("_id", "_subject", "atmosphere", "steps", "units", "warnings")

    def __init__(self, units: Units, atmosphere: Quantity | None = None) -> None:
        self.units = units
        self.atmosphere = atmosphere
        self.steps: list[Step] = []
        self.warnings: list[Caution] = []
        self._id = self._subject = ""

    def about(self, id: str, subject: str) -> "Working":
        """The same working, with each line naming its subject: a booster, an item of equipment."""
        part = Working(self.units, self.atmosphere)
        part.steps, part.warnings = self.steps, self.warnings
        part._id, part._subject = f"{id}.", f"{subject}: "
        return part

    def step(self, id: str, description: str, formula: str, si: float, unit: str) -> float:
        """Write a line down, and hand its SI value on."""
        result = Quantity(si / FACTOR[unit], unit)
        self.steps.append(Step(self._id + id, self._subject + description, formula, result))
        return si

    def warn(self, code: str, message: str) -> None:
        self.warnings.append(Caution(code, self._subject + message))

    def carry(self, sources: Iterable[Source], *, stages_given: bool) -> None:
        """Copy the warnings that came with the data, once each."""
        known = set(self.warnings)
        for warning in carried_warnings(sources, stages_given):
            named = warning.about(self._subject.removesuffix(": ")) if self._subject else warning
            if named not in known:
                known.add(named)
                self.warnings.append(named)

    def check_percentage(self, name: str, percent: float) -> None:
        if 0 < percent < 1:
            self.warn(
                "unusual_input",
                f"{name} is {figure(percent)}%. If {figure(100 * percent)}% was meant, give it as "
                f"{figure(100 * percent)}. The answer is then higher.",
            )

    def head(self, metres: float) -> str:
        return term(metres, self.units.length)

    def pressure(self, pascals: float) -> str:
        return term(pascals, self.units.pressure)

    def level(self, pascals_gauge: float) -> str:
        return term(pascals_gauge, self.units.level)

    def take_length(self, id: str, name: str, stated: Quantity) -> float:
        """A stated length in metres, with a step where its unit is not the result's."""
        unit = self.units.length
        if stated.unit != unit:
            self.step(id, f"{name}, in {unit}", conversion(stated, unit), stated.si, unit)
        return stated.si

    def take_level(self, id: str, name: str, stated: Quantity, *, always: bool = False) -> float:
        """A stated pressure level in Pa gauge, with a step where its unit is not the result's."""
        unit = self.units.level
        if stated.unit == unit:
            return self.step(id, name, str(stated), stated.si, unit) if always else stated.si
        description, formula = f"{name}, in {unit}", conversion(stated, unit)
        if stated.unit in ABSOLUTE:
            origin = f"{self.atmosphere}, as stated" if self.atmosphere else "101.325 kPa, by default"
            description += f": absolute less the atmosphere ({origin})"
            formula += f" − {term(atmospheric(self.atmosphere), difference_unit(unit) + 'a')}"
        return self.step(id, description, formula, gauge(stated, self.atmosphere), unit)
