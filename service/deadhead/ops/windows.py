"""Runs the application on waitress, in one process. This is the server on Windows."""

import logging
import os
import signal
import time
from collections.abc import Callable
from http import HTTPStatus
from typing import Any
from wsgiref.types import WSGIApplication

from waitress import wasyncore
from waitress.channel import HTTPChannel
from waitress.server import TcpWSGIServer
from waitress.task import ErrorTask

from deadhead import limits
from deadhead.ops.logs import log_as_json
from deadhead.ops.rejection import reject
from deadhead.ops.server import KEEP_ALIVE_SECONDS, STOP_SECONDS, THREADS, address, listen
from deadhead.ops.settings import Settings, unknown_names

MOST_CONNECTIONS = 500  # Python's select() on Windows takes 512 sockets
# waitress takes in a whole body before the application sees it, and breaks the connection past this size.
# It is well above the application's limits, so that a file that is too large gets a readable refusal.
BODY_BYTES = 256 * limits.MIB
HEAD_BYTES = 64 << 10
# Windows sends SIGINT for Ctrl+C, and SIGBREAK for Ctrl+Break.
STOP_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGBREAK", "SIGTERM") if hasattr(signal, name)]

log = logging.getLogger("waitress")


class _ProblemTask(ErrorTask):
    """Answers malformed HTTP with a problem document, where waitress would send plain text."""

    request: Any

    def execute(self) -> None:
        status = self.request.error.code
        headers, body = reject(status)
        self.status = f"{status} {HTTPStatus(status).phrase}"
        self.response_headers = [*self.response_headers, *headers]
        self.set_close_on_finish()
        self.content_length = len(body)
        self.write(body)


class _Channel(HTTPChannel):
    error_task_class = _ProblemTask


class _Server(TcpWSGIServer):
    channel_class = _Channel

    def set_reuse_addr(self) -> None:
        """Do nothing. On Windows this option would let a second server take the same port."""

    def is_busy(self) -> bool:
        """Tell whether a request is still arriving, being worked out or being answered."""
        channels: Any = self.active_channels
        return any(each.request or each.requests or each.total_outbufs_len for each in channels.values())


def run(settings: Settings, load: Callable[[], WSGIApplication]) -> None:
    listener, sockets = listen(settings), dict[int, Any]()
    log_as_json(log)
    log.setLevel(logging.INFO)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # it warns whenever a request has to wait
    server = _Server(
        load(),
        sockets,
        _sock=listener,
        bind_socket=False,
        threads=THREADS,
        connection_limit=MOST_CONNECTIONS,
        channel_timeout=KEEP_ALIVE_SECONDS,
        max_request_body_size=BODY_BYTES,
        max_request_header_size=HEAD_BYTES,
        clear_untrusted_proxy_headers=False,  # nothing reads them but DEADHEAD_CALLER_HEADER
    )
    stopping = False

    def stop(*details: object) -> None:
        nonlocal stopping
        stopping = True
        for number in STOP_SIGNALS:
            signal.signal(number, signal.SIG_DFL)  # a second signal ends the process at once

    for number in STOP_SIGNALS:
        signal.signal(number, stop)
    _log_start(settings)
    while not stopping:
        wasyncore.poll(0.25, sockets)

    log.info("Stopping, once the requests in hand are answered.")
    server.del_channel()
    listener.close()
    deadline = time.monotonic() + STOP_SECONDS
    while server.is_busy() and time.monotonic() < deadline:
        wasyncore.poll(0.25, sockets)


def _log_start(settings: Settings) -> None:
    log.info(f"Listening at http://{address(settings)}, on waitress. Press Ctrl+C to stop.")
    for name in unknown_names(os.environ):
        log.warning(f"{name} is not a setting of the server, and has no effect.")
    if settings.workers > 1:
        log.warning("DEADHEAD_WORKERS (--workers) has no effect on Windows, where there is one process.")
