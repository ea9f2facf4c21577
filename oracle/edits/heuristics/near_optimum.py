"""Whole deletions near a fractional one, by CP-SAT on the classes that cost least to vary.

It finds deletions that leave no point to spare among thousands of classes, which swaps miss. It
only proposes: what it finds is recounted, and its failure proves nothing.
"""

from itertools import product

import numpy as np
from ortools.sat.python import cp_model

from unseat.election.sequences import IntArray
from unseat.oracle.edits.heuristics.rounding import cheapest, rounded
from unseat.oracle.edits.lp.simplex import Point
from unseat.oracle.edits.sets import Sets
from unseat.oracle.engine import Outcome, run_cpsat
from unseat.oracle.work import Work

FREE_CLASSES = 150
"""How many classes may vary, for each unit of effort."""
REACH = 1000
"""The furthest that one class's removals move."""
FIRST_SECONDS = 0.03
"""CP-SAT's deterministic seconds at effort 0. Each further effort doubles them."""
STEPS_PER_SECOND = 2_000_000
"""The work that one of those seconds counts as."""
MAX_SUM = 2**40


def proposed(sets: Sets, point: Point, edits: int, effort: int, work: Work) -> IntArray | None:
    """Look for at most `edits` deletions, as so many of each class."""
    removed, free = rounded(sets, point), cheapest(sets, point)[: FREE_CLASSES * effort]
    reach = REACH * len(free) * sets.matrix.swing
    if reach >= MAX_SUM:
        return None
    model = cp_model.CpModel()
    moves = [
        model.new_int_var(-min(int(now), REACH), min(int(count - now), REACH), "")
        for now, count in zip(removed[free], sets.counts[free], strict=True)
    ]
    model.add(sum(moves) <= min(edits - int(removed.sum()), reach))
    gains = [model.new_int_var(-reach, reach, "") for _ in sets.candidates]
    for gain, row in zip(gains, sets.gains[:, free].tolist(), strict=True):
        model.add(gain == cp_model.LinearExpr.weighted_sum(moves, row))
    heights, ranks = sets.heights(removed), np.array(sets.aim.ranks)[sets.candidates]
    risers = len(sets.sides[0].candidates)
    for up, down in product(range(risers), range(risers, len(gains))):
        short = int(ranks[up] < ranks[down]) - heights[up] - heights[down]
        if short > 2 * reach:
            return None
        model.add(gains[up] + gains[down] >= max(short, -2 * reach))
    seconds = FIRST_SECONDS * 2**effort
    work.spend(int(STEPS_PER_SECOND * seconds))
    solver, outcome = run_cpsat(model, seconds, work.deadline, random_seed=effort)
    if outcome is not Outcome.SOLVED:
        return None
    removed[free] += [solver.value(move) for move in moves]
    return removed
