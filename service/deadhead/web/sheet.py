"""The calculation sheet: one self-contained HTML document for the record."""

from base64 import b64encode
from hashlib import sha256
from importlib.resources import files

from flask import Response, g, render_template

from deadhead import __version__
from deadhead.api import examples
from deadhead.api.cases import CaseSchema
from deadhead.api.http.blueprint import Blueprint, expects, note_warnings
from deadhead.method import METHOD_VERSION
from deadhead.method.discharge import Case, max_blocked_discharge
from deadhead.web import rounding
from deadhead.web.buildup import Buildup
from deadhead.web.inputs import input_groups, request_text
from deadhead.web.plot import Plot

HTML = "text/html"
STYLE = "".join(
    files("deadhead.web").joinpath("static", name).read_text(encoding="utf-8")
    for name in ("result.css", "sheet.css")
)
STYLE_SOURCE = f"'sha256-{b64encode(sha256(STYLE.encode()).digest()).decode()}'"
POLICY = f"default-src 'none'; style-src {STYLE_SOURCE}; img-src data:; base-uri 'none'; form-action 'none'"

blueprint = Blueprint("Sheet", __name__, description="A calculation sheet for a PHA or MOC record.")


@blueprint.operation("POST", "/max-blocked-discharge/sheet", "maxBlockedDischargeSheet")
@expects(answers=(HTML,))
@blueprint.arguments(CaseSchema(), examples=examples.CASES)
@blueprint.response(200, {"type": "string"}, content_type=HTML, description="One self-contained document.")
def post_sheet(case: Case) -> Response:
    """A calculation sheet

    The answer, a plot, the inputs, every step and the request itself, to print on A4 or Letter.
    """
    result = max_blocked_discharge(case)
    note_warnings(result.warnings)
    items = result.equipment or ()
    governing = next((item for item in items if item.tag == result.governing_equipment), None)
    document = render_template(
        "sheet.html",
        case=case,
        result=result,
        governing=governing,
        plot=Plot(case, result),
        buildup=Buildup(case, result, governing),
        inputs=input_groups(case),
        request_text=request_text(g.sent),
        rounding=rounding,
        places=rounding.pressure_places(items),
        style=STYLE,
        policy=POLICY,
        version=__version__,
        method_version=METHOD_VERSION,
    )
    return Response(document, mimetype=HTML, headers={"Content-Security-Policy": POLICY})
