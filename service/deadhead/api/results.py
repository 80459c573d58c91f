"""What the calculations answer."""

from collections.abc import Mapping
from math import isfinite
from typing import Any

from marshmallow import fields, missing, validate

from deadhead.api.fields import about
from deadhead.api.schemas import ResultSchema
from deadhead.method import METHOD_VERSION
from deadhead.method.codes import SEVERITIES
from deadhead.method.conclusion import CONCLUSIONS
from deadhead.method.equipment import VERDICTS
from deadhead.method.units import (
    DIAMETER,
    FLOW,
    GAUGE,
    LENGTH,
    PRESSURE,
    RISE_RATE,
    SPEED,
    TIME,
    Quantity,
    rounded,
)


def _finite(value: float) -> float:
    """The JSON writer would turn NaN into null, which a caller could take for "no limit"."""
    if not isfinite(value):
        raise ValueError("a result is not finite")
    return rounded(value)


def _written(quantity: Quantity) -> dict[str, Any]:
    return {"value": _finite(quantity.value), "unit": quantity.unit}


class Rounded(fields.Float):
    def _serialize(self, value: Any, attr: Any, obj: Any, **options: Any) -> float | None:
        return None if value is None else _finite(value)


class Amount(fields.Nested):
    """A nested `QuantitySchema`, written in one step."""

    def _serialize(self, value: Any, attr: Any, obj: Any, **options: Any) -> Any:  # type: ignore[override]
        return None if value is None else _written(value)


class QuantitySchema(ResultSchema):
    value = Rounded(required=True, metadata=about("The number, to 10 significant digits."))


def unit_among(units: Mapping[str, float]) -> fields.String:
    return fields.String(required=True, validate=validate.OneOf(list(units)), metadata=about("The unit."))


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


class DiameterResultSchema(QuantitySchema):
    """An impeller's diameter."""

    unit = unit_among(DIAMETER)


class StepResultSchema(QuantitySchema):
    """What a step comes to."""

    unit = fields.String(required=True, metadata=about("The unit; empty for a ratio or a specific gravity."))


class StepSchema(ResultSchema):
    """One line of the hand calculation."""

    id = fields.String(required=True, metadata=about("The line's name, unique in one result."))
    description = fields.String(
        required=True, metadata=about("What the line works out, and any default or allowance in it.")
    )
    formula = fields.String(
        required=True,
        metadata=about("The sum, with the numbers put in. With its units struck out, it gives `result`."),
    )
    result = Amount(StepResultSchema(), required=True, metadata=about("What the formula comes to."))


class Steps(fields.List[Any]):
    """Written in one pass, because steps are most of every response."""

    def __init__(self, **options: Any) -> None:
        super().__init__(fields.Nested(StepSchema()), **options)

    def _serialize(self, value: Any, attr: Any, obj: Any, **options: Any) -> list[Any]:
        return [
            {"id": id, "description": description, "formula": formula, "result": _written(result)}
            for id, description, formula, result in value
        ]


class OptionSchema(ResultSchema):
    """One way to settle a complaint about a file."""

    label = fields.String(required=True, metadata=about("What this choice does, in words for a person."))
    query = fields.String(
        required=True, metadata=about("A URL-encoded query string to add to the request, such as `ignore=F`.")
    )
    ask = fields.String(
        metadata=about("What to ask the user for. The answer takes the place of `{value}` in `query`.")
    )


class Options(fields.List[Any]):
    """The options of a warning or a problem. They are left out where there are none."""

    def __init__(self) -> None:
        super().__init__(
            fields.Nested(OptionSchema()), metadata=about("For a file: each is one way to settle this.")
        )

    def serialize(self, attr: str, obj: Any, accessor: Any = None, **options: Any) -> Any:
        return super().serialize(attr, obj, accessor, **options) or missing


class CautionSchema(ResultSchema):
    """A warning: the answer stands, but rests on something that the engineer should know."""

    code = fields.String(
        required=True, metadata=about("A stable name, such as `curve_extrapolated`. New codes may be added.")
    )
    message = fields.String(
        required=True, metadata=about("What was assumed or found, and what would settle it.")
    )
    severity = fields.String(
        required=True,
        validate=validate.OneOf(list(SEVERITIES)),
        metadata=about(
            "`doubt`: the pressure or relief flow may be higher than the answer, or a rating lower. `note`: "
            "it says how the answer was reached. `accepted`: a doubt that the engineer has looked into."
        ),
    )
    reason = fields.String(metadata=about("Why the doubt was accepted."))
    scenario = fields.String(metadata=about("In a study's own warnings: the scenario that this is about."))
    options = Options()


