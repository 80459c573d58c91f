"""Pages laid out in the ways of makers' catalogues.

Each function draws on a page, and returns the heads at zero flow, their unit and the last flow in m³/h.
"""

import math
from itertools import pairwise

from tests.files.chart.pages import (
    BLACK,
    BLUE,
    FOOT,
    GPM,
    GREY,
    IMPERIAL_GPM,
    LITRE_A_MINUTE,
    LITRE_A_SECOND,
    RED,
    WHITE,
    Panel,
    steps,
)  # fmt: skip

LAYOUTS = {}


def layout(draw):
    LAYOUTS[draw.__name__.replace("_", " ")] = draw
    return draw


@layout
def multistage_with_pressure_and_three_panels(page):
    head = Panel(page, bottom=400, height=340, head=260).grid(2.5, 10)
    head.column(steps(20, 240), "H\n[m]", place="over")
    head.column(steps(400, 2400), "p\n[kPa]", 1 / 9.81, out=32, place="over")
    head.column(steps(100, 800), "H\n[ft]", FOOT, right=True, place="over")
    head.row(steps(5, 45), "Q [m³/h]", place="after").row(
        steps(2, 12), "Q [l/s]", LITRE_A_SECOND, 20, place="after"
    )
    shutoffs = [22 * stages for stages in range(11, 1, -1)]
    head.curves(*shutoffs, colour=BLACK)
    for shutoff in shutoffs:
        page.text(head.left + 6, head.y(shutoff) + 5, f"-{shutoff // 22}", "left")
    page.box(head.right - 80, head.top - 40, head.right, head.top, colour=WHITE, fill=True)
    page.text(head.right - 40, head.top - 12, "XR 32\n50 Hz", size=11)
    for bottom, caption in ((240, "P2\n[kW]"), (90, "NPSH\n[m]")):
        panel = Panel(page, bottom=bottom, height=90, head=8).grid(2.5, 1).rising()
        panel.column(steps(2, 8), caption, place="over").row(steps(5, 45), "Q [m³/h]", place="after")
    return shutoffs, "m", 45


@layout
def four_flow_axes_over_a_table(page):
    panel = Panel(page).grid(2, 5, colour=(0.6, 0.75, 0.9)).curves(88, 71, width=2.5)
    panel.column(steps(10, 100), "Head H (metres)").column(
        steps(50, 300), "feet", FOOT, right=True, place="corner"
    )
    panel.row(steps(50, 200), "US g.p.m.", GPM, 20, over=True, place="after")
    panel.row(steps(50, 150), "Imp g.p.m.", IMPERIAL_GPM, over=True, place="after")
    panel.row(steps(100, 800), "l/min", LITRE_A_MINUTE, place="after").row(
        steps(10, 50), "m³/h", out=20, place="after"
    )
    page.text(300, 400, "Flow rate Q")
    page.text(120, 770, "CHARACTERISTIC CURVES AND PERFORMANCE DATA", "left", size=11)
    rows = ("m³/h", *steps(6, 42)), ("l/min", *steps(100, 700)), ("H metres", 88, 87, 85, 83, 79, 74, 67, 60)
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            x, y = 120 + 40 * column, 360 - 14 * number
            page.box(x, y, x + 40, y + 14)
            page.text(x + 20, y + 7, str(cell))
    return [88, 71], "m", 45


@layout
def captions_among_the_labels_of_touching_panels(page):
    head = Panel(page, lowest=20, head=90).grid(2, 5, colour=BLACK).curves(84, 66, colour=BLACK)
    head.column(steps(10, 90, 30), "H m", place="among")
    head.column(steps(50, 250, 100), "ft", FOOT, right=True, place="among")
    head.row(steps(50, 200), "U.S. g.p.m.", GPM, over=True, place="among")
    Panel(page, bottom=370, height=80, head=10).grid(2, 2, colour=BLACK).rising().column(
        steps(2, 8), "NPSH m"
    )
    power = Panel(page, bottom=290, height=80, head=20).grid(2, 5, colour=BLACK).rising()
    power.column(steps(5, 15), "P kW").row(steps(10, 50), "Q m³/h", place="among")
    power.row(steps(200, 800), "l/min", LITRE_A_MINUTE, 20, place="among")
    return [84, 66], "m", 45


