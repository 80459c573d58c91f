"""Each way in which the page could show a pass that is not one, in Chromium and in Firefox."""

import base64
import io
import json

import pytest
from PIL import Image

from tests.browser.test_chart import TICKS, scan
from tests.files.chart.drawn import chart
from tests.helpers import case, item, q

PER_STAGE = "Flow (gpm),Head per stage (ft)\n0,80\n200,76\n400,61\n"
HEADINGS = "Tag,Shutoff head (ft),SG,Suction pressure (psig),MAWP (psig)"


def picture():
    Image.new("RGB", (8, 8)).save(saved := io.BytesIO(), "PNG")
    return f"data:image/png;base64,{base64.b64encode(saved.getvalue()).decode()}"


def mark_head_axis(user):
    user.open("scan.png", scan())
    user.sees("#chart-reading", "Click 3 ticks")
    user.choose("Unit of the head axis", "ft")
    for count, (value, y) in enumerate(TICKS.items(), 1):
        user.marks(102, y + 2)
        user.type(f"Value of head tick {count}", str(value))


def confirm_head(user, x, y):
    user.marks(x, y)
    user.sees("#chart-reading", "Highest head")
    user.press("Confirm")


def test_a_scenario_follows_the_base_field_by_field(user):
    user.enters_case(head="200", suction="35", mawp="150")
    user.press("Add a scenario")
    user.press("Pump")
    user.type("Overspeed (%)", "10")
    user.sees_answer("139.79 psig", "Pass")  # 35 + 0.433 × 200 × 1.1²
    user.press("Base")
    user.type("Shut-off head", "250")
    user.sees_answer("165.98 psig", "Fail")  # 35 + 0.433 × 250 × 1.1²
    user.reload()
    user.sees_answer("165.98 psig", "Fail")
    user.press("Scenario 1")
    assert user.texts(".override") == ["Base: empty. Reset"]
    user.press("Reset Overspeed (%) to the base")
    user.sees_answer("143.25 psig", "Pass")


def test_a_saved_scenario_that_lost_the_stages_stays_in_doubt_while_the_base_is_changed(user):
    pump = case()["pump"]
    base = case(pump=pump | {"stage_multiplier": 4}, equipment=[item("E-1", 185)])
    trip = {"name": "Trip", "pump": pump | {"overspeed_percent": 10}}
    user.open("study.json", json.dumps({"base": base, "scenarios": [trip]}))
    user.sees_answer("173.56 psig", "In doubt")  # 35 + 0.433 × 80 × 4
    user.type("Suction pressure", "36")
    user.sees_answer("174.56 psig", "In doubt")
    user.press("Trip")
    user.press("Reset Stage multiplier to the base")
    user.sees_answer("203.66 psig", "Fail")  # 36 + 0.433 × 80 × 4 × 1.1²


def test_a_curve_files_doubt_stands_until_it_is_accepted_and_returns_with_any_change(user):
    user.enters_case(head="10", suction="35", mawp="150")
    user.open("stages.csv", PER_STAGE)
    user.sees_answer("69.64 psig", "In doubt")
    user.reload()
    user.sees("#answer [data-code=head_per_stage]", "stage")
    user.accepts("The data sheet says one stage.")
    user.sees_answer("69.64 psig", "Pass")
    user.sees("#answer", "The data sheet says one stage.")
    user.type("Suction pressure", "36")
    user.sees_answer("70.64 psig", "In doubt")
    user.sees("#withdrawn", "cleared")


def test_a_row_of_a_list_keeps_its_doubt_and_its_source_in_the_calculator(user):
    user.open("site.csv", f"{HEADINGS},Other pressure (psig)\nP-1,80,1,35,150,400\n")
    user.sees("#register-results tbody", "P-1", "In doubt")
    assert "✓" not in user.texts("#register-results")[0]
    user.press("P-1")
    user.sees_answer("69.64 psig", "In doubt")
    user.sees("#answer", "Other pressure")
    user.sees(".carried", "site.csv")
    user.type("Shut-off head", "90")
    user.sees_answer("73.97 psig", "In doubt")


def test_a_refused_row_takes_its_fault_into_the_calculator_as_a_doubt(user):
    user.open("site.csv", f"{HEADINGS}\nP-1,80,heavy,35,150\nP-2,80,1,35,150\n")
    user.sees("#register-results tbody tr:first-child", "P-1", "Refused")
    user.press("P-1")
    user.type("Specific gravity (SG)", "1")
    user.sees_answer("69.64 psig", "In doubt")
    user.sees("#answer", "heavy")
    assert len(user.texts("#answer [data-severity=doubt]")) == 1


def test_typing_over_a_head_that_was_read_off_a_chart_removes_the_note_and_the_allowance(user):
    source = {"document": "maker.pdf", "location": "page 2"}
    shutoff = {"head": q(80, "ft"), "reading_error": 10, "source": source}
    user.open("read.json", json.dumps(case(pump={"shutoff": shutoff}, equipment=[item("E-1", 150)])))
    user.sees_answer("73.97 psig", "Pass")  # 35 + 0.433 × (80 + 10)
    user.sees(".carried", "Read off the chart in maker.pdf, page 2")
    user.type("Shut-off head", "100")
    user.sees_answer("78.3 psig", "Pass")
    assert user.texts(".carried") == []


