"""Uses the generated Python client, and prints expected.txt. Arguments: a URL and a curve file."""

import os
import sys
from contextlib import suppress

import deadhead_client as api

url, curve_file = sys.argv[1:]
client = api.ApiClient(api.Configuration(host=url, access_token=os.environ.get("DEADHEAD_API_KEY")))


def new_case(suction=35, mawp=None):
    return api.Case(
        pump=api.Pump(shutoff=api.Shutoff(head=api.Head(value=80, unit="ft"))),
        fluid=api.Fluid(specific_gravity=1),
        suction=api.Suction(pressure=api.PressureLevel(value=suction, unit="psig")),
        equipment=mawp and [api.Equipment(tag="E-1", mawp=api.Rating(value=mawp, unit="psig"))],
    )


def shown(pressure):
    return f"{pressure.value} {pressure.unit}"


def report(name, case):
    result = api.CalculationsApi(client).max_blocked_discharge(case)
    pressure = shown(result.max_blocked_discharge_pressure)
    print(f"{name}: {result.conclusion}, {result.verdict or 'no verdict'}, {pressure}")
    return result


for misspelt in (lambda: api.Pump(overspeed=10), lambda: api.Pump.from_dict({"overspeed": 10})):
    with suppress(ValueError):
        misspelt()
        sys.exit("A misspelt field must raise an error, and not be dropped.")

report("rated 150 psig", new_case(mawp=150))
report("rated 60 psig", new_case(mawp=60))
report("not rated", new_case(suction=2200.123456))

parsed = api.CurvesApi(client).parse_curves(file=curve_file)
on_a_curve = new_case(mawp=150)
on_a_curve.pump = api.Pump(curves=[api.Curve.from_json(curve.to_json()) for curve in parsed.curves])
for warning in report("from a curve file", on_a_curve).warnings:
    if warning.severity == "doubt":
        print("its doubt:", warning.code)

trip = api.Scenario(name="trip", changes=api.Changes(pump=api.PumpChanges(overspeed_percent=10)))
study = api.Study(base=new_case(mawp=75), scenarios=[trip])
comparison = api.ScenariosApi(client).max_blocked_discharge_scenarios(study)
print(f"study: {comparison.conclusion}, {shown(comparison.max_blocked_discharge_pressure)}")

two_ways = new_case()
two_ways.fluid.api_gravity = 10
try:
    report("not refused", two_ways)
except api.ApiException as refusal:
    print("refusal:", refusal.data.status, refusal.data.code, refusal.data.errors[0].pointer)

sheet = api.SheetApi(client).max_blocked_discharge_sheet(new_case(mawp=150)).decode()
print("sheet shows:", "69.64" if "69.64" in sheet else sheet)

lists = api.RegisterApi(client)
pumps = lists.max_blocked_discharge_register(file=("pumps.csv", lists.register_template()))
second = shown(pumps.results[1].result.max_blocked_discharge_pressure)
print(f"template: {pumps.summary.calculated} pumps, the second at {second}")

later = api.Fault.from_json('{"pointer": "", "detail": "", "later": 1}')
print("a later release's field is kept:", later.additional_properties["later"])
