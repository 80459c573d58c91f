"""Get the letters, shapes and picture of one page from PDFium. Only the child process imports this."""

import sys
import time
from collections.abc import Collection, Iterator
from ctypes import addressof, byref, c_double, c_float, c_int, c_uint
from functools import cached_property
from itertools import islice, pairwise
from math import atan2, dist, hypot, pi, sqrt
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from deadhead import limits
from deadhead.files.chart.deadline import Deadline, TooIntricate
from deadhead.files.chart.drawing import WHITE, Box, Letter, Picture, Shape, Style, Text
from deadhead.files.table.cells import unreadable
from deadhead.method.trace import Pixel

MOST_LETTERS = 30_000
MOST_SEGMENTS = 300_000
MOST_OBJECTS = 30_000  # that are searched for pictures
DEEPEST_FORM = 12
LARGEST_PAGE = 1e9  # points
LARGEST_SHAPE = 1e6  # pixels
LEAST_RULED = 60  # pixels: the shortest line of a ruled shape
SQUARE = 0.01  # pixels by which a ruled line may be off level or upright
MOST_SLANT = 0.1  # of a quarter turn, for a letter
CAPITAL = 0.72  # of a font's size
FINE = 1000  # PDFium gives pixels as whole numbers, so we ask for this many times more
BEZIER_STEP = 10  # pixels
MOST_BEZIER_STEPS = 48
SURROGATES = range(0xD800, 0xE000)
SPACE = Letter(Text(" ", Box(0, 0, 0, 0), 0, 0), 0)

Matrix = tuple[float, float, float, float, float, float]


def open_pdf(content: bytes) -> Any:
    try:
        document = pdfium.PdfDocument(content)
    except pdfium.PdfiumError as error:
        if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
            raise unreadable(
                "The PDF is encrypted. Save a copy with no password, "
                "or use a screenshot on the calculator page."
            ) from None
        raise unreadable(
            "The PDF is damaged or cut short. Save it again, or use a screenshot on the calculator page."
        ) from None
    return document


def _then(first: Matrix, second: Matrix) -> Matrix:
    a, b, c, d, e, f = first
    return (
        a * second[0] + b * second[2], a * second[1] + b * second[3],
        c * second[0] + d * second[2], c * second[1] + d * second[3],
        *_moved((e, f), second),
    )  # fmt: skip


def _moved(point: Pixel, by: Matrix) -> Pixel:
    return point[0] * by[0] + point[1] * by[2] + by[4], point[0] * by[1] + point[1] * by[3] + by[5]


