"""Scenarios that change only what they name, and those that lose something."""

import pytest

from tests.helpers import SCENARIOS, case, codes, curve, item, near, pointers, problem, q

SHEET = {"shutoff": {"head": q(80, "ft")}}
AT_1750 = {"shutoff": {"head": q(80, "ft"), "speed": q(1750, "rpm")}}
HIGH, LOW = curve([[0, 80], [300, 70], [500, 40]]), curve([[0, 60], [300, 50], [500, 20]])
PRESSURE = {"pressure": q(35, "psig")}
VESSEL = {"relief": {"mawp": q(50, "psig"), "case": "single_device"}, "liquid_height": q(0, "ft")}
DOUBTED = {"warnings": [{"code": "axis_uneven", "message": "Check it."}]}
HEATING = {"shutoff_power": q(30, "hp"), "specific_heat": q(4, "kJ/kg/K"), "allowed_rise": q(10, "K")}


def booster(feet, **fields):
    return {"shutoff": {"head": q(feet, "ft")}, **fields}


def boosted(*boosters):
    return {"suction": PRESSURE | {"boosters": list(boosters)}}


def study(base, **scenario):
    return {"base": case(**base), "scenarios": [{"name": "S", **scenario}]}


@pytest.fixture
def scenario(calculate):
    return lambda base, **parts: calculate(study(base, **parts), SCENARIOS)["results"][1]["result"]


@pytest.mark.parametrize(
    ("base", "changes", "psig"),
    [
        ({}, {"pump": {"rated": {"head": q(100, "ft"), "shutoff_ratio": 1.2}}}, 35 + 0.433 * 120),
        ({"pump": {"curves": [LOW, LOW]}}, {"pump": {"curves": [HIGH]}}, 69.64),
        ({"pump": AT_1750 | {"speed": q(3500, "rpm")}}, {"pump": {"shutoff": {"head": q(10, "ft")}}}, 52.32),
        ({"pump": SHEET | {"stage_multiplier": 2}}, {"pump": {"stage_multiplier": None}}, 104.28),
        ({}, {"fluid": {"api_gravity": 151.5}}, 35 + 34.64 / 2),
        ({"suction": VESSEL}, {"suction": {"relief": {"accumulation_percent": 20}}}, 60 + 34.64),
        ({"suction": VESSEL}, {"suction": {"pressure": q(5, "psig")}}, 55 + 34.64),
        ({"suction": {"pressure": q(50, "psia")}}, {"atmospheric_pressure": q(10, "psia")}, 74.64),
        # The reading error of 1 m stays 1 m, and the head's liquid goes with its pressure unit.
        (
            {"pump": {"shutoff": {"head": q(20, "m"), "reading_error": 1}}},
            {"pump": {"shutoff": {"head": q(80, "ft")}}},
            69.64 + 0.433 / 0.3048,
        ),
        ({"pump": {"shutoff": {"head": q(9, "psi"), "specific_gravity": 0.5}}}, {"pump": SHEET}, 69.64),
        (boosted(booster(100)), boosted({"overspeed_percent": 10}), 69.64 + 43.3 * 1.21),
        (boosted(booster(100, tag="A")), boosted(booster(10, tag="B")), 69.64 + 43.3 + 4.33),
        (boosted(booster(100, tag="A"), booster(9, tag="B")), boosted(booster(10, tag="B")), 117.27),
    ],
)
def test_changes_are_laid_over_the_base_field_by_field(scenario, base, changes, psig):
    result = scenario(base, changes=changes)
    assert result["max_blocked_discharge_pressure"] == near(psig, "psig")
    assert "scenario_drops_input" not in codes(result)


def test_an_item_is_changed_by_its_tag_and_keeps_its_other_fields(scenario):
    base = {"equipment": [item("A", 100), item("B", 100, feet=-10)]}
    result = scenario(base, changes={"equipment": [item("C", 90), item("B", 72)]})
    assert [(each["tag"], each["margin"]) for each in result["equipment"]] == [
        ("A", near(30.36, "psi")),
        ("B", near(72 - 69.64 - 4.33, "psi")),
        ("C", near(20.36, "psi")),
    ]


@pytest.mark.parametrize(
    ("without", "left"),
    [(["/equipment/0", "/equipment/1"], ["C/1"]), (["/equipment/C~11", "/equipment/A"], ["B"])],
)
def test_an_item_is_left_out_by_its_index_in_the_base_or_by_its_tag(scenario, without, left):
    result = scenario({"equipment": [item(tag, 100) for tag in ("A", "B", "C/1")]}, without=without)
    assert ([each["tag"] for each in result["equipment"]], result["conclusion"]) == (left, "pass")


