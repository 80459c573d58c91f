"""gunicorn's threaded worker, made to outlast stalled clients and to answer in problem documents."""

import select
import socket
import struct
import sys
import time
from contextlib import suppress
from functools import partial
from http import HTTPStatus
from selectors import EVENT_READ
from types import SimpleNamespace
from typing import Any

from gunicorn.glogging import Logger
from gunicorn.http import errors, wsgi
from gunicorn.workers.gthread import ThreadWorker

from deadhead.ops.logs import log_as_json
from deadhead.ops.rejection import reject
from deadhead.ops.server import THREADS

STALL_SECONDS = 10
LINGER_SECONDS = 2
FOLLOW_MILLISECONDS = 10  # how long a thread waits for its connection's next request
JOINED_BYTES = 1 << 20  # a larger body is not copied to join it to its headers
STATUSES = (  # for gunicorn's errors; the first that fits applies
    (errors.LimitRequestLine, 414),
    (errors.LimitRequestHeaders, 431),
    (errors.UnsupportedTransferCoding, 501),
    (errors.ExpectationFailed, 417),
    (errors.ParseException, 400),
)


class JsonLogger(Logger):  # type: ignore[misc]
    def setup(self, cfg: Any) -> None:
        super().setup(cfg)
        log_as_json(self.error_log)

    def access(self, *args: Any) -> None:
        """Write nothing, because the application writes each request's line."""

    def exception(self, message: str, *args: Any, **options: Any) -> None:
        """Log an error without the URI, whose query may hold pump data. A stalled client is not an error."""
        if not isinstance(sys.exception(), BlockingIOError):
            super().exception(message.replace(" %s", ""), **options)


class _Response(wsgi.Response):  # type: ignore[misc]
    """Sends the headers together with the start of the body.

    gunicorn sends them apart. If a worker died between the two, the proxy would already have passed the
    headers on, and could no longer try another replica.
    """

    sock: Any

    def write(self, body: bytes) -> None:
        if self.headers_sent or len(body) > JOINED_BYTES:
            super().write(body)
            return
        client, pieces = self.sock, list[bytes]()
        self.sock = SimpleNamespace(sendall=pieces.append)
        try:
            super().write(body)
        finally:
            self.sock = client
        client.sendall(b"".join(pieces))


class Worker(ThreadWorker):  # type: ignore[misc]
    sockets: list[Any]

    def run(self) -> None:
        wsgi.Response = _Response  # gunicorn has no setting for this
        # Connections inherit these. gunicorn's own `timeout` does not free a thread from a stalled client.
        for listener in self.sockets:
            for option in (socket.SO_RCVTIMEO, socket.SO_SNDTIMEO):
                listener.setsockopt(socket.SOL_SOCKET, option, struct.pack("ll", STALL_SECONDS, 0))
        super().run()

    def set_accept_enabled(self, enabled: bool) -> None:
        """Close the listeners as soon as a stop begins. gunicorn would leave new connections hanging."""
        super().set_accept_enabled(enabled and self.alive)
        if not self.alive:
            for listener in self.sockets:
                while select.select([listener], [], [], 0)[0] and self.nr_conns < self.worker_connections:
                    self.accept(listener)  # those that have already connected are still answered
                listener.close()
            self.sockets = []

    def enqueue_req(self, conn: Any) -> None:
        """Let a new connection wait for its first byte on the poller. gunicorn would give it a thread."""
        if conn.initialized or conn.data_ready:
            super().enqueue_req(conn)
            return
        conn.set_timeout()
        self.pending_conns.append(conn)
        self.poller.register(conn.sock, EVENT_READ, partial(self.on_pending_socket_readable, conn))

    def murder_pending(self) -> None:
        """Close connections that have sent nothing, and do it early if they hold up a stop or other callers.

        A browser opens such connections before it needs them.
        """
        if not self.alive or self.nr_conns >= self.worker_connections:
            latest = time.monotonic() + self.cfg.keepalive - LINGER_SECONDS
            for conn in self.pending_conns:
                if conn.timeout <= latest:  # it has been silent for LINGER_SECONDS
                    conn.timeout = 0
        super().murder_pending()

    def handle(self, conn: Any) -> Any:
        """Answer a connection's request, and any that follow it at once.

        gunicorn would pass the connection to its poller and back for each one. A connection keeps its thread
        only while there is a thread for every connection, so that no other caller waits because of it.
        """
        keep = super().handle(conn)
        while keep is True and self.alive and self.nr_conns <= THREADS and _sends_more(conn.sock):
            keep = super().handle(conn)
        if keep is False:
            _linger(conn.sock)
        return keep

    def handle_error(self, req: Any, client: socket.socket, addr: Any, exc: BaseException) -> None:
        """Answer a request that never reached the application."""
        status = next((status for kind, status in STATUSES if isinstance(exc, kind)), 500)
        if status == 500:
            self.log.exception("Error handling request")
        headers, body = reject(status)
        headers += ("Content-Length", str(len(body))), ("Connection", "close")
        head = f"HTTP/1.1 {status} {HTTPStatus(status).phrase}\r\n"
        head += "".join(f"{name}: {value}\r\n" for name, value in headers)
        with suppress(OSError):
            client.sendall(f"{head}\r\n".encode() + body)


def _sends_more(client: socket.socket) -> bool:
    poll = select.poll()
    poll.register(client, select.POLLIN)
    return bool(poll.poll(FOLLOW_MILLISECONDS))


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
