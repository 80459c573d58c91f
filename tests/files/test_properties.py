"""What must hold for any list, any table of numbers and any bytes."""

import csv
import io
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.helpers import REGISTER, answer, codes

PARSE = "/curves/parse"
SAMPLES = Path(__file__).parent / "samples"
# Each quantity's values, and its headings: known, half known and foreign.
QUANTITIES = {
    "head": (
        (50, 400),
        "Shutoff head (ft)|Churn (ft)|Max. head @ rated impeller (ft)|Max head (ft)|H at Q0 (ft)",
    ),
    "rated": ((50, 400), "Rated head (ft)|TDH (ft)|Diff. head (ft)"),
    "ratio": ((1.1, 1.5), "Shutoff ratio|Churn factor"),
    "gravity": ((0.5, 1.6), "SG|Sp. Gr. max|Relative density normal|SG at start-up"),
    "suction": (
        (0, 90),
        "Suction pressure (psig)|Suct. press. max (psig)|Suction min (psig)|Zulauf (psig)|Suction max (psi)",
    ),
    "rating": (
        (60, 300),
        "MAWP (psig)|Casing MAWP (psig)|Des. press. (psig)|Auslegung (psig)|Vessel MAWP (psig)",
    ),
    "height": ((-20, 60), "Liquid height (ft)|Liquid level max (ft)|Füllstand (ft)"),
    "elevation": ((-20, 90), "Elevation (ft)|Discharge piping elevation (ft)"),
    "curve speed": ((2800, 3600), "Rated speed (rpm)|Speed (rpm)|Design speed (rpm)|Nenndrehzahl (rpm)"),
    "speed": ((2800, 3600), "Max speed (rpm)|VFD max speed (rpm)|Höchstdrehzahl (rpm)"),
    "curve impeller": ((9, 10), "Curve impeller (in)|Impeller dia. (in)|Laufrad (in)"),
    "impeller": ((9, 10), "Installed impeller (in)|Current impeller dia (in)|Eingebaut (in)"),
    "tolerance": ((1, 10), "Head tolerance (%)|Toleranz (%)"),
}
NEEDED = "head", "gravity", "suction", "rating"
SPOKEN = {"column_in_doubt", "worst_governs", "credit_taken", "rating_missing", "verdict_rests_on_elevation"}
SPOKEN |= {"speed_below_data", "impeller_scaled"}


def heading(kind):
    return st.sampled_from(QUANTITIES[kind][1].split("|"))


@st.composite
def column(draw, kind=None):
    kind = kind or draw(st.sampled_from(list(QUANTITIES)))
    name = (
        QUANTITIES[kind][1].split("|")[0] if kind in NEEDED and draw(st.booleans()) else draw(heading(kind))
    )
    return kind, name, round(draw(st.floats(*QUANTITIES[kind][0])), 2)


def result_of(client, columns):
    text = (
        "Tag,"
        + ",".join(name for _, name, _ in columns)
        + "\nP-1,"
        + ",".join(str(value) for *_, value in columns)
    )
    response = client.post(REGISTER, data=text)
    assert response.status_code in (200, 422)
    return response.json["results"][0].get("result") if response.status_code == 200 else None


@given(data=st.data())
def test_no_change_of_columns_lowers_a_row_or_passes_it_in_silence(client, data):
    columns = [(kind, QUANTITIES[kind][1].split("|")[0], data.draw(column(kind))[2]) for kind in NEEDED]
    columns += data.draw(st.lists(column(), max_size=5))
    before = result_of(client, columns)
    at = data.draw(st.integers(0, len(columns) - 1))
    kind, _, value = columns[at]
    renamed = [*columns[:at], (kind, data.draw(heading(kind)), value), *columns[at + 1 :]]
    for changed in (renamed, [*columns, data.draw(column())], data.draw(st.permutations(columns))):
        if before and (after := result_of(client, changed)):
            old, new = (each["max_blocked_discharge_pressure"]["value"] for each in (before, after))
            passes = before.get("verdict") == "exceeds_mawp" != after.get("verdict")
            assert codes(after) & SPOKEN or not (new < old * (1 - 1e-9) or passes)