def test_a_charts_doubt_outlasts_typing_and_a_slip_that_is_put_right_loses_nothing(user):
    uneven = {"code": "axis_uneven", "message": "The head axis is uneven."}
    source = {"document": "maker.pdf", "location": "page 2", "warnings": [uneven]}
    pump = {"shutoff": {"head": q(80, "ft"), "reading_error": 10, "source": source}}
    figures = [{"caption": "maker.pdf, page 2", "image": picture()}]
    user.open("read.json", json.dumps(case(pump=pump, equipment=[item("E-1", 71)], figures=figures)))
    user.sees_answer("73.97 psig", "Fail")  # 35 + 0.433 × (80 + 10)
    user.type("Shut-off head", "81")
    user.sees_answer("70.07 psig", "In doubt")
    assert user.texts("#figures li") == []
    user.type("Shut-off head", "80")
    user.sees_answer("73.97 psig", "Fail")
    user.choose("Unit of shut-off head", "m")
    user.choose("Unit of shut-off head", "ft")
    user.reload()
    user.sees_answer("73.97 psig", "Fail")
    user.sees(".carried", "Read off the chart in maker.pdf, page 2")
    user.sees("#figures", "maker.pdf")


def test_a_scenarios_head_is_reset_together_with_its_source_and_its_reading_error(user):
    source = {"document": "maker.pdf", "location": "page 2"}
    doubted = source | {"warnings": [{"code": "axis_uneven", "message": "The head axis is uneven."}]}
    pump = {"shutoff": {"head": q(80, "ft"), "reading_error": 10, "source": source}}
    changes = {
        "shutoff": {"head": q(70, "ft"), "reading_error": 1, "source": doubted},
        "overspeed_percent": 10,
    }
    study = {
        "base": case(pump=pump, equipment=[item("E-1", 80)]),
        "scenarios": [{"name": "Trip", "changes": {"pump": changes}}],
    }
    for label in ("Source of the head", "Shut-off head"):
        user.open(f"{label}.json", json.dumps(study))
        user.sees_answer("73.97 psig", "In doubt")  # the base: 35 + 0.433 × (80 + 10)
        user.press("Trip")
        user.press(f"Reset {label} to the base")
        user.sees_answer("82.15 psig", "Fail")  # 35 + 0.433 × (80 + 10) × 1.1²


def test_a_refused_curve_is_not_passed_over_by_a_new_scenario_or_a_reload(user):
    user.enters_case(head="80", suction="35", mawp="150")
    user.press("Pump")
    user.type("Paste a curve's cells", "Q (gpm),H\n0,400\n99,390")
    user.sees("#curve-status .refusal", "unit")
    user.press("Add a scenario")
    user.sees("#message", "No answer", "a pasted table", "Base")
    user.reload()
    user.sees("#message", "No answer", "a pasted table")
    assert user.texts("#answer") == []
    user.press("Go on without it")
    user.sees_answer("69.64 psig", "Pass")


def test_a_chart_brings_its_source_and_its_picture_and_they_go_with_the_curve(user):
    user.enters_case(head="10", suction="35", mawp="5000")
    user.open("maker.pdf", chart(1, unit="ft", family=3, droop=0).pdf)
    user.picks("Curve 1")
    user.press("Confirm")
    user.sees("#figures", "maker.pdf")
    user.reload()
    user.press("Curve 1")
    user.sees(".carried", "Read off the chart in maker.pdf")
    user.press("Remove the curves")
    assert user.texts("#figures li") == []


def test_a_curve_that_is_clicked_only_far_from_zero_flow_is_in_doubt(user):
    user.enters_case(head="10", suction="35", mawp="68")  # the curve's 81.5 ft give 70.3 psig
    mark_head_axis(user)
    confirm_head(user, 350, 214)  # 71.5 ft, at 250 gpm
    user.sees_answer("66.", "In doubt")


def test_a_scenario_that_reads_the_bases_chart_keeps_its_reading_when_the_base_is_typed_over(user):
    user.enters_case(head="10", suction="35", mawp="70.4")
    mark_head_axis(user)
    confirm_head(user, 103, 240)
    user.sees_answer("63.", "Pass")  # 35 + 0.433 × (65 + 0.5)
    user.press("Add a scenario")
    user.press("Back to the chart")
    confirm_head(user, 103, 174)
    user.sees("#figures", "green: 65", "green: 81")
    user.press("Base")
    user.type("Shut-off head", "60")
    user.sees("#output:not(.stale) #comparison", "base: 60 ft")
    user.sees_answer("70.5", "Fail")  # 35 + 0.433 × (81.5 + 0.5). With no reading error it would pass.
    user.press("Scenario 1")
    user.sees(".carried", "Read off the chart in scan.png")


def test_filling_in_the_vessel_cannot_lower_the_answer(user):
    user.enters_case(head="80", suction="130", mawp="150")
    user.press("Suction")
    user.type("Vessel's rating", "50")
    user.choose("Relief case", "single_device")
    user.sees("#answer [data-code=suction_above_relief]", "130")
    user.sees_answer("164.64 psig", "Fail")  # 130 + 0.433 × 80


@pytest.mark.parametrize("locale", ["de-DE"])
def test_a_decimal_comma_is_taken_and_a_number_with_two_readings_is_asked_about(user):
    user.enters_case(head="80", gravity="1,5", suction="2,5", mawp="150")
    user.sees_answer("54.46 psig", "Pass")  # 2.5 + 0.433 × 80 × 1.5
    for typed in ("1,200", "1.200"):
        user.type("Shut-off head", typed)
        user.sees("#shutoff-head .question", typed, "1200", "1,2")
        user.sees("#message", "No answer")
        assert user.texts("#answer") == []
    user.press("1200")
    user.sees_answer("781.9 psig", "Fail")  # 2.5 + 0.433 × 1200 × 1.5


def test_no_rating_is_no_pass(user):
    user.press("Load the example")
    user.sees_answer("69.64 psig", "No rating")
