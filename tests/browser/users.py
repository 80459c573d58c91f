"""A person at the page, with the same few actions in Chromium and in Firefox."""

import time

from selenium.common.exceptions import (
    ElementNotInteractableException,
    NoSuchElementException,
    StaleElementReferenceException,
)
from selenium.webdriver import Keys
from selenium.webdriver.common.actions.action_builder import ActionBuilder
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

PATIENCE = 30  # seconds
SHOWN = "[not(ancestor-or-self::*[@hidden or @inert])]"
TEXTS = "(selector) => [...document.querySelectorAll(selector)].map((each) => each.innerText.trim())"
ON_SCREEN = """([x, y]) => {
  const spot = new DOMPoint(x, y).matrixTransform(document.getElementById("picture").getScreenCTM());
  return [Math.round(spot.x), Math.round(spot.y)];
}"""


def labelled(label):
    return f'//*[@id=//label[.="{label}"]/@for or @aria-label="{label}"]{SHOWN}'


class User:
    """Each browser's own class finds an element by XPath, and acts on it."""

    def type(self, label, text):
        self._type(labelled(label), text)

    def choose(self, label, value):
        self._choose(labelled(label), value)

    def press(self, words):
        named = f'starts-with(normalize-space(), "{words}") or @aria-label="{words}"'
        self._click(f"//*[self::button or self::summary or self::a][{named}]{SHOWN}")

    def picks(self, words):
        self._click(f'//label[starts-with(normalize-space(), "{words}")]/input')

    def marks(self, x, y):
        """Click a pixel of the chart in the viewer."""
        self._click_at(*self._call(ON_SCREEN, [x, y]))

    def open(self, name, content):
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        self._give_file(path)

    def texts(self, selector):
        return self._call(TEXTS, selector)

    def sees(self, selector, *words):
        """Wait until the elements at the selector hold all these words."""
        deadline = time.monotonic() + PATIENCE
        while not all(each in " ".join(found := self.texts(selector)) for each in words):
            assert time.monotonic() < deadline, f"{selector} holds {found}, not {words}"
            time.sleep(0.05)

    def sees_answer(self, pressure, conclusion):
        self.sees("#output:not(.stale) #answer .headline", pressure, conclusion)
        assert ("✓" in self.texts("#answer")[0]) == (conclusion == "Pass")

    def enters_case(self, head, suction, mawp, gravity="1"):
        self.type("Shut-off head", head)
        self.type("Specific gravity (SG)", gravity)
        self.type("Suction pressure", suction)
        self.type("MAWP (optional)", mawp)

    def accepts(self, reason):
        self.press("Accept with a reason")
        self.type("Why can this doubt be accepted?", reason)
        self._click("//form[@class='reason-form']//button[.='Accept']")


class ChromiumUser(User):
    def __init__(self, page, folder):
        self.page, self.folder = page, folder

    def reload(self):
        self.page.reload()

    def _type(self, xpath, text):
        self.page.locator(xpath).first.fill(text)

    def _choose(self, xpath, value):
        self.page.locator(xpath).first.select_option(value)

    def _click(self, xpath):
        self.page.locator(xpath).first.click()

    def _click_at(self, x, y):
        self.page.mouse.click(x, y)

    def _give_file(self, path):
        self.page.locator("#open-file").set_input_files(path)

    def _call(self, function, argument):
        return self.page.evaluate(function, argument)


class FirefoxUser(User):
    def __init__(self, driver, folder, url, locale):
        self.driver, self.folder = driver, folder
        driver.emulation.set_locale_override(locale=locale, contexts=[driver.current_window_handle])
        driver.get(f"{url}/static/icon.svg")
        driver.execute_async_script(
            "localStorage.clear(); sessionStorage.clear();"
            "indexedDB.deleteDatabase('deadhead').onsuccess = () => arguments[0]();"
        )
        driver.get(url)

    def reload(self):
        self.driver.refresh()

    def _on(self, xpath, act):
        """Act on an element as soon as it is there."""
        not_yet = NoSuchElementException, StaleElementReferenceException, ElementNotInteractableException
        waiting = WebDriverWait(self.driver, PATIENCE, 0.05, not_yet)
        waiting.until(lambda driver: [act(driver.find_element(By.XPATH, xpath))], xpath)

    def _type(self, xpath, text):
        self._on(xpath, lambda box: box.send_keys(Keys.CONTROL, "a"))
        self._on(xpath, lambda box: box.send_keys(text))

    def _choose(self, xpath, value):
        self._on(xpath, lambda box: Select(box).select_by_value(value))

    def _click(self, xpath):
        self._on(xpath, lambda button: button.click())

    def _click_at(self, x, y):
        actions = ActionBuilder(self.driver, duration=0)
        actions.pointer_action.move_to_location(x, y).click()
        actions.perform()

    def _give_file(self, path):
        self.driver.find_element(By.ID, "open-file").send_keys(str(path))

    def _call(self, function, argument):
        return self.driver.execute_script(f"return ({function})(arguments[0])", argument)
