"""The `deadhead` command. Each subcommand imports what it needs, so that `verify` runs without gunicorn."""

import argparse
import os
import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

from deadhead import __version__
from deadhead.method import METHOD_VERSION
from deadhead.ops.settings import SettingError, Settings, read_settings
from deadhead.run import terminal

if TYPE_CHECKING:
    from flask import Flask

INTERRUPTED = 130  # the exit status that shells give a command stopped by Ctrl+C


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        """The message may quote a file's name, which is users' text."""
        super().error(terminal.printable(message))


def main(argv: list[str] | None = None) -> int:
    terminal.tolerate_any_encoding()
    argv = sys.argv[1:] if argv is None else argv
    arguments = _parser(with_run_arguments=argv[:1] == ["run"]).parse_args(argv)
    try:
        status: int = arguments.run(arguments)
    except SettingError as error:
        terminal.write([f"deadhead: {error}"], sys.stderr)
        return 2
    except KeyboardInterrupt:
        return INTERRUPTED
    return status


def _parser(*, with_run_arguments: bool) -> argparse.ArgumentParser:
    """The flags of `run` come from the application's schemas, which the other commands need not load."""
    parser = _Parser(
        prog="deadhead", description="The pressure of a centrifugal pump against a shut discharge."
    )
    parser.add_argument(
        "--version", action="version", version=f"deadhead {__version__} (method {METHOD_VERSION})"
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    run = commands.add_parser(
        "run",
        help="work out a case, study, batch, saved sheet or pump list, with no server",
        description="Work out one file, with no server: a case, study or batch as JSON, a saved sheet, "
        "or a pump list. For a saved sheet or a results file, also show where today's answer differs "
        "from the recorded one.",
        epilog="Exits 0 if it could answer, 1 on a refusal and 2 on a usage error. "
        "With --check, it exits 1 unless the conclusion is `pass`.",
        allow_abbrev=False,  # a new option of the list must not change what a saved command line means
    )
    if with_run_arguments:
        from deadhead.run.command import add_arguments

        add_arguments(run)

    serve = commands.add_parser(
        "serve",
        help="run the service",
        description="Run the service, on gunicorn (on Windows, waitress). An option overrides its variable. "
        "DEADHEAD_NAMED_KEYS, DEADHEAD_API_KEYS, DEADHEAD_CALLER_HEADER and DEADHEAD_PATH_PREFIX "
        "are variables only.",
    )
    serve.add_argument("--host", help=f"address to listen on (DEADHEAD_HOST; default {Settings.host})")
    serve.add_argument("--port", help=f"port to listen on (DEADHEAD_PORT; default {Settings.port})")
    serve.add_argument(
        "--workers",
        metavar="N",
        help="processes (DEADHEAD_WORKERS; default one for each CPU, up to 8; Windows always has one)",
    )
    serve.set_defaults(run=_serve)

    verify = commands.add_parser(
        "verify",
        help="check a deployment against the verification set",
        description="Run the verification set against a deployment, with the key in DEADHEAD_API_KEY. "
        "Exits 0 if every case passes, and 1 on any miss. "
        "A deployment that does not answer misses every case. "
        "Exits 2 on a usage error, such as a malformed URL or key, or a JUnit file that cannot be written.",
    )
    verify.add_argument("url", metavar="URL", help="such as http://127.0.0.1:8000, with any path prefix")
    verify.add_argument("--junit", "--junit-xml", metavar="FILE", type=Path, help="also write JUnit XML")
    verify.set_defaults(run=_verify)

    openapi = commands.add_parser("openapi", help="print the OpenAPI document")
    openapi.add_argument("version", nargs="?", choices=["3.1", "3.0"], default="3.1", help="default 3.1")
    openapi.set_defaults(run=_openapi)
    return parser


def _serve(arguments: argparse.Namespace) -> int:
    from deadhead.ops.server import serve

    options = {f"DEADHEAD_{name.upper()}": getattr(arguments, name) for name in ("host", "port", "workers")}
    given = {name: text for name, text in options.items() if text is not None}
    serve(read_settings({**os.environ, **given}), _create_app)
    return 0


def _create_app(settings: Settings) -> "Flask":
    from deadhead.app import create_app

    return create_app(settings)


def _verify(arguments: argparse.Namespace) -> int:
    from deadhead.ops import report, verify

    url, key = arguments.url.rstrip("/"), os.environ.get("DEADHEAD_API_KEY", "").strip()
    if not re.fullmatch(r"https?://[^\s?#@]+", url):
        raise SettingError(
            "Give the deployment's URL, such as http://127.0.0.1:8000, with no query or password."
        )
    if not re.fullmatch(r"[!-~]*", key):
        raise SettingError("DEADHEAD_API_KEY must be one key of printable ASCII, with no spaces.")
    outcomes = []
    with verify.open_session(key) as session:
        deployment = report.printable(f"{url} ({verify.versions(session, url)})")
        print(f"Verifying {deployment} with the set of deadhead {__version__}, method {METHOD_VERSION}\n")
        for outcome in verify.run_cases(session, url):
            print(report.as_text(outcome))
            outcomes.append(outcome)
    passed = sum(outcome.passed for outcome in outcomes)
    print(f"\n{passed} of {len(outcomes)} cases passed.")
    if arguments.junit:
        try:
            arguments.junit.parent.mkdir(parents=True, exist_ok=True)
            arguments.junit.write_bytes(report.as_junit(outcomes, deployment))
        except OSError as error:
            raise SettingError(f"Cannot write {arguments.junit}: {error.strerror}.") from None
    return 0 if passed == len(outcomes) else 1


def _openapi(arguments: argparse.Namespace) -> int:
    sys.stdout.buffer.write(_create_app(Settings()).extensions["contract"].text(arguments.version).encode())
    return 0
