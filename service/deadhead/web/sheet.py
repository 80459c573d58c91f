"""The calculation sheet: one self-contained HTML document for the record."""

from base64 import b64encode
from hashlib import sha256
from importlib.resources import files

from flask import Response, g, render_template

from deadhead import __version__
from deadhead.api import examples
from deadhead.api.cases import CaseSchema
from deadhead.api.http.blueprint import Blueprint, expects, note_warnings
from deadhead.api.routes.scenarios import compared
from deadhead.api.scenarios import StudySchema
from deadhead.method import METHOD_VERSION
from deadhead.method.discharge import BlockedDischarge, Case, max_blocked_discharge
from deadhead.method.equipment import governing
from deadhead.method.scenarios import Study
from deadhead.web import rounding
from deadhead.web.buildup import Buildup
from deadhead.web.comparison import SideBySide
from deadhead.web.inputs import differences, input_groups, request_text
from deadhead.web.plot import Plot
from deadhead.web.steps import Group, grouped_steps

HTML = "text/html"
SHEET, STUDY_SHEET = "/max-blocked-discharge/sheet", "/max-blocked-discharge/scenarios/sheet"
STYLE = "".join(
    files("deadhead.web").joinpath("static", name).read_text(encoding="utf-8")
    for name in ("result.css", "sheet.css")
)
STYLE_SOURCE = f"'sha256-{b64encode(sha256(STYLE.encode()).digest()).decode()}'"
POLICY = f"default-src 'none'; style-src {STYLE_SOURCE}; img-src data:; base-uri 'none'; form-action 'none'"

blueprint = Blueprint("Sheet", __name__, description="A calculation sheet for a PHA or MOC record.")


class CaseView:
    """What `templates/case.html` shows of one case."""

    def __init__(self, case: Case, result: BlockedDischarge) -> None:
        self.case, self.result = case, result
        self.governing = governing(result.equipment) if result.equipment else None
        self.places = rounding.pressure_places(result.equipment or ())
        self.inputs = input_groups(case)

    # Made when asked for, so that a study holds only one scenario's at a time.
    @property
    def plot(self) -> Plot:
        return Plot(self.case, self.result)

    @property
    def buildup(self) -> Buildup:
        return Buildup(self.case, self.result, self.governing)

    @property
    def steps(self) -> list[Group]:
        return grouped_steps(self.result)


@blueprint.operation("POST", SHEET, "maxBlockedDischargeSheet")
@expects(answers=(HTML,))
@blueprint.arguments(CaseSchema(), examples=examples.CASES)
@blueprint.response(200, {"type": "string"}, content_type=HTML, description="One self-contained document.")
def post_sheet(case: Case) -> Response:
    """A calculation sheet

    The answer, a plot, the inputs, every step and the request itself, to print on A4 or Letter.
    """
    result = max_blocked_discharge(case)
    note_warnings(result.warnings)
    return _sheet("sheet.html", SHEET, [CaseView(case, result)])


@blueprint.operation("POST", STUDY_SHEET, "maxBlockedDischargeScenariosSheet")
@expects(answers=(HTML,))
@blueprint.arguments(StudySchema(), examples=examples.STUDIES)
@blueprint.response(200, {"type": "string"}, content_type=HTML, description="One self-contained document.")
def post_study_sheet(study: Study) -> Response:
    """A calculation sheet for scenarios

    The comparison, with what differs from the base in words; then each scenario's own working.
    """
    comparison = compared(study)
    views = [CaseView(each.case, each.result) for each in comparison.results]
    differs = [differences(study.base, each.case) for each in comparison.results]
    return _sheet(
        "study.html", STUDY_SHEET, views, comparison=comparison, chart=SideBySide(comparison), differs=differs
    )


def _sheet(template: str, route: str, views: list[CaseView], **more: object) -> Response:
    base = views[0].case
    document = render_template(
        template,
        views=views,
        route=route,
        subject=base.id or base.pump.tag,
        uses_accumulation=any(each.case.suction.relief and each.case.suction.relief.case for each in views),
        request_text=request_text(g.sent),
        rounding=rounding,
        style=STYLE,
        policy=POLICY,
        version=__version__,
        method_version=METHOD_VERSION,
        **more,
    )
    return Response(document, mimetype=HTML, headers={"Content-Security-Policy": POLICY})
