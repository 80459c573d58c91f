"""gunicorn's threaded worker, made to outlast stalled clients and to answer in problem documents."""

import select
import socket
import struct
import sys
import time
from contextlib import suppress
from http import HTTPStatus
from typing import Any

from gunicorn.glogging import Logger
from gunicorn.http import errors
from gunicorn.workers.gthread import ThreadWorker

from deadhead.api.http.problems import MEDIA_TYPE, Problem, json_bytes
from deadhead.ops.logs import log_as_json, log_request, new_request_id

STALL_SECONDS = 10
LINGER_SECONDS = 2


class JsonLogger(Logger):  # type: ignore[misc]
    def setup(self, cfg: Any) -> None:
        super().setup(cfg)
        log_as_json(self.error_log)

    def access(self, *args: Any) -> None:
        """The application writes the request's line."""

    def exception(self, message: str, *args: Any, **options: Any) -> None:
        """gunicorn passes the request's URI, whose query is not for the log. A stall is no error of ours."""
        if not isinstance(sys.exception(), BlockingIOError):
            super().exception(message.replace(" %s", ""), **options)


class Worker(ThreadWorker):  # type: ignore[misc]
    sockets: list[Any]

    def run(self) -> None:
        # Connections inherit these. gunicorn's own `timeout` does not free a thread from a stalled client.
        for listener in self.sockets:
            for option in (socket.SO_RCVTIMEO, socket.SO_SNDTIMEO):
                listener.setsockopt(socket.SOL_SOCKET, option, struct.pack("ll", STALL_SECONDS, 0))
        super().run()

    def set_accept_enabled(self, enabled: bool) -> None:
        """gunicorn closes its listeners only after draining: until then, new connections would stall."""
        super().set_accept_enabled(enabled and self.alive)
        if not self.alive:
            for listener in self.sockets:
                while select.select([listener], [], [], 0)[0] and self.nr_conns < self.worker_connections:
                    self.accept(listener)  # those that have already connected are still answered
                listener.close()
            self.sockets = []

    def murder_pending(self) -> None:
        """A connection that has sent nothing, as a browser opens ahead of need, must not hold up a stop."""
        if not self.alive:
            for conn in self.pending_conns:
                conn.timeout = 0
        super().murder_pending()

    def handle(self, conn: Any) -> Any:
        keep = super().handle(conn)
        if keep is False:
            _linger(conn.sock)
        return keep

    def handle_error(self, req: Any, client: socket.socket, addr: Any, exc: BaseException) -> None:
        """For a request that never reached the application."""
        if isinstance(exc, errors.LimitRequestLine | errors.LimitRequestHeaders):
            status = 414 if isinstance(exc, errors.LimitRequestLine) else 431
            problem = Problem(
                status, "too_large", "The limits are 4 kB a URL, 8 kB a header, and 100 headers."
            )
        elif isinstance(exc, errors.UnsupportedTransferCoding):
            problem = Problem(501, "bad_request", "The only Transfer-Encoding that is taken is `chunked`.")
        elif isinstance(exc, errors.ExpectationFailed):
            problem = Problem(417, "bad_request", "The only Expect that is taken is `100-continue`.")
        elif isinstance(exc, errors.ParseException):
            problem = Problem(400, "bad_request", f"The request is not sound HTTP: {type(exc).__name__}.")
        else:
            self.log.exception("Error handling request")
            problem = Problem(500, "internal_error", "The service failed, and gave no answer.")
        request_id, body = new_request_id(), json_bytes(problem.document())
        log_request(request_id, "", "", problem.status, 0, refusals=[problem.code])
        head = (
            f"HTTP/1.1 {problem.status} {HTTPStatus(problem.status).phrase}\r\nConnection: close\r\n"
            f"Content-Type: {MEDIA_TYPE}\r\nContent-Length: {len(body)}\r\nX-Request-ID: {request_id}\r\n\r\n"
        )
        with suppress(OSError):
            client.sendall(head.encode() + body)


def _linger(client: socket.socket) -> None:
    """Let the client finish sending, so that it reads our answer and not a reset.

    gunicorn does this on the thread that accepts connections, where each silent client would hold up all
    the others. Shutting the reading side here leaves it nothing to wait for.
    """
    deadline = time.monotonic() + LINGER_SECONDS
    with suppress(OSError):
        client.shutdown(socket.SHUT_WR)
        while (left := deadline - time.monotonic()) > 0:
            client.settimeout(left)
            if not client.recv(1 << 16):
                break
    with suppress(OSError):
        client.shutdown(socket.SHUT_RD)
