"""Where a run's elections come from: files, folders and suites."""

import os
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

from unseat.election.election import Election
from unseat.election.readers import Purpose, ReadOptions, read
from unseat.verify.cases.suites import Member, named_suite


class Source(NamedTuple):
    name: str
    load: Callable[[], Member]
    suite: str = "files"
    """The suite or the folder that it comes from."""
    fixed: bool = False
    """Whether it keeps its own rule, k and m."""


def file_sources(
    path: Path, options: ReadOptions, purpose: Purpose, out: Path | None
) -> list[Source]:
    """List a file, or all that is under a folder but for hidden files and the run's own."""
    files = [] if os.path.isdir(path) else [path]
    ours = out and os.path.realpath(out)
    for folder, folders, names in () if files else os.walk(path, onerror=_adding_to(files)):
        kept = (name for name in folders if os.path.realpath(Path(folder, name)) != ours)
        folders[:] = [name for name in kept if not name.startswith(".")]
        listed = (Path(folder, name) for name in names if not name.startswith("."))
        files += [file for file in listed if os.path.isfile(file) or not os.path.exists(file)]
    names = sorted(file.as_posix() for file in files)
    sources = [Source(name, partial(_read, name, options, purpose)) for name in names]
    return [s._replace(suite=path.as_posix()) for s in sources] if os.path.isdir(path) else sources


def _adding_to(files: list[Path]) -> Callable[[OSError], None]:
    """List a folder that cannot be opened as if it were a file, so that reading it says why."""
    return lambda error: files.append(Path(error.filename))


def _read(path: str, options: ReadOptions, purpose: Purpose) -> Member:
    return Member(read(path, options, purpose))


def suite_sources(text: str, seed: int) -> Iterator[Source]:
    name, suite = named_suite(text)
    for number in range(suite.size):
        label = f"{name}-v{suite.version}/{seed}-{number:04}"
        yield Source(label, partial(suite.draw, seed, number), name, suite.fixed)


def given_source(name: str, election: Election) -> Source:
    return Source(name, partial(Member, election))
