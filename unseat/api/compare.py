"""Running several solvers on one election. The harness is imported only when it is used."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Unpack

from unseat.api.argument_types import Conventions, Scores
from unseat.api.inputs import make_instance, seconds
from unseat.election.deadline import TIME_LIMIT
from unseat.election.rules import Rule
from unseat.election.sequences import one_or_many
from unseat.verify.running.solvers import Solver

if TYPE_CHECKING:
    from unseat.report.harness.comparison import ComparisonReport


def compare(
    scores: Scores,
    rule: Rule | None = None,
    k: int | None = None,
    m: int | str | None = None,
    solvers: Sequence[Solver] = (),
    time_limit: float = TIME_LIMIT,
    **conventions: Unpack[Conventions],
) -> ComparisonReport:
    """Run `solvers` (by default all but `published`), and report claims that cannot both hold."""
    from unseat.report.harness.comparison import ComparisonReport
    from unseat.verify import comparison

    instance, limit = make_instance(scores, rule, k, m, **conventions), seconds(time_limit)
    found = comparison.compare(instance, one_or_many(solvers), limit)
    return ComparisonReport(**vars(found), time_limit=limit)
