import base64
import io

import pytest
from PIL import Image, ImageDraw
from playwright.sync_api import expect

from tests.browser.actions import download, expect_answer, field, file, press, type_in
from tests.files.chart.drawn import chart

FAMILY = chart(1, unit="ft", family=3, droop=0)
TICKS = {0: 500, 50: 300, 100: 100}  # ft, and its y: 4 pixels to the foot


def scan():
    """800 × 600, with zero flow at x = 100 and one pixel to the gpm. The curve starts at 80 ft."""
    picture, saved = Image.new("RGB", (800, 600), "white"), io.BytesIO()
    pen = ImageDraw.Draw(picture)
    pen.rectangle((100, 100, 700, 500), outline="black")
    pen.line([(100, 180), (400, 220), (600, 340)], "black", 2)
    picture.save(saved, "PNG")
    return saved.getvalue()


def choose(page, name, content, kind):
    page.locator("#chart-file").set_input_files(file(name, content) | {"mimeType": kind})


def drop(page, name, content):
    page.evaluate(
        """([name, text]) => {
          const dataTransfer = new DataTransfer();
          const bytes = Uint8Array.from(atob(text), (each) => each.charCodeAt(0));
          dataTransfer.items.add(new File([bytes], name));
          document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
        }""",
        [name, base64.b64encode(content).decode()],
    )


def click(page, x, y):
    place = "([x, y]) => new DOMPoint(x, y).matrixTransform(picture.getScreenCTM()).toJSON()"
    spot = page.evaluate(place, [x, y])
    page.mouse.click(spot["x"], spot["y"])


def keys(page, *names):
    for name in names:
        page.keyboard.press(name)


def tab_to(page, selector, key="Tab"):
    for _ in range(10):
        page.keyboard.press(key)
        if page.locator(selector).and_(page.locator(":focus")).count():
            return
    pytest.fail(f"{selector} is not within ten presses of {key}")


def mark_head_axis(page, values=tuple(TICKS)):
    choose(page, "scan.png", scan(), "image/png")
    field(page, "Unit of the head axis").select_option("ft")
    for value, y in zip(values, TICKS.values(), strict=True):
        click(page, 100, y)
        page.keyboard.type(str(value))


def calculated(page):
    with page.expect_request("**/sheet") as sent:
        press(page, "Calculate")
    pressure = page.locator("#output:not(.stale) #answer strong").inner_text()
    return sent.value.post_data_json["pump"], float(pressure.removesuffix(" psig"))


def test_a_shutoff_head_by_mouse_is_used_only_once_confirmed_and_the_picture_stays_here(page):
    type_in(page, head="")
    sent = []
    page.on("request", lambda request: sent.append(len(request.post_data_buffer or b"")))
    mark_head_axis(page)
    page.get_by_text("3. Curve").click()
    click(page, 100, 180)
    expect(page.locator("#overlay")).to_contain_text("100 ft")
    expect(page.locator("#overlay text", has_text="70")).to_be_visible()  # implied, not marked
    expect(field(page, "Shut-off head")).to_have_value("")
    assert Image.open(io.BytesIO(download(page, "Save the marked picture"))).width == 2000
    press(page, "Confirm")
    pump, pressure = calculated(page)
    assert pump["shutoff"]["reading_error"] == pytest.approx(0.5, rel=0.01)
    assert pressure == pytest.approx(35 + 0.433 * 80.5, abs=0.15)
    assert max(sent) < 500


def test_a_shutoff_head_by_keyboard_alone(page):
    type_in(page, head="")
    choose(page, "scan.png", scan(), "image/png")
    expect(page.locator("#picture")).to_be_focused()  # with the cross in the middle, at (400, 300)
    keys(page, *["Shift+ArrowLeft"] * 15, "Enter", "5", "0", "Enter")
    keys(page, *["Shift+ArrowDown"] * 10, "Enter", "0", "Enter")
    keys(page, "ArrowUp", "Enter", "7", "Enter", "Backspace", "ArrowDown")  # a slip, undone
    keys(page, *["Shift+ArrowUp"] * 20, "Enter", "1", "0", "0", "Enter")
    tab_to(page, "#head-unit")
    keys(page, "f", "Shift+Tab", "ArrowDown", "ArrowDown")
    tab_to(page, "#picture", "Shift+Tab")
    keys(page, *["Shift+ArrowDown"] * 4, "Enter")
    expect(page.locator("#chart-reading")).to_contain_text("Highest head: 80 ft")
    tab_to(page, "#confirm")
    keys(page, "Enter")
    expect(field(page, "MAWP (optional)")).to_be_focused()  # the first that is empty
    keys(page, "Enter")
    expect_answer(page, "69.86 psig")  # 35 + 0.433 × 80.5


