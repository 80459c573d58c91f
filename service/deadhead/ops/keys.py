"""API keys. Every route that calculates or reads a file is a POST, and every POST needs a key."""

from collections.abc import Mapping
from hashlib import sha256

from flask import Flask, Response, request

from deadhead.api.http.problems import Problem, answer_problem
from deadhead.ops.logs import CALLER


def require_keys(app: Flask, names: Mapping[str, str]) -> None:
    """Refuse a POST that has none of the keys. `names` maps each key to its name, which may be empty."""
    # Keys are looked up by their digests, so the time that a lookup takes gives away nothing of a key.
    by_digest = {sha256(key.encode()).digest(): name for key, name in names.items()}

    @app.before_request
    def check_key() -> Response | None:
        environ = request.environ
        if environ["REQUEST_METHOD"].upper() != "POST":
            return None
        scheme, _, key = environ.get("HTTP_AUTHORIZATION", "").partition(" ")
        key = key.strip() if scheme.lower() == "bearer" else ""
        name = by_digest.get(sha256(key.encode()).digest()) if key else None
        if name:
            environ[CALLER] = name
        if name is not None or request.url_rule is None:  # a path with no route gets its 404 or 405
            return None
        detail = "This deployment needs a valid key. Send it as `Authorization: Bearer <key>`."
        challenge = 'Bearer realm="deadhead"' + (', error="invalid_token"' if key else "")
        return answer_problem(Problem(401, "unauthorized", detail, headers={"WWW-Authenticate": challenge}))
