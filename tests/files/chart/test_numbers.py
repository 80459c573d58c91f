"""Labels and notes that make a chart's numbers mean more than they seem to."""

from math import log10

import pytest

from deadhead.files.chart.vocabulary import meaning_of, says_per_stage
from tests.files.chart.pages import GPM, Page, Panel, steps
from tests.files.chart.reading import codes, heads, last_flow, near, read


def with_head_labels(labels, font="Helvetica"):
    """Return a chart whose curve starts at the fifth of six labels."""
    page = Page(font=font)
    panel = Panel(page).grid().curves(80).row(steps(10, 50), "Flow (m³/h)")
    for head, label in zip(steps(20, 100), labels, strict=True):
        page.text(panel.left - 5, panel.y(head), label, "right")
    page.text(panel.left - 42, panel.y(50), "Head (m)", turned=True)
    return read(page.pdf())


def test_thousands_are_read_across_the_wide_space_of_a_typewriter_font():
    chart = with_head_labels(["0", "500", "1 000", "1 500", "2 000", "2 500"], "Courier")
    assert heads(chart) == near(2000)


@pytest.mark.parametrize(
    "labels",
    [["0", "1 0", "2 0", "3 0", "4 0", "5 0"], ["1 100", "1 200", "1 300", "1 400", "1 500", "1 600"]],
)
def test_pieces_of_labels_are_no_axis(labels):
    assert codes(with_head_labels(labels, "Courier")) == {"nothing_proposed"}


@pytest.mark.parametrize("note", ["x 10", "1e3", "×10³", "(x100)", "+1000", "1e2+1.5e3"])
def test_a_multiplier_at_the_end_of_an_axis_gives_nothing(note):
    page = Page()
    panel = Panel(page).plain().curves(80)
    page.text(panel.left + 6, panel.top + 6, note, "left")
    chart = read(page.pdf())
    assert chart.proposals == []
    assert "multiplied" in chart.warnings[0].message


@pytest.mark.parametrize("caption", ["Head (m) x 5", "Head in tens of feet", "Altura (centenas de pies)"])
def test_a_caption_may_give_any_multiplier(caption):
    assert meaning_of(caption).is_scaled


@pytest.mark.parametrize(
    ("note", "expected", "warnings"),
    [
        ("Multiply the head scale by 10.", [], {"nothing_proposed"}),
        ("Multiply feet by 0.433 for psi.", [80], set()),
        ("Heads are given per\nstage.", [80], {"head_per_stage"}),
        ("Pump input in kW/stage", [80], set()),
    ],
)
def test_a_note_at_the_foot_of_the_page_counts(note, expected, warnings):
    page = Page()
    Panel(page).plain().curves(80)
    page.text(60, 60, note, "left")
    chart = read(page.pdf())
    assert (heads(chart), codes(chart)) == (near(*expected), warnings)


def test_one_stage_is_told_from_a_single_stage_pump():
    one_stage = [
        "Performance for one stage",
        "SINGLE STAGE LAB PERFORMANCE",
        "Multiply by the number of stages",
        "Head of each stage",
        "Curvas de una etapa",
        "Courbe pour un étage",
        "Kennlinie für eine Stufe",
        "Prevalenza per singolo stadio",
    ]
    whole_pump = [
        "Single-stage pump curves",
        "A range of single stage pumps",
        "Bomba de una etapa",
        "3 stages",
    ]
    assert [text for text in one_stage + whole_pump if says_per_stage(text)] == one_stage


def power_of_ten(page, x, y, exponent):
    page.text(x, y, "10", "right")
    page.text(x + 0.3, y + 3, str(exponent), "left", size=5.5)


@pytest.mark.parametrize("shutoff", [55, 250])
def test_a_logarithmic_head_axis_is_read_between_its_powers_of_ten_and_past_them(shutoff):
    page = Page()
    panel = Panel(page, head=2.5).grid(10, 1).row(steps(10, 50), "Flow (m³/h)")
    for exponent in range(3):
        power_of_ten(page, panel.left - 9, panel.y(exponent), exponent)
    page.text(panel.left - 30, panel.y(1.2), "Head (m)", turned=True)
    page.line([(panel.x(flow), panel.y(log10(shutoff * (1 - flow**2 / 4000)))) for flow in steps(1, 45)], 1.4)
    chart = read(page.pdf())
    assert (heads(chart), codes(chart)) == (near(shutoff), {"axis_uneven"})


@pytest.mark.parametrize(("last", "expected"), [(250, [80]), (8, [])])
def test_a_logarithmic_flow_axis_is_read_if_the_curve_starts_near_zero_flow(last, expected):
    page = Page()
    panel = Panel(page, flow=2.5).grid(1, 20).column(steps(20, 100), "Head (m)")
    for exponent in range(3):
        page.text(panel.x(exponent), panel.bottom - 9, str(10**exponent))
    page.text(panel.x(1.25), panel.bottom - 22, "Flow (m³/h)")
    flows = [last ** (n / 60) for n in range(61)]
    page.line([(panel.x(log10(flow)), panel.y(80 - 40 * (flow / last) ** 2)) for flow in flows], 1.4)
    chart = read(page.pdf())
    assert heads(chart) == near(*expected)
    assert not expected or last_flow(chart) == pytest.approx(last, rel=0.01)


def test_flow_labels_are_centred_with_their_units():
    page = Page()
    Panel(page).grid().curves(80).column(steps(20, 100), "Head (m)").row(steps(10, 50), form="{:g} gpm")
    assert last_flow(read(page.pdf())) == pytest.approx(45 * GPM, rel=0.005)


def test_a_caption_may_be_written_downwards_letter_by_letter():
    page = Page()
    panel = Panel(page).plain(head="").curves(80)
    page.text(panel.left - 28, panel.top - 20, "\n".join("DYNAMIC HEAD IN FEET"))
    assert heads(read(page.pdf()), "ft") == near(80)


def test_a_table_beside_the_chart_is_no_second_axis():
    page = Page()
    panel = Panel(page, width=280).plain().curves(80)
    for row, text in enumerate(["H (ft)", "260", "240", "220", "200", "180"]):
        top = panel.top - 25 * row
        page.box(panel.right + 20, top - 25, panel.right + 70, top)
        page.text(panel.right + 45, top - 12.5, text)
    assert heads(read(page.pdf())) == near(80)
