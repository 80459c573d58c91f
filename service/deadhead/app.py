"""Wires the application together."""

import mimetypes
import os

from flask import Flask

from deadhead.api.http.contract import Api
from deadhead.api.http.json_text import JsonWriter
from deadhead.api.routes import batch, calculations, charts, curves, health, register, scenarios
from deadhead.ops import metrics
from deadhead.ops.keys import require_keys
from deadhead.ops.logs import log_as_json
from deadhead.ops.observer import Observer
from deadhead.ops.prefix import under_prefix
from deadhead.ops.settings import Settings, read_settings
from deadhead.web import pages, sheet

# Python takes these types from the registry on Windows, where other programs often set them wrongly.
# A browser does not run a script that is served as plain text.
STATIC_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


def create_app(settings: Settings | None = None) -> Flask:
    """Build the WSGI application. With no settings given, they come from the environment."""
    settings = settings or read_settings(os.environ)
    app = Flask("deadhead.web", static_url_path="/static")
    app.jinja_options = {"trim_blocks": True}
    app.json = JsonWriter(app)
    app.url_map.merge_slashes = False  # its redirect would not know a proxy's prefix
    log_as_json(app.logger)
    for extension, media_type in STATIC_TYPES.items():
        mimetypes.add_type(media_type, extension)

    api = app.extensions["contract"] = Api(app)
    for module in (calculations, scenarios, batch, sheet, register, curves, charts, health, metrics):
        api.register_blueprint(module.blueprint)
    app.register_blueprint(pages.blueprint)
    keys = dict.fromkeys(settings.api_keys, "") | {key: name for name, key in settings.named_keys}
    app.config["NEEDS_KEY"] = bool(keys)
    if keys:
        require_keys(app, keys)

    counts = app.extensions["metrics"] = metrics.Metrics()
    routes = (rule.rule for rule in app.url_map.iter_rules())
    observed = Observer(app.wsgi_app, routes, counts, settings.caller_header)
    served = under_prefix(observed, settings.path_prefix) if settings.path_prefix else observed
    app.wsgi_app = served  # type: ignore[method-assign, assignment]
    return app
