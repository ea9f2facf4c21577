"""95% intervals and tests whose unit is the election, since its instances go together."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

DRAWS = 20_000
UNSEEN_GAP = 2
"""By how many seats an election that was not drawn is taken to be worse than the worst that was."""


class Estimate(NamedTuple):
    """A mean over instances, and the ends of an interval around it."""

    value: float
    low: float
    high: float


def share(elections: Sequence[Sequence[bool]]) -> Estimate:
    """With one instance for each election, this is the interval of Clopper and Pearson."""
    return _mean(elections, highest=1)


def mean_gap(elections: Sequence[Sequence[int]]) -> Estimate:
    return _mean(elections, highest=max(sum(gaps) / len(gaps) for gaps in elections) + UNSEEN_GAP)


def _mean(elections: Sequence[Sequence[int]], highest: float) -> Estimate:
    """Weigh the elections at random, as the Bayesian bootstrap does, together with one more.

    That one is as large as the largest. Its values are all 0 for the lower end, and all `highest`
    for the upper. It stands for what a small sample has missed, and is why the interval holds where
    misses are rare (Gaffke's bound). The draws are seeded, and do not depend on the order.
    """
    kinds = Counter((sum(values), len(values)) for values in elections)
    rng = np.random.default_rng(0)
    unseen = rng.standard_exponential(DRAWS) * max(size for _, size in kinds)
    totals, sizes = np.zeros(DRAWS), np.zeros(DRAWS)
    for (total, size), copies in sorted(kinds.items()):
        weights = rng.standard_gamma(copies, DRAWS)  # the sum of their exponential weights
        totals += total * weights
        sizes += size * weights
    return Estimate(
        sum(map(sum, elections)) / sum(map(len, elections)),
        float(np.quantile(totals / (sizes + unseen), 0.025)),
        float(np.quantile((totals + highest * unseen) / (sizes + unseen), 0.975)),
    )


def sign_test(leads: Iterable[int]) -> float:
    """Return the two-sided chance of so uneven a split of the signs, if either is as likely."""
    signs = Counter(lead > 0 for lead in leads if lead)
    tosses, ways, tail = signs.total(), 1, 0
    for heads in range(min(signs[True], signs[False]) + 1):
        tail += ways
        ways = ways * (tosses - heads) // (heads + 1)
    return min(2 * tail / (1 << tosses), 1.0)
