"""Running solvers apart from the harness, so that a crash, a hang or a hog costs one answer."""

import secrets
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from itertools import takewhile
from typing import Any, Self, TypeVar

from unseat.election.deadline import INTERRUPTED, Deadline
from unseat.election.errors import InputError
from unseat.election.instance import Instance
from unseat.election.result import Cutoffs, Refusal, Result
from unseat.election.sequences import LONG
from unseat.verify.running import solvers
from unseat.verify.running.pool import PooledProcess, borrow, endings
from unseat.verify.running.process import MEGABYTE, Died, Hung, Stopped, installed_memory
from unseat.verify.running.solvers import Solver

_T = TypeVar("_T")

KILLED = "killed"
"""Starts the detail of a solver that had to be stopped from outside."""
LOAD_SECONDS = 120
SHORT_PATIENCE = 0.25
"""For a plug-in that is already known to hang."""
KEEP_SECONDS = 20.0
"""How long a worker keeps a runner for a job that sends it no task."""
_SHIPPED = "shipped solvers"


class Runner:
    """The shipped solvers share one child process, and each plug-in has its own.

    A function object cannot be sent to a child, and a long array is too big to, so those run here.
    """

    def __init__(
        self,
        time_limit: float,
        megabytes: int | None = None,
        *,
        punctual: bool = False,
        trusting: bool = False,
    ) -> None:
        """`punctual` kills a plug-in at the time limit. `trusting` runs shipped solvers here."""
        self.time_limit = time_limit
        self.patience: dict[str, float] = {}
        """Seconds after which a solver is killed, where that is not the usual."""
        self._megabytes = megabytes or installed_memory() // (2 * MEGABYTE)
        self._punctual, self._trusting = punctual, trusting
        self._children: dict[str, PooledProcess] = {}
        self._watch = Deadline(time_limit)
        self._start = 0.0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        while self._children:
            self._children.popitem()[1].give_back()

    def require(self, named: Iterable[Solver]) -> None:
        """Refuse, before any work, a plug-in that does not load."""
        for solver in named:
            if isinstance(solver, str) and solvers.is_plugin(solver):
                try:
                    self._loaded(solver, None)
                except Stopped:
                    return

    def accepted_by(self, plugin: Solver) -> list[str]:
        """List the kinds of instance that a plug-in takes. One that does not load is refused."""
        if not isinstance(plugin, str):
            return _accepted_by(plugin)
        return self._loaded(plugin, None).call(_accepted_by, plugin)

    def solve(self, solver: Solver, instance: Instance) -> Result:
        (result,) = self.solve_each([solver], instance)
        return result

    def solve_each(self, named: Sequence[Solver], instance: Instance) -> Iterator[Result]:
        """Yield the results in order. Shipped solvers that follow one another go in one message."""
        waiting = list(named)
        while waiting:
            together = list(takewhile(partial(self._is_ready, instance), waiting)) or waiting[:1]
            try:
                for result in self._calls(together[0], solvers.run, together, instance):
                    del waiting[0]
                    yield result
            except Refusal as refusal:
                seconds = time.perf_counter() - self._start
                yield solvers.declined(waiting.pop(0), instance, refusal, seconds)

    def cutoffs(self, solver: Solver, instance: Instance) -> list[Cutoffs]:
        return self.call(solver, solvers.run_cutoffs, solver, instance)

    def call(
        self, solver: Solver, function: Callable[..., _T], subject: Any, instance: Instance
    ) -> _T:
        """Return `function(subject, instance, time limit)` from the process of `solver`."""
        (value,) = self._calls(solver, function, [subject], instance)
        return value

    def _calls(
        self,
        solver: Solver,
        function: Callable[..., _T],
        subjects: Sequence[Any],
        instance: Instance,
    ) -> Iterator[_T]:
        """Yield a value for each subject in turn, or stop early. A `Refusal` is about the next."""
        self._start, limit, plugin = time.perf_counter(), self.time_limit, solvers.is_plugin(solver)
        if self._watch.interrupted:
            raise Refusal("timeout", INTERRUPTED)
        if not isinstance(solver, str) or (not plugin and (self._trusting or instance.x >= LONG)):
            yield function(subjects[0], instance, limit)
            return
        usual = (limit if self._punctual else 2 * limit + 1) if plugin else 2 * limit + 10
        patience = self.patience.get(solver, usual)
        try:
            child = self._loaded(solver, instance)
            arguments = [(subject, instance, limit) for subject in subjects]
            self._start = time.perf_counter()
            for value in child.calls(function, arguments, patience, self._megabytes):
                yield value
                self._start = time.perf_counter()
        except Stopped:
            raise Refusal("timeout", INTERRUPTED) from None
        except Hung:
            detail = f"{KILLED} after {patience:g} s with no answer"
            if solvers.is_program(solver):
                detail += " (a program must flush its output after each line)"
            raise Refusal("timeout", detail) from None
        except Died as death:
            raise Refusal("crashed", str(death)) from None

    def _is_ready(self, instance: Instance, solver: Solver) -> bool:
        """Whether a solver is a shipped one that its process has imported for this instance."""
        child = self._children.get(_SHIPPED)
        if child is None or not isinstance(solver, str) or solvers.row_of(solver) is None:
            return False
        try:
            return solvers.module_for(solver, instance) in child.loaded
        except Refusal:
            return False

    def _loaded(self, solver: str, instance: Instance | None) -> PooledProcess:
        """Import a solver in its process, off the clock."""
        plugin = solvers.is_plugin(solver)
        purpose = solver if plugin else _SHIPPED
        module = solver if plugin else solvers.module_for(solver, instance)
        if purpose not in self._children:
            self._children[purpose] = borrow(purpose, for_user=plugin)
        child = self._children[purpose]
        if module not in child.loaded:
            try:
                child.call(_load, solver, instance, patience=LOAD_SECONDS)
            except Stopped:
                raise
            except (Hung, Died) as failure:
                if not plugin:
                    raise Refusal("unavailable", "importing it ends the process") from None
                why = str(failure) or "it hangs"
                raise InputError(f"solver {solver} does not load: {why}") from None
            child.loaded.add(module)
        return child


