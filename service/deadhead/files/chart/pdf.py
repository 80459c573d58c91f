"""One page of a PDF, through PDFium. Only the child process imports this."""

from collections import Counter
from collections.abc import Iterator
from ctypes import byref, c_double, c_float, c_int, c_uint
from itertools import islice, pairwise
from math import atan2, hypot, pi, sqrt
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from deadhead import limits
from deadhead.files.chart.drawing import Box, Picture, Shape, Style, Text
from deadhead.files.table.cells import unreadable
from deadhead.method.trace import Pixel

MOST_LETTERS = 30_000
MOST_SEGMENTS = 300_000
LEAST_RULED = 60  # pixels
DEEPEST_FORM = 12
CAPITAL = 0.72  # of a font's size
FINE = 1000  # PDFium gives pixels as whole numbers

Matrix = tuple[float, float, float, float, float, float]


class TooIntricate(Exception):
    """The page holds more than is worth searching. It can still be shown."""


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
    """As a person sees it, cropped and rotated; and then turned clockwise by `turn` quarters."""

    def __init__(self, page: Any, turn: int = 0) -> None:
        self._page, self._turn = page, turn
        size = page.get_size()[:: -1 if turn % 2 else 1]
        if not (min(size) > 0 and max(size) < 1e9):
            raise unreadable("The page has no size. Save the PDF again.")
        self.width, self.height = (max(round(side * limits.CHART_PIXELS / max(size)), 1) for side in size)
        self._matrix = self._to_pixels()
        self._ruled: list[Any] = []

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

    def letters(self) -> list[Text]:
        """In the order written. A space has no size."""
        text = self._page.get_textpage()
        letters, matrix = [], raw.FS_MATRIX()
        left, right, bottom, top = (c_double() for _ in range(4))
        for index in range(min(text.count_chars(), MOST_LETTERS)):
            code = raw.FPDFText_GetUnicode(text, index)
            letter = (
                chr(code) if 32 <= code < 0xD800 or 0xE000 <= code < 0x110000 else " " if code < 32 else "?"
            )
            if letter.isspace():
                if not raw.FPDFText_IsGenerated(text, index):
                    letters.append(Text(" ", Box(0, 0, 0, 0), 0, 0))
                continue
            raw.FPDFText_GetCharBox(text, index, left, right, bottom, top)
            raw.FPDFText_GetMatrix(text, index, matrix)
            a, b, c, d, _, _ = _then((matrix.a, matrix.b, matrix.c, matrix.d, 0, 0), self._matrix)
            box = Box.around(
                [
                    _moved((left.value, bottom.value), self._matrix),
                    _moved((right.value, top.value), self._matrix),
                ]
            )
            quarters = atan2(-b, a) / (pi / 2)
            if (
                0 <= box.x <= self.width
                and 0 <= box.y <= self.height
                and abs(quarters - round(quarters)) < 0.1
            ):
                turn = round(quarters) % 4
                size = CAPITAL * abs(raw.FPDFText_GetFontSize(text, index)) * hypot(c, d)
                own = box.width if turn % 2 else box.height
                letters.append(Text(letter, box, own if letter.isdigit() and own > 0 else size, turn))
        return letters

    def ways_up(self, letters: list[Text]) -> list[int]:
        """The turns that would stand its numbers upright, the likeliest first."""
        counts = Counter(each.turn for each in letters if each.text.isdigit())
        return [turn for turn, count in counts.most_common(2) if count >= 6]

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

    def shapes(self) -> list[Shape]:
        shapes, segments = [], 0
        for each, kind, matrix in self._objects():
            segments += 1 + (raw.FPDFPath_CountSegments(each) if kind == raw.FPDF_PAGEOBJ_PATH else 0)
            if segments > MOST_SEGMENTS:
                raise TooIntricate
            if kind == raw.FPDF_PAGEOBJ_PATH and (styles := _styles(each, matrix)):
                lines = _lines(each, matrix)
                if ruled := not styles[-1].filled and all(map(_is_ruled, lines)):
                    self._ruled.append(each)
                for points in lines:
                    box = Box.around(points)
                    if (
                        box.gaps(Box(0, 0, self.width, self.height)) == (0, 0)
                        and box.width + box.height < 1e6
                    ):
                        shapes += [Shape(points, style, box, ruled) for style in styles]
        return shapes

    def largest_image(self) -> float:
        """As a share of the page."""
        areas = (
            abs(m[0] * m[3] - m[1] * m[2])
            for _, kind, m in islice(self._objects(), MOST_LETTERS)
            if kind == raw.FPDF_PAGEOBJ_IMAGE
        )
        return max(areas, default=0) / (self.width * self.height)

    def picture(self, *, bare: bool = False) -> Picture:
        """A `bare` one has no text, and none of the ruled shapes found: they could hide a curve."""
        left_out = (
            [each for each, kind, _ in self._objects() if kind == raw.FPDF_PAGEOBJ_TEXT] + self._ruled
            if bare
            else []
        )
        for each in left_out:
            raw.FPDFPageObj_SetIsActive(each, False)
        bitmap = pdfium.PdfBitmap.new_native(self.width, self.height, raw.FPDFBitmap_BGR, rev_byteorder=True)
        bitmap.fill_rect((255, 255, 255, 255), 0, 0, self.width, self.height)
        flags = raw.FPDF_REVERSE_BYTE_ORDER | raw.FPDF_ANNOT | raw.FPDF_RENDER_LIMITEDIMAGECACHE
        raw.FPDF_RenderPageBitmap(bitmap, self._page, 0, 0, self.width, self.height, self._turn, flags)
        for each in left_out:
            raw.FPDFPageObj_SetIsActive(each, True)
        return Picture(self.width, self.height, bitmap.stride, bytes(bitmap.buffer))


def _is_ruled(points: list[Pixel]) -> bool:
    steps = [sorted((abs(b[0] - a[0]), abs(b[1] - a[1]))) for a, b in pairwise(points) if a != b]
    return all(short < 0.01 and long > LEAST_RULED for short, long in steps)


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
            styles.append(Style((red.value, green.value, blue.value), 0 if filled else wide, filled))
    return styles


def _lines(path: Any, matrix: Matrix) -> list[list[Pixel]]:
    """A path's parts, with each Bézier curve as short lines."""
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
    steps = int(min(2 + (hypot(b[0] - a[0], b[1] - a[1]) + hypot(d[0] - b[0], d[1] - b[1])) / 10, 48))
    weights = (
        ((1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3)
        for t in (n / steps for n in range(1, steps + 1))
    )
    return [
        (p * a[0] + q * b[0] + r * c[0] + s * d[0], p * a[1] + q * b[1] + r * c[1] + s * d[1])
        for p, q, r, s in weights
    ]
