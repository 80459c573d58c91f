"""A tick stands only beside a pass, and a doubt stands beside the answer."""

import re

import pytest

from tests.helpers import case, item, q
from tests.web.reading import printed, words

DOUBTED = {"warnings": [{"code": "axis_uneven", "message": "A tick is off."}]}
ACCEPTED = [{"code": "axis_uneven", "reason": "It agrees with the test report."}]
WITHIN, EXCEEDED = [item("E", 150)], [item("E", 60)]


@pytest.mark.parametrize(
    ("parts", "conclusion", "headline"),
    [
        ({"equipment": WITHIN}, "pass", "✓ Pass Within MAWP"),
        ({}, "no_rating", "– No rating"),
        ({"equipment": EXCEEDED}, "fail", "▲ Fail Exceeds MAWP"),
        ({"source": DOUBTED}, "in_doubt", "? In doubt"),
        ({"equipment": WITHIN, "source": DOUBTED}, "in_doubt", "? In doubt"),
        ({"equipment": EXCEEDED, "source": DOUBTED, "accepted": ACCEPTED}, "fail", "▲ Fail"),
        (
            {"equipment": WITHIN, "source": DOUBTED, "accepted": ACCEPTED},
            "pass",
            "✓ Pass Within MAWP, with 1 doubt accepted",
        ),
    ],
)
@pytest.mark.parametrize("as_study", [False, True])
def test_the_headline_is_the_conclusion(sheet, parts, conclusion, headline, as_study):
    request = case(**parts)
    if as_study:
        scenario = {"name": "light", "changes": {"fluid": {"specific_gravity": 0.9}}}
        request = {"base": request, "scenarios": [scenario | {"accepted": parts.get("accepted")}]}
        headline = headline.replace("1 doubt", "2 doubts")
    document = sheet(request)
    assert re.search(r'id="answer"[^>]* data-conclusion="(\w+)"', document)[1] == conclusion
    assert f"69.64 psig {headline}" in words(document, "answer")
    assert ("✓" in printed(document)) == (conclusion == "pass")


def test_doubts_and_their_reasons_stand_beside_the_answer_and_notes_below_it(sheet):
    others = [{"code": "beyond_ticks", "message": "Far off."}, {"code": "value_filled", "message": "Filled."}]
    document = sheet(case(source={"warnings": DOUBTED["warnings"] + others}, accepted=ACCEPTED))
    assert words(document, "answer").endswith(
        "Doubt. Far off. beyond_ticks "
        "Accepted doubt. A tick is off. axis_uneven Reason: It agrees with the test report."
    )
    assert words(document, "warnings").endswith("Filled. value_filled")


def test_an_acceptance_that_was_not_needed_is_printed_too(sheet):
    assert "did not arise. The reason given was: It agrees" in words(
        sheet(case(accepted=ACCEPTED)), "warnings"
    )


def test_a_doubt_in_a_study_names_the_scenario_that_must_accept_it(sheet):
    base = case(equipment=WITHIN, source=DOUBTED, accepted=ACCEPTED)
    document = sheet({"base": base, "scenarios": [{"name": "cold", "fluid": {"specific_gravity": 1.1}}]})
    top = document.partition('id="comparison"')[0]
    assert re.findall(r'<li data-code="axis_uneven" data-severity="(\w+)" data-scenario="(\w+)"', top) == [
        ("doubt", "cold"),
        ("accepted", "base"),
    ]


def test_a_scenario_that_puts_the_study_in_doubt_gets_no_tick_of_its_own(sheet):
    base = case(equipment=WITHIN, discharge_relief={"relieving_pressure": q(100, "psig")})
    scenario = {
        "name": "bare",
        "changes": {"fluid": {"specific_gravity": 1.2}},
        "without": ["/discharge_relief"],
    }
    document = sheet({"base": base, "scenarios": [scenario]})
    assert re.findall(r'<tr data-conclusion="(\w+)"', document) == ["pass", "in_doubt"]
    assert "? In doubt" in words(document, "s1-answer")
    assert "relief_missing" in words(document, "s1-answer")
