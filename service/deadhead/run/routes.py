"""Calls the application's routes inside this process. No socket is opened, and no setting is read."""

import io
import sys
from collections.abc import Iterator, Sequence
from contextlib import redirect_stdout
from functools import partial
from typing import NamedTuple, TypeVar
from urllib.parse import urlencode

import click

from deadhead.api.http.body import JSON
from deadhead.api.http.bulk import PROGRESS
from deadhead.app import create_app
from deadhead.ops.settings import Settings
from deadhead.run.flags import Query
from deadhead.run.inputs import LIST, Input

LONG_LIST = 200  # rows or cases; fewer are done before a progress bar could be read

Item = TypeVar("Item")


class Reply(NamedTuple):
    """The route's body. Where it refused, that is a problem document."""

    content: bytes
    refused: bool


class Routes:
    def __init__(self) -> None:
        self._client = create_app(Settings()).test_client()

    def ask(self, given: Input, suffix: str, query: Query) -> Reply:
        """Send the input to the route that answers in the type of file that `suffix` names."""
        route = given.kind.routes[suffix]
        label = "Working out" if route.media_type == JSON else f"Writing {suffix}"
        with redirect_stdout(io.StringIO()):  # the request's log line is for a server's operator
            response = self._client.post(
                route.path,
                data=given.body,
                query_string=urlencode(query, errors="replace"),
                content_type="application/octet-stream" if given.kind is LIST else JSON,
                headers={"Accept": route.media_type},
                environ_overrides={PROGRESS: partial(_with_progress, label)},
                buffered=True,
            )
        return Reply(response.data, response.status_code != 200)


def _with_progress(label: str, items: Sequence[Item]) -> Iterator[Item]:
    if len(items) < LONG_LIST or not (sys.stderr and sys.stderr.isatty()):
        yield from items
        return
    with click.progressbar(items, label=label, file=sys.stderr) as bar:
        yield from bar
