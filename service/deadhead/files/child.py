"""Runs a third-party parser on an uploaded file in a child process, with limits on time and memory.

The parent calls `run_capped` with the name of a module. That module, run as a program, calls `serve`.
"""

import ctypes
import json
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from typing import Any

from deadhead import limits
from deadhead.method.findings import Refusal

# The child's exit statuses. They are not small numbers, which a stop or a crash on Windows can also give.
ANSWERED, REFUSED, OUT_OF_MEMORY, OUT_OF_TIME = 82, 83, 84, 85
# The statuses of a child that was stopped with the service. The last two are Ctrl+C on Windows and in Wine.
STOPPED = {-signal.SIGTERM, -signal.SIGINT, 0xC000013A, 0}


def run_capped(module: str, content: bytes, options: dict[str, Any], seconds: int, what: str) -> bytes:
    """Run the module on the file and return its answer. `what` names the kind of file in a refusal."""
    command = [sys.executable, "-B", "-P", "-m", module, json.dumps(options), str(seconds)]
    try:
        done = subprocess.run(command, input=content, capture_output=True, timeout=seconds)
    except subprocess.TimeoutExpired:
        raise _failure(OUT_OF_TIME, seconds, what) from None
    except OSError:  # the machine has no memory, process or file to spare
        raise Refusal("unavailable", f"The service could not start to read {what}. Send it again.") from None
    if done.returncode == REFUSED:
        raise pickle.loads(done.stdout)  # `serve` wrote this, so it is safe to load
    if done.returncode != ANSWERED:
        raise _failure(done.returncode, seconds, what)
    return done.stdout


def _failure(status: int, seconds: int, what: str) -> Refusal:
    memory = f"the {limits.CHILD_BYTES // limits.MIB} MiB of memory that it may take"
    if status in STOPPED:
        return Refusal("unavailable", f"The service was stopped while it was reading {what}. Send it again.")
    if status == OUT_OF_TIME:
        return Refusal(
            "too_large", f"The limit for reading {what} is {seconds} s. Send a smaller part of it."
        )
    if status == OUT_OF_MEMORY:
        return Refusal("too_large", f"Reading {what} needs more than {memory}. Send a smaller part of it.")
    return Refusal(
        "unreadable_file",
        f"Reading {what} failed: it is damaged, or needs more than {memory}. Save it again.",
    )


def serve(answer: Callable[..., bytes]) -> None:
    """Be the child: read the file from standard input, and write its answer to standard output."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # a parser could mistake KeyboardInterrupt for damage
    _limit_this_process(int(sys.argv[2]) + 1)  # with a time limit of its own, it ends if its parent dies
    try:
        sys.stdout.buffer.write(answer(sys.stdin.buffer.read(), **json.loads(sys.argv[1])))
    except Refusal as refusal:
        sys.stdout.buffer.write(pickle.dumps(refusal))
        sys.exit(REFUSED)
    except MemoryError:
        sys.exit(OUT_OF_MEMORY)
    sys.exit(ANSWERED)


if sys.platform == "win32":
    WATCH_SECONDS = 0.01
    NO_CRASH_DIALOG = 0x0003  # SEM_FAILCRITICALERRORS and SEM_NOGPFAULTERRORBOX

    class _MemoryCounters(ctypes.Structure):
        """PROCESS_MEMORY_COUNTERS of the Windows API. `committed` is its PagefileUsage."""

        _fields_ = (
            ("size", ctypes.c_uint32),
            ("page_faults", ctypes.c_uint32),
            ("working_set_and_pools", ctypes.c_size_t * 6),
            ("committed", ctypes.c_size_t),
            ("peak_committed", ctypes.c_size_t),
        )

    def _limit_this_process(seconds: int) -> None:
        """Windows has no `setrlimit`, so a thread watches the process and ends it at either limit."""
        kernel, counters = ctypes.windll.kernel32, _MemoryCounters()
        kernel.SetErrorMode(NO_CRASH_DIALOG)
        this_process, deadline = ctypes.c_void_p(-1), time.monotonic() + seconds

        def watch() -> None:
            while time.monotonic() < deadline:
                kernel.K32GetProcessMemoryInfo(this_process, ctypes.byref(counters), ctypes.sizeof(counters))
                if counters.committed > limits.CHILD_BYTES:
                    os._exit(OUT_OF_MEMORY)
                time.sleep(WATCH_SECONDS)
            os._exit(OUT_OF_TIME)

        threading.Thread(target=watch, daemon=True).start()

else:
    import resource

    def _limit_this_process(seconds: int) -> None:
        for limit, most in (
            (resource.RLIMIT_DATA, limits.CHILD_BYTES),
            (resource.RLIMIT_CPU, seconds),
            (resource.RLIMIT_CORE, 0),
            (resource.RLIMIT_FSIZE, 0),
        ):
            resource.setrlimit(limit, (most, most))
