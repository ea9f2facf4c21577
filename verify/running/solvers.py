"""The table of solvers, and running one. A new solver is one module and one row."""

import sys
import time
import traceback
from collections.abc import Callable, Iterable
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from unseat.election.deadline import Deadline
from unseat.election.errors import InputError, did_you_mean, failed_import, quote
from unseat.election.instance import Instance
from unseat.election.result import Claim, Cutoffs, Refusal, Result
from unseat.verify.running.plugins.naming import PROGRAM, distinct

_T = TypeVar("_T")

Solver = str | Callable[[Instance], Any]
"""A row's name, `file.py:function`, `module:function`, `exec:COMMAND`, or a function itself."""


class ShippedSolver(NamedTuple):
    module: str
    """Has `solve(instance, deadline)`, and may have `cutoffs(instance, deadline)`."""
    claim: Claim
    every: int = 1
    """Unless it is named, the fuzzer runs it on one case in this many."""
    default: bool = True
    truncates: bool = False
    """Whether `module` answers for ballots that may stop early."""
    edits: str | None = None
    """The module whose `solve` answers for changed and deleted ballots, truncated or not."""
    engines: bool = False
    """Whether `NAME:ENGINE` passes an `engine` to its `solve`."""
    weak_spot: str | None = None
    """A generator that aims at it. The fuzzer runs it ten times as often on those cases."""

    def is_due(self, number: int, generator: str) -> bool:
        return (
            number % (max(self.every // 10, 1) if generator == self.weak_spot else self.every) == 0
        )


SOLVERS = {
    "certified": ShippedSolver(
        "oracle.certified", "exact", truncates=True, edits="oracle.edits.answers"
    ),
    "bound": ShippedSolver("oracle.bound", "upper bound", truncates=True),
    "enumerate": ShippedSolver(
        "reference.enumeration",
        "exact",
        every=5,
        truncates=True,
        edits="reference.edits.enumeration",
    ),
    "cpsat": ShippedSolver(
        "reference.cpsat", "exact", every=25, truncates=True, edits="reference.edits.cpsat"
    ),
    "pulp": ShippedSolver("reference.ilp", "exact", every=50, engines=True, weak_spot="clustered"),
    "flow": ShippedSolver("reference.flow", "upper bound", every=10),
    "greedy": ShippedSolver(
        "baselines.greedy", "lower bound", every=25, edits="baselines.greedy_edits"
    ),
    "lp-rounding": ShippedSolver("baselines.lp_rounding", "lower bound", every=25),
    "reverse": ShippedSolver("baselines.reverse", "lower bound", every=25),
    "average-fit": ShippedSolver("baselines.average_fit", "lower bound", every=25),
    "largest-fit": ShippedSolver("baselines.largest_fit", "lower bound", every=25),
    "published": ShippedSolver("baselines.published", "exact", default=False),
}

DEFAULT = tuple(name for name, row in SOLVERS.items() if row.default)
TRUSTED = ("certified", "enumerate")
"""What a solver under test is compared with."""
BASELINES = tuple(name for name in DEFAULT if SOLVERS[name].claim == "lower bound")


def name_of(solver: Solver) -> str:
    """A function's name is never one that would load another solver."""
    if isinstance(solver, str):
        return solver
    name = str(getattr(solver, "__name__", "function")).replace(":", " ")
    return f"{name} (yours)" if name in SOLVERS else name


def row_of(solver: Solver) -> ShippedSolver | None:
    """Return the row of a shipped solver, and None for a user's."""
    name, _, engine = name_of(solver).partition(":")
    row = SOLVERS.get(name)
    return row if row and (name == solver or (engine and row.engines)) else None


def is_plugin(solver: Solver) -> bool:
    """Tell a user's solver from a shipped one, and refuse a name that is neither."""
    if callable(solver):
        return True
    if not isinstance(solver, str) or not (solver in SOLVERS or ":" in solver):
        raise InputError(
            f"unknown solver {quote(solver)}{did_you_mean(str(solver), SOLVERS)}: "
            f"use {', '.join(SOLVERS)}, file.py:function or exec:COMMAND"
        )
    return row_of(solver) is None


def is_program(solver: Solver) -> bool:
    return isinstance(solver, str) and PROGRAM.match(solver) is not None


def chosen(listed: Iterable[Solver]) -> tuple[Solver, ...]:
    """Validate the solvers that a user names, and give each a name of its own."""
    named = list(listed)
    for solver in named:
        if not is_plugin(solver) and (engine := name_of(solver).partition(":")[2]):
            from unseat.reference.engines import require_engine

            require_engine(engine)
    return distinct(named, name_of)


def module_for(solver: str, instance: Instance | None) -> str:
    """Name the module in which a shipped solver answers this kind of instance."""
    row = SOLVERS[solver.partition(":")[0]]
    if instance and instance.action != "add":
        if row.edits is None:
            raise Refusal("unsupported", "it takes added ballots only")
        return row.edits
    if instance and instance.truncate and not row.truncates:
        raise Refusal("unsupported", "it takes complete ballots only")
    return row.module


def load(solver: Solver, instance: Instance | None = None) -> Any:
    """Import a solver, and return what has its `solve` for this kind of instance."""
    if is_plugin(solver):
        from unseat.verify.running.plugins.loading import load_plugin

        return load_plugin(solver, name_of(solver))
    name = f"unseat.{module_for(name_of(solver), instance)}"
    try:
        return sys.modules.get(name) or import_module(name)
    except Exception as error:
        if why := failed_import(error):
            raise Refusal("unavailable", why) from None
        raise


def run(solver: Solver, instance: Instance, time_limit: float) -> Result:
    """Run a solver in this process. A refusal or an exception becomes the status."""
    start, name, row = time.perf_counter(), name_of(solver), row_of(solver)
    engine = {"engine": name.partition(":")[2]} if row and ":" in name else {}
    try:
        module = load(solver, instance)
        start = time.perf_counter()
        result: Result = _guarded(
            solver, lambda: module.solve(instance, Deadline(time_limit), **engine)
        )
    except Refusal as refusal:
        return declined(solver, instance, refusal, time.perf_counter() - start)
    seconds = time.perf_counter() - start
    claim = row.claim if row and result.claim == "exact" else result.claim  # it may claim less
    return replace(result, solver=name, claim=claim, seconds=seconds)


def run_cutoffs(solver: Solver, instance: Instance, time_limit: float) -> list[Cutoffs]:
    """Return a solver's claims about each level, or raise its Refusal."""
    module = load(solver, instance)
    if not hasattr(module, "cutoffs"):
        raise Refusal("unsupported", "it gives no cutoffs")
    rows: list[Cutoffs] = _guarded(solver, lambda: module.cutoffs(instance, Deadline(time_limit)))
    return rows


def declined(solver: Solver, instance: Instance, refusal: Refusal, seconds: float) -> Result:
    """Build the result that claims nothing."""
    row, name, most = row_of(solver), name_of(solver), instance.max_level
    claim = row.claim if row else "exact"
    return Result(0, most, None, refusal.status, str(refusal), None, name, claim, seconds)


def require_reference(results: Iterable[Result]) -> None:
    """Stop a campaign or a benchmark in which `certified` cannot run: it would test nothing."""
    for result in results:
        if (result.solver, result.status) == ("certified", "unavailable"):
            raise InputError(f"certified cannot run, since {result.detail}: install it again")


def _guarded(solver: Solver, call: Callable[[], _T]) -> _T:
    try:
        return call()
    except Refusal:
        raise
    except (Exception, SystemExit) as error:
        if row_of(solver) and (why := failed_import(error)):
            raise Refusal("unavailable", why) from None
        raise Refusal("crashed", describe(error)) from error


def describe(error: BaseException) -> str:
    """Name an exception and its place on one line. The part before the colon identifies it."""
    frame = traceback.extract_tb(error.__traceback__)[-1]
    message = str(error).partition("\n")[0][:200]
    return f"{type(error).__name__} in {Path(frame.filename).name}, line {frame.lineno}: {message}"
