"""What every experiment provides.

A module has `tasks(settings)`, which lists independent units of work as JSON objects; `run(task)`,
which returns raw rows; and `section(rows, settings)`, which draws conclusions from the rows alone.
"""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure

from unseat.report.render.table import ReportTable

Record = dict[str, Any]

TIME_LIMIT = 60.0
LEAST_REPEATS = 10
"""A claim about time gets no verdict from fewer measurements."""


@dataclass(frozen=True)
class Settings:
    quick: bool = False
    seed: int = 0
    data: Path | None = None


class Claim(NamedTuple):
    paper: str
    measured: str
    """The figure from this run, with the test that was applied to it."""
    reproduced: bool | None
    """None where the run could not test it, or where noise could decide it."""


class Picture(NamedTuple):
    name: str
    figure: Figure
    caption: str


@dataclass(frozen=True)
class Section:
    title: str
    method: str
    claims: Sequence[Claim]
    pictures: Sequence[Picture] = field(default_factory=list)
    table: ReportTable | None = None


def timing_claim(paper: str, measured: str, passes: Sequence[bool]) -> Claim:
    """Give a verdict on time only if nine in ten of its repeats agree. `passes` has their tests."""
    passed, repeats = sum(passes), len(passes)
    if repeats < LEAST_REPEATS:
        return Claim(paper, f"{measured} Too few repeats to tell that from noise.", None)
    measured += f" The test holds in {passed} of {repeats} repeats."
    if 10 * max(passed, repeats - passed) < 9 * repeats:
        return Claim(paper, f"{measured} That is too close to call.", None)
    return Claim(paper, measured, 2 * passed > repeats)


def grouped(rows: Iterable[Record], key: str) -> dict[Any, list[Record]]:
    """Split rows by a column, in order of first appearance."""
    groups: dict[Hashable, list[Record]] = {}
    for row in rows:
        groups.setdefault(row[key], []).append(row)
    return groups


def means(rows: Iterable[Record], by: str, column: str) -> dict[Any, float]:
    return {k: float(np.mean([r[column] for r in group])) for k, group in grouped(rows, by).items()}


def settled(rows: Sequence[Record]) -> str:
    """Say whether the curves show k* itself."""
    open_ = sum(row["lower"] < row["upper"] for row in rows)
    if open_:
        return f"{open_:,} of {len(rows):,} answers timed out, and count at their lower bound."
    return f"All {len(rows):,} answers are certified exact."
