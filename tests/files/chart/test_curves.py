"""Following a curve to its ends, and saying what is missing."""

import pytest

from tests.files.chart.pages import BLACK, BLUE, GREY, RED, Page, Panel, in_separate_strokes, steps
from tests.files.chart.reading import codes, heads, last_flow, near, read

DASHES = {
    "a dash pattern": lambda page, points: page.line(points, 1.4, BLUE, (4, 3)),
    "a thinner pattern": lambda page, points: page.line(points, 0.5, GREY, (2, 2)),
    "separate dashes": lambda page, points: page.strokes(points, 2, width=1.4, colour=BLUE),
    "thinner dashes": lambda page, points: page.strokes(points, 2, width=0.5, colour=BLACK),
}


@pytest.mark.parametrize("dashed", DASHES.values(), ids=DASHES)
def test_dashed_ends_are_part_of_their_curve(dashed):
    page = Page()
    panel = Panel(page).plain()
    dashed(page, panel.points(86, 0, 0.2, count=20))
    page.line(panel.points(86, 0.2, 0.7), 1.4, BLUE)
    dashed(page, panel.points(86, 0.9, 0.7, count=20))
    chart = read(page.pdf())
    assert (heads(chart), codes(chart)) == (near(86), set())
    assert last_flow(chart) == pytest.approx(45, rel=0.01)


@pytest.mark.parametrize("shuffled", [False, True])
def test_curves_of_a_thousand_separate_strokes_are_followed(shuffled):
    chart = read(in_separate_strokes((90, 70, 50), 1000, shuffled))
    assert (heads(chart), codes(chart)) == (near(90, 70, 50), set())
    assert last_flow(chart) == pytest.approx(45, rel=0.01)


def test_a_curve_that_starts_above_the_frame_is_read():
    page = Page()
    Panel(page).plain().curves(70).curves(106, colour=RED, width=0.8)
    assert heads(read(page.pdf())) == near(106, 70)


def test_square_markers_are_not_taken_for_ticks():
    page = Page()
    panel = Panel(page).grid(10, 2).column(steps(20, 100), "H (m)", ticks=False).row(steps(10, 50), "l/s")
    for head in (83, 63, 43, 23):
        panel.curves(head)
        for x, y in panel.points(head, count=5):
            page.box(x - 3, y - 3, x + 3, y + 3, width=1.4)
    assert heads(read(page.pdf())) == near(83, 63, 43, 23)


def from_least_flow(page, panel):
    page.line(panel.points(55, first=0.25), 1.4, BLUE)


def in_another_colour(page, panel):
    page.line(panel.points(55, first=0.2), 1.4, RED)


def of_dots(page, panel):
    for x, y in panel.points(55, count=60):
        page.canvas.circle(x, y, 1, stroke=0, fill=1)


def chart_with_no_flow_unit(page, panel):
    Panel(page, bottom=100).plain(flow="Q").curves(90)


def chart_with_no_text(page, panel):
    Panel(page, bottom=100).grid().curves(90)


def chart_from_least_flow(page, panel):
    page.line(Panel(page, bottom=100).plain().points(60, first=0.3), 1.4)


def pasted_chart(page, panel):
    grid = [
        line for n in range(1, 8) for line in ([(0.1, n / 8), (0.9, n / 8)], [(n / 8, 0.1), (n / 8, 0.9)])
    ]
    page.paste(120, 100, 480, 340, [*grid, [(0.1, 0.8), (0.5, 0.7), (0.9, 0.4)]])


LEFT_OUT = (
    from_least_flow,
    in_another_colour,
    of_dots,
    chart_with_no_flow_unit,
    chart_with_no_text,
    chart_from_least_flow,
    pasted_chart,
)


@pytest.mark.parametrize("draw", LEFT_OUT)
def test_what_is_not_proposed_is_a_doubt(draw):
    page = Page()
    draw(page, Panel(page).plain().curves(85))
    chart = read(page.pdf())
    assert (heads(chart), codes(chart)) == (near(85), {"curves_left_out"})


def test_a_table_and_a_plain_picture_are_not_missed():
    page = Page()
    Panel(page).plain().curves(85)
    Panel(page, bottom=250, height=120).grid()
    page.paste(120, 60, 480, 220, [[(0.2, 0.2), (0.5, 0.9), (0.8, 0.2)]])
    assert codes(read(page.pdf())) == set()


def test_heads_for_one_stage_are_a_doubt():
    page = Page()
    Panel(page).plain("Head per stage (ft)").curves(85)
    assert codes(read(page.pdf())) == {"head_per_stage"}


@pytest.mark.parametrize(
    ("points", "colour"),
    [
        ([(0, 90), (45, 90)], BLUE),  # held at a constant head
        ([(0, 80), (50, 80)], BLUE),  # the same, on a grid line
        ([(0, 70), (15, 88), (30, 94), (45, 88)], BLUE),  # drooping deeply
        ([(25, 92), (35, 86), (45, 70)], RED),  # drawn only over its working range
        ([(0, 112), (20, 110), (45, 103)], BLUE),  # wholly above the frame
    ],
)
def test_a_line_of_an_unusual_shape_over_the_top_curve_is_a_doubt(points, colour):
    page = Page()
    panel = Panel(page).plain().curves(60)
    page.line([(panel.x(flow), panel.y(head)) for flow, head in points], 1.4, colour)
    chart = read(page.pdf())
    assert (heads(chart), codes(chart)) == (near(60), {"curves_left_out"})
