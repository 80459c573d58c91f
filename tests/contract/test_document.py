"""The OpenAPI document itself."""

import json

import jsonschema
import pytest
from openapi_schema_validator import OAS30Validator
from openapi_spec_validator import validate

from tests.helpers import VERIFICATION, case, q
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
def test_the_contract_and_the_service_agree_on_what_is_valid(each):
    assert fits(each["request"], each["path"]) == (each["expect"].get("code") != "invalid_request")


@pytest.mark.parametrize(
    ("fluid", "valid"),
    [
        ({"specific_gravity": 1, "density": None}, True),
        ({"specific_gravity": 1, "density": q(1000, "kg/m3")}, False),
        ({"specific_gravity": None}, False),
        ({"density": q(3.1214, "lb/ft3")}, True),
        ({"density": q(3.1214, "kg/m3")}, False),
    ],
)
def test_the_contract_states_exactly_one_of_and_each_units_range(client, fluid, valid):
    assert fits(case(fluid=fluid)) == valid
    assert (client.post("/max-blocked-discharge", json=case(fluid=fluid)).status_code == 200) == valid
