"""The styles of an OpenDocument spreadsheet, as far as they change what a person sees."""

from typing import NamedTuple

from deadhead.files.table.cells import over_limit
from deadhead.files.table.package import Attributes
from deadhead.files.table.rich_text import SUBSCRIPT, SUPERSCRIPT, Font

MOST_STYLES = 100_000
MOST_PARENTS = 20  # a damaged file may make a style its own ancestor


class _Style(NamedTuple):
    """A field that is None is inherited from the parent style, or from the text around."""

    parent: str | None = None
    struck: bool | None = None
    script: str | None = None
    hides_sheet: bool = False


class Styles:
    ELEMENTS = "style", "text-properties", "table-properties"

    def __init__(self) -> None:
        self._styles: dict[str | None, _Style] = {}
        self._current = ""

    def read(self, element: str, attributes: Attributes) -> None:
        """Take in one of `ELEMENTS`."""
        if element == "style":
            self._current = attributes.get("style:name", "")
            self._styles[self._current] = _Style(attributes.get("style:parent-style-name"))
            if len(self._styles) > MOST_STYLES:
                raise over_limit(f"{MOST_STYLES:,} cell formats")
        elif self._current:
            style = self._styles[self._current]
            line = attributes.get(
                "style:text-line-through-style", attributes.get("style:text-line-through-type")
            )
            if line:
                style = style._replace(struck=line != "none")
            if position := attributes.get("style:text-position"):
                style = style._replace(script=_script(position))
            if attributes.get("table:display") == "false":
                style = style._replace(hides_sheet=True)
            self._styles[self._current] = style

    def close(self) -> None:
        """End the current style. Number formats have text properties too, which are not its own."""
        self._current = ""

    def hides_sheet(self, name: str | None) -> bool:
        return name in self._styles and self._styles[name].hides_sheet

    def font(self, name: str | None, around: Font) -> Font:
        """Return the font of text in this style, where the text around it is in the font `around`."""
        struck: bool | None = None
        script: str | None = None
        for _ in range(MOST_PARENTS):
            if not (style := self._styles.get(name)):
                break
            struck = style.struck if struck is None else struck
            script = style.script if script is None else script
            name = style.parent
        return Font(around.struck if struck is None else struck, around.script if script is None else script)


def _script(position: str) -> str:
    """Read a text position, which is a word or a percentage of the font's height, and then a size.

    >>> [_script(each) for each in ("super 58%", "-33% 58%", "0% 100%")]
    ['superscript', 'subscript', '']
    """
    height = position.strip().partition(" ")[0]
    if not height.strip("-0.%"):
        return ""
    return SUBSCRIPT if height.startswith(("sub", "-")) else SUPERSCRIPT
