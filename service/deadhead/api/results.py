"""What the calculations answer."""

from typing import Any

from deadhead.api.output import Many, One, Output, QuantitySchema, ResultSchema, Rounded, unit_among
from deadhead.method import METHOD_VERSION
from deadhead.method.equipment import VERDICTS
from deadhead.method.steps import Step
from deadhead.method.units import FLOW, GAUGE, LENGTH, PRESSURE, SPEED, rounded


class GaugeResultSchema(QuantitySchema):
    """A pressure level, as gauge."""

    unit = unit_among(GAUGE)


class PressureResultSchema(QuantitySchema):
    """A pressure difference."""

    unit = unit_among(PRESSURE)


class HeadResultSchema(QuantitySchema):
    """A head of the pumped liquid."""

    unit = unit_among(LENGTH)


class FlowResultSchema(QuantitySchema):
    """A volume flow."""

    unit = unit_among(FLOW)


class SpeedResultSchema(QuantitySchema):
    """A shaft speed."""

    unit = unit_among(SPEED)


class StepResultSchema(QuantitySchema):
    """What a step comes to."""

    unit = Output("The unit; empty for a ratio or a specific gravity.")


class StepSchema(ResultSchema):
    """One line of the hand calculation."""

    id = Output("The line's name, unique in one result.")
    description = Output("What the line works out, and any default or allowance in it.")
    formula = Output("The sum, with the numbers put in. With its units struck out, it gives `result`.")
    result = One(StepResultSchema(), "What the formula comes to.")

    def dump(self, obj: Step, *, many: bool | None = None) -> dict[str, Any]:
        """Written out, because steps are most of every response."""
        id, description, formula, (value, unit) = obj
        result = {"value": rounded(value), "unit": unit}
        return {"id": id, "description": description, "formula": formula, "result": result}


class CautionSchema(ResultSchema):
    """A warning: the answer stands, but rests on something that the engineer should know."""

    code = Output("A stable name, such as `curve_extrapolated`. New codes may be added.")
    message = Output("What was assumed or found, and what would settle it.")


class CalculationSchema(ResultSchema):
    def dump(self, obj: Any, *, many: bool | None = None) -> dict[str, Any]:
        document = super().dump(obj)
        document["method_version"] = METHOD_VERSION
        return document


# Each calculation declares these last, so that its answer comes first.
WARNINGS = Many(CautionSchema(), "What the answer rests on. Empty where the data are complete.")
STEPS = Many(StepSchema(), "The hand calculation, in the response's units.")
VERSION = Output("Changes whenever the same request would get another number.")
SHUTOFF_HEAD = One(HeadResultSchema(), "The head at zero flow, with all scaling and allowances.")


class DeadheadResultSchema(CalculationSchema):
    """A pump's shut-off head and deadhead pressure."""

    shutoff_head = SHUTOFF_HEAD
    deadhead_pressure = One(PressureResultSchema(), "That head as pressure. Needs `fluid`.", optional=True)
    warnings = WARNINGS
    steps = STEPS
    method_version = VERSION


class ConversionResultSchema(CalculationSchema):
    """A column of liquid, as head and as pressure."""

    head = One(HeadResultSchema(), "The column as head.")
    pressure = One(PressureResultSchema(), "The column as a pressure difference.")
    warnings = WARNINGS
    steps = STEPS
    method_version = VERSION


class AssessmentSchema(ResultSchema):
    """What one item sees, against its rating."""

    tag = Output("The item's tag.")
    pressure = One(GaugeResultSchema(), "The blocked-in pressure at the item's own elevation.")
    mawp = One(GaugeResultSchema(), "The item's MAWP.")
    margin = One(PressureResultSchema(), "MAWP − pressure; negative where the MAWP is exceeded.")
    ratio = Rounded("Pressure / MAWP, both gauge.")
    verdict = Output("A pressure equal to the MAWP counts as within.", type="string", enum=list(VERDICTS))


class HeadroomSchema(ResultSchema):
    """The highest value of each input, changed alone, that keeps every item within its MAWP.

    It may be below today's value. It is null where no physical value would do.
    """

    source_pressure = One(
        GaugeResultSchema(),
        "The highest source pressure; of a relieving vessel, MAWP + accumulation.",
        nullable=True,
    )
    specific_gravity = Rounded("The highest SG; null too where no SG is too high.", nullable=True)
    shutoff_head = One(
        HeadResultSchema(),
        "The highest shut-off head, with scaling, stages and tolerance in it. Not to be sent back in.",
        nullable=True,
    )
    data_head = One(
        HeadResultSchema(),
        "The highest data-sheet head, rated head or curve peak that the head data may state.",
        nullable=True,
    )
    speed = One(SpeedResultSchema(), "The highest speed; null too where no speed is known.", nullable=True)


class CaseResultSchema(CalculationSchema):
    """The maximum blocked-in discharge pressure, and what follows from it."""

    id = Output("The case's id, if it had one.", optional=True)
    max_blocked_discharge_pressure = One(
        GaugeResultSchema(), "Suction pressure + deadhead pressure, at the pump centreline."
    )
    suction_pressure = One(GaugeResultSchema(), "Source pressure + liquid height + boosters.")
    deadhead_pressure = One(PressureResultSchema(), "The shut-off head as pressure.")
    shutoff_head = SHUTOFF_HEAD
    verdict = Output(
        "The worst verdict of any item. Needs `equipment`.", optional=True, type="string", enum=list(VERDICTS)
    )
    governing_equipment = Output("The tag of the item with the highest ratio.", optional=True)
    equipment = Many(AssessmentSchema(), "Each item, in request order.", optional=True)
    headroom = One(HeadroomSchema(), "How far each input may go. Needs `equipment`.", optional=True)
    required_relief_flow = One(
        FlowResultSchema(), "What the relief device must pass. Needs `discharge_relief`.", optional=True
    )
    warnings = WARNINGS
    steps = STEPS
    method_version = VERSION


class FaultSchema(ResultSchema):
    """What is wrong at one place in the request."""

    pointer = Output("A JSON Pointer into the request. `/query/…` is a query option.")
    detail = Output("What is wrong there, and what to send instead.")


class ProblemSchema(ResultSchema):
    """An RFC 9457 problem document."""

    type = Output("A URI that names the kind of problem: `urn:deadhead:problem:` and the code.")
    title = Output("The code in words.")
    status = Output("The HTTP status.", type="integer")
    detail = Output("What is wrong, and what to send instead.")
    code = Output("A stable name, such as `invalid_request`. New codes may be added.")
    errors = Many(FaultSchema(), "Each fault and its place: the first 50.", optional=True)
