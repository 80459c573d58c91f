"""Logs and metrics, on a real server with several workers."""

import json
import os
import re
import signal
from concurrent.futures import ThreadPoolExecutor

import pytest
import requests
from prometheus_client.parser import text_string_to_metric_families

from tests.helpers import BATCH, CASE, case, q
from tests.servers import Service, wait_until

ESTIMATED = case(pump={"rated": {"head": q(64, "ft"), "shutoff_ratio": 1.25}})


def test_each_request_has_one_log_line_with_no_body_query_or_key(tmp_path):
    with Service(tmp_path, api_keys="hush-key") as service:
        before = len(service.log())
        headers = {"Authorization": "Bearer hush-key", "X-Request-ID": "moc-17.a"}
        requests.post(service.url + CASE, json=ESTIMATED | {"id": "hush-tag"}, headers=headers)
        refused = requests.post(f"{service.url}{CASE}?key=hush-query", json={"hush-field": 1})
        requests.get(f'{service.url}/x%0A%22{{"')
        answered, unauthorized, lost = service.log()[before:]
    assert answered.pop("duration_ms") > 0
    assert re.fullmatch(r"\d{4}-\d\d-\d\dT[\d:]{8}\.\d{3}Z", answered.pop("time"))
    assert answered == {
        "level": "info",
        "request_id": "moc-17.a",
        "method": "POST",
        "path": CASE,
        "status": 200,
        "warnings": ["shutoff_estimated"],
    }
    assert (unauthorized["request_id"], unauthorized["refusals"]) == (
        refused.headers["X-Request-ID"],
        ["unauthorized"],
    )
    assert lost["path"] == '/x\n"{"'
    assert "hush" not in service.stdout.read_text() + service.stderr.read_text()


@pytest.mark.parametrize(
    ("sent", "kept"), [("7f3a-1", True), ('a"b', False), ("a b", False), ("x" * 129, False)]
)
def test_only_a_sane_request_id_is_honoured(client, sent, kept):
    returned = client.get("/healthz", headers={"X-Request-ID": sent}).headers["X-Request-ID"]
    assert returned == sent if kept else re.fullmatch("[0-9a-f]{32}", returned)


TRACE, SPAN = "0af7651916cd43dd8448eb211c80319c", "b7ad6b7169203331"


@pytest.mark.parametrize(
    ("sent", "logged"),
    [
        (f"00-{TRACE}-{SPAN}-01", TRACE),
        (f"01-{TRACE}-{SPAN}-00-a-later-field", TRACE),
        (f"00-{TRACE}-{SPAN}-01-more", None),
        (f"ff-{TRACE}-{SPAN}-01", None),
        (f"00-{TRACE.upper()}-{SPAN}-01", None),
        (f"00-{'0' * 32}-{SPAN}-01", None),
        (f"00-{TRACE}-{'0' * 16}-01", None),
        ('"', None),
    ],
)
def test_the_log_has_the_trace_id_of_a_valid_traceparent(client, capsys, sent, logged):
    assert client.get("/healthz", headers={"traceparent": sent}).status_code == 200
    assert json.loads(capsys.readouterr().out).get("trace_id") == logged


def scrape(service):
    families = text_string_to_metric_families(requests.get(f"{service.url}/metrics").text)
    return {(each.name, *each.labels.values()): each.value for family in families for each in family.samples}


def test_metrics_are_right_across_workers_and_outlive_one(tmp_path):
    with Service(tmp_path, workers=3) as service, ThreadPoolExecutor(8) as pool:

        def send(path, body):
            return requests.post(service.url + path, json=body).headers["X-Request-ID"]

        ids = list(pool.map(send, [CASE] * 60, [ESTIMATED] * 60))
        send(BATCH, {"cases": [ESTIMATED, ESTIMATED, case(pump={"type": "positive_displacement"})]})
        send(CASE, {})
        list(pool.map(send, [f"/made-up-{n}" for n in range(20)], [{}] * 20))
        for worker in service.workers():
            os.kill(worker, signal.SIGKILL)
        wait_until(lambda: len(service.workers()) == 6, "new workers")
        counts = scrape(service)
    assert len(set(ids)) == 60
    assert counts["deadhead_requests_total", CASE, "200"] == 60
    assert counts["deadhead_requests_total", BATCH, "200"] == 1
    assert counts["deadhead_request_duration_seconds_count", CASE, "200"] == 60
    assert counts["deadhead_requests_total", CASE, "422"] == 1
    assert counts["deadhead_requests_total", "other", "404"] == 20
    assert counts["deadhead_warnings_total", "shutoff_estimated"] == 62
    assert counts["deadhead_refusals_total", "positive_displacement_pump"] == 1
    assert "made-up" not in str(counts)
