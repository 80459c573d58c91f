import json
import random

from playwright.sync_api import expect

from tests.browser.actions import download, expect_answer, field, load, press, type_in, unfold
from tests.browser.test_keeping_work import THROUGH_THE_FORM
from tests.helpers import CASE, SCENARIOS, VERIFICATION, case, curve, item, q


def test_scenarios_are_added_compared_and_saved(page):
    type_in(page)
    field(page, "MAWP (optional)").fill("75")
    press(page, "Add a scenario")
    page.keyboard.type("<b>Heavy</b>")
    field(page, "Specific gravity (SG)").fill("1.3")
    press(page, "Add a scenario")
    expect(field(page, "Specific gravity (SG)")).to_have_value("1")
    page.keyboard.type("Trip")
    unfold(page, "Pump")
    field(page, "Overspeed (%)").fill("5")
    rows = page.locator("#output:not(.stale) #comparison tbody tr")
    expect(rows).to_contain_text(["69.64 psig", "<b>Heavy</b>", "73.19 psig"])  # 35 + 34.64 × 1.05²
    expect_answer(page, "80.03 psig")  # 35 + 34.64 × 1.3
    assert json.loads(download(page, "Save the request JSON")) == {
        "base": case(equipment=[item("Discharge side", 75)]),
        "scenarios": [
            {"name": "<b>Heavy</b>", "changes": {"fluid": {"specific_gravity": 1.3}}},
            {"name": "Trip", "changes": {"pump": {"overspeed_percent": 5}}},
        ],
    }


def test_a_fault_turns_the_form_to_its_scenario_and_stands_at_its_field(page):
    base = case(equipment=[item("E-1", 150), item("E-2", 150)])
    load(page, {"base": base, "scenarios": [{"name": "Bad", "changes": {"equipment": [item("E-2", -5)]}}]})
    expect(field(page, "Scenario's name")).to_have_value("Bad")
    expect(field(page, "Item's MAWP").nth(1)).to_have_attribute("aria-invalid", "true")
    press(page, "Remove this scenario")
    expect_answer(page, "69.64 psig")


def test_a_scenarios_change_follows_an_item_that_is_renamed_and_outlasts_an_equal_base(page):
    scenario = {"name": "Worn", "changes": {"equipment": [item("E-1", 60)]}}
    load(page, {"base": case(equipment=[item("E-1", 150)]), "scenarios": [scenario]})
    for label, text in (
        ("Item's tag", ""),
        ("Item's tag", "E-9"),
        ("Item's MAWP", "60"),
        ("Item's MAWP", "99"),
    ):
        field(page, label).fill(text)
    saved = json.loads(download(page, "Save the request JSON"))
    assert saved["scenarios"] == [{"name": "Worn", "changes": {"equipment": [item("E-9", 60)]}}]


def test_a_doubt_is_accepted_for_one_case_and_a_change_clears_only_the_cases_that_it_reaches(page):
    base = case(equipment=[item("E-1", 150)], source={"warnings": [{"message": "Odd."}]})
    heavy = {"name": "Heavy", "changes": {"fluid": {"specific_gravity": 1.2}}}
    load(page, {"base": base, "scenarios": [heavy]})
    answer = page.locator("#output:not(.stale) #answer")
    for conclusion in ("in_doubt", "pass"):
        answer.get_by_role("button", name="Accept with a reason").first.click()
        field(page, "Why can this doubt be accepted?").fill("Seen.")
        page.keyboard.press("Enter")
        expect(answer).to_have_attribute("data-conclusion", conclusion)
    field(page, "Specific gravity (SG)").fill("1.1")
    expect(answer.locator("[data-severity=doubt]")).to_have_attribute("data-scenario", "base")
    field(page, "Suction pressure").fill("36")
    expect(answer.locator("[data-severity=doubt]")).to_have_count(2)


def outcome(response):
    """What a study comes to: each scenario's pressure and conclusion, or else that it is refused."""
    if response.status_code != 200:
        return response.status_code
    results = [each["result"] for each in response.json["results"]]
    pressures = [each["max_blocked_discharge_pressure"] for each in results]
    return response.json["conclusion"], pressures, [each["conclusion"] for each in results]


def head(feet, **more):
    return {"shutoff": {"head": q(feet, "ft")}, **more}


