"""The manual's examples run, and it names every code."""

import json
import re
import subprocess

import pytest

from deadhead.files.register.fields import ROLES
from deadhead.method.codes import REFUSALS, WARNINGS
from tests.code_tables import with_todays_tables
from tests.helpers import CASE, REGISTER, answer, case, on_a_calculator, tool
from tests.servers import ROOT

PAGES = {path.stem: path for path in (ROOT / "README.md", *(ROOT / "docs").glob("*.md"))}
TEXT = {name: path.read_text(encoding="utf-8") for name, path in PAGES.items()}


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", TEXT[page], re.DOTALL)


def test_the_readmes_curl_gives_the_answer_that_it_shows(service):
    tool("curl")
    command = next(block for block in blocks("README", "sh") if block.startswith("curl"))
    printed = subprocess.check_output(
        command.replace("http://127.0.0.1:8000", service.url), shell=True, text=True
    )
    assert printed.startswith(blocks("README", "text")[0].rstrip("…\n"))
    assert '{"value":69.64,"unit":"psig"}' in printed


SCENARIOS = re.findall(r"```json\n(.*?)```\n\n((?:\|[^\n]*\n)+)", TEXT["scenarios"], re.DOTALL)


@pytest.mark.parametrize(("request_", "table"), SCENARIOS, ids=range(len(SCENARIOS)))
def test_each_scenario_gives_its_table(calculate, request_, table):
    assert len(SCENARIOS) == len(blocks("scenarios", "json"))
    rows = re.findall(r"\| `(.*?)` \| (.*?) \|(.*?)\|", table)
    assert len(rows) == table.count("\n") - 2
    for path, stated, by_hand in rows:
        sent = json.loads(request_)
        found = calculate(sent, f"{CASE}/scenarios" if "base" in sent else CASE)
        for key in path.split("."):
            found = found[int(key) if key.isdigit() else key]
        if isinstance(found, str):
            assert found == stated
            continue
        number, _, unit = stated.partition(" ")
        expected = pytest.approx(float(number), rel=1e-5)
        assert on_a_calculator(by_hand.strip()) == expected
        assert found == ({"value": expected, "unit": unit} if unit else expected)


def test_the_example_problem_and_pump_list_are_real(client):
    request = case(suction={"pressure": {"value": 35, "unit": "psi"}})
    assert client.post(CASE, json=request).json == json.loads(blocks("errors", "json")[-1])
    assert answer(client.post(REGISTER, data=blocks("files", "csv")[0]))["summary"]["calculated"] == 1


def test_the_example_tracing_reads_as_the_page_says(calculate):
    shutoff = calculate(json.loads(blocks("charts", "json")[0]), "/curves/trace")["shutoff"]
    assert (shutoff["head"], shutoff["reading_error"]) == (
        {"value": 80, "unit": "ft"},
        0.5,
    )  # 4 pixels to the foot


def test_every_role_of_a_list_is_in_the_manual():
    assert [role for role in ROLES if f"`{role}`" not in TEXT["files"]] == []


def test_the_manuals_tables_of_codes_are_the_methods():
    assert with_todays_tables(TEXT["errors"]) == TEXT["errors"], "Run `make openapi`."


def test_the_examples_of_an_acceptance_and_a_source_are_taken(calculate):
    accepted, source, _ = map(json.loads, blocks("errors", "json"))
    assert calculate(case(**accepted, **source))["conclusion"] == "in_doubt"


def test_every_code_in_the_source_is_in_the_table():
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "service").rglob("*.py"))
    codes = set(re.findall(r'(?:warn|Refusal|Caution|Problem)\(\s*(?:\d+, )?"(\w+)"', source))
    assert len(codes) > 25
    assert codes <= WARNINGS.keys() | REFUSALS.keys()


@pytest.mark.parametrize("page", PAGES)
def test_every_link_leads_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", TEXT[page]):
        target = PAGES[page].parent / path if path else PAGES[page]
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]


def test_the_python_example_runs(capsys):
    exec(blocks("clients", "python")[0], {})
    assert capsys.readouterr().out == "69.64 psig\n"
