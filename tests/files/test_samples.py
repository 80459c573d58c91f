import json
from pathlib import Path

import pytest

from deadhead.files.curves import CurveOptions, read_curves
from deadhead.files.register import read_register
from tests.helpers import CASE, REGISTER, XLSX, answer, codes

SAMPLES = Path(__file__).parent / "samples"
ANSWERS = json.loads((SAMPLES / "answers.json").read_text())
LISTS = [each for each in ANSWERS if each["file"].startswith("lists/")]
CURVES = [each for each in ANSWERS if each["file"].startswith("curves/")]


UNREAD = json.loads((SAMPLES / "unread/answers.json").read_text(encoding="utf-8"))
UNREAD = [each | {"file": f"unread/{each['file']}"} for each in UNREAD]
UNREAD_LISTS = [each for each in UNREAD if "/lists/" in each["file"]]


def send(client, route, sample, **headers):
    content = (SAMPLES / sample["file"]).read_bytes()
    return client.post(f"{route}?{sample.get('options', '')}", data=content, headers=headers)


def conclusions(document):
    return [each.get("result", {}).get("conclusion") for each in document["results"]]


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


@pytest.mark.parametrize("sample", UNREAD_LISTS, ids=lambda each: each["file"])
def test_what_was_not_read_gives_no_wrong_pass(client, sample):
    for entry, expected in zip(
        answer(send(client, REGISTER, sample))["results"], sample["rows"], strict=True
    ):
        if not (result := entry.get("result")):
            assert expected.keys() & {"refused", "or_refused", "no_pass"}, entry["problem"]
        elif expected.get("no_pass"):
            assert result["conclusion"] != "pass"
            assert expected.get("not_rated") not in [each["tag"] for each in result["equipment"]]
        elif not (expected.get("or_doubt") and result["conclusion"] == "in_doubt"):
            assert result["max_blocked_discharge_pressure"]["value"] == pytest.approx(
                expected["pressure"], rel=1e-4
            )
            assert all(result[key] == expected[key] for key in expected.keys() & {"verdict", "conclusion"})


@pytest.mark.parametrize("sample", UNREAD_LISTS, ids=lambda each: each["file"])
def test_a_row_comes_to_the_same_conclusion_alone_and_from_a_results_file(client, sample):
    first = answer(send(client, REGISTER, sample | {"options": f"requests=true&{sample.get('options', '')}"}))
    for entry, conclusion in zip(first["results"], conclusions(first), strict=True):
        alone = client.post(CASE, json=entry["request"]).json.get("conclusion")
        assert alone == conclusion if conclusion else alone not in ("pass", "no_rating")
    for accept in ("text/csv", XLSX):
        again = answer(client.post(REGISTER, data=send(client, REGISTER, sample, Accept=accept).data))
        for before, after in zip(conclusions(first), conclusions(again), strict=True):
            assert after == before if before else after in (None, "in_doubt")


@pytest.mark.parametrize(
    "sample", [each for each in UNREAD if "/curves/" in each["file"]], ids=lambda each: each["file"]
)
def test_what_a_curve_file_says_beside_its_table_counts(client, sample):
    response = send(client, "/curves/parse", sample)
    if response.status_code == 422:
        assert sample.get("refused") or sample.get("or_refused")
        return
    peaks = [max(head for _, head in each["points"]) for each in answer(response)["curves"]]
    doubted = any(each["severity"] == "doubt" for each in response.json["warnings"])
    assert peaks == sample["peaks"] or (sample.get("or_doubt") and doubted)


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


def test_the_readers_that_programs_import_work_by_name():
    register = read_register(b"Tag;Shutoff head (m);SG;Suction (barg)\nP-1;50;0,9;2", None, "comma")
    assert [column.field.role for column in register.columns] == [
        "tag",
        "shutoff_head",
        "specific_gravity",
        "suction_pressure",
    ]
    assert ([row.number for row in register.rows], register.numbers.read("0,9")) == ([2], (0.9, None))
    found = read_curves(b"Q,H\n0,80\n100,70", CurveOptions(flow_unit="gpm", head_unit="ft"))
    assert [list(map(tuple, curve.points)) for curve in found.curves] == [[(0, 80), (100, 70)]]
