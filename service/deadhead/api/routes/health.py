"""Whether the service is up, and which one it is."""

from deadhead import __version__
from deadhead.api.health import HealthSchema
from deadhead.api.http.blueprint import Blueprint

blueprint = Blueprint("Health", __name__, description="For probes. Needs no key.")


@blueprint.operation("GET", "/healthz", "health", problems=(), security=[])
@blueprint.response(200, HealthSchema(), description="The service is up.")
def get_health() -> dict[str, str]:
    """Health and versions

    The service keeps no state and calls nothing else, so this serves for liveness and readiness alike.
    """
    return {"status": "ok", "version": __version__}
