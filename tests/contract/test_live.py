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
from deadhead.method import METHOD_VERSION
from deadhead.ops.verify import check_response
from tests.contract.rules import with_rules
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
    assert health == {"status": "ok", "version": __version__, "method_version": METHOD_VERSION}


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
# A URL that is too long is refused too, with 414.
checks.negative_data_rejection.expected-statuses = [400, 404, 405, 406, 413, 414, 415, 422]

# The sheets take the same requests as the routes that answer in JSON, so bad ones are tried only there.
[[operations]]
include-tag = "Sheet"
generation.mode = "positive"

# A batch answers 200, with a problem in the place of each bad case.
[[operations]]
include-path = "/max-blocked-discharge/batch"
checks.negative_data_rejection.enabled = false

# A list's options can fill more than a URL may hold. That gets 414 before the method is looked at.
[[operations]]
include-path = "/max-blocked-discharge/register"
checks.unsupported_method.enabled = false
"""


def fuzz(service, folder, contract, options):
    (folder / "schemathesis.toml").write_text(SCHEMATHESIS)
    (folder / "contract.json").write_text(json.dumps(contract))
    options += f" --url {service.url} --seed 1 --suppress-health-check all"
    command = [BIN / "schemathesis", "run", "contract.json", *options.split()]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert run.returncode == 0, "\n".join(line[:500] for line in run.stdout.splitlines()) + run.stderr


@pytest.mark.slow
def test_schemathesis_finds_no_500_and_no_response_off_the_contract(service, tmp_path):
    # The full search takes minutes, so it is left to CI.
    depth = "--max-examples 25" if os.environ.get("CI") else "--max-examples 5 --phases examples,fuzzing"
    fuzz(service, tmp_path, CONTRACT, depth)


@pytest.mark.slow
def test_schemathesis_finds_none_in_requests_that_keep_the_rules(service, tmp_path):
    examples = 25 if os.environ.get("CI") else 5
    routes = "--include-tag Calculations --include-tag Scenarios --include-tag Sheet"
    options = f"--max-examples {examples} --phases fuzzing --mode positive {routes}"
    fuzz(service, tmp_path, with_rules(CONTRACT), options)


CONSUMER = """
import sys
from pumps import Client
from pumps.api.calculations import max_blocked_discharge
from pumps.api.register import register_template
from pumps.api.sheet import max_blocked_discharge_sheet
from pumps.models import *

def new_case(sg):
    pump = Pump(shutoff=Shutoff(head=Head(value=80, unit=HeadUnit.FT)))
    suction = Suction(pressure=PressureLevel(value=35, unit=PressureLevelUnit.PSIG))
    return Case(pump=pump, fluid=Fluid(specific_gravity=sg), suction=suction)

client = Client(sys.argv[1])
result, refusal = (max_blocked_discharge.sync(client=client, body=new_case(sg)) for sg in (1, 998))
pressure = result.max_blocked_discharge_pressure
print(pressure.value, pressure.unit, result.conclusion)
print(type(refusal).__name__, refusal.code, refusal.errors[0].pointer)
print(b"69.64" in max_blocked_discharge_sheet.sync(client=client, body=new_case(1)).payload.read())
print(b"P-101" in register_template.sync(client=client).payload.read())
"""
# Without this, openapi-python-client decodes a text file and then fails to wrap it as bytes.
AS_BYTES = {"content_type_overrides": dict.fromkeys(("text/html", "text/csv"), "application/octet-stream")}


@pytest.mark.slow
def test_a_generated_client_gets_the_answer_a_problem_and_the_files(service, tmp_path):
    (tmp_path / "config.json").write_text(json.dumps(AS_BYTES))
    options = {"cwd": tmp_path, "capture_output": True, "text": True}
    arguments = "--config config.json --meta none --output-path pumps"
    command = [BIN / "openapi-python-client", "generate", "--path", PATH, *arguments.split()]
    generated = subprocess.run(command, env=ENVIRONMENT | {"PATH": str(BIN)}, **options)
    assert generated.returncode == 0, generated.stdout + generated.stderr
    assert len(list(tmp_path.glob("pumps/api/*/[a-z]*.py"))) == sum(map(len, CONTRACT["paths"].values()))
    used = subprocess.run([sys.executable, "-c", CONSUMER, service.url], **options)
    expected = ["69.64 psig no_rating", "Problem invalid_request /fluid/specific_gravity", "True", "True"]
    assert used.stdout.splitlines() == expected, used.stderr
