"""Several scenarios for one pump, and the one that governs."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from deadhead.method.compare import equal
from deadhead.method.conclusion import conclude
from deadhead.method.discharge import BlockedDischarge, Case, max_blocked_discharge
from deadhead.method.equipment import VERDICTS, WITHIN_MAWP, Equipment
from deadhead.method.findings import RESTS_ON, Caution, Refusal
from deadhead.method.fluid import Fluid
from deadhead.method.heating import Heating
from deadhead.method.pump import Pump
from deadhead.method.relief import DischargeRelief
from deadhead.method.suction import Suction
from deadhead.method.units import OutputUnits, Quantity, total

BASE = "base"


@dataclass(frozen=True)
class Scenario:
    """Each part that is given replaces the base's whole."""

    name: str
    pump: Pump | None = None
    fluid: Fluid | None = None
    suction: Suction | None = None
    equipment: tuple[Equipment, ...] | None = None
    discharge_relief: DischargeRelief | None = None
    heating: Heating | None = None

    @property
    def parts(self) -> dict[str, Any]:
        return {name: part for name, part in vars(self).items() if name != "name" and part is not None}


@dataclass(frozen=True)
class Study:
    base: Case
    scenarios: tuple[Scenario, ...]


class Outcome(NamedTuple):
    name: str
    case: Case
    result: BlockedDischarge
    change: Quantity  # its pressure less the base's

    @property
    def ratio(self) -> float:
        return max((item.ratio for item in self.result.equipment or ()), default=0.0)


class Comparison(NamedTuple):
    """The pressure, the verdict and the flow are each the worst of any scenario."""

    results: list[Outcome]
    governing_scenario: str
    max_blocked_discharge_pressure: Quantity
    verdict: str | None
    required_relief_flow: Quantity | None
    warnings: list[Caution]

    @property
    def conclusion(self) -> str:
        return conclude(self.verdict, self.warnings)


def compare_scenarios(study: Study) -> Comparison:
    """The base comes first, and gives its units to all. One refusal refuses the study."""
    try:
        base = max_blocked_discharge(study.base)
    except Refusal as refusal:
        raise Refusal(refusal.code, refusal.detail, f"/base{refusal.pointer}") from None
    units, before = base.units, base.max_blocked_discharge_pressure.value
    outcomes = [Outcome(BASE, study.base, base, Quantity(0.0, units.pressure))]
    in_base_units = OutputUnits(units.pressure, units.length, units.flow)
    for index, scenario in enumerate(study.scenarios):
        case = replace(study.base, output_units=in_base_units, **scenario.parts)
        try:
            result = max_blocked_discharge(case)
        except Refusal as refusal:
            raise _of_scenario(refusal, scenario, index) from None
        change = total(result.max_blocked_discharge_pressure.value, -before)
        outcomes.append(Outcome(scenario.name, case, result, Quantity(change, units.pressure)))

    governing = _governing(outcomes)
    results = [outcome.result for outcome in outcomes]
    return Comparison(
        outcomes,
        governing.name,
        max(result.max_blocked_discharge_pressure for result in results),
        governing.result.verdict,
        max((result.required_relief_flow for result in results if result.required_relief_flow), default=None),
        _doubts(outcomes, governing.result.verdict),
    )


def _of_scenario(refusal: Refusal, scenario: Scenario, index: int) -> Refusal:
    detail, pointer = f'Scenario "{scenario.name}": {refusal.detail}', f"/scenarios/{index}"
    if refusal.pointer.lstrip("/").partition("/")[0] in scenario.parts:
        return Refusal(refusal.code, detail, pointer + refusal.pointer)
    return Refusal(refusal.code, f"{detail} It takes that part from /base{refusal.pointer}.", pointer)


def _governing(outcomes: list[Outcome]) -> Outcome:
    """The worst verdict, then the highest ratio, then the highest pressure; of equals, the first."""
    ranks: tuple[Callable[[Outcome], float], ...] = (
        lambda each: VERDICTS.index(each.result.verdict) if each.result.verdict else -1,
        lambda each: each.ratio,
        lambda each: each.result.max_blocked_discharge_pressure.value,
    )
    for rank in ranks:
        highest = max(map(rank, outcomes))
        outcomes = [each for each in outcomes if equal(rank(each), highest)]
    return outcomes[0]


def _doubts(outcomes: list[Outcome], verdict: str | None) -> list[Caution]:
    """What a reader of the overall verdict alone would miss."""
    doubts = []
    for each in outcomes:
        if verdict and not each.result.verdict:
            message = f'Scenario "{each.name}" has no equipment, so the verdict does not cover it.'
            doubts.append(Caution("rating_missing", message))
        doubts += [
            Caution(code, f'Scenario "{each.name}": {message}')
            for code, message in each.result.warnings
            if verdict == WITHIN_MAWP and (code.startswith(RESTS_ON) or code == "lighter_liquid_governs")
        ]
    return doubts
