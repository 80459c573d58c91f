"""Habits of real lists that must not pass, each beside the like that must.

The base row is 35 + 0.433 × 80 = 69.64 psig, against a rating of 150 psig.
"""

import pytest
from openpyxl.comments import Comment

from deadhead.files.register.free_text import concern
from tests.files.register.test_unread import CELLS, HEADER, ROW, conclusions, results, with_columns
from tests.helpers import CASE, REGISTER, answer, workbook

TELLING = (
    "Runs behind P-100|Takes from P-100 discharge|Two pumps back to back|Now on brine|New rotor fitted"
    "|Uprated|Casing corroded|Hose on outlet|Data unverified|Vendor to confirm|SUPERSEDED|VOID - DO NOT USE"
    "|Summer case|Multiply by 10|Moyno|API 676|Use 400 for design"
    "|see note 3|as P-100|Is this right?|Good for 100 only|12.5 ppg"
    "|Läuft hinter P-100|Gehäuse korrodiert|Bomba de engranajes|Moteur remplacé|Насос шестеренный|两台串联"
)
HARMLESS = (
    "Hold tank transfer|Return from pump house|Common spare for P-101 and P-102|Seal upgraded to dual 2020"
    "|Spare parts obsolete|Larger motor fitted|Max. 2 starts per hour|Cracked gas oil|Para-xylene product"
    "|Unit 4 revamp"
    "|Series 1510|10 µm filter|Prepared by: A. García|São Paulo site|Con Edison|Issued for review|Лист1"
)


@pytest.mark.parametrize("text", TELLING.split("|"))
def test_text_that_may_take_the_data_back_is_not_harmless(text):
    assert concern(text)


@pytest.mark.parametrize("text", HARMLESS.split("|"))
def test_everyday_text_is_harmless(text):
    assert concern(text) is None


def headed(old, new):
    return f"{HEADER.replace(old, new)}\n{ROW}"


def commented(cell, text):
    return workbook(CELLS, lambda sheet: setattr(sheet[cell], "comment", Comment(text, "JS")))


NO_UNITS = "Tag,Shutoff head,SG,Suction pressure,MAWP"
IN_DOUBT = {
    "a word under a heading": f"{HEADER}\n,each,,,\n{ROW}",
    "a word over a heading": f",,,,cold\n{HEADER}\n{ROW}",
    "a word under a number": f"{HEADER}\n{ROW}\n,,,,when new",
    "a word between heading and unit": f"{NO_UNITS}\n,,,,cold\n,ft,,psig,psig\n{ROW}",
    "a comment with no telling word": commented("E2", "cold only"),
    "a comment on a heading": commented("D1", "can be a lot more"),
    "an input on another sheet": workbook(Pumps=CELLS, More=[["Max suction pressure", 90, "psig"]]),
    "the rise to shut-off": headed("Shutoff head", "Head rise to shutoff"),
    "a queried heading": headed("(ft)", "(ft)?"),
    "a factor": headed("MAWP", "MAWP x1.5"),
    "a test pressure": headed("MAWP", "Test MAWP"),
    "the motor's rating": headed("MAWP", "Motor MAWP"),
    "an operating suction": headed("Suction", "Operating suction"),
    "a vessel with no level": headed("Suction", "Suction vessel"),
    "a cold rating": with_columns("Temperature (°C)=300").replace("MAWP", "MAWP @ 100 F"),
    "a 50 Hz speed on 60 Hz": with_columns("Speed (rpm)=2950|Frequency (Hz)=60"),
    "both frequencies": with_columns("Frequency (Hz)=50/60"),
    "a motor with its own drive": with_columns("Driver=EC motor"),
    "a gravity in the liquid's name": with_columns("Liquid=Brine 1.4"),
    "a condition": with_columns("Condition=Normal"),
    "a seal's rating": with_columns("Seal rating=60"),
    "the standard for a piston pump": with_columns("API type=674"),
    "a marked tag": f"{HEADER}\nP-1*,80,1,35,150",
    "a pump as the source": with_columns("Suction from=P-100"),
    "the same tag with no rating": f"{HEADER}\n{ROW}\nP-1,80,1,135,",
    "the same tag with another rating": f"{HEADER}\n{ROW}\nP-1,80,1,135,300",
    "a second suction below": f"{HEADER}\n{ROW}\n,,,135,",
    "a remark that runs on": f"{HEADER},Remarks\n{ROW},Has a\n,,,,,VFD\nP-2,80,1,35,150,",
    "a remark on a further item": f"{HEADER},Remarks\n{ROW},\n,,,,200,Pump is on a VFD",
    "another pump's remark": f"{HEADER},Remarks\n{ROW},\nP-2,80,1,35,150,Boosts P-1",
    "another pump's destination": f"{HEADER},To\n{ROW},Tank\nP-2,80,1,35,150,P-1",
}


