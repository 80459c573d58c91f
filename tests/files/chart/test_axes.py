"""Which numbers are an axis, and in which unit."""

from math import cos, pi, sin

import pytest

from deadhead.files.chart.vocabulary import meaning_of
from tests.files.chart.layouts import LAYOUTS
from tests.files.chart.pages import FOOT, GPM, LITRE_A_SECOND, Page, Panel, steps
from tests.files.chart.reading import codes, heads, last_flow, near, read


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_catalogue_layout_is_read_whole(name):
    page = Page(size=5 + len(name) % 5)
    expected, unit, flow = LAYOUTS[name](page)
    chart = read(page.pdf())
    assert heads(chart, unit) == near(*expected)
    assert last_flow(chart) == pytest.approx(flow, rel=0.01)
    assert codes(chart) == ({"axis_uneven"} if "logarithmic" in name else set())


@pytest.mark.parametrize("gap", [0, 12, 30])
@pytest.mark.parametrize(("labels", "most"), [([10], 14), ([5, 10], 11), ([4, 8, 12], 13)])
def test_two_labels_are_an_axis_and_take_none_from_the_panel_below(gap, labels, most):
    page = Page()
    head = Panel(page, height=150, lowest=12, head=47).grid(10, 4).curves(44)
    head.column([20, 40], "Head (m)")
    npsh = Panel(page, bottom=head.bottom - gap - 70, height=70, head=most).grid(10, 1).rising()
    npsh.column(labels, "NPSH (m)").row(steps(10, 50), "Flow (l/s)")
    assert heads(read(page.pdf())) == near(44)


def test_two_numbers_that_sit_on_no_line_are_no_axis():
    page = Page()
    Panel(page).grid(10, None).curves(80).column([40, 80], "Head (m)", ticks=False).row(steps(10, 50), "l/s")
    assert codes(read(page.pdf())) == {"nothing_proposed"}


HEADINGS = (
    "35 LPM",
    "100 LPM",
    "1.0 m³/h",
    "LPM 35",
    "Max. flow (LPM)",
    "Aquaflo LPM",
    "Head in m vs flow in LPM",
)


@pytest.mark.parametrize("heading", HEADINGS)
def test_a_heading_never_gives_an_axis_its_unit(heading):
    def drawn(caption):
        page = Page()
        panel = Panel(page).grid().curves(80).column(steps(20, 100), "Head (m)")
        panel.row(steps(10, 50), caption, over=True, place="after")
        page.text(300, panel.top + 20, heading)
        return read(page.pdf())

    assert last_flow(drawn("L/s")) == pytest.approx(45 * LITRE_A_SECOND, rel=0.01)
    assert drawn("").proposals == []


@pytest.mark.parametrize(
    "title", ["CURVAS DE RENDIMIENTO", "END SUCTION PUMPS", "1/2 HP", "NB 100", "Up to 90 ft"]
)
def test_a_title_over_the_head_axis_does_not_rule_it_out(title):
    page = Page()
    panel = Panel(page).plain("METROS").curves(80)
    page.text(panel.left - 20, panel.top + 14, title, "left")
    assert heads(read(page.pdf())) == near(80)


def with_second_axis(quantity, error, ticks=True):
    page = Page()
    panel = Panel(page).plain().curves(80)
    if quantity == "head":
        panel.column(steps(50, 300), "Head (ft)", FOOT / (1 + error), right=True, ticks=ticks)
    else:
        panel.row(steps(40, 200), "US gpm", GPM / (1 + error), over=True, ticks=ticks)
    return read(page.pdf())


@pytest.mark.parametrize("quantity", ["head", "flow"])
@pytest.mark.parametrize(("error", "ticks"), [(0.025, True), (-0.025, True), (0.05, False), (1, True)])
def test_two_axes_that_differ_by_over_two_percent_give_nothing(quantity, error, ticks):
    chart = with_second_axis(quantity, error, ticks)
    assert chart.proposals == []
    assert "differ by more than 2%" in chart.warnings[0].message


@pytest.mark.parametrize("quantity", ["head", "flow"])
@pytest.mark.parametrize(("error", "ticks"), [(-0.015, True), (0, False)])
def test_two_axes_that_nearly_agree_are_read(quantity, error, ticks):
    assert heads(with_second_axis(quantity, error, ticks)) == near(80)


def test_the_reading_error_reaches_a_second_axis_that_reads_higher():
    assert with_second_axis("head", 0.015).proposals[0].curve.reading_error == pytest.approx(1.2, rel=0.02)


@pytest.mark.parametrize(
    ("head", "flow"),
    [
        ("NPSH (m)", "l/s"),
        ("Suction lift (ft)", "gpm"),
        ("Head", "l/s"),
        ("Head, m (ft)", "l/s"),
        ("Head (m)", "LITERS"),
        ("Head (m)", "Velocity (m/s)"),
        ("Head (m)", "Flow (gpm x 1000)"),
        ("Head (m)", "Flow (1000 gpm)"),
        ("Head (ft × 10)", "gpm"),
    ],
)
def test_an_axis_that_is_not_plainly_head_or_flow_gives_nothing(head, flow):
    page = Page()
    Panel(page).plain(head, flow).curves(80)
    assert codes(read(page.pdf())) == {"nothing_proposed"}


