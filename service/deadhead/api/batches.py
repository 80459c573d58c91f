"""Many cases in one call, and their outcomes."""

from typing import Any

from marshmallow import fields

from deadhead import limits
from deadhead.api.cases import CaseSchema
from deadhead.api.fields import Objects, about
from deadhead.api.results import CaseResultSchema, ProblemSchema, conclusion_field
from deadhead.api.schemas import RequestSchema, ResultSchema


def switch(description: str) -> fields.Boolean:
    """A query option that is `true` or `false`."""
    invalid: dict[str, Any] = {"invalid": "Send `true` or `false`."}
    return fields.Boolean(
        truthy={"true"}, falsy={"false"}, error_messages=invalid, metadata=about(description)
    )


STEPS_OPTION = switch("`false` leaves each result's `steps` empty: the answer is smaller.")


class UnreadCases(Objects):
    """Each case is loaded later on its own, so that a bad one spoils no other."""

    def _deserialize(self, value: Any, attr: Any, data: Any, **options: Any) -> Any:
        self.check_length(value)
        return value


class BatchSchema(RequestSchema):
    """Cases to work out, each on its own."""

    cases = UnreadCases(
        CaseSchema(),
        0,
        limits.BATCH_CASES,
        required=True,
        metadata=about("A case that is not valid gets its own `problem`."),
    )


class BatchOptionsSchema(RequestSchema):
    steps = STEPS_OPTION


class EntrySchema(ResultSchema):
    """One case's outcome: exactly one of `result` and `problem`."""

    id = fields.String(metadata=about("The case's id, if it had one."))
    result = fields.Nested(CaseResultSchema(), metadata=about("What the single route answers for this case."))
    problem = fields.Nested(ProblemSchema(), metadata=about("Why this case has no answer."))


class SummarySchema(ResultSchema):
    """Counts of the cases."""

    conclusion = conclusion_field(
        "The field to test. It is the first of these that applies. `fail`: an entry fails. `in_doubt`: an "
        "entry has a doubt or was refused. `no_rating`: an entry has no rating, or there are none. `pass`."
    )
    cases = fields.Integer(required=True, metadata=about("All of them."))
    calculated = fields.Integer(required=True, metadata=about("Those with a result."))
    refused = fields.Integer(
        required=True, metadata=about("Those with a problem. They may be overpressured too.")
    )
    exceeding = fields.Integer(
        required=True, metadata=about("Those calculated in which an item exceeds its MAWP.")
    )
    unrated = fields.Integer(
        required=True, metadata=about("Those calculated with no rating, and so no verdict.")
    )
    in_doubt = fields.Integer(
        required=True, metadata=about("Those calculated with a doubt, whatever their verdict.")
    )


class BatchResultSchema(ResultSchema):
    """The outcome of each case."""

    results = fields.List(
        fields.Nested(EntrySchema()), required=True, metadata=about("One entry a case, in request order.")
    )
    summary = fields.Nested(SummarySchema(), required=True, metadata=about("Counts of the cases."))
