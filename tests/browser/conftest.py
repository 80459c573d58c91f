import pytest
from playwright.sync_api import expect, sync_playwright
from selenium import webdriver

from tests.browser.users import ChromiumUser, FirefoxUser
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
def locale():
    """The browser's language. A test overrides it with `parametrize`."""
    return "en-US"


@pytest.fixture
def blank(browser, locale):
    """A page that fails its test on a script error, a breach of its policy, or a call to another host."""
    faults = []

    def note_request(request):
        if not request.url.startswith(("http://127.0.0.1:", "blob:", "data:")):
            faults.append(request.url)

    with browser.new_context(viewport={"width": 1366, "height": 768}, locale=locale) as context:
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


@pytest.fixture(scope="module")
def firefox():
    """The system's Firefox. Playwright drives only its own patched build, so Selenium drives this one."""
    options = webdriver.FirefoxOptions()
    options.binary_location = tool("firefox-esr", "firefox")
    options.enable_bidi = True
    options.add_argument("-headless")
    with webdriver.Firefox(options, webdriver.FirefoxService(tool("geckodriver"))) as driver:
        driver.set_window_size(1366, 900)
        yield driver


@pytest.fixture(params=["chromium", pytest.param("firefox", marks=pytest.mark.slow)])
def user(request, service, locale, tmp_path):
    """A person at the page, in each browser in turn, with nothing kept from an earlier visit."""
    if request.param == "chromium":
        return ChromiumUser(request.getfixturevalue("page"), tmp_path)
    return FirefoxUser(request.getfixturevalue("firefox"), tmp_path, service.url, locale)
