"""The table reader, through both routes: dialects, workbooks, and files that are damaged or too large."""

import csv
import io
import re
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.helpers import REGISTER, XLSX, answer, curve, problem, q, repacked, workbook

PARSE = "/curves/parse"
ROUTES = pytest.mark.parametrize("path", [PARSE, REGISTER])
HEADER = ["Tag", "Shutoff head (ft)", "SG", "Suction pressure (psig)"]
BOOK = workbook([HEADER, ["P-101", 80, 1, 35]])
CURVE = "Flow (gpm),Head (ft)\n0,80\n100,70\n"


@st.composite
def saved(draw, header, rows):
    """A table in any dialect that the manual promises to read."""
    if draw(st.integers(0, 5)) == 0:
        return workbook([["Plant 2"], [], header, *rows])
    decimal = draw(st.sampled_from(".,"))
    group = draw(st.sampled_from(["", " ", "\u00a0", "'", "," if decimal == "." else "."]))
    pad, case = draw(st.sampled_from(["", " "])), draw(st.sampled_from([str, str.upper, str.lower]))

    def written(cell):
        if isinstance(cell, str):
            return cell
        return pad + f"{cell:,.10g}".translate({ord(","): group, ord("."): decimal}) + pad

    table = [[pad + case(title) + pad for title in header], *([*map(written, row)] for row in rows)]
    table.insert(
        draw(st.integers(0, len(table))), draw(st.sampled_from([[], [""] * len(header), ["# note"]]))
    )
    if draw(st.booleans()):
        table.insert(0, ["Unit 12, rev. 3; été"])
    out = io.StringIO()
    csv.writer(
        out,
        delimiter=draw(st.sampled_from(",;\t")),
        lineterminator=draw(st.sampled_from(["\n", "\r\n", "\r"])),
        quoting=draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])),
    ).writerows(table)
    return out.getvalue().encode(
        draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]))
    )


# A half in each proves the decimal mark, as a real file's numbers do.
halves = st.integers(10, 4000).map(lambda whole: whole + 0.5)


@given(halves, st.lists(st.integers(1, 20_000), min_size=1, max_size=5, unique=True), st.data())
def test_a_curve_in_any_dialect_reads_back_the_same(client, head, flows, data):
    points = [[flow, head - n] for n, flow in enumerate([0, *sorted(flows)])]
    header = data.draw(
        st.sampled_from([["Flow (m³/h)", "Head (m)"], ["Q [m3/hr]", "H [metres]"], ["q_m3h", "head_m"]])
    )
    parsed = answer(client.post(PARSE, data=data.draw(saved(header, points))))
    del parsed["curves"][0]["source"]
    assert (parsed["curves"], parsed["warnings"]) == ([curve(points, flow_unit="m3/h", head_unit="m")], [])


@given(
    st.lists(st.tuples(halves, st.integers(500, 1900), st.integers(-10, 3000)), min_size=1, max_size=4),
    st.data(),
)
def test_a_register_in_any_dialect_reads_back_the_same(client, pumps, data):
    rows = [[f'Pé-{n}, "A"', head, sg / 1000, suction] for n, (head, sg, suction) in enumerate(pumps)]
    document = answer(client.post(REGISTER, data=data.draw(saved(HEADER, rows))))
    assert [
        (each["id"], each["result"]["max_blocked_discharge_pressure"]) for each in document["results"]
    ] == [(tag, q(pytest.approx(suction + 0.433 * head * sg), "psig")) for tag, head, sg, suction in rows]
    assert document["warnings"] == []


WORDS = [
    *HEADER,
    "MAWP (psig)",
    "Flow (gpm)",
    "Head (ft)",
    "X",
    "Y",
    "9 in",
    "rpm",
    "Speed",
    "Curve",
    "Impeller (in)",
]
WORDS += [
    "0",
    "80",
    "100",
    "1",
    "1,250",
    "1.5",
    "-3",
    "1e999",
    "1e-320",
    "35 psig",
    "ft",
    "%",
    "",
    "",
    '"',
    "#",
    "=1",
]
tables = st.lists(st.lists(st.sampled_from(WORDS), max_size=6), max_size=7)


