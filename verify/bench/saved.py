"""Saved runs, and what has changed since one. A saved run is only data: nothing in it is run."""

import json
import os
from collections.abc import Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from unseat.election.errors import InputError
from unseat.election.storage import read_json, require_version, stamped, to_json
from unseat.verify.bench import unfinished
from unseat.verify.bench.runs import Run, read_run

NAME = "run.json"
DIRECTIONS = ("worse", "better", "different", "missing")


class Change(NamedTuple):
    kind: str
    """changed, unsettled or missing."""
    before: Run
    after: Run | None

    @property
    def direction(self) -> str:
        """Say which way an answer has moved: towards the optimum of its instance, or away.

        It is only `different` where it is as close as before, as an exact solver's is after a
        change of rule.
        """
        before, after = self.before, self.after
        if after is None:
            return "missing"
        if before.answered != after.answered:
            return "better" if after.answered else "worse"
        if before.gap is not None and after.gap is not None:
            loss = after.gap - before.gap
        elif before.answered and before.digest == after.digest:
            loss = (after.upper - after.lower) - (before.upper - before.lower)
        else:
            loss = 0
        return "worse" if loss > 0 else "better" if loss < 0 else "different"

    def to_dict(self) -> dict[str, Any]:
        def answer(run: Run | None) -> dict[str, Any] | None:
            return run and {"status": run.status, "lower": run.lower, "upper": run.upper}

        what = {"kind": self.kind, "direction": self.direction}
        where = {**self.before.question._asdict(), "solver": self.before.solver}
        return what | where | {"before": answer(self.before), "after": answer(self.after)}


def saved_text(about: Mapping[str, Any], runs: Sequence[Run]) -> str:
    """Write one run on each line, so that version control shows which changed."""
    head = to_json(stamped("run", {**about, "columns": Run._fields})).removesuffix("\n}\n")
    rows = ",\n".join(f"    {json.dumps(run)}" for run in runs)
    return f'{head},\n  "runs": [\n{rows}\n  ]\n}}\n'


def saved_file(path: Path) -> Path:
    return path / NAME if os.path.isdir(path) else path


def load_runs(path: Path) -> list[Run]:
    """Read a saved run: its folder, or the file in it."""
    file = saved_file(path)
    if not os.path.exists(file) and os.path.exists(file.with_name(unfinished.NAME)):
        raise InputError(f"the run in {file.parent} is not finished: repeat its command to resume")
    data = read_json(file)
    try:
        if data.get("format") != "unseat-run":
            raise InputError(f"not a saved run: bench --out writes one as {NAME}")
        require_version(data)
        rows = data.get("runs")
        if data.get("columns") != list(Run._fields) or not isinstance(rows, list) or not rows:
            raise InputError('its "columns" or "runs" are missing or altered')
        runs, limit = [read_run(row) for row in rows], data.get("time_limit")
        return [r.within(float(limit)) for r in runs] if isinstance(limit, int | Decimal) else runs
    except InputError as error:
        raise InputError(f"{file}: {error}") from None


def changes(old: Sequence[Run], new: Sequence[Run]) -> list[Change]:
    """Pair each old run with the new one for the same question, or else for the same content."""
    named = {(run.question, run.solver): run for run in new}
    moved = {(run.digest, run.solver): run for run in new}
    found = []
    for before in old:
        after = named.get((before.question, before.solver)) or moved.get(
            (before.digest, before.solver)
        )
        if kind := _kind(before, after):
            found.append(Change(kind, before, after))
    return found


def _kind(before: Run, after: Run | None) -> str | None:
    """Time alone is no change, and nor is an answer within the interval that a timeout left."""
    if after is None:
        return "missing"
    if after.lower > before.upper or after.upper < before.lower:
        return "changed"
    if before.status != "ok":
        return None
    if after.status != "ok":
        return "unsettled"
    return "changed" if (before.lower, before.upper) != (after.lower, after.upper) else None
