"""Runs another's parser on a stranger's file in a child process, under caps on time and memory."""

import json
import resource
import subprocess
import sys
from collections.abc import Callable
from typing import Any

from deadhead import limits
from deadhead.method.findings import Refusal

REFUSED, OUT_OF_MEMORY = 3, 4  # exit statuses


def run_capped(module: str, content: bytes, options: dict[str, Any], seconds: int, what: str) -> bytes:
    """What the module, run as a program that calls `serve`, answers. `what` names the file in a refusal."""
    command = [sys.executable, "-B", "-P", "-m", module, json.dumps(options), str(seconds)]
    try:
        done = subprocess.run(command, input=content, capture_output=True, timeout=seconds)
    except subprocess.TimeoutExpired:
        detail = f"The limit for reading {what} is {seconds} s. Send a smaller part of it."
        raise Refusal("too_large", detail) from None
    if done.returncode == REFUSED:
        raise Refusal(*json.loads(done.stdout))
    if done.returncode:
        memory = f"the {limits.CHILD_BYTES // limits.MIB} MiB of memory that it may take"
        if done.returncode == OUT_OF_MEMORY:
            raise Refusal("too_large", f"Reading {what} needs more than {memory}. Send a smaller part of it.")
        raise Refusal(
            "unreadable_file",
            f"Reading {what} failed: it is damaged, or needs more than {memory}. Save it again.",
        )
    return done.stdout


def serve(answer: Callable[..., bytes]) -> None:
    """The child's side: the file on standard input, options as an argument, the answer on standard output."""
    seconds = int(sys.argv[2]) + 1  # so that it ends even if its parent has died
    for limit, most in (
        (resource.RLIMIT_DATA, limits.CHILD_BYTES),
        (resource.RLIMIT_CPU, seconds),
        (resource.RLIMIT_CORE, 0),
        (resource.RLIMIT_FSIZE, 0),
    ):
        resource.setrlimit(limit, (most, most))
    try:
        sys.stdout.buffer.write(answer(sys.stdin.buffer.read(), **json.loads(sys.argv[1])))
    except Refusal as refusal:
        print(json.dumps([refusal.code, refusal.detail, refusal.pointer]))
        sys.exit(REFUSED)
    except MemoryError:
        sys.exit(OUT_OF_MEMORY)
