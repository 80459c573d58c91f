"""Judges the free text of a curve file: titles, notes, remarks and comments.

Such text is harmless unless it states a head, a speed or an impeller above those of the curves that were
read, or has a word that says that the heads are not the whole story.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from deadhead.files.table.numbers import parse_number
from deadhead.files.table.sizes import plausible
from deadhead.files.table.spelling import plain, read_heading, unit_named
from deadhead.method.curve import METRES_PER, Curve
from deadhead.method.units import DIAMETER, Quantity, difference_unit

ROUNDING = 1.005  # a stated head this little above a curve's is the same head
SLIP = 1.035  # a motor's synchronous speed is about this much above the speed at which it runs
LIKE_A_HEAD = 3  # a number that nothing explains may be a head, up to this many times the curves' highest
LONGEST_TEXT = 2_000  # characters; longer text is not judged, so it is a doubt

PER_STAGE = re.compile(
    r"(per|/|each|for one|for a single|of one|je|pro|par|por) ?"
    r"(stage|stg|bowl|stufe|etage|etapa)\b"
    r"|per impeller|\b(one|single)[ -](bowl\b|stage (performance|curves?|heads?|data|only))"
)
NOTE_MARK = re.compile(r"[*†‡]|\b(see )?note\b|\(\d\)\s*$")
_UNSETTLING = re.compile(
    r"in series|booster|multipl[yi]|\b(scale|correction|scaling) factor|\bx ?10+\b|\btimes\b|divided|derat\w+"
    r"|viscous|tolerance|\btol\b|±|\+/-|overspeed|turbine[ -]driv\w+|steam turbine|\bv[fs]d\b"
    r"|variable[ -](speed|frequency)"
    r"|inverter|positive displacement|superseded|obsolete|preliminary|do not use|\bworn\b|re-?rated|upgraded"
    r"|(larger|bigger|new) impeller|\bhigher\b|\bincreased?\b|\badd\b"
    r"|\bheads? ?[x×*] ?\d|\b(\d\d ?%|half|reduced|low|min\w*) (of )?(full |rated )?speed"
    r"|\btandem|\bslurry(?! pump)|corrected for|\btrimmed|\bmin\w*\.? (impeller|trim|dia\w*)\b(?!.*\d)"
    r"|\b(tens|hundreds|thousands) of|^[x×] ?\d{1,2}$|(?<![\w%])\+ ?\d[\d.]* ?%"
    r"|\bvoid\b|\bheads? (are |is )?in (%|per ?cent)"
)
_STAGES = re.compile(r"stages?\b|\bstg\b|\bstufe|\betages?\b|\betapas?\b")
_ONE_STAGE = re.compile(r"\b(1|one|single)[ -]stage|\bstages?\W*1\b(?![.,]?\d)")
_SHUTOFF = (
    r"shut ?(off|in|valve)|dead ?head|churn|closed valve|zero flow|no flow|h ?(max|0)|max\w* head|head max\w*"
    r"|nullforderhohe|soh|cvh|(closed|blocked) (discharge|outlet)|debit nul|caudal (cero|nulo)"
)
_HEAD = r"heads?|h|tdh|hmt|\w*hohe|altura|hauteur|prevalenza|dp|(differential |diff )pressure|pressure rise"
_FILLER = (
    r"( (max\w*|is|of|at|to|about|approx|rated|design|duty|zero|no|flow|q|impeller|head|pressure|total|or))*$"
)
# Each of these matches the end of the words that stand before a number.
_BEFORE_SHUTOFF = re.compile(rf"\b({_SHUTOFF}){_FILLER}")
_BEFORE_HEAD = re.compile(rf"\b({_HEAD}){_FILLER}")
_BEFORE_SPEED = re.compile(rf"\b(speed|n|drehzahl|vitesse){_FILLER}")
_BEFORE_IMPELLER = re.compile(
    rf"\b(impeller|imp|trim|laufrad\w*|max\w* dia\w*)( (dia\w*|size|od|installed|fitted))*{_FILLER}"
)
_NO_HEAD_OF_THE_PUMP = re.compile(
    r"nps|suction|inlet|static|system|loss|friction|mawp|working|design press|casing|test press|hydro|vapou?r"
    r"|atmos|baro|altitude|elevation|cable|length|depth|submerg|immers|setting|noise|sound|\bpn\b"
)
_ABOUT_ANOTHER_QUANTITY = re.compile(
    rf"^(?!.*\bheads?\b).*({_NO_HEAD_OF_THE_PUMP.pattern}|press|dimension|flow)"
)
_UNIT_WITH_NO_NUMBER = re.compile(
    r"\b(?:in|are|units?):? (\w+)\b(?![/.-]\w)|(?<!\d)(?<!\d )\b(metres|meters)\b"
)
# After one of these, a number with no unit is plainly no head.
_NO_HEAD = re.compile(
    r"\b(model|type|series|size|frame|pump|tag|item|no|nr|number|id|serial|order|job|project|curve|drawing|rev\w*"
    r"|page|date|year|iso|api|ansi|din|en|class|dn|flow|q\w{0,3}|capacity|power|motor|volt\w*|current|temp\w*"
    r"|eff\w*|density|viscosity|weight|mass|price|speed|n|impeller|trim|dia\w*|d2?|frequency)\b"
)
_NUMBER = re.compile(
    r"(?<![\w.,/^-])(\d+(?:[.,]\d+)*(?:e\+?\d{1,2})?)(?![\w.,]*\d-|-\d)(?: ?[(\[]?([a-z%\"'°][\w/\"]*))?"
    r"|(?<=\d-)(\d+(?:[.,]\d+)*) ?([a-z]+)"
)
_PAIR = re.compile(r"(?<![\w./-])(\d{2,5}) ?/ ?(\d{2,5})(?![\d/])( ?(?:rpm|hz|ft|m)\b(?!/))?")


class Peak(NamedTuple):
    """A curve's highest head, as its file gives it."""

    value: float
    unit: str

    def is_below(self, head: float, unit: str | None = None) -> bool:
        """Say whether this head is higher. One with no unit is taken to be in the curve's."""
        return head * METRES_PER[unit or self.unit] > ROUNDING * self.value * METRES_PER[self.unit]

    def equals(self, head: float, unit: str | None = None) -> bool:
        return self.is_below(head * ROUNDING**2, unit) and not self.is_below(head, unit)


