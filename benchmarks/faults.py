"""How soon the harness catches seeded faults, beside the paper's uniform protocol."""

from collections.abc import Iterator
from statistics import median

import unseat
from benchmarks import faulty_solvers
from benchmarks.measure import Row, share

BUDGET = 5000
CONTROL = 500
SEEDS = range(3)


def cases_needed(name: str, budget: int, **options: object) -> int | None:
    """Return the number of the first case that convicts a faulty solver, counting from 1."""
    solver = f"{faulty_solvers.__file__}:{name}"
    campaign = unseat.fuzz([solver], cases=budget, stop_early=True, workers=1, **options)
    wrong = (f for f in campaign.findings if f.solver == solver and "hang" not in f.cause)
    return min((finding.case + 1 for finding in wrong), default=None)


def _spread(needed: list[int | None]) -> str:
    caught = [cases for cases in needed if cases is not None]
    return f"median {median(caught):,.0f}, most {max(caught):,} cases" if caught else "never"


def paper_faults() -> Iterator[Row]:
    campaigns = [unseat.fuzz(["published"], cases=200, seed=seed) for seed in range(10)]
    largest = [max((f.instance.x for f in c.findings), default=99) for c in campaigns]
    work = "`published`: seeds with findings in 200 cases, all shrunk to x ≤ 7"
    yield share(work, sum(x <= 7 for x in largest), 10, 1)
    for name, budget in (("bound_as_exact", 2000), ("bound_at_two", 20_000)):
        needed = [cases_needed(name, budget, rules=["borda"], seed=seed) for seed in range(10)]
        work = (
            f"Borda, a plug-in that {faulty_solvers.FAULTS[name]}: seeds caught in {budget:,} cases"
        )
        yield share(work, 10 - needed.count(None), 10, 1, f" ({_spread(needed)})")
    clean = unseat.fuzz([f"{faulty_solvers.__file__}:correct"], cases=BUDGET)
    yield Row(
        f"A correct plug-in, {BUDGET:,} cases",
        f"{len(clean.findings)} findings",
        "none",
        clean.passed,
    )


def seeded_faults() -> Iterator[Row]:
    ours, theirs = [], []
    for name, fault in faulty_solvers.FAULTS.items():
        needed = [cases_needed(name, BUDGET, seed=seed) for seed in SEEDS]
        ours.append(None if None in needed else max(needed))
        theirs.append(cases_needed(name, BUDGET, generator="uniform"))
        counts = ", ".join("missed" if n is None else f"{n:,}" for n in needed)
        uniform = "missed" if theirs[-1] is None else f"{theirs[-1]:,}"
        yield Row(f"A solver that {fault}", f"{counts}; uniform: {uniform}")
    total = len(ours)
    yield share(f"Caught in {BUDGET:,} cases on every seed", total - ours.count(None), total, 1)
    yield share(
        f"Caught by the uniform protocol in {BUDGET:,}", total - theirs.count(None), total, None
    )
    soon = sum(cases is not None and cases <= 1200 for cases in theirs)
    yield share("Caught by the uniform protocol in the paper's 1,200", soon, total, None)


def edit_faults() -> Iterator[Row]:
    """The faults of solvers for changed, deleted and truncated ballots."""
    trials = [
        (name, f"`--action {action}`", {"action": action})
        for action in ("change", "delete")
        for name in faulty_solvers.EDIT_FAULTS
    ]
    trials += [
        (
            "never_stops_early",
            f"`--action {action} --truncate`",
            {"action": action, "truncate": True},
        )
        for action in ("add", "change")
    ]
    for name, flags, options in trials:
        needed = [cases_needed(name, BUDGET, seed=seed, **options) for seed in SEEDS]
        work = f"{flags}, a solver that {getattr(faulty_solvers, name).__doc__}: seeds caught"
        yield share(work, len(needed) - needed.count(None), len(needed), 1, f" ({_spread(needed)})")
    for action in ("change", "delete"):
        clean = unseat.fuzz([f"{faulty_solvers.__file__}:any_aim"], cases=CONTROL, action=action)
        work = f"`--action {action}`, the same solver with no fault, {CONTROL:,} cases"
        yield Row(work, f"{len(clean.findings)} findings", "none", clean.passed)
