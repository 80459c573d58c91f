"""The peer: the same work on FastAPI: pydantic models, `deadhead.method`, our response, a log line."""

import time
from typing import Annotated, Literal

from fastapi import FastAPI
from pydantic import AfterValidator, BaseModel, Field

from deadhead.method import METHOD_VERSION, curve, discharge, fluid, pump, suction, units
from deadhead.ops.logs import log_request, new_request_id


class Model(BaseModel, extra="forbid"):
    pass


class Diameter(Model):
    value: float = Field(gt=0, strict=True)
    unit: Literal["in", "mm"]


class Speed(Model):
    value: float = Field(gt=0, strict=True)
    unit: Literal["rpm"]


class Level(Model):
    value: float = Field(strict=True)
    unit: Literal["psig", "psia", "barg", "bara"]


as_quantity = AfterValidator(lambda given: units.Quantity(given.value, given.unit))


class Curve(Model):
    points: tuple[tuple[float, Annotated[float, Field(ge=0)]], ...] = Field(min_length=2, max_length=2000)
    flow_unit: Literal["gpm", "m3/h"]
    head_unit: Literal["ft", "m"]
    impeller_diameter: Annotated[Diameter, as_quantity] | None = None
    speed: Annotated[Speed, as_quantity] | None = None


class Pump(Model):
    curves: list[Curve] = Field(min_length=1, max_length=50)
    impeller_diameter: Annotated[Diameter, as_quantity] | None = None


class Fluid(Model):
    specific_gravity: float = Field(ge=0.05, le=25, strict=True)


class Suction(Model):
    pressure: Annotated[Level, as_quantity]


class Case(Model):
    pump: Pump
    fluid: Fluid
    suction: Suction


class Amount(Model, from_attributes=True):
    value: Annotated[float, AfterValidator(units.rounded)]
    unit: str


class Step(Model, from_attributes=True):
    id: str
    description: str
    formula: str
    result: Amount


class Caution(Model, from_attributes=True):
    code: str
    message: str
    severity: str


class Result(Model, from_attributes=True):
    conclusion: str
    max_blocked_discharge_pressure: Amount
    suction_pressure: Amount
    deadhead_pressure: Amount
    shutoff_head: Amount
    warnings: list[Caution]
    steps: list[Step]
    method_version: str = METHOD_VERSION


app = FastAPI()


@app.post("/max-blocked-discharge")
async def max_blocked_discharge(case: Case) -> Result:
    started = time.perf_counter()
    curves = tuple(curve.Curve(**vars(each)) for each in case.pump.curves)
    result = Result.model_validate(
        discharge.max_blocked_discharge(
            discharge.Case(
                pump.Pump(curves=curves, impeller_diameter=case.pump.impeller_diameter),
                fluid.Fluid(case.fluid.specific_gravity),
                suction.Suction(case.suction.pressure),
            )
        )
    )
    log_request(new_request_id(), "POST", "/max-blocked-discharge", 200, time.perf_counter() - started)
    return result
