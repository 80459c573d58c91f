"""axe-core finds nothing on any screen, in light and dark, on a laptop and on a phone."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.actions import field, load, open_file, press
from tests.browser.test_chart import FAMILY, click, drop, mark_head_axis, open_scan
from tests.browser.test_keeping_work import EVERY_FIELD
from tests.browser.test_list import SITE, UNKNOWN

pytestmark = [
    pytest.mark.slow,
    pytest.mark.parametrize(("scheme", "width"), [("light", 1366), ("dark", 360)]),
]


@pytest.fixture
def check(page, scheme, width):
    page.emulate_media(color_scheme=scheme)
    page.set_viewport_size({"width": width, "height": 768})

    def check_the_screen():
        page.locator("details").evaluate_all("folds => folds.forEach(fold => fold.open = true)")
        results = Axe().run(page)
        assert results.violations_count == 0, results.generate_report()
        assert page.evaluate("document.documentElement.scrollWidth") <= width

    return check_the_screen


def test_the_calculator(page, check):
    heavy = {"name": "Heavy", "changes": {"fluid": {"specific_gravity": 1.1}}}
    load(page, {"base": EVERY_FIELD, "scenarios": [heavy]})
    press(page, "Heavy")
    press(page, "Accept with a reason")
    check()
    load(page, EVERY_FIELD)
    expect(page.locator("#output:not(.stale) #steps")).to_be_visible()
    check()
    field(page, "Suction pressure").fill("1,200")
    expect(page.locator(".question")).to_be_visible()
    check()


def test_the_pump_list(page, check):
    open_file(page, "site.csv", SITE)
    expect(page.locator("#register-results")).to_be_visible()
    check()
    open_file(page, "unknown.csv", UNKNOWN)
    expect(page.locator("#which-kind")).to_be_visible()
    check()
    press(page, "A pump list or data sheet")
    expect(page.locator("#picker-question .notice")).to_be_visible()
    check()


def test_the_chart_viewer(page, check):
    drop(page, "pump.pdf", FAMILY.pdf)
    page.locator("#proposals input").first.check()
    check()
    page.keyboard.press("Escape")
    open_scan(page)
    mark_head_axis(page, (0, 60, 100))
    click(page, 103, 174)
    expect(page.locator("#chart-warnings")).to_contain_text("uneven")
    check()
