"""The API browser, and both pages behind a prefix or a key."""

import json

import pytest
from playwright.sync_api import expect

from tests.browser.actions import expect_answer, field, file, press
from tests.files.chart.drawn import chart
from tests.servers import Service, nginx


def execute(page, operation):
    with page.expect_response(lambda response: response.request.method == "POST") as answered:
        operation.locator("button.execute").click()
    return answered.value.status


def try_out(page, operation):
    """Run each example of one operation in Swagger UI, or send it a PDF, and return the statuses."""
    operation.locator(".opblock-summary-control").click()
    operation.locator("button.try-out__btn").click()
    statuses = []
    if "/curves/chart" in operation.locator(".opblock-summary-path").inner_text():
        operation.locator("input[type=file]").set_input_files(file("pump.pdf", chart(1).pdf))
        statuses.append(execute(page, operation))
    else:
        examples = operation.locator(".opblock-section-request-body .examples-select select")
        expect(operation.locator("textarea")).not_to_be_empty()
        for name in examples.locator("option").all_inner_texts():
            examples.select_option(label=name)
            statuses.append(execute(page, operation))
    operation.locator(".opblock-summary-control").click()
    return statuses


@pytest.mark.slow
def test_try_it_out_succeeds_on_each_example(blank, service):
    blank.goto(f"{service.url}/docs")
    expect(blank.locator(".opblock-post")).to_have_count(11)
    statuses = [status for each in blank.locator(".opblock-post").all() for status in try_out(blank, each)]
    assert statuses == [200] * 18


def assert_page_and_docs_work(page, url):
    page.goto(url)  # with no closing slash
    press(page, "Load the example")
    expect_answer(page, "69.64 psig")
    page.get_by_role("link", name="API").click()
    with page.expect_request(f"{url}/max-blocked-discharge"):
        assert set(try_out(page, page.locator(".opblock-post").first)) == {200}


@pytest.mark.slow
def test_under_a_prefix_that_the_proxy_strips(blank, service, tmp_path):
    with nginx(tmp_path, service, service, prefix="/tools/pumps") as url:
        assert_page_and_docs_work(blank, url)


@pytest.mark.slow
def test_under_a_prefix_that_the_proxy_passes_on(blank, tmp_path):
    with Service(tmp_path, path_prefix="/tools/pumps") as service:
        assert_page_and_docs_work(blank, f"{service.url}/tools/pumps")


def test_the_page_asks_for_a_key_where_one_is_needed(blank, tmp_path):
    with Service(tmp_path, api_keys="hush-key") as service:
        blank.goto(service.url)
        press(blank, "Load the example")
        expect(blank.locator("#key-fault")).to_have_text("Type the key, and press Enter.")
        field(blank, "API key").fill("hush-key")
        blank.keyboard.press("Enter")
        expect_answer(blank, "69.64 psig")
        assert "hush-key" not in json.dumps(blank.context.storage_state(indexed_db=True))
        assert "hush-key" not in blank.evaluate("JSON.stringify(sessionStorage)")
        blank.reload()
        expect(field(blank, "API key")).to_be_empty()


def test_an_expired_sign_on_is_not_taken_for_a_missing_key(page):
    page.route("**/sheet", lambda route: route.fulfill(status=401, json={}))
    press(page, "Load the example")
    expect(page.locator("#message")).to_contain_text("Your sign-on has expired")
    expect(page.locator("#key")).to_be_hidden()
