"""The method against independent libraries."""

import ast
import sys
from pathlib import Path

import fluids
import pytest

from deadhead import method
from deadhead.method import units
from tests.helpers import near, q
from tests.strategies import IN_SI


@pytest.mark.parametrize(
    "unit",
    units.LENGTH
    | units.DIAMETER
    | units.PRESSURE
    | units.FLOW
    | units.DENSITY
    | units.POWER
    | units.SPECIFIC_HEAT
    | units.TEMPERATURE_RISE
    | units.VOLUME,
)
def test_each_unit_factor_agrees_with_pint(unit):
    assert units.FACTOR[unit] == pytest.approx(IN_SI[unit], rel=1e-12)


@pytest.mark.parametrize(("metres", "density"), [(5, 800), (0.3, 13_546), (-12, 998.2), (2500, 70.8)])
def test_head_and_pressure_agree_with_fluids(calculate, metres, density):
    fluid, pascals = {"density": q(density, "kg/m3")}, fluids.P_from_head(metres, density)
    there = calculate(
        {"head": q(metres, "m"), "fluid": fluid, "output_units": {"pressure": "Pa"}}, "/convert-head"
    )
    back = calculate({"pressure": q(1e5, "Pa"), "fluid": fluid}, "/convert-head")
    assert there["pressure"] == near(pascals, "Pa")
    assert back["head"] == near(fluids.head_from_P(1e5, density), "m")


def test_the_method_imports_only_the_standard_library_and_itself():
    imported = set()
    folder = Path(method.__file__).parent
    for path in (*folder.glob("*.py"), folder.parent / "wording.py", folder.parent / "limits.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                imported |= {getattr(node, "module", None) or alias.name for alias in node.names}
    outside = {name.split(".")[0] for name in imported if name.split(".")[0] != "deadhead"}
    assert outside
    assert outside <= sys.stdlib_module_names
