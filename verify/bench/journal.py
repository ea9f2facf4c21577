"""What an unfinished run has done, so that it can go on after a kill.

The first line says what the answers depend on. Each other line holds one instance's runs, or one
election's critical sizes. A line that a kill cut short is dropped, and its work is done again.
"""

import json
import os
import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress
from hashlib import file_digest
from pathlib import Path
from secrets import token_hex
from typing import Any

from unseat.election.errors import InputError
from unseat.election.storage import stamped, write_atomically
from unseat.verify.bench.entries import Entry, Sizes
from unseat.verify.bench.runs import Question, Run, read_run
from unseat.verify.running.solvers import Solver, is_plugin, is_program

NAME = "unfinished.jsonl"


class Journal:
    def __init__(self, out: Path | None, settings: Mapping[str, Any]) -> None:
        """With no `out`, nothing is kept on disk."""
        self._path = out and out / NAME
        self._runs: dict[tuple[Question, str], list[Run]] = {}
        self.sizes: dict[str, Sizes] = {}
        self.discarded = False
        """Whether there was a journal, of other solvers or limits."""
        if self._path is None:
            return
        header, lines = json.dumps(stamped("checkpoint", settings)), []
        with suppress(OSError):
            lines = self._path.read_text(errors="replace").splitlines()
        self.discarded = bool(lines) and lines[0] != header
        kept = [] if self.discarded else [line for line in lines[1:] if self._read(line)]
        write_atomically(self._path, "".join(f"{line}\n" for line in (header, *kept)))

    def _read(self, line: str) -> bool:
        with suppress(ValueError, TypeError, LookupError):
            data = json.loads(line)
            if isinstance(data, dict):
                self.sizes[data["digest"]] = Sizes(*data["sizes"])
            else:
                self._hold([read_run(row) for row in data])
            return True
        return False

    def _hold(self, runs: list[Run]) -> None:
        self._runs[runs[0].question, runs[0].digest] = runs

    def runs_of(self, entry: Entry) -> list[Run] | None:
        return self._runs.get((Question.of(entry), entry.digest))

    def add_runs(self, batch: list[list[Run]]) -> None:
        for runs in batch:
            self._hold(runs)
        self._append(batch)

    def add_sizes(self, batch: list[tuple[str, Sizes]]) -> None:
        self.sizes.update(batch)
        self._append({"digest": digest, "sizes": sizes} for digest, sizes in batch)

    def _append(self, records: Iterable[object]) -> None:
        if self._path:
            try:
                with self._path.open("a") as file:
                    file.write("".join(f"{json.dumps(record)}\n" for record in records))
            except OSError as error:
                raise InputError(f"cannot write {self._path}: {error.strerror}") from None

    def finish(self) -> None:
        """A finished run is never resumed, since whatever a solver imports may have changed."""
        if self._path:
            self._path.unlink(missing_ok=True)


def code_of(solver: Solver) -> list[str]:
    """Hash the files that a user's solver names. Nothing says what a function object will do."""
    if callable(solver):
        return [token_hex(8)]
    files: list[str] = []
    if is_program(solver):
        from unseat.verify.running.plugins.programs import words_of

        files = words_of(solver)
    elif is_plugin(solver):
        source = solver.rpartition(":")[0]
        stem = source.replace(".", "/")
        modules = (f"{stem}.py", f"{stem}/__init__.py")
        files = [source, *(f"{folder or '.'}/{m}" for folder in ("", *sys.path) for m in modules)]
    hashes = set()
    for name in filter(os.path.isfile, files):
        with suppress(OSError), open(name, "rb") as file:
            hashes.add(file_digest(file, "sha256").hexdigest())
    return sorted(hashes)
