"""What the stages have to say about one row."""

from dataclasses import dataclass, field

from deadhead.files.register.fields import Field
from deadhead.files.register.mapping import Column
from deadhead.method.findings import Caution
from deadhead.wording import quoted


@dataclass
class Findings:
    """Each stage starts its own findings, and returns them beside its value."""

    warnings: list[Caution] = field(default_factory=list)

    def warn(self, code: str, message: str) -> None:
        self.warnings.append(Caution(code, message))

    def ask(self, column: Column, text: str, problem: str, role: Field | None = None) -> None:
        settle = f"Settle it with {column.option(role)} or `column={column.letter}:ignore`."
        self.warn("column_in_doubt", f"Column {column}, with {quoted(text)}, {problem.rstrip('.')}. {settle}")
