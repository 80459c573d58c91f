import json
from decimal import Decimal
from html import escape
from pathlib import Path

import pytest

from deadhead.api.examples import RELIEVED, STUDY
from deadhead.web.saved import read_sheet
from tests.helpers import CASE, SCENARIOS, answer

RELEASED = Path(__file__).parents[1] / "run" / "released"


def released(name):
    return (RELEASED / name).read_text(encoding="utf-8")


@pytest.mark.parametrize(("route", "sent"), [(CASE, RELIEVED | {"id": '</pre> & "é"'}), (SCENARIOS, STUDY)])
def test_a_sheet_records_the_request_and_the_routes_whole_answer(client, sheet, route, sent):
    saved = read_sheet(sheet(sent))
    assert saved.is_exact
    assert json.loads(saved.request_text) == sent
    assert saved.answer == answer(client.post(route, json=sent))


@pytest.mark.parametrize("version", ["1.0.0", "1.1.0"])
def test_an_earlier_sheet_gives_what_it_printed(calculate, version):
    saved = read_sheet(released(f"{version}-unchanged.html"))
    assert (saved.version, saved.is_exact) == (version, False)
    today = calculate(json.loads(saved.request_text))  # no later method changes this sheet's numbers
    assert saved.answer["verdict"] == today["verdict"]
    pairs = [
        (saved.answer[name], today[name])
        for name in ("max_blocked_discharge_pressure", "required_relief_flow")
    ]
    for then, now in zip(saved.answer["equipment"], today["equipment"], strict=True):
        assert (then["tag"], then["verdict"]) == (now["tag"], now["verdict"])
        pairs += [(then[name], now[name]) for name in ("pressure", "mawp")]
    for then, now in pairs:
        assert isinstance(then["value"], Decimal)
        assert (float(then["value"]), then["unit"]) == (pytest.approx(now["value"], abs=0.1), now["unit"])


def test_an_earlier_study_gives_each_scenario_under_its_name():
    saved = read_sheet(released("1.1.0-study.html"))
    names = [scenario["name"] for scenario in json.loads(saved.request_text)["scenarios"]]
    assert [each["name"] for each in saved.answer["results"]] == ["base", *names]
    pressures = [
        each["result"]["max_blocked_discharge_pressure"]["value"] for each in saved.answer["results"]
    ]
    assert saved.answer["max_blocked_discharge_pressure"]["value"] == max(pressures) > min(pressures)


def test_an_earlier_studys_own_warning_is_known_by_its_words():
    message = 'Scenario "bare" has no equipment, so the verdict does not cover it.'
    line = f'<p class="rests-on"><b>Not certain.</b> {escape(message)}</p>\n<p>Governing scenario'
    saved = read_sheet(released("1.1.0-study.html").replace("<p>Governing scenario", line))
    assert saved.answer["warnings"] == [{"code": "rating_missing", "message": message}]


def test_what_is_no_sheet_or_is_cut_short_is_refused_in_words(sheet):
    document = sheet(RELIEVED)
    for text in ("<html>A letter</html>", document[:-2000], document.replace('answer">{', 'answer">')):
        with pytest.raises(ValueError, match="sheet"):
            read_sheet(text)
