"""Sorts the series of a curve file into the head curves and those that are left out."""

from collections.abc import Callable
from typing import NamedTuple

from deadhead import limits
from deadhead.files.curves.curve import (
    IN_PER_CENT,
    NAMED_OTHERWISE,
    NO_VALUES,
    ONE_POINT,
    CurveOptions,
    curve_of,
    why_left_out,
)
from deadhead.files.curves.groups import rough
from deadhead.files.curves.layout import Table
from deadhead.files.curves.names import Role, is_total
from deadhead.files.curves.series import Series, SeriesReader
from deadhead.files.table.cells import Sheet, choice, over_limit, unreadable
from deadhead.files.table.options import bad_option
from deadhead.method.curve import Curve
from deadhead.method.findings import Option, Refusal
from deadhead.method.units import LENGTH
from deadhead.wording import joined, quoted

MOST_LISTED = 10  # series, in a refusal


class Kept(NamedTuple):
    curve: Curve
    series: Series
    table: Table


class LeftOut(NamedTuple):
    series: Series
    reason: str

    @property
    def is_harmless(self) -> bool:
        """Say whether its name or its emptiness shows that it holds no heads."""
        return self.reason in (NO_VALUES, NAMED_OTHERWISE, IN_PER_CENT)


class AsPressure(NamedTuple):
    """A series in a unit of pressure, which was left out because `head_curve` gives it as a head."""

    curve: Curve
    series: Series
    head_curve: Curve


class HeadCurves(NamedTuple):
    readers: list[SeriesReader]
    curves: list[Kept]
    left_out: list[LeftOut]
    as_pressures: list[AsPressure]


def head_curves(sheet: Sheet, readers: list[SeriesReader], options: CurveOptions) -> HeadCurves:
    """Read the series of every table. Refuse the file if none of them is a head curve."""
    found = HeadCurves(readers, [], [], [])
    by_name, stacked = _ByName(options), len(readers) > 1
    for reader in readers:
        table, kept = reader.table, []
        for series in reader.series(by_name.among(table, titled=stacked), stacked=stacked):
            if not (table.header or sheet.transposed):  # with only numbers to go by, the units come first
                curve_of(series, table, sheet, options)
            if sheet.transposed and len(reader.pairs) > 1 and _is_a_total(series):
                found.left_out.append(LeftOut(series, "it is a total of other rows."))
            elif reason := why_left_out(series, sheet):
                found.left_out.append(LeftOut(series, reason))
            else:
                kept.append(Kept(curve_of(series, table, sheet, options), series, table))
            if len(found.curves) + len(kept) + len(found.left_out) > limits.CURVE_FILE_SERIES:
                raise _too_many_curves()
        found.curves.extend(_heads_before_pressures(kept, found.as_pressures))
        if len(found.curves) > limits.CURVES:
            raise _too_many_curves()
    by_name.check()
    if not found.curves:
        raise _no_head_curve(sheet, found)
    return found


def _is_a_total(series: Series) -> bool:
    return bool(series.points) and not series.head.mapped and is_total(series.head.first_text)


def _no_head_curve(sheet: Sheet, found: HeadCurves) -> Refusal:
    for series, reason in found.left_out:
        if reason == ONE_POINT:
            return unreadable(
                f"{series.place(sheet)} has one point, and a curve needs two. "
                "Give that point as the pump's shut-off head or rated head instead."
            )
    unused = [column for reader in found.readers for column in reader.unused]
    names = [f"{series}: {reason}" for series, reason in found.left_out] or [
        f"column {each}" for each in unused
    ]
    advice = "The file must give head against flow."
    options: list[Option] = []
    if any(column.is_gauge for reader in found.readers for column in reader.table.columns):
        advice = "A discharge gauge reads the suction too, and is no head. Give discharge less suction."
    elif any(each.reason == IN_PER_CENT and each.series.head.says_head for each in found.left_out) or any(
        column.in_per_cent for reader in found.readers for column in reader.table.columns if column.says_head
    ):
        advice = (
            "A head in per cent, or as a ratio, is no head, whatever unit is chosen for it. "
            "Convert it to feet or metres."
        )
    elif options := _columns_to_offer(sheet, found):
        advice += " If one of these holds the heads, say which."
    listed = joined(names[:MOST_LISTED] or ["nothing"]).rstrip(".")
    return Refusal(
        "not_a_head_curve", f"{sheet.place()} holds no head curve. Left out: {listed}. {advice}", "", options
    )


def _columns_to_offer(sheet: Sheet, found: HeadCurves) -> list[Option]:
    """Offer as the heads each column whose numbers fall as the flow rises, unless the user set it aside."""
    options = []
    for reader in found.readers[:1]:
        for flow in reader.table.having(Role.FLOW)[:1]:
            for column in (each for each in reader.table.columns if each is not flow and not each.mapped):
                pairs = ((rough(row, flow.index), rough(row, column.index)) for row in reader.table.rows)
                points = [(q, head) for q, head in pairs if q is not None and head is not None]
                if points and max(points)[1] <= min(points)[1] and not column.in_per_cent:
                    label = f"Read {'row' if sheet.transposed else 'column'} {column} as the heads"
                    options.append(choice(label, column=f"{sheet.letter(column.index)}:head"))
    return options[:MOST_LISTED]


class _ByName:
    """Keeps the series that the option `name` asks for."""

    def __init__(self, options: CurveOptions) -> None:
        self._wanted = {self._key(name): name for name in options.name}
        self._found: set[str] = set()
        self._others: dict[str, None] = {}

    @staticmethod
    def _key(name: str) -> str:
        return " ".join(name.casefold().split())

    def among(self, table: Table, *, titled: bool) -> Callable[[Series], bool]:
        def is_wanted(series: Series) -> bool:
            # A title names a curve where it stands over one of several tables, or over a digitiser's X and Y.
            if titled or series.is_digitised:
                series.names += table.notes[:1]
            if not self._wanted:
                return True
            labels = [
                *(name.label for name in series.names),
                series.group,
                *series.group.split(", "),
                series.head.heading,
            ]
            matches = self._wanted.keys() & map(self._key, labels)
            self._found |= matches
            self._others[next(filter(None, labels), "")] = None
            return bool(matches)

        return is_wanted

    def check(self) -> None:
        if missing := [quoted(name) for key, name in self._wanted.items() if key not in self._found]:
            labels = (
                "; ".join([quoted(label) for label in self._others if label][: limits.FILE_COLUMNS]) or "none"
            )
            raise bad_option("name", f"No curve is called {joined(missing, 'or')}. The labels are: {labels}.")


def _too_many_curves() -> Refusal:
    limit = f"{limits.CURVES} curves, among {limits.CURVE_FILE_SERIES} series"
    options = [
        choice("Keep one pump's curves", "What is their label in the file?", name="{value}"),
        choice("Read only some rows", "Which rows, as in 5-40?", rows="{value}"),
    ]
    return over_limit(limit, "Choose one pump's curves, by their label or by their rows.", options)


def _heads_before_pressures(kept: list[Kept], as_pressures: list[AsPressure]) -> list[Kept]:
    """Where one curve is given both ways, keep the head, because a pressure depends on the test liquid."""

    def identity(each: Kept) -> object:
        return each.curve.impeller_diameter, each.curve.speed, each.series.group

    as_heads = {identity(each): each.curve for each in kept if each.curve.head_unit in LENGTH}
    curves = []
    for each in kept:
        if each.curve.head_unit in LENGTH or identity(each) not in as_heads:
            curves.append(each)
        else:
            as_pressures.append(AsPressure(each.curve, each.series, as_heads[identity(each)]))
    return curves
