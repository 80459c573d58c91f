"""A page on which a test draws a chart, part by part. Lengths are in points, and y runs up."""

import io
import random
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import pairwise

from PIL import Image, ImageDraw
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

BLACK, WHITE, GREY, BLUE, RED = (0, 0, 0), (1, 1, 1), (0.6, 0.6, 0.6), (0, 0.3, 0.7), (0.8, 0, 0)
FOOT = 0.3048
# Each in m³/h.
GPM, IMPERIAL_GPM, LITRE_A_SECOND, LITRE_A_MINUTE = 0.2271247, 0.2727654, 3.6, 0.06


class Page:
    def __init__(self, size=8, font="Helvetica"):
        self.size, self.font, self._out, self._has_layer = size, font, io.BytesIO(), False
        self.canvas = Canvas(self._out, (595, 842), invariant=True)

    def text(self, x, y, text, align="centre", turned=False, size=None, colour=BLACK):
        """The middle of the letters' height is at y."""
        canvas, size = self.canvas, size or self.size
        canvas.saveState()
        canvas.setFont(self.font, size)
        canvas.setFillColorRGB(*colour)
        canvas.translate(x, y)
        canvas.rotate(90 * turned)
        write = {
            "left": canvas.drawString,
            "centre": canvas.drawCentredString,
            "right": canvas.drawRightString,
        }
        for number, line in enumerate(text.split("\n")):
            write[align](0, -0.36 * size - 1.15 * size * number, line)
        canvas.restoreState()

    def line(self, points, width=0.6, colour=BLACK, dash=(), fill=False):
        canvas, path = self.canvas, self.canvas.beginPath()
        canvas.saveState()
        canvas.setLineWidth(width)
        canvas.setStrokeColorRGB(*colour)
        canvas.setFillColorRGB(*colour)
        canvas.setDash(list(dash))
        for at, point in enumerate(points):
            (path.lineTo if at else path.moveTo)(*point)
        canvas.drawPath(path, stroke=not fill, fill=fill)
        canvas.restoreState()

    def strokes(self, points, every=1, **pen):
        """Draw each step as a path of its own. With `every=2` they are dashes."""
        for pair in list(pairwise(points))[::every]:
            self.line(pair, **pen)

    def box(self, left, bottom, right, top, **pen):
        self.line([(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)], **pen)

    def paste(self, left, bottom, right, top, lines=()):
        """Paste a white picture, with lines that are given in shares of its width and height."""
        picture = Image.new("RGB", (600, 400), "white")
        for line in lines:
            ImageDraw.Draw(picture).line([(600 * x, 400 * (1 - y)) for x, y in line], "black", 2)
        self.canvas.drawImage(ImageReader(picture), left, bottom, right - left, top - bottom)

    @contextmanager
    def clipped(self, left, bottom, right, top):
        self.canvas.saveState()
        path = self.canvas.beginPath()
        path.rect(left, bottom, right - left, top - bottom)
        self.canvas.clipPath(path, stroke=0)
        yield
        self.canvas.restoreState()

    @contextmanager
    def layer_switched_off(self):
        self._has_layer = True
        self.canvas.addLiteral("/OC /Off BDC")
        yield
        self.canvas.addLiteral("EMC")

    def pdf(self):
        self.canvas.save()
        content = self._out.getvalue()
        if self._has_layer:  # reportlab has no layers. PDFium repairs the offsets that these edits upset.
            layers = b"/OCProperties << /OCGs [99 0 R] /D << /OFF [99 0 R] >> >> "
            content = content.replace(b"/Type /Catalog", layers + b"/Type /Catalog")
            content = content.replace(b"/ProcSet", b"/Properties << /Off 99 0 R >> /ProcSet")
            content = content.replace(b"\nxref", b"\n99 0 obj << /Type /OCG /Name (old) >> endobj\nxref")
        return content


def steps(step, last, first=0):
    return [first + step * n for n in range(int((last - first) / step + 1e-9) + 1)]


