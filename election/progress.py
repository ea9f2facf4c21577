"""Watching a long piece of work, and stopping it early."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from math import inf


@dataclass
class Watch:
    """Is told what has been proven so far. Setting `stopped` ends every deadline under it."""

    tell: Callable[[str, int, int | None], object]
    """Takes a subject, such as "level 2", and its bounds. The upper one may be unknown."""
    stopped: bool = False
    stage: str = ""
    """The part of a longer piece of work that is under way."""
    end: float = inf
    """When the whole work must be over, by `time.monotonic`."""


_watch: ContextVar[Watch | None] = ContextVar("watch", default=None)


@contextmanager
def watching(watch: Watch) -> Iterator[Watch]:
    """Put the deadlines that are made inside this block under `watch`."""
    token = _watch.set(watch)
    try:
        yield watch
    finally:
        _watch.reset(token)


def current_watch() -> Watch | None:
    return _watch.get()
