"""Runs the verification set against a deployment."""

import json
import time
from collections.abc import Iterator
from importlib.resources import files
from math import isclose
from typing import Any, NamedTuple

import requests

from deadhead.method.codes import DOUBT

TOLERANCE = 1e-6
TIMEOUT = 30  # seconds
ABSENT = object()


class Check(NamedTuple):
    """One value of one answer."""

    name: str
    expected: Any
    actual: Any
    passed: bool


class Outcome(NamedTuple):
    name: str
    origin: str
    path: str
    checks: list[Check]
    seconds: float

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks)


def verification_set() -> list[dict[str, Any]]:
    text = files("deadhead.ops").joinpath("verification.json").read_text(encoding="utf-8")
    cases: list[dict[str, Any]] = json.loads(text)["cases"]
    return cases


def open_session(key: str | None) -> requests.Session:
    session = requests.Session()
    if key:
        # As `auth`, so that a .netrc entry cannot replace it.
        def bear(request: requests.PreparedRequest) -> requests.PreparedRequest:
            request.headers["Authorization"] = f"Bearer {key}"
            return request

        session.auth = bear
    return session


def versions(session: requests.Session, url: str) -> str:
    """What the deployment says it is. A gateway may hide `/healthz`; the cases decide."""
    try:
        health = session.get(f"{url}/healthz", timeout=TIMEOUT, allow_redirects=False).json()
        return f"version {health['version']}, method {health['method_version']}"
    except (requests.RequestException, KeyError, TypeError):
        return "version not reported"


def run_cases(session: requests.Session, url: str) -> Iterator[Outcome]:
    """Once the deployment cannot be reached, the remaining cases fail without waiting for it."""
    unreachable = ""
    for case in verification_set():
        started = time.perf_counter()
        if not unreachable:
            try:
                response = session.post(
                    url + case["path"], json=case["request"], timeout=TIMEOUT, allow_redirects=False
                )
                checks = check_response(case, response)
            except requests.RequestException as error:
                unreachable = f"no answer ({type(error).__name__})"
        if unreachable:
            checks = [Check("status", case["status"], unreachable, False)]
        yield Outcome(case["name"], case["origin"], case["path"], checks, time.perf_counter() - started)


def check_response(case: dict[str, Any], response: requests.Response) -> list[Check]:
    try:
        answer = response.json()
    except ValueError:
        answer = None
    if not isinstance(answer, dict):
        return [Check("status", case["status"], f"{response.status_code}, and no JSON object", False)]
    if response.status_code != case["status"]:
        advice = ": set DEADHEAD_API_KEY" if response.status_code == 401 else ""
        actual = f"{response.status_code} {answer.get('code', '')}".strip() + advice
        return [Check("status", case["status"], actual, False)]
    checks = []
    for name, expected in case["expect"].items():
        if name == "warnings":
            codes = _each(answer.get("warnings"), "code")
            checks.append(Check(name, expected, codes, codes is not ABSENT and set(codes) == set(expected)))
        elif name in ("has_warning", "has_doubt"):
            warnings = answer.get("warnings")
            if name == "has_doubt" and isinstance(warnings, list):
                warnings = [
                    each for each in warnings if isinstance(each, dict) and each.get("severity") == DOUBT
                ]
            codes = _each(warnings, "code")
            checks.append(Check(name, expected, codes, codes is not ABSENT and expected in codes))
        elif name == "pointer":
            pointers = _each(answer.get("errors"), "pointer")
            checks.append(Check(name, expected, pointers, pointers is not ABSENT and expected in pointers))
        else:
            checks += _compare(name, expected, answer.get(name, ABSENT))
    return checks


def _each(items: Any, key: str) -> Any:
    if not isinstance(items, list):
        return ABSENT
    return [str(item.get(key) if isinstance(item, dict) else item) for item in items]


def _compare(name: str, expected: Any, actual: Any) -> Iterator[Check]:
    """A check for each value that is expected. Fields that the answer adds are no miss."""
    if isinstance(expected, dict) and isinstance(actual, dict):
        if "unit" in expected:
            same = expected["unit"] == actual.get("unit") and _same(expected["value"], actual.get("value"))
            yield Check(name, expected, actual, same)
        else:
            for key, value in expected.items():
                yield from _compare(f"{name}.{key}", value, actual.get(key, ABSENT))
    elif isinstance(expected, list) and isinstance(actual, list) and len(expected) == len(actual):
        for index, pair in enumerate(zip(expected, actual, strict=True)):
            yield from _compare(f"{name}[{index}]", *pair)
    else:
        yield Check(name, expected, actual, _same(expected, actual))


def _same(expected: Any, actual: Any) -> bool:
    if type(expected) in (int, float):
        return type(actual) in (int, float) and isclose(expected, actual, rel_tol=TOLERANCE, abs_tol=1e-9)
    return bool(expected == actual)
