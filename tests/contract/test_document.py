"""The OpenAPI document itself."""

import json

import jsonschema
import pytest
from openapi_schema_validator import OAS30Validator
from openapi_spec_validator import validate

from deadhead.method.codes import REFUSALS, WARNINGS
from tests.contract.rules import request_schemas
from tests.helpers import CASE, REGISTER, SCENARIOS, SHEET, VERIFICATION, case, pointers, problem, q
from tests.servers import ROOT

COMMITTED = (ROOT / "openapi/openapi.json").read_text(encoding="utf-8")
CONTRACT = json.loads(COMMITTED)
SCHEMAS = CONTRACT["components"]["schemas"]


def test_the_committed_contract_is_the_one_served(client):
    assert client.get("/openapi.json").text == COMMITTED, "run `make openapi`"


def test_the_3_0_copy_is_committed_and_valid_with_the_same_routes(client):
    text = (ROOT / "openapi/openapi-3.0.json").read_text(encoding="utf-8")
    assert client.get("/openapi-3.0.json").text == text, "run `make openapi`"
    validate(older := json.loads(text))
    assert (older["openapi"], older["paths"].keys()) == ("3.0.3", CONTRACT["paths"].keys())


@pytest.mark.parametrize("each", VERIFICATION, ids=lambda each: each["name"])
def test_the_3_0_copy_takes_the_same_requests(each):
    older = json.loads((ROOT / "openapi/openapi-3.0.json").read_text(encoding="utf-8"))
    schema = older["paths"][each["path"]]["post"]["requestBody"]["content"]["application/json"]["schema"]
    validator = OAS30Validator(schema | {"components": older["components"]})
    assert validator.is_valid(each["request"]) == fits(each["request"], each["path"])


def test_it_suits_client_generators_and_keeps_the_released_server():
    assert [server["url"] for server in CONTRACT["servers"]] == ["/", "."]
    upload = CONTRACT["paths"]["/curves/parse"]["post"]["requestBody"]["content"]
    assert next(iter(upload)) == "multipart/form-data"
    assert all("additionalProperties" in schema for schema in SCHEMAS.values())


@pytest.mark.parametrize("file", sorted(ROOT.glob("openapi/released/*.json")), ids=lambda file: file.stem)
def test_released_options_keep_their_places_because_clients_pass_them_by_position(client, file):
    today = client.get("/openapi.json").json["paths"]
    for path, operations in json.loads(file.read_text(encoding="utf-8"))["paths"].items():
        for method, operation in operations.items():
            then, now = (
                [option["name"] for option in each.get("parameters", ())]
                for each in (operation, today[path][method])
            )
            assert now[: len(then)] == then, path


def test_it_is_openapi_3_1_with_an_id_for_every_operation():
    validate(CONTRACT)
    ids = [operation["operationId"] for path in CONTRACT["paths"].values() for operation in path.values()]
    assert (CONTRACT["openapi"], len(set(ids))) == ("3.1.0", len(ids))


@pytest.mark.parametrize("name", SCHEMAS)
def test_every_schema_and_field_is_described_and_used(name):
    assert f'"#/components/schemas/{name}"' in COMMITTED
    assert all(part["description"] for part in (SCHEMAS[name], *SCHEMAS[name]["properties"].values()))


def reached_from(part, seen):
    if isinstance(part, dict | list):
        for value in part.values() if isinstance(part, dict) else part:
            name = (
                value.rpartition("/")[2]
                if isinstance(value, str) and value.startswith("#/components/schemas")
                else None
            )
            if name and name not in seen:
                seen.add(name)
                reached_from(SCHEMAS[name], seen)
            reached_from(value, seen)
    return seen


def test_requests_are_closed_and_responses_open_to_new_fields_and_codes():
    operations = [operation for path in CONTRACT["paths"].values() for operation in path.values()]
    sent = reached_from([operation.get("requestBody") for operation in operations], set())
    assert {name for name, schema in SCHEMAS.items() if schema.get("additionalProperties") is False} == sent
    assert not sent & reached_from([each["responses"] for each in operations], set())
    assert not any("enum" in SCHEMAS[name]["properties"]["code"] for name in ("Problem", "Caution"))


def fits(request, path="/max-blocked-discharge"):
    schema = CONTRACT["paths"][path]["post"]["requestBody"]["content"]["application/json"]["schema"]
    return jsonschema.Draft202012Validator(schema | {"components": CONTRACT["components"]}).is_valid(request)


@pytest.mark.parametrize("each", VERIFICATION, ids=lambda each: each["name"])
def test_the_contract_takes_every_request_that_the_service_takes(each):
    assert fits(each["request"], each["path"]) or each["expect"].get("code") == "invalid_request"


