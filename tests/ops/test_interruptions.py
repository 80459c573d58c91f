"""A server that runs short of open files, or is stopped or killed in the middle of a request."""

import os
import resource
import signal
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from pathlib import Path

import pytest
import requests

from tests.files.chart.drawn import ENDLESS, chart
from tests.helpers import CASE, REGISTER, XLSX, case, tool
from tests.servers import Service, wait_until


@pytest.fixture
def many_files():
    """Let the test itself open more files than the server may."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, min(hard, 4096)), hard))
    yield
    resource.setrlimit(resource.RLIMIT_NOFILE, (soft, hard))


def ulimit(options):
    return "bash", "-c", f'ulimit {options} && exec "$@"', "-"


@pytest.mark.usefixtures("many_files")
def test_more_idle_connections_than_open_files_do_not_stop_the_answers(tmp_path):
    with Service(tmp_path, launcher=ulimit("-n 1024")) as service, ExitStack() as stack:
        for _ in range(1100):
            stack.enter_context(socket.create_connection(("127.0.0.1", service.port)))
        # They would be kept for 75 s if nothing made room.
        assert requests.post(service.url + CASE, json=case(), timeout=60).ok
        assert requests.post(f"{service.url}/curves/chart", chart(1).pdf, timeout=60).ok
        assert len(service.workers()) == 1
    assert "only 848 connections" in service.stderr.read_text()
    assert '"error"' not in service.stderr.read_text()


def test_a_low_soft_limit_on_open_files_is_raised(tmp_path):
    with Service(tmp_path, launcher=ulimit("-S -n 256")) as service:
        assert resource.prlimit(service.workers()[0], resource.RLIMIT_NOFILE)[0] >= 1024


def reads_a_pdf(worker):
    with suppress(OSError):  # a thread or a process has just ended
        for listing in Path(f"/proc/{worker}/task").glob("*/children"):
            for child in listing.read_text().split():
                if b"files.chart" in Path(f"/proc/{child}/cmdline").read_bytes():
                    return True
    return False


def test_a_stop_signal_to_the_whole_group_does_not_make_a_pdf_damaged(tmp_path):
    with Service(tmp_path, launcher=[tool("setsid")]) as service, ThreadPoolExecutor() as pool:
        reading = pool.submit(requests.post, f"{service.url}/curves/chart", ENDLESS)
        wait_until(lambda: reads_a_pdf(service.workers()[0]), "the child process")
        os.killpg(service.process.pid, signal.SIGTERM)
        response = reading.result()
    assert (response.status_code, response.json()["code"]) == (503, "unavailable")
    assert response.headers["Retry-After"] == "5"


def files_being_written(worker, folder):
    """List the worker's open files in the folder that hold a sheet's XML, whether or not they have names."""
    found = []
    for link in Path(f"/proc/{worker}/fd").iterdir():
        with suppress(OSError):  # it has just been closed
            if link.readlink().is_relative_to(folder) and b"<sheetData" in link.read_bytes():
                found.append(link)
    return found


def test_a_worker_killed_while_it_writes_a_workbook_leaves_no_pump_data(tmp_path):
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    rows = "".join(f"HUSH-{number},80,1,35\n" for number in range(3000))
    pumps = f"Tag,Shut-off head (ft),SG,Max suction pressure (psig)\n{rows}"
    with Service(tmp_path, launcher=["env", f"TMPDIR={scratch}"]) as service, ThreadPoolExecutor() as pool:
        writing = pool.submit(requests.post, service.url + REGISTER, pumps, headers={"Accept": XLSX})
        (worker,) = service.workers()
        wait_until(lambda: writing.done() or files_being_written(worker, scratch), "the workbook")
        assert not writing.done()
        os.kill(worker, signal.SIGKILL)
        wait_until(lambda: len(service.workers()) == 2, "a new worker")
        assert [path for path in scratch.rglob("*") if path.is_file() and b"HUSH" in path.read_bytes()] == []
