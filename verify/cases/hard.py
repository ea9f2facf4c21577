"""Families of planted elections with no slack, which are the hardest known for `certified`.

Each has 2ℓ candidates and ℓ seats. The planted ballots force out every winner, so k* is ℓ.
"""

from collections.abc import Sequence
from random import Random

import numpy as np

from unseat.election.profiles import profile_scores
from unseat.verify.cases.ingredients import Case, whole_points
from unseat.verify.cases.planted import planted_totals, seats_as_meant, tight_election


def uniform_ballots(rng: Random, rule: str, level: int, m: int) -> Case:
    """Plant uniformly random ballots."""
    points = whole_points(rule, 2 * level)
    gains, losses = (planted_totals(rng, side, m) for side in (points[:level], points[level:]))
    return _case(gains, losses, rule, m)


def few_candidates(rng: Random, rule: str) -> Case:
    """Plant uniformly random ballots with x ≤ 30 and m ≤ 10⁶.

    Under Dowdall, each target's total is then a subset-sum problem in numbers of up to 13 digits.
    """
    m = int(10 ** (6 * rng.random() ** 2))
    return uniform_ballots(rng, rule, rng.randint(2, 15), m)


def near_equal_ballots(rng: Random, level: int, m: int) -> Case:
    """Plant Borda ballots that nearly agree, so that many prefix inequalities are nearly tight."""
    points = whole_points("borda", 2 * level)
    sides = []
    for ladder in (points[:level], points[level:]):
        orders = [sorted(range(level), key=lambda c: c + rng.gauss(0, 4)) for _ in range(m)]
        sides.append(profile_scores(np.array(orders), ladder))
    return _case(sides[0], sides[1], "borda", m)


def _case(gains: Sequence[int], losses: Sequence[int], rule: str, m: int) -> Case:
    """k* is left unknown where a plateau in the points upsets who the honest winners are."""
    level = len(gains)
    instance = tight_election(gains, losses, whole_points(rule, 2 * level), level, m)
    return Case(instance, level if seats_as_meant(instance) else None, rule)
