"""The peer: the same sum on FastAPI, validated by pydantic, with no log and no working."""

from typing import Literal

from fastapi import FastAPI
from pydantic import BaseModel


class Model(BaseModel, extra="forbid"):
    pass


class Quantity(Model):
    value: float
    unit: Literal["in", "rpm", "psig"]


class Curve(Model):
    impeller_diameter: Quantity
    speed: Quantity
    flow_unit: Literal["gpm"]
    head_unit: Literal["ft"]
    points: list[tuple[float, float]]


class Pump(Model):
    curves: list[Curve]
    impeller_diameter: Quantity


class Fluid(Model):
    specific_gravity: float


class Suction(Model):
    pressure: Quantity


class Case(Model):
    pump: Pump
    fluid: Fluid
    suction: Suction


class Result(Model):
    max_blocked_discharge_pressure: Quantity


app = FastAPI()


@app.post("/max-blocked-discharge")
async def max_blocked_discharge(case: Case) -> Result:
    curve = next(each for each in case.pump.curves if each.impeller_diameter == case.pump.impeller_diameter)
    deadhead = 0.433 * max(head for _, head in curve.points) * case.fluid.specific_gravity
    total = case.suction.pressure.value + deadhead
    return Result(max_blocked_discharge_pressure=Quantity(value=total, unit="psig"))
