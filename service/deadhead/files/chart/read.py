"""A PDF to a picture of one page, and proposals. PDFium parses strangers' files, so it runs as a child."""

import pickle
import struct
import time
import zlib
from dataclasses import replace
from functools import cache, partial
from hashlib import sha256
from typing import TYPE_CHECKING, NamedTuple

from deadhead import limits
from deadhead.files.chart.axes import find_runs
from deadhead.files.chart.drawing import Picture
from deadhead.files.chart.plots import has_both_axes
from deadhead.files.chart.propose import Proposal, propose
from deadhead.files.chart.words import phrases_of, words_of
from deadhead.files.child import run_capped, serve
from deadhead.files.table.cells import unreadable
from deadhead.method.codes import DOUBT
from deadhead.method.findings import Caution, Refusal
from deadhead.method.source import Source

if TYPE_CHECKING:
    from deadhead.files.chart.pdf import Page

LARGE_IMAGE = 0.15  # of a page: it may be a scanned chart


class Chart(NamedTuple):
    page: int
    pages: int
    image: bytes  # a PNG
    proposals: list[Proposal]
    warnings: list[Caution]


def read_chart(content: bytes, page: int | None = None, document: str | None = None) -> Chart:
    """That page; or the first that has a proposal, or else the first that looks like a chart."""
    if b"%PDF-" not in content[:1024]:
        raise unreadable(
            "This is no PDF. Read a picture by hand on the calculator page, or with `/curves/trace`; "
            "send a table "
            "to `/curves/parse`."
        )
    answer = run_capped(__name__, content, {"wanted": page}, limits.CHART_SECONDS, "a PDF")
    chart = Chart(*pickle.loads(answer))  # The child made this, so it is safe to unpickle.
    return _with_sources(chart, document, sha256(content).hexdigest())


def _with_sources(chart: Chart, document: str | None, checksum: str) -> Chart:
    """Give each curve its source with the page's doubts, and give the page every curve's warnings."""
    doubts = [warning for warning in chart.warnings if warning.severity == DOUBT]
    proposals = []
    for each in chart.proposals:
        source = Source.bounded(document, f"page {chart.page}", checksum, [*each.warnings, *doubts])
        proposals.append(each._replace(curve=replace(each.curve, source=source)))
    warnings = [*chart.warnings, *(warning for each in proposals for warning in each.warnings)]
    return chart._replace(proposals=proposals, warnings=list(dict.fromkeys(warnings)))


def _answer(content: bytes, wanted: int | None) -> bytes:
    from pypdfium2 import PdfiumError

    from deadhead.files.chart.pdf import Page, open_pdf

    document = open_pdf(content)
    pages, deadline = len(document), time.monotonic() + limits.CHART_SEARCH_SECONDS
    if wanted and wanted > pages:
        raise Refusal(
            "invalid_request",
            f"The PDF has {pages:,} pages. Send one of them, counted from 1.",
            "/query/page",
        )
    best: tuple[int, int, Page] | None = None
    proposals: list[Proposal] = []
    warnings = []
    for number in [wanted] if wanted else range(1, pages + 1):
        if best and (number > limits.CHART_PAGES or time.monotonic() > deadline):
            warnings.append(
                Caution(
                    "pages_left_out",
                    f"Only the first {number - 1} pages were searched. Send another as `page`.",
                )
            )
            break
        try:
            page, proposals, has_axes = _search(Page(document[number - 1]))
        except PdfiumError:
            continue
        likeness = 2 if has_axes else page.largest_image() > LARGE_IMAGE
        if proposals or not best or likeness > best[0]:
            best = likeness, number, page
        if proposals:
            break
    if not best:
        raise unreadable("The PDF is damaged: no page of it can be opened. Save it again.")
    if not proposals:
        message = (
            "No curve is proposed: the page holds no chart that can be read beyond doubt. Trace it by hand."
        )
        warnings.append(Caution("nothing_proposed", message))
    return pickle.dumps((best[1], pages, _png(best[2].picture()), proposals, warnings))


def _search(page: "Page") -> tuple["Page", list[Proposal], bool]:
    """The page stood upright, its proposals, and whether it has a chart's axes."""
    from deadhead.files.chart.pdf import TooIntricate

    letters = page.letters()
    for turn in page.ways_up(letters):
        upright = page.turned(turn) if turn else page
        words = words_of(upright.letters() if turn else letters)
        if has_both_axes(runs := find_runs(words)):
            try:
                shapes = upright.shapes()
            except TooIntricate:
                return upright, [], True
            labels = {label.word for run in runs if run.unit for label in run.labels}
            phrases = phrases_of(word for word in words if word not in labels)
            return (
                upright,
                propose(runs, phrases, shapes, cache(partial(upright.picture, bare=True))),
                True,
            )
    return page, [], False


def _png(picture: Picture) -> bytes:
    def chunk(kind: bytes, data: bytes) -> bytes:
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    width, height, stride, pixels = picture
    rows = b"".join(b"\0" + pixels[y * stride : y * stride + 3 * width] for y in range(height))
    header = struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0)
    return (
        b"\x89PNG\r\n\x1a\n"
        + chunk(b"IHDR", header)
        + chunk(b"IDAT", zlib.compress(rows, 2))
        + chunk(b"IEND", b"")
    )


if __name__ == "__main__":
    serve(_answer)
