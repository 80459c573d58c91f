"""Sound cases, drawn in US units, and the same cases in any other units."""

import pint
from hypothesis import strategies as st

from tests.helpers import curve, item, q

UNITS = pint.UnitRegistry()
PINT_NAMES = {
    "length": {"ft": "foot", "m": "meter"},
    "diameter": {"in": "inch", "mm": "millimeter"},
    "pressure": {
        "psi": "psi",
        "bar": "bar",
        "kPa": "kPa",
        "MPa": "MPa",
        "Pa": "Pa",
        "kgf/cm2": "kgf/cm**2",
        "mbar": "mbar",
        "mmHg": "mmHg",
        "inHg": "inHg",
        "mmH2O": "millimeter_H2O",
        "inH2O": "inch_H2O",
    },
    "flow": {
        "gpm": "US_liquid_gallon/minute",
        "igpm": "imperial_gallon/minute",
        "bbl/d": "oil_barrel/day",
        "m3/h": "m**3/hour",
        "m3/s": "m**3/s",
        "L/s": "liter/s",
        "L/min": "liter/minute",
        "m3/d": "m**3/day",
        "m3/min": "m**3/minute",
        "L/h": "liter/hour",
        "MGD": "megaUS_liquid_gallon/day",
        "ft3/s": "foot**3/s",
    },
    "density": {
        "kg/m3": "kg/m**3",
        "lb/ft3": "pound/foot**3",
        "g/cm3": "g/cm**3",
        "lb/gal": "pound/US_liquid_gallon",
    },
    "power": {"kW": "kW", "hp": "hp"},
    "specific_heat": {"kJ/kg/K": "kJ/kg/K", "Btu/lb/degF": "Btu_it/pound/delta_degF"},
    "rise": {"K": "K", "degF": "delta_degF"},
    "volume": {"L": "liter", "gal": "US_liquid_gallon"},
}
IN_SI = {
    unit: UNITS.Quantity(1, name).to_base_units().magnitude
    for names in PINT_NAMES.values()
    for unit, name in names.items()
}


def between(least, most):
    """Numbers as people write them, to two places."""
    return st.integers(round(least * 100), round(most * 100)).map(lambda hundredths: hundredths / 100)


@st.composite
def points(draw, shutoff):
    last, droop, count = draw(between(50, 5000)), draw(between(0, 0.3)), draw(st.integers(2, 8))
    gap = draw(st.sampled_from([0, 0, 0.01, 0.1, 0.25, 0.4]))
    shares = [gap + (1 - gap) * n / (count - 1) for n in range(count)]
    return [[last * share, shutoff * (1 + droop * share - (0.8 + droop) * share**2)] for share in shares]


@st.composite
def pumps(draw, kinds=("curves", "shutoff", "rated")):
    head, inches, rpm = draw(between(20, 900)), draw(between(6, 20)), draw(st.integers(900, 3600))
    sizes = {"impeller_diameter": q(inches, "in"), "speed": q(rpm, "rpm")}
    kind = draw(st.sampled_from(kinds))
    if kind == "curves":
        trims = [1, 0.9, 0.8][: draw(st.integers(1, 3))]
        pump = {"curves": [curve(draw(points(head * trim**2)), inches * trim, rpm) for trim in trims]}
    else:
        ratio = {"shutoff_ratio": draw(between(1, 1.5))} if kind == "rated" else {}
        pump = {kind: {"head": q(head, "ft"), **ratio, **sizes}}
    optional = {
        "impeller_diameter": between(0.7, 1.2).map(lambda ratio: q(inches * ratio, "in")),
        "speed": between(0.6, 1.3).map(lambda ratio: q(rpm * ratio, "rpm")),
        "stage_multiplier": st.integers(1, 4),
        "head_tolerance_percent": between(0, 10),
        "overspeed_percent": between(0, 15),
    }
    return pump | draw(st.fixed_dictionaries({}, optional=optional))


DIAMETERS, SPEEDS = (8, 8.5, 9, 10, 11), (1450, 1750, 1770, 1780, 2950, 3550)