@pytest.mark.parametrize("content", IN_DOUBT.values(), ids=IN_DOUBT)
def test_the_row_is_in_doubt_until_it_is_settled_alone_and_in_a_results_file(client, content):
    query = "requests=true"
    for expected in "in_doubt", "pass":
        entry = answer(client.post(f"{REGISTER}?{query}", data=content))["results"][0]
        saved = client.post(f"{REGISTER}?{query}", data=content, headers={"Accept": "text/csv"}).data
        assert entry["result"]["conclusion"] == expected
        assert client.post(CASE, json=entry["request"]).json["conclusion"] == expected
        assert conclusions(answer(client.post(REGISTER, data=saved)))[0] == expected
        for doubt in (each for each in entry["result"]["warnings"] if each["severity"] == "doubt"):
            query += "&" + next(each["query"] for each in doubt["options"] if "ask" not in each)


PASSING = {
    "a centred title": f",,Pump list rev 2,,\n{HEADER}\n{ROW}",
    "a section in the second column": f"{HEADER}\n,Unit 100,,,\n{ROW}",
    "a source in a comment": commented("B2", "Jo Smith:\nFrom data sheet DS-101, checked by JS 3 May 2024"),
    "two cases of one pump": f"{HEADER}\n{ROW}\nP-1,80,1,60,150",
    "two items of one pump": f"{HEADER}\n{ROW}\nP-1,80,1,35,200\n,,,,300",
    "a spare": f"{HEADER},Remarks\n{ROW},\nP-2,80,1,35,150,Spare for P-1",
    "a maximum too": with_columns("Operating suction pressure (psig)=20"),
    "a warm rating": with_columns("Temperature (°F)=180").replace("MAWP", "MAWP @ 100 °C"),
    "a 60 Hz speed": with_columns("Speed (rpm)=3550|Frequency (Hz)=60"),
    "more records": with_columns(
        "API type=OH2|FLC (A)=41|IP rating=IP55|Bearing DE=6312|Lubricant=Grease|KKS=10LCB10"
        "|Work center=MECH|Consistency (%)=3|Starter=Soft starter|Liner material=Rubber|Inspection due=2027"
    ),
    "records still to come": with_columns("Model=TBC|Weight=estimated|Location=TBD|Temperature=120 max"),
    "lines of a data sheet": with_columns(
        "Service factor=1.15|Sound level (dBA)=85|Shaft=4140|Wear rings=12% Cr|Flammable=Yes|SITEID=North"
    ),
    "a slurry": headed("SG", "Slurry SG"),
}


@pytest.mark.parametrize("content", PASSING.values(), ids=PASSING)
def test_the_like_that_changes_nothing_passes(client, content):
    assert set(conclusions(answer(client.post(REGISTER, data=content)))) == {"pass"}


def test_naming_the_role_hides_no_factor(client):
    content = headed("Shutoff head", "Hoehe x10")
    assert conclusions(answer(client.post(f"{REGISTER}?column=B:shutoff_head", data=content))) == ["in_doubt"]


def test_the_option_that_says_the_answer_stands_drops_no_rating(client):
    content = with_columns("Old piping MAWP (psig)=60|Remarks=On a VFD")
    (result,) = results(answer(client.post(REGISTER, data=content)))
    option = result["warnings"][0]["options"][0]
    assert option["label"] == "I have checked all of these: the answer stands"
    assert conclusions(answer(client.post(f"{REGISTER}?{option['query']}", data=content))) == ["fail"]
