import json
import threading
from contextlib import contextmanager
from pathlib import Path
from xml.etree import ElementTree

import pytest
from flask import Flask, request
from werkzeug.serving import make_server

from deadhead.cli import main
from tests.helpers import VERIFICATION
from tests.servers import Service, free_port


@pytest.fixture
def verify(capsys, tmp_path):
    def run(url):
        status = main(["verify", url, "--junit", str(tmp_path / "junit.xml")])
        return status, capsys.readouterr().out, ElementTree.parse(tmp_path / "junit.xml").getroot()

    return run


def test_a_sound_deployment_passes_every_case(verify, service):
    status, printed, junit = verify(service.url + "/")
    assert (status, junit.get("failures"), len(junit.findall("testcase"))) == (0, "0", len(VERIFICATION))
    assert "max_blocked_discharge_pressure: expected 69.64 psig, actual 69.64 psig" in printed
    assert all(each["name"] in printed and each["origin"] in printed for each in VERIFICATION)


@contextmanager
def altered(client, change):
    """A server that answers as ours does, with each JSON object changed."""
    app = Flask(__name__)

    @app.post("/<path:path>")
    def answer(path):
        response = client.post(f"/{path}", json=request.json)
        return json.loads(response.data, object_hook=change), response.status_code

    server = make_server("127.0.0.1", 0, app)
    thread = threading.Thread(target=server.serve_forever, args=[0.01])
    thread.start()
    try:
        yield f"http://127.0.0.1:{server.port}"
    finally:
        server.shutdown()
        thread.join()


CHANGES = {
    "1% low": (
        lambda part: part | {"value": part["value"] * 0.99} if "value" in part else part,
        "68.9436 psig",
    ),
    "another unit": (
        lambda part: part | {"unit": "psia"} if part.get("unit") == "psig" else part,
        "69.64 psia",
    ),
    "no warnings": (lambda part: part | {"warnings": []} if "warnings" in part else part, "none"),
    "no verdict": (lambda part: {name: value for name, value in part.items() if name != "verdict"}, "absent"),
}


@pytest.mark.parametrize(("change", "actual"), CHANGES.values(), ids=CHANGES)
def test_a_server_that_answers_otherwise_fails(verify, client, change, actual):
    with altered(client, change) as url:
        status, printed, junit = verify(url)
    assert status == 1
    assert f"actual {actual}  <- MISS" in printed
    assert len(junit.findall("testcase/failure")) == int(junit.get("failures")) > 0


def test_nothing_listening_fails_every_case(verify):
    status, printed, junit = verify(f"http://127.0.0.1:{free_port()}")
    assert (status, junit.get("failures")) == (1, str(len(VERIFICATION)))
    assert "no answer" in printed


def test_the_key_comes_from_the_environment(verify, tmp_path, monkeypatch):
    with Service(tmp_path, api_keys="hush-key", path_prefix="/tools/pumps") as service:
        monkeypatch.delenv("DEADHEAD_API_KEY", raising=False)
        status, printed, _ = verify(f"{service.url}/tools/pumps")
        assert (status, "set DEADHEAD_API_KEY" in printed) == (1, True)
        monkeypatch.setenv("DEADHEAD_API_KEY", "hush-key")
        status, printed, _ = verify(f"{service.url}/tools/pumps")
        assert (status, "hush" in printed) == (0, False)


def test_what_is_no_url_is_a_usage_error(capsys):
    assert main(["verify", "localhost:8000"]) == 2
    assert "http://" in capsys.readouterr().err


SOURCE = Path(__file__).parents[3] / "shared"


@pytest.mark.skipif(
    not (SOURCE / "cases").exists(), reason="the owner's list of cases is not beside this checkout"
)
def test_the_shipped_set_holds_every_case_of_the_owners_list():
    for name in ("cases.json", "cases/method.json", "cases/questions.json"):
        assert [
            each for each in json.loads((SOURCE / name).read_text())["cases"] if each not in VERIFICATION
        ] == []
    shipped = [(each["request"], each["expect"]) for each in VERIFICATION]
    conclusions = json.loads((SOURCE / "cases/conclusion.json").read_text())["cases"]
    assert [each["name"] for each in conclusions if (each["request"], each["expect"]) not in shipped] == []
