"""What every request's schema has in common, and every result's."""

from collections.abc import Callable, Mapping
from itertools import islice
from typing import Any, ClassVar

from marshmallow import (
    INCLUDE,
    Schema,
    ValidationError,
    fields,
    post_load,
    pre_load,
    validates_schema,
)

from deadhead import limits
from deadhead.api.faults import UNKNOWN, unknown_advice
from deadhead.api.fields import wanted, wrong
from deadhead.wording import listed


class RequestSchema(Schema):
    """Loads an object into `model`. An unknown field is a fault, and an optional one may be null."""

    model: ClassVar[Callable[..., Any]] = dict
    # For `check_exactly_one` and the messages. The docstring states the rule for the contract.
    exactly_one_of: ClassVar[tuple[str, ...]] = ()

    error_messages = {"unknown": UNKNOWN}  # noqa: RUF012

    @property
    def wanted(self) -> str:
        """Completes "Send …"."""
        text, required = "an object", [name for name, field in self.fields.items() if field.required]
        if required:
            text += f" with {listed(required, 'and')}"
        if self.exactly_one_of:
            text += f" {'and' if required else 'with'} one of {listed(self.exactly_one_of)}"
        return text

    def on_bind_field(self, field_name: str, field_obj: fields.Field[Any]) -> None:
        field_obj.allow_none = not field_obj.required
        if field_obj.required:
            message = f"`{field_name}` is required. Send {wanted(field_obj)}."
            literal = message.replace("{", "{{").replace("}", "}}")
            field_obj.error_messages = {**field_obj.error_messages, "required": literal, "null": literal}

    @pre_load
    def take_object(self, data: Any, **options: Any) -> Any:
        """Past the faults that are reported, further unknown fields would only cost memory."""
        if type(data) is not dict and not isinstance(data, Mapping):
            raise wrong(self.wanted, data)
        most = len(self.fields) + limits.FAULTS
        return data if len(data) <= most else dict(islice(data.items(), most))

    @post_load
    def build(self, values: dict[str, Any], **options: Any) -> Any:
        if None in values.values():
            values = {name: value for name, value in values.items() if value is not None}
        return type(self).model(**values)

    def handle_error(self, error: ValidationError, data: Any, **options: Any) -> None:
        for name, messages in error.messages_dict.items():
            if isinstance(messages, list) and UNKNOWN in messages:
                messages[messages.index(UNKNOWN)] += f" {unknown_advice(str(name), self.fields)}"
        # Raised anew: marshmallow's own error and its frame hold each other, and so a large body, until a
        # full collection.
        raise ValidationError(error.messages, data=data, valid_data=error.valid_data)

    def check_exactly_one(self, sent: Mapping[str, Any]) -> None:
        """Of what was sent, so that a faulty field still counts as present."""
        given = [name for name in self.exactly_one_of if sent.get(name) is not None]
        if len(given) != 1:
            found = f"not {listed(given, 'and')} together" if given else "as there is no default"
            raise ValidationError(f"Send exactly one of {listed(self.exactly_one_of)}, {found}.")


class OneOfSchema(RequestSchema):
    """A request that holds exactly one of the fields in `exactly_one_of`."""

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def holds_exactly_one(self, values: dict[str, Any], sent: Mapping[str, Any], **options: Any) -> None:
        self.check_exactly_one(sent)


class ResultSchema(Schema):
    """A field that is None is left out, unless it has `allow_none`."""

    class Meta:
        unknown = INCLUDE  # in the contract: a new field breaks no generated client

    def get_attribute(self, obj: Any, attr: str, default: Any) -> Any:
        value = obj.get(attr, default) if isinstance(obj, dict) else getattr(obj, attr, default)
        return default if value is None and not self.fields[attr].allow_none else value
