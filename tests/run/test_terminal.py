"""What reaches a terminal: no control character of a user's, any encoding, and a progress bar."""

import io
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from deadhead.run.flags import flags_for
from tests.helpers import case, item, workbook

HEADER = "Tag,Shutoff head (ft),SG,Suction pressure (psig),MAWP (psig)\n"
ODD = "x\x1b[2J\x07\x9b\x7f\u202e\r\nPASS"
ODD_CELL = "x\x9b2J\u202e\nPASS"  # a workbook cannot hold the others
RATED = case(equipment=[item("F-1", 60)])
ROWS = [line.split(",") for line in (HEADER + "P-1,80,1,35,60").splitlines()]
ODD_CASE = case(
    id=ODD,
    equipment=[item(ODD, 60)],
    source={"warnings": [{"code": "odd", "message": ODD}]},
    accepted=[{"code": "odd", "reason": ODD}],
)


@pytest.mark.parametrize(
    ("given", "flags"),
    [
        (ODD_CASE, []),
        ({"cases": [ODD_CASE, {"id": ODD}]}, []),
        ({"base": RATED, "scenarios": [{"name": ODD, "fluid": {"specific_gravity": 2}}]}, []),
        (RATED | {ODD: 1}, []),
        (workbook([[*ROWS[0], ODD_CELL], [ODD_CELL, *ROWS[1][1:], 5]]), []),
        (workbook([["Tag", "SG", "MAWP (psig)", ODD_CELL], ["P-1", 1, 60, 5]]), []),
        (workbook(**{"x\x9b2J\u202e": ROWS, "B": ROWS}), []),
        (Path(ODD), []),
        (RATED, [ODD]),
        (RATED, ["-o", ODD]),
    ],
    ids=range(10),
)
def test_users_text_cannot_steer_a_terminal_or_forge_a_line(run, given, flags):
    ran = run(given, *flags)
    lines = (ran.out + ran.err).split("\n")
    assert any(r"\u202e" in line for line in lines), lines
    assert [line for line in lines if not line.isprintable() or line.startswith("PASS")] == []


@pytest.mark.parametrize(
    ("query", "posix", "windows"),
    [
        ("ignore=F,K-P", "--ignore F,K-P", '--ignore "F,K-P"'),
        ("sheet=*", "--sheet '*'", '--sheet "*"'),
        ("sheet=A+%26+B", "--sheet 'A & B'", '--sheet "A & B"'),
        ("sheet=-old", "--sheet=-old", "--sheet=-old"),
        ("sheet=%24(x)", "--sheet '$(x)'", "--sheet NAME"),
        ("sheet=a%0Ab", "--sheet NAME", "--sheet NAME"),
    ],
)
def test_flags_are_quoted_for_the_users_shell(query, posix, windows):
    assert [flags_for({"query": query}, platform) for platform in ("linux", "win32")] == [posix, windows]


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(
    ("given", "flags", "bars"),
    [
        (HEADER + "P-1,80,1,35,150\n" * 200, ["-o", "a.csv"], ["Working out", "Writing .csv"]),
        ({"cases": [RATED] * 200}, [], ["Working out"]),
        (HEADER + "P-1,80,1,35,150\n", [], []),
    ],
    ids=["list", "batch", "short"],
)
def test_a_long_list_has_a_progress_bar_on_a_terminal_only(run, monkeypatch, given, flags, bars):
    assert run(given, *flags).err == ""
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", terminal := Terminal())
        run(given, *flags)
    drawn = terminal.getvalue().split("\r")
    assert [each.partition("  [")[0].removeprefix("\x1b[?25l") for each in drawn if "100%" in each] == bars
    assert any(" 50%" in each for each in drawn) == bool(bars)


def test_a_terminal_gets_wrapped_text(run, monkeypatch):
    monkeypatch.setenv("COLUMNS", "70")
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", terminal := Terminal())
        run(case(source={"warnings": [{"code": "long", "message": "word " * 60 + "\x1b"}]}))
    lines = terminal.getvalue().split("\n")
    assert (max(map(len, lines)) < 70, terminal.getvalue().count("word")) == (True, 60)
    assert all(line.isprintable() for line in lines)


# Python raises ImportError for a module that is None in `sys.modules`. CI also runs the command under Wine.
WITHOUT_GUNICORN = """
import sys
sys.modules["gunicorn"] = None
from deadhead.cli import main
sys.exit(main())
"""


def test_it_runs_without_gunicorn_on_a_console_that_is_not_utf8():
    warning = {"code": "odd", "message": "−5 × 2 m³/h"}
    done = subprocess.run(
        [sys.executable, "-c", WITHOUT_GUNICORN, "run", "-"],
        input=json.dumps(case(id="Н-1", source={"warnings": [warning]})).encode(),
        # The command needs no server, so a server's settings must not stop it.
        env=os.environ | {"PYTHONIOENCODING": "cp437", "DEADHEAD_API_KEYS": "key", "DEADHEAD_PORT": "none"},
        capture_output=True,
        check=False,
    )
    assert (done.returncode, done.stderr) == (0, b"")
    assert rb"\u041d-1: 69.64 psig" in done.stdout
    assert b"-5 x 2 m^3/h" in done.stdout


def test_a_reader_that_has_gone_changes_neither_the_files_nor_the_exit_status(run, monkeypatch):
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "w") as pipe, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", pipe)
        assert run(case(equipment=[item("F-1", 150)]), "--check", "-o", "a.json").status == 0
    assert json.loads(Path("a.json").read_bytes())["conclusion"] == "pass"


def test_closed_streams_give_no_traceback(run, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", None)
        patch.setattr(sys, "stdin", None)
        assert run(case(equipment=[item("F-1", 150)]), "--check", "-o", "a.json").status == 0
        assert run(Path("-")).status == 2
    assert json.loads(Path("a.json").read_bytes())["conclusion"] == "pass"


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="It needs a device that is always full.")
def test_an_answer_that_cannot_be_printed_is_not_taken_for_a_fail(run, monkeypatch):
    with open("/dev/full", "w") as full, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", full)
        ran = run(case(equipment=[item("F-1", 150)]), "--check")
    assert (ran.status, ran.err) == (2, "deadhead: Cannot print the answer: No space left on device.\n")
