"""The zip and the XML of a workbook, read as a stream and under limits."""

import io
import posixpath
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from xml.parsers import expat

from deadhead import limits
from deadhead.files.table.cells import over_limit, unreadable
from deadhead.method.findings import Refusal

MOST_PARTS = 10_000
MOST_ELEMENTS = 4_000_000  # bounds the time; a full sheet of text takes three to a cell
MOST_NAMES = 10_000
DEEPEST = 64

Attributes = dict[str, str]


@contextmanager
def refusing_damage() -> Iterator[None]:
    try:
        yield
    except (
        *(zipfile.BadZipFile, zlib.error, EOFError, expat.ExpatError),
        *(LookupError, ValueError, OverflowError, OSError, RuntimeError),
    ):
        raise damaged() from None


def damaged() -> Refusal:
    return unreadable("The workbook is damaged or cut short. Save it again as XLSX, or as CSV.")


class Package:
    def __init__(self, content: bytes) -> None:
        if content.count(b"PK\x01\x02") > MOST_PARTS:
            raise over_limit(f"{MOST_PARTS:,} parts in a workbook")
        self._zip = zipfile.ZipFile(io.BytesIO(content))
        self._parts = {
            info.filename.replace("\\", "/").lstrip("/").lower(): info for info in self._zip.filelist
        }
        self._elements = self._bytes = 0
        # zipfile stops a part at its stated size, so a part that understates it is only damaged.
        self._unpack(sum(info.file_size for info in self._zip.filelist))
        self._bytes = 0

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._parts

    def _unpack(self, size: int) -> None:
        self._bytes += size
        if self._bytes > limits.UNPACKED_BYTES:
            raise over_limit(f"{limits.UNPACKED_BYTES // limits.MIB} MiB unpacked")

    def _chunks(self, part: str) -> Iterator[bytes]:
        info = self._parts[part.lower()]
        if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError("no spreadsheet packs a part so")
        with self._zip.open(info) as stream:
            while chunk := stream.read(limits.MIB):
                yield chunk

    def _measure(self, part: str) -> None:
        """Unpacking is far quicker than parsing, so a part that is too large is refused at once."""
        for chunk in self._chunks(part):
            self._unpack(len(chunk))
            if len(chunk) == limits.MIB and b"<" not in chunk:
                raise over_limit("1 MiB in a cell")
            self._elements += chunk.count(b"<") - chunk.count(b"</")
            if self._elements > MOST_ELEMENTS:
                raise over_limit(f"{limits.FILE_ROWS:,} rows and {limits.FILE_CELLS:,} cells")

    def walk(
        self,
        part: str,
        start: Callable[[str, Attributes], None],
        end: Callable[[str, str], None] = lambda name, text: None,
        characters: Callable[[str], None] | None = None,
    ) -> None:
        """Call `start(name, attributes)` and `end(name, text)` for each element, without its prefix.

        `characters` takes the text in `end`'s place, for elements that mix text with others.
        """
        self._measure(part)
        text: list[str] = []
        names: dict[str, str] = {}  # expat keeps each distinct one
        depth = 0

        def on_start(name: str, attributes: Attributes) -> None:
            nonlocal depth
            depth += 1
            if depth > DEEPEST:
                raise ValueError("nested too deep")
            text.clear()
            start(name.rpartition(":")[2] if ":" in name else name, attributes)

        def on_end(name: str) -> None:
            nonlocal depth
            depth -= 1
            end(name.rpartition(":")[2] if ":" in name else name, "".join(text))
            text.clear()

        def on_doctype(*_: object) -> None:
            raise unreadable("The workbook declares XML entities, as no spreadsheet does. Save it again.")

        parser = expat.ParserCreate(intern=names)
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = on_start, on_end
        parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = characters or text.append, on_doctype
        for chunk in self._chunks(part):
            parser.Parse(chunk, False)
            if len(names) > MOST_NAMES:
                raise ValueError("no spreadsheet has so many names")
        parser.Parse(b"", True)

    def relations(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and path of each part that this one refers to, by id."""
        folder, name = posixpath.split(part)
        found: dict[str, tuple[str, str]] = {}

        def start(element: str, attributes: Attributes) -> None:
            if element == "Relationship" and len(found) < MOST_PARTS:
                path = posixpath.normpath(posixpath.join("/", folder, attributes["Target"])).lstrip("/")
                found[attributes["Id"]] = attributes["Type"].rpartition("/")[2], path

        if (listing := posixpath.join(folder, "_rels", f"{name}.rels")) in self:
            self.walk(listing, start)
        return found
