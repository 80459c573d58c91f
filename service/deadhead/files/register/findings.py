"""What the stages have to say about one row, and how it is put to the engineer: once for each code."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from deadhead.files.register.advice import checked
from deadhead.files.register.column import Column
from deadhead.files.register.harmless import Kind
from deadhead.files.register.pump_list import PumpRow
from deadhead.files.register.selection import cell_name
from deadhead.method.findings import Caution, Option
from deadhead.wording import quoted

COLUMN_IN_DOUBT = "column_in_doubt"
MOST_SHOWN = 3  # questions in one warning


class Question(NamedTuple):
    """One thing that we did not understand. Any one of its `options` settles it.

    It is `carried` if a results file would lose its cause, as it does a title or a comment.
    """

    code: str
    sentence: str
    options: Sequence[Option]
    columns: Sequence[Column] = ()
    carried: bool = False


@dataclass
class Findings:
    """Each stage starts its own findings, and returns them beside its value.

    `settled` names the cells and headings that would have been asked about, had the user not checked them.
    """

    row: PumpRow
    notes: list[Caution] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    settled: list[str] = field(default_factory=list)
    checked: list[str] = field(default_factory=list)  # those, and the ones that a results file lists
    hidden: list[str] = field(default_factory=list)  # the titles of the columns whose cells are not seen

    def note(self, code: str, message: str) -> None:
        self.notes.append(Caution(code, message))

    def ask(
        self,
        column: Column,
        problem: str,
        *options: Option,
        code: str = COLUMN_IN_DOUBT,
        carried: bool = False,
    ) -> None:
        """Ask about this row's cell. `problem` follows "which". Checking the cell settles it too."""
        holder, text = self.row.holder(column), self.row.text(column)
        if not self.is_checked(holder.number, column, f"{column.title}: {text}"):
            sentence = f"{sentence_case(str(column))} has {quoted(text)}, which {problem}."
            name = cell_name(self.row.register.sheet, holder.number, column.index)
            self.questions.append(Question(code, sentence, (*options, checked(name)), (column,), carried))

    def ask_about_heading(
        self, column: Column, problem: str, *options: Option, carried: bool = False
    ) -> None:
        """Ask about the column's heading. `problem` follows "The heading of column B"."""
        register = self.row.register
        if not self.is_checked(register.header_row, column, f"The heading {column.title}"):
            name = cell_name(register.sheet, register.header_row, column.index)
            sentence = f"The heading of {column} {problem}."
            self.questions.append(
                Question(COLUMN_IN_DOUBT, sentence, (*options, checked(name)), (column,), carried)
            )

    def is_checked(self, number: int, column: Column, entry: str) -> bool:
        """Return whether the user has checked a cell, now or for the results file that this is."""
        register = self.row.register
        entry = " ".join(entry.split())
        if register.checked.has_cell(register.sheet, number, column.index):
            self.settled.append(entry)
        elif not self.row.lists(Kind.CHECKED, entry):
            return False
        self.checked.append(entry)
        return True


def sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]


def as_warnings(questions: Iterable[Question]) -> list[Caution]:
    """Return one warning for each code. It gives the first few questions, and counts the rest."""
    by_code: dict[str, dict[str, Question]] = {}
    for question in questions:
        by_code.setdefault(question.code, {}).setdefault(question.sentence, question)
    return [_warning(code, list(each.values())) for code, each in by_code.items()]


def checked_note(findings: Iterable[Findings]) -> list[Caution]:
    """Return the note that quotes what the engineer has vouched for in this row, if there is anything."""
    entries = list(dict.fromkeys(entry for each in findings for entry in each.checked))
    named = "; ".join(map(quoted, entries[:MOST_SHOWN]))
    more = f"; and {len(entries) - MOST_SHOWN} more" if len(entries) > MOST_SHOWN else ""
    return [Caution("cell_checked", f"The engineer has checked {named}{more}.")] if entries else []


def _warning(code: str, questions: list[Question]) -> Caution:
    shown, more = questions[:MOST_SHOWN], len(questions) - MOST_SHOWN
    message = " ".join(each.sentence for each in shown)
    if more > 0:
        message += f" There {'is 1 more such question' if more == 1 else f'are {more} more such questions'}."
    options = [option for each in shown for option in each.options]
    if len(questions) > 1 and (together := _all_at_once(questions)):
        options.insert(0, together)
    return Caution(code, message, dict.fromkeys(options))


def _all_at_once(questions: list[Question]) -> Option | None:
    """Return one option that settles all the questions, if looking at the sheet is enough for each."""
    names: dict[str, dict[str, None]] = {"ignore": {}, "checked": {}}
    for question in questions:
        if question.options[0].ask:  # it needs a value, which one option for all would hide
            return None
        parts = (option.query.partition("=") for option in question.options if not option.ask)
        # The answer would not stand if a column that it may rest on were set aside.
        ways = ["checked"] if any(each.field for each in question.columns) else names
        if not (found := next(((key, value) for key, _, value in parts if key in ways), None)):
            return None
        names[found[0]][found[1]] = None
    query = "&".join(f"{key}={','.join(values)}" for key, values in names.items() if values)
    return Option("I have checked all of these: the answer stands", query)
