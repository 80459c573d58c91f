"""What a person sees in a cell, in XLSX, XLS and ODS alike.

`samples/seen.xls` and `samples/seen.ods` are the workbook of `seen_workbook()`, as LibreOffice 7.4 saves it.
To make them again, write that workbook to `seen.xlsx` and run `soffice --convert-to xls seen.xlsx`, then the
same for `ods`. `samples/text-box.*` are one sheet with a text box, converted in the same way.
"""

import csv
import io
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.comments import Comment
from openpyxl.styles import Font

from deadhead.files.table.cells import TEXT_BOX_ROW, Date, Disguised, NoValue, text_of
from deadhead.files.table.reader import read_book
from tests.helpers import REGISTER, XLSX, answer, repacked, workbook

SAMPLES = Path(__file__).parent / "samples"
HEADER = ["Tag", "Shutoff head (ft)", "SG", "Suction pressure (psig)"]


def up(text):
    return TextBlock(InlineFont(vertAlign="superscript"), text)


def down(text):
    return TextBlock(InlineFont(vertAlign="subscript"), text)


def struck(text):
    return TextBlock(InlineFont(strike=True), text)


# What is put in the cell; its number format or font; and the text, or the kind of cell, that must be read.
SEEN = {
    "a footnote": (CellRichText("150", up("1")), None, "150 (note 1)"),
    "a footnote in front": (CellRichText(up("2)"), "150"), None, "(note 2) 150"),
    "a footnote before the unit": (CellRichText("MAWP", up("a"), " (psig)"), None, "MAWP (note a) (psig)"),
    "a lowered footnote": (CellRichText("150", down("1")), None, "150 (note 1)"),
    "a footnote alone": ("1", Font(vertAlign="superscript"), "(note 1)"),
    "a power in a unit": (CellRichText("Q (m", up("3"), "/h)"), None, "Q (m³/h)"),
    "a power of ten": (CellRichText("Q (10", up("3"), " gpm)"), None, "Q (10³ gpm)"),
    "a subscript in a name": (CellRichText("H", down("0")), None, "H0"),
    "an old value": (CellRichText(struck("90"), "150"), None, "150"),
    "an old value in the cell's own font": (
        CellRichText("90", TextBlock(InlineFont(strike=False, b=True), "150")),
        Font(strike=True),
        "150",
    ),
    "an old digit inside a number": (CellRichText("1", struck("0"), "5"), None, "1[0]5"),
    "a unit as a currency": (35, "0 [$barg]", "35 barg"),
    "a unit as a currency with a locale": (35, "0 [$barg-409]", "35 barg"),
    "a locale alone": (35, "[$-409]0", "35"),
    "a minus sign left out": (-5, "0;0", Disguised),
    "a colour for a minus sign": (-5, "0;[Red]0", Disguised),
    "a minus sign added": (5, "\\-0", Disguised),
    "a minus sign in red": (-5, "0;[Red]\\-0", "-5"),
    "brackets for a minus sign": (-5, "0;\\(0\\)", "-5"),
}


def seen_workbook():
    def change(sheet):
        for row, (value, style, _) in enumerate(SEEN.values(), 1):
            cell = sheet.cell(row, 2, value)
            if style:
                setattr(cell, "font" if isinstance(style, Font) else "number_format", style)
        sheet["B1"].comment = Comment("60 psig on a trip", "Operations")
        sheet["D2"].comment = Comment("Beside the table", "Operations")
        sheet["C3"], sheet["C4"] = '=IF(1>2,1,"")', "=1-1"

    return workbook([[name] for name in SEEN], change)


@pytest.fixture(scope="module", params=["xlsx", "xls", "ods"])
def seen(request):
    content = seen_workbook() if request.param == "xlsx" else (SAMPLES / f"seen.{request.param}").read_bytes()
    return read_book(content).sheets[0]


@pytest.mark.parametrize("name", SEEN)
def test_a_cell_is_read_as_a_person_sees_it(seen, name):
    (row,) = (row for row in seen.rows if row.text(0) == name)
    expected = SEEN[name][2]
    assert (row.text(1) if isinstance(expected, str) else type(row.cell(1))) == expected
    assert seen.why_hidden(row.number, 1) == ("struck through" if name.startswith("an old") else None)


def test_comments_are_kept_even_on_empty_cells(seen):
    assert seen.comments == {(1, 1): "60 psig on a trip", (2, 3): "Beside the table"}


@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_a_formula_that_a_spreadsheet_calculated_may_be_empty_or_zero(kind):
    rows = read_book((SAMPLES / f"seen.{kind}").read_bytes()).sheets[0].rows
    assert (rows[2].cell(2), rows[3].cell(2)) == ("", 0.0)


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_text_box_is_a_comment_on_the_whole_sheet(kind):
    (sheet,) = read_book((SAMPLES / f"text-box.{kind}").read_bytes()).sheets
    assert sheet.comments == {(TEXT_BOX_ROW, 0): "Heads are per stage"}
    assert sheet.place(TEXT_BOX_ROW, 0) == 'Sheet "Pumps", a text box'


