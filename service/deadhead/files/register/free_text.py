"""Decides whether a remark, a title, a note or a comment says something that could change an answer.

Free text is harmless unless it has a number with a unit that the method uses, or a word about one of the
subjects below. We do not try to understand such text: we show it to the engineer. The subjects are searched
for in English, so text that is plainly in another language is not harmless either. Text that is attached to
a number is held to more: it must say only where the number came from.
"""

import re

from deadhead.files.table.spelling import plain

LONGEST = 10_000  # characters; longer text is not searched, and so is never found harmless

_PUMP_TAG = r"(?:\d{1,4}-?)?(?:p[a-z]?|pmp|ga)-?\d{1,5}[a-z/]{0,5}"
_SUBJECTS = {
    "the head": r"heads?|tdh|shut[ -]?(?:off|in)|dead[ -]?head\w*|churn|impellers?|wheels?|upsiz\w*"
    r"|impuls(?:or|eur)\w*|rodete|roue|girante|waaier"
    r"|trim(?:med)?|tolerance|\w*forderhohe|laufrad\w*|hmt|hauteur|altura|prevalenza|opvoerhoogte|напор\w*",
    "stages": r"(?:multi|two|three|\d+)?stag(?:es?|ed)|stgs?|bowls?|tandem|boost(?:s|ed)"
    r"|(?:in|en|em) (?:series?|reihe)|series (?:with|op\w*|pumps?|duty)|(?:^|(?<=% ))series$"
    r"|pump upstream|upstream pump|piggy ?back\w*|back[ -]to[ -]back|in a row"
    r"|(?:(?:fed|supplied) (?:by|through|via)|from|downstream of|behind|after|feeds) (?:the )?"
    r"(?:(?:\w+ )?pump(?! ?(?:house|room|stat|bay|pit))"
    rf"|booster|{_PUMP_TAG})|{_PUMP_TAG} (?:discharge|outlet)"
    r"|\w*stuf(?:e|en|ig\w*)|etages?|etapas?|stadi[oi]?|\w*ступен\w*",
    "speed": r"(?:over)?speeds?|rpm|r/min|hertz|[56]0 cycles|faster|\w*drehzahl|vitesse|velocidad|оборот\w*",
    "the drive": r"drives?|driven|vfds?|vsds?|asd|afd|vvvf|inverters?|frequency|belts?|pulleys?|sheaves?"
    r"|gear ?box|engines?|(?:fluid|hydraulic) coupling|governor|\w*umrichter|variateur|variador",
    "a turbine": r"\w*turbin\w*|turbo\w*|hprt|\w*турбин\w*",
    "the suction": r"suction|suct|(?:inlet|source|upstream) (?:press\w*|reaches|can|may|is)|reliev\w*"
    r"|(?:psv|prv|rv) set\w*|padd(?:ed|ing)|at (?:the )?inlet"
    r"|upsets?|blocked[ -]in|overfill\w*|blanket\w*|\w*saug\w*|zulauf\w*|vordruck|aspira\w*|succion|всас\w*",
    "a rating": r"ratings?|(?:de|re|up|down|under)-?rat\w*|rated (?:for|to|only)|mawp|mwp|maop"
    r"|(?:class|cl\.?|ansi|asme) ?(?:125|150|250|300|[469]00|[12]500)|pn ?\d+|\d{3,4} ?#\w*",
    "damage that may lower a rating": r"corroded|eroded|thinned|(?:wall|casing) thinning"
    r"|wall (?:loss|thickness)|weaken\w*"
    r"|crack(?:ed|s)? (?:in (?:the )?)?(?:casing|case|pip\w*)|cas(?:e|ing) (?:is )?crack\w*"
    r"|korro\w*|corroid[ao]|corrode|corros[ao]",
    "another item that the pump can press on": r"(?:pip(?:e|ing)|spool|hose|line)s? "
    r"(?:downstream|on (?:the )?(?:outlet|discharge))|weak(?:er|est)",
    "a change to the pump": r"(?:larger|bigger)(?! (?:motor|bearing|seal))"
    r"|(?:before|after|pre|post)[ -](?:the )?(?:revamp|debottleneck)\w*"
    r"|(?:pump|hydraulics?|casing) (?:was |is )?(?:upgraded?|modified)|(?:to|now) (?:an? )?[24][ -]pole"
    r"|new (?:rotor|hydraulics?)|rotor (?:changed|replaced|swapped)",
    "another liquid": r"(?:also|now) (?:pumps|handles|used (?:for|on|with)|on(?! site| standby| order))"
    r"|(?:switched|converted|(?:product|service|fluid|liquid) changed) to"
    r"|(?:are|is|based|tested) (?:for|on|with) water",
    "a pressure": r"pressures?|pressuri[sz]\w*|absolute|psi[gad]?|bar[ag]|[km]pa[ag]?(?![ .·*]s\b)"
    r"|\w*druck|pres+ion|давлен\w*",
    "the liquid's density": r"sg|s\.g|sp\.? ?gr|gravity(?! (?:fe+d|drain|flow|sewer))"
    r"|density|denser|heavier|dichte",
    "a unit": r"met(?:re|er)s|feet|in (?:bar|m|ft|kg/cm2\w?|si)"
    r"|si units|units?:? si|^si$|metric(?! ton)|imperial units",
    "a sum to be done": r"multipl(?:y|ied)|divided? by|doubled?(?= the|$)|twice the|halved?|by half|^x ?\d+$",
    "values that are not the highest": r"not (?:the )?max\w*"
    r"|(?:values|figures|data) (?:are|is) (?:norm|min|typ)\w*"
    r"|(?:normal|minimum|typical|average|summer|winter) (?:operating )?(?:values|figures|data|case)",
    "data that were withdrawn": r"supersed\w*|^obsolete|void|cancell?ed|deleted|out[ -]?(?:of[ -])?dated?"
    r"|do not use|no longer (?:valid|appl\w*)|(?:old|previous) (?:data|values?|figures?|pump|curve|list)"
    r"|^old$|ungultig|veraltet",
    "positive displacement": r"pd(?!-?\d)|p\.d|displacement|gear(?! oil)|screw|piston|plunger|diaphragm"
    r"|recip\w*|lobe|vane|peristaltic|hose pump|cavity|metering|dosing|aodd?|rotary|triplex|quintuplex"
    r"|moyno|seepex|nemo|mono pump|wilden|milton roy|hydra-?cell|viking pump|roots|eccentric (?:disc|screw)"
    r"|air[ -]operated(?! valve)|\w*kolben\w*|zahnrad\w*|verdranger\w*|\w*schnecken\w*|volumetri\w*"
    r"|api ?67[456]|engrana\w*|engrena\w*|ingranaggi",
    "a pump that is not radial": r"regenerative|side channel|axial[ -]flow|propeller",
}
_NAMES = list(_SUBJECTS)
_ANY_SUBJECT = re.compile(r"\b(?:" + "|".join(f"({words})" for words in _SUBJECTS.values()) + r")(?!\w)")
# In a remark these put the row's data in doubt. Under "Model" or "Weight" they speak only of that cell.
_UNSURE = re.compile(
    r"\b(?:^draft$|not sure|needs? (?:review|check\w*)|prelim\w*|provisional|tentative|assum\w*|estimated?"
    r"|(?<!-)hold(?![ -](?:tank|up|down|drum|vessel))|tbc|guess\w*|wrong|incorrect|invalid"
    r"|vorlaufig\w*|provisoire"
    r"|un(?:verified|confirmed|checked|reliable|certain)|to (?:be )?(?:confirm|verif|check|advis)\w*"
    r"|not (?:yet )?(?:confirmed|verified|checked|valid|for design))\b|\?(?!\w)"
)
_ELSEWHERE = re.compile(
    r"\b(?:see|refer to) (?:the )?(?:(?:foot)?notes?|remarks?|comments?|below|above)\b"
    rf"|\(notes? ?\d|^notes? ?\d[\d, ]*$|^(?:see|(?:same )?as) {_PUMP_TAG}\b"
)
_WITHOUT_SPACES = re.compile(
    "扬程|揚程|单级|每级|转速|回転|变频|汽轮机|タービン|吸入|压力|圧力"
)  # Chinese and Japanese
# Text is in another language if it has a word in another script, or a small word that English lacks. An
# accent counts only in a longer word with no capital, since the others are often names or loan words.
_OTHER_SCRIPT = re.compile(r"[^\W\d_\u0000-\u024f\u1e00-\u218f]{2}")
_ACCENTED = re.compile(r"\b(?=[a-zß-öø-ÿ\u0100-\u024f]{5})[a-z]*[ß-öø-ÿ\u0100-\u024f]")
_NOT_ENGLISH = re.compile(
    r"(?<![\w/.-])(?:und|mit|ohne|nicht|nur|bei|nach|hinter|ist|sind|wird|wurde|auf|aus|zu[mr]?|vom|eine?"
    r"|avec|sans|pour|dans|sur|les|une|est|aval|con|para|por|los|las|una|que|della|nel|sono|het|een|niet|voor"
    r"|och|[Aa]lle|[Bb]omba|[Pp]omp[ae]?|\w*[Pp]umpen?)(?![\w/.-]\w|\w)"
)
_NEW_SHEET = re.compile(r"(?:Лист|工作表|シート|시트|Φύλλο|ورقة|גיליון) ?\d+")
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
    r"|lbs?/|ppg|g/c|rpm|[ur]/min|1/min|min-1|°? ?api\b(?! ?\d)|hz(?<![56]0hz)(?<![56]0 hz))"
)
_SIZE = re.compile(
    _NUMBER + r"(?:(?:ft|m|mm|inch(?:es)?)(?![\w/])|in\b(?! [a-z]{2})|['\"″”](?![a-z]))"
    r"|(?:\+ ?\d[\d.,]{0,5}|(?<![\d.,])1(?!00)\d\d(?:[.,]\d+)?) ?%|% (?:over|above|high|more|fast)"
    r"|(?<![\d.,])(?:125|150|250|300|[469]00) ?lbs?\b"
)
_MAINS = re.compile(r"[56]0 ?hz")
_VOLTS = re.compile(r"\d ?k?v(?:ac|olts?)?\b|\d/3/[56]0")
_LONE_NUMBER = re.compile(
    r"(?<![\w/.:#-])(?<!rev )(?<!rev\. )(?<!page )(?<!sheet )(?<!unit )(?<!area )(?!(?:19|20)\d\d\b)"
    r"\d+(?:[.,]\d+)?(?![\w/:-]|[.,]\d)"
)
# A limit with no unit, as in "good for 100 only".
_BARE_LIMIT = re.compile(
    r"\b(?:max(?:imum)?|limit(?:ed)?(?: to)?|good (?:for|to)|up to|design|rated|actual(?:ly)?|reaches)[.:]? "
    r"(?!(?:19|20)\d\d\b)\d[\d.,]{0,8}\d(?: only|[.;)]?$|[,;] )|(?<![\w.-])\d+ max\b"
    r"|\buse \d[\d.,]{0,8}(?: for| instead|$)"
)
_AUTHOR = re.compile(r"\A[^\n:]{1,40}:\n")  # a spreadsheet starts each comment with its author's name
_PERSON = re.compile(r"\b(?:by|with) (?:[A-Z][\w.]* ?){1,3}")
_DAY = re.compile(r"\b\d\d? (?=(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]* \d)")
_REFERENCE = re.compile(r"\b(?!x)[a-z]+-?\d{2}[\w/-]*|\brev\.? ?\w\b|\d+")
_OF_A_SOURCE = re.compile(
    r"from|per|by|as|the|of|on|in|to|and|with|against|see|ref|source|taken|value|is|was|s|no"
    r"|vendors?|makers?|manufacturers?|suppliers?|oem|client|process|lab|site|field|plant|unit|area"
    r"|pumps?|equipment|list|schedule|register|data|sheet|datasheet|name|plate|nameplate|curve|drawing|dwg"
    r"|report|certificate|manual|e?mail|page|rev|revision|date|dated|built|final|ok|correct"
    r"|certified|confirmed|checked|verified|approved|reviewed|entered|updated|agreed|agrees|matches"
    r"|jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|(sep|sept|nov|dec)(ember)?"
    r"|oct(ober)?"
)


