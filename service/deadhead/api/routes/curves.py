"""A curve file to curves."""

from flask import request

from deadhead.api import examples
from deadhead.api.fields import Choice, Invalid
from deadhead.api.http.blueprint import Blueprint, note_warnings
from deadhead.api.http.body import JSON, negotiate
from deadhead.api.http.uploads import FileOptionsSchema, file_contract, read_options, uploaded_file
from deadhead.api.output import Many, One, Output, QuantitySchema, ResultSchema, unit_among
from deadhead.api.pumps import CurveSchema
from deadhead.api.results import CautionSchema, SpeedResultSchema
from deadhead.files.curves import CurveFile, CurveOptions, read_curves
from deadhead.files.table.cells import unreadable
from deadhead.method.curve import METRES_PER, Points
from deadhead.method.units import DIAMETER, FLOW, rounded

blueprint = Blueprint("Curves", __name__, description="Curve files that engineers already have.")


class CurveOptionsSchema(FileOptionsSchema):
    model = CurveOptions
    flow_unit = Choice("The unit of the flows, where the file states none.", FLOW)
    head_unit = Choice("The unit of the heads, where the file states none.", METRES_PER)
    diameter_unit = Choice(
        "Reads the number that starts a series' name as a diameter in this unit.", DIAMETER
    )


class DiameterResultSchema(QuantitySchema):
    """An impeller's diameter."""

    unit = unit_among(DIAMETER)


class PointPairs(Output):
    @staticmethod
    def write(points: Points) -> list[list[float]]:
        return [[rounded(flow), rounded(head)] for flow, head in points]


class ParsedCurveSchema(ResultSchema):
    """A curve, as `pump.curves` takes it."""

    label = Output("The series' name, where it says more than the other fields.", optional=True)
    impeller_diameter = One(DiameterResultSchema(), "Where the file plainly gives it.", optional=True)
    speed = One(SpeedResultSchema(), "Where the file plainly gives it.", optional=True)
    flow_unit = Output("The unit of the flows.", type="string", enum=list(FLOW))
    head_unit = Output("The unit of the heads.", type="string", enum=list(METRES_PER))
    points = PointPairs(
        "[flow, head] pairs, in the file's order.",
        type="array",
        items={"type": "array", "items": {"type": "number"}, "minItems": 2, "maxItems": 2},
    )


class CurveFileSchema(ResultSchema):
    """The head curves in a file."""

    curves = Many(ParsedCurveSchema(), "Goes into `pump.curves` unchanged.")
    warnings = Many(CautionSchema(), "The sheets, columns, series and rows that were left out.")


OPTIONS, CURVE, PARSED_CURVE = CurveOptionsSchema(), CurveSchema(), ParsedCurveSchema()


@blueprint.operation("POST", "/curves/parse", "parseCurves", **file_contract(OPTIONS, examples.CURVE_FILE))
@blueprint.response(200, CurveFileSchema(), description="The curves, and what was left out.")
def post_curve_file() -> CurveFile:
    """Read a curve file

    One curve; a head column for each impeller or speed; a long table with a diameter, speed or name column;
    or flow and head pairs side by side. No unit or decimal mark is guessed: a refusal names the option that
    settles it, and an option that contradicts the file is refused.
    """
    negotiate(request, (JSON,))
    options = read_options(OPTIONS)
    with uploaded_file() as content:
        found = read_curves(content, options)
    for curve, place in zip(found.curves, found.places, strict=True):
        try:
            CURVE.load(PARSED_CURVE.dump(curve))
        except Invalid as invalid:
            pointer, detail = invalid.faults[0]
            if pointer.startswith("/points/"):
                place += ", point ({:g}, {:g})".format(*curve.points[int(pointer.split("/")[2])])
            raise unreadable(f"{place}: {detail}") from None
    note_warnings(found.warnings)
    return found
