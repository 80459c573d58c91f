import pytest
from playwright.sync_api import expect, sync_playwright

from tests.helpers import tool

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    program = tool("chromium", "chromium-browser", "google-chrome")
    quiet = [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-quic",
    ]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=quiet)


@pytest.fixture
def blank(browser):
    """A page that fails its test on a script error, a breach of its policy, or a call to another host."""
    faults = []

    def note_request(request):
        if not request.url.startswith(("http://127.0.0.1:", "blob:", "data:")):
            faults.append(request.url)

    with browser.new_context(viewport={"width": 1366, "height": 800}) as context:
        context.on("weberror", lambda error: faults.append(error.error))
        context.on(
            "console", lambda line: "Content Security Policy" in line.text and faults.append(line.text)
        )
        context.on("request", note_request)
        yield context.new_page()
    assert faults == []


@pytest.fixture
def page(blank, service):
    blank.goto(service.url)
    return blank
