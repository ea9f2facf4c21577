"""What it takes to repeat a run: its command, seed, limits, machine and versions."""

import os
import platform
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version
from typing import Any

from unseat.election.errors import as_typed
from unseat.election.readers.options import flag
from unseat.verify.bench.session import Setup
from unseat.verify.running.tasks import worker_count

PACKAGES = ("unseat", "numpy", "ortools", "pulp", "highspy", "networkx", "python-flint")


def about(
    setup: Setup, megabytes: int, paths: Sequence[str], flags: Mapping[str, Any]
) -> dict[str, Any]:
    limits = {"time_limit": f"{setup.time_limit:g}", "memory_limit": setup.memory_limit}
    words = _words({**flags, "seed": setup.seed, **limits, "out": setup.out})
    workers = "a Dask cluster" if setup.scheduler else f"workers: {worker_count(setup.workers)}"
    versions = {"Python": platform.python_version()}
    for package in PACKAGES:
        with suppress(PackageNotFoundError):
            versions[package] = version(package)
    return {
        "command": as_typed(["unseat", "bench", *paths, *words]),
        "seed": setup.seed,
        "time_limit": setup.time_limit,
        "memory_limit": megabytes,
        "machine": f"{platform.system()}, {platform.machine()}, {os.cpu_count()} cores; {workers}",
        "versions": versions,
    }


def _words(flags: Mapping[str, Any]) -> Iterator[str]:
    for key, given in flags.items():
        name = f"-{key}" if len(key) == 1 else flag(key)
        if isinstance(given, Mapping):
            given = [f"{column}={value}" for column, value in given.items()]
        for value in given if isinstance(given, list | tuple) else [given]:
            if value is True:
                yield name
            elif value is False and key == "truncate":
                yield "--no-truncate"
            elif value is not None and value is not False:
                yield from (name, str(value))
