"""Whether the service is up, and which one it is."""

from deadhead import __version__
from deadhead.api.http.blueprint import Blueprint
from deadhead.api.output import Output, ResultSchema
from deadhead.api.results import VERSION
from deadhead.method import METHOD_VERSION

blueprint = Blueprint("Health", __name__, description="For probes. Needs no key.")


class HealthSchema(ResultSchema):
    """The service's state and versions."""

    status = Output("`ok`.")
    version = Output("The service's version.")
    method_version = VERSION


class Health:
    status = "ok"
    version = __version__
    method_version = METHOD_VERSION


@blueprint.operation("GET", "/healthz", "health", problems=(), security=[])
@blueprint.response(200, HealthSchema(), description="The service is up.")
def get_health() -> Health:
    """Health and versions

    The service keeps no state and calls nothing else, so this serves for liveness and readiness alike.
    """
    return Health()
