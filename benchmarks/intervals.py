"""How often the 95% intervals of `bench` hold the truth, and how often its test errs."""

from collections.abc import Callable, Iterator
from functools import cache
from unittest.mock import patch

import numpy as np

import unseat
from benchmarks.measure import Row
from unseat.verify.bench import inference
from unseat.verify.bench.summary import by_solver, grouped

SAMPLES = 1000
DRAWS = 2000
"""A tenth of what `bench` uses, which only adds noise to the ends."""
POPULATION = 20_000
Gaps = tuple[int, ...]
"""The gaps of one election's instances."""


def _independent(rate: float, sizes: tuple[int, ...] = (1,)) -> Callable[..., Gaps]:
    return lambda rng: (int(rng.choice(sizes)) if rng.random() < rate else 0,)


def _together(rate: float, most: int) -> Callable[..., Gaps]:
    """An election has up to `most` instances, and all miss by one seat or none does."""
    return lambda rng: (int(rng.random() < rate),) * int(rng.integers(1, most + 1))


def _largest_miss(rng: np.random.Generator) -> Gaps:
    return (1,) * 20 if rng.random() < 0.05 else (0, 0)


MODELS = {
    "3% miss by one seat": _independent(0.03),
    "3% miss by one to five seats": _independent(0.03, (1, 2, 3, 4, 5)),
    "10% miss by one seat or, one time in five, by eight": _independent(0.1, (1, 1, 1, 1, 8)),
    "50% miss by one to three seats": _independent(0.5, (1, 2, 3)),
    "1 to 20 instances each, which in 3% all miss": _together(0.03, 20),
    "1 to 20 instances each, which in 30% all miss": _together(0.3, 20),
}
BEYOND_THE_ASSUMPTION = {
    "3% miss by ten seats, and the rest by none": _independent(0.03, (10,)),
    "5% have ten times the instances, and only those miss": _largest_miss,
}


def coverage() -> Iterator[Row]:
    for name, model in (MODELS | BEYOND_THE_ASSUMPTION).items():
        rng = np.random.default_rng(0)
        population = [model(rng) for _ in range(POPULATION)]
        for elections in (5, 36) if name in MODELS else (36,):
            yield _coverage(name, population, elections, held=name in MODELS)


def real_coverage() -> Iterator[Row]:
    """The population is what three heuristics do on 72 elections at their critical sizes."""
    solvers = ["greedy", "reverse", "largest-fit"]
    found = unseat.bench(suites="mallows:72", m="critical", solvers=solvers, workers=1)
    for solver in solvers:
        elections = grouped(by_solver(found.runs)[solver], lambda run: run.instance).values()
        population = [tuple(run.gap for run in runs if run.gap is not None) for runs in elections]
        yield _coverage(f"`{solver}` on `mallows`", list(filter(None, population)), 36, held=True)


def sign_test() -> Iterator[Row]:
    """Two solvers are equally good, but each election favours one on all of its instances."""
    rng = np.random.default_rng(0)
    leads = rng.integers(-1, 2, (SAMPLES, 36)) * rng.integers(1, 21, (SAMPLES, 36))
    alarms = sum(inference.sign_test(sample) < 0.05 for sample in leads.tolist()) / SAMPLES
    yield Row("p < 0.05 between equally good solvers", f"{alarms:.1%}", "≤ 5%", alarms <= 0.05)


def _coverage(name: str, population: list[Gaps], elections: int, held: bool) -> Row:
    gaps = [gap for election in population for gap in election]
    truths = gaps.count(0) / len(gaps), sum(gaps) / len(gaps)
    rng, covered = np.random.default_rng(1), np.zeros(2)
    for picks in rng.integers(len(population), size=(SAMPLES, elections)):
        found = _estimates(tuple(sorted(population[pick] for pick in picks)))
        covered += [
            low <= truth <= high for (_, low, high), truth in zip(found, truths, strict=True)
        ]
    share, gap = covered / SAMPLES
    work, measured = f"{elections} elections: {name}", f"optimal {share:.1%}, mean gap {gap:.1%}"
    return (
        Row(work, measured, "≥ 95%", bool(min(share, gap) >= 0.95)) if held else Row(work, measured)
    )


@cache
@patch.object(inference, "DRAWS", DRAWS)
def _estimates(sample: tuple[Gaps, ...]) -> tuple[inference.Estimate, inference.Estimate]:
    return inference.share([[not gap for gap in gaps] for gaps in sample]), inference.mean_gap(
        sample
    )