@dataclass
class Panel:
    """One frame. It spans flows from zero to `flow`, and heads from `lowest` to `head`."""

    page: Page
    left: float = 120
    bottom: float = 450
    width: float = 360
    height: float = 260
    flow: float = 50
    head: float = 100
    lowest: float = 0

    @property
    def right(self):
        return self.left + self.width

    @property
    def top(self):
        return self.bottom + self.height

    def x(self, flow):
        return self.left + self.width * flow / self.flow

    def y(self, head):
        return self.bottom + self.height * (head - self.lowest) / (self.head - self.lowest)

    def grid(self, flow_step=10, head_step=20, frame=True, **pen):
        pen = {"width": 0.3, "colour": GREY} | pen
        for flow in steps(flow_step, self.flow) if flow_step else ():
            self.page.line([(self.x(flow), self.bottom), (self.x(flow), self.top)], **pen)
        for head in steps(head_step, self.head) if head_step else ():
            if head >= self.lowest:
                self.page.line([(self.left, self.y(head)), (self.right, self.y(head))], **pen)
        if frame:
            self.page.box(self.left, self.bottom, self.right, self.top)
        return self

    def column(
        self, values, caption="", unit=1.0, out=0, right=False, place="turned", ticks=True, form="{:g}"
    ):
        """Draw an upright axis `out` from the frame. One of its units is `unit` of the panel's."""
        page, way = self.page, 1 if right else -1
        x = (self.right if right else self.left) + way * out
        if out:
            page.line([(x, self.bottom), (x, self.top)])
        for value in values:
            y = self.y(value * unit)
            if ticks:
                page.line([(x, y), (x + 3 * way, y)])
            page.text(x + 5 * way, y, form.format(value), "left" if right else "right")
        if place == "turned":
            page.text(x + way * (10 + 2.4 * page.size), self.bottom + self.height / 2, caption, turned=True)
        else:
            y = {"over": self.top + page.size * (1.5 + caption.count("\n")), "corner": self.top - page.size}
            among = self.y(unit * (values[-1] + values[-2]) / 2)
            page.text(x + 5 * way, y.get(place, among), caption, "left" if right else "right")
        return self

    def row(self, values, caption="", unit=1.0, out=0, over=False, place="outside", ticks=True, form="{:g}"):
        """Draw a level axis `out` from the frame, under it or over it."""
        page, way = self.page, 1 if over else -1
        y = (self.top if over else self.bottom) + way * out
        labels = y + way * (5 + page.size / 2)
        if out:
            page.line([(self.left, y), (self.right, y)])
        for value in values:
            x = self.x(value * unit)
            if ticks:
                page.line([(x, y), (x, y + 3 * way)])
            page.text(x, labels, form.format(value))
        spots = {
            "outside": (self.left + self.width / 2, labels + way * 1.6 * page.size, "centre"),
            "after": (self.right + 12, labels, "left"),
            "before": (self.left - 12, labels, "right"),
            "among": (self.x(unit * (values[0] + values[1]) / 2), labels, "centre"),
        }
        x, y, align = spots[place]
        page.text(x, y, caption, align)
        return self

    def points(self, shutoff, first=0.0, last=0.9, count=40, fall=0.45):
        """Return a falling parabola, between two shares of the panel's flow."""
        shares = (first + (last - first) * n / count for n in range(count + 1))
        return [(self.x(share * self.flow), self.y(shutoff * (1 - fall * share**2))) for share in shares]

    def curves(self, *shutoffs, **pen):
        for shutoff in shutoffs:
            self.page.line(self.points(shutoff), **{"width": 1.4, "colour": BLUE} | pen)
        return self

    def rising(self):
        """Draw a curve of power or NPSH."""
        self.page.line(
            [
                (self.x(self.flow * n / 10), self.bottom + self.height * (0.2 + 0.007 * n * n))
                for n in range(10)
            ]
        )
        return self

    def plain(self, head="Head (m)", flow="Flow (m³/h)"):
        """Draw a grid and two axes, with five steps each."""
        self.grid(self.flow / 5, self.head / 5)
        return self.column(steps(self.head / 5, self.head), head).row(steps(self.flow / 5, self.flow), flow)


def in_separate_strokes(shutoffs, count, shuffled):
    """Return a PDF whose curves are each drawn as `count` paths, as a plotter draws them."""
    page = Page()
    panel = Panel(page).plain()
    pairs = [pair for shutoff in shutoffs for pair in pairwise(panel.points(shutoff, count=count))]
    if shuffled:
        random.Random(1).shuffle(pairs)
    for pair in pairs:
        page.line(pair, 1, BLUE)
    return page.pdf()
