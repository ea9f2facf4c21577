"""Running tasks on a Dask cluster. Trouble with the cluster is bad input, and never a finding."""

import logging
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Any, TypeVar

from unseat.election.deadline import Deadline
from unseat.election.errors import InputError
from unseat.election.user_code import first_line
from unseat.verify.running import pool

_T = TypeVar("_T")
_R = TypeVar("_R")

CONNECT_SECONDS = 10.0
WORKER_SECONDS = 20.0
"""How long a cluster may be without workers, or silent after the deadline."""
POLL_SECONDS = 0.02
CENSUS_SECONDS = 0.5


def on_cluster(
    function: Callable[[_T], _R], tasks: Iterable[_T], address: str, deadline: Deadline
) -> Generator[_R, None, None]:
    with _connected(address) as client:
        try:
            yield from _results(client, function, iter(tasks), deadline)
        except InputError:
            raise
        except Exception as error:
            if client.status != "running" or isinstance(error, CancelledError | OSError):
                raise InputError(f"lost the Dask scheduler at {address}") from None
            raise InputError(f"a Dask worker at {address} failed: {first_line(error)}") from None


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: install unseat with the extra [dask]") from None
    logger = logging.getLogger("distributed")
    level = logger.level
    logger.setLevel(logging.CRITICAL + 1)  # it logs a traceback for each message that it loses
    try:
        try:
            client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            why = str(error).partition("\n")[0]
            raise InputError(f"no Dask scheduler at {address}: {why}") from None
        try:
            yield client
        finally:
            with suppress(Exception):
                if client.status == "running":
                    client.run(_leave_worker, on_error="ignore", callback_timeout=CONNECT_SECONDS)
            with suppress(Exception):
                client.close(timeout=2)
    finally:
        logger.setLevel(level)


def _leave_worker() -> None:
    """The worker is not ours, so no process of the job is to stay on it."""
    pool.end_job()
    pool.close_idle()


def _results(
    client: Any, function: Callable[[_T], _R], waiting: Iterator[_T], deadline: Deadline
) -> Iterator[_R]:
    running: list[Any] = []
    threads, census = 0, Deadline(0)
    staffed, heard = Deadline(WORKER_SECONDS), Deadline(WORKER_SECONDS)
    while True:
        if client.status != "running":
            raise ConnectionError
        if census.expired:
            asked = client.sync(client.scheduler.ncores, callback_timeout=WORKER_SECONDS)
            threads, census = sum(asked.values()), Deadline(CENSUS_SECONDS)
        if threads:
            staffed = Deadline(WORKER_SECONDS)
        elif staffed.expired or deadline.expired:
            where = client.scheduler.address
            raise InputError(f"the Dask scheduler at {where} has no workers: start some")
        for task in islice(waiting, max(2 * max(threads, 1) - len(running), 0)):
            running.append(client.submit(function, task, pure=False))
        finished = [future for future in running if future.done()]
        for future in finished:
            running.remove(future)
            yield future.result()
        if finished or not deadline.expired:
            heard = Deadline(WORKER_SECONDS)
        if not (running or finished) or heard.expired:  # the workers may be busy for others
            return
        time.sleep(0 if finished else POLL_SECONDS)
