"""Runs the application on gunicorn."""

import ctypes
import gc
import os
import resource
import shutil
import tempfile
from collections.abc import Callable
from contextlib import suppress
from typing import Any
from wsgiref.types import WSGIApplication

from gunicorn.app.base import BaseApplication

from deadhead.ops.server import KEEP_ALIVE_SECONDS, STOP_SECONDS, THREADS, address, listen
from deadhead.ops.settings import SettingError, Settings, unknown_names

MOST_CONNECTIONS = 1000  # for each worker
# Besides its connections, a worker has files open for its log, its metrics and a child process's pipes.
# A request that is being answered may have two more: its spooled body and its spooled answer.
WORKER_FILES, REQUEST_FILES = 48, 2
M_MMAP_THRESHOLD, M_ARENA_MAX = -3, -8  # options of glibc's mallopt


class Server(BaseApplication):  # type: ignore[misc]
    """Reads no gunicorn configuration file or variable, so that `Settings` is all there is to set."""

    def __init__(self, settings: Settings, scratch: str, load: Callable[[], WSGIApplication]) -> None:
        self._load = load
        self._options = {
            "bind": address(settings),
            "workers": settings.workers,
            "worker_class": "deadhead.ops.worker.Worker",
            "worker_connections": connection_limit(_raise_file_limit()),
            "logger_class": "deadhead.ops.worker.JsonLogger",
            "threads": THREADS,  # each is started only when all the others are busy
            "preload_app": True,
            "worker_tmp_dir": scratch,
            "control_socket_disable": True,  # it needs a writable home
            "keepalive": KEEP_ALIVE_SECONDS,
            "timeout": 60,
            "graceful_timeout": STOP_SECONDS,
            "proc_name": "deadhead",
            "when_ready": _log_warnings,
        }
        super().__init__()

    def load_config(self) -> None:
        for name, value in self._options.items():
            self.cfg.set(name, value)

    def load(self) -> WSGIApplication:
        app = self._load()
        gc.freeze()  # workers then share the loaded pages, and garbage collection skips them
        return app


def run(settings: Settings, load: Callable[[], WSGIApplication]) -> None:
    listen(settings).close()  # gunicorn would retry for five seconds, and not say what to change
    _return_freed_memory()
    scratch, master = _scratch_directory(), os.getpid()
    # prometheus-client reads this when it is first imported. Workers keep their counts in files there.
    os.environ["PROMETHEUS_MULTIPROC_DIR"] = scratch
    try:
        Server(settings, scratch, load).run()
    finally:
        if os.getpid() == master:  # a worker leaves through here too
            shutil.rmtree(scratch, ignore_errors=True)


def connection_limit(files: int) -> int:
    """Return how many connections a worker can hold when it may have this many files open.

    >>> connection_limit(1024), connection_limit(108), connection_limit(65536)
    (848, 20, 1000)
    """
    spare = files - WORKER_FILES
    busy = min(THREADS, spare // (1 + REQUEST_FILES))
    return max(1, min(MOST_CONNECTIONS, spare - REQUEST_FILES * busy))


def _raise_file_limit() -> int:
    """Raise the soft limit on open files towards what a worker can use, and return the limit."""
    wanted = MOST_CONNECTIONS + WORKER_FILES + REQUEST_FILES * THREADS
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    soft, hard = (wanted if limit == resource.RLIM_INFINITY else min(limit, wanted) for limit in limits)
    if soft < hard:
        with suppress(OSError, ValueError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (hard, limits[1]))
            return hard
    return soft


def _log_warnings(arbiter: Any) -> None:
    for name in unknown_names(os.environ):
        arbiter.log.warning(f"{name} is not a setting of the server, and has no effect.")
    if (connections := arbiter.cfg.worker_connections) < MOST_CONNECTIONS:
        arbiter.log.warning(
            f"The limit on open files (ulimit -n) lets each worker hold only {connections} connections."
        )


def _return_freed_memory() -> None:
    """Stop glibc from keeping a heap for each thread, with the large blocks of the last batch in each."""
    with suppress(OSError, AttributeError):  # another C library
        mallopt = ctypes.CDLL(None).mallopt
        mallopt(M_ARENA_MAX, 1)
        mallopt(M_MMAP_THRESHOLD, 128 << 10)


def _scratch_directory() -> str:
    """Make a new directory at each start, so that no count in the metrics outlives its server."""
    for parent in (None, "/dev/shm"):  # a container with a read-only root may have only the second
        try:
            scratch = tempfile.mkdtemp(prefix="deadhead-", dir=parent)
        except OSError:
            continue
        tempfile.tempdir = scratch
        return scratch
    raise SettingError("No temporary directory is writable. Mount one at /tmp, or name one in TMPDIR.")
