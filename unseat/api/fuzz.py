"""Fuzzing solvers, and replaying findings. The harness is imported only when it is used."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from unseat.api.inputs import seconds
from unseat.election.errors import InputError
from unseat.election.instance import Action
from unseat.election.numbers import whole
from unseat.election.rule_ranges import expanded
from unseat.election.sequences import one_or_many
from unseat.verify.running.plugins.naming import distinct, rule_name
from unseat.verify.running.solvers import Solver, chosen

if TYPE_CHECKING:
    from unseat.report.harness.campaign import CampaignReport
    from unseat.verify.cases.ingredients import AnySizeRule
    from unseat.verify.fuzzing.replay import Replay

CASES = 1000
CASE_TIME_LIMIT = 1.0


def fuzz(
    solvers: Sequence[Solver] = (),
    rules: Sequence[AnySizeRule] = (),
    *,
    seed: int = 0,
    cases: int | None = None,
    time: float | None = None,
    out: str | os.PathLike[str] | None = None,
    time_limit: float = CASE_TIME_LIMIT,
    max_candidates: int = 600,
    max_m: int = 10**7,
    generator: str | None = None,
    action: Action = "add",
    truncate: bool = False,
    min_checked: int | None = None,
    stop_early: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> CampaignReport:
    """Test solvers on generated instances, until `cases` are done or `time` seconds are up.

    A pass needs each solver to be checked on `min_checked` percent of the cases (10). Findings are
    saved in `out`, if given. `progress` is told the cases done and the causes found.
    """
    from unseat.report.harness.campaign import CampaignReport
    from unseat.verify.cases.generators import require_generator
    from unseat.verify.cases.ingredients import Scope
    from unseat.verify.fuzzing.campaign import MIN_CHECKED, run_campaign
    from unseat.verify.fuzzing.worker_task import Plan

    listed: list[Any] = expanded(one_or_many(rules))
    scope = Scope(listed, max_candidates, max_m, action=action, truncate=truncate)
    scope = replace(scope, rules=distinct(scope.rules, rule_name))
    require_generator(generator, action)
    if cases is None and time is None:
        cases = CASES
    percent = MIN_CHECKED if min_checked is None else whole(min_checked, "min_checked")
    if percent > 100:
        raise InputError(f"min_checked is a percentage of the cases, not {percent:,}")
    named = chosen(one_or_many(solvers))
    campaign = run_campaign(
        Plan(named, scope, whole(seed, "seed"), seconds(time_limit), generator),
        None if cases is None else whole(cases, "cases", 1),
        None if time is None else seconds(time, "time"),
        min_checked=percent,
        out=None if out is None else Path(out),
        workers=None if workers is None else whole(workers, "workers", 1),
        scheduler=scheduler,
        stop_early=stop_early,
        progress=progress,
    )
    return CampaignReport(**vars(campaign))


def replay(
    path: str | os.PathLike[str], solver: Solver | None = None, time_limit: float = 5.0
) -> Replay:
    """Test a saved finding, or a folder of them, again: with its own solver, or with `solver`."""
    from unseat.verify.fuzzing.replay import replay_findings

    return replay_findings(Path(path), solver, seconds(time_limit))