class Known(NamedTuple):
    """What the curves say, to judge a statement against. A size is None where none is to be compared."""

    peaks: Sequence[Peak]
    speed: Quantity | None = None
    diameter: Quantity | None = None

    @classmethod
    def of(cls, curves: Sequence[Curve]) -> "Known":
        return cls(
            [Peak(max(head for _, head in curve.points), curve.head_unit) for curve in curves],
            max(filter(None, (curve.speed for curve in curves)), key=lambda size: size.si, default=None),
            max(
                filter(None, (curve.impeller_diameter for curve in curves)),
                key=lambda size: size.si,
                default=None,
            ),
        )

    def all_below(self, head: float, unit: str | None = None) -> bool:
        return all(peak.is_below(head, unit) for peak in self.peaks)

    def any_below(self, head: float, unit: str | None = None) -> bool:
        """A head that is the peak of one curve says nothing of the lower ones."""
        if any(peak.equals(head, unit) for peak in self.peaks):
            return False
        return any(peak.is_below(head, unit) for peak in self.peaks)


class _Figure(NamedTuple):
    """A number in a text, with its unit and the last few words before it."""

    digits: str
    unit: str | None
    before: str


def head_unit_of(unit: str | None) -> str | None:
    """Return the unit as a head would have it, or None if no head is given in it."""
    unit = unit and difference_unit(unit)
    return unit if unit in METRES_PER else None


def names_the_shutoff(label: str) -> bool:
    """Say whether a label names a curve's highest head, as "Hmax (m)" does."""
    return bool(_BEFORE_SHUTOFF.search(" ".join(read_heading(label).words)))


def _spelled_out(text: str) -> str:
    """Part the words of a label, and give each of a pair of values its unit.

    >>> _spelled_out("RatedSpeed 1450/2900 rpm"), _spelled_out("Size 65/250")
    ('rated speed 1450 rpm or 2900 rpm', 'size 65/250')
    """
    words = plain(re.sub(r"(?<=[a-z]{3})(?=[A-Z])", " ", text))
    is_ours = "/" in words and re.search(rf"\b(speed|{_SHUTOFF}|{_HEAD})\b", words)

    def apart(pair: re.Match[str]) -> str:
        unit = pair[3] or ""
        return f"{pair[1]}{unit} or {pair[2]}{unit}" if unit or is_ours else pair[0]

    return _PAIR.sub(apart, words)


def _figures(text: str) -> Iterator[_Figure]:
    """A number with no unit takes that of its label, as in `Shutoff head (ft) 250`."""
    words: list[str] = []
    label_unit, end = None, 0
    for found in _NUMBER.finditer(text):
        for word in re.findall(r"[^\W_]+(?:/[^\W_]+)?|%", text[end : found.start()]):
            if word != "in" and (unit := unit_named(word)):
                label_unit = unit
            elif word != "in":
                words.append(word)
        digits, follows = found[1] or found[3], found[2] or found[4] or ""
        own = unit_named(follows) if follows else None
        end = found.end() if own or found[3] else found.end(1)
        yield _Figure(digits, own or label_unit, " ".join(words[-6:]))
        label_unit = None if follows and not own else label_unit


def _value(digits: str, known: Known) -> float:
    """Of the two readings of `1,250`, take the higher, unless no head of this file could be so high."""
    number = parse_number(digits)
    values = sorted(value for value in (number.point, number.comma) if value is not None) if number else [0.0]
    return values[0] if known.all_below(values[-1] / 20) else values[-1]


def stated_speeds(text: str) -> Iterator[Quantity]:
    for figure in _figures(_spelled_out(text[:LONGEST_TEXT])):
        is_speed = figure.unit == "rpm" or (not figure.unit and _BEFORE_SPEED.search(figure.before))
        if is_speed and (speed := plausible(figure.digits, "rpm")):
            yield speed


