"""The calculation sheet: one self-contained HTML document for the record."""

import json
from base64 import b64encode
from hashlib import sha256
from importlib.resources import files

from flask import Response, current_app, g, render_template

from deadhead import __version__
from deadhead.api import examples
from deadhead.api.cases import CaseSchema
from deadhead.api.http.blueprint import Blueprint, expects, note_warnings
from deadhead.api.results import CaseResultSchema
from deadhead.api.routes.scenarios import compared
from deadhead.api.scenarios import ComparisonSchema, StudySchema
from deadhead.method import METHOD_VERSION
from deadhead.method.discharge import Case, max_blocked_discharge
from deadhead.method.scenarios import Study
from deadhead.web import rounding
from deadhead.web.comparison import SideBySide
from deadhead.web.view import CaseView, scenario_views

HTML = "text/html"
SHEET, STUDY_SHEET = "/max-blocked-discharge/sheet", "/max-blocked-discharge/scenarios/sheet"
STYLE = "".join(
    files("deadhead.web").joinpath("static", name).read_text(encoding="utf-8")
    for name in ("result.css", "sheet.css")
)
STYLE_SOURCE = f"'sha256-{b64encode(sha256(STYLE.encode()).digest()).decode()}'"
POLICY = f"default-src 'none'; style-src {STYLE_SOURCE}; img-src data:; base-uri 'none'; form-action 'none'"
RESULT, COMPARISON = CaseResultSchema(), ComparisonSchema()

blueprint = Blueprint("Sheet", __name__, description="A calculation sheet for a PHA or MOC record.")


@blueprint.operation("POST", SHEET, "maxBlockedDischargeSheet")
@expects(answers=(HTML,))
@blueprint.arguments(CaseSchema(), examples=examples.CASES)
@blueprint.response(200, {"type": "string"}, content_type=HTML, description="One self-contained document.")
def post_sheet(case: Case) -> Response:
    """A calculation sheet

    The conclusion with its doubts, the sources and figures, the inputs and every step, to print on A4 or
    Letter. The file also holds the request and the answer as JSON, which are not printed.
    """
    result = max_blocked_discharge(case)
    note_warnings(result.warnings)
    return _sheet("sheet.html", [CaseView(case, result)], RESULT.dump(result))


@blueprint.operation("POST", STUDY_SHEET, "maxBlockedDischargeScenariosSheet")
@expects(answers=(HTML,))
@blueprint.arguments(StudySchema(), examples=examples.STUDIES)
@blueprint.response(200, {"type": "string"}, content_type=HTML, description="One self-contained document.")
def post_study_sheet(study: Study) -> Response:
    """A calculation sheet for scenarios

    The comparison, with what differs from the base in words; then each scenario's own working.
    """
    comparison = compared(study)
    scenarios = scenario_views(study, comparison)
    return _sheet(
        "study.html",
        [each.view for each in scenarios],
        COMPARISON.dump(comparison),
        comparison=comparison,
        scenarios=scenarios,
        chart=SideBySide(comparison),
    )


def _sheet(template: str, views: list[CaseView], answer: object, **more: object) -> Response:
    base = views[0].case
    document = render_template(
        template,
        views=views,
        subject=base.id or base.pump.tag,
        uses_accumulation=any(each.case.suction.relief and each.case.suction.relief.case for each in views),
        request_json=json.dumps(g.sent, ensure_ascii=False, separators=(",", ":")),
        answer_json=current_app.json.dumps(answer),
        rounding=rounding,
        style=STYLE,
        policy=POLICY,
        version=__version__,
        method_version=METHOD_VERSION,
        **more,
    )
    return Response(document, mimetype=HTML, headers={"Content-Security-Policy": POLICY})
