"""Search a PDF for the page to show, and take it through the stages. This runs in the child process."""

import struct
import time
import zlib
from typing import NamedTuple

from pypdfium2 import PdfiumError

from deadhead import limits
from deadhead.files.chart.captions import may_have_chart
from deadhead.files.chart.deadline import Deadline, TooIntricate
from deadhead.files.chart.drawing import Letter, Picture
from deadhead.files.chart.pdf import Page, open_pdf
from deadhead.files.chart.plots import find_layout
from deadhead.files.chart.propose import CURVES_LEFT_OUT, NO_AXES, Drawing, Found, Proposal, propose
from deadhead.files.chart.rules import find_ruling
from deadhead.files.chart.runs import find_runs
from deadhead.files.chart.strokes import with_pieces_joined
from deadhead.files.chart.unread_print import UnreadPrint, outlines
from deadhead.files.chart.visible import visible_letters
from deadhead.files.chart.words import ways_up, words_of
from deadhead.files.table.cells import unreadable
from deadhead.method.findings import Caution, Refusal

PROPOSING_SHARE = 0.55  # of the child's time. The rest is for starting it, and for the picture.
LARGE_IMAGE = 0.15  # of a page: a picture this large may be a scanned chart
PNG_COMPRESSION = 2
# How likely a page is to be the one that the user wants.
PLAIN, HAS_PICTURE, HAS_AXES, HAS_PROPOSALS = range(4)

TOO_INTRICATE = "The page holds too much drawing to be searched in the time allowed."


class Candidate(NamedTuple):
    likeness: int
    page: Page  # stood upright
    found: Found


def search(content: bytes, wanted: int | None) -> tuple[int, int, bytes, list[Proposal], list[Caution]]:
    """Return the fields of a `Chart` for the wanted page, or else for the likeliest one."""
    deadline = Deadline(PROPOSING_SHARE * limits.CHART_SECONDS)
    last_start = time.monotonic() + limits.CHART_SEARCH_SECONDS
    document = open_pdf(content)
    pages = len(document)
    if wanted and wanted > pages:
        detail = f"The PDF has {pages:,} pages. Ask for one of them, counted from 1."
        raise Refusal("invalid_request", detail, "/query/page")
    best: tuple[int, Candidate] | None = None
    warnings = []
    for number in [wanted] if wanted else range(1, pages + 1):
        if best and (number > limits.CHART_PAGES or time.monotonic() > last_start):
            message = f"Only the first {number - 1} pages were searched. Choose any other by its number."
            warnings.append(Caution("pages_left_out", message))
            break
        try:
            candidate = _read_page(Page(document[number - 1]), deadline)
        except PdfiumError:
            continue
        if not best or candidate.likeness > best[1].likeness:
            best = number, candidate
        if candidate.likeness == HAS_PROPOSALS:
            break
    if not best:
        raise unreadable("The PDF is damaged: no page of it can be opened. Save it again.")
    number, (_, page, found) = best
    return number, pages, _png(page.picture), found.proposals, warnings + _warnings(found)


def _warnings(found: Found) -> list[Caution]:
    if not found.proposals:
        return [Caution("nothing_proposed", f"No curve is proposed. {found.reason} Mark the chart by hand.")]
    return [CURVES_LEFT_OUT] if found.left_out else []


def _read_page(page: Page, deadline: Deadline) -> Candidate:
    letters = page.letters()
    for turn in ways_up([letter.text for letter in letters]):
        upright = page.turned(turn) if turn else page
        own = upright.letters() if turn else letters
        words = words_of(letter.text for letter in own)
        if may_have_chart(words, find_runs(words)):
            try:
                candidate = _read_charts(upright, own, deadline)
            except (TooIntricate, MemoryError):
                return Candidate(HAS_AXES, upright, Found([], TOO_INTRICATE))
            if candidate.likeness >= HAS_AXES:
                return candidate
    largest = max((box.width * box.height for box in page.images()), default=0)
    has_picture = largest > LARGE_IMAGE * page.width * page.height
    return Candidate(HAS_PICTURE if has_picture else PLAIN, page, Found([], NO_AXES))


def _read_charts(page: Page, letters: list[Letter], deadline: Deadline) -> Candidate:
    shapes = with_pieces_joined(page.shapes(deadline))
    blank = page.picture_without_text(deadline)
    lettering = visible_letters(letters, blank, lambda only: page.picture_without_text(deadline, but=only))
    ruling = find_ruling(shapes, blank, deadline)
    unread = UnreadPrint(lettering.overprinted, outlines(shapes))
    layout = find_layout(words_of(lettering.shown), unread, ruling, deadline)
    if not layout.plots:
        return Candidate(HAS_AXES if layout.unread else PLAIN, page, Found([], NO_AXES))
    bare = page.picture_without_text(deadline, ruled=False)
    bare_ruling = find_ruling([shape for shape in shapes if not shape.ruled], bare, deadline)
    found = propose(layout, Drawing(shapes, page.images(), ruling, blank, bare, bare_ruling), deadline)
    return Candidate(HAS_PROPOSALS if found.proposals else HAS_AXES, page, found)


def _png(picture: Picture) -> bytes:
    def chunk(kind: bytes, data: bytes) -> bytes:
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    width, height, stride, pixels = picture
    rows = b"".join(b"\0" + pixels[y * stride : y * stride + 3 * width] for y in range(height))
    header = struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0)  # 8 bits each of red, green and blue
    return (
        b"\x89PNG\r\n\x1a\n"
        + chunk(b"IHDR", header)
        + chunk(b"IDAT", zlib.compress(rows, PNG_COMPRESSION))
        + chunk(b"IEND", b"")
    )
