"""`deadhead run` gives the routes' answers, says them briefly, and exits as it promises.

Expected pressures are worked by hand: suction + head × SG × 0.433 psi/ft.
"""

import io
import json
import re
import shlex
from pathlib import Path

import pytest

from deadhead.api.tables import RegisterOptionsSchema
from tests.helpers import BATCH, CASE, REGISTER, SCENARIOS, SHEET, XLSX, case, item, q, workbook
from tests.servers import ROOT

EXAMPLES = ROOT / "docs" / "examples"
HEADER = "Tag,Shutoff head (ft),SG,Suction pressure (psig),MAWP (psig)\n"
PASSING = case(equipment=[item("F-1", 150)])
FAILING = case(equipment=[item("casing", 275), item("F-1", 60)])
DOUBT = {"code": "from_a_later_release", "message": "The heads may be per stage."}
DOUBTFUL = PASSING | {"source": {"warnings": [DOUBT]}}
BAD_UNIT = case(suction={"pressure": q(35, "psi")})


def study(base, **parts):
    return {"base": base, "scenarios": [{"name": "changed", **parts}]}


@pytest.mark.parametrize(
    ("given", "headline", "plain", "checked"),
    [
        (PASSING, "PASS", 0, 0),
        (FAILING, "FAIL", 0, 1),
        (DOUBTFUL, "IN DOUBT", 0, 1),
        (case(), "NO RATING", 0, 1),
        (BAD_UNIT, "REFUSED", 1, 1),
        (study(PASSING, fluid={"specific_gravity": 1.1}), "PASS", 0, 0),
        (study(PASSING, suction={"pressure": q(135, "psig")}), "FAIL", 0, 1),
        (study(PASSING, equipment=[]), "IN DOUBT", 0, 1),
        ({"cases": [PASSING, PASSING]}, "PASS", 0, 0),
        ({"cases": [PASSING, DOUBTFUL]}, "IN DOUBT", 0, 1),
        ({"cases": [PASSING, case()]}, "NO RATING", 0, 1),
        ({"cases": [PASSING, BAD_UNIT]}, "IN DOUBT", 0, 1),
        ({"cases": [BAD_UNIT]}, "IN DOUBT", 1, 1),
        ({"cases": []}, "NO RATING", 0, 1),
        (HEADER + "P-1,80,1,35,150", "PASS", 0, 0),
        (HEADER + "P-1,80,1,35,150\nP-2,80,1,35,60", "FAIL", 0, 1),
        (HEADER + "P-1,80,1,35,150\nP-2,TBD,1,35,150", "IN DOUBT", 0, 1),
        ("Tag,Colour\nP-1,red", "REFUSED", 1, 1),
    ],
)
def test_the_first_word_and_the_exit_status(run, given, headline, plain, checked):
    ran = run(given)
    assert (ran.out.partition(":")[0], ran.status, ran.err) == (headline, plain, "")
    assert run(given, "--check").status == checked


@pytest.mark.parametrize(
    ("example", "output", "path", "accept"),
    [
        ("case.json", "a.json", CASE, "application/json"),
        ("case.json", "a.html", SHEET, "text/html"),
        ("study.json", "a.json", SCENARIOS, "application/json"),
        ("study.json", "new/folder/a.HTML", f"{SCENARIOS}/sheet", "text/html"),
        ("pumps.csv", "a.json", REGISTER, "application/json"),
        ("pumps.csv", "a.csv", REGISTER, "text/csv"),
        ("pumps.csv", "a.xlsx", REGISTER, XLSX),
    ],
)
def test_an_output_file_has_the_routes_bytes(run, client, example, output, path, accept):
    assert run(EXAMPLES / example, "-o", output).status == 0
    headers = {"Accept": accept, "Content-Type": "application/json"}
    response = client.post(path, data=(EXAMPLES / example).read_bytes(), headers=headers)
    assert (response.status_code, response.data) == (200, Path(output).read_bytes())


def test_flags_reach_the_route_for_every_output(run, client):
    text = "Tag,Shutoff head (ft),X,MAWP (psig),Old head (ft)\nP-1,80,35,150,500\n"
    flags = "--column C:suction_pressure:psig --fill specific_gravity:1 --ignore E --no-steps --requests"
    query = "steps=false&column=C:suction_pressure:psig&fill=specific_gravity:1&ignore=E&requests=true"
    ran = run(text, *flags.split(), "-o", "a.json", "-o", "a.csv", "--check")
    assert (ran.status, ran.line("P-1")) == (0, "P-1 (row 2) pass 69.64 psig 69.64 psig 150 psig")
    for output, accept in (("a.json", "application/json"), ("a.csv", "text/csv")):
        response = client.post(f"{REGISTER}?{query}", data=text, headers={"Accept": accept})
        assert Path(output).read_bytes() == response.data

    batch = {"cases": [PASSING]}
    assert run(batch, "--no-steps", "-o", "b.json").status == 0
    assert Path("b.json").read_bytes() == client.post(f"{BATCH}?steps=false", json=batch).data


