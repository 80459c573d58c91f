"""Real servers on loopback: the service on gunicorn, and nginx with the shipped configuration."""

import json
import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import requests

from tests.helpers import tool

ROOT = Path(__file__).parents[1]
BIN = Path(sys.executable).parent
ENVIRONMENT = {name: value for name, value in os.environ.items() if not name.startswith("DEADHEAD_")}


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def wait_until(condition, what):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)


def answers(url):
    try:
        return requests.get(url, timeout=30).ok
    except requests.ConnectionError:
        return False


def refuses(port):
    try:
        socket.create_connection(("127.0.0.1", port)).close()
    except ConnectionError:
        return True
    return False


class Service:
    """`deadhead serve` on a free port. `launcher` is a command that starts it, such as `setsid`."""

    def __init__(self, folder, workers=1, program=BIN / "deadhead", launcher=(), **settings):
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self._folder, self._count = folder, workers
        self._command = [*launcher, program, "serve", "--port", str(self.port), "--workers", str(workers)]
        self._environment = ENVIRONMENT | {
            f"DEADHEAD_{name.upper()}": value for name, value in settings.items()
        }
        self.stdout, self.stderr = (folder / f"{self.port}.{name}" for name in ("out", "err"))

    def start(self):
        with self.stdout.open("a") as out, self.stderr.open("a") as err:
            self.process = subprocess.Popen(
                self._command,
                stdin=subprocess.DEVNULL,
                stdout=out,
                stderr=err,
                env=self._environment,
                cwd=self._folder,
            )
        wait_until(lambda: self.process.poll() is not None or answers(f"{self.url}/healthz"), "the service")
        assert self.process.poll() is None, self.stderr.read_text()
        wait_until(lambda: len(self.workers()) >= self._count, "its workers")
        return self

    def stop(self):
        self.process.terminate()
        self.process.wait(60)

    def workers(self):
        """The process id of each worker that has been started, from the server's log."""
        messages = (json.loads(line)["message"] for line in self.stderr.read_text().splitlines())
        return [int(message.split()[-1]) for message in messages if message.startswith("Booting worker")]

    def log(self):
        return [json.loads(line) for line in self.stdout.read_text().splitlines()]

    __enter__ = start

    def __exit__(self, *error):
        self.stop()


@contextmanager
def nginx(folder, first, second, prefix=""):
    """deploy/nginx.conf, with only its addresses, its folder and any prefix changed."""
    program, port = tool("nginx"), free_port()
    configuration = (ROOT / "deploy/nginx.conf").read_text()
    for old, new in (
        (" /tmp/", f" {folder}/"),
        ("replica-1:8000", f"127.0.0.1:{first.port}"),
        ("replica-2:8000", f"127.0.0.1:{second.port}"),
        ("listen 8080", f"listen 127.0.0.1:{port}"),
        ("location / ", f"location {prefix}/ "),
        ("location = /metrics", f"location = {prefix}/metrics"),
    ):
        assert old in configuration
        configuration = configuration.replace(old, new)
    (folder / "nginx.conf").write_text(configuration)
    # As root, nginx would hand its workers to a user who cannot enter the test's folder.
    directives = "daemon off;" + (" user root;" if os.geteuid() == 0 else "")
    command = [program, "-e", "stderr", "-c", folder / "nginx.conf", "-g", directives]
    with (folder / "nginx.log").open("w") as log, subprocess.Popen(command, stderr=log) as process:
        try:
            url = f"http://127.0.0.1:{port}{prefix}"
            wait_until(lambda: process.poll() is not None or answers(f"{url}/healthz"), "nginx")
            assert process.poll() is None, (folder / "nginx.log").read_text()
            yield url
        finally:
            process.terminate()
