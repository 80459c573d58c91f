"""Builders and small tools that the tests share."""

import io
import math
import os
import re
import shutil
import zipfile

import openpyxl
import pytest

from deadhead.ops.verify import verification_set

CASE = "/max-blocked-discharge"
BATCH, SHEET, REGISTER = f"{CASE}/batch", f"{CASE}/sheet", f"{CASE}/register"
SCENARIOS = f"{CASE}/scenarios"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
VERIFICATION = verification_set()


def q(value, unit):
    return {"value": value, "unit": unit}


def near(value, unit):
    return q(pytest.approx(value, rel=1e-8), unit)


def curve(points, inches=None, rpm=None, **fields):
    sizes = {"impeller_diameter": inches and q(inches, "in"), "speed": rpm and q(rpm, "rpm")}
    stated = {name: size for name, size in sizes.items() if size}
    return {"points": points, "flow_unit": "gpm", "head_unit": "ft", **stated, **fields}


def case(**parts):
    """The reference case, 80 ft of water on 35 psig, with these parts replaced."""
    pump = {"shutoff": {"head": q(80, "ft")}}
    return {"pump": pump, "fluid": {"specific_gravity": 1}, "suction": {"pressure": q(35, "psig")}, **parts}


def item(tag, psig, feet=None, hydrotest=None):
    optional = {"elevation": feet and q(feet, "ft"), "hydrotest_pressure": hydrotest and q(hydrotest, "psig")}
    return {"tag": tag, "mawp": q(psig, "psig"), **{name: value for name, value in optional.items() if value}}


def answer(response):
    assert response.status_code == 200, response.text
    return response.json


def problem(response, status, code):
    assert (response.status_code, response.mimetype) == (status, "application/problem+json"), response.text
    document = response.json
    assert (document["status"], document["code"]) == (status, code), document
    assert {"type", "title", "detail"} <= document.keys()
    return document


def codes(result):
    return {warning["code"] for warning in result["warnings"]}


def pointers(document):
    return [error["pointer"] for error in document["errors"]]


def on_a_calculator(formula):
    """Strike the units out of a step's formula, and work it out."""
    sum_only = re.sub(r"(?<=\d) [A-Za-z][A-Za-z0-9/]*", "", formula)
    for sign, python in (("×", "*"), ("−", "-"), ("²", "**2"), ("√", "sqrt")):
        sum_only = sum_only.replace(sign, python)
    return eval(sum_only, {"__builtins__": {}, "max": max, "min": min, "sqrt": math.sqrt})


def workbook(rows=None, change=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, content in (sheets or {"Sheet1": rows}).items():
        sheet = book.create_sheet(name)
        for row in content:
            sheet.append(row)
    if change:
        change(book.worksheets[0])
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def repacked(content, old, new):
    """A workbook with some of its XML replaced."""
    out = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(content)) as source,
        zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as target,
    ):
        assert any(old in source.read(name) for name in source.namelist())
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return out.getvalue()


def tool(*names):
    """The path of a program that a test needs. Its absence skips the test, but never in CI."""
    for name in names:
        if path := shutil.which(name) or shutil.which(name, path="/usr/sbin"):
            return path
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not installed")
