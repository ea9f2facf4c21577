"""Tables with more than one reading. A flag is advised only after the table was read with it."""

import shlex
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

from unseat.election.errors import InputError
from unseat.election.readers.options import REPEATABLE, ReadOptions, flag

_MAX_TRIALS = 24
_MAX_ADVICE = 4
_MAX_STEPS = 5
_MAX_LENGTH = 500


class Remedy(NamedTuple):
    """Fields of `ReadOptions` that may settle a doubt, and what would make them the right ones."""

    flags: dict[str, Any]
    condition: str = ""
    unlikely: bool = False
    """Whether to leave it out where its doubt only follows from another remedy."""

    def then(self, other: "Remedy") -> "Remedy":
        flags = dict(self.flags)
        for name, value in other.flags.items():
            flags[name] = (*(flags.get(name) or ()), *value) if name in REPEATABLE else value
        return Remedy(flags, " and ".join(filter(None, (self.condition, other.condition))))

    def applied(self, options: ReadOptions) -> ReadOptions:
        given = Remedy({name: getattr(options, name) for name in self.flags})
        return replace(options, **given.then(self).flags)

    def spelt(self, as_keywords: bool) -> str:
        parts = []
        for name, value in self.flags.items():
            values = list(value) if name in REPEATABLE else [value]
            if as_keywords and values:
                parts.append(f"{name}={values[0] if len(values) == 1 else values!r}")
            else:
                parts += [f"{flag(name)} {shlex.quote(str(one))}" for one in values]
        flags = (", " if as_keywords else " ").join(parts)
        return f"{flags} if {self.condition}" if self.condition else flags


def remedy(condition: str = "", unlikely: bool = False, **flags: Any) -> Remedy:
    return Remedy(flags, condition, unlikely)


class Ambiguity(InputError):
    """A refusal that flags may settle. The message names none: `Adviser` adds those that work."""

    def __init__(self, error: InputError, remedies: Iterable[Remedy], vague: bool = False) -> None:
        super().__init__(str(error))
        self.remedies = list(remedies)
        self.vague = vague
        """Whether what goes wrong with the first remedy says more than the message does."""


class Adviser:
    """Tries remedies with `attempt`, which reads the table or raises an `InputError`."""

    def __init__(self, attempt: Callable[[ReadOptions], object], as_keywords: bool) -> None:
        self._attempt, self._as_keywords = attempt, as_keywords
        self._trials = 0
        self._failures: list[InputError] = []

    def advised(self, doubt: Ambiguity, options: ReadOptions) -> str:
        """Return the doubt's message, with the flags under which the table could be read."""
        self._trials, self._failures = 0, []
        spelt = (way.spelt(self._as_keywords) for way in self._ways(doubt, options, _MAX_STEPS))
        fit = (text for text in spelt if text.isprintable() and len(text) <= _MAX_LENGTH)
        if advice := "; or ".join(dict.fromkeys(islice(fit, _MAX_ADVICE))):
            return f"{doubt}: give {advice}"
        return str(self._failures[0] if doubt.vague and self._failures else doubt)

    def _ways(self, doubt: Ambiguity, options: ReadOptions, steps: int) -> Iterator[Remedy]:
        """Yield the remedies that work, each with those of any further doubt that it meets."""
        for first in doubt.remedies:
            if first.unlikely and steps < _MAX_STEPS:
                continue
            tried = first.applied(options)
            if not steps or self._trials >= _MAX_TRIALS or tried == options:
                continue
            self._trials += 1
            try:
                self._attempt(tried)
            except InputError as error:
                failure = error.with_traceback(None)  # which would keep the whole table alive
            else:
                yield first
                continue
            self._failures.append(failure)
            if isinstance(failure, Ambiguity):
                yield from map(first.then, self._ways(failure, tried, steps - 1))
