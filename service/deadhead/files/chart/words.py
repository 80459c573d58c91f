"""Letters to words and phrases, and what a caption says of its axis."""

import re
from collections.abc import Collection, Iterable

from deadhead.files.chart.drawing import Text
from deadhead.files.table.spelling import FOREIGN, plain, unit_named
from deadhead.method.curve import METRES_PER
from deadhead.method.units import FLOW, GAUGE, LENGTH, difference_unit

LINE = 16  # pixels
WORD_GAP, PHRASE_GAP = 0.62, 1.3  # of the size of the letters

_NOT_HEAD = re.compile(
    r"nps|power|\beff|\beta\b|η|%|\bk?w\b|\bb?hp\b|\bp ?[12]\b|leistung|wirkungs|puissance"
    r"|rend|poten|suction|saug"
    r"|aspira|loss|verlust|perte|lift|submerg|\bmm\b"
)
_HEAD = re.compile(
    r"head|\b(h|tdh|hmt|dh|δh|dp|δp|p)\b|hohe|hauteur|altura|prevalenza|hoogte|press|druck|напор|扬程"
)
_SCALED = re.compile(r"[x×*] ?10|10+ ?[x×]|\b1[, ]?000\b|\b100\b|thousand|hundred")
_DATUM = re.compile(r"(?<![\w/])\d")  # "Head 45 m" states a duty, and names no axis
_CUBIC = re.compile(r"\bm[^\w\s/]? ?(?=/ ?(h|s|min|d))|\bm ?3 ?(?=/)|м3(?=/ч)")


def _follows(before: Text, after: Text, gap: float) -> bool:
    if before.turn != after.turn:
        return False
    a, b, size = before.box, after.box, max(before.size, after.size)
    step, aside = (
        (b.left - a.right, a.gaps(b)[1]),
        (a.top - b.bottom, a.gaps(b)[0]),
        (a.left - b.right, a.gaps(b)[1]),
        (b.top - a.bottom, a.gaps(b)[0]),
    )[before.turn]
    return -0.4 * size <= step <= gap * size and aside <= 0.1 * size


def _joined(before: Text, after: Text, between: str = "") -> Text:
    box = before.box.joined(after.box)
    if after.text in ",.":  # it hangs below the digits
        box = box._replace(top=before.box.top, bottom=before.box.bottom) if before.turn == 0 else box
    is_number = before.text[0].isdigit()
    return Text(
        before.text + between + after.text,
        box,
        before.size if is_number else max(before.size, after.size),
        before.turn,
    )


def words_of(letters: Iterable[Text]) -> list[Text]:
    words: list[Text] = []
    spaced = True
    for letter in letters:
        if letter.text == " ":
            spaced = True
            continue
        if not spaced and _follows(words[-1], letter, WORD_GAP):
            words[-1] = _joined(words[-1], letter)
        else:
            words.append(letter)
        spaced = False
    whole: list[Text] = []
    for word in words:  # 1 500
        if (
            whole
            and re.fullmatch(r"\d{1,2} \d00", f"{whole[-1].text} {word.text}")
            and _follows(whole[-1], word, 0.7)
        ):
            whole[-1] = _joined(whole[-1], word, " ")
        else:
            whole.append(word)
    return whole


def phrases_of(words: Iterable[Text]) -> list[Text]:
    """By where they stand: a superscript is often written long after its word."""

    def start(word: Text) -> float:
        return (word.box.left, -word.box.bottom, -word.box.right, word.box.top)[word.turn]

    phrases: list[Text] = []
    lines: dict[tuple[int, int], list[int]] = {}  # the phrases near each line of the page
    for word in sorted(words, key=start):
        line = round((word.box.x if word.turn % 2 else word.box.y) / LINE)
        near = (at for step in (0, -1, 1) for at in lines.get((word.turn, line + step), [])[-8:])
        at = next((at for at in near if _follows(phrases[at], word, PHRASE_GAP)), None)
        if at is None:
            lines.setdefault((word.turn, line), []).append(len(phrases))
            phrases.append(word)
        else:
            phrases[at] = _joined(phrases[at], word, "" if _follows(phrases[at], word, 0.25) else " ")
    return phrases


def units_in(text: str, known: Collection[str]) -> set[str]:
    """
    >>> units_in("Q/m³/h", FLOW), units_in("Capacity in US gpm", FLOW), units_in("H [m]", LENGTH)
    ({'m3/h'}, {'gpm'}, {'m'})
    """
    tokens = re.findall(r"[^\W_]+", _CUBIC.sub("m3", plain(text[:120])).replace("/ч", "/h"))
    units, at = set(), 0
    while at < len(tokens):
        spelled = (
            (size, unit_named("".join(tokens[at : at + size])))
            for size in (4, 3, 2, 1)
            if at + size <= len(tokens)
        )
        size, unit = next(((size, unit) for size, unit in spelled if unit and tokens[at] != "in"), (1, None))
        units.add(difference_unit(unit) if unit in GAUGE else "m" if tokens[at] == "м" else unit)
        at += size
    return {unit for unit in units if unit and (unit in known or unit == FOREIGN)}


def head_unit(captions: list[str]) -> str | None:
    """The nearest caption comes first.

    >>> [head_unit(each) for each in (["H", "[m]"], ["NPSH (m)"], ["Head, ft (m)"], ["kPa"])]
    ['m', None, None, None]
    """
    if any(_SCALED.fullmatch(plain(each).strip("()[] ")) for each in captions[:3]):
        return None
    captions = [each for each in captions if _SCALED.search(plain(each)) or not _DATUM.search(each)]
    having = [(caption, units) for caption in captions if (units := units_in(caption, METRES_PER))]
    if not having or len(set().union(*(units - {FOREIGN} for _, units in having))) != 1:
        return None
    caption, (unit, *others) = having[0]
    said = plain(caption if _HEAD.search(plain(caption)) else " ; ".join([caption, *captions[:3]]))
    if others or unit == FOREIGN or _NOT_HEAD.search(said) or _SCALED.search(said):
        return None
    return unit if unit in LENGTH or _HEAD.search(said) else None


def flow_unit(captions: list[str]) -> str | None:
    """Of the nearest caption that has one."""
    for caption in captions:
        if units := units_in(caption, FLOW) - {FOREIGN}:
            return None if len(units) > 1 or _SCALED.search(plain(caption)) else units.pop()
    return None
