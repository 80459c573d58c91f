"""Serves under the path prefix that a proxy passes on. A proxy that strips its prefix does not need this."""

from collections.abc import Iterable
from urllib.parse import quote
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment


def under_prefix(app: WSGIApplication, prefix: str) -> WSGIApplication:
    """Wrap the application. Paths without the prefix still work, so that probes need not know it."""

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
