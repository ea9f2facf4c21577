"""The problem by brute force in plain Python, sharing nothing with the package."""

import json
from itertools import combinations_with_replacement, permutations
from math import gcd

from support.paths import ROOT

EUROVISION = ROOT / "examples" / "eurovision-2009.json"
COUNTEREXAMPLES = json.loads((ROOT / "tests/data/counterexamples.json").read_text())
REAL = json.loads((ROOT / "tests/data/real.json").read_text())


def totals(ladder, m):
    """Every vector that m permutations of a ladder sum to."""
    ballots = combinations_with_replacement(set(permutations(ladder)), m)
    return {tuple(map(sum, zip([0] * len(ladder), *chosen, strict=True))) for chosen in ballots}


def ceiling(base, ladder, m):
    """The highest floor that passes the prefix-and-congruence test, by bisection."""
    step = gcd(*(rung - ladder[-1] for rung in ladder)) or 1

    def passes(floor):
        need = supply = 0
        for value, rung in zip(sorted(base), ladder, strict=True):
            need += floor - value + (m * ladder[-1] - floor + value) % step
            supply += m * rung
            if need > supply:
                return False
        return True

    low, high = min(base) + m * ladder[-1], min(base) + m * ladder[0]
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (middle, high) if passes(middle) else (low, middle - 1)
    return low


def bound(scores, points, k, m):
    """One less than the first level that the test refutes."""
    ranked, most = sorted(scores, reverse=True), min(k, len(scores) - k)
    for level in range(1, most + 1):
        up = ceiling(ranked[k : k + level], points[:level], m)
        down = ceiling([-s for s in ranked[k - level : k]], [-p for p in points[-level:]][::-1], m)
        if up + down < 1:
            return level - 1
    return most
