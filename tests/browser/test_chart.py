import base64
import hashlib
import io
import json
import random

import pytest
from PIL import Image, ImageDraw
from playwright.sync_api import expect

from tests.browser.actions import download, expect_answer, field, press, type_in
from tests.files.chart.drawn import chart

FAMILY = chart(1, unit="ft", family=3, droop=0)
TICKS = {0: 500, 50: 300, 100: 100}  # ft, and its row of pixels: 4 pixels to the foot


def scan(speckled=False):
    """800 × 600, with zero flow at x = 100 and one pixel to the gpm.

    The curves start at 81.5 ft, six pixels above a grid line, and at 65 ft.
    """
    picture, saved = Image.new("RGB", (800, 600), "#f4f0e6"), io.BytesIO()
    pen = ImageDraw.Draw(picture)
    for y in range(100, 501, 40):
        pen.line([(93, y), (700, y)], "#444")
        pen.text((88, y), str((500 - y) // 4), "black", anchor="rm", font_size=13)
    for y in range(100, 501, 8):
        pen.line([(97, y), (100, y)], "#444")  # minor ticks, which bear no number
    for x in range(100, 701, 100):
        pen.line([(x, 100), (x, 505)], "#444")
        pen.text((x, 510), str(x - 100), "black", anchor="ma", font_size=13)
    pen.text((100, 80), "Head (ft)", "black", anchor="mm", font_size=15)
    pen.text((400, 545), "Flow (gpm)", "black", anchor="mm", font_size=15)
    for top in (174, 240):
        pen.line([(100 + flow, top + 160 * (flow / 500) ** 2) for flow in range(0, 501, 20)], "black", 3)
    if speckled:
        noise = Image.frombytes("RGB", picture.size, random.Random(1).randbytes(800 * 600 * 3))
        picture = Image.blend(picture, noise, 0.3)
    picture.save(saved, "PNG")
    return saved.getvalue()


def drop(page, name, content, kind=""):
    page.evaluate(
        """([name, text, type]) => {
          const dataTransfer = new DataTransfer();
          const bytes = Uint8Array.from(atob(text), (each) => each.charCodeAt(0));
          dataTransfer.items.add(new File([bytes], name, { type }));
          document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
        }""",
        [name, base64.b64encode(content).decode(), kind],
    )


def open_scan(page, content=None):
    type_in(page, head="")
    drop(page, "scan.png", content or scan(), "image/png")
    expect(page.locator("#picture")).to_be_focused()


def on_screen(page, x, y):
    place = "([x, y]) => new DOMPoint(x, y).matrixTransform(picture.getScreenCTM()).toJSON()"
    spot = page.evaluate(place, [x, y])
    return spot["x"], spot["y"]


def click(page, x, y):
    page.mouse.click(*on_screen(page, x, y))


def keys(page, *names):
    for name in names:
        page.keyboard.press(name)


def tab_to(page, selector, key="Tab"):
    for _ in range(20):
        page.keyboard.press(key)
        if page.locator(selector).and_(page.locator(":focus")).count():
            return
    pytest.fail(f"{selector} is not within twenty presses of {key}")


def mark_head_axis(page, values=tuple(TICKS)):
    """Each click is a few pixels off, and one is nearer to a minor tick."""
    field(page, "Unit of the head axis").select_option("ft")
    for value, y, (right, down) in zip(values, TICKS.values(), [(4, -3), (-3, 5), (3, 4)], strict=True):
        click(page, 100 + right, y + down)
        page.keyboard.type(str(value))


def highest_head(page):
    return float(page.locator("#chart-reading .reading").inner_text().split()[2])


def confirmed(page):
    """Confirm the reading, and return the request that the page then sends."""
    with page.expect_request("**/sheet") as sent:
        page.locator("#confirm").click()
    return sent.value.post_data_json


def pressure(page):
    return float(page.locator("#output:not(.stale) #answer strong").inner_text().removesuffix(" psig"))


def test_three_ticks_and_one_click_that_are_all_off_give_the_head_its_source_and_a_figure(page):
    open_scan(page)
    sent = []
    page.on("request", lambda request: sent.append(len(request.post_data_buffer or b"")))
    mark_head_axis(page)
    expect(page.locator("#overlay text", has_text="70")).to_be_visible()  # our scale: implied, not marked
    click(page, 103, 178)  # nearer to the grid line at 80 ft than to the curve
    assert highest_head(page) == pytest.approx(81.5, abs=0.15)
    expect(field(page, "Shut-off head")).to_have_value("")
    assert Image.open(io.BytesIO(download(page, "Save the marked picture"))).width == 2000
    assert max(sent) < 500  # the picture has not left the browser

    request = confirmed(page)
    assert request["pump"]["shutoff"]["reading_error"] == pytest.approx(0.5, rel=0.01)
    source = request["pump"]["shutoff"]["source"]
    assert (source["document"], source["sha256"]) == ("scan.png", hashlib.sha256(scan()).hexdigest())
    (figure,) = request["figures"]
    image = Image.open(io.BytesIO(base64.b64decode(figure["image"].partition(",")[2])))
    colours = [colour for _, colour in image.getcolors(image.width * image.height)]
    assert any(green > red + 60 and green > blue + 30 for red, green, blue in colours)  # the reading
    assert pressure(page) == pytest.approx(35 + 0.433 * 82, abs=0.1)


def test_a_key_turns_snapping_off(page):
    open_scan(page)
    mark_head_axis(page)
    page.mouse.move(*on_screen(page, 110, 170))
    expect(page.locator("#snapped")).to_be_visible()
    keys(page, "s")
    expect(page.locator("#snapped")).to_be_hidden()
    expect(field(page, "Value of head tick 3")).to_have_value("100")
    click(page, 110, 168.5)
    assert highest_head(page) == pytest.approx(83, abs=0.25)


def test_the_wheel_zooms_at_the_pointer_a_drag_pans_and_the_magnifier_follows(page):
    open_scan(page)
    x, y = on_screen(page, 400, 300)
    page.mouse.move(x, y)
    fitted = page.locator("#picture").bounding_box()["width"]
    for _ in range(3):
        page.mouse.wheel(0, -200)
    page.wait_for_function(f"() => picture.getBoundingClientRect().width > {3 * fitted}")
    assert on_screen(page, 400, 300) == pytest.approx((x, y), abs=4)
    page.mouse.down()
    page.mouse.move(x - 120, y + 70, steps=3)
    page.mouse.up()
    assert on_screen(page, 400, 300) == pytest.approx((x - 120, y + 70), abs=4)
    expect(page.locator("#head-ticks li")).to_have_count(0)
    left, top, across, down = map(float, page.locator("#magnifier").get_attribute("viewBox").split())
    assert (left + across / 2, top + down / 2) == pytest.approx((400, 300), abs=2)
    box = page.locator("#magnifier").bounding_box()
    assert 0 < box["x"] - (x - 120) < 50


def test_a_shutoff_head_by_keyboard_alone(page):
    open_scan(page)  # with the cross in the middle, at (400, 300)
    keys(page, *["Shift+ArrowLeft"] * 15, "Enter", "5", "0", "Enter")
    keys(page, *["Shift+ArrowDown"] * 10, "Enter", "0", "Enter")
    keys(page, "Shift+ArrowUp", "Enter", "7", "Enter", "Backspace")  # a slip, undone
    keys(page, *["Shift+ArrowUp"] * 19, "Enter", "1", "0", "0", "Enter")
    tab_to(page, "#head-unit")
    keys(page, "f")
    tab_to(page, "#picture", "Shift+Tab")
    keys(page, *["Shift+ArrowDown"] * 7, "Enter")
    expect(page.locator("#chart-reading")).to_contain_text("Highest head: 65 ft")
    tab_to(page, "#confirm")
    keys(page, "Enter")
    expect_answer(page, "63.36 psig")  # 35 + 0.433 × 65.5


def test_two_whole_curves_share_their_axes_and_one_figure(page):
    open_scan(page)
    page.get_by_label("The whole curve").check()
    mark_head_axis(page)
    field(page, "Unit of the flow axis").select_option("gpm")
    for flow in (0, 600):
        click(page, 103 + flow, 497)
        page.keyboard.type(str(flow))
    for inches, top in (("8", 240), ("9", 174)):
        for x, fall in ((101, 0), (350, 40), (550, 129.6)):
            click(page, x, top + fall + 3)
        field(page, "Its impeller").fill(inches)
        with page.expect_request("**/sheet") as sent:
            page.locator("#confirm-more").click()
    curves = sent.value.post_data_json["pump"]["curves"]
    assert [each["impeller_diameter"]["value"] for each in curves] == [8, 9]
    assert curves[1]["points"][-1] == pytest.approx([450, 49.1], rel=0.01)
    assert len(sent.value.post_data_json["figures"]) == 1
    keys(page, "Escape")  # all is confirmed, so there is nothing to ask
    expect(page.locator("#tracer")).to_be_hidden()
    assert pressure(page) == pytest.approx(35 + 0.433 * 82, abs=0.15)


def test_a_mistyped_tick_warns_beside_confirm_and_puts_the_case_in_doubt(page):
    open_scan(page)
    mark_head_axis(page, (0, 60, 100))
    click(page, 103, 174)
    expect(page.locator("#chart-warnings [data-severity=doubt]")).to_be_in_viewport(ratio=1)
    expect(page.locator("#confirm")).to_be_in_viewport(ratio=1)
    warnings = confirmed(page)["pump"]["shutoff"]["source"]["warnings"]
    assert [each["code"] for each in warnings] == ["axis_uneven"]
    expect(page.locator("#answer")).to_have_attribute("data-conclusion", "in_doubt")


def test_on_a_phone_the_tools_and_the_warning_stay_in_view_and_confirm_leads_to_the_doubt(page):
    open_scan(page)
    mark_head_axis(page, (0, 60, 100))
    click(page, 103, 174)
    expect(page.locator("#confirm")).to_be_enabled()
    page.set_viewport_size({"width": 360, "height": 640})
    for place in ("#close-tracer", "#confirm"):
        page.locator(place).scroll_into_view_if_needed()
        for part in ("#to-warnings", "#undo-mark", "#save-picture"):
            expect(page.locator(part)).to_be_in_viewport(ratio=0.95)
    press(page, "Read the warning")
    expect(page.locator("#chart-warnings li")).to_be_in_viewport(ratio=0.95)
    confirmed(page)
    expect(page.locator("#output:not(.stale) #answer .conclusion")).to_be_in_viewport()


@pytest.mark.parametrize(
    ("values", "said"), [((0, 500, 100), "order"), ((0, 50, "1,000"), "Type the number")]
)
def test_ticks_out_of_order_or_open_to_two_readings_cannot_be_confirmed(page, values, said):
    open_scan(page)
    mark_head_axis(page, values)
    click(page, 103, 174)
    expect(page.locator("#chart-reading")).to_contain_text(said)
    expect(page.locator("#confirm")).to_be_disabled()


def test_escape_asks_before_it_discards_marks(page):
    open_scan(page)
    mark_head_axis(page)
    keys(page, *["Escape"] * 4)  # it asks and is dismissed, twice
    expect(page.locator("#head-ticks li:visible")).to_have_count(3)
    keys(page, "Escape")
    press(page, "Discard the marks")
    expect(page.locator("#tracer")).to_be_hidden()
    expect(field(page, "Shut-off head")).to_have_value("")


def test_the_figure_of_a_noisy_scan_is_shrunk_so_that_four_fit_in_a_request(page):
    open_scan(page, scan(speckled=True))
    mark_head_axis(page)
    click(page, 103, 171)
    assert highest_head(page) == pytest.approx(81.5, rel=0.01)
    assert len(json.dumps(confirmed(page)["figures"] * 4)) < 750_000


def test_the_checksum_is_right_at_every_way_in_which_a_block_can_end(page):
    sizes = [0, 1, 55, 56, 63, 64, 65, 1000]
    found = page.evaluate(
        """async (sizes) => {
          const { sha256 } = await import("./static/checksum.js");
          return Promise.all(sizes.map((size) => sha256(new Blob([new Uint8Array(size).fill(200)]))));
        }""",
        sizes,
    )
    assert found == [hashlib.sha256(bytes([200]) * size).hexdigest() for size in sizes]


def test_a_vector_pdf_is_dropped_picked_on_the_picture_and_confirmed(page):
    type_in(page, head="", suction="0")
    drop(page, "pump.pdf", FAMILY.pdf)
    expect(page.locator("#proposals input")).to_have_count(3)
    expect(page.locator("#confirm")).to_be_disabled()
    fourth_point = "(({ x, y }) => [x, y])(overlay.querySelector('[data-proposal=\"1\"]').points[3])"
    click(page, *page.evaluate(fourth_point))
    expect(field(page, "Its impeller")).to_have_value("9.4")
    source = confirmed(page)["pump"]["curves"][0]["source"]
    assert (source["document"], source["sha256"]) == ("pump.pdf", hashlib.sha256(FAMILY.pdf).hexdigest())
    assert "page 1" in source["location"]
    assert 1 <= pressure(page) / (0.433 * FAMILY.peaks[1]) <= 1.01


def test_a_proposal_by_keyboard_alone(page):
    type_in(page, head="", suction="0")
    drop(page, "pump.pdf", FAMILY.pdf)
    expect(page.locator("#proposals input").first).to_be_focused()
    keys(page, "Space")
    tab_to(page, "#confirm")
    keys(page, "Enter")
    expect(page.locator("#tracer")).to_be_hidden()
    assert 1 <= pressure(page) / (0.433 * FAMILY.peaks[0]) <= 1.01


def test_closing_without_confirming_changes_nothing(page):
    type_in(page)
    drop(page, "pump.pdf", FAMILY.pdf)
    page.locator("#proposals input").first.check()
    keys(page, "Escape")
    expect(page.locator("#tracer")).to_be_hidden()
    expect_answer(page, "69.64 psig")


def test_a_chart_with_no_proposal_goes_on_by_hand_and_a_damaged_one_is_refused(page):
    drop(page, "pump.pdf", chart(100, "picture").pdf)
    expect(page.locator("#chart-warnings")).to_contain_text("by hand")
    expect(page.locator("#hand")).to_be_visible()
    drop(page, "pump.pdf", b"%PDF-1.4 and no more")
    expect(page.locator("#chart-message .error")).to_contain_text("damaged")
    expect(page.locator("#hand")).to_be_hidden()
