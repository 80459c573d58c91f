"""Charts with known curves, drawn in the ways that makers and their selection tools draw them."""

import io
import math
import random
import zlib
from dataclasses import dataclass
from itertools import pairwise

from PIL import Image, ImageDraw
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

READABLE_TOPS = "solid", "bezier", "segments", "dash pattern", "dashes", "outline", "two strokes"
UNREADABLE_TOPS = "picture", "dots", "from minimum flow", "off the chart"
LEFT, WIDTH, BOTTOM, HEIGHT = 110, 380, 380, 260
PAGE = 595, 842


@dataclass
class Drawn:
    """`peaks` and `diameters` start with the top curve's."""

    pdf: bytes
    unit: str
    peaks: list
    diameters: list


def chart(seed, top="solid", **chosen):
    return _Drawing(random.Random(seed), top, chosen).finish()


class _Drawing:
    def __init__(self, chance, top, chosen):
        self.chance, self.top = chance, top
        choices = {
            "unit": ["ft", "m"],
            "grid": ["major", "fine", "dotted", "none"],
            "captions": ["turned", "on top"],
            "second_axis": [None, "right", "outer"],
            "stacked": [None, "below", "above"],
            "above_zero": [False, False, True],
            "turn": [None, None, "page", "content"],
            "in_form": [False, True],
            "family": [1, 3, 5],
            "extras": [None, "duty", "power", "iso-power"],
            "droop": [0, 0, 0.03],
            "lift": [0, 0, 0, 2.2],  # of the labels above their lines
        }
        vars(self).update({name: chance.choice(options) for name, options in choices.items()} | chosen)
        self.step = chance.choice([2, 5, 10, 20, 50, 100, 250])
        self.highest = self.step * chance.randint(6, 10)
        self.lowest = self.step * 2 if self.above_zero else 0
        self.flow_step = chance.choice([5, 20, 100, 500])
        self.most_flow = self.flow_step * chance.randint(5, 9)
        self.shutoff = self.highest * (1.05 if top == "off the chart" else chance.uniform(0.78, 0.95))
        self.ratios = [1 - 0.06 * n for n in range(self.family)]
        self.size = chance.choice([6, 7, 9])
        self.out = io.BytesIO()
        self.canvas = Canvas(self.out, PAGE[::-1] if self.turn else PAGE, invariant=True)

    def x(self, flow):
        return LEFT + WIDTH * flow / self.most_flow

    def y(self, head):
        return BOTTOM + HEIGHT * (head - self.lowest) / (self.highest - self.lowest)

    def head(self, ratio, part):
        return self.shutoff * ratio**2 * (1 + 7 * self.droop * part - (0.35 + 7 * self.droop) * part**2)

    def spot(self, ratio, part):
        return self.x(0.9 * self.most_flow * ratio * part), self.y(self.head(ratio, part))

    def line(self, points, width=1.0, colour=(0, 0, 0), dash=(), fill=False):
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

    def axis(self, x, values, place, caption, top, side=-1):
        canvas = self.canvas
        for value in values:
            self.line([(x, place(value)), (x + 3 * side, place(value))], 0.6)
            write = canvas.drawRightString if side < 0 else canvas.drawString
            write(x + 5 * side, place(value) - 0.36 * self.size + self.lift, f"{value:,g}")
        if self.captions == "on top":
            canvas.drawCentredString(x + 12 * side, top + 9, caption.split()[-1] if x != LEFT else caption)
            return
        canvas.saveState()
        canvas.translate(x + side * 3.8 * self.size + 3, (top + place(values[0])) / 2)
        canvas.rotate(90)
        canvas.drawCentredString(0, 0, caption)
        canvas.restoreState()

    def frame(self):
        flows = range(0, self.most_flow + 1, self.flow_step)
        heads = range(self.lowest, self.highest + 1, self.step)
        parts = {"none": 0, "fine": 5}.get(self.grid, 1)
        dash = (1, 2) if self.grid == "dotted" else ()
        for n in range(parts * (len(heads) - 1)):
            y = self.y(self.lowest + n * self.step / parts)
            self.line([(LEFT, y), (LEFT + WIDTH, y)], 0.2 if n % parts else 0.4, (0.6,) * 3, dash)
        for n in range(parts * (len(flows) - 1)):
            x = self.x(n * self.flow_step / parts)
            self.line([(x, BOTTOM), (x, BOTTOM + HEIGHT)], 0.2 if n % parts else 0.4, (0.6,) * 3, dash)
        self.canvas.rect(LEFT, BOTTOM, WIDTH, HEIGHT)
        name = self.chance.choice(
            ["Head", "H", "TDH"] if self.captions == "on top" else ["Total head", "Head -"]
        )
        self.axis(LEFT, heads, self.y, f"{name} [{self.unit}]", BOTTOM + HEIGHT)
        if self.second_axis:
            unit, factor = ("m", 0.3048) if self.unit == "ft" else ("ft", 1 / 0.3048)
            step = 10 ** math.ceil(math.log10(self.step * factor / 2))
            step /= 2 if self.step * factor < step else 1
            values = [n * step for n in range(40) if self.lowest <= n * step / factor <= self.highest]
            x, side = (LEFT + WIDTH, 1) if self.second_axis == "right" else (LEFT - 55, -1)
            self.axis(
                x, values, lambda value: self.y(value / factor), f"Head ({unit})", BOTTOM + HEIGHT, side
            )

        foot = BOTTOM
        if self.stacked:
            low = BOTTOM - 125 if self.stacked == "below" else BOTTOM + HEIGHT + 30
            foot = min(foot, low)
            caption = self.chance.choice([f"NPSH [{self.unit}]", "Power [kW]"])
            self.canvas.rect(LEFT, low, WIDTH, 95)
            self.axis(LEFT, range(0, 9, 2), lambda value: low + value * 95 / 8, caption, low + 95)
            self.line([(LEFT + 34 * n, low + 40 - 4 * n + 0.7 * n * n) for n in range(11)])
        for flow in flows:
            self.line([(self.x(flow), foot), (self.x(flow), foot - 3)], 0.6)
            self.canvas.drawCentredString(self.x(flow), foot - 5 - self.size, f"{flow:,}")
        caption = "Capacity (US gpm)" if self.unit == "ft" else "Flow Q [m³/h]"
        self.canvas.drawCentredString(LEFT + WIDTH / 2, foot - 9 - 2 * self.size, caption)

    def top_curve(self, points, colour):
        canvas, top = self.canvas, self.top
        if top in ("segments", "dashes"):
            for a, b in list(pairwise(points))[:: 2 if top == "dashes" else 1]:
                self.line([a, b], 1.5, colour)
        elif top == "outline":
            self.line(
                [(x, y + 0.8) for x, y in points] + [(x, y - 0.8) for x, y in points[::-1]],
                1,
                colour,
                fill=True,
            )
        elif top == "two strokes":
            self.line(points[:25], 0.4, colour)
            self.line(points[15:], 2, colour)
        elif top == "bezier":
            (x0, y0), (_, y1), (x2, y2) = (self.spot(1, part) for part in (0, 0.5, 1))
            pull = 2 * y1 - (y0 + y2) / 2
            canvas.bezier(
                x0,
                y0,
                x0 + (x2 - x0) / 3,
                (y0 + 2 * pull) / 3,
                x2 - (x2 - x0) / 3,
                (y2 + 2 * pull) / 3,
                x2,
                y2,
            )
        elif top == "dots":
            for x, y in points:
                canvas.circle(x, y, 1, stroke=0, fill=1)
        elif top == "picture":
            picture = Image.new("RGBA", (3 * WIDTH, 3 * HEIGHT))
            ImageDraw.Draw(picture).line(
                [(3 * (x - LEFT), 3 * (BOTTOM + HEIGHT - y)) for x, y in points], "black", 4
            )
            canvas.drawImage(ImageReader(picture), LEFT, BOTTOM, WIDTH, HEIGHT, mask="auto")
        else:
            shown = points[9:] if top == "from minimum flow" else points
            self.line(shown, 1.5, colour, (5, 3) if top == "dash pattern" else ())

    def curves(self):
        canvas, colour = self.canvas, self.chance.choice([(0, 0, 0), (0, 0.3, 0.6), (0.8, 0, 0)])
        canvas.saveState()
        clip = canvas.beginPath()
        clip.rect(LEFT, BOTTOM, WIDTH, HEIGHT)
        canvas.clipPath(clip, stroke=0)
        self.top_curve([self.spot(1, n / 60) for n in range(61)], colour)
        for ratio in self.ratios[1:]:
            self.line([self.spot(ratio, n / 40) for n in range(41)], 1.5, colour)
        for ratio in self.ratios:
            x, y = self.spot(ratio, 0.02)
            canvas.drawString(x, y + 3, f"{10 * ratio:g} in" if self.unit == "ft" else f"Ø{250 * ratio:g} mm")
        for n in range(4 if self.family > 1 else 0):  # contours of efficiency, open at the top
            wide, deep = 0.08 + 0.08 * n, (1 - self.ratios[-1]) * (0.4 + 0.2 * n)
            arc = [
                self.spot(1.01 - deep * math.sin(t * math.pi / 20), 0.62 - wide * math.cos(t * math.pi / 20))
                for t in range(21)
            ]
            self.line(arc, 0.5)
            canvas.drawString(arc[0][0] - 4, arc[0][1] + 2, f"{80 - 5 * n}%")
        x, y = self.spot(1, 0.6)
        if self.extras == "duty":
            self.line([(LEFT, y), (x, y), (x, BOTTOM)], 0.7, (1, 0, 0))
            self.line(
                [
                    (LEFT + (x - LEFT) * n / 10, BOTTOM + 30 + (y - BOTTOM - 30) * n * n / 100)
                    for n in range(12)
                ],
                0.7,
            )
        elif self.extras == "power":
            self.line([(LEFT + 34 * n, BOTTOM + 40 + 8 * n) for n in range(11)], 1, (0, 0.5, 0))
            self.line([(LEFT + 34 * n, BOTTOM + 42 * n - 2.8 * n * n) for n in range(11)], 1)
        elif self.extras == "iso-power":
            for part in (0.3, 0.5, 0.7):
                x, y = self.spot(1, part)
                self.line(
                    [(x - 10 + 12 * n, y + 14 - 14 * n + 0.4 * n * n) for n in range(12)], 0.5, dash=(4, 2)
                )
        canvas.restoreState()

    def finish(self):
        canvas = self.canvas
        if self.turn:
            if self.turn == "page":
                canvas.setPageSize(PAGE)  # reportlab turns the paper with the page
                canvas.setPageRotation(90)
            canvas.translate(PAGE[1], 0)
            canvas.rotate(90)
        if self.in_form:
            canvas.beginForm("chart", 0, 0, *PAGE)
        canvas.setFont(self.chance.choice(["Helvetica", "Times-Roman"]), self.size)
        canvas.drawString(LEFT, 815, "Performance curve, model 3x2-10, test speed 2950 rpm")
        for n, row in enumerate((("Flow", "120"), ("Head", "45.5"), ("Stages", "1"))):
            canvas.drawString(LEFT, 150 - 12 * n, row[0])
            canvas.drawRightString(LEFT + 120, 150 - 12 * n, row[1])
        self.frame()
        self.curves()
        if self.in_form:
            canvas.endForm()
            canvas.scale(0.95, 0.95)
            canvas.doForm("chart")
        canvas.save()
        peaks = [max(self.head(ratio, n / 200) for n in range(201)) for ratio in self.ratios]
        return Drawn(
            self.out.getvalue(),
            self.unit,
            peaks,
            [(10 if self.unit == "ft" else 250) * ratio for ratio in self.ratios],
        )


def with_content(stream):
    packed = zlib.compress(stream, 1)
    return (
        b"%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n"
        b"2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj\n"
        b"3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Contents 4 0 R"
        b"/Resources<</ExtGState<</G<</ca 0.5>>>>>>>>endobj\n"
        + b"4 0 obj<</Filter/FlateDecode/Length %d>>stream\n" % len(packed)
        + packed
        + b"\nendstream endobj\ntrailer<</Root 1 0 R>>"
    )


ENDLESS = with_content(b"/G gs " + b"0 0 m 595 9 l 590 842 l 0 800 l f\n" * 100_000)
