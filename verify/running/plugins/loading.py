"""Users' solvers: loading one, and deciding which instances it is handed."""

import os
import sys
from collections.abc import Callable
from contextlib import suppress
from hashlib import file_digest
from typing import Any

from unseat.election.deadline import Deadline
from unseat.election.errors import InputError, quote
from unseat.election.instance import ACTIONS, Instance
from unseat.election.result import Cutoffs, Refusal, Result
from unseat.election.sequences import one_or_many
from unseat.election.user_code import load_function
from unseat.verify.running.plugins.answers import read_answer, read_cutoffs
from unseat.verify.running.plugins.naming import PROGRAM
from unseat.verify.running.plugins.programs import program, words_of

KINDS = (*ACTIONS, "truncate")
"""What a plug-in may list in `accepts`. If it lists no action, it takes added ballots."""


class Plugin:
    """A function from an instance to an answer (docs/plugins.md)."""

    def __init__(self, function: Callable[[Instance], Any], name: str) -> None:
        self._function = function
        self._accepts: list[Any] = one_or_many(getattr(function, "accepts", ()))
        for kind in self._accepts:
            if kind not in KINDS:
                known = ", ".join(KINDS)
                raise InputError(f"solver {name} accepts {quote(kind)}, which is none of {known}")
        if not set(self._accepts) & set(ACTIONS):
            self._accepts.append("add")

    def solve(self, instance: Instance, deadline: Deadline) -> Result:
        return read_answer(self._call(self._function, instance), instance)

    def cutoffs(self, instance: Instance, deadline: Deadline) -> list[Cutoffs]:
        """Read the function's attribute `cutoffs`, which gives (level, B_min, B_max) triples."""
        if not hasattr(self._function, "cutoffs") or instance.action != "add":
            raise Refusal("unsupported", "it gives no cutoffs")
        return read_cutoffs(self._call(self._function.cutoffs, instance), instance)

    def _call(self, function: Callable[[Instance], Any], instance: Instance) -> Any:
        for kind in (instance.action, *["truncate"] * instance.truncate):
            if kind not in self._accepts:
                raise Refusal("unsupported", f'it does not declare that it accepts "{kind}"')
        if instance.coalition or instance.tie_break != "against":
            raise Refusal("unsupported", "a plug-in gets equal ballots and ties against")
        try:
            answer = function(instance)
        except NotImplementedError:
            answer = None
        if answer is None:
            raise Refusal("unsupported", "the plug-in declined")
        return answer


def load_plugin(solver: str | Callable[[Instance], Any], name: str) -> Plugin:
    if callable(solver):
        return Plugin(solver, name)
    if PROGRAM.match(solver):
        return Plugin(program(solver), name)
    return Plugin(load_function(solver, "solver"), name)


def code_digests(solver: str) -> list[str]:
    """Hash the files that a plug-in's name points to, so that an edit can be noticed."""
    if PROGRAM.match(solver):
        files = words_of(solver)
    else:
        source = solver.rpartition(":")[0]
        stem = source.replace(".", "/")
        modules = (f"{stem}.py", f"{stem}/__init__.py")
        files = [source, *(f"{folder or '.'}/{m}" for folder in ("", *sys.path) for m in modules)]
    digests = set()
    for name in filter(os.path.isfile, files):
        with suppress(OSError), open(name, "rb") as file:
            digests.add(file_digest(file, "sha256").hexdigest())
    return sorted(digests)
