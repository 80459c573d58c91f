"""Where data came from, and the warnings that travel with them into every calculation."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from deadhead import limits
from deadhead.method.codes import NOTE
from deadhead.method.findings import Caution
from deadhead.wording import shortened

MOST_WARNINGS = 100  # of one source; there are fewer codes than this
LONGEST_MESSAGE = 2_000


@dataclass(frozen=True)
class Source:
    """A document, the place in it, its SHA-256 checksum, and what its reader warned of."""

    document: str | None = None
    location: str | None = None
    sha256: str | None = None
    warnings: tuple[Caution, ...] = ()

    @classmethod
    def bounded(
        cls,
        document: str | None = None,
        location: str | None = None,
        sha256: str | None = None,
        warnings: Iterable[Caution] = (),
    ) -> "Source":
        """Return a source that a request will take. Long text is cut, but every code is kept."""
        unique = list(dict.fromkeys(warnings))
        if len(unique) > MOST_WARNINGS:
            first_of_code = {warning.code: warning for warning in reversed(unique)}
            unique.sort(key=lambda warning: first_of_code[warning.code] is not warning)
        return cls(
            document and shortened(document, limits.TEXT),
            location and shortened(location, limits.TEXT),
            sha256,
            tuple(
                Caution(each.code, shortened(each.message, LONGEST_MESSAGE), each.options)
                for each in unique[:MOST_WARNINGS]
            ),
        )


@dataclass(frozen=True)
class Figure:
    """A picture for the sheet, such as the marked chart, as a data URL. The calculation does not use it."""

    caption: str
    image: str


def carried_warnings(sources: Iterable[Source], stages_given: bool) -> Iterator[Caution]:
    """Yield the warnings of these sources. Heads per stage are no doubt once the stages are given."""
    for source in sources:
        for warning in source.warnings:
            yield warning.settled(NOTE) if stages_given and warning.code == "head_per_stage" else warning
