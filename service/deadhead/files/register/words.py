"""Pump types and relief cases, as people write them."""

import re

from deadhead.files.table.spelling import plain
from deadhead.method.pump import CENTRIFUGAL, POSITIVE_DISPLACEMENT

_DISPLACEMENT = re.compile(
    r"\bp ?d\b|positive|displacement|gear|screw|piston|plunger|diaphragm|recip|lobe|vane|peristaltic|hose"
    r"|cavity|metering|dosing|aodd?|air operated|rotary|triplex|quintuplex"
)
_CENTRIFUGAL = re.compile(
    r"centrifugal|\bcent(rif)?\b|end suction|split case|overhung|between bearings|vertical turbine"
    r"|\b(oh ?[1-6]|bb ?[1-5]|vs ?[1-7])\b|\bin ?line\b|\bb ?73\b|\bansi\b|api ?(610|685)|iso ?(2858|5199)"
    r"|mag(netic)? drive|canned|submersible|multi ?stage|single stage|(close|long) coupled|double suction"
    r"|(axially|radially) split|barrel|volute"
)
# Parts of a centrifugal pump that sound like another kind.
_PARTS = re.compile(
    r"(screw|vane) (type )?impeller|screw(?= centrifugal)|integrally geared|gear ?(box|driven)"
)
_NOT_RADIAL = re.compile(r"\bno[nt]\b|axial\b|propeller|regenerative|peripheral|side channel")
_RELIEF_CASES = {
    "single_device": r"(single|one|1)( relief)?( device| valve| psv| prv)?",
    "multiple_devices": r"(multiple|multi|several)( relief)?( devices?| valves?| psvs?| prvs?)?",
    "fire": r"(external |pool )?fire( case)?",
}


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", plain(text[:200])))


def pump_type(text: str) -> str | None:
    """
    >>> pump_type("Twin screw"), pump_type("API OH2"), pump_type("Vertical")
    ('positive_displacement', 'centrifugal', None)
    """
    words = _words(text)
    if _DISPLACEMENT.search(_PARTS.sub("", words) if "centrifugal" in words else words):
        return POSITIVE_DISPLACEMENT
    return CENTRIFUGAL if _CENTRIFUGAL.search(words) and not _NOT_RADIAL.search(words) else None


def without_type_words(text: str) -> str:
    """Return what a pump's type says besides its type.

    >>> without_type_words("2-stage centrifugal (screw impeller), turbine driven").split()
    ['2', 'turbine', 'driven']
    """
    words = _CENTRIFUGAL.sub(" ", _PARTS.sub(lambda found: found[0] * ("gear" in found[0]), _words(text)))
    return re.sub(r"\b(stages?|suction|impeller)\b", " ", words)


def relief_case(text: str) -> str | None:
    return next(
        (case for case, pattern in _RELIEF_CASES.items() if re.fullmatch(pattern, _words(text))), None
    )
