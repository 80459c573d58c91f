"""JSON log lines: requests on standard output, the server's own events on standard error.

A line never holds a body, a query or a key.
"""

import json
import logging
import random
import sys
import time
import traceback
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from json.encoder import encode_basestring_ascii as quoted

from flask import has_request_context, request

REQUEST_ID, CALLER = "deadhead.request_id", "deadhead.caller"  # keys in the WSGI environment


def new_request_id() -> str:
    """Make an id. It is no secret, so `random` will do; Python reseeds that in each forked worker."""
    return f"{random.getrandbits(128):032x}"


@lru_cache(maxsize=1)
def _second(second: int) -> str:
    return time.strftime("%Y-%m-%dT%H:%M:%S", time.gmtime(second))


def timestamp(now: float) -> str:
    """Write a Unix time in UTC, to the millisecond.

    >>> timestamp(86400.25)
    '1970-01-02T00:00:00.250Z'
    """
    return f"{_second(int(now))}.{int(now % 1 * 1000):03d}Z"


def log_request(
    request_id: str,
    method: str,
    path: str,
    status: int,
    seconds: float,
    warnings: Iterable[str] = (),
    refusals: Iterable[str] = (),
    caller: str = "",
    trace_id: str = "",
) -> None:
    """Write a request's line in one piece. Going through `logging` would cost as much as the calculation."""
    line = (
        f'{{"time":"{timestamp(time.time())}","level":"{"error" if status >= 500 else "info"}",'
        f'"request_id":"{request_id}","method":{quoted(method[:20])},"path":{quoted(path[:200])},'
        f'"status":{status},"duration_ms":{seconds * 1000:.3f}'
    )
    if caller:
        line += f',"caller":{quoted(caller[:200])}'
    if trace_id:
        line += f',"trace_id":"{trace_id}"'
    if warnings:
        line += f',"warnings":[{",".join(map(quoted, sorted(set(warnings))))}]'
    if refusals:
        line += f',"refusals":[{",".join(map(quoted, sorted(refusals)))}]'
    with suppress(OSError):  # a full or closed log must not stop the answers
        sys.stdout.write(line + "}\n")
        sys.stdout.flush()


class JsonFormatter(logging.Formatter):
    """Logs an exception by its type and place only, because its message might quote the body."""

    def format(self, record: logging.LogRecord) -> str:
        line: dict[str, object] = {
            "time": timestamp(record.created),
            "level": record.levelname.lower(),
            "message": record.getMessage(),
        }
        if has_request_context():
            line["request_id"] = request.environ.get(REQUEST_ID)
        if record.exc_info and record.exc_info[0]:
            line["exception"] = record.exc_info[0].__name__
            frames = traceback.extract_tb(record.exc_info[2])
            line["traceback"] = [f"{frame.filename}:{frame.lineno} in {frame.name}" for frame in frames]
        return json.dumps(line, separators=(",", ":"))


def log_as_json(logger: logging.Logger) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(JsonFormatter())
    logger.handlers = [handler]
    logger.propagate = False
