"""What the templates show of one case, and of a study."""

from collections.abc import Sequence
from typing import NamedTuple

from deadhead.method.codes import ACCEPTED
from deadhead.method.compare import equal
from deadhead.method.conclusion import Acceptance, conclude
from deadhead.method.discharge import BlockedDischarge, Case
from deadhead.method.equipment import governing
from deadhead.method.findings import Caution
from deadhead.method.scenarios import Comparison, Scenario, Study
from deadhead.method.units import gauge
from deadhead.web import rounding
from deadhead.web.buildup import Buildup
from deadhead.web.inputs import PrintedCurve, differences, input_groups, left_out, printed_curves
from deadhead.web.plot import Plot
from deadhead.web.sources import cited_sources
from deadhead.web.steps import Group, grouped_steps


class CaseView:
    """What `templates/case.html` shows of one case.

    A study can doubt a scenario that is sound by itself. Its `study_warnings` then count here too, so that no
    tick stands beside a scenario that puts the study in doubt.
    """

    def __init__(self, case: Case, result: BlockedDischarge, study_warnings: Sequence[Caution] = ()) -> None:
        self.case, self.result = case, result
        own_codes = {warning.code for warning in result.warnings}
        self.warnings = [*result.warnings, *(each for each in study_warnings if each.code not in own_codes)]
        self.conclusion = conclude(result.verdict, self.warnings)
        self.governing = governing(result.equipment) if result.equipment else None
        self.places = rounding.pressure_places(result.equipment or ())
        self.inputs = input_groups(case)
        self.sources = cited_sources(case)

    @property
    def needless_acceptances(self) -> list[Acceptance]:
        """Return the acceptances of doubts that did not arise."""
        used = {warning.code for warning in self.warnings if warning.severity == ACCEPTED}
        return [each for each in self.case.accepted if each.code not in used]

    @property
    def stated_suction_governs(self) -> bool:
        pressure = self.case.suction.pressure
        return bool(
            pressure and equal(gauge(pressure, self.case.atmospheric_pressure), self.result.suction.source)
        )

    def curves_beyond(self, base: "CaseView | None") -> list[PrintedCurve]:
        """Return the curves to print: all of them, or in a scenario those that the base does not have."""
        printed = printed_curves(base.case) if base else []
        return [each for each in printed_curves(self.case) if each not in printed]

    # These are made when asked for, so that a study holds only one scenario's at a time.
    @property
    def plot(self) -> Plot | None:
        reading = self.result.basis.reading
        return Plot(self.case, self.result, reading) if reading else None

    @property
    def buildup(self) -> Buildup:
        return Buildup(self.case, self.result, self.governing)

    @property
    def steps(self) -> list[Group]:
        return grouped_steps(self.result)


class ScenarioView(NamedTuple):
    """A scenario's case, and in words how it came from the base."""

    name: str
    view: CaseView
    differences: list[str]
    left_out: list[str]


def scenario_views(study: Study, comparison: Comparison) -> list[ScenarioView]:
    """Return the base and then each scenario."""
    views = []
    for scenario, outcome in zip((Scenario(""), *study.scenarios), comparison.results, strict=True):
        study_warnings = [each for each in comparison.warnings if each.scenario == outcome.name]
        views.append(
            ScenarioView(
                outcome.name,
                CaseView(outcome.case, outcome.result, study_warnings),
                differences(study.base, outcome.case),
                [left_out(study.base, pointer) for pointer in scenario.without],
            )
        )
    return views
