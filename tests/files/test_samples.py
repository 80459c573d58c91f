import json
from pathlib import Path

import pytest

from tests.helpers import REGISTER, XLSX, answer, codes

SAMPLES = Path(__file__).parent / "samples"
ANSWERS = json.loads((SAMPLES / "answers.json").read_text())
LISTS = [each for each in ANSWERS if each["file"].startswith("lists/")]
CURVES = [each for each in ANSWERS if each["file"].startswith("curves/")]


def send(client, route, sample, **headers):
    content = (SAMPLES / sample["file"]).read_bytes()
    return client.post(f"{route}?{sample.get('options', '')}", data=content, headers=headers)


def pressures(document):
    return [each.get("result", {}).get("max_blocked_discharge_pressure") for each in document["results"]]


@pytest.mark.parametrize("sample", LISTS, ids=lambda each: each["file"])
def test_a_list_gives_its_answers(client, sample):
    response = send(client, REGISTER, sample)
    assert response.json["reading"]["columns"]
    if sample.get("refused"):
        assert response.status_code == 422
        return
    for entry, expected in zip(answer(response)["results"], sample["rows"], strict=True):
        if "problem" in entry:
            assert expected.get("refused") or expected.get("or_refused"), entry["problem"]
            continue
        result = entry["result"]
        assert result["max_blocked_discharge_pressure"]["value"] == pytest.approx(
            expected["pressure"], rel=1e-4
        ) or expected.get("or_warning") in codes(result)
        if "verdict" in expected and expected.get("or_warning") not in codes(result):
            assert result.get("verdict") == expected["verdict"]
        assert "warning" not in expected or expected["warning"] in codes(result)


@pytest.mark.parametrize("accept", ["text/csv", XLSX])
@pytest.mark.parametrize("sample", [each for each in LISTS if "rows" in each], ids=lambda each: each["file"])
def test_its_results_file_reads_the_same_with_no_options(client, sample, accept):
    again = client.post(REGISTER, data=send(client, REGISTER, sample, Accept=accept).data)
    first = answer(send(client, REGISTER, sample))
    for before, after in zip(first["results"], answer(again)["results"], strict=True):
        old, new = before.get("result", {}), after.get("result", {})
        assert old.get("verdict") == new.get("verdict")
        assert not old or old["max_blocked_discharge_pressure"] == new["max_blocked_discharge_pressure"]


@pytest.mark.parametrize("sample", CURVES, ids=lambda each: each["file"])
def test_a_curve_file_gives_its_peaks(client, sample):
    response = send(client, "/curves/parse", sample)
    assert response.json["reading"]["columns"]
    if sample.get("refused"):
        assert response.status_code == 422
        return
    peaks = [max(head for _, head in each["points"]) for each in answer(response)["curves"]]
    assert sorted(peaks, reverse=True) == sample["peaks"]
    assert "warning" not in sample or sample["warning"] in codes(response.json)


@pytest.mark.parametrize("name", ["list.csv", "results.csv", "results.xlsx"])
def test_files_saved_with_the_release_give_the_same_numbers(client, name):
    released = json.loads((SAMPLES / "released/answers.json").read_text())
    document = answer(client.post(REGISTER, data=(SAMPLES / "released" / name).read_bytes()))
    verdicts = [each.get("result", {}).get("verdict") for each in document["results"]]
    assert (pressures(document), verdicts) == (released["pressures"], released["verdicts"])
