"""Tells what a file holds, and so which route takes it. The content decides, as it does for the routes."""

import codecs
import json
import re
from collections.abc import Mapping
from typing import NamedTuple

from deadhead.api.http.body import JSON
from deadhead.api.http.json_text import decode_text, parse_json
from deadhead.api.http.problems import Problem
from deadhead.api.routes.register import CSV, XLSX
from deadhead.web.saved import SavedSheet, read_sheet
from deadhead.web.sheet import HTML, SHEET, STUDY_SHEET

ROOT = "/max-blocked-discharge"
# The fields by which a result, a list of results and a problem are told from a request.
ANSWER_FIELDS = {"method_version", "warnings"}, {"results", "summary"}, {"code", "status"}


class Route(NamedTuple):
    path: str
    media_type: str


class Kind(NamedTuple):
    """A kind of input. `routes` gives the route that writes each type of output file."""

    name: str
    routes: Mapping[str, Route]


CASE = Kind("a case", {".json": Route(ROOT, JSON), ".html": Route(SHEET, HTML)})
STUDY = Kind("a study", {".json": Route(f"{ROOT}/scenarios", JSON), ".html": Route(STUDY_SHEET, HTML)})
BATCH = Kind("a batch", {".json": Route(f"{ROOT}/batch", JSON)})
LIST = Kind(
    "a pump list",
    {
        suffix: Route(f"{ROOT}/register", media_type)
        for suffix, media_type in {".json": JSON, ".csv": CSV, ".xlsx": XLSX}.items()
    },
)


class Input(NamedTuple):
    """`body` is what is sent to the route. `sheet` is the saved sheet that it came from, if any.

    `markup` is the whole text of that sheet.
    """

    kind: Kind
    body: bytes
    sheet: SavedSheet | None = None
    markup: str = ""


def recognise(content: bytes) -> Input:
    """Raise a `Problem` for a file that no route could take, such as a web page that is no sheet."""
    text = _as_utf8(content)
    if re.match(rb'\s*(//.*\n\s*)*+(\{\s*(["\'}]|\w+\s*:|$)|\[\s*[\[{\]])', text):
        return Input(_kind_of_json(text), text)
    if re.match(rb"\s*<(!doctype|!--|html)", text, re.IGNORECASE) and b"Deadhead" in text:
        return _from_sheet(text)
    return Input(LIST, content)


def _as_utf8(content: bytes) -> bytes:
    """Windows PowerShell saves UTF-16 when it redirects a command's output to a file."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        try:
            return content.decode("utf-16").encode()
        except UnicodeDecodeError:
            return content
    return content.removeprefix(codecs.BOM_UTF8)


def _kind_of_json(body: bytes) -> Kind:
    try:
        request = parse_json(decode_text(body))
    except Problem:
        return BATCH  # its route takes the largest body, and says what is wrong with the JSON
    names = request.keys() if isinstance(request, dict) else set()
    if any(each <= names for each in ANSWER_FIELDS):
        raise _unreadable(
            "This is a saved answer, which does not hold its inputs. "
            "Run the request or the pump list that it came from, or a saved sheet."
        )
    return BATCH if "cases" in names else STUDY if names & {"base", "scenarios"} else CASE


def _from_sheet(content: bytes) -> Input:
    if content.count(b'<pre id="request"') > 1:
        raise _unreadable("This file holds several calculation sheets. Run each from a file of its own.")
    try:
        markup = content.decode()
    except UnicodeDecodeError:
        raise _unreadable("This sheet has been saved again in another encoding. Save it as UTF-8.") from None
    try:
        sheet = read_sheet(markup)
    except ValueError as error:
        raise _unreadable(str(error)) from None
    # A sheet prints its request with indents, which could take it past the limit that it once kept to.
    request = json.dumps(parse_json(sheet.request_text), ensure_ascii=False, separators=(",", ":"))
    body = request.encode(errors="backslashreplace")
    return Input(_kind_of_json(body), body, sheet, markup)


def _unreadable(detail: str) -> Problem:
    return Problem(422, "unreadable_file", detail)
