"""A pump and its head data, as a request states them."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from marshmallow import ValidationError, fields, validates_schema

from deadhead import limits
from deadhead.api.fields import Among, Between, Characters, Number, Objects, Text, WholeNumber, about, wrong
from deadhead.api.quantities import LEAST_HEAD, MOST_HEAD, DiameterSchema, HeadSchema, Measured, SpeedSchema
from deadhead.api.schemas import RequestSchema
from deadhead.api.sources import source_field
from deadhead.method.basis import RISE_NEEDS_LIQUID
from deadhead.method.compare import below
from deadhead.method.curve import AT_SHUTOFF, METRES_PER, Curve, Points, SurveyedPoints
from deadhead.method.fluid import HEAVIEST, LIGHTEST
from deadhead.method.pump import CENTRIFUGAL, POSITIVE_DISPLACEMENT, Pump, Rated, Shutoff
from deadhead.method.units import FLOW, LENGTH

LARGEST = 1e9  # in a point, whatever its unit
LEAST_LAST_FLOW = 1e-9  # m³/s
NUMBER = (int, float)
NO_POINT: Any = None, None


class PointList(fields.Field[Points]):
    """One field, not a list of lists: a curve may have thousands of points."""

    wanted = f"a list of 2 to {limits.POINTS:,} [flow, head] pairs"

    def __init__(self, *, metadata: dict[str, Any], **options: Any) -> None:
        number = {"type": "number", "minimum": -LARGEST, "maximum": LARGEST}
        point = {"type": "array", "items": number, "minItems": 2, "maxItems": 2}
        described = {"type": "array", "items": point, "minItems": 2, "maxItems": limits.POINTS}
        super().__init__(metadata=metadata | described, **options)

    def _deserialize(self, value: Any, attr: Any, data: Any, **options: Any) -> Points:
        if type(value) is not list:
            raise wrong(self.wanted, value)
        if not 2 <= len(value) <= limits.POINTS:
            raise ValidationError(f"Send {self.wanted}, not {len(value):,}.")
        with suppress(TypeError, ValueError):
            points = [
                (flow + 0.0, head + 0.0)
                for flow, head in value
                if 0 <= head <= LARGEST
                and -LARGEST <= flow <= LARGEST
                and type(flow) is not bool is not type(head)
            ]
            if len(points) == len(value):
                return SurveyedPoints(points)
        raise ValidationError(self._errors(value))

    def _errors(self, points: list[Any]) -> dict[int, Any]:
        errors: dict[int, Any] = {}
        for index, point in enumerate(points):
            flow, head = point if type(point) is list and len(point) == 2 else NO_POINT
            if type(flow) not in NUMBER or type(head) not in NUMBER:
                errors[index] = ["Send a point as two numbers: [flow, head]."]
            elif not -LARGEST <= flow <= LARGEST:
                errors[index] = {0: [f"Send a flow from 0 to {LARGEST:g}."]}
            elif not 0 <= head <= LARGEST:
                errors[index] = {1: [f"Send a head from 0 to {LARGEST:g}."]}
            if len(errors) == limits.FAULTS:
                break
        return errors


DATA_DIAMETER = Measured(DiameterSchema(), metadata=about("The impeller diameter at which these data hold."))
DATA_SPEED = Measured(SpeedSchema(), metadata=about("The speed at which these data hold."))
DATA_LIQUID = Number(
    validate=Between(LIGHTEST, HEAVIEST),
    metadata=about(
        "The SG of the liquid on which heads in a pressure unit were measured. `shutoff` and `rated` need it "
        "with such a head. It is refused with heads in ft or m."
    ),
)
READING_ERROR = Number(
    validate=Between(0, LARGEST),
    metadata=about("For data read off a chart: added to the head, in the head's own unit."),
)
DATA_SOURCE = source_field("Where these data came from, and any warnings that came with them.")


def refuse_needless_liquid(unit: str | None, values: dict[str, Any]) -> None:
    if unit in LENGTH and values.get("specific_gravity"):
        raise ValidationError(
            f"A head in {unit} is the same for every liquid. Leave this out: the liquid goes in `fluid`.",
            "specific_gravity",
        )


class CurveSchema(RequestSchema):
    """Head against flow, for one impeller at one speed."""

    model = Curve
    points = PointList(
        required=True,
        metadata=about(
            "[flow, head] pairs, in any order. No head is negative, and none is above 30,000 m. A digitised "
            "first flow may be below zero by up to 2% of the last."
        ),
    )
    flow_unit = Text(
        required=True,
        validate=Among(FLOW),
        metadata=about("The unit of the flows. `gpm` is US, `igpm` imperial."),
    )
    head_unit = Text(
        required=True,
        validate=Among(METRES_PER),
        metadata=about("The unit of the heads. A pressure is for `specific_gravity`, or else for water."),
    )
    impeller_diameter = DATA_DIAMETER
    speed = DATA_SPEED
    label = Text(
        validate=Characters(), metadata=about("A name for the curve, shown in the steps and the plot.")
    )
    specific_gravity = DATA_LIQUID
    reading_error = READING_ERROR
    source = DATA_SOURCE

    @validates_schema(skip_on_field_errors=False)
    def points_make_a_curve(self, values: dict[str, Any], **options: Any) -> None:
        if "points" not in values:
            return
        shape = values["points"].shape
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
        if faults:
            raise ValidationError(faults, "points")
        refuse_needless_liquid(head_unit, values)
        _refuse_large_error(shape.highest_head, values)


def _refuse_large_error(head: float, values: dict[str, Any]) -> None:
    if (values.get("reading_error") or 0) > head:
        raise ValidationError("Send an error smaller than the head, in the head's own unit.", "reading_error")


class DataSheetSchema(RequestSchema):
    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def a_rise_names_its_liquid(
        self, values: dict[str, Any], sent: Mapping[str, Any], **options: Any
    ) -> None:
        if head := values.get("head"):
            if head.unit not in LENGTH and sent.get("specific_gravity") is None:
                raise ValidationError(RISE_NEEDS_LIQUID, "specific_gravity")
            refuse_needless_liquid(head.unit, values)
            _refuse_large_error(head.value, values)


class ShutoffSchema(DataSheetSchema):
    """The shut-off head on a data sheet.

    A `head` in a pressure unit needs `specific_gravity`, and one in a length unit takes none.
    """

    model = Shutoff
    head = Measured(HeadSchema(), required=True, metadata=about("The head at zero flow."))
    impeller_diameter = DATA_DIAMETER
    speed = DATA_SPEED
    specific_gravity = DATA_LIQUID
    reading_error = READING_ERROR
    source = DATA_SOURCE


class RatedSchema(DataSheetSchema):
    """A rated head, from which the shut-off head is estimated.

    A `head` in a pressure unit needs `specific_gravity`, and one in a length unit takes none.
    """

    model = Rated
    head = Measured(HeadSchema(), required=True, metadata=about("The head at the rated flow."))
    shutoff_ratio = Number(
        required=True,
        validate=Between(1, 3),
        metadata=about("Shut-off head / rated head. There is no default."),
    )
    impeller_diameter = DATA_DIAMETER
    speed = DATA_SPEED
    specific_gravity = DATA_LIQUID
    source = DATA_SOURCE


class PumpSchema(RequestSchema):
    """A pump, with exactly one of `curves`, `shutoff` and `rated`."""

    model = Pump
    exactly_one_of = "curves", "shutoff", "rated"
    tag = Text(validate=Characters(), metadata=about("The pump's tag."))
    type = Text(
        validate=Among((CENTRIFUGAL, POSITIVE_DISPLACEMENT)),
        metadata=about(
            "`centrifugal` if left out. A positive-displacement pump has no shut-off head, and is refused."
        ),
    )
    curves = Objects(CurveSchema(), 1, limits.CURVES, metadata=about("The maker's curves: one, or a family."))
    shutoff = fields.Nested(ShutoffSchema(), metadata=about("The data sheet's shut-off head."))
    rated = fields.Nested(RatedSchema(), metadata=about("The rated head, where no shut-off head is known."))
    impeller_diameter = Measured(
        DiameterSchema(), metadata=about("The installed impeller. The head data must state theirs.")
    )
    speed = Measured(
        SpeedSchema(),
        metadata=about("The highest speed the driver can reach. The head data must state theirs."),
    )
    stage_multiplier = WholeNumber(
        validate=Between(1, 1000, noun="a whole number"),
        metadata=about("The number of stages, only where the data are per stage."),
    )
    head_tolerance_percent = Number(
        validate=Between(0, 50), metadata=about("A test tolerance to add to the head; 0 if left out.")
    )
    overspeed_percent = Number(
        validate=Between(0, 50, advice="For a trip at 110%, send 10."),
        metadata=about("A driver's trip or top frequency, above `speed` or the data's speed. Needs no rpm."),
    )

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def has_head_data(self, values: dict[str, Any], sent: Mapping[str, Any], **options: Any) -> None:
        """A positive-displacement pump has none to send: let the method say why."""
        if values.get("type") != POSITIVE_DISPLACEMENT:
            self.check_exactly_one(sent)
