"""Runs the application on gunicorn."""

import ctypes
import gc
import os
import shutil
import socket
import tempfile
from collections.abc import Callable
from contextlib import suppress
from typing import Any
from wsgiref.types import WSGIApplication

from gunicorn.app.base import BaseApplication

from deadhead.ops.settings import SettingError, Settings, unknown_names

# Threads are for waiting on slow clients, not for speed. Each is started only when all others are busy.
THREADS = 64
# A stop waits for a request that has queued its longest, and is then the largest batch on a slow machine.
STOP_SECONDS = 180
M_MMAP_THRESHOLD, M_ARENA_MAX = -3, -8


class Server(BaseApplication):  # type: ignore[misc]
    """Takes no gunicorn configuration file or variable: `Settings` is all there is."""

    def __init__(self, settings: Settings, scratch: str, load: Callable[[], WSGIApplication]) -> None:
        host = f"[{settings.host}]" if ":" in settings.host else settings.host
        self._load = load
        self._options = {
            "bind": f"{host}:{settings.port}",
            "workers": settings.workers,
            "worker_class": "deadhead.ops.worker.Worker",
            "logger_class": "deadhead.ops.worker.JsonLogger",
            "threads": THREADS,
            "preload_app": True,
            "worker_tmp_dir": scratch,
            "control_socket_disable": True,  # it needs a writable home
            "keepalive": 75,  # longer than a proxy keeps an idle connection, so that the proxy closes first
            "timeout": 60,
            "graceful_timeout": STOP_SECONDS,
            "proc_name": "deadhead",
            "when_ready": _warn_of_unknown_settings,
        }
        super().__init__()

    def load_config(self) -> None:
        for name, value in self._options.items():
            self.cfg.set(name, value)

    def load(self) -> WSGIApplication:
        app = self._load()
        gc.freeze()  # workers then share the loaded pages, and collections skip them
        return app


def _warn_of_unknown_settings(arbiter: Any) -> None:
    for name in unknown_names(os.environ):
        arbiter.log.warning(f"{name} is no setting of the server, and has no effect.")


def serve(settings: Settings, create_app: Callable[[Settings], WSGIApplication]) -> None:
    """`create_app` must import the application only when it is called, for the sake of the metrics."""
    _check_address(settings)
    _return_freed_memory()
    scratch, master = _scratch_directory(), os.getpid()
    # prometheus-client reads this when it is first imported. Workers count in files there.
    os.environ["PROMETHEUS_MULTIPROC_DIR"] = scratch
    try:
        Server(settings, scratch, lambda: create_app(settings)).run()
    finally:
        if os.getpid() == master:  # a worker leaves through here too
            shutil.rmtree(scratch, ignore_errors=True)


def _return_freed_memory() -> None:
    """glibc would keep a heap for each thread, and in each the large blocks of the last batch that it ran."""
    with suppress(OSError, AttributeError):  # another C library
        mallopt = ctypes.CDLL(None).mallopt
        mallopt(M_ARENA_MAX, 1)
        mallopt(M_MMAP_THRESHOLD, 128 << 10)


def _check_address(settings: Settings) -> None:
    """gunicorn would retry for five seconds, and not say what to change."""
    family = socket.AF_INET6 if ":" in settings.host else socket.AF_INET
    try:
        socket.create_server((settings.host, settings.port), family=family).close()
    except OSError as error:
        reason = str(error.strerror).partition(" (")[0]
        raise SettingError(
            f"Cannot listen on {settings.host} port {settings.port}: {reason}. "
            "Choose another with --host and --port, or DEADHEAD_HOST and DEADHEAD_PORT."
        ) from None


def _scratch_directory() -> str:
    """Fresh at each start, so that no count outlives its server."""
    for parent in (None, "/dev/shm"):  # a container with a read-only root may have only the second
        try:
            scratch = tempfile.mkdtemp(prefix="deadhead-", dir=parent)
        except OSError:
            continue
        tempfile.tempdir = scratch
        return scratch
    raise SettingError("No temporary directory is writable. Mount one at /tmp, or name one in TMPDIR.")
