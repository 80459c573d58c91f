"""The `deadhead` command. Each subcommand imports what it needs, so that `verify` runs without gunicorn."""

import argparse
import os
import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from deadhead import __version__
from deadhead.method import METHOD_VERSION
from deadhead.ops.settings import SettingError, Settings, read_settings

if TYPE_CHECKING:
    from flask import Flask


def main(argv: list[str] | None = None) -> int:
    arguments = _parser().parse_args(argv)
    try:
        status: int = arguments.run(arguments)
    except SettingError as error:
        print(f"deadhead: {error}", file=sys.stderr)
        return 2
    return status


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="deadhead", description="The pressure of a centrifugal pump against a shut discharge."
    )
    parser.add_argument(
        "--version", action="version", version=f"deadhead {__version__} (method {METHOD_VERSION})"
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    serve = commands.add_parser(
        "serve",
        help="run the service",
        description="Run the service on gunicorn. An option overrides its variable. "
        "DEADHEAD_API_KEYS and DEADHEAD_PATH_PREFIX are variables only.",
    )
    serve.add_argument("--host", help=f"address to listen on (DEADHEAD_HOST; default {Settings.host})")
    serve.add_argument("--port", help=f"port to listen on (DEADHEAD_PORT; default {Settings.port})")
    serve.add_argument(
        "--workers", metavar="N", help="processes (DEADHEAD_WORKERS; default one a CPU, up to 8)"
    )
    serve.set_defaults(run=_serve)

    verify = commands.add_parser(
        "verify",
        help="check a deployment against the verification set",
        description="Run the verification set against a deployment, with the key in DEADHEAD_API_KEY. "
        "Exits 0 if every case passes, 1 on any miss, 2 if it could not run.",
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
