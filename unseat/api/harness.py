"""Holding solvers to their claims. The harness is imported only when it is used."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Unpack

from unseat.api.argument_types import Conventions, Scores
from unseat.api.inputs import make_instance, seconds
from unseat.election.deadline import TIME_LIMIT, Deadline
from unseat.election.errors import InputError, quote
from unseat.election.instance import Action
from unseat.election.numbers import whole
from unseat.election.rules import Rule
from unseat.election.sequences import one_or_many
from unseat.verify.running.plugins.naming import distinct, rule_name
from unseat.verify.running.solvers import Solver, chosen

if TYPE_CHECKING:
    from unseat.report.harness.campaign_page import ShownCampaign
    from unseat.report.harness.comparison import ShownComparison
    from unseat.verify.cases.ingredients import AnySizeRule
    from unseat.verify.fuzzing.replay import Replay
    from unseat.verify.fuzzing.rule_check import RuleCheck, RuleChecks

CASES = 1000
CASE_TIME_LIMIT = 1.0
MAX_RULE_CANDIDATES = 2000


def compare(
    scores: Scores,
    rule: Rule | None = None,
    k: int | None = None,
    m: int | str | None = None,
    solvers: Sequence[Solver] = (),
    time_limit: float = TIME_LIMIT,
    **conventions: Unpack[Conventions],
) -> ShownComparison:
    """Run `solvers` (by default all but `published`), and report claims that cannot both hold."""
    from unseat.report.harness.comparison import ShownComparison
    from unseat.verify import comparison

    instance, limit = make_instance(scores, rule, k, m, **conventions), seconds(time_limit)
    found = comparison.compare(instance, one_or_many(solvers), limit)
    return ShownComparison(**vars(found), time_limit=limit)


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
) -> ShownCampaign:
    """Test solvers on generated instances, until `cases` are done or `time` seconds are up.

    A pass needs each solver to be checked on `min_checked` percent of the cases (10). Findings are
    saved in `out`, if given. `progress` is told the cases done and the causes found.
    """
    from unseat.report.harness.campaign_page import ShownCampaign
    from unseat.verify.cases.generators import require_generator
    from unseat.verify.cases.ingredients import Scope
    from unseat.verify.fuzzing.campaign import MIN_CHECKED, run_campaign
    from unseat.verify.fuzzing.worker_task import Plan

    scope = Scope(rules, max_candidates, max_m, action=action, truncate=truncate)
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
    return ShownCampaign(**vars(campaign))


def replay(
    path: str | os.PathLike[str], solver: Solver | None = None, time_limit: float = 5.0
) -> Replay:
    """Test a saved finding, or a folder of them, again: with its own solver, or with `solver`."""
    from unseat.verify.fuzzing import replay as replaying

    return replaying.replay(Path(path), solver, seconds(time_limit))


def check_rule(
    rule: Rule,
    candidates: int | range | str,
    *,
    m: int | None = None,
    cases: int = 100,
    seed: int = 0,
    time_limit: float = TIME_LIMIT,
    allow_inexact: bool = False,
) -> RuleCheck | RuleChecks:
    """Say whether the closed form is exact for a rule, and run the references under it.

    With `m`, the question is about that coalition size alone. For a range of `candidates`, such as
    "4-10", the result has one check in `sizes` for each, and they share the time.
    """
    from unseat.verify.cases.ingredients import whole_points
    from unseat.verify.fuzzing import rule_check

    sizes = _sizes(candidates)
    ladders = [whole_points(rule, x) for x in (sizes if isinstance(sizes, range) else [sizes])]
    size, count = None if m is None else whole(m, "m"), whole(cases, "cases", 1)
    seed, deadline, checks = whole(seed, "seed"), Deadline(seconds(time_limit)), []
    for done, points in enumerate(ladders):
        share = Deadline(deadline.remaining / (len(ladders) - done))
        exactness = rule_check.check_exactness(points, size, Deadline(share.seconds / 2))
        references = rule_check.run_references(
            points, count, seed, max(share.remaining, share.seconds / 2)
        )
        checks.append(
            rule_check.RuleCheck(
                **vars(exactness),
                candidates=len(points),
                references=references,
                allow_inexact=allow_inexact,
            )
        )
        if references.interrupted:
            raise KeyboardInterrupt
    return rule_check.RuleChecks(tuple(checks)) if isinstance(sizes, range) else checks[0]


def _sizes(candidates: int | range | str) -> int | range:
    ends = re.fullmatch(r"\s*(\d+)\s*(?:-|\.\.)\s*(\d+)\s*", str(candidates))
    sizes = range(int(ends[1]), int(ends[2]) + 1) if ends else candidates
    if not isinstance(sizes, range):
        sizes = whole(sizes, "candidates", 2)
    elif not sizes:
        raise InputError(f"the range of candidates {quote(candidates)} is empty")
    for x in (sizes[0], sizes[-1]) if isinstance(sizes, range) else (sizes,):
        if whole(x, "candidates", 2) > MAX_RULE_CANDIDATES:
            raise InputError(f"candidates must be at most {MAX_RULE_CANDIDATES:,}, not {x:,}")
    return sizes