class SourceWarningResultSchema(ResultSchema):
    """A warning that travels with the data."""

    code = fields.String(required=True, metadata=about("The warning's code."))
    message = fields.String(required=True, metadata=about("What was found."))


class SourceResultSchema(ResultSchema):
    """Where the data came from. Send it on with them, so that their warnings reach the result."""

    document = fields.String(metadata=about("The document, where its name is known."))
    location = fields.String(metadata=about("The page, sheet or row in the document."))
    sha256 = fields.String(metadata=about("The SHA-256 checksum of the file."))
    warnings = fields.List(
        fields.Nested(SourceWarningResultSchema()),
        required=True,
        metadata=about("The warnings that touch these data."),
    )


def conclusion_field(description: str) -> fields.String:
    return fields.String(
        required=True, validate=validate.OneOf(list(CONCLUSIONS)), metadata=about(description)
    )


# Each calculation declares these last, so that its answer comes first.
WARNINGS = fields.List(
    fields.Nested(CautionSchema()),
    required=True,
    metadata=about("What the answer rests on. Empty where the data are complete."),
)
STEPS = Steps(required=True, metadata=about("The hand calculation, in the response's units."))
VERSION = fields.String(
    required=True,
    dump_default=METHOD_VERSION,
    metadata=about("Changes whenever the same request would get another number."),
)
SHUTOFF_HEAD = Amount(
    HeadResultSchema(),
    required=True,
    metadata=about("The head at zero flow, with all scaling and allowances."),
)


class CalculationSchema(ResultSchema):
    """A result that states its method version. Release 1.0.0 offered it as a base for callers' schemas."""

    method_version = VERSION


class DeadheadResultSchema(ResultSchema):
    """A pump's shut-off head and deadhead pressure."""

    shutoff_head = SHUTOFF_HEAD
    deadhead_pressure = Amount(
        PressureResultSchema(), metadata=about("That head as pressure. Needs `fluid`.")
    )
    warnings = WARNINGS
    steps = STEPS
    method_version = VERSION


class ConversionResultSchema(ResultSchema):
    """A column of liquid, as head and as pressure."""

    head = Amount(HeadResultSchema(), required=True, metadata=about("The column as head."))
    pressure = Amount(
        PressureResultSchema(), required=True, metadata=about("The column as a pressure difference.")
    )
    warnings = WARNINGS
    steps = STEPS
    method_version = VERSION


class AssessmentSchema(ResultSchema):
    """What one item sees, against its rating."""

    tag = fields.String(required=True, metadata=about("The item's tag."))
    pressure = Amount(
        GaugeResultSchema(),
        required=True,
        metadata=about("The blocked-in pressure at the item's own elevation."),
    )
    mawp = Amount(GaugeResultSchema(), required=True, metadata=about("The item's MAWP."))
    margin = Amount(
        PressureResultSchema(),
        required=True,
        metadata=about("MAWP − pressure; negative where the MAWP is exceeded."),
    )
    ratio = Rounded(required=True, metadata=about("Pressure / MAWP, both gauge."))
    verdict = fields.String(
        required=True,
        validate=validate.OneOf(list(VERDICTS)),
        metadata=about("A pressure equal to the MAWP counts as within."),
    )


class HeadroomSchema(ResultSchema):
    """The highest value of each input, changed alone, that keeps every item within its MAWP.

    It may be below today's value. It is null where no physical value would do.
    """

    source_pressure = Amount(
        GaugeResultSchema(),
        required=True,
        allow_none=True,
        metadata=about("The highest source pressure; of a relieving vessel, MAWP + accumulation."),
    )
    specific_gravity = Rounded(
        required=True, allow_none=True, metadata=about("The highest SG; null too where no SG is too high.")
    )
    shutoff_head = Amount(
        HeadResultSchema(),
        required=True,
        allow_none=True,
        metadata=about(
            "The highest shut-off head, with scaling, stages and tolerance in it. Not to be sent back in."
        ),
    )
    data_head = Amount(
        HeadResultSchema(),
        required=True,
        allow_none=True,
        metadata=about("The highest data-sheet head, rated head or curve peak that the head data may state."),
    )
    speed = Amount(
        SpeedResultSchema(),
        required=True,
        allow_none=True,
        metadata=about("The highest speed; null too where no speed is known."),
    )
    impeller_diameter = Amount(
        DiameterResultSchema(),
        required=True,
        allow_none=True,
        metadata=about(
            "The largest impeller that keeps every item within its MAWP, as every smaller one does. "
            "It is null too where the head data state no diameter."
        ),
    )


class RiseRateResultSchema(QuantitySchema):
    """A rate of heating."""

    unit = unit_among(RISE_RATE)