@layout
def one_heading_over_two_columns(page):
    panel = Panel(page, flow=200, head=160).grid(10, 10, colour=BLACK).curves(140, 118, 95, colour=BLACK)
    panel.column(steps(20, 160)).column(steps(10, 40), unit=1 / FOOT, out=26)
    page.text(panel.left - 2, panel.top + 12, "METERS FEET", "right", size=0.85 * page.size)
    page.text(panel.left - 60, panel.y(80), "TOTAL DYNAMIC HEAD", turned=True)
    panel.row(steps(20, 200), "GPM", place="after").row(steps(10, 40), "m³/hr", 1 / GPM, 20, place="after")
    page.text(300, 400, "CAPACITY")
    return [140, 118, 95], "ft", 180 * GPM


@layout
def gallons_and_litres_per_minute(page):
    panel = Panel(page, flow=50, head=25).grid(10, 5, colour=BLACK).curves(19.2, colour=BLACK)
    panel.column(steps(5, 20, 5)).column(steps(2, 6), unit=1 / FOOT, out=22)
    page.text(panel.left - 9, panel.top - 15, "FEET", turned=True)
    page.text(panel.left - 31, panel.top - 15, "METERS", turned=True)
    page.text(panel.left - 48, panel.y(9), "TOTAL DYNAMIC HEAD", turned=True)
    panel.row(steps(10, 50), "GALLONS", place="before")
    panel.row(steps(40, 160), "LITERS", LITRE_A_MINUTE / GPM, 18, place="before")
    page.text(300, 408, "FLOW PER MINUTE")
    page.text(300, 735, "PUMP PERFORMANCE CURVE\nMODEL 53/55", size=10)
    return [19.2], "ft", 45 * GPM


@layout
def second_units_in_brackets(page):
    panel = Panel(page, flow=100, head=100).grid(20, 20).curves(77)
    panel.column(steps(20, 100)).row(steps(20, 100))
    for value in steps(20, 100, 20):
        page.text(panel.left - 22, panel.y(value), f"({value * FOOT:.1f})", "right")
        page.text(panel.x(value), panel.bottom - 19, f"({value * GPM / LITRE_A_MINUTE:.0f})")
    page.text(panel.left - 58, panel.y(50), "Total Head in Feet (Meters)", turned=True)
    page.text(300, panel.bottom - 32, "Capacity in GPM (LPM)")
    return [77], "ft", 90 * GPM


@layout
def spreadsheet_with_markers_and_no_upright_line(page):
    page.box(70, 400, 520, 750, colour=GREY)
    panel = Panel(page).grid(None, 20, frame=False, colour=(0.85, 0.85, 0.85))
    panel.column(steps(20, 100), "Altura (m.c.a.)", ticks=False, form="{:.1f}")
    panel.row(steps(10, 50), "Vazão (m³/h)", ticks=False)
    page.line(points := panel.points(73, count=6), 2.25, BLUE)
    for x, y in points:
        page.canvas.circle(x, y, 2.5, fill=1)
    page.text(300, 730, "Curva da bomba", size=14)
    return [73], "m", 45


@layout
def white_lines_on_a_coloured_ground(page):
    page.box(40, 380, 560, 780, colour=(0.1, 0.2, 0.5), fill=True)
    panel = Panel(page).grid(5, 10, frame=False, colour=(0.5, 0.6, 0.8)).curves(91, 62, colour=WHITE, width=2)
    for value in steps(20, 100):
        page.text(panel.left - 5, panel.y(value), str(value), "right", colour=WHITE)
        page.text(panel.x(value / 2), panel.bottom - 9, f"{value / 2:g}", colour=WHITE)
    page.text(panel.left - 30, panel.y(50), "Hauteur manométrique (mètres)", turned=True, colour=WHITE)
    page.text(300, panel.bottom - 24, "Débit (mètres cubes par heure)", colour=WHITE)
    return [91, 62], "m", 45


