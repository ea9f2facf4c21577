"""Which tests reach which statements.

Each statement in a function is made to set a byte of its own in a file that every process maps.
Unlike coverage.py, that sees into children that are killed or that serve several tests, and it
hardly slows the tests.
"""

import ast
import json
import mmap
import sys
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import psutil
import pytest

from .checkout import Checkout
from .trial import forked, run_pytest, usage

_HEADER = """
if not hasattr(_system := __import__("sys"), "reached"):
    with open({path!r}, "r+b") as _file:
        _system.reached = __import__("mmap").mmap(_file.fileno(), 0)
_mutation_flags_ = _system.reached
"""


class Statement(NamedTuple):
    path: str
    first: int
    last: int


class Reach:
    def __init__(self, checkout: Checkout) -> None:
        """Run the whole suite, unless the folder has its record, and then what failed again."""
        self._checkout, self._flags = checkout, checkout.folder / "flags"
        self.statements: list[Statement] = []
        self._texts = {path: self._marked(path, text) for path, text in checkout.sources().items()}
        self._on_import, *records = self._recorded("reach.jsonl", ["tests"])
        if failing := [record["test"] for record in records if record["failed"]]:
            records += self._recorded("reach-again.jsonl", failing)[1:]
        self.tests = {record["test"]: record for record in records if not record["failed"]}
        self.failing = [test for test in failing if test not in self.tests]
        for record in self.tests.values():
            record["reached"] = set(record["reached"])

    def _recorded(self, name: str, tests: list[str]) -> list[Any]:
        log = self._checkout.folder / name
        if not log.exists():
            self._flags.write_bytes(bytes(len(self.statements)))
            partial = log.with_suffix(".partial")

            def record() -> None:
                status = run_pytest(tests, _Recorder(self._flags, partial))
                if status in (pytest.ExitCode.OK, pytest.ExitCode.TESTS_FAILED):
                    partial.rename(log)

            with self._checkout.changed(self._texts):
                status = forked(self._checkout, record).wait()
            if not log.exists():
                sys.exit(f"The tests stopped early, with status {status}. See pytest.log.")
        return [json.loads(line) for line in log.read_text().splitlines()]

    def unreached(self) -> list[Statement]:
        reached = set(self._on_import).union(*(test["reached"] for test in self.tests.values()))
        return [each for index, each in enumerate(self.statements) if index not in reached]

    def tests_for(self, path: str, line: int) -> list[str]:
        """List the tests that reach a line: first the quick ones that are mostly about its file.

        A line that runs on import then faces all the others too.
        """
        in_file = {index for index, each in enumerate(self.statements) if each.path == path}
        around = [i for i in in_file if self.statements[i].first <= line <= self.statements[i].last]
        innermost = max(around, key=lambda index: self.statements[index].first, default=None)
        reaching = [name for name, test in self.tests.items() if innermost in test["reached"]]
        ordered = self._ordered(reaching, in_file)
        if innermost is None or innermost in self._on_import:
            ordered += self._ordered(sorted(self.tests.keys() - reaching), in_file)
        return ordered

    def _ordered(self, names: list[str], in_file: set[int]) -> list[str]:
        price = {}
        for name in names:
            reached, cpu = self.tests[name]["reached"], self.tests[name]["cpu"]
            share = (len(reached & in_file) + 0.01) / (len(reached) + 50)
            price[name] = (cpu + 0.02) / share
        cases: Counter[str] = Counter()
        for name in sorted(price, key=price.__getitem__):  # a function's later cases add less
            function = name.partition("[")[0]
            cases[function] += 1
            price[name] *= cases[function]
        return sorted(price, key=price.__getitem__)

    def _marked(self, path: str, text: str) -> str:
        module = ast.parse(text)
        functions = (node for node in ast.walk(module) if isinstance(node, ast.FunctionDef))
        for node in dict.fromkeys(node for function in functions for node in ast.walk(function)):
            for field in ("body", "orelse", "finalbody"):
                if isinstance(block := getattr(node, field, None), list):
                    block[:] = list(self._marked_block(path, block))
        start = sum(map(_must_lead, module.body[:2]))
        module.body[start:start] = ast.parse(_HEADER.format(path=str(self._flags))).body
        return ast.unparse(module)

    def _marked_block(self, path: str, block: list[ast.stmt]) -> Iterator[ast.stmt]:
        for statement in block:
            if not _must_lead(statement):
                yield ast.parse(f"_mutation_flags_[{len(self.statements)}] = 1").body[0]
                self.statements.append(Statement(path, statement.lineno, statement.end_lineno))
            yield statement


def _must_lead(statement: ast.stmt) -> bool:
    """Say whether it is a docstring, or an import from the future."""
    if isinstance(statement, ast.ImportFrom):
        return statement.module == "__future__"
    return isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant)


class _Recorder:
    """A plug-in for pytest that logs what collecting reaches, and then what each test does."""

    def __init__(self, flags: Path, log: Path) -> None:
        with flags.open("r+b") as file:
            self._flags = np.frombuffer(mmap.mmap(file.fileno(), 0), np.uint8)
        self._log = log.open("w", buffering=1)
        self._of_fixture: dict[str, set[int]] = {}
        self._failed = False

    def _take(self) -> set[int]:
        reached = np.flatnonzero(self._flags)
        self._flags[reached] = 0
        return set(reached.tolist())

    def pytest_collection_finish(self) -> None:
        print(json.dumps(sorted(self._take())), file=self._log)

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        self._failed |= report.failed

    @pytest.hookimpl(wrapper=True)
    def pytest_fixture_setup(self, fixturedef: pytest.FixtureDef[Any]) -> Iterator[None]:
        """Credit a shared fixture's work to every test that uses it."""
        value = yield
        if fixturedef.scope != "function":
            reached = np.flatnonzero(self._flags).tolist()
            self._of_fixture.setdefault(fixturedef.argname, set()).update(reached)
        return value

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_protocol(self, item: pytest.Function) -> Iterator[None]:
        _clear_caches()
        self._failed, cpu, wall = False, usage(psutil.Process()).cpu, time.monotonic()
        value = yield
        shared = (self._of_fixture.get(name, ()) for name in item.fixturenames)
        record = {
            "test": item.nodeid,
            "failed": self._failed,
            "cpu": max(usage(psutil.Process()).cpu - cpu, 0),
            "wall": time.monotonic() - wall,
            "reached": sorted(self._take().union(*shared)),
        }
        print(json.dumps(record), file=self._log)
        return value


def _clear_caches() -> None:
    """A test that gets a cached value depends on the code that made it."""
    for name, module in list(sys.modules.items()):
        if name.startswith("unseat."):
            for value in vars(module).values():
                if hasattr(type(value), "cache_clear"):
                    value.cache_clear()