def test_two_whole_curves_share_their_axes(page):
    type_in(page, head="")
    mark_head_axis(page)
    page.get_by_text("2. Flow axis").click()
    field(page, "Unit of the flow axis").select_option("gpm")
    for flow in (0, 600):
        click(page, 100 + flow, 500)
        page.keyboard.type(str(flow))
    page.get_by_text("3. Curve").click()
    for inches, top, button in (("8", 240, "#confirm-more"), ("9", 180, "#confirm")):
        for x, fall in ((100, 0), (400, 40), (600, 160)):
            click(page, x, top + fall)
        field(page, "Its impeller").fill(inches)
        page.locator(button).click()
    pump, pressure = calculated(page)
    assert [each["impeller_diameter"]["value"] for each in pump["curves"]] == [8, 9]
    assert pump["curves"][1]["points"][-1] == pytest.approx([500, 40], rel=0.01)
    assert pressure == pytest.approx(35 + 0.433 * 80.5, abs=0.15)


def test_ticks_out_of_order_cannot_be_confirmed(page):
    mark_head_axis(page, (0, 500, 100))
    page.get_by_text("3. Curve").click()
    click(page, 100, 180)
    expect(page.locator("#chart-reading .error")).to_contain_text("order")
    expect(page.locator("#confirm")).to_be_disabled()


def test_a_vector_pdf_is_dropped_picked_on_the_picture_and_confirmed(page):
    type_in(page, head="", suction="0")
    drop(page, "pump.pdf", FAMILY.pdf)
    expect(page.locator("#proposals input")).to_have_count(3)
    expect(page.locator("#confirm")).to_be_disabled()
    click(
        page,
        *page.evaluate("(({ x, y }) => [x, y])(overlay.querySelector('[data-proposal=\"1\"]').points[3])"),
    )
    expect(field(page, "Its impeller")).to_have_value("9.4")
    page.locator("#confirm").click()
    assert 1 <= calculated(page)[1] / (0.433 * FAMILY.peaks[1]) <= 1.01


def test_a_vector_pdf_by_keyboard_alone(page):
    # Listening takes a moment to begin, and a key press does not wait for it.
    page.on("filechooser", lambda chooser: chooser.set_files(file("pump.pdf", FAMILY.pdf)))
    type_in(page, head="", suction="0")
    page.locator("#choose-chart").focus()
    keys(page, "Enter")
    expect(page.locator("#proposals input").first).to_be_focused()
    keys(page, "Space")
    tab_to(page, "#confirm")
    keys(page, "Enter")
    expect(page.locator("#tracer")).to_be_hidden()
    assert 1 <= calculated(page)[1] / (0.433 * FAMILY.peaks[0]) <= 1.01


def test_closing_without_confirming_changes_nothing(page):
    type_in(page)
    drop(page, "pump.pdf", FAMILY.pdf)
    page.locator("#proposals input").first.check()
    keys(page, "Escape")
    assert calculated(page)[1] == 69.64


def test_a_chart_with_no_proposal_goes_on_by_hand_and_a_damaged_one_is_refused(page):
    drop(page, "pump.pdf", chart(100, "picture").pdf)
    expect(page.locator("#chart-message")).to_contain_text("by hand")
    expect(page.locator("#hand")).to_be_visible()
    drop(page, "pump.pdf", b"%PDF-1.4 and no more")
    expect(page.locator("#chart-message .error")).to_contain_text("damaged")
    expect(page.locator("#hand")).to_be_hidden()
