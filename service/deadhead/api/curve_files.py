"""The options of the route that reads a curve file, and what it answers."""

from typing import Any

from marshmallow import fields, validate

from deadhead.api.fields import Among, Characters, Text, about
from deadhead.api.results import (
    Amount,
    CautionSchema,
    DiameterResultSchema,
    SourceResultSchema,
    SpeedResultSchema,
)
from deadhead.api.schemas import ResultSchema
from deadhead.api.tables import READING, ROWS_OPTION, FileOptionsSchema, column_option, repeatable
from deadhead.files.curves import CurveOptions
from deadhead.files.curves.mapping import ROLES
from deadhead.method.curve import METRES_PER
from deadhead.method.units import DIAMETER, FLOW, rounded


class CurveOptionsSchema(FileOptionsSchema):
    model = CurveOptions
    flow_unit = Text(
        validate=Among(FLOW), metadata=about("The unit of the flows, where the file states none.")
    )
    head_unit = Text(
        validate=Among(METRES_PER), metadata=about("The unit of the heads, where the file states none.")
    )
    diameter_unit = Text(
        validate=Among(DIAMETER),
        metadata=about("Reads the number that starts a series' name as a diameter in this unit."),
    )
    column = column_option(ROLES)
    rows = ROWS_OPTION
    name = repeatable("Keeps only the curves with this label, as in a catalogue.")
    ignore = repeatable("Sets aside columns by letter and rows by number, as in `D,F-H,12`.")
    checked = repeatable(
        "Says that you have read the text of these cells, as in `A1,B7` or `Notes!A1`, and that the curves "
        "stand. A column's letter alone says that its hidden or struck points still hold."
    )
    document = Text(validate=Characters(), metadata=about("The file's name, for each curve's `source`."))


class Pairs(fields.Field[Any]):
    def __init__(self, *, metadata: dict[str, Any], **options: Any) -> None:
        pair = {"type": "array", "items": {"type": "number"}, "minItems": 2, "maxItems": 2}
        super().__init__(metadata=metadata | {"type": "array", "items": pair}, **options)

    def _serialize(self, value: Any, attr: Any, obj: Any, **options: Any) -> list[list[float]]:
        return [[rounded(first), rounded(second)] for first, second in value]


class ParsedCurveSchema(ResultSchema):
    """A curve, as `pump.curves` takes it."""

    label = fields.String(metadata=about("The series' name, where it says more than the other fields."))
    impeller_diameter = Amount(DiameterResultSchema(), metadata=about("Where the file plainly gives it."))
    speed = Amount(SpeedResultSchema(), metadata=about("Where the file plainly gives it."))
    flow_unit = fields.String(
        required=True, validate=validate.OneOf(list(FLOW)), metadata=about("The unit of the flows.")
    )
    head_unit = fields.String(
        required=True, validate=validate.OneOf(list(METRES_PER)), metadata=about("The unit of the heads.")
    )
    points = Pairs(required=True, metadata=about("[flow, head] pairs, in the file's order."))
    source = fields.Nested(
        SourceResultSchema(), metadata=about("Where the curve was read, and the warnings that go on with it.")
    )


class CurveFileSchema(ResultSchema):
    """The head curves in a file."""

    curves = fields.List(
        fields.Nested(ParsedCurveSchema()),
        required=True,
        metadata=about("Goes into `pump.curves` unchanged."),
    )
    warnings = fields.List(
        fields.Nested(CautionSchema()),
        required=True,
        metadata=about("What was left out, and what is in doubt. A curve's `source` repeats its own."),
    )
    reading = READING
