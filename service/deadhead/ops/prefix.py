"""For a proxy that passes its path prefix on. One that strips it needs nothing: every link is relative."""

from collections.abc import Iterable
from urllib.parse import quote
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment


def under_prefix(app: WSGIApplication, prefix: str) -> WSGIApplication:
    """Paths without the prefix still work, so that probes need not know it."""

    def strip_prefix(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ["PATH_INFO"]
        if path == prefix and environ["REQUEST_METHOD"] in ("GET", "HEAD"):
            query = quote(environ.get("QUERY_STRING", ""), safe="%&=+/?:@,;!$'()*", encoding="latin-1")
            location = f"{prefix}/?{query}" if query else f"{prefix}/"
            start_response("308 Permanent Redirect", [("Location", location), ("Content-Length", "0")])
            return []
        if path.startswith(f"{prefix}/"):
            environ["SCRIPT_NAME"], environ["PATH_INFO"] = prefix, path.removeprefix(prefix)
        return app(environ, start_response)

    return strip_prefix