def test_a_study_gets_the_same_answer_after_it_has_been_through_the_form(page, client):
    boosters = [head(50, tag="B/1"), head(60)]
    base = case(suction={"pressure": q(35, "psig"), "boosters": boosters}, equipment=[item("E-1", 150, 10)])
    by_hand = [
        {"changes": {"suction": {"boosters": [head(10)]}}},
        {"changes": {"suction": {"boosters": [head(70, tag="B-3"), {"overspeed_percent": 5}]}}},
        {"without": ["/suction/boosters/B~11"], "changes": {"suction": {"boosters": [head(99)]}}},
        {"without": ["/suction/boosters"], "suction": {"pressure": q(35, "psig")}},
        {"without": ["/equipment/E-1/elevation"], "changes": {"fluid": {"api_gravity": 30, "density": None}}},
        {"without": ["/suction/liquid_height"]},
        {"without": "/equipment"},
        {"equipment": []},
        {"pump": head(80, rated={"head": q(900, "ft"), "shutoff_ratio": 1.4})},
        {"changes": {"pump": {"overspeed": 10}}},
        {"changes": {"pumps": {"overspeed_percent": 10}}},
        {"changes": {"equipment": [item("E-1", 60), item("E-1", 600)]}},
        {"change": {"fluid": {"specific_gravity": 2}}},
    ]
    studies = [{"base": base, "scenarios": [{"name": "A", **each}]} for each in by_hand]
    studies += [each["request"] for each in VERIFICATION if "scenarios" in each["request"]]
    for given, sent in zip(studies, page.evaluate(THROUGH_THE_FORM, studies), strict=True):
        assert outcome(client.post(SCENARIOS, json=sent)) == outcome(client.post(SCENARIOS, json=given)), (
            given
        )


def any_case(chance):
    def some(*choices):
        return chance.sample(choices, chance.randint(0, len(choices)))

    def pump(**more):
        feet = chance.choice([80, 120])
        kinds = [head(feet), {"curves": [curve([[0, feet], [99, 60]])]}]
        kinds.append({"rated": {"head": q(feet, "ft"), "shutoff_ratio": 1.4}})
        return chance.choice(kinds) | dict(some(("overspeed_percent", 5), ("stage_multiplier", 2))) | more

    accumulation = chance.choice([{"case": "fire"}, {"accumulation_percent": 10}])
    suction = some(
        ("relief", {"mawp": q(50, "psig"), **accumulation}),
        ("liquid_height", q(9, "ft")),
        ("boosters", some(pump(), pump(), pump(tag="B-1"), pump(tag="B-2"))),
    )
    return {
        "pump": pump(),
        "fluid": chance.choice([{"specific_gravity": 1.2}, {"api_gravity": 30}]),
        "suction": {"pressure": q(35, "psig"), **dict(suction)},
        "equipment": some(item("E-1", chance.choice([90, 300])), item("E-2", 200, chance.choice([None, -9]))),
        **dict(some(("discharge_relief", {"relieving_pressure": q(999, "psig")}))),
    }


def test_the_service_works_out_the_very_case_that_the_form_shows_for_a_scenario(page, client, calculate):
    """A scenario is edited into any other case, and then its base is too."""
    chance = random.Random(1)
    edits = [[any_case(chance) for _ in range(3)] for _ in range(40)]
    stages = page.evaluate(
        """async (edits) => {
          const { BASE, study } = await import("./static/study.js");
          const { readCase, writeCase } = await import("./static/case.js");
          const edit = (index, request) => {
            study.show(index);
            writeCase(request);
            study.takeEdit();
            study.show(0);
            return [study.request, readCase()];
          };
          return edits.map(([base, scenario, newBase]) => {
            study.load({ base, scenarios: [{ name: "A" }] });
            return [edit(0, scenario), edit(BASE, newBase)];
          });
        }""",
        edits,
    )

    def figures(result):
        ratios = {each["tag"]: each["ratio"] for each in result.get("equipment", ())}
        return result["max_blocked_discharge_pressure"], ratios, "required_relief_flow" in result

    for (_, wanted, _), (first, second) in zip(edits, stages, strict=True):
        assert figures(calculate(first[0], SCENARIOS)["results"][1]["result"]) == figures(calculate(wanted))
        alone, study = client.post(CASE, json=second[1]), client.post(SCENARIOS, json=second[0])
        assert study.status_code == alone.status_code, second
        if alone.status_code == 200:
            assert figures(study.json["results"][1]["result"]) == figures(alone.json), second