def test_every_option_of_a_list_is_a_flag_in_the_help_and_the_manual(run):
    shown, manual = run(Path("--help")).out, (ROOT / "docs" / "command.md").read_text(encoding="utf-8")
    for name in RegisterOptionsSchema().fields:
        assert f"--{name}" in shown
        assert re.search(f"`--(no-)?{name}", manual)


def test_a_case_shows_its_items_worst_first(run):
    ran = run(FAILING | {"id": "P-101"})
    assert ran.line("P-101") == "P-101: 69.64 psig against a shut discharge"
    assert ran.line("F-1") == "F-1 69.64 psig 60 psig exceeds MAWP"
    assert ran.out.index("F-1") < ran.out.index("casing")


def test_an_exceeded_rating_never_reads_as_equal(run):
    assert run(case(equipment=[item("F-1", 69.638)])).line("F-1") == "F-1 69.64 psig 69.638 psig exceeds MAWP"


def test_doubts_and_acceptances_are_shown_with_their_reasons(run):
    assert "Doubts\n  - The heads may be per stage. [from_a_later_release]" in run(DOUBTFUL).out
    ran = run(DOUBTFUL | {"accepted": [{"code": DOUBT["code"], "reason": "It has one stage."}]}, "--check")
    assert ran.status == 0
    assert "Accepted doubts\n  - The heads may be per stage. Accepted because: It has one stage." in ran.out


def test_a_study_says_each_doubt_once_with_its_scenarios(run):
    ran = run(study(DOUBTFUL, equipment=[]))
    assert ran.out.count("per stage") == 1
    assert "base and changed: The heads may be per stage." in ran.out
    assert "[rating_missing]" in ran.out


def test_a_list_is_shown_worst_first(run):
    rows = "pass,80,1,35,300\nnear,80,1,35,100\nunrated,80,1,35,\n"
    rows += "doubt,80*,1,35,150\nbad,x,1,35,150\nover,80,1,35,60"
    ran = run(HEADER + rows)
    assert re.findall(r"^(\w+) \(row", ran.out, re.MULTILINE) == [
        "over",
        "bad",
        "doubt",
        "unrated",
        "near",
        "pass",
    ]
    assert "Of 6 in all: 1 fail, 1 refused, 1 in doubt, 1 no rating and 2 pass." in ran.out
    assert re.search(r"Refused\n  - bad \(row 6\): Row 6, column B", ran.out)


def test_a_long_list_is_cut_but_no_failure_and_no_kind_of_doubt_is(run):
    rows = [f"F{n},80,1,35,60" for n in range(30)] + [f"D{n},80*,1,35,150" for n in range(30)]
    text = HEADER + "\n".join([*rows, "last,80,1,35,150#"])
    ran = run(text)
    assert len(re.findall(r"^F\d+ \(row", ran.out, re.MULTILINE)) == 30
    assert "Not shown: 11 in doubt. Add --all to see them." in ran.out
    assert "[cell_has_note]" in ran.out
    assert "[rating_missing]" in ran.out
    whole = run(text, "--all").out
    assert len(re.findall(r"^\w+ \(row", whole, re.MULTILINE)) == 61
    assert "--all" not in whole


def test_a_remark_on_every_row_is_said_once_with_a_few_ways_to_settle_it(run):
    ran = run(HEADER.replace("\n", ",Remarks\n") + "P-1,80,1,35,150,Suction reaches 90 psig\n" * 40)
    assert (ran.out.count("90 psig"), "and 35 more: " in ran.out) == (1, True)
    assert 1 <= ran.out.count("->") <= 10


def test_a_refused_list_shows_its_columns_and_no_pointer(run):
    ran = run("Tag,Hoehe (ft),SG,Suction pressure (psig)\nP-1,80,1,35")
    assert (ran.status, "/pump" in ran.out) == (1, False)
    assert ran.line("B ") == "B Hoehe (ft) not used ft"
    assert "--fill shutoff_head:VALUE:ft" in ran.out


ROWS = [line.split(",") for line in (HEADER + "P-1,80,1,35,150").splitlines()]


@pytest.mark.parametrize(
    ("given", "wanted", "status"),
    [
        (workbook(**{"Rev A": ROWS, "Bob's $copy & more": ROWS}), "--sheet 'Bob", 1),
        (HEADER.replace(",", ";") + "P-1;80;1,000;35;150", "--decimal comma", 1),
        (HEADER.replace("\n", ",Wert\n") + "P-1,80,1,35,150,12", "--ignore", 0),
    ],
    ids=["sheet", "decimal", "column"],
)
def test_the_flags_that_are_shown_settle_the_complaint(run, given, wanted, status):
    ran = run(given)
    assert ran.status == status
    assert not ran.out.startswith("PASS")
    offered = next(line for line in ran.out.splitlines() if f"->  {wanted}" in line).partition("->")[2]
    assert run(given, *shlex.split(offered), "--check").status == 0


