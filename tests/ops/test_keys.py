import json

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
    assert len(POSTS) >= 11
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


def test_named_keys_alone_close_the_service():
    client = create_app(Settings(named_keys=(("moc", "moc-key"),))).test_client()
    for key, status in (("moc-key", 200), ("moc", 401), ("moc:moc-key", 401), ("", 401)):
        assert (
            client.post(CASE, json=case(), headers={"Authorization": f"Bearer {key}"}).status_code == status
        )


@pytest.mark.parametrize(
    ("header", "sent", "caller"),
    [
        ("", {"Authorization": "Bearer hush-moc"}, "moc"),
        ("", {"Authorization": "Bearer hush-plain"}, None),
        ("", {"Authorization": "Basic hush-moc"}, None),
        ("", {"X-User": "someone"}, None),
        ("X-User", {"X-User": 'some"one', "Authorization": "Bearer hush-plain"}, 'some"one'),
        ("X-User", {"X-User": "someone", "Authorization": "Bearer hush-moc"}, "moc"),
        ("X-User", {"X-User": "Zoë".encode().decode("latin-1")}, "Zoë"),
    ],
)
def test_the_log_names_the_caller(capsys, header, sent, caller):
    settings = Settings(api_keys=("hush-plain",), named_keys=(("moc", "hush-moc"),), caller_header=header)
    create_app(settings).test_client().post(CASE, json=case(), headers=sent)
    line = capsys.readouterr().out
    assert json.loads(line).get("caller") == caller
    assert "hush" not in line
