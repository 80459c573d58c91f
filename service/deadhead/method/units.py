"""Units, and their exact factors to SI."""

from dataclasses import dataclass
from typing import NamedTuple

from deadhead.wording import figure

GRAVITY = 9.80665  # m/s²
STANDARD_ATMOSPHERE = 101_325.0  # Pa

FOOT = 0.3048  # m
INCH = 0.0254  # m
POUND = 0.45359237  # kg
US_GALLON = 3.785411784e-3  # m³
IMPERIAL_GALLON = 4.54609e-3  # m³
BARREL = 42 * US_GALLON
PSI = POUND * GRAVITY / INCH**2
MM_MERCURY = 133.322387415  # Pa

LENGTH = {"ft": FOOT, "m": 1.0}
DIAMETER = {"in": INCH, "mm": 1e-3}
PRESSURE = {"psi": PSI, "bar": 1e5, "kPa": 1e3, "MPa": 1e6, "Pa": 1.0, "kgf/cm2": GRAVITY * 1e4}
# A result is in one of these only if it is asked for. Otherwise it takes the unit named beside.
SMALL_PRESSURE = {
    "mbar": (100.0, "bar"),
    "mmHg": (MM_MERCURY, "bar"),
    "inHg": (25.4 * MM_MERCURY, "psi"),
    "mmH2O": (GRAVITY, "bar"),
    "inH2O": (25.4 * GRAVITY, "psi"),
}
PRESSURE |= {unit: factor for unit, (factor, _) in SMALL_PRESSURE.items()}
GAUGE = {unit + "g": factor for unit, factor in PRESSURE.items()}
ABSOLUTE = {unit + "a": factor for unit, factor in PRESSURE.items()}
LEVEL = GAUGE | ABSOLUTE
FLOW = {
    "gpm": US_GALLON / 60,
    "igpm": IMPERIAL_GALLON / 60,
    "bbl/d": BARREL / 86_400,
    "m3/h": 1 / 3600,
    "m3/s": 1.0,
    "L/s": 1e-3,
    "L/min": 1e-3 / 60,
    "m3/d": 1 / 86_400,
    "m3/min": 1 / 60,
    "L/h": 1e-3 / 3600,
    "MGD": 1e6 * US_GALLON / 86_400,
    "ft3/s": FOOT**3,
}
SPEED = {"rpm": 1.0}
DENSITY = {"kg/m3": 1.0, "lb/ft3": POUND / FOOT**3, "g/cm3": 1e3, "lb/gal": POUND / US_GALLON}
POWER = {"kW": 1e3, "hp": 550 * FOOT * POUND * GRAVITY}
SPECIFIC_HEAT = {"kJ/kg/K": 1e3, "Btu/lb/degF": 4186.8}
TEMPERATURE_RISE = {"K": 1.0, "degF": 5 / 9}
RISE_RATE = {f"{unit}/min": factor / 60 for unit, factor in TEMPERATURE_RISE.items()}
VOLUME = {"L": 1e-3, "gal": US_GALLON}
TIME = {"min": 60.0}
NO_UNIT = ""

FACTOR = LENGTH | DIAMETER | PRESSURE | LEVEL | FLOW | SPEED | DENSITY | {NO_UNIT: 1.0}
FACTOR |= POWER | SPECIFIC_HEAT | TEMPERATURE_RISE | RISE_RATE | VOLUME | TIME


class Quantity(NamedTuple):
    """A number with its unit."""

    value: float
    unit: str

    @property
    def si(self) -> float:
        """The value in SI. A pressure level keeps its datum: see `gauge`."""
        return self.value * FACTOR[self.unit]

    @property
    def brief(self) -> str:
        """The quantity for a message, to about four significant digits. A formula has ten."""
        return f"{figure(self.value)} {self.unit}"

    def __str__(self) -> str:
        return f"{self.value:.10g} {self.unit}"


def express(si: float, unit: str) -> Quantity:
    """An SI value in the given unit.

    >>> print(express(24.384, "ft"))
    80 ft
    """
    return Quantity(si / FACTOR[unit], unit)


def rounded(value: float) -> float:
    """To 10 significant digits, so that 69.64 reads 69.64; and never −0."""
    return float(f"{value:.10g}") + 0.0


def gauge(level: Quantity, atmosphere: Quantity | None) -> float:
    """A pressure level in Pa gauge: absolute − atmosphere, which is 101.325 kPa where none is stated.

    >>> gauge(Quantity(2, "bara"), None)
    98675.0
    """
    return total(level.si, -atmospheric(atmosphere)) if level.unit in ABSOLUTE else level.si


def atmospheric(atmosphere: Quantity | None) -> float:
    """The site's atmospheric pressure in Pa absolute."""
    return atmosphere.si if atmosphere else STANDARD_ATMOSPHERE


def difference_unit(unit: str) -> str:
    """`psi` for `psi`, `psig` and `psia`."""
    return unit[:-1] if unit in LEVEL else unit


def total(a: float, b: float) -> float:
    """a + b, without the floating-point dust left where they cancel.

    >>> total(0.1 + 0.2, -0.3)
    0.0
    """
    return 0.0 if abs(a + b) <= 1e-13 * abs(a) else a + b


@dataclass(frozen=True)
class OutputUnits:
    """The units that a caller asks for."""

    pressure: str | None = None
    length: str | None = None
    flow: str | None = None


class Units(NamedTuple):
    """The units of one result."""

    pressure: str
    level: str
    length: str
    flow: str


def _usual(unit: str) -> str:
    """
    >>> _usual("kPaa"), _usual("inHga"), _usual("mbar")
    ('kPa', 'psi', 'bar')
    """
    unit = difference_unit(unit)
    return SMALL_PRESSURE[unit][1] if unit in SMALL_PRESSURE else unit


def result_units(asked: OutputUnits | None, *, head: str, suction: str | None, flow: str | None) -> Units:
    """The units asked for; else those of the inputs; else those that pair with them.

    `head` is the unit of the head data, which may be a pressure unit.

    >>> result_units(None, head="m", suction=None, flow=None)
    Units(pressure='bar', level='barg', length='m', flow='m3/h')
    """
    pressure, length = (asked.pressure, asked.length) if asked else (None, None)
    if head in LENGTH:
        length = length or head
        followed = suction or ("psi" if length == "ft" else "bar")
    else:
        length = length or ("ft" if _usual(pressure or head) == "psi" else "m")
        followed = suction or head
    pressure = pressure or _usual(followed)
    flow = (asked and asked.flow) or flow or ("gpm" if length == "ft" else "m3/h")
    return Units(pressure, pressure + "g", length, flow)
