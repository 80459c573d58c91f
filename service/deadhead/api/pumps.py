"""A pump and its head data, as a request states them."""

from contextlib import suppress
from typing import Any

from deadhead import limits
from deadhead.api.fields import Choice, Input, Invalid, Number, Part, Parts, RequestSchema, Text, WholeNumber
from deadhead.api.http.problems import Fault
from deadhead.api.output import JsonSchema, Refer
from deadhead.api.quantities import LEAST_HEAD, MOST_HEAD, DiameterSchema, HeadSchema, SpeedSchema
from deadhead.method.compare import below
from deadhead.method.curve import AT_SHUTOFF, METRES_PER, Curve, Points, shape_of
from deadhead.method.pump import CENTRIFUGAL, POSITIVE_DISPLACEMENT, Pump, Rated, Shutoff
from deadhead.method.units import FLOW

LARGEST = 1e9  # in a point, whatever its unit
LEAST_LAST_FLOW = 1e-9  # m³/s
NUMBER = (int, float)
NO_POINT: Any = None, None


class PointList(Input):
    wanted = f"a list of 2 to {limits.POINTS:,} [flow, head] pairs"

    def read(self, value: Any) -> Points:
        if type(value) is not list:
            raise self.wrong(value)
        if not 2 <= len(value) <= limits.POINTS:
            raise Invalid.because(f"Send {self.wanted}, not {len(value):,}.")
        with suppress(TypeError, ValueError):
            points = [
                (flow + 0.0, head + 0.0)
                for flow, head in value
                if 0 <= head <= LARGEST
                and -LARGEST <= flow <= LARGEST
                and type(flow) is not bool is not type(head)
            ]
            if len(points) == len(value):
                return tuple(points)
        raise Invalid(self._faults(value))

    def _faults(self, points: list[Any]) -> list[Fault]:
        faults = []
        for index, point in enumerate(points):
            flow, head = point if type(point) is list and len(point) == 2 else NO_POINT
            if type(flow) not in NUMBER or type(head) not in NUMBER:
                faults.append(Fault(f"/{index}", "Send a point as two numbers: [flow, head]."))
            elif not -LARGEST <= flow <= LARGEST:
                faults.append(Fault(f"/{index}/0", f"Send a flow from 0 to {LARGEST:g}."))
            elif not 0 <= head <= LARGEST:
                faults.append(Fault(f"/{index}/1", f"Send a head from 0 to {LARGEST:g}."))
        return faults

    def json_schema(self, refer: Refer) -> JsonSchema:
        number = {"type": "number", "minimum": -LARGEST, "maximum": LARGEST}
        point = {"type": "array", "items": number, "minItems": 2, "maxItems": 2}
        return {"type": "array", "items": point, "minItems": 2, "maxItems": limits.POINTS}


DATA_DIAMETER = Part(DiameterSchema(), "The impeller diameter at which these data hold.")
DATA_SPEED = Part(SpeedSchema(), "The speed at which these data hold.")


class CurveSchema(RequestSchema):
    """Head against flow, for one impeller at one speed."""

    model = Curve
    points = PointList(
        "[flow, head] pairs, in any order. No head is negative, and none is above 30,000 m. A digitised "
        "first flow may be below zero by up to 2% of the last.",
        required=True,
    )
    flow_unit = Choice("The unit of the flows. `gpm` is US, `igpm` imperial.", FLOW, required=True)
    head_unit = Choice(
        "The unit of the heads. A pressure is taken as measured on water.", METRES_PER, required=True
    )
    impeller_diameter = DATA_DIAMETER
    speed = DATA_SPEED
    label = Text("A name for the curve, shown in the steps and the plot.")

    def check(self, data: dict[str, Any], values: dict[str, Any]) -> list[Fault]:
        if "points" not in values:
            return []
        shape = shape_of(values["points"])
        flow_unit, head_unit = values.get("flow_unit"), values.get("head_unit")
        faults = []
        if shape.last_flow * FLOW[flow_unit or "m3/s"] < LEAST_LAST_FLOW:
            faults.append("Send points that reach a flow above zero; or send the one head as `shutoff`.")
        elif shape.first_flow < 0 and below(shape.gap, -AT_SHUTOFF):
            faults.append(
                f"The flow {shape.first_flow:g} is below zero by more than 2% of the last flow. "
                "Send flows from zero up."
            )
        if head_unit and not LEAST_HEAD <= shape.highest_head * METRES_PER[head_unit] <= MOST_HEAD:
            least, most = LEAST_HEAD / METRES_PER[head_unit], MOST_HEAD / METRES_PER[head_unit]
            faults.append(
                f"Send a curve that peaks between {least:.3g} and {most:.6g} {head_unit}, not at "
                f"{shape.highest_head:g}. Check `head_unit`."
            )
        return [Fault("/points", detail) for detail in faults]


class ShutoffSchema(RequestSchema):
    """The shut-off head on a data sheet."""

    model = Shutoff
    head = Part(HeadSchema(), "The head at zero flow.", required=True)
    impeller_diameter = DATA_DIAMETER
    speed = DATA_SPEED


class RatedSchema(RequestSchema):
    """A rated head, from which the shut-off head is estimated."""

    model = Rated
    head = Part(HeadSchema(), "The head at the rated flow.", required=True)
    shutoff_ratio = Number("Shut-off head / rated head. There is no default.", 1, 3, required=True)
    impeller_diameter = DATA_DIAMETER
    speed = DATA_SPEED


class PumpSchema(RequestSchema):
    """A pump, with exactly one of `curves`, `shutoff` and `rated`."""

    model = Pump
    exactly_one_of = "curves", "shutoff", "rated"
    tag = Text("The pump's tag.")
    type = Choice(
        "`centrifugal` if left out. A positive-displacement pump has no shut-off head, and is refused.",
        (CENTRIFUGAL, POSITIVE_DISPLACEMENT),
    )
    curves = Parts(CurveSchema(), "The maker's curves: one, or a family.", 1, limits.CURVES)
    shutoff = Part(ShutoffSchema(), "The data sheet's shut-off head.")
    rated = Part(RatedSchema(), "The rated head, where no shut-off head is known.")
    impeller_diameter = Part(DiameterSchema(), "The installed impeller. The head data must state theirs.")
    speed = Part(SpeedSchema(), "The highest speed the driver can reach. The head data must state theirs.")
    stage_multiplier = WholeNumber("The number of stages, only where the data are per stage.", 1, 1000)
    head_tolerance_percent = Number("A test tolerance to add to the head; 0 if left out.", 0, 50)

    def check(self, data: dict[str, Any], values: dict[str, Any]) -> list[Fault]:
        """A positive-displacement pump has no head data to send: let the method say why."""
        return [] if values.get("type") == POSITIVE_DISPLACEMENT else super().check(data, values)
