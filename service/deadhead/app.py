"""Wires the application together."""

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


def create_app(settings: Settings | None = None) -> Flask:
    """The WSGI application. With no settings given, they come from the environment."""
    settings = settings or read_settings(os.environ)
    app = Flask("deadhead.web", static_url_path="/static")
    app.jinja_options = {"trim_blocks": True}
    app.json = JsonWriter(app)
    app.url_map.merge_slashes = False  # its redirect would not know a proxy's prefix
    log_as_json(app.logger)

    api = app.extensions["contract"] = Api(app)
    for module in (calculations, scenarios, batch, sheet, register, curves, charts, health, metrics):
        api.register_blueprint(module.blueprint)
    app.register_blueprint(pages.blueprint)
    app.config["NEEDS_KEY"] = bool(settings.api_keys)
    if settings.api_keys:
        require_keys(app, settings.api_keys)

    counts = app.extensions["metrics"] = metrics.Metrics()
    observed = Observer(app.wsgi_app, (rule.rule for rule in app.url_map.iter_rules()), counts)
    served = under_prefix(observed, settings.path_prefix) if settings.path_prefix else observed
    app.wsgi_app = served  # type: ignore[method-assign, assignment]
    return app
