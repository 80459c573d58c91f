"""The three calculations."""

from deadhead.api import examples
from deadhead.api.cases import CaseSchema, ConversionRequestSchema, DeadheadRequestSchema
from deadhead.api.http.blueprint import Blueprint, expects, note_warnings
from deadhead.api.results import CaseResultSchema, ConversionResultSchema, DeadheadResultSchema
from deadhead.method.convert import Column, Conversion, convert_head
from deadhead.method.deadhead import Deadhead, PumpCase, deadhead
from deadhead.method.discharge import BlockedDischarge, Case, max_blocked_discharge

blueprint = Blueprint("Calculations", __name__, description="One pump, in one scenario.")


@blueprint.operation("POST", "/max-blocked-discharge", "maxBlockedDischarge")
@expects()
@blueprint.arguments(CaseSchema(), examples=examples.CASES)
@blueprint.response(200, CaseResultSchema(), description="The pressure, with its working.")
def post_case(case: Case) -> BlockedDischarge:
    """Maximum blocked-in discharge pressure

    Suction pressure + deadhead pressure, at the pump centreline. With `equipment`, also each item's
    verdict and the headroom. With `discharge_relief`, also the flow that the device must pass.
    """
    result = max_blocked_discharge(case)
    note_warnings(result.warnings)
    return result


@blueprint.operation("POST", "/deadhead", "deadhead")
@expects()
@blueprint.arguments(DeadheadRequestSchema(), examples=examples.PUMPS)
@blueprint.response(200, DeadheadResultSchema(), description="The shut-off head, with its working.")
def post_pump(case: PumpCase) -> Deadhead:
    """Shut-off head and deadhead pressure

    The head at zero flow of the installed impeller at the stated speed; with a `fluid`, also as pressure.
    """
    result = deadhead(case)
    note_warnings(result.warnings)
    return result


@blueprint.operation("POST", "/convert-head", "convertHead")
@expects()
@blueprint.arguments(ConversionRequestSchema(), examples=examples.COLUMNS)
@blueprint.response(200, ConversionResultSchema(), description="Both forms, with the working.")
def post_column(column: Column) -> Conversion:
    """Head to pressure, or pressure to head

    For a column of the stated liquid. Either may be negative.
    """
    return convert_head(column)