@st.composite
def ragged_families(draw):
    """One pump's curves at any mix of diameters and speeds, each up to 1% off. All reach zero flow."""
    head, power = draw(between(40, 200)), draw(between(1.8, 2.6))
    sizes = st.tuples(st.sampled_from(DIAMETERS), st.sampled_from(SPEEDS))
    family = []
    for inches, rpm in draw(st.lists(sizes, min_size=1, max_size=7, unique=True)):
        shutoff = head * (inches / 9) ** power * (rpm / 1750) ** 2 * (1 + draw(between(-1, 1)) / 100)
        last = draw(between(300, 700)) * inches / 9 * rpm / 1750
        family.append(curve([[last * n / 5, shutoff * (1 - (n / 5) ** 2)] for n in range(6)], inches, rpm))
    return family


diameters = st.sampled_from(DIAMETERS) | between(7, 12)
speeds = st.sampled_from(SPEEDS) | st.integers(1200, 3800)


def ragged_pumps():
    optional = {
        "impeller_diameter": diameters.map(lambda inches: q(inches, "in")),
        "speed": speeds.map(lambda rpm: q(rpm, "rpm")),
        "stage_multiplier": st.integers(1, 4),
        "head_tolerance_percent": between(0, 10),
        "overspeed_percent": between(0, 15),
    }
    return st.fixed_dictionaries({"curves": ragged_families()}, optional=optional)


fluids = st.one_of(
    between(0.5, 1.9).map(lambda sg: {"specific_gravity": sg}),
    between(500, 1900).map(lambda density: {"density": q(density, "kg/m3")}),
)
reliefs = st.builds(
    lambda mawp, rule: {"relief": {"mawp": q(mawp, "psig"), **rule}},
    between(15, 300),
    st.sampled_from([{"case": "single_device"}, {"case": "multiple_devices"}, {"case": "fire"}])
    | between(0, 25).map(lambda percent: {"accumulation_percent": percent}),
)
sources = between(0, 300).map(lambda psig: {"pressure": q(psig, "psig")})
items = st.lists(st.tuples(between(30, 1500), between(-60, 100)), min_size=1, max_size=4).map(
    lambda rated: [item(f"E-{number}", *each) for number, each in enumerate(rated)]
)


any_pumps, maybe_items = pumps(), st.none() | items


@st.composite
def cases(draw, pumps=any_pumps, sources=sources | reliefs, lowest_liquid=-10, equipment=maybe_items):
    around = {
        "liquid_height": between(lowest_liquid, 120).map(lambda feet: q(feet, "ft")),
        "boosters": st.lists(pumps, max_size=2),
    }
    suction = draw(sources) | draw(st.fixed_dictionaries({}, optional=around))
    return {"pump": draw(pumps), "fluid": draw(fluids), "suction": suction, "equipment": draw(equipment)}


def in_other_units(part, pick):
    """Every quantity and curve in the units that `pick` chooses from each list."""
    if isinstance(part, list):
        return [in_other_units(each, pick) for each in part]
    if not isinstance(part, dict):
        return part
    if "unit" in part:
        return _converted(part["value"], part["unit"], pick)
    part = {name: in_other_units(value, pick) for name, value in part.items()}
    if "points" in part:
        flow, head = _converted(1, "gpm", pick), _converted(1, "ft", pick)
        scaled = [[x * flow["value"], y * head["value"]] for x, y in part["points"]]
        part |= {"points": scaled, "flow_unit": flow["unit"], "head_unit": head["unit"]}
    return part


def _converted(value, unit, pick):
    if unit == "rpm":
        return q(value, unit)
    if unit == "psig":
        other, datum = pick(list(PINT_NAMES["pressure"])), pick(["g", "a"])
        return q((value * IN_SI["psi"] + 101_325 * (datum == "a")) / IN_SI[other], other + datum)
    other = pick(next(list(names) for names in PINT_NAMES.values() if unit in names))
    return q(value * IN_SI[unit] / IN_SI[other], other)
