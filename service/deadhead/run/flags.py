"""A route's query options as flags. They come from the route's own schema, so none can be forgotten."""

import argparse
import re
import shlex
import sys
from collections.abc import Mapping
from urllib.parse import parse_qsl

from marshmallow import fields

from deadhead.api.tables import RegisterOptionsSchema

OPTIONS = RegisterOptionsSchema().fields  # a batch's options are among a list's
ASKED = "{value}"  # stands in an option's query for what the user must supply

Query = list[tuple[str, str]]


def flag(option: str) -> str:
    return "--" + option.replace("_", "-")


def add_flags(parser: argparse.ArgumentParser) -> None:
    """Every value is kept, so that the route refuses an option that it takes once and was given twice."""
    group = parser.add_argument_group("options of a pump list")
    for name, field in OPTIONS.items():
        described = field.metadata["description"].replace("%", "%%")
        if isinstance(field, fields.Boolean):
            described = f"{flag(name)} means `true`, and {flag('no_' + name)} `false`. {described}"
            group.add_argument(flag(name), action=argparse.BooleanOptionalAction, help=described)
        else:
            group.add_argument(flag(name), action="append", type=_not_blank, help=described)


def _not_blank(value: str) -> str:
    """The route passes over an empty option. In a script, it is most likely a variable that was not set."""
    if not value.strip():
        raise argparse.ArgumentTypeError("the value is empty. Give one, or leave the flag out.")
    return value


def query_of(arguments: argparse.Namespace) -> Query:
    """Return the flags that were given, as the route's options."""
    query = []
    for name in OPTIONS:
        given = getattr(arguments, name)
        if isinstance(given, bool):
            query.append((name, "true" if given else "false"))
        else:
            query += [(name, value) for value in given or ()]
    return query


def flags_for(option: Mapping[str, str], platform: str = sys.platform) -> str:
    """Write one of an answer's `options` as flags that can be pasted into a shell.

    >>> print(flags_for({"query": "sheet=Rev+B&fill=shutoff_ratio:{value}"}, "linux"))
    --sheet 'Rev B' --fill shutoff_ratio:VALUE
    """
    words = []
    for name, value in parse_qsl(option["query"]):
        typed = value.replace(ASKED, "VALUE")
        words.append(flag(name) + ("=" if typed.startswith("-") else " ") + _quoted(typed, platform))
    return " ".join(words)


def _quoted(value: str, platform: str) -> str:
    """A sheet's name is users' text. Where no quoting makes it safe to paste, it is left to be typed."""
    if not value.isprintable():
        return "NAME"
    if platform != "win32":
        return shlex.quote(value)
    if re.search(r'["“”„$`]|%.*%|!.*!|\\$', value):  # cmd or PowerShell acts on these inside quotes
        return "NAME"
    return value if re.fullmatch(r"[\w:./-]+", value, re.ASCII) else f'"{value}"'
