import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.helpers import SCENARIOS, case, codes, curve, item, near, pointers, problem, q
from tests.strategies import cases

LARGER = {"shutoff": {"head": q(90, "ft")}}


def study(*scenarios, **base):
    return {"base": case(**base), "scenarios": [{"name": f"S{n}"} | each for n, each in enumerate(scenarios)]}


@given(
    cases(),
    st.lists(
        st.tuples(cases(), st.sets(st.sampled_from(["pump", "fluid", "suction", "equipment"]))),
        min_size=1,
        max_size=3,
    ),
)
def test_each_scenarios_result_is_that_of_the_merged_case_sent_alone(calculate, base, drawn):
    changes = [{part: other[part] for part in sorted(parts) if other[part]} for other, parts in drawn]
    document = calculate(study(*changes, **base), SCENARIOS)
    alone = [calculate(base | change) for change in [{}, *changes]]
    for each, single in zip(document["results"], alone, strict=True):
        result = each["result"]
        if "scenario_drops_input" in codes(result):  # the one thing that a scenario may add
            result = result | {"warnings": result["warnings"][:-1], "conclusion": single["conclusion"]}
        assert result == single
    pressures = [each["max_blocked_discharge_pressure"]["value"] for each in alone]
    assert document["max_blocked_discharge_pressure"]["value"] == max(pressures)
    assert [each["change"]["value"] for each in document["results"]] == pytest.approx(
        [p - pressures[0] for p in pressures], abs=1e-5
    )


@pytest.mark.parametrize(
    ("scenarios", "governing"),
    [
        (
            [{"pump": LARGER}, {"equipment": [item("V", 60, hydrotest=65)]}, {"equipment": [item("V", 30)]}],
            "S1",
        ),
        ([{"pump": LARGER}, {"equipment": [item("V", 70)]}], "S1"),  # 0.995 against 0.74
        ([{"fluid": {"specific_gravity": 1}}], "base"),
    ],
    ids=["verdict", "ratio", "the first of equals"],
)
def test_the_worst_verdict_governs_and_then_the_highest_ratio(calculate, scenarios, governing):
    assert (
        calculate(study(*scenarios, equipment=[item("V", 100)]), SCENARIOS)["governing_scenario"] == governing
    )


def test_with_no_equipment_the_highest_pressure_governs_and_all_take_the_bases_units(calculate):
    metric = {"pump": {"shutoff": {"head": q(30.48, "m")}}, "suction": {"pressure": q(0, "barg")}}
    document = calculate(study(metric, {"pump": LARGER}), SCENARIOS)
    assert (document["governing_scenario"], "verdict" in document) == ("S1", False)
    assert document["results"][1]["change"] == near(43.3 - 69.64, "psi")


def test_the_largest_relief_flow_need_not_be_the_governing_scenarios(calculate):
    relief = {"relieving_pressure": q(35 + 0.433 * 70, "psig")}
    pump = {"curves": [curve([[0, 80], [300, 70], [400, 60]])]}
    document = calculate(
        study({"discharge_relief": relief | {"pumps_running": 2}}, pump=pump, discharge_relief=relief),
        SCENARIOS,
    )
    assert (document["governing_scenario"], document["required_relief_flow"]) == ("base", near(600, "gpm"))


def test_the_overall_pass_says_what_it_rests_on_and_leaves_out(calculate):
    estimate = {"rated": {"head": q(64, "ft"), "shutoff_ratio": 1.25}}
    document = calculate(
        study({"pump": estimate}, {"pump": LARGER, "equipment": []}, equipment=[item("V", 72)]), SCENARIOS
    )
    assert (document["verdict"], codes(document)) == (
        "within_mawp",
        {"verdict_rests_on_estimate", "rating_missing", "scenario_drops_input"},
    )


RELIEF = {"relieving_pressure": q(70, "psig")}


@pytest.mark.parametrize(
    ("request_", "code", "pointer"),
    [
        (study(), "invalid_request", "/scenarios"),
        (study(*[{}] * 21), "invalid_request", "/scenarios"),
        (study({"name": "Base"}), "invalid_request", "/scenarios/0/name"),
        (study({}, {"name": "S0"}), "invalid_request", "/scenarios/1/name"),
        (study({"output_units": {}}), "invalid_request", "/scenarios/0/output_units"),
        (
            study({"equipment": [item("V", 9), item("V", 9)]}),
            "invalid_request",
            "/scenarios/0/equipment/1/tag",
        ),
        (study({}, fluid={}), "invalid_request", "/base/fluid"),
        (study({}, suction={"pressure": q(-20, "psig")}), "below_vacuum", "/base/suction/pressure"),
        (
            study({}, {"suction": {"pressure": q(-20, "psig")}}),
            "below_vacuum",
            "/scenarios/1/suction/pressure",
        ),
        (
            study({"fluid": {"specific_gravity": 2}}, discharge_relief=RELIEF),
            "curve_required",
            "/scenarios/0",
        ),
    ],
)
def test_one_refused_scenario_refuses_the_request_with_its_pointer(client, request_, code, pointer):
    assert pointers(problem(client.post(SCENARIOS, json=request_), 422, code)) == [pointer]
