"""The route that reads a curve file into curves."""

from marshmallow import ValidationError

from deadhead.api import examples
from deadhead.api.curve_files import CurveFileSchema, CurveOptionsSchema, ParsedCurveSchema
from deadhead.api.faults import faults_of
from deadhead.api.http.blueprint import Blueprint, expects, note_warnings
from deadhead.api.http.uploads import table_body, uploaded_file
from deadhead.api.pumps import CurveSchema
from deadhead.files.curves import CurveFile, CurveOptions, read_curves
from deadhead.files.table.cells import unreadable
from deadhead.files.table.reading import TableRefusal
from deadhead.wording import figure

blueprint = Blueprint("Curves", __name__, description="Curve files that engineers already have.")

CURVE, PARSED_CURVE = CurveSchema(), ParsedCurveSchema()


@blueprint.operation("POST", "/curves/parse", "parseCurves", requestBody=table_body(examples.CURVE_FILE))
@expects(body=None, options=True)
@blueprint.arguments(CurveOptionsSchema(), location="query")
@blueprint.response(200, CurveFileSchema(), description="The curves, and what was left out.")
def post_curve_file(options: CurveOptions) -> CurveFile:
    """Read a curve file

    One curve; a head column for each impeller or speed; a long table with a diameter, speed or name column;
    flow and head pairs side by side; one pump a row; or a catalogue with its flows across the header. No unit
    or decimal mark is guessed: a refusal has `options` to settle it, and an option that contradicts the
    file is refused. For a PDF or a picture, see `/curves/chart` and `/curves/trace`.
    """
    found = read_curves(uploaded_file(), options)
    for curve, place in zip(found.curves, found.places, strict=True):
        try:
            CURVE.load(PARSED_CURVE.dump(curve))
        except ValidationError as error:
            pointer, detail = faults_of(error, error.data)[0]
            if pointer.startswith("/points/"):
                flow, head = curve.points[int(pointer.split("/")[2])]
                place += f", point ({figure(flow)}, {figure(head)})"
            raise TableRefusal([unreadable(f"{place}: {detail}")], found.reading) from None
    note_warnings(found.warnings)
    return found