@st.composite
def mangled(draw, content):
    start = draw(st.integers(0, len(content)))
    return content[:start] + draw(st.binary(max_size=4)) + content[start + draw(st.integers(0, 6)) :]


@st.composite
def mangled_inside(draw):
    with zipfile.ZipFile(io.BytesIO(BOOK)) as parts:
        xml = parts.read(
            draw(
                st.sampled_from(["xl/worksheets/sheet1.xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels"])
            )
        )
    old = draw(st.sampled_from(re.findall(rb'"[^"]*"|>[^<]+<', xml)))
    new = draw(st.sampled_from([b"", b"-1", b"9" * 30, b"nan", b"e", b"s", b"ZZZZ1", b"../x"]))
    return repacked(BOOK, old, old[:1] + new + old[-1:])


def as_text(start):
    return tables.map(lambda rows: (start + "\n".join(map(",".join, rows))).encode())


any_bytes = st.one_of(
    st.binary(max_size=80),
    st.sampled_from(
        ["", CURVE, "Flow (gpm),Head (ft),", ",".join(HEADER) + "\n", ",".join(HEADER) + ","]
    ).flatmap(as_text),
    tables.map(workbook),
    mangled(BOOK),
    mangled_inside(),
)


@pytest.mark.parametrize(
    ("path", "accept"),
    [(PARSE, "*/*"), (f"{PARSE}?flow_unit=gpm&head_unit=ft&diameter_unit=in", "*/*")]
    + [(REGISTER, accept) for accept in ("*/*", "text/csv", XLSX)],
)
@given(content=any_bytes)
def test_any_bytes_give_a_result_or_a_problem_document(client, path, accept, content):
    response = client.post(path, data=content, headers={"Accept": accept})
    assert response.status_code in (200, 413, 422)
    assert (response.mimetype == "application/problem+json") == (response.status_code != 200)


def zipped(name):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr(name, "x")
    return out.getvalue()


