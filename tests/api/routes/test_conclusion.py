"""One conclusion, however the question is asked, and the doubts that travel with the data."""

import base64
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from deadhead.method.codes import WARNINGS
from deadhead.method.findings import Caution, Option
from deadhead.method.source import Source
from tests.helpers import BATCH, CASE, SCENARIOS, case, curve, item, pointers, problem, q
from tests.strategies import between, cases, pumps, ragged_pumps

RATED = [item("E-1", 150)]
ESTIMATE = {"rated": {"head": q(64, "ft"), "shutoff_ratio": 1.25}}  # 69.64 psig; 20% more head gives 76.568
NOTES = {
    *("shutoff_estimated", "curve_assumed", "curve_extrapolated", "drooping_curve", "impeller_scaled"),
    *("impeller_upsized", "speed_below_data", "equipment_above_reach", "worst_governs", "credit_taken"),
    *("value_filled", "row_continued", "nothing_proposed", "pages_left_out"),
    *("sheets_left_out", "columns_left_out", "series_left_out", "rows_left_out"),
    *("cell_checked", "fill_not_needed"),
}


def warned(*codes):
    return {"warnings": [{"code": code, "message": f"Found {code}."} for code in codes]}


def severities(result):
    return [(warning["code"], warning["severity"]) for warning in result["warnings"]]


def test_only_the_agreed_codes_are_notes():
    assert {code for code, each in WARNINGS.items() if each.severity == "note"} == NOTES


@st.composite
def cases_with_doubts(draw):
    drawn = draw(cases(pumps() | ragged_pumps()))
    codes = st.lists(st.sampled_from(["head_per_stage", "axis_uneven", "value_filled", "new"]), max_size=2)
    pump = draw(st.sampled_from([drawn["pump"], *drawn["suction"].get("boosters", ())]))
    data = pump.get("shutoff") or pump.get("rated") or pump["curves"][-1]
    data["source"] = warned(*draw(codes))
    optional = {
        "source": codes.map(lambda each: warned(*each)),
        "atmospheric_pressure": between(12, 15).map(lambda psia: q(psia, "psia")),
        "discharge_relief": st.just({"relieving_pressure": q(1e5, "psig")}),
        "accepted": codes.map(lambda each: [{"code": code, "reason": "Checked."} for code in each]),
    }
    return drawn | draw(st.fixed_dictionaries({}, optional=optional))


@given(cases_with_doubts())
def test_every_way_of_asking_gives_the_same_pressure_and_conclusion(calculate, sent):
    def outcome(result):
        return result["max_blocked_discharge_pressure"], result["conclusion"]

    alone = calculate(sent)
    batch = calculate({"cases": [sent]}, BATCH)
    changes = {name: part for name, part in sent.items() if name != "accepted"}
    same = {"name": "S", "changes": changes, "accepted": sent.get("accepted")}
    as_base = calculate({"base": sent, "scenarios": [same]}, SCENARIOS)
    # This base has a vacuum at its suction and nothing optional, so the changes leave nothing of it.
    bare = case(
        suction={"pressure": q(-14, "psig")} if "pressure" in sent["suction"] else {"pressure": q(0, "psig")}
    )
    as_changes = calculate({"base": bare, "scenarios": [same]}, SCENARIOS)

    assert outcome(batch["results"][0]["result"]) == outcome(alone)
    assert batch["summary"]["conclusion"] == alone["conclusion"]
    assert outcome(as_base) == outcome(alone)
    assert [outcome(each["result"]) for each in as_base["results"]] == [outcome(alone)] * 2
    assert outcome(as_changes["results"][1]["result"]) == outcome(alone)


@given(cases_with_doubts(), st.sampled_from([*sorted(WARNINGS.keys() - NOTES - {"head_per_stage"}), "X"]))
def test_adding_a_doubt_never_gives_a_pass(calculate, sent, code):
    sent["accepted"] = [each for each in sent.get("accepted", ()) if each["code"] != code]
    before = calculate(sent)["conclusion"]
    sent["source"] = {"warnings": sent.get("source", warned())["warnings"] + warned(code)["warnings"]}
    expected = "fail" if before == "fail" else "in_doubt"
    study = {"base": sent, "scenarios": [{"name": "S"}]}
    assert calculate(sent)["conclusion"] == expected
    assert calculate({"cases": [case(equipment=RATED), sent]}, BATCH)["summary"]["conclusion"] == expected
    assert calculate(study, SCENARIOS)["conclusion"] == expected


PASSES, FAILS = case(equipment=RATED), case(equipment=[item("E-1", 60)], source=warned("X"))


@pytest.mark.parametrize(
    ("sent", "conclusion", "in_doubt"),
    [
        ([], "no_rating", 0),
        ([PASSES], "pass", 0),
        ([PASSES, case()], "no_rating", 0),
        ([PASSES, case(), {}], "in_doubt", 0),
        ([PASSES, case(source=warned("X"))], "in_doubt", 1),
        ([{}, FAILS, PASSES], "fail", 1),
    ],
)
def test_a_summary_takes_the_worst_conclusion_and_counts_every_doubt(calculate, sent, conclusion, in_doubt):
    summary = calculate({"cases": sent}, BATCH)["summary"]
    assert (summary["conclusion"], summary["in_doubt"]) == (conclusion, in_doubt)