def test_a_refusal_names_each_field_and_leaves_no_earlier_answer_unmentioned(run, client):
    assert run(PASSING, "-o", "a.json", "-o", "a.html").status == 0
    request = BAD_UNIT | {"fluid": {}}
    ran = run(request, "-o", "a.json", "-o", "a.html")
    assert ran.status == 1
    assert "  - /suction/pressure/unit: " in ran.out
    assert "  - /fluid" in ran.out
    assert Path("a.json").read_bytes() == client.post(CASE, json=request).data
    assert "a.html was not written. The file of that name is from an earlier run." in ran.out


@pytest.mark.parametrize(
    ("given", "said"),
    [
        (b"", "The file is empty."),
        ('{"pump": ', "[malformed_json]"),
        ("{pump: 1}", "[malformed_json]"),
        ("// Rev B\n" + json.dumps(PASSING, indent=2), "[malformed_json]"),
        (json.dumps(PASSING)[:-1] + ', "fluid": {"specific_gravity": 0.5}}', "appears twice"),
        ([PASSING], "[invalid_request]"),
        (PASSING | {"cases": [PASSING]}, "/pump: Unknown field"),
        (PASSING | {"summary": "Our pump"}, "/summary: Unknown field"),
        (b"%PDF-1.7", "This is a PDF"),
        ("<!doctype html><p>Deadhead</p>", "[unreadable_file]"),
        (b"\xff\xfe{", "[unreadable_file]"),
    ],
    ids=range(11),
)
def test_a_bad_file_is_refused_in_words(run, given, said):
    ran = run(given)
    assert (ran.status, said in ran.out) == (1, True), ran.out


@pytest.mark.parametrize("given", [PASSING, {"cases": [PASSING]}, BAD_UNIT])
def test_a_saved_answer_is_not_taken_for_a_request(run, given):
    run(given, "-o", "a.json")
    ran = run(Path("a.json"))
    assert (ran.status, "This is a saved answer" in ran.out) == (1, True)


@pytest.mark.parametrize(
    ("given", "flags", "said"),
    [
        (Path("missing.json"), [], "Cannot read missing.json"),
        (Path("."), [], "Cannot read ."),
        (PASSING, ["-o", "a.csv"], "the answer to a case is written as .json or .html"),
        ({"cases": []}, ["-o", "a.html"], "the answer to a batch is written as .json"),
        (PASSING, ["-o", "input/a.json"], "Cannot write input"),
        (PASSING, ["--fill", "specific_gravity:2"], "--fill is for a pump list"),
        ({"cases": []}, ["--ignore", "2"], "--ignore is for a pump list"),
        (PASSING, ["--chec"], "unrecognized arguments"),
        (EXAMPLES / "pumps.csv", ["--decimal", "dot"], "--decimal: "),
        (EXAMPLES / "pumps.csv", ["--column", "C:colour"], "--column: "),
        (EXAMPLES / "pumps.csv", ["--rows", "1-2", "--rows", "3-4"], "--rows: Send this option once."),
        (EXAMPLES / "pumps.csv", ["--fill", ""], "--fill: the value is empty."),
    ],
)
def test_a_usage_error_exits_2(run, given, flags, said):
    ran = run(given, *flags)
    assert (ran.status, said in ran.out + ran.err) == (2, True), ran


def test_the_input_is_never_written_over(run, tmp_path):
    text = HEADER + "P-1,80,1,35,150"
    Path("pumps.csv").write_text(text)
    assert run(Path("pumps.csv"), "-o", str(tmp_path / "pumps.csv")).status == 2
    assert Path("pumps.csv").read_text() == text


def test_nor_is_the_file_behind_standard_input(run, monkeypatch):
    text = HEADER + "P-1,80,1,35,150"
    Path("pumps.csv").write_text(text)
    with Path("pumps.csv").open() as file:
        monkeypatch.setattr("sys.stdin", file)
        assert run(Path("-"), "-o", "pumps.csv").status == 2
    assert Path("pumps.csv").read_text() == text


def test_an_empty_batch_claims_no_pressure(run):
    assert run({"cases": []}).line("NO RATING").endswith("has no cases, so nothing was worked out.")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_json_is_read_from_standard_input_as_windows_saves_it(run, monkeypatch, encoding):
    content = json.dumps(PASSING | {"id": "Насос"}, ensure_ascii=False).encode(encoding)
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(content)))
    assert run(Path("-")).line("Насос") == "Насос: 69.64 psig against a shut discharge"


def test_the_manuals_examples_print_what_it_shows(run, monkeypatch):
    monkeypatch.chdir(ROOT)
    manual = "".join((ROOT / page).read_text(encoding="utf-8") for page in ("README.md", "docs/command.md"))
    examples = re.findall(r"```console\n\$ deadhead run (.*?)\n(.*?)```", manual, re.DOTALL)
    assert len(examples) >= 4
    for command, shown in examples:
        path, *flags = shlex.split(command)
        pattern = ".*".join(re.escape(" ".join(part.split())) for part in shown.split("…"))
        assert re.fullmatch(pattern, " ".join(run(Path(path), *flags).out.split())), command
