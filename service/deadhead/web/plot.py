"""The geometry of the pump-curve plot. `templates/plot.svg` draws it."""

from math import dist
from typing import NamedTuple

from deadhead.method.compare import equal
from deadhead.method.curve import Curve, Points, Reading
from deadhead.method.discharge import BlockedDischarge, Case
from deadhead.method.relief import flow_factor, scaled_curve
from deadhead.method.units import FLOW, LENGTH
from deadhead.web.axis import Axis
from deadhead.web.inputs import describe
from deadhead.wording import shortened

LEFT, RIGHT, TOP, BOTTOM = 64, 560, 34, 300
LABEL_HEIGHT, LABEL_LETTERS = 15, 17
MOST_MARKERS = 30
LEAST_GAP = 3  # between the points of a drawn line, which is itself this thick

Spot = tuple[float, float]


class Trace(NamedTuple):
    spots: list[Spot]
    name: str = ""

    @property
    def points(self) -> str:
        return " ".join(f"{x:g},{y:g}" for x, y in self.spots)


class Label(NamedTuple):
    x: float
    y: float
    text: str


class Plot:
    """The maker's curves are `governing` and `others`. `extrapolated` and `scaled` are the method's."""

    def __init__(self, case: Case, result: BlockedDischarge, reading: Reading) -> None:
        scaled, units = result.scaled, result.units
        self._per_flow, self._per_head = FLOW[units.flow], LENGTH[units.length]
        curves = [_in_si(curve) for curve in case.pump.curves]
        self.is_scaled = not (equal(scaled.head, result.basis.head) and equal(flow_factor(scaled), 1))
        installed = scaled_curve(reading, scaled) if self.is_scaled else ()

        flow = result.required_relief_flow
        self.pumps = (case.discharge_relief and case.discharge_relief.pumps_running) or 1
        flow = self.relief_flow = flow and flow._replace(value=flow.value / self.pumps)  # of one pump
        points = [
            (0.0, scaled.head),
            (0.0, result.basis.head),
            (flow.si if flow else 0.0, 0.0),
            *installed,
            *(p for each in curves for p in each),
        ]
        self.bottom = BOTTOM
        self.x = Axis((max(flow, 0) / self._per_flow for flow, _ in points), LEFT, RIGHT, intervals=7)
        self.y = Axis((head / self._per_head for _, head in points), BOTTOM, TOP)
        self.shutoff_y = self._spot(0, scaled.head)[1]

        self.others = [
            self._trace(each, describe(curve) or f"curve {number}")
            for number, (curve, each) in enumerate(zip(case.pump.curves, curves, strict=True), 1)
        ]
        self.governing = self.others.pop(result.basis.curve_number - 1)
        self.scaled = self._trace(installed, "as installed") if installed else None
        self.markers = self.governing.spots if len(self.governing.spots) <= MOST_MARKERS else []
        to_shutoff = Trace([self._spot(0, result.basis.head), self.governing.spots[0]])
        self.extrapolated = to_shutoff if reading.line else None
        self.relief_x = self._spot(flow.si, 0)[0] if flow and flow.value else None

    def labels(self) -> list[Label]:
        """Return a label for each curve's end, but none that would overprint a more important one."""
        placed: list[Label] = []
        for trace in filter(None, [self.governing, self.scaled, *self.others]):
            x, y = trace.spots[-1]
            if all(abs(y - other.y) >= LABEL_HEIGHT or abs(x - other.x) > 125 for other in placed):
                placed.append(Label(x, y, shortened(trace.name, LABEL_LETTERS)))
        return placed

    def _spot(self, flow: float, head: float) -> Spot:
        return self.x.at(max(flow, 0) / self._per_flow), self.y.at(head / self._per_head)

    def _trace(self, points: Points, name: str) -> Trace:
        """Return the line through the points. Of a dense curve, leave out those that the eye cannot part."""
        first, *between, last = (self._spot(*point) for point in points)
        spots = [first]
        for spot in between:
            if dist(spot, spots[-1]) >= LEAST_GAP:
                spots.append(spot)
        return Trace([*spots, last], name)


def _in_si(curve: Curve) -> Points:
    per_flow, per_head = FLOW[curve.flow_unit], curve.metres_per_unit
    return tuple((flow * per_flow, head * per_head) for flow, head in sorted(curve.points))
