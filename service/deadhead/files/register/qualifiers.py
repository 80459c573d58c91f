"""What a heading says besides its quantity and unit: "per stage", "at 2950 rpm", "@ 9 in", a note mark."""

import re
from functools import lru_cache
from typing import NamedTuple

from deadhead.files.register.vocabulary import SUPERSCRIPT_MARK, as_words
from deadhead.files.table.sizes import take_sizes
from deadhead.method.units import Quantity

_PER_STAGE = re.compile(
    r"(?:(?:\b(?:per|each|je|pro|par|por|a|single|one|first|1st)|/)[ _-]?|\b)"
    r"(?:stage|stg|stufe|etage|etapa|stadio)\b"
    r"|(?:\b(?:per|each)|/)[ _-]?(?:impeller|bowl)\b|\bstufen(?=[a-z])|(?:на )?ступен\w*|单级|每级"
)
_ALL_STAGES = re.compile(r"\b(?:for |of )?all stages\b")
_NOTE_MARK = re.compile(
    r"[*†‡?]|[(\[]\d{1,2}(?:, ?\d{1,2})*[)\]]"
    r"|[)\]] ?[(\[][a-f][)\]]|\b(?:(?:foot)?notes?|hold|tb[cd])\b",
    re.IGNORECASE,
)
_EMPTIED = re.compile(r"[(\[] *(?:@|at)? *[)\]]|(?:@|\bat\b) *(?=[(\[,]|$)")


class Qualifiers(NamedTuple):
    """`rest` is the heading without "per stage", the speed and the diameter."""

    rest: str
    per_stage: bool = False
    speed: Quantity | None = None
    diameter: Quantity | None = None
    has_note: bool = False


@lru_cache(maxsize=4096)
def read_qualifiers(heading: str) -> Qualifiers:
    """Take the qualifiers out of a heading.

    >>> found = read_qualifiers("Shutoff head at 2950 rpm (ft/stage)*")
    >>> print(found.rest, found.per_stage, found.speed, found.has_note)
    shutoff head (ft )* True 2950 rpm True
    """
    heading = heading[:200]
    has_note = bool(_NOTE_MARK.search(heading) or SUPERSCRIPT_MARK.search(heading))
    text, diameter, speed, has_sizes = take_sizes(
        as_words(SUPERSCRIPT_MARK.sub(" ", heading)).replace("_", " ")
    )
    if has_sizes and not (diameter or speed):  # two speeds, say: the heading must be asked about as it is
        return Qualifiers(heading, bool(_PER_STAGE.search(text)), has_note=has_note)
    rest, stages = _PER_STAGE.subn(" ", _ALL_STAGES.sub(" ", text))
    if rest == text and not has_sizes:
        return Qualifiers(heading, has_note=has_note)
    return Qualifiers(" ".join(_EMPTIED.sub(" ", rest).split()), bool(stages), speed, diameter, has_note)
