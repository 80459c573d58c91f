"""The cell comments and text boxes of an XLSX sheet. Each kind is a part of its own in the workbook."""

from openpyxl.utils.cell import column_index_from_string

from deadhead.files.table.grid import Grid
from deadhead.files.table.package import Attributes, Package


def read_comments(package: Package, sheet_part: str, grid: Grid) -> None:
    """Add the sheet's comments and text boxes to the grid."""
    found: dict[str, dict[str, list[str]]] = {"comments": {}, "threadedComment": {}}
    for kind, part in dict.fromkeys(package.relations(sheet_part).values()):
        if part in package and kind in found:
            _read_cell_comments(package, part, grid, found[kind])
        elif part in package and kind == "drawing":
            _read_text_boxes(package, part, grid)
    # Excel repeats each thread as an old-style comment, wrapped in advice for older versions.
    for reference, texts in (found["comments"] | found["threadedComment"]).items():
        letters = reference.rstrip("0123456789")
        grid.comment(int(reference[len(letters) :]), column_index_from_string(letters) - 1, "\n".join(texts))


def _read_cell_comments(package: Package, part: str, grid: Grid, by_cell: dict[str, list[str]]) -> None:
    authors: list[str] = []
    pieces: list[str] = []
    comment: Attributes = {}

    def start(name: str, attributes: Attributes) -> None:
        nonlocal comment
        if name in ("comment", "threadedComment"):
            comment = attributes
            pieces.clear()

    def end(name: str, text: str) -> None:
        if name in ("author", "t", "text"):
            grid.budget.spend(cells=1, text=len(text))
            (authors if name == "author" else pieces).append(text)
        elif name in ("comment", "threadedComment"):
            grid.budget.spend(cells=1)
            index = int(comment.get("authorId", len(authors)))
            signature = f"{authors[index]}:" if index < len(authors) else ""
            reference = comment.get("ref", "A1").partition(":")[0].replace("$", "")
            by_cell.setdefault(reference, []).append("".join(pieces).strip().removeprefix(signature))

    package.walk(part, start, end)


def _read_text_boxes(package: Package, part: str, grid: Grid) -> None:
    pieces: list[str] = []

    def end(name: str, text: str) -> None:
        if name in ("t", "p", "br"):
            grid.budget.spend(cells=1, text=len(text))
            pieces.append(text if name == "t" else "\n")
        elif name == "txBody":
            grid.text_box("".join(pieces))
            pieces.clear()

    package.walk(part, lambda name, attributes: None, end)