@layout
def impellers_with_contours_and_lines_of_power(page):
    panel = Panel(page, flow=1000, head=200).grid(50, 10).curves(180, 150, 120, colour=BLACK)
    panel.column(steps(20, 200), "Total Head - ft").row(steps(100, 1000), "Capacity - USgpm", form="{:,}")
    for shutoff, size in ((180, 13), (150, 11.875), (120, 10.625)):
        y = panel.y(shutoff) + 3
        page.box(panel.left + 3, y, panel.left + 45, y + 10, colour=WHITE, fill=True)
        page.box(panel.left + 3, y, panel.left + 45, y + 10, width=0.4)
        page.text(panel.left + 24, y + 5, f'{size:.2f}"')
    for n in range(4):
        turns = (step * math.pi / 20 for step in range(21))
        arc = [
            (620 - (90 + 80 * n) * math.cos(t), 165 + 8 * n * math.cos(t) - (50 + 14 * n) * math.sin(t))
            for t in turns
        ]
        page.line([(panel.x(flow), panel.y(head)) for flow, head in arc], 0.5)
        page.text(panel.x(arc[0][0]), panel.y(arc[0][1]) + 4, str(80 - 10 * n))
        power = [(flow, (6e4 + 2e4 * n) / (flow + 150)) for flow in steps(20, 950, 170 + 130 * n)]
        page.line([(panel.x(flow), panel.y(head)) for flow, head in power], 0.6, dash=(5, 3))
    page.line([(panel.x(120), panel.y(110)), (panel.x(150), panel.y(178))], 1, RED)
    panel.column(steps(10, 30), unit=2, right=True)
    page.text(panel.right + 25, panel.y(30), "NPSHr - ft", turned=True)
    page.line([(panel.x(flow), panel.y(8 + flow**2 / 2e4)) for flow in steps(50, 900, 200)])
    return [180, 150, 120], "ft", 900 * GPM


@layout
def two_charts_side_by_side(page):
    for left, head, flow in ((75, 50, 10), (345, 100, 50)):
        panel = Panel(page, left, width=185, height=180, flow=flow, head=head).grid(flow / 5, head / 5)
        panel.column(steps(head / 5, head), "H [m]", place="over").row(steps(flow / 5, flow), "Q [m³/h]")
        panel.column(steps(50, 3 * head), "[ft]", FOOT, right=True, place="over").curves(0.82 * head)
    return [82, 41], "m", 45


@layout
def two_charts_with_axes_above_and_below(page):
    for bottom, head, flow in ((480, 100, 50), (160, 50, 20)):
        panel = Panel(page, bottom=bottom, height=240, flow=flow, head=head).plain().curves(0.9 * head)
        panel.row(steps(20, 4 * flow), "US gpm", GPM, over=True, place="after")
    return [90, 45], "m", 45


@layout
def head_axis_on_the_right(page):
    panel = Panel(page).grid().curves(64)
    panel.column(steps(20, 100), "Prevalenza (metri)", right=True).row(steps(10, 50), "Portata (mc/h)")
    return [64], "m", 45


@layout
def units_on_every_label(page):
    panel = Panel(page, flow=3000, head=5).grid(500, 1).curves(4.2)
    panel.column(steps(1, 5), form="{}m").row(steps(500, 3000), "Fördermenge in Liter pro Stunde")
    return [4.2], "m", 2.7


@layout
def gallons_per_hour(page):
    Panel(page, flow=3000, head=25).plain("Head in Feet", "Flow in Gallons per Hour").curves(22)
    return [22], "ft", 45 * GPM


@layout
def axes_with_arrows_and_no_grid(page):
    panel = (
        Panel(page)
        .curves(86, 55)
        .column(steps(20, 80), "H (m)", place="over")
        .row(steps(10, 40), "Q (l/s)", place="after")
    )
    page.line([(panel.left, panel.top), (panel.left, panel.bottom), (panel.right, panel.bottom)])
    page.line(
        [(panel.left - 3, panel.top - 2), (panel.left + 3, panel.top - 2), (panel.left, panel.top + 6)],
        fill=True,
    )
    return [86, 55], "m", 45 * LITRE_A_SECOND


