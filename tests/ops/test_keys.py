import pytest

from deadhead.app import create_app
from deadhead.ops.settings import Settings
from tests.helpers import CASE, REGISTER, case, problem

APP = create_app(Settings(api_keys=("first-key", "second-key")))
POSTS = [rule.rule for rule in APP.url_map.iter_rules() if "POST" in rule.methods]


@pytest.mark.parametrize("path", POSTS)
@pytest.mark.parametrize(
    "header", ["", "Bearer", "Bearer first", "Bearer first-key2", "Basic first-key", "Bearer é"]
)
def test_every_route_that_calculates_or_reads_a_file_needs_a_key(path, header):
    assert len(POSTS) == 11
    response = APP.test_client().post(path, json=case(), headers={"Authorization": header})
    problem(response, 401, "unauthorized")
    wrong_key = ', error="invalid_token"' * header.startswith("Bearer ")
    assert response.headers["WWW-Authenticate"] == 'Bearer realm="deadhead"' + wrong_key


@pytest.mark.parametrize("header", ["Bearer first-key", "bearer second-key"])
def test_any_of_the_keys_will_do(header):
    assert APP.test_client().post(CASE, json=case(), headers={"Authorization": header}).status_code == 200


@pytest.mark.parametrize("path", ["/healthz", "/", "/docs", "/openapi.json", "/metrics", REGISTER])
def test_what_calculates_nothing_stays_open(path):
    assert APP.test_client().get(path).status_code == 200
