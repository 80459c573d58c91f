"""The documents behind a case, as the sheet lists them."""

from dataclasses import replace
from typing import NamedTuple

from deadhead.method.discharge import Case
from deadhead.method.source import Source
from deadhead.web.inputs import pumps_of
from deadhead.wording import joined


class Cited(NamedTuple):
    """The data that came from one place in one document. Where nothing is stated, `source` is empty."""

    data: str
    source: Source


def cited_sources(case: Case) -> list[Cited]:
    """Return the source of the case, if it has one, and that of all head data, whether stated or not."""
    cited = [Cited("The case", _place(case.source))] if case.source else []
    for name, pump in pumps_of(case):
        if data := pump.shutoff or pump.rated:
            cited.append(
                Cited(f"{name}, {'shut-off' if pump.shutoff else 'rated'} head", _place(data.source))
            )
        numbers: dict[Source, list[str]] = {}
        for count, curve in enumerate(pump.curves, 1):
            numbers.setdefault(_place(curve.source), []).append(str(count))
        for source, each in numbers.items():
            cited.append(Cited(f"{name}, curve{'s' * (len(each) > 1)} {joined(each)}", source))
    return cited


def _place(source: Source | None) -> Source:
    """Return the source without its warnings, which stand beside the answer."""
    return replace(source, warnings=()) if source else Source()
