import json
from functools import cache
from typing import NamedTuple

import pytest

from deadhead.cli import main
from deadhead.run import command


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    def line(self, start):
        """The one line of the output that starts so, with its padding taken out."""
        (found,) = (
            " ".join(each.split()) for each in self.out.splitlines() if each.strip().startswith(start)
        )
        return found


_one_application = cache(command.Routes)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run `deadhead run` in an empty folder, on a path, or on JSON, text or bytes saved as `input`."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(command, "Routes", _one_application)

    def run(given, *flags):
        if isinstance(given, dict | list):
            given = json.dumps(given)
        if isinstance(given, str | bytes):
            (tmp_path / "input").write_bytes(given.encode() if isinstance(given, str) else given)
            given = "input"
        capsys.readouterr()
        try:
            status = main(["run", str(given), *flags])
        except SystemExit as stop:
            status = stop.code
        return Ran(status, *capsys.readouterr())

    return run
