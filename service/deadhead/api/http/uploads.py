"""A file in a request: the raw body, whatever its Content-Type says, or the multipart field `file`."""

import io
from typing import Any

from flask import request
from werkzeug.exceptions import RequestEntityTooLarge
from werkzeug.formparser import MultiPartParser

from deadhead import limits
from deadhead.api.http.body import over_size, read_chunks
from deadhead.api.http.turns import BULK, received
from deadhead.files.table.cells import unreadable
from deadhead.wording import shown

FRAMING = 1 << 16  # bytes, around a multipart file


def uploaded_file() -> bytes:
    """Return the file, once it has arrived and the request has its turn in the queue of batches and files."""
    multipart = request.mimetype == "multipart/form-data"
    content = received(read_chunks(request, limits.FILE_BYTES, "a file", FRAMING * multipart), BULK)
    boundary = request.mimetype_params.get("boundary", "").encode()
    if multipart and boundary and b"--" + boundary in content[:FRAMING]:
        content = _file_field(content, boundary)
    elif multipart and content.startswith(b"--"):
        raise unreadable("The multipart body has another boundary than its Content-Type. Send it again.")
    if len(content) > limits.FILE_BYTES:
        raise over_size(limits.FILE_BYTES, "a file")
    return content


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


def file_body(kinds: str, example: str | None = None) -> dict[str, Any]:
    """Describe an upload for the contract. Multipart is first, because generators take the first type."""
    file = {"type": "string", "format": "binary", "description": kinds}
    form = {
        "type": "object",
        "properties": {"file": file},
        "required": ["file"],
        "additionalProperties": False,
    }
    content: dict[str, Any] = {"multipart/form-data": {"schema": form}}
    if example:
        content["text/csv"] = {"schema": {"type": "string"}, "examples": {"file": {"value": example}}}
    content["application/octet-stream"] = {"schema": file}
    description = "The file, up to 10 MiB. Its content decides the format."
    return {"description": description, "required": True, "content": content}


def table_body(example: str) -> dict[str, Any]:
    return file_body("CSV, TSV, pasted cells, XLSX, XLS or ODS, of up to 10,000 rows.", example)
