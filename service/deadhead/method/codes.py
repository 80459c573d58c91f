"""Every warning and refusal code, with its meaning.

This is the only table of codes. The contract, the page and the summaries read it, and a test holds
`docs/errors.md` to it.
"""

from typing import NamedTuple

SEVERITIES = DOUBT, NOTE, ACCEPTED = "doubt", "note", "accepted"


class WarningCode(NamedTuple):
    """A doubt means that the pressure or relief flow may be higher than the answer, or a rating lower.

    A note only says how the answer was reached.
    """

    severity: str
    meaning: str


class RefusalCode(NamedTuple):
    status: int
    meaning: str


_DOUBTS = {
    # The head data.
    "curve_passed_over": "A curve could not be read or scaled, and it may give more head.",
    "extrapolation_unreliable": "An extrapolated curve is steep or sags, so the allowance may not cover it.",
    "curve_shape_unusual": "The curve rises as a power curve does, or one of its flows looks mistyped.",
    "curve_in_pressure_units": "The curve gives pressures and names no liquid, so it was taken as on water.",
    "head_low_for_impeller": "The head is too low for that impeller and speed. Its unit may be wrong.",
    "implausible_family": "The curves do not rank or grow as the curves of one pump do.",
    "unusual_input": "A value looks like a slip, such as a density given as an SG, or 0.1 given for 10%.",
    # The suction.
    "liquid_height_missing": "The suction is a relieving vessel, and the height of its liquid is not stated.",
    "suction_above_relief": "The stated suction pressure is above the vessel's relieving pressure.",
    # The verdict.
    "verdict_rests_on_estimate": "An item would exceed its MAWP if an estimated head were 20% higher.",
    "verdict_rests_on_elevation": "An item would exceed its MAWP without the credit for its height.",
    "verdict_rests_on_atmosphere": "An item would exceed its MAWP at a site high above sea level.",
    "lighter_liquid_governs": "A lighter liquid gives a high item more pressure, or the device more flow.",
    "rating_missing": "A row's rating is not a pressure, or a scenario has no equipment to check.",
    # The relief flow.
    "relief_rests_on_estimate": "The device would lift, or pass twice as much, if an estimate were low.",
    "relief_rests_on_elevation": "The device would lift, or pass over 10% more, with no credit for height.",
    "relief_rests_on_atmosphere": "The device would lift, or pass over 10% more, high above sea level.",
    "relief_above_rating": "The device relieves at a pressure too high to protect an item.",
    "relief_between_far_points": "The relief flow was read between points that are far apart.",
    "relief_at_curve_end": "The relief flow is the last point of a neighbouring curve that ends too soon.",
    # Studies.
    "scenario_drops_input": "A scenario replaces a part of the base, and loses an input that matters.",
    "relief_missing": "The study gives a relief flow, but a scenario with a higher pressure has no device.",
    "power_not_scaled": "A scenario changes the pump or the liquid, but keeps the base's shut-off power.",
    # Files and charts.
    "column_in_doubt": "Something on the sheet was not understood, and it could change the answer.",
    "text_in_doubt": "A title, heading or note speaks of something that could change the answer.",
    "cell_has_note": "A number has a note or a note mark, and the note may change it.",
    "hidden_or_struck": "Values that are hidden or struck through were read.",
    "head_per_stage": "The heads are for one stage. It becomes a note once the number of stages is given.",
    "axis_uneven": "A tick of the chart is mistyped, or its axis is not linear.",
    "beyond_ticks": "The curve lies far beyond the marked ticks, or was marked only far from zero flow.",
    "curves_left_out": "The page has curves or charts that were not proposed. Your pump may be among them.",
    "source_warning": "The source of the data carries a warning that has no code of its own.",
}

