"""Servers on one core and wrk on another, over loopback."""

import json
import os
import re
import socket
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import requests

from deadhead.ops.verify import verification_set

BIN = Path(sys.executable).parent
SERVER_CORE, LOAD_CORE = (str(sorted(os.sched_getaffinity(0))[end]) for end in (0, -1))
ROUTE = "/max-blocked-discharge"
CASE = verification_set()[0]["request"]
ANSWER = 69.64  # psig

GUNICORN = "gunicorn --bind 127.0.0.1:{port} --workers 1 --no-control-socket"
COMMANDS = {
    "Deadhead": "deadhead serve --port {port} --workers 1",
    "bare Flask, threaded worker": f"{GUNICORN} --threads 64 --keep-alive 75 benchmarks.bare_flask:app",
    "bare Flask, sync worker": f"{GUNICORN} benchmarks.bare_flask:app",
    "the floor": f"{GUNICORN} --threads 64 --keep-alive 75 benchmarks.floor:app",
    "FastAPI": "uvicorn --port {port} --no-access-log benchmarks.fastapi_peer:app",
}


def as_body(document: object) -> bytes:
    return json.dumps(document, separators=(",", ":")).encode()


def _children(pid: str) -> list[str]:
    return [
        child for file in Path(f"/proc/{pid}/task").glob("*/children") for child in file.read_text().split()
    ]


def _megabytes(pid: str, field: str) -> float:
    found = re.search(rf"{field}:\s*(\d+) kB", Path(f"/proc/{pid}/status").read_text())
    return int(found[1]) * 1024 / 1e6 if found else 0.0


@dataclass
class Server:
    url: str
    pid: int

    def post(self, path: str, body: bytes, accept: str = "*/*") -> requests.Response:
        headers = {"Content-Type": "application/json", "Accept": accept}
        return requests.post(self.url + path, body, headers=headers, timeout=300)

    def megabytes(self, field: str = "VmRSS") -> float:
        """The worker's resident memory; with `VmHWM`, the most that it has had."""
        return _megabytes(_children(str(self.pid))[0], field)

    def cpu_seconds(self) -> float:
        """The time for which the worker has had a core."""
        user, system = (
            Path(f"/proc/{_children(str(self.pid))[0]}/stat").read_text().rpartition(")")[2].split()[11:13]
        )
        return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")

    @contextmanager
    def watching_children(self) -> Iterator[list[float]]:
        """The peaks of the worker's children, in MB, looked at every 20 ms."""
        peaks, done, worker = [0.0], threading.Event(), _children(str(self.pid))[0]

        def watch() -> None:
            while not done.wait(0.02):
                with suppress(OSError):  # it has just ended
                    peaks.extend(_megabytes(child, "VmHWM") for child in _children(worker))

        threading.Thread(target=watch).start()
        try:
            yield peaks
        finally:
            done.set()

    def load(self, path: str, body: bytes, seconds: int, connections: int) -> tuple[int, float]:
        """The requests that wrk got answered, and their rate."""
        with tempfile.NamedTemporaryFile() as file:
            file.write(body)
            file.flush()
            script = str(Path(__file__).with_name("post.lua"))
            wrk = ["wrk", "-t1", f"-c{connections}", f"-d{seconds}s", "--timeout=30s", "-s", script]
            printed = subprocess.check_output(
                ["taskset", "-c", LOAD_CORE, *wrk, self.url + path], env={**os.environ, "BODY": file.name}
            )
        run = json.loads(printed.splitlines()[-1])
        if run["failed"]:
            sys.exit(f"{run['failed']} requests to {self.url}{path} failed, so the rate means nothing.")
        return run["requests"], run["requests"] / run["seconds"]


@contextmanager
def serving(name: str) -> Iterator[Server]:
    """One worker, its log going to a file. It must give the right answer before it is timed."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    program, *arguments = COMMANDS[name].format(port=port).split()
    command = ["taskset", "-c", SERVER_CORE, str(BIN / program), *arguments]
    environment = {key: value for key, value in os.environ.items() if not key.startswith("DEADHEAD_")}
    with (
        tempfile.TemporaryFile() as log,
        subprocess.Popen(command, stdout=log, stderr=log, env=environment) as process,
    ):
        try:
            server = Server(f"http://127.0.0.1:{port}", process.pid)
            if abs(_first_answer(server) - ANSWER) > 1e-9:
                sys.exit(f"{name} gives a wrong answer.")
            yield server
        finally:
            process.terminate()


def _first_answer(server: Server) -> float:
    for _ in range(300):
        try:
            return float(server.post(ROUTE, as_body(CASE)).json()["max_blocked_discharge_pressure"]["value"])
        except requests.ConnectionError:
            time.sleep(0.1)
    sys.exit(f"Nothing answers at {server.url}.")
