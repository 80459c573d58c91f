"""What a request says about its data: their source, the doubts that were accepted, and pictures."""

import base64
import re
from typing import Any

from marshmallow import ValidationError, fields

from deadhead.api.fields import Characters, Objects, Text, about
from deadhead.api.schemas import RequestSchema
from deadhead.method.codes import WARNINGS
from deadhead.method.conclusion import Acceptance
from deadhead.method.findings import Caution
from deadhead.method.source import LONGEST_MESSAGE, MOST_WARNINGS, Figure, Source

MOST_FIGURES = 4
LONGEST_CODE = 100
# How each kind of picture's data URL starts, and how its bytes then start.
PICTURE_SIGNATURES = {
    "data:image/png;base64": b"\x89PNG\r\n\x1a\n",
    "data:image/jpeg;base64": b"\xff\xd8\xff",
}


class SourceWarningSchema(RequestSchema):
    """A warning that came with the data. Its severity is that of its code."""

    code = Text(
        validate=Characters(1, LONGEST_CODE),
        metadata=about("The warning's code. One that is unknown or left out makes the warning a doubt."),
    )
    message = Text(validate=Characters(0, LONGEST_MESSAGE), metadata=about("What was found."))

    @staticmethod
    def model(code: str = "source_warning", message: str = "") -> Caution:
        return Caution(code, message or WARNINGS.get(code, WARNINGS["source_warning"]).meaning)


def _is_checksum(text: str) -> None:
    if not re.fullmatch("[0-9a-fA-F]{64}", text):
        raise ValidationError("Give the SHA-256 checksum as 64 hexadecimal digits.")


class SourceSchema(RequestSchema):
    """Where the data came from. The routes that read files fill this in, and a person may type it."""

    model = Source
    document = Text(validate=Characters(), metadata=about("The document, such as `Data sheet DS-101 rev B`."))
    location = Text(validate=Characters(), metadata=about("The page, sheet or row in the document."))
    sha256 = Text(
        validate=_is_checksum,
        metadata=about("The SHA-256 checksum of the file, as 64 hexadecimal digits."),
    )
    warnings = Objects(
        SourceWarningSchema(),
        0,
        MOST_WARNINGS,
        metadata=about("The calculation copies these into its own warnings."),
    )


def _says_something(reason: str) -> None:
    if not any(character.isalnum() for character in reason):
        raise ValidationError("Say why this doubt can be accepted. The reason is printed on the sheet.")


class AcceptanceSchema(RequestSchema):
    """A doubt that the engineer has looked into."""

    model = Acceptance
    code = Text(
        required=True,
        validate=Characters(1, LONGEST_CODE),
        metadata=about("The doubt's code. Every doubt of this case that has the code is accepted."),
    )
    reason = Text(
        required=True,
        validate=[Characters(0, LONGEST_MESSAGE), _says_something],
        metadata=about("Why it can be accepted. It must not be empty."),
    )


def _is_picture(url: str) -> None:
    kind, _, encoded = url.partition(",")
    try:
        sound = base64.b64decode(encoded, validate=True).startswith(PICTURE_SIGNATURES[kind])
    except (KeyError, ValueError):
        sound = False
    if not sound:
        raise ValidationError("Give the picture as a PNG or a JPEG, in a base64 data URL of its own type.")


class FigureSchema(RequestSchema):
    """A picture to print on the sheet, such as the marked chart. The calculation does not use it."""

    caption = Text(validate=Characters(), metadata=about("The words under the picture."))
    image = Text(
        required=True,
        validate=_is_picture,
        metadata=about("A data URL that starts `data:image/png;base64,` or `data:image/jpeg;base64,`."),
    )

    @staticmethod
    def model(image: str, caption: str = "") -> Figure:
        return Figure(caption, image)


def source_field(description: str) -> fields.Nested:
    return fields.Nested(SourceSchema(), metadata=about(description))


def accepted_field(description: str) -> fields.Field[Any]:
    return Objects(AcceptanceSchema(), 0, MOST_WARNINGS, metadata=about(description))
