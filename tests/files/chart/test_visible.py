"""Only what the page shows is read."""

from contextlib import contextmanager

import pytest

from tests.files.chart.pages import BLACK, WHITE, Page, Panel, steps
from tests.files.chart.reading import codes, heads, near, read


@contextmanager
def painted_over(page):
    yield
    page.box(0, 0, 595, 842, colour=WHITE, fill=True)


@contextmanager
def under_a_picture(page):
    yield
    page.paste(0, 0, 595, 842)


def clipped_away(page):
    return page.clipped(0, 0, 5, 5)


@pytest.fixture(params=[painted_over, under_a_picture, clipped_away, Page.layer_switched_off])
def hidden(request):
    return request.param


@pytest.mark.parametrize(("most", "caption"), [(50, "Head (m)"), (100, "Head (ft)")])
def test_an_old_axis_in_the_place_of_the_new_one_is_not_read(hidden, most, caption):
    page = Page()
    with hidden(page):
        Panel(page, head=most).column(steps(most / 5, most), caption)
    Panel(page).plain().curves(80)
    assert heads(read(page.pdf())) == near(80)


def test_a_hidden_caption_gives_no_unit(hidden):
    page = Page()
    with hidden(page):
        page.text(90, 580, "Head (ft)", turned=True)
    Panel(page).plain("").curves(80)
    assert read(page.pdf()).proposals == []


def test_hidden_curves_and_a_whole_hidden_chart_are_neither_read_nor_missed(hidden):
    page = Page()
    with hidden(page):
        Panel(page, bottom=100, head=500).plain().curves(450)
        Panel(page).curves(100, 91, 60, colour=BLACK)
    Panel(page).plain().curves(73)
    chart = read(page.pdf())
    assert (heads(chart), codes(chart)) == (near(73), set())


@pytest.mark.parametrize("covered_from", [0, 50], ids=["all of it", "its upper half"])
def test_an_axis_that_a_picture_replaces_gives_nothing(covered_from):
    page = Page()
    panel = Panel(page).plain().curves(80)
    page.paste(panel.left - 20, panel.y(covered_from) - 6, panel.left - 4, panel.top + 6)
    for head in steps(20, 100, 60):  # Strokes stand for the picture's own numbers.
        page.line([(panel.left - 12, panel.y(head) - 3), (panel.left - 6, panel.y(head) + 3)], 1)
    assert read(page.pdf()).proposals == []


def test_text_in_the_colour_of_the_paper_is_not_read():
    page = Page()
    Panel(page).plain("").curves(80)
    page.text(90, 580, "Head (ft)", turned=True, colour=WHITE)
    assert read(page.pdf()).proposals == []


def test_a_curve_whose_start_is_clipped_away_is_not_read_there():
    page = Page()
    panel = Panel(page).plain()
    with page.clipped(panel.x(15), panel.bottom, panel.right, panel.top):
        panel.curves(73)
    assert read(page.pdf()).proposals == []
