"""The liquid, and the exchange between its head and pressure."""

from dataclasses import dataclass

from deadhead.method.compare import below
from deadhead.method.steps import Working, conversion, term
from deadhead.method.units import FACTOR, FOOT, GRAVITY, LENGTH, NO_UNIT, PSI, Quantity, Units

WATER_GRADIENT = 0.433 * PSI / FOOT  # Pa/m at SG 1: the trade's 0.433 psi/ft, in every unit system
WATER_DENSITY = 1000.0  # kg/m³, only to state a density as an SG
LIGHTEST, HEAVIEST = 0.05, 25.0  # SG: below liquid hydrogen, above any liquid metal
LIGHTEST_USUAL = 0.3


@dataclass(frozen=True)
class Fluid:
    """Exactly one of the three is given."""

    specific_gravity: float | None = None
    density: Quantity | None = None
    api_gravity: float | None = None


def api_specific_gravity(api_gravity: float) -> float:
    """SG = 141.5 / (131.5 + API), at 60 °F.

    >>> api_specific_gravity(10)
    1.0
    """
    return 141.5 / (131.5 + api_gravity)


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
            stated = (
                fluid.specific_gravity
                if fluid.api_gravity is None
                else api_specific_gravity(fluid.api_gravity)
            )
            assert stated is not None
            self.per_metre = WATER_GRADIENT * stated
            self.specific_gravity = stated
            self.rule = "0.433 psi/ft × head × SG"
            self._first = water_gradient(units.pressure, units.length)
            self._last = f" × {stated:.10g}"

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


def take_fluid(fluid: Fluid, working: Working) -> Gradient:
    """The liquid's gradient, with a step where its SG has to be worked out."""
    gradient = Gradient(fluid, working.units)
    if fluid.api_gravity is not None:
        formula = f"141.5 / (131.5 + ({fluid.api_gravity:.10g}))"
        working.step(
            "specific_gravity", "SG from API gravity, at 60 °F", formula, gradient.specific_gravity, NO_UNIT
        )
    check_specific_gravity("The liquid", gradient.specific_gravity, working)
    return gradient


def check_specific_gravity(name: str, specific_gravity: float, working: Working) -> None:
    if below(specific_gravity, LIGHTEST_USUAL):
        working.warn(
            "unusual_input",
            f"{name} has an SG of {specific_gravity:.4g}, lighter than any liquid but hydrogen and helium. "
            "Check the number and its unit: 62.4 is water in lb/ft3, not in kg/m3.",
        )


def metres_per_unit(head_unit: str, specific_gravity: float | None) -> float:
    """A pressure rise is a head of the liquid that it was measured on: rise / (0.433 psi/ft × SG).

    >>> round(43.3 * metres_per_unit("psi", 0.5) / FOOT, 9)
    200.0
    """
    if head_unit in LENGTH:
        return LENGTH[head_unit]
    return FACTOR[head_unit] / (WATER_GRADIENT * (specific_gravity or 1))


def head_formula(stated: Quantity, specific_gravity: float | None, working: Working) -> str:
    """How a head, or a pressure rise, becomes a head in the result's unit."""
    if stated.unit in LENGTH:
        return conversion(stated, working.units.length)
    gradient = water_gradient(stated.unit, working.units.length)
    return (
        f"{stated} / ({gradient} × {specific_gravity:.10g})" if specific_gravity else f"{stated} / {gradient}"
    )
