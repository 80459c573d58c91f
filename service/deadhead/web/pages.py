"""The calculator page and the API browser. Every link in them is relative, so any path prefix works."""

from importlib.resources import files

from flask import Blueprint, Response, abort, current_app, render_template, send_from_directory

from deadhead import __version__
from deadhead.api import examples
from deadhead.files.curves.mapping import ROLES
from deadhead.files.register.fields import BY_ROLE
from deadhead.files.table.numbers import MARKS
from deadhead.method import METHOD_VERSION, units
from deadhead.method.curve import METRES_PER
from deadhead.method.pump import CENTRIFUGAL, POSITIVE_DISPLACEMENT
from deadhead.method.suction import ACCUMULATION
from deadhead.web.sheet import STYLE_SOURCE

POLICY = (
    "default-src 'none'; script-src 'self'; connect-src 'self'; img-src 'self' data:; base-uri 'none'; "
    "form-action 'none'; frame-ancestors 'none'; style-src 'self' "
)
SWAGGER_FILES = "swagger-ui.css", "swagger-ui-bundle.js"
CHOICES = {
    "length": units.LENGTH,
    "diameter": units.DIAMETER,
    "speed": units.SPEED,
    "density": units.DENSITY,
    "pressure": units.PRESSURE,
    "level": units.LEVEL,
    "absolute": units.ABSOLUTE,
    "flow": units.FLOW,
    "curve_head": METRES_PER,
    "pump_type": (CENTRIFUGAL, POSITIVE_DISPLACEMENT),
    "relief_case": ACCUMULATION,
    "decimal": MARKS,
    "power": units.POWER,
    "specific_heat": units.SPECIFIC_HEAT,
    "temperature_rise": units.TEMPERATURE_RISE,
    "volume": units.VOLUME,
}
# The unit that an empty field stands at, in US and in metric units.
USUAL_UNITS = {
    "length": ("ft", "m"),
    "curve_head": ("ft", "m"),
    "diameter": ("in", "mm"),
    "speed": ("rpm", "rpm"),
    "density": ("lb/ft3", "kg/m3"),
    "level": ("psig", "barg"),
    "absolute": ("psia", "bara"),
    "power": ("hp", "kW"),
    "specific_heat": ("Btu/lb/degF", "kJ/kg/K"),
    "temperature_rise": ("degF", "K"),
    "volume": ("gal", "L"),
}
# For the column pickers: each role's title, and its units.
LIST_ROLES = {role: (field.title, list(field.units or ())) for role, field in BY_ROLE.items()}
CURVE_ROLES = {role: (role.capitalize(), list(choices)) for role, choices in ROLES.items()}

blueprint = Blueprint("pages", __name__)


@blueprint.get("/")
def calculator() -> Response:
    page = render_template(
        "calculator.html",
        choices=CHOICES,
        usual_units=USUAL_UNITS,
        list_roles=list(LIST_ROLES.items()),
        curve_roles=list(CURVE_ROLES.items()),
        reference=examples.REFERENCE,
        needs_key=current_app.config["NEEDS_KEY"],
        version=__version__,
        method_version=METHOD_VERSION,
    )
    # A sheet that the page opens inherits this policy, so it names the sheet's style too.
    return Response(page, headers={"Content-Security-Policy": POLICY + STYLE_SOURCE})


@blueprint.get("/docs")
def api_browser() -> Response:
    return Response(
        render_template("docs.html"), headers={"Content-Security-Policy": POLICY + "'unsafe-inline'"}
    )


@blueprint.get("/docs/<name>")
def swagger_file(name: str) -> Response:
    if name not in SWAGGER_FILES:
        abort(404)
    return send_from_directory(str(files("flask_swagger_ui") / "dist"), name)