@pytest.mark.parametrize(
    "fluid", [{"specific_gravity": 998}, {"sg": 1}, {"density": {"value": 998}}, {"density": q(998, "kg")}]
)
def test_the_contract_refuses_a_fault_in_one_field(fluid):
    assert not fits(case(fluid=fluid))


@pytest.mark.parametrize(
    ("parts", "pointer"),
    [
        ({"fluid": {"specific_gravity": 1, "density": q(1000, "kg/m3")}}, "/fluid"),
        ({"fluid": {"specific_gravity": None}}, "/fluid"),
        ({"fluid": {"density": q(3.1214, "kg/m3")}}, "/fluid/density/value"),
        ({"pump": {"shutoff": {"head": q(35, "psi")}}}, "/pump/shutoff/specific_gravity"),
    ],
)
def test_the_service_enforces_the_rules_that_the_contract_states_in_words(client, parts, pointer):
    assert fits(case(**parts))
    assert pointers(problem(client.post(CASE, json=case(**parts)), 422, "invalid_request")) == [pointer]


def test_the_descriptions_state_those_rules():
    ruled = {name: schema for name, schema in request_schemas().items() if schema.exactly_one_of}
    assert {"Pump", "Fluid"} <= ruled.keys()
    for name, schema in ruled.items():
        words = " ".join(SCHEMAS[name]["description"].split())
        assert "exactly one of" in words, name
        assert all(f"`{field}`" in words for field in schema.exactly_one_of), name
    assert all("`specific_gravity`" in SCHEMAS[name]["description"] for name in ("Shutoff", "Rated"))
    # 0.00254 m to 25.4 m, at 25.4 mm to the inch.
    assert "0.1 to 1000 in; 2.54 to 25400 mm" in SCHEMAS["Diameter"]["properties"]["value"]["description"]


def objects_in(part):
    if isinstance(part, dict):
        yield part
    if isinstance(part, dict | list):
        for value in part.values() if isinstance(part, dict) else part:
            yield from objects_in(value)


def test_no_schema_holds_a_rule_block_that_generators_would_misread():
    for part in objects_in(CONTRACT):
        assert not part.keys() & {"oneOf", "allOf", "not", "if", "dependentRequired"}, part
        assert "anyOf" not in part or part["anyOf"][1:] == [{"type": "null"}], part


def test_every_number_is_a_double():
    assert {part.get("format") for part in objects_in(CONTRACT) if part.get("type") == "number"} == {"double"}


def test_a_missing_enum_or_number_cannot_be_read_as_its_zero_value():
    assert SCHEMAS["CaseResult"]["properties"]["verdict"]["anyOf"][1] == {"type": "null"}
    for name, schema in SCHEMAS.items():
        for field in schema["properties"].keys() - set(schema.get("required", ())):
            described = schema["properties"][field]
            assert "enum" not in described, (name, field)
            assert described.get("type") not in ("number", "integer", "boolean"), (name, field)


def test_a_conclusion_is_required_and_its_first_value_is_a_fail():
    for name in ("CaseResult", "Comparison", "Summary"):
        assert "conclusion" in SCHEMAS[name]["required"]
        assert SCHEMAS[name]["properties"]["conclusion"]["enum"] == ["fail", "in_doubt", "no_rating", "pass"]


def test_every_code_is_listed_with_its_meaning():
    warnings, refusals = (
        SCHEMAS[name]["properties"]["code"]["description"] for name in ("Caution", "Problem")
    )
    assert all(f"`{code}` ({each.severity}): {each.meaning}" in warnings for code, each in WARNINGS.items())
    assert all(f"`{code}` ({each.status}): {each.meaning}" in refusals for code, each in REFUSALS.items())


FILES = [
    ("post", SHEET, case(), "text/html"),
    ("post", f"{SCENARIOS}/sheet", {"base": case(), "scenarios": [{"name": "again"}]}, "text/html"),
    ("get", REGISTER, None, "text/csv"),
]


@pytest.mark.parametrize(("method", "path", "body", "media_type"), FILES)
def test_a_generated_client_can_fetch_each_file(client, method, path, body, media_type):
    content = CONTRACT["paths"][path][method]["responses"]["200"]["content"]
    assert all(each["schema"] == {"type": "string", "format": "binary"} for each in content.values())
    response = client.open(path, method=method, json=body, headers={"Accept": "application/problem+json"})
    assert (response.status_code, response.mimetype) == (200, media_type)


@pytest.mark.parametrize(
    "accept",
    ["application/json", "application/problem+json, text/xml", "application/problem+json, text/html;q=0"],
)
def test_a_caller_who_asks_for_another_type_is_still_refused(client, accept):
    problem(client.post(SHEET, json=case(), headers={"Accept": accept}), 406, "not_acceptable")
