"""A real gunicorn, over `requests`, against the committed contract."""

import json
import os
import socket
import subprocess
import sys

import jsonschema
import pytest
import requests

from deadhead import __version__
from deadhead.ops.verify import check_response
from tests.helpers import CASE, VERIFICATION, case
from tests.servers import BIN, ENVIRONMENT, ROOT

PATH = ROOT / "openapi/openapi.json"
CONTRACT = json.loads(PATH.read_text(encoding="utf-8"))
JSON = {"Content-Type": "application/json"}


def assert_on_contract(response, path):
    """Stricter than the contract: a field that it does not name is a fault here."""
    described = CONTRACT["paths"][path]["post"]["responses"][str(response.status_code)]
    if "$ref" in described:
        described = CONTRACT["components"]["responses"][described["$ref"].rpartition("/")[2]]
    media_type = response.headers["Content-Type"].partition(";")[0]
    closed = {
        name: each | {"additionalProperties": False}
        for name, each in CONTRACT["components"]["schemas"].items()
    }
    schema = described["content"][media_type]["schema"] | {"components": {"schemas": closed}}
    jsonschema.Draft202012Validator(schema).validate(
        response.json() if "json" in media_type else response.text
    )


@pytest.mark.parametrize("each", VERIFICATION, ids=lambda each: each["name"])
def test_each_verification_case(service, each):
    response = requests.post(service.url + each["path"], json=each["request"])
    assert [check for check in check_response(each, response) if not check.passed] == []
    assert_on_contract(response, each["path"])


EXAMPLES = [
    pytest.param(path, media_type, example["value"], id=f"{path} {name}")
    for path, operations in CONTRACT["paths"].items()
    if "post" in operations
    for media_type, content in operations["post"]["requestBody"]["content"].items()
    for name, example in content.get("examples", {}).items()
]


@pytest.mark.parametrize(("path", "media_type", "example"), EXAMPLES)
def test_each_example_runs_and_gets_the_same_bytes_every_time(service, path, media_type, example):
    body = example if isinstance(example, str) else json.dumps(example)
    responses = [
        requests.post(service.url + path, body, headers={"Content-Type": media_type}) for _ in range(4)
    ]
    assert {(each.status_code, each.content) for each in responses} == {(200, responses[0].content)}
    assert_on_contract(responses[0], path)


def test_health(service):
    health = requests.get(f"{service.url}/healthz").json()
    assert health == {"status": "ok", "version": __version__, "method_version": "2"}


@pytest.mark.parametrize(("size", "status"), [(2**20, 200), (2**20 + 1, 413), (20 * 2**20, 413)])
@pytest.mark.parametrize("chunked", [False, True])
def test_the_size_limit_holds_and_its_refusal_arrives(service, size, status, chunked):
    body = json.dumps(case()).encode().ljust(size)
    response = requests.post(service.url + CASE, iter([body]) if chunked else body, headers=JSON)
    assert response.status_code == status
    assert_on_contract(response, CASE)


POST = f"POST {CASE} HTTP/1.1\r\nHost: test\r\nContent-Type: application/json\r\n"


@pytest.mark.parametrize(
    ("sent", "status"),
    [
        ("nonsense\r\n\r\n", 400),
        (f"GET /{'x' * 5000} HTTP/1.1\r\n\r\n", 414),
        (f"{POST}X: {'x' * 9000}\r\n\r\n", 431),
        (f"{POST}Content-Length: many\r\n\r\n", 400),
        (f"{POST}Content-Length: 500\r\n\r\n{json.dumps(case())}", 400),
        (f"{POST}Transfer-Encoding: chunked\r\n\r\nzz\r\n{{}}\r\n", 400),
        (f"{POST}Transfer-Encoding: chunked\r\n\r\n2\r\n{{}}\r\n0\r\nbad trailer\r\n\r\n", 400),
        (f"{POST}Transfer-Encoding: rot13\r\n\r\n", 501),
    ],
    ids=["line", "long URL", "long header", "length", "cut short", "chunk", "trailer", "coding"],
)
def test_broken_http_gets_a_problem_document(service, sent, status):
    with socket.create_connection(("127.0.0.1", service.port), timeout=60) as connection:
        connection.sendall(sent.encode())
        connection.shutdown(socket.SHUT_WR)
        head, _, body = b"".join(iter(lambda: connection.recv(65536), b"")).partition(b"\r\n\r\n")
    assert b"application/problem+json" in head
    assert int(head.split()[1]) == json.loads(body)["status"] == status


SCHEMATHESIS = """
# A request that fits the contract may still be refused by the method.
checks.positive_data_acceptance.enabled = false

# A batch answers 200, with a problem in the place of each bad case.
[[operations]]
include-path = "/max-blocked-discharge/batch"
checks.negative_data_rejection.enabled = false
"""


def test_schemathesis_finds_no_500_and_no_response_off_the_contract(service, tmp_path):
    (tmp_path / "schemathesis.toml").write_text(SCHEMATHESIS)
    # The full search takes minutes, so it is left to CI.
    depth = "--max-examples 25" if os.environ.get("CI") else "--max-examples 10 --phases examples,fuzzing"
    options = f"{depth} --seed 1"
    command = [BIN / "schemathesis", "run", PATH, "--url", service.url, *options.split()]
    run = subprocess.run(
        [*command, "--suppress-health-check", "all"], cwd=tmp_path, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stdout[-8000:] + run.stderr


CONSUMER = """
import sys
from pumps import Client
from pumps.api.calculations import max_blocked_discharge
from pumps.models import *

def ask(sg):
    pump = Pump(shutoff=Shutoff(head=Head(value=80, unit=HeadUnit.FT)))
    suction = Suction(pressure=PressureLevel(value=35, unit=PressureLevelUnit.PSIG))
    body = Case(pump=pump, fluid=Fluid(specific_gravity=sg), suction=suction)
    return max_blocked_discharge.sync(client=Client(sys.argv[1]), body=body)

pressure, refusal = ask(1).max_blocked_discharge_pressure, ask(998)
print(pressure.value, pressure.unit, type(refusal).__name__, refusal.code, refusal.errors[0].pointer)
"""


def test_a_generated_client_gets_the_reference_answer_and_parses_a_problem(service, tmp_path):
    options = {"cwd": tmp_path, "capture_output": True, "text": True}
    command = [
        BIN / "openapi-python-client",
        "generate",
        "--path",
        PATH,
        "--meta",
        "none",
        "--output-path",
        "pumps",
    ]
    generated = subprocess.run(command, env=ENVIRONMENT | {"PATH": str(BIN)}, **options)
    assert generated.returncode == 0, generated.stdout + generated.stderr
    assert len(list(tmp_path.glob("pumps/api/*/[a-z]*.py"))) == sum(map(len, CONTRACT["paths"].values()))
    used = subprocess.run([sys.executable, "-c", CONSUMER, service.url], **options)
    assert used.stdout == "69.64 psig Problem invalid_request /fluid/specific_gravity\n", used.stderr