def test_an_accepted_doubt_keeps_its_warning_and_gains_the_reason(calculate):
    accepted = [
        {"code": code, "reason": "Tested."} for code in ("verdict_rests_on_estimate", "shutoff_estimated")
    ]
    result = calculate(case(pump=ESTIMATE, equipment=[item("E-1", 75)], accepted=accepted))
    assert result["conclusion"] == "pass"
    assert severities(result) == [("shutoff_estimated", "note"), ("verdict_rests_on_estimate", "accepted")]
    assert [warning.get("reason") for warning in result["warnings"]] == [None, "Tested."]


def test_accepting_undoes_neither_a_fail_nor_another_doubt(calculate):
    accepted = [{"code": "X", "reason": "Checked."}]
    assert calculate(FAILS | {"accepted": accepted})["conclusion"] == "fail"
    assert calculate(PASSES | {"source": warned("X", "Y"), "accepted": accepted})["conclusion"] == "in_doubt"


@pytest.mark.parametrize("reason", ["", "  ", "\u200b", "-", None])
def test_an_acceptance_needs_a_reason(client, reason):
    response = client.post(CASE, json=case(accepted=[{"code": "X", "reason": reason}]))
    assert pointers(problem(response, 422, "invalid_request")) == ["/accepted/0/reason"]


def test_the_warnings_of_every_curve_are_copied_once_even_on_the_pump_route(calculate):
    high, low = (
        curve([[0, 80], [500, 48]], source=warned("A")),
        curve([[0, 60], [500, 40]], source=warned("A", "B")),
    )
    expected = [("A", "doubt"), ("B", "doubt"), ("curve_assumed", "note")]
    assert severities(calculate(case(pump={"curves": [high, low]}, source=warned("A")))) == expected
    assert severities(calculate({"pump": {"curves": [high, low]}}, "/deadhead")) == expected


def test_the_pumps_stages_do_not_settle_a_boosters_head_per_stage(calculate):
    per_stage = {"shutoff": {"head": q(10, "ft"), "source": warned("head_per_stage")}}
    suction = {"pressure": q(0, "psig"), "boosters": [per_stage]}
    result = calculate(case(pump=per_stage | {"stage_multiplier": 2}, suction=suction))
    assert severities(result) == [("head_per_stage", "note"), ("head_per_stage", "doubt")]
    assert result["warnings"][1]["message"] == "Booster 1: Found head_per_stage."


def test_a_source_warning_with_no_code_is_a_doubt(calculate):
    result = calculate(PASSES | {"source": {"warnings": [{"message": "Ask the maker."}]}})
    assert result["warnings"] == [
        {"code": "source_warning", "message": "Ask the maker.", "severity": "doubt"}
    ]


def data_url(kind, content):
    return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"


PNG = {"image": data_url("png", b"\x89PNG\r\n\x1a\n")}


@pytest.mark.parametrize(
    ("parts", "pointer"),
    [
        ({"source": {"document": "x" * 201}}, "/source/document"),
        ({"source": {"sha256": "abc"}}, "/source/sha256"),
        ({"source": warned(*"X" * 101)}, "/source/warnings"),
        ({"source": {"warnings": [{"code": "X", "severity": "note"}]}}, "/source/warnings/0/severity"),
        ({"figures": [PNG] * 5}, "/figures"),
        ({"figures": [{"image": data_url("svg+xml", b"<svg/>")}]}, "/figures/0/image"),
        ({"figures": [{"image": data_url("png", b"<svg/>")}]}, "/figures/0/image"),
        ({"figures": [{"image": PNG["image"] + '" onload="é'}]}, "/figures/0/image"),
    ],
)
def test_sources_and_figures_are_bounded(client, parts, pointer):
    assert pointers(problem(client.post(CASE, json=case(**parts)), 422, "invalid_request")) == [pointer]


def test_a_figure_changes_no_answer(calculate):
    assert calculate(PASSES | {"figures": [PNG]}) == calculate(PASSES)


def test_a_source_that_is_cut_to_size_keeps_every_code():
    warnings = [Caution("rows_left_out", f"Row {n}.") for n in range(300)] + [Caution("X", "x" * 5000)]
    kept = Source.bounded(warnings=warnings).warnings
    assert (len(kept), {each.code: len(each.message) for each in kept}["X"]) == (100, 2000)


def test_a_warning_is_still_a_pair_and_passes_between_processes_whole():
    warning = Caution("X", "Found.", [Option("Set aside", "ignore=F")]).settled("accepted", "Checked.")
    copy = pickle.loads(pickle.dumps(warning))
    code, message = copy
    assert (code, message, copy.severity, copy.options[0].query) == ("X", "Found.", "accepted", "ignore=F")