CAPTIONS = {
    "m": [
        "TOTAL HEAD IN METERS",
        "Altura en metros",
        "Hauteur en mètres",
        "Förderhöhe in Metern",
        "metri",
        "m.c.a.",
    ],
    "ft": ["FEET", "CARGA DINÁMICA TOTAL EN PIES", "Altura (pés)", "pieds", "Förderhöhe in Fuß", "piedi"],
    "m3/h": [
        "CUBIC METERS PER HOUR",
        "metros cúbicos por hora",
        "mètres cubes par heure",
        "Kubikmeter pro Stunde",
        "metri cubi all'ora",
        "Qm³/h",
    ],
    "L/min": [
        "litri al minuto",
        "LITROS POR MINUTO",
        "litres par minute",
        "Liter je Minute",
        "Lts./min.",
        "l/1'",
    ],
    "L/s": ["Litres per second", "litros por segundo", "Liter pro Sekunde", "litri al secondo", "lt/s"],
    "gpm": [
        "U.S. GALLONS PER MINUTE",
        "GALONES POR MINUTO",
        "galões por minuto",
        "U.S.G.P.M.",
        "gallons US par minute",
    ],
    "igpm": [
        "Imperial gallons per minute",
        "IMP. G.P.M.",
        "IM.gpm",
        "gal/min (UK)",
        "gallons impériaux par minute",
    ],
}


@pytest.mark.parametrize("unit", CAPTIONS)
def test_units_are_read_in_words_in_six_languages(unit):
    assert {text: meaning_of(text).units for text in CAPTIONS[unit]} == dict.fromkeys(CAPTIONS[unit], (unit,))


@pytest.mark.parametrize(
    ("caption", "unit", "warnings"),
    [
        ("Model B", 1 / 3, {"curves_left_out"}),
        ("Head", 1 / 3, {"curves_left_out"}),
        ("(m)", 1 / 3, {"curves_left_out"}),
        ("Power (W)", 1 / 3, set()),
        ("", 0.10197, set()),  # The same heads in kPa.
    ],
)
def test_a_second_axis_with_higher_numbers_is_a_doubt_unless_it_is_understood(caption, unit, warnings):
    page = Page()
    Panel(page).plain().curves(80).column(steps(100, 100 / unit), caption, unit, right=True)
    chart = read(page.pdf())
    assert (heads(chart), codes(chart)) == (near(80), warnings)


def test_impeller_sizes_inside_the_frame_are_no_second_axis():
    page = Page()
    panel = Panel(page).plain().curves(85, 75, 65, 55)
    for head, size in ((85, "210"), (75, "200"), (65, "190"), (55, "180")):
        page.text(panel.left + 4, panel.y(head) + 5, size, "left")
    chart = read(page.pdf())
    assert (heads(chart), codes(chart)) == (near(85, 75, 65, 55), set())


def test_an_efficiency_axis_that_happens_to_run_like_feet_against_metres_is_no_head_axis():
    page = Page()
    panel = Panel(page, head=30).plain("Head (ft)").curves(27)
    panel.column(steps(20, 80), "Efficiency (%)", FOOT, right=True)
    assert heads(read(page.pdf()), "ft") == near(27)


def test_panels_with_no_grid_share_a_flow_axis_whose_zero_stands_inside_the_frame():
    page = Page()
    head = Panel(page, lowest=35, head=95).curves(90)
    npsh = Panel(page, bottom=330, height=80, head=7).rising().row(steps(10, 50), "Flow (l/s)")
    for panel, labels, caption in ((head, steps(10, 90, 40), "Head (m)"), (npsh, [2, 4, 6], "NPSH (m)")):
        page.box(panel.left - 15, panel.bottom, panel.right, panel.top)
        panel.column(labels, caption, out=15)
    assert heads(read(page.pdf())) == near(90)


def test_a_caption_does_not_reach_across_labels_that_are_drawn_as_outlines():
    page = Page()
    panel = Panel(page).plain(head="").curves(80)
    for feet in steps(50, 300):
        x, y = panel.left - 32, panel.y(feet * FOOT)
        page.line([(x + 2 * cos(n * pi / 6), y + 3 * sin(n * pi / 6)) for n in range(13)], fill=True)
    page.text(panel.left - 45, panel.y(50), "Head (ft)", turned=True)
    assert codes(read(page.pdf())) == {"nothing_proposed"}


@pytest.mark.parametrize(("caption", "expected"), [("Flow (GPM)", []), ("Flow (U.S. GPM)", [80])])
def test_plain_gallons_are_not_taken_as_us_on_a_page_that_speaks_of_imperial_ones(caption, expected):
    page = Page()
    Panel(page).plain(flow=caption).curves(80)
    page.text(60, 60, "Our tables are in Imperial gallons.", "left")
    assert heads(read(page.pdf())) == near(*expected)