class Page:
    """A page as a viewer shows it, cropped and rotated, and then turned clockwise by `turn` quarters."""

    def __init__(self, page: Any, turn: int = 0) -> None:
        self._page, self._turn = page, turn
        size = page.get_size()[:: -1 if turn % 2 else 1]
        if not (min(size) > 0 and max(size) < LARGEST_PAGE):
            raise unreadable("The page has no size. Save the PDF again.")
        self.width, self.height = (max(round(side * limits.CHART_PIXELS / max(size)), 1) for side in size)
        self._matrix = self._to_pixels()
        self.box = Box(0, 0, self.width, self.height)
        self._texts: list[Any] = []
        self._ruled: list[Any] = []
        self._render_seconds = 0.0

    def _to_pixels(self) -> Matrix:
        left, bottom, right, top = self._page.get_bbox()
        corners = []
        for spot in ((left, bottom), (right, bottom), (left, top)):
            x, y = c_int(), c_int()
            raw.FPDF_PageToDevice(
                self._page, 0, 0, self.width * FINE, self.height * FINE, self._turn, *spot, x, y
            )
            corners.append((x.value / FINE, y.value / FINE))
        (x0, y0), (x1, y1), (x2, y2) = corners
        wide, high = (right - left) or 1, (top - bottom) or 1
        scale = (x1 - x0) / wide, (y1 - y0) / wide, (x2 - x0) / high, (y2 - y0) / high, x0, y0
        return _then((1, 0, 0, 1, -left, -bottom), scale)

    def turned(self, quarters: int) -> "Page":
        return Page(self._page, (self._turn + quarters) % 4)

    def letters(self) -> list[Letter]:
        """Return the letters in the order in which they are written. A space has no size."""
        text = self._page.get_textpage()
        letters = []
        for index in range(min(text.count_chars(), MOST_LETTERS)):
            character = _character(raw.FPDFText_GetUnicode(text, index))
            if character.isspace():
                if not raw.FPDFText_IsGenerated(text, index):
                    letters.append(SPACE)
            elif placed := self._placed(character, text, index):
                letters.append(Letter(placed, _address(raw.FPDFText_GetTextObject(text, index))))
        return letters

    def _placed(self, character: str, text: Any, index: int) -> Text | None:
        """Return a letter with its place, or None if it is off the page or set at a slant."""
        left, right, bottom, top = (c_double() for _ in range(4))
        matrix = raw.FS_MATRIX()
        raw.FPDFText_GetCharBox(text, index, left, right, bottom, top)
        raw.FPDFText_GetMatrix(text, index, matrix)
        a, b, c, d, _, _ = _then((matrix.a, matrix.b, matrix.c, matrix.d, 0, 0), self._matrix)
        corners = (left.value, bottom.value), (right.value, top.value)
        box = Box.around(_moved(corner, self._matrix) for corner in corners)
        quarters = atan2(-b, a) / (pi / 2)
        if not (self.box.holds(box.x, box.y) and abs(quarters - round(quarters)) < MOST_SLANT):
            return None
        turn = round(quarters) % 4
        size = CAPITAL * abs(raw.FPDFText_GetFontSize(text, index)) * hypot(c, d)
        own = box.width if turn % 2 else box.height
        return Text(character, box, own if character.isdigit() and own > 0 else size, turn)

    def _objects(
        self, form: Any = None, outer: Matrix | None = None, depth: int = 0
    ) -> Iterator[tuple[Any, int, Matrix]]:
        count = raw.FPDFFormObj_CountObjects(form) if form else raw.FPDFPage_CountObjects(self._page)
        own = raw.FS_MATRIX()
        for index in range(count):
            each = (
                raw.FPDFFormObj_GetObject(form, index) if form else raw.FPDFPage_GetObject(self._page, index)
            )
            kind = raw.FPDFPageObj_GetType(each)
            raw.FPDFPageObj_GetMatrix(each, own)
            matrix = _then((own.a, own.b, own.c, own.d, own.e, own.f), outer or self._matrix)
            if kind != raw.FPDF_PAGEOBJ_FORM:
                yield each, kind, matrix
            elif depth < DEEPEST_FORM:
                yield from self._objects(each, matrix, depth + 1)

    def shapes(self, deadline: Deadline) -> list[Shape]:
        shapes, segments = [], 0
        for each, kind, matrix in deadline.watch(self._objects()):
            segments += 1 + (raw.FPDFPath_CountSegments(each) if kind == raw.FPDF_PAGEOBJ_PATH else 0)
            if segments > MOST_SEGMENTS:
                raise TooIntricate
            if kind == raw.FPDF_PAGEOBJ_TEXT:
                self._texts.append(each)
            elif kind == raw.FPDF_PAGEOBJ_PATH and (styles := _styles(each, matrix)):
                lines = _lines(each, matrix)
                if ruled := not styles[-1].filled and all(map(_is_ruled, lines)):
                    self._ruled.append(each)
                for points in lines:
                    box = Box.around(points)
                    if box.touches(self.box) and box.width + box.height < LARGEST_SHAPE:
                        shapes += [Shape(points, style, box, ruled) for style in styles]
        return shapes

    def images(self) -> list[Box]:
        """Return the places of the pictures that are pasted on the page."""
        return [
            Box.around(_moved(corner, matrix) for corner in ((0, 0), (0, 1), (1, 0), (1, 1)))
            for _, kind, matrix in islice(self._objects(), MOST_OBJECTS)
            if kind == raw.FPDF_PAGEOBJ_IMAGE
        ]

    @cached_property
    def picture(self) -> Picture:
        """The page as a person sees it."""
        return self._render()

    def picture_without_text(
        self, deadline: Deadline, *, but: Collection[int] = (), ruled: bool = True
    ) -> Picture:
        """Draw the page with no text `but` these objects, and without its ruled shapes unless `ruled`.

        `shapes` must have been called, because it is what finds both.
        """
        deadline.check(needed=2 * self._render_seconds)  # The page is still to be drawn for the user.
        left_out = [each for each in self._texts if _address(each) not in but] + (
            [] if ruled else self._ruled
        )
        for each in left_out:
            raw.FPDFPageObj_SetIsActive(each, False)
        try:
            return self._render()
        finally:
            for each in left_out:
                raw.FPDFPageObj_SetIsActive(each, True)

    def _render(self) -> Picture:
        started = time.monotonic()
        bitmap = pdfium.PdfBitmap.new_native(self.width, self.height, raw.FPDFBitmap_BGR, rev_byteorder=True)
        bitmap.fill_rect((*WHITE, 255), 0, 0, self.width, self.height)
        flags = raw.FPDF_REVERSE_BYTE_ORDER | raw.FPDF_ANNOT | raw.FPDF_RENDER_LIMITEDIMAGECACHE
        raw.FPDF_RenderPageBitmap(bitmap, self._page, 0, 0, self.width, self.height, self._turn, flags)
        self._render_seconds = time.monotonic() - started
        return Picture(self.width, self.height, bitmap.stride, bytes(bitmap.buffer))