def concern(text: str, *, sizes: bool = True) -> str | None:
    """Say why the text may matter, in words that follow "it", or return None if it is harmless.

    With `sizes` off, the text is a name or a size, such as a model's or a nozzle's. A length or a percentage
    is then harmless, and so are a limit, a word such as "estimated", and another language.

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
    if not text.isascii() and _WITHOUT_SPACES.search(text):
        return "speaks of the pump's data"
    return _remark_concern(text, words) if sizes else None


def _remark_concern(text: str, words: str) -> str | None:
    if _BARE_LIMIT.search(words):
        return "gives a limit with no unit"
    if _UNSURE.search(words):
        return "says that the data may not hold"
    if _ELSEWHERE.search(words):
        return "points to other text"
    return "is not in English, so we cannot tell that it is harmless" if _is_foreign(text) else None


def _is_foreign(text: str) -> bool:
    """
    >>> [_is_foreign(each) for each in ("mit FU", "Насос", "Pompa", "Checked by José Müller", "5 µm, Δp")]
    [True, True, True, False, False]
    """
    if text.isascii():
        return bool(_NOT_ENGLISH.search(text))
    is_written_so = _OTHER_SCRIPT.search(text) or _ACCENTED.search(text) or _NOT_ENGLISH.search(text)
    return bool(is_written_so) and not _NEW_SHEET.fullmatch(text)


def comment_concern(text: str) -> str | None:
    """Do the same for text that is attached to a number. It may only name a source, a checker or a date.

    >>> comment_concern("Can reach 60"), comment_concern("Checked by J. Smith 2024-03-01, rev 2")
    ('gives another number', None)
    >>> comment_concern("Cold only"), comment_concern("From the vendor's data sheet DS-101")
    ('may qualify the number', None)
    """
    if why := concern(text):
        return why
    text = _AUTHOR.sub("", text)
    if _LONE_NUMBER.search(_DAY.sub("", text.lower())):
        return "gives another number"
    rest = _REFERENCE.sub(" ", plain(_PERSON.sub(" ", text)))
    words = re.findall(r"[^\W_]+|[*†‡<>≤≥~±+×÷!]", rest)
    return None if all(map(_OF_A_SOURCE.fullmatch, words)) else "may qualify the number"


def names_a_pump(text: str) -> bool:
    """Return whether the text starts with what looks like a pump's tag.

    >>> [names_a_pump(each) for each in ("P-100A/B", "10-P-7 outlet", "TK-101", "Pond 2")]
    [True, True, False, False]
    """
    return bool(re.match(rf"{_PUMP_TAG}\b", text.lower()))


def has_amount(text: str) -> bool:
    """Return whether the text has a number with a unit that the method uses, or a frequency."""
    words = plain(text[:LONGEST])
    return bool(_AMOUNT.search(words) or _SIZE.search(words) or _MAINS.search(words))
