import io
import random
from concurrent.futures import ThreadPoolExecutor

import pytest
import requests
from reportlab.pdfgen.canvas import Canvas

from deadhead import limits
from tests.files.chart.drawn import ENDLESS, chart, with_content
from tests.files.chart.reading import read
from tests.helpers import CASE, answer, case, codes, pointers, problem, q

CHART = "/curves/chart"


def blank(pages=1, size=(595, 842), **options):
    canvas = Canvas(out := io.BytesIO(), size, **options)
    for _ in range(pages):
        canvas.drawString(9, 9, "Notes")
        canvas.showPage()
    canvas.save()
    return out.getvalue()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "no PDF"),
        (b"\x89PNG\r\n", "by hand"),
        (b"%PDF-1.7\n1 0 obj", "damaged"),
        (blank(encrypt="hush"), "encrypted"),
    ],
    ids=["empty", "a picture", "cut short", "encrypted"],
)
def test_what_cannot_be_opened_is_refused_by_name(client, content, words):
    assert words in problem(client.post(CHART, data=content), 422, "unreadable_file")["detail"]


@pytest.mark.parametrize("page", ["0", "4", "two", "1.5", "9" * 30])
def test_a_page_that_is_not_there_is_refused(client, page):
    assert pointers(problem(client.post(f"{CHART}?page={page}", data=blank(3)), 422, "invalid_request")) == [
        "/query/page"
    ]


def test_a_vast_page_gets_a_picture_of_the_usual_size(client):
    page = answer(client.post(f"{CHART}?page=2", data=blank(2, (200_000, 100_000))))
    assert (page["page"], page["pages"], len(page["image"]) < 200_000) == (2, 2, True)


def test_a_search_that_stops_short_says_so(client):
    assert codes(answer(client.post(CHART, data=blank(limits.CHART_PAGES + 1)))) == {
        "pages_left_out",
        "nothing_proposed",
    }


def test_a_pdf_that_unpacks_past_the_memory_limit_is_refused(client):
    response = client.post(CHART, data=with_content(b" " * 400 * limits.MIB))
    assert response.status_code in (413, 422)
    assert "300 MiB" in response.json["detail"]


def test_a_page_that_takes_too_long_to_search_still_gives_its_picture(monkeypatch):
    pdf = chart(1).pdf
    in_time = read(pdf)
    monkeypatch.setattr(limits, "CHART_SECONDS", 0)
    late = read(pdf)
    assert in_time.proposals
    assert (late.proposals, late.image) == ([], in_time.image)
    assert [(each.code, "time allowed" in each.message) for each in late.warnings] == [
        ("nothing_proposed", True)
    ]


@pytest.mark.slow
def test_an_endless_pdf_is_refused_and_harms_no_other_request(service):
    with ThreadPoolExecutor() as pool:
        endless = pool.submit(requests.post, service.url + CHART, ENDLESS)
        meanwhile = requests.post(service.url + CASE, json=case())
        assert not endless.done()
    assert meanwhile.json()["max_blocked_discharge_pressure"] == q(69.64, "psig")
    assert (endless.result().status_code, "10 s" in endless.result().json()["detail"]) == (413, True)


@pytest.mark.parametrize("seed", range(6))
def test_a_damaged_pdf_gives_a_page_or_a_problem(client, seed):
    content, chance = bytearray(chart(seed).pdf), random.Random(seed)
    for _ in range(3):
        content[chance.randrange(len(content))] = chance.randrange(256)
    assert client.post(CHART, data=bytes(content)).status_code in (200, 422)