def test_a_comment_loses_its_signature_and_covers_a_merged_cell():
    def change(sheet):
        sheet["B1"].comment = Comment("Turbine group:\nSee the curve", "Turbine group")
        sheet.merge_cells("B1:B2")

    (sheet,) = read_book(workbook([["A", 1], ["B"]], change)).sheets
    assert sheet.comments == {(1, 1): "See the curve", (2, 1): "See the curve"}


def cells_of(content):
    return [row.cells for row in read_book(content).sheets[0].rows]


def test_an_xls_formula_that_was_never_calculated_has_no_value():
    assert cells_of(xls([[xlwt.Formula("5+5")]])) == [[NoValue("#UNCALCULATED")]]


def xls(rows, change=lambda sheet: None):
    book, saved = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Pumps", cell_overwrite_ok=True)
    for number, row in enumerate(rows):
        for column, value in enumerate(row):
            sheet.write(number, column, value)
    change(sheet)
    book.save(saved)
    return saved.getvalue()


def ods(rows, columns=""):
    """Make a workbook of one sheet. A cell is a number, a text, or its own XML."""

    def cell(value):
        if not isinstance(value, str):
            kind = f'office:value-type="float" office:value="{value}"'
            return f"<table:table-cell {kind}><text:p>{value}</text:p></table:table-cell>"
        return (
            value
            if value.startswith("<")
            else f"<table:table-cell><text:p>{value}</text:p></table:table-cell>"
        )

    lines = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    names = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr(
            "content.xml",
            f"<office:document-content {names}><office:body><office:spreadsheet>"
            f'<table:table table:name="Pumps">{columns}{lines}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return saved.getvalue()


def test_an_ods_array_that_was_never_calculated_has_no_values():
    array = (
        '<table:table-cell table:formula="of:=[.B1:.B2]" table:number-matrix-rows-spanned="2" '
        'table:number-matrix-columns-spanned="1"/>'
    )
    assert cells_of(ods([[array], [0]])) == [[NoValue("#UNCALCULATED")]] * 2


@pytest.mark.parametrize(("flag", "second"), [(b"1", NoValue("#UNCALCULATED")), (b"0", 0.0)])
def test_a_zero_in_an_array_counts_only_if_a_spreadsheet_calculated_it(flag, second):
    content = repacked(workbook([[40], [0]]), b"<v>40</v>", b'<f t="array" ref="A1:A2">B1:B2</f><v>40</v>')
    assert cells_of(repacked(content, b'fullCalcOnLoad="1"', b'fullCalcOnLoad="%s"' % flag)) == [
        [40.0],
        [second],
    ]


@pytest.mark.parametrize("number", [27, 36, 50, 58])
def test_the_built_in_formats_of_east_asian_locales_are_dates(number):
    content = workbook([[46027]], lambda sheet: setattr(sheet["A1"], "number_format", "0.00"))
    ((cell,),) = cells_of(repacked(content, b'numFmtId="2"', b'numFmtId="%d"' % number))
    assert (type(cell), cell.text) == (Date, "2026-01-05")


@pytest.mark.parametrize("number", [27, 36, 50, 58])
def test_those_formats_are_dates_in_xls_too(number):
    content = xls([], lambda sheet: sheet.write(0, 0, 46027, xlwt.easyxf(num_format_str="0.00")))
    # A style's record has its kind, its length, the index of its font and then that of its format.
    content, count = re.subn(
        rb"(\xe0\0\x14\0.\0)\x02\0", lambda found: found[1] + bytes([number, 0]), content
    )
    ((cell,),) = cells_of(content)
    assert (count, type(cell), cell.text) == (1, Date, "2026-01-05")


DATES = {
    "xlsx": repacked(workbook([[7]]), b't="n"><v>7<', b't="d"><v>2026-01-05T00:00:00<'),
    "ods": ods([['<table:table-cell office:value-type="date" office:date-value="2026-01-05"/>']]),
}


@pytest.mark.parametrize("content", DATES.values(), ids=DATES)
def test_a_date_that_is_stored_as_text_is_a_date(content):
    ((cell,),) = cells_of(content)
    assert (type(cell), cell.value) == (Date, 46027)


@pytest.mark.parametrize(("number_format", "text"), [("0 bar", "35 bar"), ("0.0E+00", "35"), ("# ?/8", "35")])
def test_letters_in_a_format_are_shown_even_without_quotes(number_format, text):
    ((cell,),) = cells_of(
        workbook([[35]], lambda sheet: setattr(sheet["A1"], "number_format", number_format))
    )
    assert (text_of(cell), isinstance(cell, Disguised)) == (text, False)


WITH_A_FORMAT = {
    "xlsx": lambda value, code: workbook(
        [[value]], lambda sheet: setattr(sheet["A1"], "number_format", code)
    ),
    "xls": lambda value, code: xls(
        [], lambda sheet: sheet.write(0, 0, value, xlwt.easyxf(num_format_str=code))
    ),
}


@pytest.mark.parametrize("make", WITH_A_FORMAT.values(), ids=WITH_A_FORMAT)
@pytest.mark.parametrize(
    "code", ['0" /stage"', '"min "0', '">"0', ">0", '0"*"', '0"+"', "0+", '"~"0', "~0", '0"#"']
)
def test_a_format_that_qualifies_its_number_is_not_passed_over(make, code):
    ((cell,),) = cells_of(make(20, code))
    assert isinstance(cell, Disguised)


@pytest.mark.parametrize("shown", ["20 /stage", "min 20", "≥20", "20*", "20+", "~20", "20#"])
def test_nor_is_it_in_ods(shown):
    start = '<table:table-cell office:value-type="float" office:value="20">'
    cell = f"{start}<text:p>{shown}</text:p></table:table-cell>"
    assert isinstance(cells_of(ods([[cell]]))[0][0], Disguised)


@pytest.mark.parametrize("make", WITH_A_FORMAT.values(), ids=WITH_A_FORMAT)
@pytest.mark.parametrize(
    ("code", "shown"),
    [('@"/stage"', "ft/stage"), ('0;0;0;"Min. "@', "Min. ft"), ("@", "ft"), ('0" m"', "ft")],
)
def test_a_text_has_the_words_that_its_format_adds(make, code, shown):
    assert cells_of(make("ft", code)) == [[shown]]


SHOWING_NOTHING = {
    "xlsx": workbook([[20]], lambda sheet: setattr(sheet["A1"], "number_format", ";;;")),
    "xls": xls([], lambda sheet: sheet.write(0, 0, 20, xlwt.easyxf(num_format_str=";;;"))),
    "ods": ods(
        [
            [
                '<table:table-cell table:style-name="ce9" office:value-type="float" office:value="20">'
                "<text:p/></table:table-cell>"
            ]
        ]
    ),
}


@pytest.mark.parametrize("content", SHOWING_NOTHING.values(), ids=SHOWING_NOTHING)
def test_a_number_whose_format_shows_nothing_is_not_taken_as_it_stands(content):
    ((cell,),) = cells_of(content)
    assert isinstance(cell, Disguised)


def test_a_column_too_narrow_to_read_is_hidden():
    content = workbook([[1, 2]], lambda sheet: setattr(sheet.column_dimensions["B"], "width", 0.1))
    assert read_book(content).sheets[0].why_hidden(1, 1) == "in a hidden column"


WITH_COLUMN_F_HIDDEN = {
    "xlsx": lambda rows: workbook(rows, lambda sheet: setattr(sheet.column_dimensions["F"], "hidden", True)),
    "xls": lambda rows: xls(rows, lambda sheet: setattr(sheet.col(5), "hidden", True)),
    "ods": lambda rows: ods(
        rows,
        '<table:table-column table:number-columns-repeated="5"/>'
        '<table:table-column table:visibility="collapse"/>',
    ),
}


@pytest.mark.parametrize("make", WITH_COLUMN_F_HIDDEN.values(), ids=WITH_COLUMN_F_HIDDEN)
@pytest.mark.parametrize(("speed", "expected"), [(1500, 69.64), (6000, 173.56)])  # 35 + 34.64 × 1, and × 2²
def test_a_hidden_column_may_raise_the_answer_but_never_lowers_it(client, make, speed, expected):
    content = make([[*HEADER, "Speed (rpm)", "Max speed (rpm)"], ["P-1", 80, 1, 35, 3000, speed]])
    result = answer(client.post(REGISTER, data=content))["results"][0]["result"]
    assert result["max_blocked_discharge_pressure"]["value"] == pytest.approx(expected)


def results(client, tag, accept):
    content = workbook([HEADER, [tag, 80, 1, 35]])
    return client.post(REGISTER, data=content, headers={"Accept": accept}).data


@pytest.mark.parametrize(
    "tag", ["wash;=1+1", "a,=1+1,b", "a\t@SUM(1)", 'a;"=1+1";', "a|+1+1", "a\n=1+1", "a;'=1"]
)
def test_no_separator_makes_a_formula_of_text_in_csv_results(client, tag):
    saved = results(client, tag, "text/csv")
    for separator in ",;\t|":
        rows = csv.reader(io.StringIO(saved.decode("utf-8-sig"), newline=""), delimiter=separator)
        assert not [cell for row in rows for cell in row if cell.startswith(("=", "+", "@"))]
    assert answer(client.post(REGISTER, data=saved))["results"][0]["id"] == tag


@pytest.mark.parametrize("tag", ["a_x0041_b", "_x005F_x0041_", "_x000D_"])
def test_text_that_looks_like_an_escape_comes_back_from_xlsx_results(client, tag):
    text = f"{','.join(HEADER)}\n{tag},80,1,35"
    saved = client.post(REGISTER, data=text, headers={"Accept": XLSX}).data
    assert answer(client.post(REGISTER, data=saved))["results"][0]["id"] == tag
    stored = openpyxl.load_workbook(io.BytesIO(saved))["Pumps"]["A2"].value
    assert openpyxl.utils.escape.unescape(stored) == tag
