"""Decides whether a remark, a title, a note or a comment says something that could change an answer.

Free text is harmless unless it has a number with a unit that the method uses, or a word about one of the
subjects below. We do not try to understand such text: we show it to the engineer.
"""

import re

from deadhead.files.table.spelling import plain

LONGEST = 10_000  # characters; longer text is not searched, and so is never found harmless

_SUBJECTS = {
    "the head": r"heads?|tdh|shut[ -]?(?:off|in)|dead[ -]?head\w*|churn|impellers?|wheels?|upsiz\w*"
    r"|trim(?:med)?|tolerance|\w*forderhohe|laufrad\w*|hmt|hauteur|altura|prevalenza|opvoerhoogte|напор\w*",
    "stages": r"(?:multi|two|three|\d+)?stag(?:es?|ed)|stgs?|bowls?|in series|tandem|boosted"
    r"|(?:fed (?:by|from)|downstream of|(?:flow|feed) from) (?:the )?(?:pump|booster|\S*p\W?\d\w*)"
    r"|\w*stuf(?:e|en|ig\w*)|etages?|etapas?|stadi[oi]?|\w*ступен\w*",
    "speed": r"(?:over)?speeds?|rpm|r/min|hertz|faster|\w*drehzahl|vitesse|velocidad|оборот\w*",
    "the drive": r"drives?|driven|vfds?|vsds?|asd|afd|vvvf|inverters?|frequency|belts?|pulleys?|sheaves?"
    r"|gear ?box|engines?|governor|\w*umrichter|variateur|variador",
    "a turbine": r"\w*turbin\w*|turbo\w*|hprt|\w*турбин\w*",
    "the suction": r"suction|suct|(?:inlet|source|upstream) (?:press\w*|reaches|can|may|is)|reliev\w*"
    r"|(?:psv|prv|rv) set\w*|padd(?:ed|ing)|at (?:the )?inlet"
    r"|overfill\w*|blanket\w*|\w*saug\w*|zulauf\w*|vordruck|aspira\w*|succion|всас\w*",
    "a rating": r"ratings?|(?:de|re|down|under)-?rat\w*|rated (?:for|to|only)|mawp|mwp|maop"
    r"|(?:class|cl\.?|ansi|asme) ?(?:125|150|250|300|[469]00|[12]500)|pn ?\d+|\d{3,4} ?#\w*",
    "a pressure": r"pressures?|pressuri[sz]\w*|absolute|psi[gad]?|bar[ag]|[km]pa[ag]?(?![ .·*]s\b)"
    r"|\w*druck|pres+ion|давлен\w*",
    "the liquid's density": r"sg|s\.g|sp\.? ?gr|gravity(?! (?:fe+d|drain|flow|sewer))"
    r"|density|denser|heavier|dichte",
    "a unit": r"met(?:re|er)s|feet|in (?:bar|m|ft|kg/cm2\w?|si)"
    r"|(?:si|metric|imperial) units|units?:? (?:si|metric)",
    "values that are not the highest": r"not (?:the )?max\w*"
    r"|(?:values|figures|data) (?:are|is) (?:norm|min|typ)\w*",
    "positive displacement": r"pd(?!-?\d)|p\.d|displacement|gear(?! oil)|screw|piston|plunger|diaphragm"
    r"|recip\w*|lobe|vane|peristaltic|hose pump|cavity|metering|dosing|aodd?|rotary|triplex|quintuplex"
    r"|regenerative|side channel|\w*kolben\w*|zahnrad\w*|verdranger\w*|volumetri\w*",
}
_NAMES = list(_SUBJECTS)
_ANY_SUBJECT = re.compile(r"\b(?:" + "|".join(f"({words})" for words in _SUBJECTS.values()) + r")(?!\w)")
_WITHOUT_SPACES = re.compile(
    "扬程|揚程|单级|每级|转速|回転|变频|汽轮机|タービン|吸入|压力|圧力"
)  # Chinese and Japanese
# These phrases have one of those words, but say that there is nothing to allow for.
_REASSURING = re.compile(
    r"(?<!not )(?<!non-)\b(?:(?:fixed|constant|single)[ -]speed|(?:single|one|1)[ -]stage(?! only| head)"
    r"|(?:direct|mag|magnetic|(?:electric )?motor)[ -]drive[n]?|(?:end|double|single)[ -]suction"
    r"|vertical turbine(?![ -]drive)|(?:high|low|medium)[ -]pressure(?! side| case| from)|no (?:vfd|vsd))\b"
)
_NUMBER = r"(?<![a-z\d])(?<![a-z]-)\d[\d.,]{0,12} ?"
_AMOUNT = re.compile(
    _NUMBER + r"(?:psi|m?bar|[km]pa(?![ .·*]s\b)|kgf?/[cm]|ksc|atm\b|at[au]\b"
    r"|mm ?h[g2]|in ?h[g2]|m ?(?:[wl][cgs]|h2o)\b"
    r"|lbs?/|g/c|rpm|[ur]/min|1/min|min-1|°? ?api\b(?! ?\d)|hz(?<![56]0hz)(?<![56]0 hz))"
)
_SIZE = re.compile(
    _NUMBER + r"(?:(?:ft|m|mm|inch(?:es)?)(?![\w/])|in\b(?! [a-z]{2})|['\"″”](?![a-z]))"
    r"|(?:\+ ?\d[\d.,]{0,5}|(?<![\d.,])1(?!00)\d\d(?:[.,]\d+)?) ?%|% (?:over|above|high|more|fast)"
    r"|(?<![\d.,])(?:125|150|250|300|[469]00) ?lbs?\b"
)
_MAINS = re.compile(r"[56]0 ?hz")
_VOLTS = re.compile(r"\d ?k?v(?:ac|olts?)?\b|\d/3/[56]0")
_LONE_NUMBER = re.compile(
    r"(?<![\w/.:#-])(?<!rev )(?<!rev\. )(?<!page )(?<!sheet )(?!(?:19|20)\d\d\b)"
    r"\d+(?:[.,]\d+)?(?![\w/:-]|[.,]\d)"
)