_NOTES = {
    "shutoff_estimated": "The shut-off head is the rated head times your ratio.",
    "curve_assumed": "Several curves could be the pump's, and the highest was used.",
    "curve_extrapolated": "The curve stops short of zero flow, and was carried on to it.",
    "drooping_curve": "The curve peaks over 1% above its first head, and the peak was used.",
    "impeller_scaled": "The head was scaled from another impeller diameter.",
    "impeller_upsized": "The head was scaled from a smaller impeller, so an allowance was added.",
    "speed_below_data": "The pump's speed is below that of the data, so the answer relies on a speed limit.",
    "equipment_above_reach": "The pump cannot lift the liquid to this item, so zero gauge is reported.",
    "worst_governs": "The row states one input twice, and the worse value was used.",
    "credit_taken": "A value in the row lowers the answer, as a suction lift does.",
    "value_filled": "The row has no value for an input, so the one given for the whole list was used.",
    "row_continued": "The row has only an item of equipment, and takes the pump of the row above.",
    "cell_checked": "The engineer has checked these cells or headings, so they raise no doubt.",
    "fill_not_needed": "Every row has its own value, so the one given for the whole list was not used.",
    "nothing_proposed": "The page has no chart that can be read with certainty.",
    "pages_left_out": "The search for a chart stopped before the last page.",
    "sheets_left_out": "These sheets of the workbook were not read.",
    "columns_left_out": "These columns were not read, because they are harmless or were set aside.",
    "series_left_out": "These series of a curve file were not read, because they are not head curves.",
    "rows_left_out": "These rows were not read, because they hold no data or were set aside.",
}

WARNINGS = {code: WarningCode(DOUBT, meaning) for code, meaning in _DOUBTS.items()}
WARNINGS |= {code: WarningCode(NOTE, meaning) for code, meaning in _NOTES.items()}

_REFUSALS = {
    400: {
        "malformed_json": "The body is empty, is not JSON in UTF-8, repeats a key or is nested too deep.",
        "bad_request": "The HTTP is broken, or the body stalled or broke off.",
    },
    401: {"unauthorized": "This deployment needs a key."},
    404: {"not_found": "There is no such route."},
    405: {"method_not_allowed": "The route does not take this HTTP method."},
    406: {"not_acceptable": "The route does not answer in any type that the caller accepts."},
    413: {"too_large": "The request is past a limit."},
    415: {"unsupported_media_type": "The body is of a type that the route does not take, or is compressed."},
    422: {
        "invalid_request": "A field or an option is missing, unknown, of the wrong type or out of range.",
        "positive_displacement_pump": "Such a pump has no shut-off head. Protect it with a relief device.",
        "not_a_head_curve": "The curve starts below 70% of its peak. Give head against flow.",
        "curve_far_from_shutoff": "The curve starts past 70% of its last flow. Give lower flows.",
        "cannot_scale": "The head data state no diameter or speed, or one that is too far from the pump's.",
        "below_vacuum": "A pressure is below absolute zero. Check its sign, and whether it is gauge.",
        "accumulation_unknown": "A relief case is named for a vessel under 15 psig. Give its accumulation.",
        "curve_required": "The relief device lifts, and there is no curve to read its flow from.",
        "relief_beyond_curve": "The relief flow lies past the end of the curve. Give a longer curve.",
        "units_missing": "A unit in the file is not stated, is not known, or is neither gauge nor absolute.",
        "ambiguous_file": "The file can be read in two ways, or an option contradicts it.",
        "unreadable_file": "The file is of the wrong kind or damaged, or a cell in it cannot be read.",
    },
    500: {"internal_error": "The service failed. Report the X-Request-ID of the response."},
    503: {"unavailable": "The service is busy or stopping. Send the request again shortly."},
}

REFUSALS = {
    code: RefusalCode(status, meaning)
    for status, meanings in _REFUSALS.items()
    for code, meaning in meanings.items()
}


def severity_of(code: str) -> str:
    """Return a code's severity. A code that the table does not know is a doubt.

    >>> severity_of("curve_assumed"), severity_of("from_a_later_release")
    ('note', 'doubt')
    """
    return NOTE if code in _NOTES else DOUBT


def counted_as(code: str) -> str:
    """Return the name under which logs and metrics count a warning.

    A caller can send any code with a source. Those share one name, so that callers cannot add labels.
    """
    return code if code in WARNINGS else "source_warning"
