"""The schemas are marshmallow's, as its users know it."""

import pytest
from marshmallow import ValidationError, fields, post_dump, validate, validates

from deadhead.api.cases import CaseSchema
from deadhead.api.faults import faults_of
from deadhead.api.pumps import PumpSchema
from deadhead.api.quantities import HeadSchema
from deadhead.api.results import CaseResultSchema
from deadhead.method.discharge import max_blocked_discharge
from deadhead.method.units import Quantity
from tests.helpers import case, q


def test_validate_reports_faults_by_field():
    assert CaseSchema().validate(case()) == {}
    errors = CaseSchema().validate({"pump": "banana"})
    assert errors.keys() == {"pump", "fluid", "suction"}
    assert 'not "banana"' in errors["pump"]["_schema"][0]


def test_load_gives_the_methods_objects_and_takes_many():
    assert HeadSchema().load([q(80, "ft"), q(9, "m")], many=True) == [Quantity(80, "ft"), Quantity(9, "m")]
    result = CaseResultSchema(only=["max_blocked_discharge_pressure"]).dump(
        max_blocked_discharge(CaseSchema().load(case()))
    )
    assert result == {"max_blocked_discharge_pressure": q(69.64, "psig")}


def test_a_stock_field_a_validator_and_a_hook_all_run():
    class Extended(PumpSchema):
        model = dict
        seals = fields.Integer(validate=validate.Range(1, 2))

        @validates("tag")
        def starts_with_p(self, value, data_key):
            if not value.startswith("P"):
                raise ValidationError("No pump.")

    sent = case()["pump"] | {"seals": 3, "tag": "E-1"}
    with pytest.raises(ValidationError) as raised:
        Extended().load(sent)
    assert [fault.pointer for fault in faults_of(raised.value, sent)] == ["/seals", "/tag"]
    assert Extended().load(sent | {"seals": 2, "tag": "P-1"})["seals"] == 2


def test_a_dump_hook_runs():
    class Signed(CaseResultSchema):
        @post_dump
        def sign(self, document, **options):
            return document | {"by": "us"}

    assert Signed().dump(max_blocked_discharge(CaseSchema().load(case())))["by"] == "us"


def test_a_flood_of_unknown_fields_is_cut_short_before_it_is_collected():
    assert len(CaseSchema().validate({f"k{n}": 0 for n in range(100_000)})) < 100
