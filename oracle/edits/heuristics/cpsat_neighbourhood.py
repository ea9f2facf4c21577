"""Whole deletions near a fractional one, by CP-SAT on the classes that cost least to vary.

It only proposes. What it finds is recounted, and its failure proves nothing.
"""

from itertools import product

from ortools.sat.python import cp_model

from unseat.election.sequences import IntArray
from unseat.oracle.edits.heuristics.rounding import cheapest, rounded
from unseat.oracle.edits.lp.simplex import Point
from unseat.oracle.edits.sets import Sets
from unseat.oracle.engine import Outcome, run_cpsat
from unseat.oracle.work import Work

REACH = 1000
"""The furthest that one class's removals move."""


def propose(sets: Sets, point: Point, edits: int, effort: int, work: Work) -> IntArray | None:
    """Look for at most `edits` deletions. More `effort` frees more classes, for longer."""
    removed, core = rounded(sets, point), cheapest(sets, point)[: 150 * effort].tolist()
    reach = REACH * len(core) * sets.matrix.swing
    if reach >= 2**40:
        return None
    model = cp_model.CpModel()
    moves = [
        model.new_int_var(-min(int(now), REACH), min(int(count - now), REACH), "")
        for now, count in zip(removed[core], sets.counts[core], strict=True)
    ]
    model.add(sum(moves) <= min(edits - int(removed.sum()), reach))
    gains = [model.new_int_var(-reach, reach, "") for _ in sets.candidates]
    for gain, row in zip(gains, sets.gains[:, core].tolist(), strict=True):
        model.add(gain == cp_model.LinearExpr.weighted_sum(moves, row))
    heights, up = sets.heights(removed), len(sets.sides[0].candidates)
    for a, b in product(range(up), range(up, len(gains))):
        short = sets.aim.lead(sets.candidates[a], sets.candidates[b]) - heights[a] - heights[b]
        model.add(gains[a] + gains[b] >= max(short, -2 * reach))
    seconds = 0.03 * 2**effort
    work.spend(int(2e6 * seconds))
    solver, outcome = run_cpsat(model, seconds, work.deadline, random_seed=effort)
    if outcome is not Outcome.SOLVED:
        return None
    removed[core] += [solver.value(move) for move in moves]
    return removed
