"""Several scenarios for one pump, and the one that governs."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from deadhead.method.codes import NOTE
from deadhead.method.compare import above, equal
from deadhead.method.conclusion import Acceptance, accept, conclude
from deadhead.method.discharge import BlockedDischarge, Case, max_blocked_discharge
from deadhead.method.doubts import named
from deadhead.method.dropped import dropped_inputs
from deadhead.method.equipment import VERDICTS, Equipment
from deadhead.method.findings import Caution, Refusal
from deadhead.method.fluid import Fluid
from deadhead.method.heating import Heating
from deadhead.method.pump import Pump
from deadhead.method.relief import DischargeRelief
from deadhead.method.suction import Suction
from deadhead.method.units import OutputUnits, Quantity, total
from deadhead.wording import joined

BASE = "base"
PARTS = "pump", "fluid", "suction", "equipment", "discharge_relief", "heating"


@dataclass(frozen=True)
class Scenario:
    """What differs from the base. Each of the `PARTS` that is given replaces the base's whole.

    `changes` and `without` record what the request said. The schema lays them over the base, and puts the
    parts that come of it in `changed_parts`.
    """

    name: str
    pump: Pump | None = None
    fluid: Fluid | None = None
    suction: Suction | None = None
    equipment: tuple[Equipment, ...] | None = None
    discharge_relief: DischargeRelief | None = None
    heating: Heating | None = None
    changes: Mapping[str, Any] = field(default_factory=dict, hash=False)
    without: tuple[str, ...] = ()  # JSON Pointers into the base
    accepted: tuple[Acceptance, ...] = ()
    changed_parts: Mapping[str, Any] = field(default_factory=dict, hash=False)
    displaced_boosters: tuple[int, ...] = ()  # the base's boosters that an untagged change replaces

    @property
    def parts(self) -> dict[str, Any]:
        """Return the parts that replace the base's whole."""
        return {name: part for name in PARTS if (part := getattr(self, name)) is not None}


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
    def pressure(self) -> float:
        """The blocked-in pressure, in the study's unit."""
        return self.result.max_blocked_discharge_pressure.value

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
        if (scenario.changes or scenario.without) and not scenario.changed_parts:
            raise ValueError("Load the study through StudySchema, which lays the changes over the base.")
        parts = scenario.parts | dict(scenario.changed_parts)
        case = replace(study.base, output_units=in_base_units, accepted=scenario.accepted, **parts)
        try:
            result = max_blocked_discharge(case)
        except Refusal as refusal:
            raise _of_scenario(refusal, scenario, index) from None
        doubts = accept(list(_own_doubts(study.base, scenario, case)), case.accepted)
        result = result._replace(warnings=result.warnings + doubts)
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
        _study_warnings(outcomes, governing.result.verdict),
    )


def _of_scenario(refusal: Refusal, scenario: Scenario, index: int) -> Refusal:
    detail, pointer = f'Scenario "{scenario.name}": {refusal.detail}', f"/scenarios/{index}"
    part = refusal.pointer.lstrip("/").partition("/")[0]
    if part in scenario.changes:
        return Refusal(refusal.code, detail, f"{pointer}/changes/{part}")
    if part in scenario.parts:
        return Refusal(refusal.code, detail, pointer + refusal.pointer)
    return Refusal(refusal.code, f"{detail} It takes that input from the base.", pointer)


def _governing(outcomes: list[Outcome]) -> Outcome:
    """The worst verdict, then the highest ratio, then the highest pressure; of equals, the first."""
    ranks: tuple[Callable[[Outcome], float], ...] = (
        lambda each: VERDICTS.index(each.result.verdict) if each.result.verdict else -1,
        lambda each: each.ratio,
        lambda each: each.pressure,
    )
    for rank in ranks:
        highest = max(map(rank, outcomes))
        outcomes = [each for each in outcomes if equal(rank(each), highest)]
    return outcomes[0]


def _own_doubts(base: Case, scenario: Scenario, case: Case) -> Iterator[Caution]:
    """Yield the doubts that come from the way in which the scenario was made from the base."""
    yield from _lost_inputs(base, scenario, case)
    yield from _misplaced_changes(base, scenario)
    yield from _inherited_power(base, scenario, case)


def _lost_inputs(base: Case, scenario: Scenario, case: Case) -> Iterator[Caution]:
    on_purpose = tuple(f"{pointer}/" for pointer in scenario.without)
    lost = [
        each.name
        for each in dropped_inputs(base, case, scenario.parts)
        if not f"{each.pointer}/".startswith(on_purpose)
    ]
    if lost:
        yield Caution(
            "scenario_drops_input",
            f"It replaces a whole part of the base, and so loses {named(lost)}. The answer may be too low. "
            "State only what changes, or say that this is left out on purpose.",
        )
    for index in scenario.displaced_boosters:
        yield Caution(
            "scenario_drops_input",
            f"A booster with no tag replaces the head data of the base's booster {index + 1}. To add a "
            "booster, give it a new tag. To change one, give it the same tag in the base and the scenario.",
        )


def _misplaced_changes(base: Case, scenario: Scenario) -> Iterator[Caution]:
    for kind in ("shutoff", "rated"):
        change, data = scenario.changes.get("pump", {}).get(kind, {}), getattr(base.pump, kind)
        for name in ("speed", "impeller_diameter"):
            if name in change and "head" not in change and getattr(data, name, None):
                words = name.replace("_", " ")
                yield Caution(
                    "unusual_input",
                    f"It changes the {words} at which the head was measured, but not the head. That does "
                    f"not change the pump. To do so, change the pump's own {words}.",
                )


def _inherited_power(base: Case, scenario: Scenario, case: Case) -> Iterator[Caution]:
    changed = [
        name
        for name, differs in (
            ("the pump", replace(case.pump, tag=base.pump.tag) != base.pump),
            ("the liquid", case.fluid != base.fluid),
        )
        if differs
    ]
    if (
        case.heating
        and changed
        and not (scenario.heating or "shutoff_power" in scenario.changes.get("heating", ()))
    ):
        yield Caution(
            "power_not_scaled",
            f"It changes {joined(changed)}, but keeps the base's shut-off power of "
            f"{case.heating.shutoff_power.brief}. Power grows with specific gravity, speed and impeller "
            "size, so the liquid may heat faster. Give the shut-off power for this scenario.",
        )


def _study_warnings(outcomes: list[Outcome], verdict: str | None) -> list[Caution]:
    """Return every scenario's doubts, and what the overall verdict and relief flow do not cover."""
    with_device = [each for each in outcomes if each.case.discharge_relief]
    # The study's flow is that of this scenario, or of the one with the highest pressure if several tie.
    sizing = max(
        with_device, key=lambda each: (each.result.required_relief_flow, each.pressure), default=None
    )
    warnings = []
    for each in outcomes:
        gaps = []
        if verdict and not each.result.verdict:
            gaps.append(Caution("rating_missing", "It has no equipment, so the verdict does not cover it."))
        if sizing and not each.case.discharge_relief and above(each.pressure, sizing.pressure):
            message = (
                f"It reaches {each.result.max_blocked_discharge_pressure.brief} and has no relief device, so "
                f'the study\'s relief flow does not cover it. That flow is for "{sizing.name}", at only '
                f"{sizing.result.max_blocked_discharge_pressure.brief}. Put the device in the base."
            )
            gaps.append(Caution("relief_missing", message))
        found = *accept(gaps, each.case.accepted), *each.result.warnings
        warnings += [warning.of_scenario(each.name) for warning in found if warning.severity != NOTE]
    return warnings
