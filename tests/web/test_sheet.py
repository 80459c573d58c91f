import html
import json
import re

import pytest

from deadhead.api.examples import RELIEVED
from tests.helpers import SHEET, VERIFICATION, case, curve, item, q


@pytest.fixture
def sheet(client):
    def render(request):
        response = client.post(SHEET, json=request)
        assert (response.status_code, response.mimetype) == (200, "text/html"), response.text
        return response.text

    return render


def words(document, section):
    markup = re.search(rf'<section id="{section}"[^>]*>(.*?)</section>', document, re.DOTALL)[1]
    inline = re.sub(r"</?(span|b|bdi)\b[^>]*>", "", markup)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", inline)).split())


def test_the_sheet_holds_the_whole_record_with_the_answer_first(sheet, calculate):
    document = sheet(RELIEVED)
    sections = re.findall(r'<section id="(\w+)"', document)
    assert sections == [
        *("answer", "warnings", "plot", "buildup", "inputs", "equipment", "headroom", "steps", "outside"),
        "signatures",
    ]
    assert "69.64 psig ▲ Exceeds MAWP" in words(document, "answer")
    assert "362.7 gpm" in words(document, "answer")  # 362.62, rounded up
    assert "Source pressure 23.19 psig" in words(document, "headroom")  # 35 − 11.805, rounded down
    assert all(step["formula"] in words(document, "steps") for step in calculate(RELIEVED)["steps"])
    assert all(text in document for text in ("Prepared by", "Checked by", "method version 2"))


@pytest.mark.parametrize(
    "each",
    [each for each in VERIFICATION if "suction_pressure" in each["expect"]],
    ids=lambda each: each["name"],
)
def test_a_sheet_is_self_contained_and_its_request_reproduces_it(sheet, each):
    document = sheet(each["request"])
    embedded = json.loads(html.unescape(re.search(r'<pre id="request">(.*?)</pre>', document, re.DOTALL)[1]))
    assert embedded == each["request"]
    assert sheet(embedded) == document
    assert re.findall(r'(?:src|href)="([^"]*)"|url\(|<script', document) == ["data:,"]


def test_rounding_never_makes_an_exceeded_item_look_within(sheet):
    document = sheet(case(suction={"pressure": q(35.0004, "psig")}, equipment=[item("V-1", 69.64)]))
    assert "69.6404 psig 69.64 psig −0.0004 psi 1.00001 ▲ Exceeds MAWP" in words(document, "equipment")
    assert "69.6404 psig ▲" in words(document, "answer")


def drawn(document):
    return {
        kind: "stroke-dasharray" in rest
        for kind, rest in re.findall(r'<polyline class="(\w+)"([^>]*)', document)
    }


def test_only_the_makers_data_are_drawn_solid(sheet):
    assert drawn(sheet(RELIEVED)) == {"other": False, "governing": False}
    pump = {"curves": [curve([[100, 190], [400, 70]], rpm=1750)], "speed": q(1900, "rpm")}
    assert drawn(sheet(case(pump=pump))) == {"governing": False, "extrapolated": True, "scaled": True}


def test_the_shutoff_head_is_marked_at_its_value_on_the_head_axis(sheet):
    document = sheet(RELIEVED)
    marker = float(re.search(r'class="shutoff" d="M[\d.]+ ([\d.]+)', document)[1])
    tick = float(re.search(r'<path d="M\d+ ([\d.]+)H[^>]*>\s*<text[^>]*>80<', document)[1])
    assert marker == tick


def test_the_users_text_stays_text(sheet):
    markup = '"><img src=x></pre><script>'
    pump = {"tag": markup, "curves": [curve([[0, 80], [9, 70]], label=markup)]}
    suction = {"pressure": q(0, "psig"), "boosters": [pump]}
    document = sheet(case(id=markup, pump=pump, suction=suction, equipment=[item(markup, 50)]))
    assert "&lt;img src=x&gt;" in document
    assert not re.search("<img|<script", document)


def test_what_a_verdict_rests_on_stands_beside_it(sheet):
    document = sheet(
        case(pump={"rated": {"head": q(64, "ft"), "shutoff_ratio": 1.25}}, equipment=[item("E", 75)])
    )
    assert "✓ Within MAWP Not certain. The verdict rests on an estimated" in words(document, "answer")
    assert "Rated head 73.9 ft" in words(document, "headroom")  # 40 / 0.433 / 1.25, rounded down
