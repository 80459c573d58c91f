"""A maker's chart to head data. Nothing here calculates a pressure: a person confirms the reading first."""

from typing import Any

from marshmallow import ValidationError

from deadhead.api import examples
from deadhead.api.charts import ChartOptionsSchema, ChartSchema, TracedSchema, TracingSchema
from deadhead.api.faults import faults_of
from deadhead.api.http.blueprint import Blueprint, expects, note_warnings
from deadhead.api.http.uploads import file_body, uploaded_file
from deadhead.api.pumps import CurveSchema, ShutoffSchema
from deadhead.files.chart.read import Chart, read_chart
from deadhead.method.findings import Refusal
from deadhead.method.trace import Traced, Tracing, trace

blueprint = Blueprint("Charts", __name__, description="The maker's chart, as a PDF or a picture.")

TRACED, CURVE, SHUTOFF = TracedSchema(), CurveSchema(), ShutoffSchema()


@blueprint.operation("POST", "/curves/trace", "traceCurve")
@expects()
@blueprint.arguments(TracingSchema(), examples=examples.TRACINGS)
@blueprint.response(200, TRACED, description="A curve, or a shut-off head.")
def post_tracing(tracing: Tracing) -> Traced:
    """Points on a picture to a curve

    Each point is projected along the two axes, so that a skewed scan reads right, and read between the
    ticks on each side of it.
    """
    traced = trace(tracing)
    written = TRACED.dump(traced)
    try:
        CURVE.load(written["curve"]) if traced.curve else SHUTOFF.load(written["shutoff"])
    except ValidationError as error:
        fault = faults_of(error, error.data)[0].detail
        detail = f"These marks give no head data that a pump would take. Check the ticks and points. {fault}"
        raise Refusal("invalid_request", detail, "/points") from None
    note_warnings(traced.warnings)
    return traced


@blueprint.operation("POST", "/curves/chart", "readChart", requestBody=file_body("A PDF."))
@expects(body=None, options=True)
@blueprint.arguments(ChartOptionsSchema(), location="query")
@blueprint.response(200, ChartSchema(), description="The page, and any proposals.")
def post_chart(options: dict[str, Any]) -> Chart:
    """A PDF's page, with its curves proposed

    Show each `path` over the `image`, and have a person confirm it, before you calculate from its `curve`. A
    scan gives its image and no proposal.
    """
    chart = read_chart(uploaded_file(), options.get("page"), options.get("document"))
    note_warnings(chart.warnings)
    return chart
