"""Every input field of the schema appears on the sheet, so that a new one cannot be forgotten.

One test fails until a new field is in a request below. The other then fails until the sheet prints it.
"""

import base64
import io
import re
from itertools import count

import pytest
from marshmallow import fields
from PIL import Image

from deadhead.api.cases import CaseSchema
from deadhead.api.changes import CHANGEABLE
from deadhead.api.quantities import Measured
from deadhead.api.scenarios import StudySchema
from deadhead.method.scenarios import PARTS
from tests.helpers import case, q
from tests.web.reading import printed, printed_markup

SERIAL = count(101)


def own(number):
    """Return a number near this one, whose digits no other input has."""
    return float(f"{number * (1 + next(SERIAL) / 10_000):.5g}")


def amount(number, unit):
    return q(own(number), unit)


def text(name):
    return f"{name}-{next(SERIAL)}"


def source():
    return {
        "document": text("document"),
        "location": text("page"),
        "sha256": f"{next(SERIAL):064x}",
        "warnings": [{"code": text("code"), "message": text("message")}],
    }


def picture():
    saved = io.BytesIO()
    Image.new("RGB", (2, 2)).save(saved, "PNG")
    return f"data:image/png;base64,{base64.b64encode(saved.getvalue()).decode()}"


def pump(kind):
    data = {
        "impeller_diameter": amount(9, "in"),
        "speed": amount(1750, "rpm"),
        "specific_gravity": own(0.9),
        "source": source(),
    }
    points = [[0, own(4)], [own(400), own(3)], [own(900), own(1)]]
    curve = {"points": points, "flow_unit": "igpm", "head_unit": "psi", "label": text("label")}
    head_data = {
        "curves": [data | curve | {"reading_error": own(0.1)}],
        "shutoff": data | {"head": amount(4, "psi"), "reading_error": own(0.1)},
        "rated": data | {"head": amount(3, "psi"), "shutoff_ratio": own(1.2)},
    }
    return {
        kind: head_data[kind],
        "tag": text("pump"),
        "type": "centrifugal",
        "impeller_diameter": amount(8.5, "in"),
        "speed": amount(1800, "rpm"),
        "stage_multiplier": 7,
        "head_tolerance_percent": own(3),
        "overspeed_percent": own(5),
    }


def full_case(kind, fluid, vessel):
    return {
        "id": text("case"),
        "pump": pump(kind),
        "fluid": fluid,
        "suction": {
            "pressure": amount(20, "psig"),
            "relief": {"mawp": amount(30, "psig"), **vessel},
            "liquid_height": amount(6, "ft"),
            "boosters": [pump(kind)],
        },
        "atmospheric_pressure": amount(90, "kPaa"),
        "output_units": {"pressure": "psi", "length": "ft", "flow": "L/min"},
        "equipment": [
            {
                "tag": text("item"),
                "mawp": amount(200, "psig"),
                "elevation": amount(2, "m"),
                "hydrotest_pressure": amount(25, "barg"),
            }
        ],
        "discharge_relief": {
            "relieving_pressure": amount(220, "psig"),
            "elevation": amount(11, "ft"),
            "pumps_running": 13,
        },
        "heating": {
            "shutoff_power": amount(8, "kW"),
            "specific_heat": amount(4, "kJ/kg/K"),
            "allowed_rise": amount(10, "K"),
            "liquid_volume": amount(20, "L"),
        },
        "source": source(),
        "accepted": [{"code": text("code"), "reason": text("reason")}],
        "figures": [{"caption": text("caption"), "image": picture()}],
    }


def full_cases():
    return [
        full_case("curves", {"specific_gravity": own(0.8)}, {"case": "multiple_devices"}),
        full_case("shutoff", {"density": amount(800, "kg/m3")}, {"accumulation_percent": own(12)}),
        full_case("rated", {"api_gravity": own(30)}, {"case": "fire"}),
    ]


def full_study(base, replacing, changing):
    accepted = [{"code": text("code"), "reason": text("reason")}]
    scenarios = [
        {"name": text("scenario"), "accepted": accepted, **{part: replacing[part] for part in PARTS}},
        {"name": text("scenario"), "changes": {part: changing[part] for part in CHANGEABLE}},
        {"name": text("scenario"), "without": ["/heating"]},
    ]
    return {"base": base, "scenarios": scenarios}


CASES = full_cases()
STUDIES = [full_study(*each) for each in zip(full_cases(), full_cases(), full_cases(), strict=True)]


def schema_paths(schema, path=""):
    for name, field in schema.fields.items():
        inner = field.inner if isinstance(field, fields.List) else field
        if isinstance(inner, fields.Nested) and not isinstance(inner, Measured):
            yield from schema_paths(inner.schema, f"{path}/{name}")
        else:
            yield f"{path}/{name}"


def inputs(value, path=""):
    """Yield each input of a request with its path. A quantity is one input."""
    if isinstance(value, list):
        for each in value:
            yield from inputs(each, path)
    elif isinstance(value, dict) and value.keys() != {"value", "unit"}:
        for name, each in value.items():
            yield from inputs(each, f"{path}/{name}")
    else:
        yield path, value


def as_printed(path, value):
    if isinstance(value, dict):
        return f"{value['value']:g} {value['unit']}"
    if path.endswith("/without"):
        return f"Left out on purpose: {value[1:]}"
    return value.replace("_", " ") if isinstance(value, str) else f"{value:g}"


def missing_from(document, request):
    text = printed(document)
    return [
        (path, value)
        for path, value in inputs(request)
        if not (
            f'<img src="{value}"' in printed_markup(document)
            if path.endswith("/image")
            else re.search(rf"(?<![\w.]){re.escape(as_printed(path, value))}(?!\w|\.\d)", text)
        )
    ]


@pytest.mark.parametrize(("schema", "requests"), [(CaseSchema(), CASES), (StudySchema(), STUDIES)])
def test_the_requests_here_use_every_field_of_the_schema(schema, requests):
    assert {path for request in requests for path, _ in inputs(request)} == set(schema_paths(schema))


@pytest.mark.parametrize("sent", CASES + STUDIES)
def test_every_input_is_printed(sheet, sent):
    assert missing_from(sheet(sent), sent) == []


def test_an_input_that_is_only_in_the_hidden_request_counts_as_missing(sheet):
    document = sheet(case()).replace('<pre id="request">', '<pre id="request">secret ')
    assert missing_from(document, {"id": "secret"}) == [("/id", "secret")]