@layout
def grid_of_cells_under_a_logo_and_a_legend(page):
    panel = Panel(page)
    for flow in steps(5, 45):
        for head in steps(10, 90):
            page.box(
                panel.x(flow), panel.y(head), panel.x(flow + 5), panel.y(head + 10), width=0.3, colour=GREY
            )
    panel.column(steps(10, 100), "T O T A L   H E A D   I N   M E T R E S", ticks=False).curves(68, 47)
    panel.row(steps(5, 50), "CUBIC METRES\nPER HOUR", ticks=False)
    page.canvas.circle(panel.left + 22, panel.top - 20, 11, fill=1)
    page.canvas.roundRect(panel.left + 6, panel.top - 62, 110, 22, 4)
    page.line([(panel.left + 12, panel.top - 50), (panel.left + 34, panel.top - 50)], 1.4, BLUE)
    page.text(panel.left + 40, panel.top - 50, "2900 rpm", "left")
    return [68, 47], "m", 45


@layout
def selection_sheet_with_efficiency_and_a_duty_point(page):
    power = Panel(page, bottom=700, height=70, head=15).grid(5, 5).rising().column(steps(5, 15), "Power - kW")
    panel = Panel(page, bottom=420).grid(5, 10, dash=(1, 2))
    page.box(panel.left, panel.bottom, panel.x(8), panel.top, colour=(1, 0.93, 0.93), fill=True)
    panel.column(steps(10, 100), "Head - m").column(steps(10, 100), "Efficiency - %", right=True)
    panel.curves(92, 58, width=0.6).curves(79, width=2)
    page.line([(panel.x(flow), panel.y(5 * flow - 0.075 * flow**2)) for flow in steps(1, 45)], 1, (0, 0.5, 0))
    page.line([(panel.x(flow), panel.y(20 + 0.0513 * flow**2)) for flow in steps(1, 34)], 1, RED)
    page.line(
        [(power.left, panel.y(66.2)), (panel.x(30), panel.y(66.2)), (panel.x(30), panel.bottom)], 0.6, RED
    )
    npsh = Panel(page, bottom=330, height=70, head=10).grid(5, 5).rising()
    npsh.column(steps(5, 10), "NPSHr - m").row(steps(5, 50), "Flow - m3/h")
    return [92, 79, 58], "m", 45


@layout
def logarithmic_head_axis(page):
    panel = Panel(page).grid(10, None).row(steps(10, 50), "Caudal (m³/h)")

    def y(head):
        return panel.bottom + panel.height * math.log10(head / 10)

    for head in (10, 20, 30, 40, 50, 60, 80, 100):
        page.line([(panel.left, y(head)), (panel.right, y(head))], 0.3, GREY)
        page.text(panel.left - 5, y(head), str(head), "right")
    page.text(panel.left - 30, y(30), "Altura (m)", turned=True)
    page.line([(panel.x(flow), y(55 - 0.015 * flow**2)) for flow in steps(1, 45)], 1.4)
    return [55], "m", 45


@layout
def pressure_alone(page):
    Panel(page, head=10).plain("Pressure (bar)", "Flow (L/min)").curves(7.4)
    return [7.4], "bar", 45 * LITRE_A_MINUTE


@layout
def thick_lines_and_text_as_a_printer_driver_draws_them(page):
    panel = Panel(page)
    for n in range(6):
        x, y = panel.x(10 * n), panel.y(20 * n)
        page.box(x - 0.25, panel.bottom, x + 0.25, panel.top, colour=GREY, fill=True)
        page.box(panel.left, y - 0.25, panel.right, y + 0.25, colour=GREY, fill=True)
    for _ in range(2):  # Bold text is printed twice.
        panel.column(steps(20, 100), "Förderhöhe [m]", ticks=False).row(
            steps(10, 50), "Q [m³/h]", ticks=False
        )
    points = panel.points(74, count=60)
    for (x0, y0), (x1, y1) in pairwise(points):
        page.line([(x0, y0 + 1), (x1, y1 + 1), (x1, y1 - 1), (x0, y0 - 1)], fill=True)
    return [74], "m", 45
