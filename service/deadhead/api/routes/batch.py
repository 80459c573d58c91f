"""A whole site in one call."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from flask import Response

from deadhead.api import examples
from deadhead.api.batches import BatchOptionsSchema, BatchResultSchema, BatchSchema
from deadhead.api.http.blueprint import Blueprint, expects
from deadhead.api.http.bulk import Tally, calculated, entry, loaded, send_entries, watched

blueprint = Blueprint("Batch", __name__, description="Many cases in one call.")

# So many cases are loaded, then calculated, then written. Doing one stage at a time keeps its code in the
# processor's caches, which saves about a tenth of the time.
GROUP = 16


@blueprint.operation("POST", "/max-blocked-discharge/batch", "maxBlockedDischargeBatch")
@expects(options=True)
@blueprint.arguments(BatchOptionsSchema(), location="query")
@blueprint.arguments(BatchSchema(), examples=examples.BATCHES)
@blueprint.response(200, BatchResultSchema(), description="An entry for each case, refused or not.")
def post_batch(options: dict[str, Any], batch: dict[str, Any]) -> Response:
    """Up to 10,000 cases

    Each entry is what the single route gives. A bad case gets its own problem, whose pointers start at
    `/cases/<index>`, and spoils no other. The status is 200 all the same, so test `summary.conclusion`.
    """
    tally = Tally()
    return send_entries(_entries(batch["cases"], tally, options.get("steps", True)), tally)


def _entries(cases: list[Any], tally: Tally, steps: bool) -> Iterator[dict[str, Any]]:
    """Yield each case's entry. A case as it was sent is freed once it has been loaded."""
    indices = iter(watched(range(len(cases))))
    while group := list(islice(indices, GROUP)):
        ids, sound = [], []
        for index in group:
            case, cases[index] = cases[index], None
            ids.append(case.get("id") if type(case) is dict else None)
            sound.append(loaded(case))
        for index, id, outcome in zip(group, ids, list(map(calculated, sound)), strict=True):
            tally.count(outcome)
            yield entry(id, outcome, f"/cases/{index}", steps=steps)
