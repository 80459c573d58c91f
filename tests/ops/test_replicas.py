"""deploy/nginx.conf in front of two replicas, and clients that misbehave."""

import os
import select
import signal
import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from urllib.parse import urlsplit

import pytest
import requests

from deadhead.ops.server import THREADS
from tests.helpers import BATCH, CASE, case, q
from tests.servers import Service, nginx, wait_until

MOST_REQUESTS = 20_000  # from each client


@pytest.fixture
def site(tmp_path):
    with Service(tmp_path) as first, Service(tmp_path) as second, nginx(tmp_path, first, second) as url:
        yield url, first, second


@contextmanager
def steady_load(url):
    """Four clients, each request with its own right answer. Yields a way to wait for more answers."""
    answered, stop = [], threading.Event()

    def client():
        with requests.Session() as session:
            for psig in range(MOST_REQUESTS):
                response = session.post(
                    url + CASE, json=case(suction={"pressure": q(psig, "psig")}), timeout=60
                )
                assert response.status_code == 200, response.text
                assert response.json()["max_blocked_discharge_pressure"] == q(
                    pytest.approx(psig + 34.64), "psig"
                )
                answered.append(psig)
                if stop.wait(0.002):
                    return
        pytest.fail("the load ran out before the test did")

    def carry_on():
        enough = len(answered) + 150
        wait_until(lambda: len(answered) >= enough or any(each.done() for each in clients), "answers")

    with ThreadPoolExecutor(4) as pool:
        clients = [pool.submit(client) for _ in range(4)]
        try:
            yield carry_on
        finally:
            stop.set()
        for each in clients:
            each.result()


def test_no_request_fails_while_replicas_restart_and_a_worker_is_killed(site):
    url, *replicas = site
    with steady_load(url) as carry_on:
        for replica in replicas:
            carry_on()
            replica.stop()
            carry_on()
            replica.start()
            served = len(replica.log())
            carry_on()
            assert len(replica.log()) > served
        os.kill(replicas[0].workers()[-1], signal.SIGKILL)
        wait_until(lambda: len(replicas[0].workers()) == 3, "a new worker")
        carry_on()


def stalled_clients(stack, url, count):
    """Some stop before their request, some inside its head, and some inside its body."""
    head = f"POST {CASE} HTTP/1.1\r\nHost: test\r\nContent-Type: application/json\r\n"
    head += "Content-Length: 99\r\n\r\n{"
    clients = [
        stack.enter_context(socket.create_connection(("127.0.0.1", urlsplit(url).port))) for _ in range(count)
    ]
    for number, client in enumerate(clients):
        client.sendall(head[: (0, 40, len(head))[number % 3]].encode())
    return clients


def assert_answered_while_they_still_stall(url, clients):
    for _ in range(5):
        assert requests.post(url + CASE, json=case(), timeout=60).status_code == 200
    assert select.select(clients, [], [], 0)[0] == []


def test_behind_nginx_stalled_clients_do_not_starve_the_others(site):
    with ExitStack() as stack:
        assert_answered_while_they_still_stall(site[0], stalled_clients(stack, site[0], 5 * THREADS))


def test_with_no_proxy_stalled_clients_are_outlasted_and_then_dropped(tmp_path):
    with Service(tmp_path) as service, ExitStack() as stack:
        clients = stalled_clients(stack, service.url, THREADS - 4)
        assert_answered_while_they_still_stall(service.url, clients)
        in_the_head, in_the_body = clients[1:3]
        in_the_head.settimeout(60)
        in_the_body.settimeout(60)
        assert in_the_head.recv(100) == b""
        assert in_the_body.recv(100).startswith(b"HTTP/1.1 400")
        assert requests.post(service.url + CASE, json=case(), timeout=60).status_code == 200
    assert '"error"' not in service.stderr.read_text()


def code_of(response):
    assert response.headers["Content-Type"] == "application/problem+json"
    return response.status_code, response.json()["code"]


def test_the_proxys_own_errors_are_problem_documents_too_and_it_logs_no_query(site, tmp_path):
    url, first, second = site
    assert requests.post(
        url + BATCH, b'{"cases":[]}'.ljust(16 * 2**20), headers={"Content-Type": "application/json"}
    ).ok
    assert code_of(requests.post(url + BATCH, b" " * 18 * 2**20)) == (413, "too_large")
    assert code_of(requests.get(f"{url}/metrics")) == (404, "not_found")
    assert code_of(requests.get(f"{url}/{'x' * 9000}")) == (414, "too_large")
    assert code_of(requests.get(url, headers={"X": "x" * 9000})) == (431, "too_large")
    assert code_of(requests.get(url, headers={"Content-Length": "many"})) == (400, "bad_request")
    assert code_of(requests.get(url, headers={"Transfer-Encoding": "rot13"})) == (501, "bad_request")
    assert requests.post(f"{url}/curves/parse?sheet=SECRET", b"x" * 2**20).status_code == 422
    first.stop()
    second.stop()
    assert code_of(requests.post(url + CASE, json=case())) == (503, "unavailable")
    assert requests.post(f"{url}/curves/parse?sheet=SECRET", b"x").headers["Retry-After"] == "5"
    assert "SECRET" not in (tmp_path / "nginx.log").read_text()
