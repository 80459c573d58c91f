"""The command works when it is installed away from the checkout."""

import shutil
import subprocess
import sys

import pytest
import requests

from deadhead import __version__
from tests.helpers import CASE, SHEET, case, tool
from tests.servers import ROOT, Service

PIP = [sys.executable, "-m", "pip", "--disable-pip-version-check"]


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def as_wheel(folder):
    run(*PIP, "wheel", "--no-deps", "--no-build-isolation", "--wheel-dir", folder, ROOT)
    return next(folder.glob("deadhead-*.whl"))


def as_git_url(folder):
    """A repository of the files as they stand, so that what is not yet committed is tested too."""
    git, source = tool("git"), folder / "source"
    shutil.copytree(ROOT / "service", source / "service")
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, source)
    run(git, "init", cwd=source)
    run(git, "add", ".", cwd=source)
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
    run(git, *identity, "commit", "-m", "As it stands", cwd=source)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("packed", [as_wheel, as_git_url])
def test_an_install_serves_and_verifies(tmp_path, packed):
    """It brings only the dependencies that it declares, at their locked versions. Needs the package index."""
    pins = [
        line.rstrip(" \\")
        for line in (ROOT / "deploy/requirements.txt").read_text().splitlines()
        if "==" in line
    ]
    (tmp_path / "pins.txt").write_text("\n".join(pins))
    run(sys.executable, "-m", "venv", "--without-pip", tmp_path / "venv")
    python, program = tmp_path / "venv/bin/python", tmp_path / "venv/bin/deadhead"
    run(
        *PIP,
        "--python",
        python,
        "install",
        "--no-compile",
        "-c",
        tmp_path / "pins.txt",
        packed(tmp_path),
        cwd=tmp_path,
    )

    assert run(program, "--version", cwd=tmp_path).startswith(f"deadhead {__version__}")
    assert str(tmp_path) in run(python, "-c", "import deadhead; print(deadhead.__file__)", cwd=tmp_path)
    with Service(tmp_path, program=program) as service:
        assert "69.64" in requests.post(service.url + CASE, json=case()).text
        assert "69.64 psig" in requests.post(service.url + SHEET, json=case()).text
        for path in ("/", "/docs", "/docs/swagger-ui-bundle.js", "/static/calculator.js"):
            assert requests.get(service.url + path).ok
        assert "FAIL" not in run(program, "verify", service.url, cwd=tmp_path)
