"""Large requests take turns. Each test holds the turn itself, so that none depends on timing."""

import json
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait

import pytest

from deadhead.api.http import turns
from deadhead.app import create_app
from deadhead.ops.server import THREADS
from deadhead.ops.settings import Settings
from tests.helpers import BATCH, CASE, case, problem
from tests.servers import wait_until

APP = create_app(Settings())
LARGE = json.dumps(case()).ljust(turns.SMALL_BYTES + 1)


def post(path, body):
    return APP.test_client().post(path, data=body, content_type="application/json")


@pytest.mark.parametrize(
    ("queue", "path", "body"),
    [(turns.BULK, BATCH, '{"cases": []}'), (turns.SINGLE, CASE, LARGE)],
    ids=["batch", "single"],
)
def test_waiters_are_capped_so_that_threads_are_left_for_probes(queue, path, body):
    turned_away = THREADS - 1 - turns.MOST_WAITING
    with ThreadPoolExecutor(THREADS) as pool:
        with queue:
            calls = [pool.submit(post, path, body) for _ in range(THREADS - 1)]
            wait_until(lambda: sum(call.done() for call in calls) == turned_away, "the refusals")
            for call in wait(calls, return_when=FIRST_COMPLETED).done:
                problem(call.result(), 503, "unavailable")
                assert call.result().headers["Retry-After"] == "5"
            assert post(CASE, json.dumps(case())).status_code == 200
        statuses = [call.result().status_code for call in calls]
    assert (statuses.count(200), turned_away >= 16) == (turns.MOST_WAITING, True)


def test_a_large_single_request_does_not_wait_for_a_batch():
    with turns.BULK:
        assert post(CASE, LARGE).status_code == 200


def test_a_wait_has_an_end_and_a_refused_request_gives_its_turn_back(monkeypatch):
    monkeypatch.setattr(turns, "WAIT_SECONDS", 0.01)
    with turns.BULK:
        problem(post(BATCH, '{"cases": []}'), 503, "unavailable")
    problem(post(BATCH, "{"), 400, "malformed_json")
    assert post(BATCH, '{"cases": []}').status_code == 200
