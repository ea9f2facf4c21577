"""What an unfinished run has in its journal: instances' runs, and elections' critical sizes."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from unseat.verify.bench.entries import Entry, Sizes
from unseat.verify.bench.runs import Question, Run, read_run
from unseat.verify.running.journal import Journal, key_of

NAME = "unfinished.jsonl"
_DAMAGED = (ValueError, TypeError, LookupError)


class UnfinishedRun(Journal):
    def __init__(self, out: Path | None, settings: Mapping[str, Any]) -> None:
        """`settings` is all that the answers depend on besides their instances."""
        super().__init__(out and out / NAME, _from_version_1)
        self._settings = settings

    def runs_of(self, entry: Entry) -> list[Run] | None:
        rows = self.get(key_of(self._settings, Question.of(entry), entry.digest))
        with suppress(*_DAMAGED):
            return [read_run(row) for row in rows]
        return None

    def sizes_of(self, entry: Entry) -> Sizes | None:
        with suppress(*_DAMAGED):
            return Sizes(*self.get(key_of(self._settings, entry.digest)))
        return None

    def add_runs(self, batch: list[list[Run]]) -> None:
        self.add({_key(self._settings, runs[0]): list(map(list, runs)) for runs in batch})

    def add_sizes(self, batch: list[tuple[str, Sizes]]) -> None:
        self.add({key_of(self._settings, digest): sizes for digest, sizes in batch})


def _key(settings: Mapping[str, Any], run: Run) -> str:
    return key_of(settings, run.question, run.digest)


def _from_version_1(header: dict[str, Any], lines: list[Any]) -> dict[str, Any]:
    """Version 1 had the settings in its first line, and no keys."""
    settings = {name: value for name, value in header.items() if name not in ("format", "version")}
    results = {}
    for line in lines:
        with suppress(*_DAMAGED):
            if isinstance(line, dict):
                results[key_of(settings, line["digest"])] = line["sizes"]
            else:
                results[_key(settings, read_run(line[0]))] = line
    return results
