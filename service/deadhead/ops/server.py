"""Starts the service: on waitress under Windows, where gunicorn cannot run, and on gunicorn elsewhere."""

import socket
import sys
from collections.abc import Callable
from wsgiref.types import WSGIApplication

from deadhead.ops.settings import SettingError, Settings

# Threads are there to wait for slow clients, not for speed.
THREADS = 64
# This is longer than a proxy keeps an idle connection, so that the proxy is the one to close it.
KEEP_ALIVE_SECONDS = 75
# A stop allows for the longest wait in the queue, and then for the largest batch on a slow machine.
STOP_SECONDS = 180


def serve(settings: Settings, create_app: Callable[[Settings], WSGIApplication]) -> None:
    """Serve until the process is told to stop.

    `create_app` must not import the application until it is called, because the metrics are set up first.
    """
    if sys.platform == "win32":
        from deadhead.ops.windows import run
    else:
        from deadhead.ops.unix import run
    run(settings, lambda: create_app(settings))


def listen(settings: Settings) -> socket.socket:
    """Open the server's socket, or say which setting to change."""
    family = socket.AF_INET6 if ":" in settings.host else socket.AF_INET
    try:
        return socket.create_server((settings.host, settings.port), family=family)
    except OSError as error:
        reason = str(error.strerror).partition(" (")[0]
        raise SettingError(
            f"Cannot listen on {settings.host} port {settings.port}: {reason}. "
            "Choose another with --host and --port, or DEADHEAD_HOST and DEADHEAD_PORT."
        ) from None


def address(settings: Settings) -> str:
    """Return the host and the port as they stand in a URL."""
    return (
        f"[{settings.host}]:{settings.port}" if ":" in settings.host else f"{settings.host}:{settings.port}"
    )
