"""Points marked on a picture, a PDF's page, and the head data that are read off them."""

from base64 import b64encode
from typing import Any

from marshmallow import ValidationError, fields, validate, validates_schema

from deadhead import limits
from deadhead.api.fields import Among, Between, Characters, Number, Objects, Text, about, wrong
from deadhead.api.pumps import DATA_LIQUID, LARGEST, refuse_needless_liquid
from deadhead.api.results import (
    Amount,
    CautionSchema,
    QuantitySchema,
    Rounded,
    SourceResultSchema,
    unit_among,
)
from deadhead.api.schemas import RequestSchema, ResultSchema
from deadhead.api.sources import source_field
from deadhead.api.tables import Pairs, ParsedCurveSchema
from deadhead.method.curve import METRES_PER
from deadhead.method.trace import Axis, Pixel, Tick, Tracing
from deadhead.method.units import FLOW

FURTHEST = 1e6  # pixels
PIXEL = {
    "type": "array",
    "items": {"type": "number", "minimum": -FURTHEST, "maximum": FURTHEST},
    "minItems": 2,
    "maxItems": 2,
}


class Spot(fields.Field[Pixel]):
    wanted = f"[x, y], two numbers of pixels within ±{FURTHEST:,.0f}"

    def __init__(self, *, metadata: dict[str, Any], **options: Any) -> None:
        super().__init__(metadata=metadata | PIXEL, **options)

    def _deserialize(self, value: Any, attr: Any, data: Any, **options: Any) -> Pixel:
        if (
            type(value) is not list
            or len(value) != 2
            or not all(type(each) in (int, float) and abs(each) <= FURTHEST for each in value)
        ):
            raise wrong(self.wanted, value)
        return float(value[0]), float(value[1])


class Spots(fields.List[Pixel]):
    """Marshmallow collects every error, so the length is checked before the items."""

    wanted = f"a list of 1 to {limits.POINTS:,} [x, y] pairs"

    def __init__(self, *, metadata: dict[str, Any], **options: Any) -> None:
        super().__init__(
            Spot(metadata={}), metadata=metadata | {"minItems": 1, "maxItems": limits.POINTS}, **options
        )

    def _deserialize(self, value: Any, attr: Any, data: Any, **options: Any) -> Any:
        if type(value) is not list or not 1 <= len(value) <= limits.POINTS:
            raise ValidationError(f"Send {self.wanted}.")
        return tuple(super()._deserialize(value, attr, data, **options))


class TickSchema(RequestSchema):
    """A tick on an axis."""

    model = Tick
    at = Spot(required=True, metadata=about("Where it is in the picture."))
    value = Number(
        required=True, validate=Between(-LARGEST, LARGEST), metadata=about("The number beside it.")
    )


class HeadAxisSchema(RequestSchema):
    """The axis of head. A third tick shows a mistyped value, or an uneven scale."""

    model = Axis
    unit = Text(required=True, validate=Among(METRES_PER), metadata=about("The unit of its numbers."))
    ticks = Objects(TickSchema(), 3, limits.TICKS, required=True, metadata=about("In any order."))


class FlowAxisSchema(RequestSchema):
    """The axis of flow."""

    model = Axis
    unit = Text(required=True, validate=Among(FLOW), metadata=about("The unit of its numbers."))
    ticks = Objects(TickSchema(), 2, limits.TICKS, required=True, metadata=about("In any order."))


class TracingSchema(RequestSchema):
    """What a person has marked on a picture of a chart."""

    model = Tracing
    head_axis = fields.Nested(HeadAxisSchema(), required=True, metadata=about("At least three ticks."))
    flow_axis = fields.Nested(FlowAxisSchema(), metadata=about("Left out, the answer is a shut-off head."))
    points = Spots(
        required=True, metadata=about("Along the curve, from zero flow: at least two with a `flow_axis`.")
    )
    specific_gravity = DATA_LIQUID
    source = source_field("Where the picture came from. The answer keeps it, and adds its own warnings.")

    @validates_schema
    def parts_go_together(self, values: dict[str, Any], **options: Any) -> None:
        refuse_needless_liquid(values["head_axis"].unit, values)
        if values.get("flow_axis") and len(values["points"]) < 2:
            raise ValidationError(
                "A curve needs two points. For the shut-off head alone, leave `flow_axis` out.", "points"
            )