@pytest.mark.parametrize(
    ("base", "changes"),
    [
        ({"source": DOUBTED}, {"source": {"document": "Another"}}),
        ({"pump": {"shutoff": SHEET["shutoff"] | {"source": DOUBTED}}}, {"pump": booster(90)}),
        (
            {"pump": {"shutoff": SHEET["shutoff"] | {"source": DOUBTED}}},
            {"pump": {"shutoff": {"source": {}}}},
        ),
    ],
)
def test_a_change_does_not_shed_the_bases_doubts_nor_take_its_acceptance(calculate, base, changes):
    accepted = [{"code": "axis_uneven", "reason": "Checked."}]
    base = base | {"accepted": accepted, "equipment": [item("A", 150)]}
    document = calculate(study(base, changes=changes), SCENARIOS)
    found = [(each["scenario"], each["severity"]) for each in document["warnings"]]
    assert (document["conclusion"], found) == ("in_doubt", [("base", "accepted"), ("S", "doubt")])
    assert calculate(study(base, changes=changes, accepted=accepted), SCENARIOS)["conclusion"] == "pass"


def test_a_failing_study_still_repeats_its_doubts(calculate):
    document = calculate(study({"equipment": [item("A", 9)]}, changes={"source": DOUBTED}), SCENARIOS)
    assert (document["conclusion"], codes(document)) == ("fail", {"axis_uneven"})


DEVICE = {"relieving_pressure": q(500, "psig")}
READ = {"head": q(80, "ft"), "reading_error": 1}
DROPS = {
    "/pump/head_tolerance_percent": (
        {"pump": SHEET | {"head_tolerance_percent": 5}},
        SHEET,
        "tolerance of 5%",
    ),
    "/pump/overspeed_percent": ({"pump": SHEET | {"overspeed_percent": 5}}, SHEET, "overspeed of 5%"),
    "/pump/speed": ({"pump": AT_1750 | {"speed": q(1800, "rpm")}}, AT_1750, "speed of 1800 rpm"),
    "/pump/shutoff/reading_error": ({"pump": {"shutoff": READ}}, SHEET, "reading error"),
    "/pump/curves/0": ({"pump": {"curves": [HIGH, LOW]}}, {"curves": [LOW]}, "curve 1"),
    "/suction/liquid_height": ({"suction": PRESSURE | {"liquid_height": q(9, "ft")}}, PRESSURE, "9 ft"),
    "/suction/relief": ({"suction": VESSEL}, PRESSURE, "vessel"),
    "/suction/pressure": ({"suction": {"pressure": q(70, "psig")}}, VESSEL, "70 psig"),
    "/suction/boosters/0": (boosted(booster(9), booster(5)), boosted(booster(5))["suction"], "booster 1"),
    "/suction/boosters/0/stage_multiplier": (
        boosted(booster(9, stage_multiplier=3)),
        boosted(booster(10))["suction"],
        "booster 1's stage multiplier of 3",
    ),
    "/suction/boosters/A": (
        boosted(booster(9, tag="A")),
        boosted(booster(5, tag="B"))["suction"],
        "booster A",
    ),
    "/equipment/B": ({"equipment": [item("A", 99), item("B", 99)]}, [item("A", 98)], "item B"),
    "/equipment/0/elevation": ({"equipment": [item("A", 99, feet=-5)]}, [item("A", 98)], "elevation of A"),
    "/discharge_relief/pumps_running": (
        {"discharge_relief": DEVICE | {"pumps_running": 2}},
        DEVICE,
        "2 pumps",
    ),
}


@pytest.mark.parametrize("pointer", DROPS)
def test_a_replacement_that_loses_an_input_is_in_doubt_unless_that_is_on_purpose(scenario, pointer):
    base, replacement, words = DROPS[pointer]
    parts = dict.fromkeys(base, replacement)
    (doubt,) = (each for each in scenario(base, **parts)["warnings"] if each["severity"] == "doubt")
    assert (doubt["code"], words in doubt["message"]) == ("scenario_drops_input", True)
    assert "scenario_drops_input" not in codes(scenario(base, **parts, without=[pointer]))


@pytest.mark.parametrize(
    ("base", "replacement"),
    [
        ({"pump": AT_1750 | {"speed": q(1700, "rpm")}}, AT_1750),
        ({"pump": SHEET | {"stage_multiplier": 4}}, SHEET | {"stage_multiplier": 1}),
        ({"suction": PRESSURE | {"liquid_height": q(-9, "ft")}}, PRESSURE),
        ({"suction": PRESSURE}, VESSEL),
        ({"equipment": [item("A", 99, feet=5)]}, [item("A", 98)]),
    ],
)
def test_losing_a_credit_or_stating_another_value_is_no_doubt(scenario, base, replacement):
    assert codes(scenario(base, **dict.fromkeys(base, replacement))) == set()


def test_an_untagged_booster_that_may_be_meant_as_a_second_one_is_in_doubt(scenario):
    assert codes(scenario(boosted(booster(100)), changes=boosted(booster(10)))) == {"scenario_drops_input"}


