"""Running independent tasks on local processes, or on a Dask cluster."""

import os
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from contextlib import closing
from functools import partial
from itertools import islice
from math import inf
from typing import TypeVar

from unseat.election.deadline import Deadline
from unseat.election.errors import InputError
from unseat.verify.running.pool import PooledProcess, borrow
from unseat.verify.running.process import POLL_SECONDS, Died

_T = TypeVar("_T")
_R = TypeVar("_R")

ATTEMPTS = 3
BUNDLE_SECONDS = 0.2
"""Quick items travel in bundles that take about this long."""
LARGEST_BUNDLE = 64


def worker_count(workers: int | None) -> int:
    """Default to one for each core that this process may use."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return workers or cores or 1


def run_tasks(
    function: Callable[[_T], _R],
    tasks: Iterable[_T],
    workers: int | None,
    scheduler: str | None,
    deadline: Deadline | None = None,
) -> Generator[_R, None, None]:
    """Yield results as they finish. Tasks are drawn lazily, and one whose worker dies is rerun.

    With 0 `workers`, the tasks run in this process. `deadline` ends the wait for a cluster.
    """
    if scheduler is not None:
        from unseat.verify.running.cluster import on_cluster

        yield from on_cluster(function, tasks, scheduler, deadline or Deadline(inf))
    elif workers == 0:
        yield from map(function, tasks)
    else:
        yield from _on_processes(function, tasks, worker_count(workers))


def run_each(
    function: Callable[[_T], _R], items: Iterable[_T], workers: int | None, scheduler: str | None
) -> Generator[list[_R], None, None]:
    """Yield the results for many items, a few at a time, whether they are quick or slow."""
    waiting, size = deque(items), 1

    def bundles() -> Iterator[list[_T]]:
        while waiting:
            yield [waiting.popleft() for _ in range(min(size, len(waiting)))]

    while waiting:
        tasks = run_tasks(partial(_run_some, function), bundles(), workers, scheduler)
        with closing(tasks):
            for results, left, seconds in tasks:
                waiting.extendleft(reversed(left))
                fitting = int(BUNDLE_SECONDS * len(results) / (seconds + 1e-9))
                size = max(1, min(fitting, 4 * len(results), LARGEST_BUNDLE))
                yield results
        size = 1


def _run_some(function: Callable[[_T], _R], items: list[_T]) -> tuple[list[_R], list[_T], float]:
    """Hand back the rest of a bundle that turns out slow, so that a kill loses little."""
    start, results = time.monotonic(), []
    for item in items:
        results.append(function(item))
        if time.monotonic() - start > 3 * BUNDLE_SECONDS:
            break
    return results, items[len(results) :], time.monotonic() - start


def _on_processes(
    function: Callable[[_T], _R], tasks: Iterable[_T], workers: int
) -> Generator[_R, None, None]:
    waiting, stopped = iter(tasks), False

    def attempt(child: PooledProcess, task: _T) -> _R:
        for _ in range(ATTEMPTS):
            try:
                return child.call(function, task)
            except Died as death:
                why = f"a worker was lost {ATTEMPTS} times on one task: {death}"
                if stopped:
                    break
        raise InputError(why)

    with ThreadPoolExecutor(workers) as pool:
        first = [(borrow("worker"), task) for task in islice(waiting, workers)]
        running = {pool.submit(attempt, child, task): child for child, task in first}
        try:
            while running:
                # On Windows, Ctrl-C does not interrupt a wait that has no timeout.
                for future in wait(running, POLL_SECONDS, FIRST_COMPLETED).done:
                    result, child = future.result(), running.pop(future)
                    for task in islice(waiting, 1):
                        running[pool.submit(attempt, child, task)] = child
                    yield result
        finally:
            stopped = True
            while True:  # a thread may have been about to start its process
                for child in running.values():
                    child.close()
                if not wait(running, POLL_SECONDS).not_done:
                    break
            for child, _ in first:
                child.give_back()