def stated_diameters(text: str) -> Iterator[Quantity]:
    for figure in _figures(plain(text[:LONGEST_TEXT])):
        is_impeller = figure.unit in DIAMETER and _BEFORE_IMPELLER.search(figure.before)
        if is_impeller and (diameter := plausible(figure.digits, figure.unit or "")):
            yield diameter


def unsettling_word(text: str) -> str | None:
    """Return the first word which says that the heads may not be those of the pump as it runs."""
    found = _UNSETTLING.search(plain(text[:LONGEST_TEXT]))
    return found[0] if found else None


def why_in_doubt(text: str, known: Known) -> str | None:
    """Say why the text could mean a higher head than the curves give, or return None if it is harmless.

    >>> known = Known([Peak(200, "ft")])
    >>> why_in_doubt("Shutoff head (ft) 250", known)
    'it gives a head that is above the curve'
    >>> [why_in_doubt(text, known) for text in ("Hmax = 60 m", "MAWP 275 psig", "Head curve, model 3196")]
    [None, None, None]
    """
    if len(text) > LONGEST_TEXT:
        return "it is too long to be checked"
    words = PER_STAGE.sub(" ", _spelled_out(text))
    figures = list(_figures(words))
    if len(figures) > 1 and not re.search(r"[^\W\d]", words):  # they may be the points of another table
        figures = [figure._replace(before="head") for figure in figures]
    for figure in figures:
        if reason := _why_too_high(figure, known):
            return reason
    if known.speed and any(speed.si > SLIP * known.speed.si for speed in stated_speeds(words)):
        return f"it gives a speed above {known.speed.brief}"
    if len(set(re.findall(r"\b([56]0) ?hz", words))) > 1:
        return "it names both 50 and 60 Hz, and the pump runs faster at 60"
    if len(set(re.findall(r"\b([2468])[ -]?poles?\b", words))) > 1:
        return "it names motors with different numbers of poles, and so different speeds"
    if reason := _why_unit_differs(words, known):
        return reason
    if figures and words.endswith(figures[-1].digits) and _may_be_a_head(figures[-1], known):
        return "its number is not explained, and as a head it is above the curve"
    if not figures and re.search(
        rf"\b({_SHUTOFF})\b.*\b(tb[acd]|hold|see|unknown)\b", words.replace("-", " ")
    ):
        return "it leaves the shut-off head open"
    if _STAGES.search(_ONE_STAGE.sub(" ", words)):
        return "it speaks of stages, and does not say that the heads are for all of them"
    return (word := unsettling_word(words)) and f'it says "{word}"'


def _may_be_a_head(figure: _Figure, known: Known) -> bool:
    if figure.unit or _NO_HEAD.search(figure.before) or _NO_HEAD_OF_THE_PUMP.search(figure.before):
        return False
    value = _value(figure.digits, known)
    return known.all_below(value) and not known.all_below(value / LIKE_A_HEAD)


def _why_unit_differs(words: str, known: Known) -> str | None:
    """A title such as "Heads in metres", or a column of units that says "m", contradicts heads in feet."""
    if all(map(unit_named, words.split())):
        named = words.split()
    else:
        clauses = (each for each in re.split(r"[,;]", words) if not _ABOUT_ANOTHER_QUANTITY.search(each))
        named = [found[1] or found[2] for each in clauses for found in _UNIT_WITH_NO_NUMBER.finditer(each)]
    for unit in filter(None, (head_unit_of(unit_named(word)) for word in named)):
        if all(METRES_PER[unit] > METRES_PER[peak.unit] for peak in known.peaks):
            return f"the heads were read in {known.peaks[0].unit}"
    return None


def _why_too_high(figure: _Figure, known: Known) -> str | None:
    unit = head_unit_of(figure.unit)
    if figure.unit in DIAMETER or not figure.unit:
        size = known.diameter
        stated = (
            size
            and _BEFORE_IMPELLER.search(figure.before)
            and plausible(figure.digits, figure.unit or size.unit)
        )
        if size and stated and stated.si > ROUNDING * size.si:
            return f"it gives an impeller above {size.brief}"
    is_shutoff = bool(_BEFORE_SHUTOFF.search(figure.before))
    if not figure.unit and re.search(rf"\b({_SHUTOFF})\b.*\b(ratio|factor|rise)$", figure.before):
        return "it gives the shut-off head as a ratio"
    if figure.unit == "%" and (is_shutoff or _BEFORE_HEAD.search(figure.before)):
        return "it gives a head in per cent"
    if (figure.unit and not unit) or (
        not is_shutoff and _NO_HEAD_OF_THE_PUMP.search(" ".join(figure.before.split()[-3:]))
    ):
        return None
    value = _value(figure.digits, known)
    if (
        known.any_below(value, unit)
        if is_shutoff
        else ((unit or _BEFORE_HEAD.search(figure.before)) and known.all_below(value, unit))
    ):
        return "it gives a head that is above the curve"
    return None
