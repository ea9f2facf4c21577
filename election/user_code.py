"""Loading a function that the user names: a solver, or a family of rules."""

import importlib
import os
import sys
from collections.abc import Callable
from functools import cache
from importlib.machinery import ModuleSpec
from importlib.util import spec_from_file_location
from pathlib import Path
from types import ModuleType
from typing import Any

from unseat.election.errors import InputError, quote

USER_FILES = f"{__name__}.file_"
"""Starts the module name of a user's file. The rest spells its path."""
__path__: list[str] = []  # so that Python looks for such modules under this one


def load_function(text: str, role: str) -> Callable[..., Any]:
    """Import `file.py:name` or `module:name`. `role` says what it is for, in any error."""
    source, _, name = text.rpartition(":")
    function: Callable[..., Any] | None = getattr(_module(source, role), name, None)
    if not callable(function):
        raise InputError(f"{role} {quote(text)}: there is no function {quote(name)} in it")
    return function


def first_line(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}".partition("\n")[0]


def _module(source: str, role: str) -> ModuleType:
    path = Path(source)
    if path.suffix == ".py" and not path.is_file():
        raise InputError(f"{role} file {source} does not exist")
    folder = str(path.resolve().parent if path.suffix == ".py" else Path.cwd())
    if folder not in sys.path:
        sys.path.append(folder)
    try:
        if path.suffix != ".py":
            return importlib.import_module(source)
        module = _run_file(path.resolve(), path.read_bytes())
        sys.modules[module.__name__] = module  # again, in case an edit was undone
        return module
    except (Exception, SystemExit) as error:
        raise InputError(f"{role} {source} does not load: {first_line(error)}") from None


@cache
def _run_file(path: Path, code: bytes) -> ModuleType:
    """Run a file once for each content, so that a long-lived process sees an edit."""
    name = USER_FILES + os.fsencode(path).hex()
    module = sys.modules[name] = ModuleType(name)
    module.__file__ = str(path)
    exec(compile(code, path, "exec", dont_inherit=True), vars(module))
    return module


class _UserFileFinder:
    """Imports a user's file by its module name.

    That is how a process that `multiprocessing` has started afresh finds the file's functions.
    """

    @staticmethod
    def find_spec(name: str, *_: object, **__: object) -> ModuleSpec | None:
        if not name.startswith(USER_FILES):
            return None
        path = os.fsdecode(bytes.fromhex(name.removeprefix(USER_FILES)))
        return spec_from_file_location(name, path)


sys.meta_path.append(_UserFileFinder())