@pytest.mark.parametrize(
    ("parts", "doubted"),
    [
        ({"changes": {"pump": {"overspeed_percent": 10}}}, True),
        ({"changes": {"fluid": {"specific_gravity": 2}, "heating": {"allowed_rise": q(5, "K")}}}, True),
        ({"changes": {"fluid": {"specific_gravity": 2}, "heating": {"shutoff_power": q(60, "hp")}}}, False),
        ({"fluid": {"specific_gravity": 2}, "heating": HEATING}, False),
        ({"changes": {"suction": {"pressure": q(50, "psig")}}}, False),
    ],
)
def test_an_inherited_power_is_in_doubt_only_where_it_would_change(scenario, parts, doubted):
    assert ("power_not_scaled" in codes(scenario({"heating": HEATING}, **parts))) == doubted


@pytest.mark.parametrize(("psig", "doubted"), [(30, False), (40, True)])
def test_a_scenario_with_no_device_is_in_doubt_only_if_it_is_higher(calculate, psig, doubted):
    base = {"pump": {"curves": [HIGH]}, "discharge_relief": {"relieving_pressure": q(65.31, "psig")}}
    sent = study(base, without=["/discharge_relief"], changes={"suction": {"pressure": q(psig, "psig")}})
    assert ("relief_missing" in codes(calculate(sent, SCENARIOS))) == doubted


@pytest.mark.parametrize(
    ("parts", "pointer"),
    [
        ({"changes": {"pump": {"overspeed": 10}}}, "/changes/pump/overspeed"),
        ({"changes": {"pump": {"overspeed_percent": 110}}}, "/changes/pump/overspeed_percent"),
        ({"changes": {"pump": {"speed": {"value": 9}}}}, "/changes/pump/speed/unit"),
        ({"changes": {"pump": {"rated": {"head": q(9, "ft")}}}}, "/changes/pump/rated/shutoff_ratio"),
        ({"changes": {"pump": SHEET | {"curves": [HIGH]}}}, "/changes/pump"),
        ({"changes": {"pump": {"shutoff": {"head": q(9, "psi")}}}}, "/changes/pump/shutoff/specific_gravity"),
        ({"changes": {"fluid": {"specific_gravity": 1, "api_gravity": 9}}}, "/changes/fluid"),
        ({"changes": {"equipment": [{"mawp": q(9, "psig")}]}}, "/changes/equipment/0/tag"),
        ({"changes": {"equipment": [{"tag": "new"}]}}, "/changes/equipment/0/mawp"),
        ({"changes": {"equipment": [item("B", 200)]}}, "/changes/equipment/0/hydrotest_pressure"),
        ({"changes": {"equipment": [item("B", 9), item("B", 99)]}}, "/changes/equipment/1/tag"),
        ({"changes": {"suction": {"boosters": [{}]}}}, "/changes/suction/boosters/0"),
        ({"changes": {"heating": {"allowed_rise": q(9, "K")}}}, "/changes/heating/shutoff_power"),
        ({"without": ["/suction/booster"]}, "/without/0"),
        ({"without": ["/equipment/0", "suction"]}, "/without/1"),
        ({"without": ["/equipment/1"]}, "/without/0"),  # the item at index 1, or the one tagged 1
        ({"without": ["/source"]}, "/without/0"),
        ({"without": ["/fluid/specific_gravity/0"]}, "/without/0"),
        ({"without": ["/suction/pressure"]}, ""),
        ({"without": "/equipment"}, "/without"),
        ({"without": ["/equipment"] * 401}, "/without"),
    ],
)
def test_an_unsound_change_is_refused_at_its_place(client, parts, pointer):
    base = {"equipment": [item("1", 99), item("B", 99, hydrotest=150)], "source": DOUBTED}
    refusal = problem(client.post(SCENARIOS, json=study(base, **parts)), 422, "invalid_request")
    assert pointers(refusal)[0] == f"/scenarios/0{pointer}"


def test_a_change_to_one_of_two_boosters_with_one_tag_is_refused(client):
    sent = study(boosted(booster(9, tag="B"), booster(50, tag="B")), changes=boosted({"tag": "B"}))
    refusal = problem(client.post(SCENARIOS, json=sent), 422, "invalid_request")
    assert pointers(refusal) == ["/scenarios/0/changes/suction/boosters/0/tag"]


def test_a_speed_that_is_changed_in_the_head_data_and_not_the_pump_is_in_doubt(scenario):
    changes = {"pump": {"shutoff": {"speed": q(3500, "rpm")}}}
    assert codes(scenario({"pump": AT_1750}, changes=changes)) == {"unusual_input"}


def test_the_methods_refusal_points_at_the_changed_part(client):
    sent = study({}, changes={"pump": {"speed": q(3000, "rpm")}})
    assert pointers(problem(client.post(SCENARIOS, json=sent), 422, "cannot_scale")) == [
        "/scenarios/0/changes/pump"
    ]
