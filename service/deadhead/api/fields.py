"""The parts that request schemas are made of. Each reads in one pass and describes itself.

Marshmallow's stock fields coerce ("12.5" to 12.5, 2.9 to 2), and nesting them is slow. These take only
what the contract says.
"""

import json
from collections.abc import Callable, Collection, Iterable
from difflib import get_close_matches
from typing import Any, ClassVar

from marshmallow import Schema, ValidationError, fields

from deadhead import limits
from deadhead.api.http.problems import Fault
from deadhead.api.output import JsonSchema, Refer
from deadhead.wording import joined


class Invalid(ValidationError):
    """The first faults in a value. Their pointers start from that value."""

    def __init__(self, faults: list[Fault]) -> None:
        super().__init__("invalid")
        self.faults = faults[: limits.FAULTS]

    @classmethod
    def because(cls, detail: str) -> "Invalid":
        return cls([Fault("", detail)])

    def under(self, key: str | int) -> list[Fault]:
        return [Fault(f"/{key}{pointer}", detail) for pointer, detail in self.faults]


def shown(value: object) -> str:
    """A value from the request, short enough for a message."""
    if isinstance(value, dict | list):
        return "an object" if isinstance(value, dict) else "a list"
    text = json.dumps(value[:60] if isinstance(value, str) else value, ensure_ascii=False)
    return text if len(text) <= 40 else text[:39] + "…"


def listed(names: Iterable[str], word: str = "or") -> str:
    return joined((f"`{name}`" for name in names), word)


def unknown_field(key: str, known: Collection[str]) -> Fault:
    key = key[: limits.TEXT]
    near = get_close_matches(key[:40].lower(), known, n=1, cutoff=0.75)
    advice = f"Did you mean `{near[0]}`?" if near else f"Send only {listed(known, 'and')}."
    return Fault("/" + key.replace("~", "~0").replace("/", "~1"), f"Unknown field. {advice}")


class Input(fields.Field[Any]):
    """An optional input may be sent as null, which counts as absent."""

    wanted = "a value"  # completes "Send …"

    def __init__(self, description: str, *, required: bool = False) -> None:
        super().__init__(required=required, allow_none=not required, metadata={"description": description})

    def read(self, value: Any, /) -> Any:
        raise NotImplementedError

    def json_schema(self, refer: Refer) -> JsonSchema:
        raise NotImplementedError

    def wrong(self, value: object, advice: str = "") -> Invalid:
        return Invalid.because(f"Send {self.wanted}, not {shown(value)}. {advice}".rstrip())


class Number(Input):
    def __init__(
        self, description: str, least: float, most: float, *, required: bool = False, advice: str = ""
    ) -> None:
        super().__init__(description, required=required)
        self.least, self.most, self.advice = least, most, advice
        self.wanted = f"a number from {least:g} to {most:g}"

    def read(self, value: Any) -> float:
        if type(value) not in (int, float):
            raise self.wrong(value)
        if not self.least <= value <= self.most:
            raise self.wrong(value, self.advice)
        return float(value)

    def json_schema(self, refer: Refer) -> JsonSchema:
        return {"type": "number", "minimum": self.least, "maximum": self.most}


class WholeNumber(Number):
    def __init__(self, description: str, least: int, most: int) -> None:
        super().__init__(description, least, most)
        self.wanted = f"a whole number from {least} to {most}"

    def read(self, value: Any) -> int:
        if not super().read(value).is_integer():
            raise self.wrong(value)
        return int(value)

    def json_schema(self, refer: Refer) -> JsonSchema:
        return super().json_schema(refer) | {"type": "integer"}


class Text(Input):
    """Required text may not be empty."""

    def __init__(self, description: str, *, required: bool = False) -> None:
        super().__init__(description, required=required)
        self.shortest = int(required)
        self.wanted = f"text of {'1' if required else 'up'} to {limits.TEXT} characters"

    def read(self, value: Any) -> str:
        if type(value) is not str or not self.shortest <= len(value) <= limits.TEXT:
            raise self.wrong(value)
        try:
            value.encode()
        except UnicodeEncodeError:
            raise Invalid.because(
                "This text holds half of a surrogate pair. Send whole characters."
            ) from None
        return value

    def json_schema(self, refer: Refer) -> JsonSchema:
        return {"type": "string", "minLength": self.shortest, "maxLength": limits.TEXT}


