"""The sheet on paper."""

import re

import pytest
import requests
from playwright.sync_api import expect

from deadhead.api.examples import RELIEVED
from tests.helpers import SHEET, item

MARGINS = 32 / 25.4  # inches, left and right together


@pytest.fixture
def show(blank, service):
    def shown(request):
        blank.set_content(requests.post(service.url + SHEET, json=request).text)
        return blank

    return shown


def page_count(sheet, paper):
    return len(re.findall(rb"/Type /Page\b", sheet.pdf(format=paper)))


@pytest.mark.parametrize(("paper", "inches"), [("A4", 8.27), ("Letter", 8.5)])
def test_long_names_stay_within_the_paper(show, paper, inches):
    long = "W" * 200
    source = {"document": long, "sha256": "0" * 64, "warnings": [{"message": long}]}
    sheet = show(RELIEVED | {"id": long, "source": source, "equipment": [item(long, 60, -5, 65)]})
    assert page_count(sheet, paper) <= 5
    printable = round((inches - MARGINS) * 96)
    sheet.set_viewport_size({"width": printable, "height": 900})
    sheet.emulate_media(media="print")
    assert sheet.evaluate("document.documentElement.scrollWidth") <= printable


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_a_case_with_curves_items_and_a_relief_device_prints_on_three_pages_at_most(show, paper):
    assert page_count(show(RELIEVED), paper) <= 3


def test_a_dark_screen_still_prints_on_white_and_without_the_request(show):
    sheet = show(RELIEVED)
    sheet.emulate_media(color_scheme="dark")
    expect(sheet.locator("body")).to_have_css("background-color", "rgb(20, 24, 29)")
    sheet.emulate_media(media="print")
    expect(sheet.locator("body")).to_have_css("background-color", "rgb(255, 255, 255)")
    expect(sheet.locator(".governing")).to_have_css("stroke", "rgb(17, 17, 17)")
    assert "{" not in sheet.inner_text("body")