@st.composite
def any_table(draw, rows):
    """These columns among others, in any order, under any header or none; and the letters that they got."""
    width = len(rows[0]) + draw(st.integers(0, 3))
    order = draw(st.permutations(range(width)))
    table = [[*row, *(draw(st.integers(1, 999)) for _ in range(width - len(row)))] for row in rows]
    if draw(st.booleans()):
        words = st.sampled_from(["Wert", "Spalte", "値", "колонка", "col_x", "V1", "Remarks"])
        table.insert(0, [draw(words) for _ in range(width)])
    out = io.StringIO()
    csv.writer(out, delimiter=draw(st.sampled_from(",;\t"))).writerows(
        [row[at] for at in order] for row in table
    )
    return draw(st.sampled_from(["", "Anlage 7\n"])) + out.getvalue(), [
        chr(65 + order.index(at)) for at in range(width)
    ]


@given(
    data=st.data(),
    rows=st.lists(
        st.tuples(st.integers(10, 900), st.integers(1, 2), st.integers(0, 99)), min_size=1, max_size=5
    ),
)
def test_any_table_of_numbers_is_read_as_a_list_by_column_alone(client, data, rows):
    text, (a, b, c, *_) = data.draw(any_table(rows))
    query = f"column={a}:shutoff_head:ft&column={b}:specific_gravity&column={c}:suction_pressure:psig"
    results = answer(client.post(f"{REGISTER}?{query}", data=text))["results"]
    found = [each["result"]["max_blocked_discharge_pressure"]["value"] for each in results]
    assert found == pytest.approx([suction + 0.433 * head * sg for head, sg, suction in rows])


@given(data=st.data(), heads=st.lists(st.integers(10, 900), min_size=2, max_size=6))
def test_any_table_of_numbers_is_read_as_a_curve_by_column_alone(client, data, heads):
    points = [[10 * at, head] for at, head in enumerate(sorted(heads, reverse=True))]
    text, (a, b, *_) = data.draw(any_table(points))
    parsed = answer(client.post(f"{PARSE}?column={a}:flow:gpm&column={b}:head:ft", data=text))
    assert [each["points"] for each in parsed["curves"]] == [points]


@pytest.mark.parametrize(
    "name",
    [
        pytest.param("clean.xls", marks=pytest.mark.slow),  # each example starts a child process
        "clean.ods",
        "struck-row.xlsx",
        "two-row-header-as-csv.csv",
        "transposed.csv",
    ],
)
@given(data=st.data())
def test_a_damaged_file_gives_a_result_or_a_problem(client, name, data):
    content = bytearray((SAMPLES / "lists" / name).read_bytes())
    for at, byte in data.draw(
        st.lists(st.tuples(st.integers(0, len(content) - 1), st.integers(0, 255)), max_size=8)
    ):
        content[at] = byte
    end = data.draw(st.none() | st.integers(0, len(content)))
    response = client.post(data.draw(st.sampled_from([REGISTER, PARSE])), data=bytes(content[:end]))
    assert response.status_code == 200 or (response.status_code in (413, 422) and response.json["detail"])


CELLS = [
    "",
    "",
    "0",
    "1",
    "80",
    "250",
    "1,5",
    "0.9",
    "-3",
    "20/60",
    '"',
    "do.",
    "ft",
    "m",
    "psig",
    "rpm",
    "Max",
    "HOLD",
    "Total",
    "P-1",
    "9 in",
]
CELLS += [
    "Tag",
    "Shutoff head",
    "SG",
    "Suction pressure",
    "MAWP (psig)",
    "Q (gpm)",
    "H (ft)",
    "q1",
    "h1",
    "X",
    "Y",
    "Speed",
    "Impeller",
    "# x",
]
OPTIONS = [
    "",
    "",
    "column=A:flow:gpm&column=B:head:ft",
    "column=B:head",
    "column=1:flow:gpm",
    "name=P-1",
    "rows=2-4",
    "flow_unit=gpm&head_unit=ft",
]
LIST_OPTIONS = [
    "",
    "column=B:shutoff_head:ft",
    "column=2:shutoff_head:ft",
    "rows=2-4",
    "column=A:ignore",
    "ignore=B,2&checked=C3,1",
    "sheet=*",
    "column=C:mawp:psig&column=A:tag",
]
FILLS = "fill=specific_gravity:1&fill=suction_pressure:0:psig&fill=shutoff_head:80:ft"


@given(
    rows=st.lists(st.lists(st.sampled_from(CELLS), max_size=6), max_size=6),
    path=st.sampled_from(
        [*(f"{PARSE}?{each}" for each in OPTIONS), *(f"{REGISTER}?{each}&{FILLS}" for each in LIST_OPTIONS)]
    ),
)
def test_any_jumble_of_headings_and_numbers_gives_a_result_or_a_problem(client, rows, path):
    out = io.StringIO()
    csv.writer(out).writerows(rows)
    assert client.post(path, data=out.getvalue()).status_code in (200, 422)
