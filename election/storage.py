"""Files that the package stores: atomic writes, and JSON with a format and a version."""

import errno
import json
import os
import stat
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any

from unseat.election.errors import InputError, quote
from unseat.election.repeats import json_pieces

VERSIONS = {
    "instance": 3,
    "certificate": 4,
    "margins": 4,
    "ranks": 4,
    "finding": 2,
    "checkpoint": 2,
    "run": 1,
}
"""The newest version of each stored format. Its reader must open every earlier one."""
_MOST_LINKS = 40


def write_atomically(path: Path, content: str | bytes) -> None:
    """Replace `path` in one step, so that a reader or a crash sees the old file or the new."""
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    try:
        if (descriptor := _descriptor_named(path)) is not None:
            print(end="", flush=True)  # what was printed before comes first
            with open(descriptor, "wb", closefd=False) as stream:
                stream.write(data)
        elif path.exists() and not path.is_file():  # a pipe or a device cannot be replaced
            path.write_bytes(data)
        else:
            _replace(Path(os.path.realpath(path)), data)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def _descriptor_named(path: Path) -> int | None:
    """Recognise /dev/stdout, /dev/fd/3 and links to them.

    Those name a stream that is open already, perhaps at the end of a file that has to stay.
    """
    for _ in range(_MOST_LINKS):
        if path.name.isdecimal() and os.path.realpath(path.parent) == os.path.realpath("/dev/fd"):
            return int(path.name) if path.exists() else None
        if not path.is_symlink():
            return None
        path = path.parent / path.readlink()
    raise OSError(errno.ELOOP, os.strerror(errno.ELOOP))


def _replace(target: Path, data: bytes) -> None:
    """The new file gets the old one's owner and mode, and at no moment has more readers."""
    old = target.stat() if target.exists() else None
    draft = target.with_name(f".{os.urandom(8).hex()}.tmp")
    try:
        with open(draft, "xb", opener=partial(os.open, mode=0o600 if old else 0o666)) as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if old:
            if hasattr(os, "chown"):
                for owner in ((-1, old.st_gid), (old.st_uid, -1)):
                    with suppress(OSError):  # each needs rights that the writer may lack
                        os.chown(draft, *owner)
            with suppress(OSError):  # some file systems have no modes
                draft.chmod(stat.S_IMODE(old.st_mode))
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {path}: {error.strerror}") from None


def stamped(kind: str, content: Mapping[str, Any]) -> dict[str, Any]:
    """Put the format's name and version before `content`."""
    return {"format": f"unseat-{kind}", "version": VERSIONS[kind], **content}


def to_json(data: Mapping[str, Any]) -> str:
    return "".join(json_text(data))


def json_text(data: Mapping[str, Any]) -> Iterator[str]:
    """Yield the pieces of a JSON text that has one top-level key on each line."""
    yield "{\n"
    for position, (key, value) in enumerate(data.items()):
        yield ",\n" if position else ""
        yield f"  {json.dumps(key)}: "
        yield from json_pieces(value)
    yield "\n}\n"


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    seen: dict[str, Any] = {}
    for key, value in pairs:
        if key in seen:
            raise InputError(f"the key {quote(key)} stands twice")
        seen[key] = value
    return seen


_loads = partial(json.loads, parse_float=Decimal, object_pairs_hook=_unique)


def parse_json(
    text: str | bytes, place: str, loads: Callable[[Any], Any] = _loads
) -> dict[str, Any]:
    """Parse a JSON object. As a rule, decimals stay exact and a key may not stand twice."""
    try:
        data = loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"{place}, line {error.lineno}: not valid JSON: {error.msg}") from None
    except (ValueError, ArithmeticError, RecursionError) as error:
        raise InputError(f"{place}: not valid JSON: {str(error).partition(';')[0]}") from None
    if not isinstance(data, dict):
        raise InputError(f"{place}: expected a JSON object, not {quote(data)}")
    return data


def read_json(path: Path) -> dict[str, Any]:
    return parse_json(read_bytes(path), str(path))


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


def require_version(data: Mapping[str, Any]) -> None:
    """Refuse a file from a later release. One that names no format is an instance, of version 1."""
    version = data.get("version", 1)
    newest = VERSIONS.get(str(data.get("format")).removeprefix("unseat-"), VERSIONS["instance"])
    if type(version) is not int or not 1 <= version <= newest:
        raise InputError(
            f"format version {quote(version)} is unknown: this release reads up to {newest}"
        )