class Choice(Input):
    def __init__(self, description: str, choices: Iterable[str], *, required: bool = False) -> None:
        super().__init__(description, required=required)
        self.choices = tuple(choices)
        self.wanted = listed(self.choices)

    def read(self, value: Any) -> str:
        if type(value) is not str or value not in self.choices:
            raise self.wrong(value)
        return value

    def json_schema(self, refer: Refer) -> JsonSchema:
        return {"type": "string", "enum": list(self.choices)}


class RequestSchema(Schema):
    """Reads an object into `model`, reporting all its faults at once. An unknown field is a fault."""

    model: ClassVar[Callable[..., Any]] = dict
    exactly_one_of: ClassVar[tuple[str, ...]] = ()

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        inputs = {name: field for name, field in self.fields.items() if isinstance(field, Input)}
        self._readers = {name: field.read for name, field in inputs.items()}
        self._required = {name: field for name, field in inputs.items() if field.required}
        self.wanted = "an object"
        if self._required:
            self.wanted += f" with {listed(self._required, 'and')}"
        if self.exactly_one_of:
            self.wanted += f" {'and' if self._required else 'with'} one of {listed(self.exactly_one_of)}"

    def load(self, data: Any, **options: Any) -> Any:
        return self.read(data)

    def read(self, data: Any, /) -> Any:
        if type(data) is not dict:
            raise Invalid.because(f"Send {self.wanted}, not {shown(data)}.")
        values: dict[str, Any] = {}
        faults: list[Fault] = []
        readers = self._readers
        for key, value in data.items():
            try:
                if key not in readers:
                    faults.append(unknown_field(key, readers))
                elif value is not None:
                    values[key] = readers[key](value)
            except Invalid as invalid:
                faults += invalid.under(key)
            if faults and len(faults) >= limits.FAULTS:
                raise Invalid(faults)
        for name in self._required:
            if data.get(name) is None:
                faults.append(Fault(f"/{name}", f"`{name}` is required. Send {self._required[name].wanted}."))
        faults += self.check(data, values)
        if faults:
            raise Invalid(faults)
        return type(self).model(**values)

    def check(self, data: dict[str, Any], values: dict[str, Any]) -> list[Fault]:
        """The rules that span fields. `values` holds the fields of `data` that were read without fault."""
        if not self.exactly_one_of:
            return []
        sent = []
        for name in self.exactly_one_of:
            if data.get(name) is not None:
                sent.append(name)
        if len(sent) == 1:
            return []
        found = f"not {listed(sent, 'and')} together" if sent else "as there is no default"
        return [Fault("", f"Send exactly one of {listed(self.exactly_one_of)}, {found}.")]

    def rules(self) -> list[JsonSchema]:
        """What the contract can say of `check`."""
        if not self.exactly_one_of:
            return []
        present = {"not": {"type": "null"}}
        return [{"oneOf": [{"required": [n], "properties": {n: present}} for n in self.exactly_one_of]}]


class Part(Input):
    """An object inside a request."""

    def __init__(self, schema: RequestSchema, description: str, *, required: bool = False) -> None:
        super().__init__(description, required=required)
        self.schema = schema
        self.wanted = schema.wanted
        self.read = schema.read  # type: ignore[method-assign]  # saves a call on every object

    def json_schema(self, refer: Refer) -> JsonSchema:
        return refer(self.schema)


class Parts(Input):
    """A list of objects inside a request."""

    def __init__(
        self, schema: RequestSchema, description: str, least: int, most: int, *, required: bool = False
    ) -> None:
        super().__init__(description, required=required)
        self.schema, self.least, self.most = schema, least, most
        self.wanted = f"a list of {least or 'up'} to {most:,} objects"

    def read(self, value: Any, /) -> Any:
        if type(value) is not list:
            raise self.wrong(value)
        if not self.least <= len(value) <= self.most:
            raise Invalid.because(f"Send {self.wanted}, not {len(value):,}.")
        parts, faults = [], []
        for index, item in enumerate(value):
            try:
                parts.append(self.schema.read(item))
            except Invalid as invalid:
                faults += invalid.under(index)
                if len(faults) >= limits.FAULTS:
                    break
        if faults:
            raise Invalid(faults)
        return tuple(parts)

    def json_schema(self, refer: Refer) -> JsonSchema:
        return {"type": "array", "items": refer(self.schema), "minItems": self.least, "maxItems": self.most}
