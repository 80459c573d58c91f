"""Pump lists of 1,000 and 10,000 rows in each format, and lists with many columns."""

import io
import time
import zipfile
from collections.abc import Callable
from statistics import median

import xlwt
from openpyxl import Workbook

from benchmarks.memory import LARGE_MEGABYTES, REGISTER, wide_list
from benchmarks.rig import Server, serving
from deadhead import limits

MOST_RATIO = 14
UNREAD_ROWS, UNREAD_COLUMNS, UNREAD_MEGABYTES, UNREAD_RATIO = 5_500, 95, 200, 3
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
    table = (
        f'<office:body><office:spreadsheet><table:table table:name="Pumps">{body}'
        "</table:table></office:spreadsheet></office:body>"
    )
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


def seconds(
    server: Server, path: str, body: bytes, accept: str = "*/*", status: tuple[int, ...] = (200,)
) -> float:
    """The median of three."""
    times = []
    for _ in range(3):
        started = time.perf_counter()
        response = server.post(path, body, accept)
        times.append(time.perf_counter() - started)
        assert response.status_code in status, response.text
    return median(times)


def lists() -> bool:
    print(
        "\n| Pump list | 1,000 rows, s | 10,000 rows, s | Ratio | Peak with any child, MB |"
        "\n|---|---|---|---|---|"
    )
    passed = True
    for name, (save, accept) in FORMATS.items():
        with serving("Deadhead") as server, server.watching_children() as children:
            small, large = (seconds(server, REGISTER, save(_rows(count)), accept) for count in (1000, 10_000))
            peak = server.megabytes("VmHWM") + max(children)
        print(f"| {name} | {small:.2f} | {large:.2f} | {large / small:.1f} | {peak:.0f} |", flush=True)
        passed &= large / small < MOST_RATIO and peak < LARGE_MEGABYTES
    return passed


def _cpu_seconds(server: Server, body: bytes, accept: str = "*/*", status: int = 200) -> float:
    before = server.cpu_seconds()
    response = server.post(REGISTER, body, accept)
    assert response.status_code == status, response.text
    return server.cpu_seconds() - before


def wide_lists() -> bool:
    """Compare a list whose every row is asked about 95 columns with the same rows without them.

    Then send the most ratings that a list may have, and as many as its columns can hold.
    """
    print(f"\n| {UNREAD_ROWS:,} rows, answered as | Plain, CPU s | With unread columns | Ratio | Peak, MB |")
    print("|---|---|---|---|---|")
    passed = True
    bodies = [wide_list(UNREAD_ROWS, "PSV {} (psig)", columns, "1") for columns in (0, UNREAD_COLUMNS)]
    for name, accept in {"JSON": "*/*", "CSV": "text/csv", "XLSX": XLSX}.items():
        with serving("Deadhead") as server:
            plain, wide = (_cpu_seconds(server, body, accept) for body in bodies)
            peak = server.megabytes("VmHWM")
        print(f"| {name} | {plain:.2f} | {wide:.2f} | {wide / plain:.1f} | {peak:.0f} |", flush=True)
        passed &= wide / plain <= UNREAD_RATIO and peak < UNREAD_MEGABYTES

    print(
        f"\n| Ratings in each of {limits.FILE_ROWS:,} rows | Status | CPU s | Peak, MB |\n|---|---|---|---|"
    )
    for ratings, status in (limits.LIST_RATINGS // limits.FILE_ROWS, 200), (UNREAD_COLUMNS, 413):
        with serving("Deadhead") as server:
            body = wide_list(limits.FILE_ROWS, "MAWP (psig)", ratings - 1, "60")
            taken, peak = _cpu_seconds(server, body, status=status), server.megabytes("VmHWM")
        print(f"| {ratings} | {status} | {taken:.2f} | {peak:.0f} |", flush=True)
        passed &= peak < LARGE_MEGABYTES
    return passed