class TimeResultSchema(QuantitySchema):
    """A time."""

    unit = unit_among(TIME)


class HeatSchema(ResultSchema):
    """The blocked pump's power, all of it as heat in the liquid."""

    minimum_flow = Amount(
        FlowResultSchema(),
        required=True,
        metadata=about("The least flow through one pump that holds the allowed rise."),
    )
    rise_rate = Amount(RiseRateResultSchema(), metadata=about("With no flow. Needs `liquid_volume`."))
    time_to_allowed_rise = Amount(TimeResultSchema(), metadata=about("With no flow. Needs `liquid_volume`."))


class CaseResultSchema(ResultSchema):
    """The maximum blocked-in discharge pressure, and what follows from it."""

    id = fields.String(metadata=about("The case's id, if it had one."))
    conclusion = conclusion_field(
        "The field to test. It is the first of these that applies. `fail`: an item exceeds its MAWP. "
        "`in_doubt`: a warning is a doubt. `no_rating`: nothing was compared with a rating. `pass`."
    )
    max_blocked_discharge_pressure = Amount(
        GaugeResultSchema(),
        required=True,
        metadata=about("Suction pressure + deadhead pressure, at the pump centreline."),
    )
    suction_pressure = Amount(
        GaugeResultSchema(), required=True, metadata=about("Source pressure + liquid height + boosters.")
    )
    deadhead_pressure = Amount(
        PressureResultSchema(), required=True, metadata=about("The shut-off head as pressure.")
    )
    shutoff_head = SHUTOFF_HEAD
    verdict = fields.String(
        validate=validate.OneOf(list(VERDICTS)),
        metadata=about("The worst verdict of any item. Needs `equipment`."),
    )
    governing_equipment = fields.String(metadata=about("The tag of the item with the highest ratio."))
    equipment = fields.List(fields.Nested(AssessmentSchema()), metadata=about("Each item, in request order."))
    headroom = fields.Nested(
        HeadroomSchema(), metadata=about("How far each input may go. Needs `equipment`.")
    )
    required_relief_flow = Amount(
        FlowResultSchema(), metadata=about("What the relief device must pass. Needs `discharge_relief`.")
    )
    heating = fields.Nested(HeatSchema(), metadata=about("How fast the liquid heats. Needs `heating`."))
    warnings = WARNINGS
    steps = STEPS
    method_version = VERSION


class FaultSchema(ResultSchema):
    """What is wrong at one place in the request."""

    pointer = fields.String(
        required=True, metadata=about("A JSON Pointer into the request. `/query/…` is a query option.")
    )
    detail = fields.String(required=True, metadata=about("What is wrong there, and what to send instead."))


class ColumnReadingSchema(ResultSchema):
    """What was made of one column."""

    column = fields.String(
        required=True, metadata=about("Its letter; in a transposed sheet, its row number.")
    )
    heading = fields.String(required=True, metadata=about("The rows of its header, joined."))
    role = fields.String(required=True, allow_none=True, metadata=about("What it was read as, or null."))
    unit = fields.String(required=True, allow_none=True, metadata=about("Its unit, or null."))
    sample = fields.List(fields.String(), required=True, metadata=about("Its cells in the first five rows."))
    status = fields.String(
        metadata=about("In a pump list: `used`, `set_aside`, `harmless` or `in_doubt`. More may be added.")
    )
    options = Options()


class TableReadingSchema(ResultSchema):
    """What was made of a file's table. The `column` option changes it."""

    sheet = fields.String(required=True, allow_none=True, metadata=about("The sheet that was read, or null."))
    sheets = fields.List(fields.String(), required=True, metadata=about("All of a workbook's sheets."))
    columns = fields.List(
        fields.Nested(ColumnReadingSchema()), required=True, metadata=about("From left to right.")
    )


class ProblemSchema(ResultSchema):
    """An RFC 9457 problem document."""

    type = fields.String(
        required=True,
        metadata=about("A URI that names the kind of problem: `urn:deadhead:problem:` and the code."),
    )
    title = fields.String(required=True, metadata=about("The code in words."))
    status = fields.Integer(required=True, metadata=about("The HTTP status."))
    detail = fields.String(required=True, metadata=about("What is wrong, and what to send instead."))
    code = fields.String(
        required=True, metadata=about("A stable name, such as `invalid_request`. New codes may be added.")
    )
    errors = fields.List(
        fields.Nested(FaultSchema()), metadata=about("Each fault and its place: the first 50.")
    )
    reading = fields.Nested(
        TableReadingSchema(), metadata=about("Where a file was refused, what was made of it.")
    )
    options = Options()