def _accepted_by(plugin: Solver) -> list[str]:
    return list(solvers.load(plugin).accepts)


def _load(solver: str, instance: Instance | None) -> None:
    solvers.load(solver, instance)


@dataclass(frozen=True)
class JobRunners:
    """How a job of many tasks runs its solvers.

    It travels with each task, so that a worker can keep its runner, and the programs that the
    runner has started, from one task of the job to the next.
    """

    time_limit: float
    megabytes: int | None = None
    punctual: bool = False
    trusting: bool = False
    token: str = field(default_factory=lambda: secrets.token_hex(8))
    """Tells jobs apart, so that a long-lived worker sees an edited plug-in."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        _kept.close()

    @contextmanager
    def runner(self) -> Iterator[Runner]:
        runner = _kept.take(self.token) or Runner(
            self.time_limit, self.megabytes, punctual=self.punctual, trusting=self.trusting
        )
        try:
            yield runner
        finally:
            _kept.put(self.token, runner)


class _KeptRunners:
    """The runners of this process that wait for a job's next task.

    A cluster's worker is not told if the job's own process is killed, so none is kept for long.
    """

    def __init__(self) -> None:
        self._waiting: dict[Runner, tuple[str, float]] = {}
        self._lock = threading.Lock()
        self._sweeper: threading.Thread | None = None

    def take(self, token: str) -> Runner | None:
        with self._lock:
            for runner, (job, _) in self._waiting.items():
                if job == token:
                    del self._waiting[runner]
                    return runner
        return None

    def put(self, token: str, runner: Runner) -> None:
        with self._lock:
            self._waiting[runner] = token, time.monotonic()
            endings.add(self.close)
            if self._sweeper is None:
                self._sweeper = threading.Thread(target=self._sweep, daemon=True)
                self._sweeper.start()

    def close(self, idle_seconds: float = 0) -> None:
        """Close the runners that have waited at least so long."""
        with self._lock:
            latest = time.monotonic() - idle_seconds
            due = [runner for runner, (_, since) in self._waiting.items() if since <= latest]
            for runner in due:
                del self._waiting[runner]
        for runner in due:
            runner.close()

    def _sweep(self) -> None:
        while True:
            time.sleep(KEEP_SECONDS / 20)
            self.close(KEEP_SECONDS)
            with self._lock:
                if not self._waiting:
                    self._sweeper = None
                    return


_kept = _KeptRunners()
