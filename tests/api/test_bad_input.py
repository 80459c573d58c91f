import io
import json
from copy import deepcopy

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from deadhead.api import examples
from deadhead.app import create_app
from deadhead.ops.settings import Settings
from tests.helpers import BATCH, CASE, REGISTER, SHEET, answer, case, curve, item, pointers, problem, q

JSON = {"Content-Type": "application/json"}
GOOD = json.dumps(case())
JSON_ROUTES = ["/deadhead", "/convert-head", CASE, BATCH, SHEET]

HTTP_ERRORS = {
    "empty": (b"", JSON, 400, "malformed_json"),
    "cut short": (GOOD[:-1], JSON, 400, "malformed_json"),
    "text after it": (GOOD + "x", JSON, 400, "malformed_json"),
    "duplicate key": ('{"fluid": {"density": 1, "density": 2}}', JSON, 400, "malformed_json"),
    "duplicate key, colons in text": ('{"id": "a:b", "id": "c::"}', JSON, 400, "malformed_json"),
    "duplicate key, an escaped colon": ('{"id": "a", "id": "\\u003a"}', JSON, 400, "malformed_json"),
    "NaN": ('{"fluid": NaN}', JSON, 400, "malformed_json"),
    "Infinity": ('{"fluid": -Infinity}', JSON, 400, "malformed_json"),
    "5,000 digits": ('{"fluid": %s}' % ("9" * 5000), JSON, 400, "malformed_json"),
    "100 deep": ("[" * 100 + "]" * 100, JSON, 400, "malformed_json"),
    "1,100 deep": ('{"a":' * 1100 + "1" + "}" * 1100, JSON, 400, "malformed_json"),
    "100,000 deep": ("[" * 100_000, JSON, 400, "malformed_json"),
    "not UTF-8": (b'{"id": "\xe9"}', JSON, 400, "malformed_json"),
    "UTF-16": (GOOD.encode("utf-16"), JSON, 400, "malformed_json"),
    "no object": ("[]", JSON, 422, "invalid_request"),
    "null": ("null", JSON, 422, "invalid_request"),
    "no type": (GOOD, {}, 415, "unsupported_media_type"),
    "a form": (GOOD, {"Content-Type": "application/x-www-form-urlencoded"}, 415, "unsupported_media_type"),
    "another charset": (
        GOOD,
        {"Content-Type": "application/json; charset=latin-1"},
        415,
        "unsupported_media_type",
    ),
    "compressed": (GOOD, JSON | {"Content-Encoding": "gzip"}, 415, "unsupported_media_type"),
    "wants XML": (GOOD, JSON | {"Accept": "application/xml"}, 406, "not_acceptable"),
    "too large": (" " * (16 * 2**20 + 1), JSON, 413, "too_large"),
}


@pytest.mark.parametrize("path", JSON_ROUTES)
@pytest.mark.parametrize(("body", "headers", "status", "code"), HTTP_ERRORS.values(), ids=HTTP_ERRORS)
def test_every_http_error_is_a_problem_document(client, path, body, headers, status, code):
    problem(client.post(path, data=body, headers=headers), status, code)


@pytest.mark.parametrize(
    "path", ["/nowhere", "/deadhead/", "/docs/index.html", "/static/none.js", "/docs//x"]
)
def test_an_unknown_path_is_not_found(client, path):
    problem(client.get(path), 404, "not_found")


@pytest.mark.parametrize("method", ["PUT", "PATCH", "DELETE", "TRACE", "QUERY"])
def test_a_wrong_method_is_told_the_right_ones(client, method):
    response = client.open(REGISTER, method=method)
    problem(response, 405, "method_not_allowed")
    assert {"GET", "POST"} <= set(response.allow)


def test_a_failure_of_ours_tells_nothing_of_the_code_and_logs_nothing_of_the_body(monkeypatch, capsys):
    monkeypatch.setattr("deadhead.api.routes.calculations.max_blocked_discharge", lambda case: {}[case.id])
    response = create_app(Settings()).test_client().post(CASE, json=case(id="SECRET"))
    problem(response, 500, "internal_error")
    logged = capsys.readouterr().err
    assert json.loads(logged)["exception"] == "KeyError"
    assert "SECRET" not in logged + response.text


