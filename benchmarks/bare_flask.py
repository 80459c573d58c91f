"""The yardstick: the three-step sum on Flask, with no validation, no log and no working."""

from flask import Flask, request

app = Flask(__name__)


@app.post("/max-blocked-discharge")
def max_blocked_discharge() -> dict[str, object]:
    case = request.get_json()
    pump = case["pump"]
    curve = next(each for each in pump["curves"] if each["impeller_diameter"] == pump["impeller_diameter"])
    head = max(head for _, head in curve["points"])
    deadhead = 0.433 * head * case["fluid"]["specific_gravity"]
    total = case["suction"]["pressure"]["value"] + deadhead
    return {"max_blocked_discharge_pressure": {"value": total, "unit": "psig"}}
