"""k* against the coalition's size."""

from typing import Unpack

from unseat.api.argument_types import Conventions, Scores
from unseat.api.inputs import make_instance, seconds, uniform
from unseat.api.margin import MAX_LEVELS
from unseat.election.deadline import TIME_LIMIT, Deadline
from unseat.election.errors import InputError
from unseat.election.numbers import whole
from unseat.election.rules import Rule
from unseat.report.answers.sweep import SweepReport


def sweep(
    scores: Scores,
    rule: Rule | None = None,
    k: int | None = None,
    m: int | str | None = None,
    *,
    steps: int = 20,
    time_limit: float = TIME_LIMIT,
    **conventions: Unpack[Conventions],
) -> SweepReport:
    """Solve for coalitions from 0 to `m`, in at most `steps` even steps.

    >>> {m: r.k_star for m, r in sweep([30, 20, 15, 5], "plurality", 2, 60, steps=3).items()}
    {0: 0, 20: 1, 40: 1, 60: 2}
    """
    import unseat.oracle.sweep

    instance = uniform(make_instance(scores, rule, k, m, **conventions))
    steps = min(whole(steps, "steps", 1), max(instance.m, 1))
    if steps > MAX_LEVELS:
        raise InputError(f"a sweep has at most {MAX_LEVELS:,} steps")
    sizes = sorted({instance.m * step // steps for step in range(steps + 1)})
    results = unseat.oracle.sweep.sweep(instance, sizes, Deadline(seconds(time_limit)))
    return SweepReport(zip(sizes, results, strict=True)).about(instance)
