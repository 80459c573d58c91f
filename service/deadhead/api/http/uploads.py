"""A file in a request: the raw body, whatever its Content-Type says, or the multipart field `file`."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from flask import request
from werkzeug.exceptions import RequestEntityTooLarge
from werkzeug.formparser import MultiPartParser

from deadhead import limits
from deadhead.api.fields import Choice, Input, Invalid, RequestSchema, Text, shown
from deadhead.api.http.body import over_size, query_options, read_chunks
from deadhead.api.http.bulk import taking_turns
from deadhead.api.http.problems import Problem
from deadhead.files.table.cells import unreadable
from deadhead.files.table.numbers import MARKS

FRAMING = 1 << 16  # bytes, around a multipart file


class FileOptionsSchema(RequestSchema):
    sheet = Text("The sheet to read, where several in a workbook hold a table.")
    decimal = Choice("The decimal mark, where the file leaves it open, as `1,250` does.", MARKS)


def read_options(schema: RequestSchema) -> Any:
    """An option with no value counts as absent, as a form sends it."""
    options = query_options(request, schema.fields)
    try:
        return schema.load({name: value for name, value in options.items() if value})
    except Invalid as invalid:
        raise Problem.invalid(invalid.under("query")) from None


@contextmanager
def uploaded_file() -> Iterator[bytes]:
    multipart = request.mimetype == "multipart/form-data"
    with taking_turns(read_chunks(request, limits.FILE_BYTES, "a file", FRAMING * multipart)) as body:
        content = body.read()
        boundary = request.mimetype_params.get("boundary", "").encode()
        if multipart and boundary and b"--" + boundary in content[:FRAMING]:
            content = _file_field(content, boundary)
        elif multipart and content.startswith(b"--"):
            raise unreadable("The multipart body has another boundary than its Content-Type. Send it again.")
        if len(content) > limits.FILE_BYTES:
            raise over_size(limits.FILE_BYTES, "a file")
        yield content


def _file_field(body: bytes, boundary: bytes) -> bytes:
    parser = MultiPartParser(lambda *args, **options: io.BytesIO(), max_form_parts=20)
    try:
        fields, files = parser.parse(io.BytesIO(body), boundary, len(body))
    except (ValueError, LookupError, RequestEntityTooLarge):
        raise unreadable("The multipart body is damaged. Send one field, `file`, or the raw file.") from None
    parts = [(name, text.encode()) for name, text in fields.items(multi=True)]
    parts += [(name, file.read()) for name, file in files.items(multi=True)]
    if [name for name, _ in parts] != ["file"]:
        sent = ", ".join(shown(name) for name, _ in parts) or "none"
        raise unreadable(
            f"Send one multipart field, `file`, and any options in the query. This body has {sent}."
        )
    return parts[0][1]


def file_contract(options: RequestSchema, example: str) -> dict[str, Any]:
    """The `parameters` and `requestBody` of a route that takes a file."""
    file = {"type": "string", "format": "binary", "description": "CSV, TSV, pasted cells or XLSX."}
    form = {
        "type": "object",
        "properties": {"file": file},
        "required": ["file"],
        "additionalProperties": False,
    }
    return {
        "parameters": [
            {
                "in": "query",
                "name": name,
                "description": field.metadata["description"],
                "schema": field.json_schema(lambda schema: {}),
            }
            for name, field in options.fields.items()
            if isinstance(field, Input)
        ],
        "requestBody": {
            "description": "The file, up to 10 MiB and 10,000 rows. Its content decides the format.",
            "required": True,
            "content": {
                "text/csv": {"schema": {"type": "string"}, "examples": {"file": {"value": example}}},
                "application/octet-stream": {"schema": file},
                "multipart/form-data": {"schema": form},
            },
        },
    }
