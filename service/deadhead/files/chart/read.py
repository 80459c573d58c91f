"""Read a chart from a PDF. PDFium parses a stranger's file, so it runs in a child process."""

import pickle
from dataclasses import replace
from hashlib import sha256
from typing import NamedTuple

from deadhead import limits
from deadhead.files.chart.propose import Proposal
from deadhead.files.child import run_capped, serve
from deadhead.files.table.cells import unreadable
from deadhead.method.codes import DOUBT
from deadhead.method.findings import Caution
from deadhead.method.source import Source

HEADER_BYTES = 1024  # within which a PDF says that it is one


class Chart(NamedTuple):
    page: int
    pages: int
    image: bytes  # a PNG
    proposals: list[Proposal]
    warnings: list[Caution]


def read_chart(content: bytes, page: int | None = None, document: str | None = None) -> Chart:
    """Read that page, or else the first that has a proposal, or else the first that looks like a chart."""
    if b"%PDF-" not in content[:HEADER_BYTES]:
        raise unreadable(
            "This is no PDF. Read a picture by hand on the calculator page, or with `/curves/trace`; "
            "send a table to `/curves/parse`."
        )
    answer = run_capped(__name__, content, {"wanted": page}, limits.CHART_SECONDS, "a PDF")
    chart = Chart(*pickle.loads(answer))  # The child made this, so it is safe to unpickle.
    return _with_sources(chart, document, sha256(content).hexdigest())


def _with_sources(chart: Chart, document: str | None, checksum: str) -> Chart:
    """Give each curve its source with the page's doubts, and give the page every curve's warnings."""
    doubts = [warning for warning in chart.warnings if warning.severity == DOUBT]
    proposals = []
    for each in chart.proposals:
        source = Source.bounded(document, f"page {chart.page}", checksum, [*each.warnings, *doubts])
        proposals.append(each._replace(curve=replace(each.curve, source=source)))
    warnings = [*chart.warnings, *(warning for each in proposals for warning in each.warnings)]
    return chart._replace(proposals=proposals, warnings=list(dict.fromkeys(warnings)))


def _answer(content: bytes, wanted: int | None) -> bytes:
    from deadhead.files.chart.search import search  # The service itself never loads PDFium.

    return pickle.dumps(search(content, wanted))


if __name__ == "__main__":
    serve(_answer)
