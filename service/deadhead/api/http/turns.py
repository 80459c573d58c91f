"""Large requests wait in a queue, so that a worker's memory is bounded and it always has a thread to spare.

A worker's threads share one core, so the queue costs no throughput. A slow client does not hold it up: its
body is received before its turn begins, and its answer is sent after its turn has ended.
"""

from _thread import LockType
from collections.abc import Iterator
from itertools import chain
from tempfile import SpooledTemporaryFile
from threading import BoundedSemaphore, Lock
from typing import IO

from flask import g

from deadhead import limits
from deadhead.api.http.problems import Problem

# Two queues, so that a single case with a long curve does not wait for a whole batch.
BULK, SINGLE = Lock(), Lock()
SMALL_BYTES = 16 << 10  # a single request up to this size does not queue
MOST_WAITING = 40  # of a worker's 64 threads
WAIT_SECONDS = 60
RETRY_SECONDS = 5

_places = BoundedSemaphore(MOST_WAITING)


def spool() -> IO[bytes]:
    """Return a buffer that moves to disk as it grows. Its file has no name, so it dies with the process."""
    return SpooledTemporaryFile(max_size=limits.MIB // 16)


def received(chunks: Iterator[bytes], queue: LockType, above: int = -1) -> bytes:
    """Return the whole body. If it has more than `above` bytes, wait for a turn in the queue first."""
    start = b""
    while len(start) <= above:
        if not (chunk := next(chunks, b"")):
            return start
        start += chunk
    with spool() as body:
        for chunk in chain([start], chunks):
            body.write(chunk)
        take_turn(queue)
        body.seek(0)
        return body.read()


def take_turn(queue: LockType) -> None:
    """Wait until the queue has no other request in hand. The turn lasts until `end_turn`."""
    if g.get("turn") is queue:
        return
    if not queue.acquire(blocking=False):
        if not _places.acquire(blocking=False):
            raise _busy()
        try:
            if not queue.acquire(timeout=WAIT_SECONDS):
                raise _busy()
        finally:
            _places.release()
    g.turn = queue


def end_turn(error: BaseException | None) -> None:
    """Free the parsed body and let the next request in. Flask calls this when a response is ready."""
    kept = vars(g)
    kept.pop("sent", None)
    if queue := kept.pop("turn", None):
        queue.release()


def _busy() -> Problem:
    detail = "The service is busy with other large requests, and did nothing with this one. Send it again."
    return Problem(503, "unavailable", detail, headers={"Retry-After": str(RETRY_SECONDS)})
