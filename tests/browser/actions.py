"""What a person does on the page."""

from playwright.sync_api import expect


def field(page, label):
    return page.get_by_label(label, exact=True)


def unfold(page, title):
    page.locator("summary", has_text=title).click()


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


def load(page, content):
    page.locator("#saved input").set_input_files(file("saved", content))