WRONG_KINDS = {
    "empty": b" \n",
    "PDF": b"%PDF-1.7\n",
    "image": b"\x89PNG\r\n\x1a\n",
    "Word": zipped("word/document.xml"),
    "HTML": b"<html><table>",
    "JSON": b'{"curves": []}',
    "neither text": bytes(range(256)),
    "damaged": BOOK[:-200],
    "entities": repacked(BOOK, b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet'),
    "opens a quote": f'{CURVE}"200,60\n300,50\n'.encode(),
}


@ROUTES
@pytest.mark.parametrize(("words", "content"), WRONG_KINDS.items(), ids=WRONG_KINDS)
def test_a_file_of_the_wrong_kind_is_told_what_it_is(client, path, words, content):
    assert words in problem(client.post(path, data=content), 422, "unreadable_file")["detail"]


def after_the_rows(xml):
    return repacked(BOOK, b"</sheetData>", xml + b"</sheetData>")


TOO_LARGE = {
    "10 MiB": lambda: b"x" * (10 * 2**20 + 1),
    "100 MiB unpacked": lambda: after_the_rows(b" " * 100 * 2**20),
    "10,000 rows": lambda: (CURVE + "1,1\n" * 11_000).encode(),
    "500 columns": lambda: b"1," * 501,
    "1,000,000 cells": lambda: after_the_rows(b"<row>" + b"<c/>" * 4_000_000 + b"</row>"),
    "1 MiB in a cell": lambda: after_the_rows(b'<row r="' + b"1" * 3 * 2**20 + b'"/>'),
}


@ROUTES
@pytest.mark.parametrize(("limit", "make"), TOO_LARGE.items(), ids=TOO_LARGE)
def test_past_a_limit_the_refusal_names_it(client, path, limit, make):
    assert limit in problem(client.post(path, data=make()), 413, "too_large")["detail"]


def only_row(client, content):
    (entry,) = answer(client.post(REGISTER, data=content))["results"]
    return entry


def test_a_stray_formatted_cell_in_the_far_corner_changes_nothing(client):
    stray = workbook(
        [HEADER, ["P-101", 80, 1, 35]], lambda sheet: setattr(sheet["XFD1048576"], "number_format", "0.0")
    )
    assert only_row(client, stray)["result"]["max_blocked_discharge_pressure"] == q(69.64, "psig")


FORMULA = workbook([[*HEADER, "Liquid height (ft)"], ["P-101", 80, 1, 35, "=5+5"]])


@pytest.mark.parametrize("saved_value", [b"<v />", b"<v>0</v>", b""])
def test_a_formula_with_no_saved_value_is_an_error_not_an_empty_cell(client, saved_value):
    refusal = only_row(client, repacked(FORMULA, b"<v />", saved_value))["problem"]
    assert refusal["code"] == "unreadable_file"
    assert 'Sheet "Sheet1", row 2, column E' in refusal["detail"]


def test_a_formula_with_a_saved_value_is_read(client):
    result = only_row(client, repacked(FORMULA, b"<v />", b"<v>10</v>"))["result"]
    assert result["max_blocked_discharge_pressure"] == q(73.97, "psig")  # 69.64 + 4.33


def formatted(value, number_format, title):
    rows = [[*HEADER, title], ["P-101", 80, 1, 35, value]]
    return workbook(rows, lambda sheet: setattr(sheet["E2"], "number_format", number_format))


def test_a_cell_is_read_as_its_format_shows_it(client):
    assert only_row(client, formatted(0.1, "0%", "Head tolerance"))["result"]["shutoff_head"] == q(88, "ft")
    in_metres = only_row(client, formatted(3.048, '0.0" m"', "Liquid height (ft)"))
    assert in_metres["result"]["suction_pressure"] == q(39.33, "psig")
    assert (
        "is a date" in only_row(client, formatted(46143, "d-mmm", "Liquid height (ft)"))["problem"]["detail"]
    )


def test_a_cell_merged_down_belongs_to_each_of_its_rows(client):
    rows = [[*HEADER, "Liquid height (ft)"], ["A", 80, 1, 35, 10], ["B", 80, 1, 35]]
    results = answer(client.post(REGISTER, data=workbook(rows, lambda sheet: sheet.merge_cells("E2:E3"))))[
        "results"
    ]
    assert [each["result"]["suction_pressure"] for each in results] == [q(39.33, "psig")] * 2


def test_two_sheets_that_fit_are_a_question_that_the_sheet_option_settles(client):
    content = workbook(Now=[HEADER, ["A", 80, 1, 35]], Revamp=[HEADER, ["A", 90, 1, 35]])
    assert (
        '"Now" and "Revamp"' in problem(client.post(REGISTER, data=content), 422, "ambiguous_file")["detail"]
    )
    problem(client.post(f"{REGISTER}?sheet=Later", data=content), 422, "ambiguous_file")
    (entry,) = answer(client.post(f"{REGISTER}?sheet=revamp", data=content))["results"]
    assert entry["result"]["shutoff_head"] == q(90, "ft")


@pytest.mark.parametrize(
    "content_type", ["application/x-www-form-urlencoded", "application/json", "multipart/form-data"]
)
def test_the_content_decides_whatever_the_content_type_says(client, content_type):
    (only,) = answer(client.post(PARSE, data=CURVE, content_type=content_type))["curves"]
    assert only["points"] == [[0, 80], [100, 70]]


def test_a_multipart_field_is_read_and_any_other_is_refused(client):
    assert len(answer(client.post(REGISTER, data={"file": (io.BytesIO(BOOK), "list.csv")}))["results"]) == 1
    with_option = {"file": (io.BytesIO(BOOK), "list.xlsx"), "decimal": "comma"}
    assert "query" in problem(client.post(REGISTER, data=with_option), 422, "unreadable_file")["detail"]
