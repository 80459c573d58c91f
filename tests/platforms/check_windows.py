"""The installed command on Windows Python, under Wine.

`.ci/windows` installs it, names its folder in WINDOWS_SCRIPTS and runs this. `make test` does not.
"""

import io
import json
import os
import signal
import socket
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from pathlib import Path

import openpyxl
import pytest
import requests

from deadhead import limits
from tests.files.chart.drawn import ENDLESS, chart, with_content
from tests.helpers import CASE, REGISTER, SHEET, XLSX, case, q
from tests.servers import ROOT, Service, answers, refuses, wait_until

SCRIPTS = Path(os.environ.get("WINDOWS_SCRIPTS", ""))
XLS = ROOT / "tests/files/samples/lists/clean.xls"
CHART = "/curves/chart"
TAG = "Насос-Δ1"  # Windows' usual code page has neither alphabet
PUMPS = f"Tag,Shut-off head (ft),SG,Max suction pressure (psig),MAWP (psig)\n{TAG},80,1,35,60\n".encode()


def windows(program, *arguments, **options):
    command = ["wine", program, *arguments]
    return subprocess.run(
        command, input="", capture_output=True, encoding="utf-8", errors="replace", timeout=120, **options
    )


def deadhead(*arguments, **options):
    return windows(SCRIPTS / "deadhead.exe", *arguments, **options)


class WindowsService(Service):
    """Has a process group of its own, because Wine turns SIGINT to that group into Ctrl+C."""

    def __init__(self, folder, **settings):
        # Under Wine, Python starts only if its standard streams are pipes.
        piped = 'exec wine "$@" < <(:) > >(trap "" INT; cat) 2> >(trap "" INT; cat >&2)'
        launcher = "setsid", "bash", "-c", piped, "-"
        super().__init__(folder, program=SCRIPTS / "deadhead.exe", launcher=launcher, **settings)

    def workers(self):
        return [self.process.pid]

    def press_control_c(self):
        os.killpg(self.process.pid, signal.SIGINT)

    def stop(self):
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait(60)


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    # Many a Windows machine has this wrong entry in its registry.
    entry = windows("reg", "add", r"HKCR\.js", "/v", "Content Type", "/d", "text/plain", "/f")
    assert entry.returncode == 0
    with WindowsService(tmp_path_factory.mktemp("windows")) as running:
        yield running


def test_pip_brought_waitress_and_not_gunicorn():
    installed = windows(SCRIPTS / "python.exe", "-m", "pip", "freeze").stdout
    assert ("waitress" in installed, "gunicorn" in installed) == (True, False)


def test_run_answers_the_examples():
    for name in ("case.json", "study.json", "pumps.csv"):
        run = deadhead("run", rf"docs\examples\{name}", cwd=ROOT)
        assert (run.returncode, run.stderr) == (0, "")
        assert "psig" in run.stdout


@pytest.mark.parametrize(("extension", "accept"), [("csv", "text/csv"), ("json", "application/json")])
def test_run_writes_the_same_file_as_the_route_does_on_linux(client, tmp_path, extension, accept):
    (tmp_path / "pump list.csv").write_bytes(PUMPS)
    run = deadhead("run", "pump list.csv", "--check", "-o", f"results.{extension}", cwd=tmp_path)
    assert (run.returncode, "69.64" in run.stdout) == (1, True), run.stderr
    written = (tmp_path / f"results.{extension}").read_bytes()
    expected = client.post(REGISTER, data=PUMPS, headers={"Accept": accept}).data
    assert TAG.encode() in expected
    assert json.loads(written) == json.loads(expected) if extension == "json" else written == expected


def test_run_reads_an_xls_list_and_writes_a_workbook(tmp_path):
    run = deadhead("run", f"Z:{XLS}", "-o", "results.xlsx", cwd=tmp_path)
    assert run.returncode == 0, run.stderr
    assert openpyxl.load_workbook(tmp_path / "results.xlsx")["Pumps"].max_row > 1


def test_run_writes_a_sheet_and_reads_it_again(tmp_path):
    (tmp_path / "case.json").write_text(json.dumps(case(id=TAG), ensure_ascii=False), encoding="utf-8")
    assert deadhead("run", "case.json", "-o", "sheet.html", cwd=tmp_path).returncode == 0
    assert TAG in (tmp_path / "sheet.html").read_text(encoding="utf-8")
    again = deadhead("run", "sheet.html", cwd=tmp_path)
    assert (again.returncode, "69.64" in again.stdout) == (0, True), again.stderr


def test_run_compares_a_results_file_of_an_earlier_release():
    run = deadhead("run", r"tests\run\released\1.0.0-results.xlsx", cwd=ROOT)
    assert (run.returncode, "differs" in run.stdout) == (0, True), run.stderr


