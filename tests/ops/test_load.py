"""One worker under a long batch, and while it stops."""

import json
import re
import socket
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import requests

from deadhead.api.http.turns import WAIT_SECONDS
from deadhead.ops.server import STOP_SECONDS, THREADS
from tests.helpers import BATCH, CASE, case, item
from tests.servers import ROOT, Service, refuses, wait_until

JSON = {"Content-Type": "application/json"}
LONG = json.dumps({"cases": [case(equipment=[item(f"E{n}", 60) for n in range(200)])] * 500})


def test_behind_a_long_batch_the_excess_is_turned_away_and_health_is_answered(tmp_path):
    with Service(tmp_path) as service, ThreadPoolExecutor(THREADS) as pool:
        long = pool.submit(requests.post, f"{service.url}{BATCH}?steps=false", LONG, headers=JSON)
        wait_until(lambda: long.done() or megabytes(service, "VmRSS") > 100, "the batch to start")
        small = [
            pool.submit(requests.post, service.url + BATCH, json={"cases": []}) for _ in range(THREADS - 1)
        ]
        wait_until(lambda: any(each.done() for each in small), "a refusal")
        assert requests.get(f"{service.url}/healthz").ok
        assert not long.done()
        assert {each.result().status_code for each in small} == {200, 503}
        assert long.result().ok


def megabytes(service, field):
    status = Path(f"/proc/{service.workers()[0]}/status").read_text()
    return int(re.search(rf"{field}:\s*(\d+) kB", status)[1]) / 1000


def test_large_single_requests_are_not_all_parsed_at_once(tmp_path):
    """Each takes some 25 MB once it is parsed. The benchmark measures the peak beside the largest batch."""
    body = '{"pump":[%s[]]}' % ("[]," * 320_000)
    with Service(tmp_path) as service, ThreadPoolExecutor(30) as pool:
        calls = [pool.submit(requests.post, service.url + CASE, body, headers=JSON) for _ in range(30)]
        assert {call.result().status_code for call in calls} == {422}
        assert megabytes(service, "VmHWM") < 200


def test_a_stopping_server_refuses_new_connections_and_finishes_what_it_has(tmp_path):
    body = json.dumps(case()).encode()
    head = f"POST {CASE} HTTP/1.1\r\nHost: test\r\nContent-Type: application/json\r\nExpect: 100-continue\r\n"
    with Service(tmp_path) as service, socket.create_connection(("127.0.0.1", service.port), 60) as client:
        client.sendall(f"{head}Content-Length: {len(body)}\r\n\r\n".encode())
        assert client.recv(1000).startswith(b"HTTP/1.1 100")
        service.process.terminate()
        wait_until(lambda: refuses(service.port), "the listeners to close")
        client.sendall(body)
        assert b'"value":69.64' in b"".join(iter(lambda: client.recv(65536), b""))


@pytest.mark.parametrize(
    ("file", "pattern", "pause"),
    [
        ("nginx.conf", r"proxy_read_timeout (\d+)s", 0),
        ("compose.yaml", r"x-confined:.*(?:\n  .*)*\n  stop_grace_period: (\d+)s", 0),
        ("kubernetes/deployment.yaml", r"terminationGracePeriodSeconds: (\d+)", 10),
    ],
)
def test_each_deployment_waits_longer_than_a_stop_takes(file, pattern, pause):
    seconds = int(re.search(pattern, (ROOT / "deploy" / file).read_text())[1])
    assert seconds > pause + STOP_SECONDS >= pause + 3 * WAIT_SECONDS


def test_the_prefix_redirect_keeps_the_query(tmp_path):
    with Service(tmp_path, path_prefix="/pumps") as service:
        response = requests.get(f"{service.url}/pumps?a=1&b=%20", allow_redirects=False)
    assert response.headers["Location"] == "/pumps/?a=1&b=%20"
