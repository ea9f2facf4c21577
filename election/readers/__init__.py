"""Reading an election from a file or a data frame. Each row of `formats.FORMATS` has a reader."""

import hashlib
import os
import re
from collections.abc import Collection, Iterable
from dataclasses import fields, replace
from typing import Any

from unseat.election.election import Election
from unseat.election.errors import InputError
from unseat.election.readers.formats import TABLE_OPTIONS, detect_format, named_format
from unseat.election.readers.names import name_warnings
from unseat.election.readers.options import ReadOptions, flag
from unseat.election.readers.source import load

__all__ = ["ReadOptions", "read", "read_frame"]


def read(path: str | os.PathLike[str], options: ReadOptions | None = None) -> Election:
    """Read a file, or standard input for "-". What was assumed is in the election's `notes`."""
    options = options or ReadOptions()
    named = None if options.format is None else named_format(options.format)
    source = load(path, options.encoding)
    chosen = named or detect_format(source)
    election = chosen.reader()(source, options)
    unused = _unused(options, ("format", *chosen.options), f"{chosen.label} files")
    digest = None if source.mappable else hashlib.sha256(source.data).hexdigest()
    return replace(election, notes=_notes(election, (*unused, *source.notes)), sha256=digest)


def read_frame(frame: Any, options: ReadOptions) -> Election:
    """Read a pandas data frame. Its messages speak of keywords, not flags."""
    from unseat.election.readers.tables.sources import frames

    keywords = {flag(field.name): f"{field.name}=" for field in fields(ReadOptions)}

    def reworded(message: str) -> str:
        return re.sub(r"(?<![\w'])--[a-z-]+", lambda m: keywords.get(m[0], m[0]), message)

    try:
        election = frames.read_frame(frame, options)
    except InputError as error:
        raise InputError(reworded(str(error))) from None
    notes = _notes(election, _unused(options, TABLE_OPTIONS, "a data frame"))
    return replace(election, notes=tuple(map(reworded, notes)))


def _unused(options: ReadOptions, obeyed: Collection[str], kind: str) -> list[str]:
    idle = (name for name in options.given() if name not in obeyed)
    return [f"ignored {flag(name)}, which does not apply to {kind}" for name in idle]


def _notes(election: Election, first: Iterable[str]) -> tuple[str, ...]:
    return (*first, *election.notes, *name_warnings(election.candidates or ()))