def test_the_server_passes_the_verification_set(server):
    run = deadhead("verify", server.url)
    assert (run.returncode, "actual 69.64 psig" in run.stdout) == (0, True), run.stdout + run.stderr
    assert requests.get(f"{server.url}/healthz").headers["Server"] == "waitress"
    assert CASE in [line["path"] for line in server.log()]
    assert (
        f'deadhead_requests_total{{route="{CASE}",status="200"}}'
        in requests.get(f"{server.url}/metrics").text
    )


def test_the_page_its_scripts_and_a_sheet_are_served(server):
    for path in ("/", "/docs", "/openapi.json"):
        assert requests.get(server.url + path).ok
    for path in ("/static/calculator.js", "/docs/swagger-ui-bundle.js"):
        assert requests.get(server.url + path).headers["Content-Type"].startswith("text/javascript")
    assert "69.64 psig" in requests.post(server.url + SHEET, json=case()).text


def test_lists_and_charts_are_read_as_on_linux(server, client):
    content = XLS.read_bytes()
    assert requests.post(server.url + REGISTER, content).json() == client.post(REGISTER, data=content).json
    workbook = requests.post(server.url + REGISTER, PUMPS, headers={"Accept": XLSX}).content
    assert openpyxl.load_workbook(io.BytesIO(workbook))["Pumps"]["A2"].value == TAG
    pdf = chart(1).pdf
    proposals = requests.post(server.url + CHART, pdf).json()["proposals"]
    assert len(proposals) == len(client.post(CHART, data=pdf).json["proposals"]) > 0
    assert "damaged" in requests.post(server.url + CHART, b"%PDF-1.7\n1 0 obj").json()["detail"]


def test_the_child_process_keeps_its_limits_and_harms_no_other_request(server):
    vast = requests.post(server.url + CHART, with_content(b" " * 400 * limits.MIB))
    assert (vast.status_code, "300 MiB" in vast.json()["detail"]) == (413, True)
    with ThreadPoolExecutor() as pool:
        endless = pool.submit(requests.post, server.url + CHART, ENDLESS)
        meanwhile = requests.post(server.url + CASE, json=case()).json()
        assert not endless.done()
    assert meanwhile["max_blocked_discharge_pressure"] == q(69.64, "psig")
    assert (endless.result().status_code, "10 s" in endless.result().json()["detail"]) == (413, True)


def test_bad_requests_get_problem_documents(server):
    for response, status, code in (
        (requests.post(server.url + REGISTER, b" " * 20 * limits.MIB), 413, "too_large"),
        (requests.get(server.url, headers={"Content-Length": "many"}), 400, "bad_request"),
        (requests.get(server.url, headers={"Transfer-Encoding": "rot13"}), 501, "bad_request"),
    ):
        assert response.headers["Content-Type"] == "application/problem+json"
        assert (response.status_code, response.json()["code"]) == (status, code)


def test_more_connections_than_select_can_take_do_not_end_the_server(server):
    with ExitStack() as stack:
        for _ in range(600):
            stack.enter_context(socket.create_connection(("127.0.0.1", server.port), 60))
        wait_until(lambda: "connection limit" in server.stderr.read_text(), "the limit")
    assert answers(f"{server.url}/healthz")


def test_a_second_server_cannot_take_the_port(server):
    run = deadhead("serve", "--port", str(server.port))
    assert (run.returncode, "Cannot listen" in run.stderr) == (2, True)


def test_after_control_c_the_request_in_hand_is_answered(tmp_path):
    body = json.dumps(case()).encode()
    head = f"POST {CASE} HTTP/1.1\r\nHost: test\r\nContent-Type: application/json\r\nExpect: 100-continue\r\n"
    with (
        WindowsService(tmp_path) as server,
        socket.create_connection(("127.0.0.1", server.port), 60) as client,
    ):
        client.sendall(f"{head}Content-Length: {len(body)}\r\n\r\n".encode())
        assert client.recv(1000).startswith(b"HTTP/1.1 100")
        server.press_control_c()
        wait_until(lambda: refuses(server.port), "the listener to close")
        client.sendall(body)
        assert b'"value":69.64' in b"".join(iter(lambda: client.recv(65536), b""))


def test_control_c_does_not_make_a_pdf_damaged(tmp_path):
    with WindowsService(tmp_path) as server, ThreadPoolExecutor() as pool:

        def child_has_started():
            command = ["pgrep", "--pgroup", str(server.process.pid), "--full", "files.chart"]
            return subprocess.run(command, capture_output=True).returncode == 0

        reading = pool.submit(requests.post, server.url + CHART, ENDLESS)
        wait_until(child_has_started, "the child process")
        time.sleep(3)  # Python starts slowly in Wine, and handles Ctrl+C itself until it has started
        server.press_control_c()
        assert (reading.result().status_code, reading.result().json()["code"]) == (503, "unavailable")
