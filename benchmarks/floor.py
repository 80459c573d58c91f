"""The floor: bare Flask with our schemas and our method, and nothing else.

What Deadhead takes beyond this is its own plumbing: strict JSON, limits, flask-smorest, the log and metrics.
"""

from flask import Flask, request

from deadhead.api.cases import CaseSchema
from deadhead.api.results import CaseResultSchema
from deadhead.method.discharge import max_blocked_discharge

app = Flask(__name__)
CASE, RESULT = CaseSchema(), CaseResultSchema()


@app.post("/max-blocked-discharge")
def post_case() -> dict[str, object]:
    return RESULT.dump(max_blocked_discharge(CASE.load(request.get_json())))