@pytest.mark.parametrize("path", [*JSON_ROUTES, REGISTER, "/curves/parse"])
def test_an_unknown_query_option_is_refused_not_dropped(client, path):
    assert pointers(problem(client.post(f"{path}?sg=2", json=case()), 422, "invalid_request")) == [
        "/query/sg"
    ]


@pytest.mark.parametrize(("padding", "status"), [(0, 200), (1, 413)])
def test_a_body_of_no_stated_length_is_held_to_the_same_limit(client, padding, status):
    body = io.BytesIO(GOOD.encode().ljust(2**20 + padding))
    chunked = {"wsgi.input_terminated": True, "CONTENT_LENGTH": ""}
    response = client.post(CASE, input_stream=body, headers=JSON, environ_overrides=chunked)
    assert response.status_code == status
    assert status == 200 or "1 MiB" in response.json["detail"]


def pump(**fields):
    return case(pump=case()["pump"] | fields)


def with_points(points):
    return case(pump={"curves": [curve(points)]})


FAULTS = [
    (case(fluid={"specific_gravity": "1.0"}), "/fluid/specific_gravity", 'not "1.0"'),
    (case(fluid={"specific_gravity": True}), "/fluid/specific_gravity", "not true"),
    (case(fluid={"specific_gravity": 10**400}), "/fluid/specific_gravity", "0.05 to 25"),
    (case(fluid={}), "/fluid", "no default"),
    (case(fluid=None), "/fluid", "required"),
    (case(fluid={"specific_gravity": 1, "density": q(1000, "kg/m3")}), "/fluid", "exactly one"),
    (case(fluid={"density": q(1, "kg/m3")}), "/fluid/density/value", "50 to 25000 kg/m3"),
    (case(suction={"pressure": 35}), "/suction/pressure", "with its unit"),
    (case(suction={"pressure": q(35, "psi")}), "/suction/pressure/unit", "say psig or psia"),
    (case(suction={"pressure": q(35, "PSIG")}), "/suction/pressure/unit", "`psig`"),
    (case(suction={"pressure": q(35, ["psig"])}), "/suction/pressure/unit", "not a list"),
    (case(suction={"pressure": q(True, "psig")}), "/suction/pressure/value", "not true"),
    (case(suction={"pressure": q(35, "psig") | {"note": 1}}), "/suction/pressure/note", "Unknown"),
    (
        case(suction={"pressure": q(0, "psig"), "liquid_heigth": None}),
        "/suction/liquid_heigth",
        "`liquid_height`?",
    ),
    (
        case(suction={"relief": {"mawp": q(10, "psia"), "case": "fire"}}),
        "/suction/relief/mawp",
        "above atmospheric",
    ),
    (
        case(suction={"pressure": q(0, "psig"), "boosters": [case()["pump"]] * 11}),
        "/suction/boosters",
        "up to 10",
    ),
    (case(atmospheric_pressure=q(0, "psig")), "/atmospheric_pressure/unit", "`psia`"),
    (case(**{"a/b~": 1}), "/a~1b~0", "Unknown"),
    (case(id=7), "/id", "text"),
    (case(id="x" * 201), "/id", "200"),
    (case(id="\ud800"), "/id", "surrogate"),
    (pump(stage_multiplier=2.9), "/pump/stage_multiplier", "whole number"),
    (pump(head_tolerance_percent=-1), "/pump/head_tolerance_percent", "0 to 50"),
    (pump(rated={"head": q(60, "ft"), "shutoff_ratio": 1.2}), "/pump", "exactly one"),
    (case(pump={"shutoff": {"head": q(0, "ft")}}), "/pump/shutoff/head/value", "Check the sign"),
    (case(pump={"curves": []}), "/pump/curves", "1 to 50"),
    (with_points([[0, 80]]), "/pump/curves/0/points", "2 to 2,000"),
    (with_points([[n, 80] for n in range(2001)]), "/pump/curves/0/points", "2 to 2,000"),
    (with_points([[0, 80], [1, 70, 3]]), "/pump/curves/0/points/1", "two numbers"),
    (with_points([[0, 80], [1, True]]), "/pump/curves/0/points/1", "two numbers"),
    (with_points([[False, 80], [1, 70]]), "/pump/curves/0/points/0", "two numbers"),
    (with_points([[0, 80], [1, -1]]), "/pump/curves/0/points/1/1", "from 0"),
    (with_points([[0, 80], [0, 70]]), "/pump/curves/0/points", "above zero"),
    (with_points([[-3, 80], [100, 70]]), "/pump/curves/0/points", "2%"),
    (with_points([[0, 0], [100, 0]]), "/pump/curves/0/points", "peaks between"),
    (case(equipment=[item("A", 0)]), "/equipment/0/mawp/value", "Check the sign"),
    (case(equipment=[item("A", 50), item("A", 60)]), "/equipment/1/tag", "its own"),
    (case(equipment=[item("A", 50, hydrotest=49)]), "/equipment/0/hydrotest_pressure", "at least the MAWP"),
    (case(equipment=[None]), "/equipment/0", "an object"),
]


