"""Strict fields, and validators that say what to send.

Marshmallow's stock fields coerce: "12.5" to 12.5, and 2.9 to 2. These take only what the contract says.
"""

from collections.abc import Iterable
from typing import Any

from marshmallow import Schema, ValidationError, fields, validate

from deadhead import limits
from deadhead.api.faults import count
from deadhead.wording import listed, shown


def about(description: str) -> dict[str, Any]:
    """A field's `metadata`, for the contract."""
    return {"description": description}


def wanted(field: fields.Field[Any]) -> str:
    """Completes "Send …"."""
    sources = (*field.validators, field.schema if isinstance(field, fields.Nested) else field)
    return next((str(each.wanted) for each in sources if hasattr(each, "wanted")), "a value")


def wrong(what: str, value: object, advice: str = "") -> ValidationError:
    return ValidationError(f"Send {what}, not {shown(value)}. {advice}".rstrip())


class Between(validate.Range):
    def __init__(self, least: float, most: float, *, noun: str = "a number", advice: str = "") -> None:
        super().__init__(least, most)
        self.wanted, self.advice = f"{noun} from {least:g} to {most:g}", advice

    def __call__(self, value: Any) -> Any:
        if not self.min <= value <= self.max:  # NaN too
            raise wrong(self.wanted, value, self.advice)
        return value


class Among(validate.OneOf):
    def __init__(self, choices: Iterable[str]) -> None:
        super().__init__(list(choices))
        self.wanted = listed(self.choices)

    def __call__(self, value: Any) -> Any:
        if value not in self.choices:
            raise wrong(self.wanted, value)
        return value


class Characters(validate.Length):
    def __init__(self, least: int = 0, most: int = limits.TEXT) -> None:
        super().__init__(least, most)
        self.wanted = f"text of {least or 'up'} to {most} characters"

    def __call__(self, value: Any) -> Any:
        try:
            super().__call__(value)
            value.encode()
        except ValidationError:
            raise wrong(self.wanted, value) from None
        except UnicodeEncodeError:
            raise ValidationError(
                "This text holds half of a surrogate pair. Send whole characters."
            ) from None
        return value


class Number(fields.Float):
    """Validators see the number as it was sent, however large."""

    wanted = "a number"

    def __init__(self, **options: Any) -> None:
        super().__init__(**{"post_load": float, **options})

    def _deserialize(self, value: Any, attr: Any, data: Any, **options: Any) -> Any:
        if type(value) not in (int, float):
            raise wrong(wanted(self), value)
        return value


class WholeNumber(fields.Integer):
    """2.0 is whole, as JSON Schema has it."""

    wanted = "a whole number"

    def __init__(self, **options: Any) -> None:
        super().__init__(post_load=int, **options)

    def _deserialize(self, value: Any, attr: Any, data: Any, **options: Any) -> Any:
        if not (type(value) is int or (type(value) is float and value.is_integer())):
            raise wrong(wanted(self), value)
        return value


class Text(fields.String):
    wanted = "text"

    def _deserialize(self, value: Any, attr: Any, data: Any, **options: Any) -> str:
        if type(value) is not str:
            raise wrong(wanted(self), value)
        return value


class Objects(fields.List[Any]):
    """A tuple of objects. Marshmallow collects every error, so the length is checked before the items."""

    def __init__(self, schema: Schema, least: int, most: int, **options: Any) -> None:
        item = fields.Nested(schema)
        item.error_messages["null"] = f"Send {wanted(item)}, not null."
        metadata = options.pop("metadata", {}) | {"minItems": least, "maxItems": most}
        super().__init__(item, metadata=metadata, **options)
        self.least, self.most = least, most
        self.wanted = f"a list of {least or 'up'} to {most:,} objects"

    def check_length(self, value: Any) -> None:
        if type(value) is not list:
            raise wrong(self.wanted, value)
        if not self.least <= len(value) <= self.most:
            raise ValidationError(f"Send {self.wanted}, not {len(value):,}.")

    def _deserialize(self, value: Any, attr: Any, data: Any, **options: Any) -> Any:
        self.check_length(value)
        items, errors, faults = [], {}, 0
        for index, item in enumerate(value):
            try:
                items.append(self.inner.deserialize(item, **options))
            except ValidationError as error:
                errors[index] = error.messages
                if (faults := faults + count(error.messages)) >= limits.FAULTS:
                    break
        if errors:
            raise ValidationError(errors)
        return tuple(items)
