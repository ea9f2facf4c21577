"""The results of finished tasks, kept on disk so that a job that is killed can go on.

A journal is a file of JSON lines. The first has the format and its version, and each other one is
`[key, result]`. A key is a digest of all that its result depends on, so the work of different
commands can share a file. A line that a kill cut short is passed over, and its task is done again.
"""

import json
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import Any

from unseat.election.errors import InputError
from unseat.election.storage import require_version, stamped, write_atomically

Upgrade = Callable[[dict[str, Any], list[Any]], Mapping[str, Any]]
"""Turns the first line and the other lines of a version 1 file into results by key."""


def key_of(*depends_on: object) -> str:
    return sha256(json.dumps(depends_on).encode()).hexdigest()[:24]


class Journal:
    """The file is not touched until a result is added, so a command that fails early loses none."""

    def __init__(self, path: Path | None, upgrade: Upgrade = lambda *_: {}) -> None:
        """With no `path`, results are kept in memory alone."""
        self._path, self._appending = path, False
        self._results = _read(path, upgrade) if path else {}
        self._used: set[str] = set()

    def get(self, key: str) -> Any:
        """Return a task's result, or None."""
        self._used.add(key)
        return self._results.get(key)

    def add(self, results: Mapping[str, Any]) -> None:
        self._used.update(results)
        self._results.update(results)
        if self._path is None:
            return
        if not self._appending:  # the file may be old, or end in half a line
            self._rewrite(self._path)
            return
        try:
            with self._path.open("ab") as file:
                file.write(_lines(results).encode())
        except OSError as error:
            raise InputError(f"cannot write {self._path}: {error.strerror}") from None

    @property
    def others(self) -> int:
        """How many results this job has not asked for."""
        return len(self._results.keys() - self._used)

    def forget_used(self) -> None:
        """Keep only the results of other jobs. With none of those, remove the file."""
        self._results = {key: v for key, v in self._results.items() if key not in self._used}
        if self._path and self._results:
            self._rewrite(self._path)
        elif self._path:
            self._path.unlink(missing_ok=True)

    def _rewrite(self, path: Path) -> None:
        write_atomically(path, f"{json.dumps(stamped('checkpoint', {}))}\n{_lines(self._results)}")
        self._appending = True


def _lines(results: Mapping[str, Any]) -> str:
    return "".join(f"{json.dumps(item)}\n" for item in results.items())


def _read(path: Path, upgrade: Upgrade) -> dict[str, Any]:
    try:
        lines = list(_whole_lines(path.read_bytes()))
    except FileNotFoundError:
        return {}
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    header = lines[0] if lines and isinstance(lines[0], dict) else {}
    try:
        require_version(header)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    if header.get("version") == 1:
        return dict(upgrade(header, lines[1:]))
    pairs = (line for line in lines if isinstance(line, list) and len(line) == 2)
    return {key: result for key, result in pairs if isinstance(key, str)}


def _whole_lines(content: bytes) -> Iterator[Any]:
    for line in content.splitlines():
        with suppress(ValueError, RecursionError):
            yield json.loads(line)
