"""Several scenarios for one pump."""

from deadhead.api import examples
from deadhead.api.http.blueprint import Blueprint, expects, note_warnings
from deadhead.api.http.turns import SINGLE, take_turn
from deadhead.api.scenarios import ComparisonSchema, StudySchema
from deadhead.method.scenarios import Comparison, Study, compare_scenarios

blueprint = Blueprint("Scenarios", __name__, description="Which scenario governs, and what a change did.")


@blueprint.operation("POST", "/max-blocked-discharge/scenarios", "maxBlockedDischargeScenarios")
@expects()
@blueprint.arguments(StudySchema(), examples=examples.STUDIES)
@blueprint.response(200, ComparisonSchema(), description="Each scenario's result, and the one that governs.")
def post_study(study: Study) -> Comparison:
    """Scenarios, and the governing case

    A scenario's `changes` are laid over the base, field by field. Test `conclusion`. If one scenario is
    refused the whole request is, because no governing case can be named without it.
    """
    return compared(study)


def compared(study: Study) -> Comparison:
    take_turn(SINGLE)  # a small body may hold 21 large cases
    comparison = compare_scenarios(study)
    note_warnings([warning for each in comparison.results for warning in each.result.warnings])
    return comparison
