"""The command itself: its arguments, its steps and its exit status."""

import argparse
import json
import os
import sys
from collections.abc import Iterator
from pathlib import Path

from deadhead import __version__, limits
from deadhead.api.batches import BatchOptionsSchema
from deadhead.api.http.problems import Problem, json_bytes, too_large
from deadhead.method import METHOD_VERSION
from deadhead.method.conclusion import PASS
from deadhead.ops.settings import SettingError
from deadhead.run import flags
from deadhead.run.differences import differences, refused_today
from deadhead.run.entries import Json, NotComparable
from deadhead.run.flags import Query
from deadhead.run.inputs import BATCH, LIST, Input, recognise
from deadhead.run.printed import edits
from deadhead.run.results_file import is_of_an_early_release, recorded_answer
from deadhead.run.routes import Reply, Routes
from deadhead.run.summary import QUERY, conclusion_of, refusal, summary
from deadhead.run.terminal import Line, Paragraph, write
from deadhead.web.saved import SavedSheet
from deadhead.wording import joined

SUCCESS, FAILURE, USAGE_ERROR = 0, 1, 2
JSON_FILE, SHEET_FILE = ".json", ".html"
STANDARD_INPUT = Path("-")
# The routes apply their own, lower limits. A saved sheet is far larger than the request that it holds.
LARGEST_FILE = 100 * limits.MIB
EARLY_RESULTS = (
    "Run the original pump list as well, because it may not pass where this file does. A results file from "
    "before release 1.2.0 has lost the list's titles, notes, comments and formats, and what was hidden."
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", type=Path, help="the file to work out, or - for standard input"
    )
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        type=Path,
        action="append",
        default=[],
        help="also write the whole answer: .json for any input, .html for a case or study, "
        ".csv or .xlsx for a pump list. May be repeated.",
    )
    parser.add_argument("--check", action="store_true", help="exit 1 unless the conclusion is `pass`")
    parser.add_argument("--all", action="store_true", help="print every row and message of a long list")
    flags.add_flags(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    """Return the exit status. A usage error is raised as a `SettingError`."""
    query, outputs = flags.query_of(arguments), arguments.output
    try:
        given = recognise(_read(arguments.file))
    except Problem as problem:
        _check_outputs(outputs, arguments.file, None)
        return _refuse(Reply(json_bytes(problem.document()), refused=True), outputs)
    _check_outputs(outputs, arguments.file, given)
    _check_flags(query, given)

    routes = Routes()
    replies = {}
    for suffix in dict.fromkeys([JSON_FILE, *map(_suffix, outputs)]):
        replies[suffix] = routes.ask(given, suffix, query)
        if replies[suffix].refused:
            return _refuse(replies[suffix], outputs, given.sheet)
    answer = json.loads(replies[JSON_FILE].content, object_hook=_without_steps)
    write(_report(given, answer, routes, everything=arguments.all), sys.stdout)
    for output in outputs:
        _save(output, replies[_suffix(output)].content)

    if arguments.check:
        return SUCCESS if conclusion_of(answer) == PASS else FAILURE
    counts = answer.get("summary")
    return FAILURE if counts and counts["refused"] and not counts["calculated"] else SUCCESS


def _read(path: Path) -> bytes:
    try:
        if path == STANDARD_INPUT:
            if sys.stdin is None:
                raise SettingError("Cannot read standard input: it is closed.")
            content = sys.stdin.buffer.read(LARGEST_FILE + 1)
        else:
            with path.open("rb") as file:
                content = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise SettingError(f"Cannot read {path}: {error.strerror}.") from None
    if len(content) > LARGEST_FILE:
        raise too_large(f"The file is larger than {LARGEST_FILE // limits.MIB} MiB. Split it.")
    if not content.strip():
        raise Problem(422, "unreadable_file", "The file is empty.")
    return content


def _suffix(path: Path) -> str:
    return path.suffix.lower()


def _check_outputs(outputs: list[Path], source: Path, given: Input | None) -> None:
    for output in outputs:
        if given and _suffix(output) not in given.kind.routes:
            types = joined(given.kind.routes, "or")
            raise SettingError(
                f"Cannot write {output}: the answer to {given.kind.name} is written as {types}."
            )
        if _is_the_input(output, source):
            raise SettingError(f"Writing {output} would replace the file that is read. Choose another name.")


def _is_the_input(output: Path, source: Path) -> bool:
    try:
        read = os.fstat(sys.stdin.fileno()) if source == STANDARD_INPUT else source.stat()
        return os.path.samestat(read, output.stat())
    except OSError:  # the output does not exist yet
        return False


def _check_flags(query: Query, given: Input) -> None:
    """Refuse a flag that would have no effect, because it was meant to change the answer."""
    taken = (
        flags.OPTIONS if given.kind is LIST else BatchOptionsSchema().fields if given.kind is BATCH else {}
    )
    for name, _ in query:
        if name not in taken:
            raise SettingError(
                f"{flags.flag(name)} is for a pump list, and this file holds {given.kind.name}."
            )


def _without_steps(member: Json) -> Json:
    """Drop what is never printed as it is read, because the steps are most of a long list's answer."""
    member.pop("steps", None)
    return member


def _report(given: Input, answer: Json, routes: Routes, *, everything: bool) -> Iterator[Line]:
    yield from summary(answer, everything=everything)
    try:
        if given.sheet:
            yield from differences(given.sheet.answer, answer, _edits(given, routes), everything=everything)
        elif given.kind is LIST and (recorded := recorded_answer(given.body, answer)):
            yield from differences(recorded, answer, everything=everything)
            if is_of_an_early_release(recorded):
                yield from ("", Paragraph(EARLY_RESULTS))
    except NotComparable as why:
        yield from ("", Paragraph(f"Today's answer was not compared with the recorded one. {why}"))
    yield from ("", f"Deadhead {__version__}, method {METHOD_VERSION}")


def _edits(given: Input, routes: Routes) -> Iterator[str]:
    """Only the release that wrote a sheet can write the same words again."""
    if given.sheet and given.sheet.version == __version__:
        fresh = routes.ask(given, SHEET_FILE, [])
        if not fresh.refused:
            yield from edits(given.markup, fresh.content.decode())


def _refuse(reply: Reply, outputs: list[Path], sheet: SavedSheet | None = None) -> int:
    """Print a refusal. A .json output gets the problem document, so that no earlier answer stays in it."""
    problem = json.loads(reply.content)
    write(refusal(problem), sys.stdout)
    if sheet:
        write(refused_today(sheet.answer), sys.stdout)
    for output in outputs:
        if _suffix(output) == JSON_FILE:
            _save(output, reply.content)
        else:
            stale = " The file of that name is from an earlier run." if os.path.exists(output) else ""
            write([Paragraph(f"{output} was not written.{stale}")], sys.stdout)
    pointers = [fault["pointer"] for fault in problem.get("errors", ())]
    bad_flag = problem["code"] == "invalid_request" and any(each.startswith(QUERY) for each in pointers)
    return USAGE_ERROR if bad_flag else FAILURE


def _save(path: Path, content: bytes) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    except OSError as error:
        advice = " If a spreadsheet has it open, close it." if isinstance(error, PermissionError) else ""
        raise SettingError(f"Cannot write {path}: {error.strerror}.{advice}") from None
    write([f"Wrote {path}"], sys.stdout)
