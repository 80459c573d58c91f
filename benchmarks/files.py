"""Pump lists of 1,000 and 10,000 rows in each format: the time should grow as the rows do."""

import io
import time
import zipfile
from collections.abc import Callable
from statistics import median

import xlwt
from openpyxl import Workbook

from benchmarks.memory import LARGE_MEGABYTES, REGISTER
from benchmarks.rig import Server, serving

MOST_RATIO = 14
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
HEADER = [
    "Tag",
    "Service",
    "Shutoff head (ft)",
    "SG",
    "Suction pressure (psig)",
    "Suction max (psig)",
    "MAWP (psig)",
]

Rows = list[list[object]]


def _rows(count: int) -> Rows:
    return [
        [*HEADER],
        *([f"P-{n}", f"Service {n}", 80 + n % 300, 0.9, 20, 20 + n % 40, 150] for n in range(count)),
    ]


def _csv(rows: Rows) -> bytes:
    return "\n".join(",".join(map(str, row)) for row in rows).encode()


def _xlsx(rows: Rows) -> bytes:
    book, out = Workbook(), io.BytesIO()
    for row in rows:
        book.worksheets[0].append(row)
    book.save(out)
    return out.getvalue()


def _xls(rows: Rows) -> bytes:
    book, out = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Pumps")
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell)
    book.save(out)
    return out.getvalue()


def _ods(rows: Rows) -> bytes:
    def cell(value: object) -> str:
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        return f"<table:table-cell office:value-type={kind}><text:p>{value}</text:p></table:table-cell>"

    names = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    table = f'<office:body><office:spreadsheet><table:table table:name="Pumps">{body}</table:table></office:spreadsheet></office:body>'
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as package:
        package.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        package.writestr("content.xml", f"<office:document-content {names}>{table}</office:document-content>")
    return out.getvalue()


FORMATS: dict[str, tuple[Callable[[Rows], bytes], str]] = {
    "CSV": (_csv, "*/*"),
    "XLSX": (_xlsx, "*/*"),
    "XLS": (_xls, "*/*"),
    "ODS": (_ods, "*/*"),
    "XLSX, answered as XLSX": (_xlsx, XLSX),
}


def seconds(server: Server, path: str, body: bytes, accept: str = "*/*", status: int = 200) -> float:
    """The median of three."""
    times = []
    for _ in range(3):
        started = time.perf_counter()
        response = server.post(path, body, accept)
        times.append(time.perf_counter() - started)
        assert response.status_code == status, response.text
    return median(times)


def lists() -> bool:
    print(
        "\n| Pump list | 1,000 rows, s | 10,000 rows, s | Ratio | Peak with any child, MB |\n|---|---|---|---|---|"
    )
    passed = True
    for name, (save, accept) in FORMATS.items():
        with serving("Deadhead") as server, server.watching_children() as children:
            small, large = (seconds(server, REGISTER, save(_rows(count)), accept) for count in (1000, 10_000))
            peak = server.megabytes("VmHWM") + max(children)
        print(f"| {name} | {small:.2f} | {large:.2f} | {large / small:.1f} | {peak:.0f} |", flush=True)
        passed &= large / small < MOST_RATIO and peak < LARGE_MEGABYTES
    return passed
