"""The liquid, and the exchange between its head and pressure."""

from dataclasses import dataclass

from deadhead.method.steps import conversion, term
from deadhead.method.units import FACTOR, FOOT, GRAVITY, PSI, Quantity, Units

WATER_GRADIENT = 0.433 * PSI / FOOT  # Pa/m at SG 1: the trade's 0.433 psi/ft, in every unit system
WATER_DENSITY = 1000.0  # kg/m³, only to state a density as an SG
LIGHTEST, HEAVIEST = 0.05, 25.0  # SG: below liquid hydrogen, above any liquid metal


@dataclass(frozen=True)
class Fluid:
    """Exactly one of the two is given."""

    specific_gravity: float | None = None
    density: Quantity | None = None


def water_gradient(pressure_unit: str, length_unit: str) -> str:
    """0.433 psi/ft as it is written in a formula.

    >>> water_gradient("psi", "ft"), water_gradient("kPa", "m")
    ('0.433', '9.794717546 kPa/m')
    """
    if pressure_unit == "psi" and length_unit == "ft":
        return "0.433"
    value = WATER_GRADIENT * FACTOR[length_unit] / FACTOR[pressure_unit]
    return f"{value:.10g} {pressure_unit}/{length_unit}"


class Gradient:
    """Pressure per head of one liquid: 0.433 psi/ft × SG, or density × g.

    >>> water = Gradient(Fluid(specific_gravity=1), Units("psi", "psig", "ft", "gpm"))
    >>> water.times(80 * FOOT), round(water.pressure(80 * FOOT) / PSI, 8)
    ('0.433 × 80 ft × 1', 34.64)
    """

    __slots__ = ("_first", "_last", "_length", "per_metre", "rule", "specific_gravity")

    def __init__(self, fluid: Fluid, units: Units) -> None:
        self._length = units.length
        if fluid.density:
            self.per_metre = fluid.density.si * GRAVITY
            self.specific_gravity = fluid.density.si / WATER_DENSITY
            self.rule = "density × g × head"
            self._first = f"{conversion(fluid.density, 'kg/m3')} × {GRAVITY} m/s2"
            self._last = "" if units.length == "m" else f" × {FOOT} m/ft"
            if units.pressure != "Pa":
                self._last += f" / {FACTOR[units.pressure]:.10g} Pa/{units.pressure}"
        else:
            assert fluid.specific_gravity is not None
            self.per_metre = WATER_GRADIENT * fluid.specific_gravity
            self.specific_gravity = fluid.specific_gravity
            self.rule = "0.433 psi/ft × head × SG"
            self._first = water_gradient(units.pressure, units.length)
            self._last = f" × {fluid.specific_gravity:.10g}"

    def pressure(self, head: float) -> float:
        return head * self.per_metre

    def head(self, pressure: float) -> float:
        return pressure / self.per_metre

    def times(self, head: float) -> str:
        """The formula for `pressure(head)`."""
        return f"{self._first} × {term(head, self._length)}{self._last}"

    def __str__(self) -> str:
        """The gradient as a divisor in a formula."""
        return f"({self._first}{self._last})"