def concern(text: str, *, sizes: bool = True) -> str | None:
    """Say why the text may matter, in words that follow "it", or return None if it is harmless.

    With `sizes` off, a length or a percentage is harmless, as it is in a model's name or a nozzle's size.

    >>> concern("Spare for P-301A"), concern("50% caustic, overheads"), concern("Steam turbine")
    (None, None, 'speaks of a turbine')
    >>> concern("Up to 4 kg/cm2"), concern("3 in"), concern("3 in", sizes=False)
    ('has a number with a unit', 'has a number with a unit', None)
    """
    if len(text) > LONGEST:
        return "is too long to be checked"
    words = " ".join(text.lower().split()) if text.isascii() else plain(text)
    words = words.replace("_", " ")
    if _AMOUNT.search(words) or (sizes and _SIZE.search(words)):
        return "has a number with a unit"
    if _ANY_SUBJECT.search(words) and (found := _ANY_SUBJECT.search(_REASSURING.sub(" ", words))):
        return f"speaks of {_NAMES[(found.lastindex or 1) - 1]}"
    if "hz" in words and _MAINS.search(words) and not _VOLTS.search(words):
        return "gives a frequency"
    return "speaks of the pump's data" if not text.isascii() and _WITHOUT_SPACES.search(text) else None


def comment_concern(text: str) -> str | None:
    """Do the same for a comment on a number. There, another number needs no unit to be a rival to it.

    >>> comment_concern("Can reach 60"), comment_concern("Checked 2024-03-01, rev 2")
    ('gives another number', None)
    """
    return concern(text) or ("gives another number" if _LONE_NUMBER.search(text.lower()) else None)


def has_amount(text: str) -> bool:
    """Return whether the text has a number with a unit that the method uses, or a frequency."""
    words = plain(text[:LONGEST])
    return bool(_AMOUNT.search(words) or _SIZE.search(words) or _MAINS.search(words))
