"""What the service says of itself."""

from marshmallow import fields

from deadhead.api.fields import about
from deadhead.api.results import VERSION
from deadhead.api.schemas import ResultSchema


class HealthSchema(ResultSchema):
    """The service's state and versions."""

    status = fields.String(required=True, metadata=about("`ok`."))
    version = fields.String(required=True, metadata=about("The service's version."))
    method_version = VERSION
