"""What the method says besides a number: warnings and refusals."""

from collections.abc import Iterable
from typing import Any, NamedTuple, Self

from deadhead.method.codes import DOUBT, severity_of

# The start of each code that qualifies a `within_mawp`. It was released, but `severity` has taken its job.
RESTS_ON = "verdict_rests_on_"


class Option(NamedTuple):
    """One way to settle a complaint about a file: a query string to add to the request.

    Where the user must supply a value, `query` holds `{value}` and `ask` says what to ask for.
    """

    label: str
    query: str
    ask: str | None = None


class _CodeAndMessage(NamedTuple):
    code: str
    message: str


class Caution(_CodeAndMessage):
    """A warning: the answer stands, but rests on something that the engineer should know.

    It unpacks and compares as the pair (code, message), as programs written for earlier releases expect.
    """

    options: tuple[Option, ...] = ()
    reason: str | None = None  # why the engineer accepted it
    scenario: str | None = None  # in a study's own warnings, the scenario that it is about
    _settled_as: str | None = None

    def __new__(cls, code: str, message: str, options: Iterable[Option] = ()) -> Self:
        caution = super().__new__(cls, code, message)
        if options:
            caution.options = tuple(options)
        return caution

    @property
    def severity(self) -> str:
        return self._settled_as or severity_of(self.code)

    def settled(self, severity: str, reason: str | None = None) -> "Caution":
        """Return this warning with another severity than its code has in the table."""
        return self._with(self.message, _settled_as=severity, reason=reason)

    def about(self, subject: str) -> "Caution":
        """Return this warning with its subject, such as a booster, named first."""
        return self._with(f"{subject}: {self.message}")

    def of_scenario(self, name: str) -> "Caution":
        """Return this warning as a study repeats it."""
        return self._with(f'Scenario "{name}": {self.message}', scenario=name)

    def _with(self, message: str, **attributes: str | None) -> "Caution":
        caution = Caution(self.code, message)
        vars(caution).update(vars(self), **attributes)
        return caution


def in_doubt(warnings: Iterable[Caution]) -> bool:
    """Return whether any of the warnings is a doubt that nobody has accepted."""
    return any(warning.severity == DOUBT for warning in warnings)


class Refusal(Exception):
    """No answer can be bounded. `detail` says what to send; `pointer` is a JSON Pointer to the input."""

    def __init__(self, code: str, detail: str, pointer: str = "", options: Iterable[Option] = ()) -> None:
        super().__init__(detail)
        self.code = code
        self.detail = detail
        self.pointer = pointer
        self.options = tuple(options)

    def __reduce__(self) -> tuple[type["Refusal"], tuple[Any, ...]]:
        """Let a refusal pass between processes."""
        return Refusal, (self.code, self.detail, self.pointer, self.options)
