"""One column of a pump list, as the later stages know it."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from deadhead.files.register import fields as known
from deadhead.files.register.advice import role_options, set_aside
from deadhead.files.register.fields import Field
from deadhead.files.register.harmless import Kind
from deadhead.files.register.meaning import Meaning, meaning_of
from deadhead.files.register.qualifiers import Qualifiers
from deadhead.files.table.options import IGNORE
from deadhead.files.table.spelling import is_water_column, read_heading
from deadhead.method.findings import Option
from deadhead.wording import quoted


class HeadingDoubt(NamedTuple):
    """`problem` follows "The heading of column B". Mapping the column settles one that `is_about_role`."""

    problem: str
    is_about_role: bool = False


@dataclass(frozen=True, eq=False)
class Column:
    """`title` joins the rows of its header. `field` is the input that it gives, and `kind` is for the others.

    The user has `mapped` a column by naming its role, or by setting it aside. `units_from` is the index of a
    column that gives this one's unit, row by row.
    """

    index: int
    title: str
    unit: str | None
    field: Field | None
    letter: str = ""
    meaning: Meaning = Meaning()  # noqa: RUF009 (it is a tuple)
    mapped: bool = False
    kind: Kind = Kind.UNKNOWN
    qualifiers: Qualifiers = Qualifiers("")  # noqa: RUF009
    doubts: tuple[HeadingDoubt, ...] = ()
    units_from: int | None = None
    place: str = ""  # in the file, such as "column F", or "row 8" where the table runs across the page

    @property
    def is_set_aside(self) -> bool:
        return self.mapped and not self.field

    @cached_property
    def in_water_column(self) -> bool:
        return is_water_column(self.title)

    @property
    def mark(self) -> str:
        """Return what must follow the title in a results file, for the column to be read the same way."""
        alone = meaning_of(self.title)
        if not self.mapped and (
            not self.field
            or alone.field is self.field
            or (self.meaning.unqualified and (alone.unqualified or alone.check))
            or self.field is known.EQUIPMENT_TAG
        ):
            return ""
        if self.field and self.field is not known.STAGES and not self.meaning.exact:
            return f" {{{self.field.role}?}}"  # a guess stays a guess, so that it lowers no answer
        unit = f":{self.unit}" if self.field and self.unit in (self.field.units or ()) else ""
        return f" {{{self.field.role if self.field else IGNORE}{unit}}}"

    @cached_property
    def misspelt(self) -> Field | None:
        """Return the input whose name this unread column may have been meant to have."""
        near = known.near_field(read_heading(self.title).words) if self.kind is Kind.UNKNOWN else None
        return None if self.mapped or self.meaning.check or near is known.TAG else near

    def read_as(self, field: Field) -> tuple[Option, ...]:
        """Return the options that make this column give that input."""
        return role_options(self.letter, self.unit, field)

    @property
    def set_aside(self) -> Option:
        return set_aside(self.letter)

    @cached_property
    def _called(self) -> str:
        return f"{self.place} ({quoted(self.title)})" if self.title else self.place

    def __str__(self) -> str:
        return self._called