def _address(handle: Any) -> int:
    return addressof(handle.contents) if handle else 0


def _character(code: int) -> str:
    """Return a space for a control code, and a question mark for a code that is no character."""
    if code < ord(" "):
        return " "
    return "?" if code in SURROGATES or code > sys.maxunicode else chr(code)


def _is_ruled(points: list[Pixel]) -> bool:
    steps = [sorted((abs(b[0] - a[0]), abs(b[1] - a[1]))) for a, b in pairwise(points) if a != b]
    return all(short < SQUARE and long > LEAST_RULED for short, long in steps)


def _styles(path: Any, matrix: Matrix) -> list[Style]:
    fill, stroke, width = c_int(), c_int(), c_float()
    raw.FPDFPath_GetDrawMode(path, fill, stroke)
    raw.FPDFPageObj_GetStrokeWidth(path, width)
    wide = round(width.value * sqrt(abs(matrix[0] * matrix[3] - matrix[1] * matrix[2])), 1)
    styles = []
    for drawn, colour_of, filled in (
        (stroke, raw.FPDFPageObj_GetStrokeColor, False),
        (fill, raw.FPDFPageObj_GetFillColor, True),
    ):
        red, green, blue, alpha = c_uint(), c_uint(), c_uint(), c_uint(255)
        if drawn.value and (not colour_of(path, red, green, blue, alpha) or alpha.value):
            dashed = not filled and raw.FPDFPageObj_GetDashCount(path) > 0
            styles.append(Style((red.value, green.value, blue.value), 0 if filled else wide, filled, dashed))
    return styles


def _lines(path: Any, matrix: Matrix) -> list[list[Pixel]]:
    """Return a path's parts, with each Bézier curve as short lines."""
    lines: list[list[Pixel]] = [[]]
    controls: list[Pixel] = []
    x, y = c_float(), c_float()
    for index in range(raw.FPDFPath_CountSegments(path)):
        segment = raw.FPDFPath_GetPathSegment(path, index)
        raw.FPDFPathSegment_GetPoint(segment, byref(x), byref(y))
        kind, point = raw.FPDFPathSegment_GetType(segment), _moved((x.value, y.value), matrix)
        if kind == raw.FPDF_SEGMENT_MOVETO or not lines[-1]:
            lines.append([point])
        elif kind == raw.FPDF_SEGMENT_LINETO:
            lines[-1].append(point)
        elif len(controls := [*controls, point]) == 3:
            lines[-1] += _bezier(lines[-1][-1], *controls)
            controls = []
    return [line for line in lines if len(line) > 1]


def _bezier(a: Pixel, b: Pixel, c: Pixel, d: Pixel) -> list[Pixel]:
    steps = int(min(2 + (dist(a, b) + dist(b, d)) / BEZIER_STEP, MOST_BEZIER_STEPS))
    weights = (
        ((1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3)
        for t in (n / steps for n in range(1, steps + 1))
    )
    return [
        (p * a[0] + q * b[0] + r * c[0] + s * d[0], p * a[1] + q * b[1] + r * c[1] + s * d[1])
        for p, q, r, s in weights
    ]
