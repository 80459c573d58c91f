import pytest

from tests.helpers import BATCH, CASE, VERIFICATION, case, item, pointers, problem, q


def test_each_entry_is_what_the_single_route_gives(client, calculate):
    cases = [each["request"] | {"id": each["name"]} for each in VERIFICATION if each["path"] == CASE]
    entries = calculate({"cases": cases}, BATCH)["results"]
    assert len(entries) == len(cases) > 25
    for index, (request, entry) in enumerate(zip(cases, entries, strict=True)):
        single = client.post(CASE, json=request)
        expected = single.json
        for error in expected.get("errors", ()):
            error["pointer"] = f"/cases/{index}{error['pointer']}"
        assert entry == {"id": request["id"], "result" if single.status_code == 200 else "problem": expected}


@pytest.mark.parametrize(
    "bad", [None, 7, "P-101", [], {}, {"id": ["x"]}, case(fluid={"specific_gravity": 998})]
)
def test_a_bad_case_spoils_no_other(calculate, bad):
    document = calculate({"cases": [case(), bad, case(equipment=[item("V-1", 60)])]}, BATCH)
    first, second, third = document["results"]
    assert first["result"]["max_blocked_discharge_pressure"] == q(69.64, "psig")
    assert second.keys() == {"problem"}
    assert all(pointer.startswith("/cases/1") for pointer in pointers(second["problem"]))
    assert third["result"]["verdict"] == "exceeds_mawp"
    assert document["summary"] == {
        "conclusion": "fail",
        "cases": 3,
        "calculated": 2,
        "refused": 1,
        "exceeding": 1,
        "unrated": 1,
        "in_doubt": 0,
    }


def test_ten_thousand_cases_come_back_in_order(calculate):
    cases = [case(id=str(n), suction={"pressure": q(n, "psig")}) for n in range(10_000)]
    entries = calculate({"cases": cases}, BATCH)["results"]
    pressures = [entry["result"]["max_blocked_discharge_pressure"]["value"] for entry in entries]
    assert pressures == pytest.approx([n + 34.64 for n in range(10_000)])


@pytest.mark.parametrize(
    ("body", "limit"),
    [
        (b'{"cases":[%s0]}' % (b"0," * 10_000), "10,000 cases"),
        (b'{"cases":[[%s0]]}' % (b"[]," * 2_000_000), "2,000,000"),
        (b" " * (16 * 2**20 + 1), "16 MiB"),
    ],
    ids=["cases", "lists", "bytes"],
)
def test_past_a_limit_the_refusal_names_it(client, body, limit):
    response = client.post(BATCH, data=body, content_type="application/json")
    assert limit in problem(response, 413, "too_large")["detail"]


@pytest.mark.parametrize(
    ("body", "pointer"), [({}, "/cases"), ({"cases": {}}, "/cases"), ({"cases": [], "x": 1}, "/x")]
)
def test_a_fault_outside_the_cases_refuses_the_whole(client, body, pointer):
    assert pointers(problem(client.post(BATCH, json=body), 422, "invalid_request")) == [pointer]


def test_steps_can_be_left_out_and_nothing_else_changes(calculate):
    full, short = (calculate({"cases": [case()]}, BATCH + query) for query in ("?steps=true", "?steps=false"))
    assert full["results"][0]["result"]["steps"]
    full["results"][0]["result"]["steps"] = []
    assert short == full


def test_the_steps_option_is_true_or_false(client):
    refusal = problem(client.post(f"{BATCH}?steps=no", json={"cases": []}), 422, "invalid_request")
    assert pointers(refusal) == ["/query/steps"]