class ChartOptionsSchema(RequestSchema):
    page = fields.Integer(
        validate=Between(1, 1e6, noun="a whole number"),
        error_messages={"invalid": "Send a whole number, counted from 1."},
        metadata=about("Counted from 1. Left out: the first page that has a proposal."),
    )
    document = Text(validate=Characters(), metadata=about("The file's name, for each curve's `source`."))


READING_ERROR = Rounded(
    required=True,
    metadata=about("What the picture cannot tell apart, in the head's unit. The method adds it."),
)
LIQUID = Rounded(metadata=about("As it was sent."))
WARNINGS = fields.List(fields.Nested(CautionSchema()), required=True, metadata=about("What to check."))
SOURCE = fields.Nested(
    SourceResultSchema(), metadata=about("Where it was read, and the warnings that go on with it.")
)


class TracedCurveSchema(ParsedCurveSchema):
    """A curve read off a chart, as `pump.curves` takes it."""

    points = Pairs(required=True, metadata=about("[flow, head] pairs, in order of flow."))
    specific_gravity = LIQUID
    reading_error = READING_ERROR
    source = SOURCE


class TracedHeadSchema(QuantitySchema):
    """A head, in the unit of its axis."""

    unit = unit_among(METRES_PER)


class TracedShutoffSchema(ResultSchema):
    """A head read off a chart, as `pump.shutoff` takes it."""

    head = Amount(TracedHeadSchema(), required=True, metadata=about("At the highest point."))
    specific_gravity = LIQUID
    reading_error = READING_ERROR
    source = SOURCE


class TracedSchema(ResultSchema):
    """What the marks come to: `curve` where there is a flow axis, and else `shutoff`."""

    curve = fields.Nested(TracedCurveSchema(), metadata=about("Goes into `pump.curves` unchanged."))
    shutoff = fields.Nested(TracedShutoffSchema(), metadata=about("Goes into `pump.shutoff` unchanged."))
    warnings = WARNINGS


class FoundTickSchema(ResultSchema):
    """A tick that was found."""

    at = fields.List(Rounded(), required=True, metadata=about("[x, y] in the image."))
    value = Rounded(required=True, metadata=about("The number beside it."))


class FoundAxisSchema(ResultSchema):
    """An axis that was found, as `/curves/trace` takes it."""

    unit = fields.String(required=True, metadata=about("From its caption."))
    ticks = fields.List(fields.Nested(FoundTickSchema()), required=True, metadata=about("Lowest first."))


class ProposalSchema(ResultSchema):
    """A curve that a person must see drawn over the page, and confirm."""

    curve = fields.Nested(
        TracedCurveSchema(), required=True, metadata=about("Goes into `pump.curves` unchanged.")
    )
    path = Pairs(required=True, metadata=about("Its points, as [x, y] in the image."))
    head_axis = fields.Nested(
        FoundAxisSchema(), required=True, metadata=about("What its heads were read by.")
    )
    flow_axis = fields.Nested(
        FoundAxisSchema(), required=True, metadata=about("What its flows were read by.")
    )
    warnings = fields.List(
        fields.Nested(CautionSchema()), metadata=about("What to check. The curve's `source` has them too.")
    )


class PngUrl(fields.String):
    def _serialize(self, value: Any, attr: Any, obj: Any, **options: Any) -> str:
        return f"data:image/png;base64,{b64encode(value).decode()}"


class ChartSchema(ResultSchema):
    """One page of a PDF, and the head curves that are proposed on it."""

    page = fields.Integer(required=True, validate=validate.Range(1), metadata=about("Counted from 1."))
    pages = fields.Integer(required=True, metadata=about("How many the PDF has."))
    image = PngUrl(required=True, metadata=about("The page, stood upright, as a PNG data URL."))
    proposals = fields.List(fields.Nested(ProposalSchema()), required=True, metadata=about("Highest first."))
    warnings = WARNINGS
