import pytest
from flask.testing import FlaskClient
from hypothesis import HealthCheck, settings

from deadhead.app import create_app
from deadhead.ops.settings import Settings
from tests.helpers import CASE, answer
from tests.servers import Service

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile("thorough", settings.get_profile("seeded"), derandomize=False, max_examples=1000)
settings.load_profile("seeded")


class ClosingClient(FlaskClient):
    """Reads and closes each answer, as a server does. An unread one would leave its spool open."""

    def open(self, *args, buffered=True, **options):
        return super().open(*args, buffered=buffered, **options)


@pytest.fixture(scope="session")
def client():
    app = create_app(Settings())
    app.test_client_class = ClosingClient
    return app.test_client()


@pytest.fixture(scope="session")
def calculate(client):
    return lambda request, path=CASE: answer(client.post(path, json=request))


@pytest.fixture(scope="session")
def service(tmp_path_factory):
    with Service(tmp_path_factory.mktemp("service"), workers=2) as running:
        yield running
