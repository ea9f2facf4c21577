"""Small sides of a level, and everything that their ballots can do, by brute force."""

from itertools import permutations
from operator import add
from random import Random

from unseat.oracle.lift import Lift


def draw_ladders(rng, targets):
    """One or two falling ladders that end in 0. The first has a gap of 1, so a step is a point."""
    ladders = []
    for ballots in rng.choice([(2,), (3,), (2, 1), (1, 1)]):
        rungs = [0]
        while len(rungs) < targets:
            rungs.insert(0, rungs[0] + rng.choice((0, 1, 2, 3, 5)))
        ladders.append((ballots, rungs))
    ladders[0][1][0] = ladders[0][1][1] + 1
    return ladders


def gains_of(ladders):
    """Every vector of points that the ballots can hand out."""
    found = {(0,) * len(ladders[0][1])}
    for ballots, rungs in ladders:
        for _ in range(ballots):
            found = {tuple(map(add, old, new)) for old in found for new in set(permutations(rungs))}
    return found


def best_floor(base, ladders):
    return max(min(map(add, base, gains)) for gains in gains_of(ladders))


def draw_side(seed, targets=3):
    """Return rising totals, and ladders whose steps may be wide and whose last rung is not 0."""
    rng = Random(seed)
    step, last = rng.choice((1, 1, 2, 3)), rng.randint(-2, 2)
    ladders = [(n, [step * r + last for r in rungs]) for n, rungs in draw_ladders(rng, targets)]
    return sorted(rng.randint(-3, 6 * step) for _ in range(targets)), ladders


def needing(needs, *ladders):
    """Return a side on which the floor 0 has these falling needs."""
    return Lift.of([-need for need in needs], ladders)