@pytest.mark.parametrize(("request_", "pointer", "advice"), FAULTS, ids=[fault[1] for fault in FAULTS])
def test_a_fault_is_named_at_its_place_with_what_to_send(client, request_, pointer, advice):
    document = problem(client.post(CASE, data=json.dumps(request_), headers=JSON), 422, "invalid_request")
    assert pointers(document) == [pointer]
    assert advice in document["errors"][0]["detail"]


def test_all_faults_are_reported_at_once_up_to_fifty(client):
    three = {"pump": {}, "fluid": {"specific_gravity": 0}}
    assert pointers(client.post(CASE, json=three).json) == ["/pump", "/fluid/specific_gravity", "/suction"]
    assert len(client.post(CASE, json=case(equipment=[{}] * 200)).json["errors"]) == 50


def test_a_bom_nulls_and_a_charset_change_nothing(client, calculate):
    nulls = case(id=None, equipment=None, fluid={"specific_gravity": 1, "density": None})
    headers = {"Content-Type": "application/json; charset=UTF-8", "Accept": "application/json; charset=utf-8"}
    assert answer(
        client.post(CASE, data=json.dumps(nulls).encode("utf-8-sig"), headers=headers)
    ) == calculate(case())


def test_the_answer_comes_first_and_reads_to_the_digit(client):
    text = client.post(CASE, json=case()).text
    assert text.startswith('{"conclusion":"no_rating","max_blocked_discharge_pressure":{"value":69.64,')


def places(part):
    for key, value in part.items() if isinstance(part, dict) else enumerate(part):
        yield part, key
        if isinstance(value, dict | list):
            yield from places(value)


EXTREMES = [0, -0.0, 1, -1, 0.05, 25, 5e-324, 1e-300, 1e-9, 1e-3, 0.004, 9e3, 9e4, 1e9, -1e4, 1e308]
anything = st.recursive(
    st.none() | st.booleans() | st.sampled_from(EXTREMES) | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(["value", "unit"]), inner),
    max_leaves=3,
)


@settings(max_examples=max(400, settings.default.max_examples))
@given(st.sampled_from([examples.RELIEVED, examples.OVERFILL]), st.data())
def test_no_change_to_a_request_is_a_500(client, example, data):
    changed = deepcopy(example)
    for _ in range(data.draw(st.integers(1, 4))):
        part, key = data.draw(st.sampled_from(list(places(changed))))
        part[key] = data.draw(st.sampled_from(EXTREMES) if isinstance(part[key], int | float) else anything)
    statuses = [client.post(path, json=changed).status_code for path in (CASE, SHEET)]
    assert statuses in ([200, 200], [422, 422])
