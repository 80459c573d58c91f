"""API keys: every route that calculates or reads a file is a POST, and needs one."""

from collections.abc import Sequence
from hashlib import sha256
from hmac import compare_digest

from flask import Flask, Response, request

from deadhead.api.http.problems import Problem, answer_problem


def require_keys(app: Flask, keys: Sequence[str]) -> None:
    # Digests are compared, and all of them, so that timing tells neither a key's length nor its place.
    digests = [sha256(key.encode()).digest() for key in keys]

    @app.before_request
    def check_key() -> Response | None:
        if request.method != "POST" or request.url_rule is None:
            return None
        scheme, _, key = request.environ.get("HTTP_AUTHORIZATION", "").partition(" ")
        sent = sha256(key.strip().encode()).digest()
        if sum(compare_digest(sent, digest) for digest in digests) and scheme.lower() == "bearer":
            return None
        detail = "This deployment needs a valid key. Send it as `Authorization: Bearer <key>`."
        challenge = 'Bearer realm="deadhead"' + (
            ', error="invalid_token"' if key and scheme.lower() == "bearer" else ""
        )
        return answer_problem(Problem(401, "unauthorized", detail, headers={"WWW-Authenticate": challenge}))
