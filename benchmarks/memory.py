"""A worker over many requests, and on large ones. Each measure returns whether it met its target."""

import io
import time
import zipfile
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from statistics import median

from openpyxl import Workbook

from benchmarks.rig import CASE, ROUTE, as_body, serving
from deadhead import limits

SOAK_REQUESTS = 100_000
SOAK_MEGABYTES, MOST_GROWTH, LARGE_MEGABYTES = 100, 1.02, 500
BATCH, REGISTER = f"{ROUTE}/batch", f"{ROUTE}/register"


def soak() -> bool:
    samples = []
    with serving("Deadhead") as server:
        sent = 0
        for _ in range(200):
            sent += server.load(ROUTE, as_body(CASE), 3, 8)[0]
            samples.append((sent, server.megabytes()))
            if sent >= samples[0][0] + SOAK_REQUESTS:
                break
    print("\n| After single requests | Worker's memory, MB |\n|---|---|")
    for count, megabytes in samples[0], samples[len(samples) // 2], samples[-1]:
        print(f"| {count:,} | {megabytes:.1f} |")
    return sent >= SOAK_REQUESTS and samples[-1][1] < min(SOAK_MEGABYTES, samples[0][1] * MOST_GROWTH)


def _filled(case: object, size: int = limits.BATCH_BYTES - 20) -> bytes:
    return as_body({"cases": [case] * min(limits.BATCH_CASES, size // (len(as_body(case)) + 1))})


def _with_points(point: Callable[[int], list[float]]) -> dict[str, object]:
    curve = {"flow_unit": "gpm", "head_unit": "ft", "points": [point(n) for n in range(limits.POINTS)]}
    return {**CASE, "pump": {"curves": [curve]}}


def _workbook(sheet_data: bytes) -> bytes:
    """A pump list with one row, and these bytes after it."""
    book, saved, out = Workbook(), io.BytesIO(), io.BytesIO()
    book.worksheets[0].append(["Tag", "Shutoff head (ft)", "SG", "Suction pressure (psig)"])
    book.worksheets[0].append(["P-101", 80, 1, 35])
    book.save(saved)
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"</sheetData>", sheet_data + b"</sheetData>"))
    return out.getvalue()


def wide_list(rows: int, heading: str, columns: int, cell: str) -> bytes:
    """Return a pump list with this many more columns. In `heading` and `cell`, `{}` is a number."""
    header = "Tag,Shutoff head (ft),SG,Suction pressure (psig),MAWP (psig)"
    header += "".join(f",{heading.format(n)}" for n in range(columns))
    lines = (f"P-{n},80,1,35,150" + f",{cell.format(n)}" * columns for n in range(rows))
    return "\n".join([header, *lines]).encode()


ITEMS = [{"tag": f"E{n}", "mawp": {"value": 60, "unit": "psig"}} for n in range(limits.EQUIPMENT)]
LARGE: dict[str, tuple[str, Callable[[], bytes], int]] = {
    "1,000 cases": (BATCH, lambda: as_body({"cases": [CASE] * 1000}), 200),
    "10,000 cases": (BATCH, lambda: as_body({"cases": [CASE] * 10_000}), 200),
    "10,001 cases": (BATCH, lambda: as_body({"cases": [CASE] * 10_001}), 413),
    "16 MiB of short points": (BATCH, lambda: _filled(_with_points(lambda n: [n, 80])), 200),
    "16 MiB of cases with 200 items": (BATCH, lambda: _filled({**CASE, "equipment": ITEMS}), 200),
    "2 million lists, and no case": (BATCH, lambda: as_body({"cases": ["😀", [[-6, -6]] * 1_999_990]}), 200),
    "A register of 9,999 rows and 100 columns": (REGISTER, lambda: wide_list(9_999, "Note", 95, "n{}"), 200),
    "A register of 9,999 rows and 5 ratings each": (
        REGISTER,
        lambda: wide_list(9_999, "MAWP (psig)", 4, "60"),
        200,
    ),
    "A register of 9,999 rows and 96 ratings each": (
        REGISTER,
        lambda: wide_list(9_999, "MAWP (psig)", 95, "60"),
        413,
    ),
    "A workbook with a cell formatted at XFD1048576": (
        REGISTER,
        lambda: _workbook(b'<row r="1048576"><c r="XFD1048576" s="0"/></row>'),
        200,
    ),
    "A workbook of 4 million empty cells": (
        REGISTER,
        lambda: _workbook(b"<row>%s</row>" % (b"<c/>" * 3_990_000)),
        200,
    ),
    "A workbook that unpacks to 200 MiB": (REGISTER, lambda: _workbook(b" " * 200 * limits.MIB), 413),
    "10 MiB of line ends and one letter": (REGISTER, lambda: b"\n" * (limits.FILE_BYTES - 1) + b"x", 422),
}


def large_requests() -> bool:
    """Each on a fresh worker, three times."""
    print("\n| Request | Body, MB | Status | Seconds | Worker's peak, MB |\n|---|---|---|---|---|")
    passed = True
    for name, (path, make, expected) in LARGE.items():
        body, seconds = make(), []
        with serving("Deadhead") as server:
            for _ in range(3):
                started = time.perf_counter()
                status = server.post(path, body).status_code
                seconds.append(time.perf_counter() - started)
            peak = server.megabytes("VmHWM")
        print(
            f"| {name} | {len(body) / 1e6:.2f} | {status} | {median(seconds):.2f} | {peak:.0f} |", flush=True
        )
        passed &= status == expected and peak < LARGE_MEGABYTES
    return passed


def mixed() -> bool:
    """The costliest batch again and again, beside the costliest large and small single requests."""
    lists = [[-6, -6]]
    bodies = [(BATCH, LARGE["2 million lists, and no case"][1]())] * 3
    bodies += [(ROUTE, as_body({"pump": ["😀", lists * 118_000]}))] * 30
    bodies += [(ROUTE, as_body({**CASE, "equipment": ITEMS}))] * 30
    with serving("Deadhead") as server, ThreadPoolExecutor(len(bodies)) as pool:
        statuses = Counter(pool.map(lambda each: server.post(*each).status_code, bodies * 3))
        peak = server.megabytes("VmHWM")
    print(f"\n{len(bodies)} clients at once: a peak of {peak:.0f} MB, with the statuses {dict(statuses)}")
    return peak < LARGE_MEGABYTES
