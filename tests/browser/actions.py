"""What a person does on the page."""

import itertools
import json
import re

from playwright.sync_api import expect

FILE_NUMBERS = itertools.count()


def field(page, label):
    return page.get_by_label(label, exact=True)


def unfold(page, title):
    """Open the fold whose title starts with these words, unless it is open."""
    summary = page.locator("summary:visible").filter(has_text=re.compile(f"^{title}"))
    if not summary.evaluate("summary => summary.parentElement.open"):
        summary.click()


def press(page, name):
    page.get_by_role("button", name=name).first.click()


def type_in(page, head="80", sg="1", suction="35"):
    for label, text in (
        ("Shut-off head", head),
        ("Specific gravity (SG)", sg),
        ("Suction pressure", suction),
    ):
        field(page, label).fill(text)


def expect_answer(page, text):
    expect(page.locator("#output:not(.stale) #answer strong")).to_have_text(text)


def file(name, content):
    return {"name": name, "mimeType": "", "buffer": content.encode() if isinstance(content, str) else content}


def download(page, name):
    with page.expect_download() as started:
        page.get_by_text(name).click()
    return started.value.path().read_bytes()


def open_file(page, name, content, kind=""):
    """Give a file to the Open button."""
    page.locator("#open-file").set_input_files(file(name, content) | {"mimeType": kind})


def load(page, content):
    """Open a saved request or sheet, and wait until it is in the form."""
    name = f"saved-{next(FILE_NUMBERS)}"
    open_file(page, name, json.dumps(content) if isinstance(content, dict) else content)
    expect(page.locator("#undo-bar span")).to_have_text(f"Opened {name}.")
