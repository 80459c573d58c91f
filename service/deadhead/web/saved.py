"""Reading the request and the recorded answer back out of a saved sheet, of any release."""

import html
import json
import re
from decimal import Decimal
from typing import Any, NamedTuple

from deadhead.method.equipment import VERDICTS
from deadhead.method.scenarios import BASE

_VERSIONS = re.compile(r"Deadhead (\S+), method version (\w+)\.")
_PRINTED = r"(?:<span>)?(−?\d+(?:\.\d+)?) ([^<]+)<"
_PRESSURE = re.compile(f"<strong>{_PRINTED}")
_RELIEF_FLOW = re.compile(f"equired relief flow: <b>{_PRINTED}")
_WARNING = re.compile(r"<li>([^<]*) <code>(\w+)</code></li>")
# The one warning that a study of release 1.1.0 raised itself. It was printed without its code.
_RATING_MISSING = re.compile(r"</b> ([^<]* has no equipment, so the verdict does not cover it\.)</p>")
# A row of the equipment table: its verdict, its tag, the elevation, and then the pressure and the MAWP.
_ITEM = re.compile(
    r'<tr class="(\w+)">\s*<th scope="row"><bdi>([^<]*)</bdi>.*\s*<td>.*\s*(<td>.*)\s*(<td>.*)',
)


class SavedSheet(NamedTuple):
    """A sheet's request, and its answer in the shape that the JSON route gives.

    A sheet of release 1.0.0 or 1.1.0 recorded no JSON answer, so `is_exact` is False. Its answer is what
    was printed: the pressure, the relief flow, the verdict, each item and the warnings, with numbers as
    Decimals that keep their printed places. A study has these for each scenario too.
    """

    request_text: str
    answer: dict[str, Any]
    is_exact: bool
    version: str  # of the release that wrote it


def read_sheet(text: str) -> SavedSheet:
    """Return what a saved sheet records. Raise ValueError if the text is no sheet, or is damaged."""
    request_text, versions = _content(text, "pre", "request"), _VERSIONS.search(text)
    if not request_text or not versions:
        raise ValueError("This is not a calculation sheet that Deadhead wrote, or it has been cut short.")
    request_text = html.unescape(request_text)
    version, method_version = versions.groups()
    if 'id="recorded-answer"' in text:
        answer = _json_object(html.unescape(_content(text, "pre", "recorded-answer")))
        return SavedSheet(request_text, answer, True, version)

    answer = _printed_result(text, "") | {"method_version": method_version}
    if scenarios := _json_object(request_text).get("scenarios"):
        try:
            names = [BASE, *(scenario["name"] for scenario in scenarios)]
        except (KeyError, TypeError):
            raise _damaged() from None
        answer["results"] = [
            {"name": name, "result": _printed_result(text, f"s{index}-")} for index, name in enumerate(names)
        ]
    return SavedSheet(request_text, answer, False, version)


def _printed_result(text: str, id_prefix: str) -> dict[str, Any]:
    """Return what an earlier release printed of one result. Users' text is escaped, so it matches nothing."""
    section = _content(text, "section", f"{id_prefix}answer")
    if not (pressure := _PRESSURE.search(section)):
        raise _damaged()
    result: dict[str, Any] = {"max_blocked_discharge_pressure": _quantity(pressure)}
    if verdict := re.search(rf'<section id="{id_prefix}answer"[^>]*\b({"|".join(VERDICTS)})"', text):
        result["verdict"] = verdict[1]
    if flow := _RELIEF_FLOW.search(section):
        result["required_relief_flow"] = _quantity(flow)
    if items := _ITEM.findall(_content(text, "section", f"{id_prefix}equipment")):
        result["equipment"] = [
            {"tag": html.unescape(tag), "pressure": _cell(seen), "mawp": _cell(mawp), "verdict": item_verdict}
            for item_verdict, tag, seen, mawp in items
        ]
    warnings = _WARNING.findall(_content(text, "section", f"{id_prefix}warnings"))
    warnings += [(said, "rating_missing") for said in _RATING_MISSING.findall(section)]
    return result | {"warnings": [{"code": code, "message": html.unescape(said)} for said, code in warnings]}


def _content(text: str, tag: str, id: str) -> str:
    """Return the markup inside the element with this id, or nothing if there is no such element."""
    found = re.search(rf'<{tag} id="{id}"[^>]*>(.*?)</{tag}>', text, re.DOTALL)
    return found[1] if found else ""


def _quantity(found: re.Match[str]) -> dict[str, Any]:
    return {"value": Decimal(found[1].replace("−", "-")), "unit": found[2]}


def _cell(markup: str) -> dict[str, Any]:
    if not (found := re.match(f"<td>{_PRINTED}", markup)):
        raise _damaged()
    return _quantity(found)


def _json_object(text: str) -> dict[str, Any]:
    try:
        value = json.loads(text)
    except (ValueError, RecursionError):
        raise _damaged() from None
    if not isinstance(value, dict):
        raise _damaged()
    return value


def _damaged() -> ValueError:
    return ValueError("This sheet is damaged: its request or its recorded answer cannot be read.")
