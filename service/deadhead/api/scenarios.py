"""Scenarios for one pump, and how they compare."""

from collections.abc import Mapping
from typing import Any

from marshmallow import ValidationError, fields, post_load, validate, validates_schema

from deadhead import limits
from deadhead.api.cases import (
    CaseSchema,
    DischargeReliefSchema,
    EquipmentSchema,
    FluidSchema,
    HeatingSchema,
    SuctionSchema,
    rating_errors,
)
from deadhead.api.changes import ChangesSchema
from deadhead.api.fields import Characters, Objects, Text, about
from deadhead.api.overlay import laid_over, without_nulls
from deadhead.api.pumps import PumpSchema
from deadhead.api.results import (
    VERSION,
    Amount,
    CaseResultSchema,
    CautionSchema,
    FlowResultSchema,
    GaugeResultSchema,
    PressureResultSchema,
    conclusion_field,
)
from deadhead.api.schemas import RequestSchema, ResultSchema
from deadhead.api.sources import accepted_field
from deadhead.method.discharge import Case
from deadhead.method.equipment import VERDICTS
from deadhead.method.scenarios import BASE, Scenario, Study

REPLACES = about("Replaces the base's part whole. To keep the rest of that part, use `changes` instead.")
MOST_LEFT_OUT = 2 * limits.EQUIPMENT


def _not_too_many(pointers: Any) -> Any:
    if isinstance(pointers, list) and len(pointers) > MOST_LEFT_OUT:
        raise ValidationError(f"Give at most {MOST_LEFT_OUT} pointers, not {len(pointers):,}.")
    return pointers


class ScenarioSchema(RequestSchema):
    """What differs from the base. `without` is applied first, then whole parts, and then `changes`."""

    model = Scenario
    name = Text(
        required=True, validate=Characters(1), metadata=about("Unique in the request, and not `base`.")
    )
    pump = fields.Nested(PumpSchema(), metadata=REPLACES)
    fluid = fields.Nested(FluidSchema(), metadata=REPLACES)
    suction = fields.Nested(SuctionSchema(), metadata=REPLACES)
    equipment = Objects(EquipmentSchema(), 0, limits.EQUIPMENT, metadata=REPLACES)
    discharge_relief = fields.Nested(DischargeReliefSchema(), metadata=REPLACES)
    heating = fields.Nested(HeatingSchema(), metadata=REPLACES)
    changes = fields.Nested(ChangesSchema(), metadata=about("Laid over the base, field by field."))
    without = fields.List(
        Text(validate=Characters(1, 2 * limits.TEXT)),
        pre_load=_not_too_many,
        metadata=about(
            "JSON Pointers to inputs of the base that are left out on purpose, such as `/suction/boosters`. "
            "An item or a booster is named by its index or its tag."
        )
        | {"maxItems": MOST_LEFT_OUT},
    )
    accepted = accepted_field("The doubts accepted for this scenario. The base's acceptances do not count.")


class StudySchema(RequestSchema):
    """A base case, and scenarios that each change parts of it."""

    model = Study
    base = fields.Nested(
        CaseSchema(), required=True, metadata=about("The case as it stands. All results take its units.")
    )
    scenarios = Objects(
        ScenarioSchema(),
        1,
        limits.SCENARIOS,
        required=True,
        metadata=about("Each is worked out on the base."),
    )

    @validates_schema(skip_on_field_errors=False)
    def names_and_ratings_are_sound(self, values: dict[str, Any], **options: Any) -> None:
        base = values.get("base")
        atmosphere = base.atmospheric_pressure if isinstance(base, Case) else None
        names, errors = {BASE, ""}, {}
        for index, scenario in enumerate(values.get("scenarios", ())):
            faults = rating_errors(scenario.parts, atmosphere)
            if (name := scenario.name.strip().casefold()) in names:
                faults["name"] = ["Give each scenario a name of its own, and not `base`."]
            names.add(name)
            if faults:
                errors[index] = faults
        if errors:
            raise ValidationError({"scenarios": errors})

    @post_load(pass_original=True)
    def build(self, values: dict[str, Any], sent: Mapping[str, Any], **options: Any) -> Study:
        base, scenarios, errors = without_nulls(sent["base"]), [], {}
        for index, (scenario, as_sent) in enumerate(zip(values["scenarios"], sent["scenarios"], strict=True)):
            try:
                scenarios.append(laid_over(base, scenario, without_nulls(as_sent)))
            except ValidationError as error:
                errors[index] = error.messages
        if errors:
            self.handle_error(ValidationError({"scenarios": errors}), sent)
        return Study(values["base"], tuple(scenarios))


class ScenarioResultSchema(ResultSchema):
    """One scenario's outcome."""

    name = fields.String(required=True, metadata=about("The scenario's name, or `base`."))
    change = Amount(PressureResultSchema(), required=True, metadata=about("Its pressure less the base's."))
    result = fields.Nested(
        CaseResultSchema(), required=True, metadata=about("What the single route gives for it.")
    )


class ComparisonSchema(ResultSchema):
    """The scenarios side by side. The pressure, the verdict and the flow are each the worst of any."""

    conclusion = conclusion_field(
        "The field to test. It is the first of these that applies. `fail`: an item exceeds its MAWP in any "
        "scenario. `in_doubt`: a warning is a doubt. `no_rating`: nothing was compared with a rating. `pass`."
    )
    governing_scenario = fields.String(
        required=True,
        metadata=about("By the worst verdict, then the highest ratio, then the highest pressure."),
    )
    max_blocked_discharge_pressure = Amount(
        GaugeResultSchema(), required=True, metadata=about("The highest of any scenario.")
    )
    verdict = fields.String(
        validate=validate.OneOf(list(VERDICTS)),
        metadata=about("The worst of any scenario. Needs `equipment`."),
    )
    required_relief_flow = Amount(
        FlowResultSchema(), metadata=about("The largest of any scenario. Needs `discharge_relief`.")
    )
    warnings = fields.List(
        fields.Nested(CautionSchema()),
        required=True,
        metadata=about("The doubts of every scenario, accepted or not, and what the study does not cover."),
    )
    results = fields.List(
        fields.Nested(ScenarioResultSchema()),
        required=True,
        metadata=about("`base` first, then in request order."),
    )
    method_version = VERSION
