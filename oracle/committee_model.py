"""A weak goal in CP-SAT: the coalition's size, its counts and the committee are all variables."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace
from math import inf

from ortools.sat.python import cp_model

from unseat.election.ballots import Ballot
from unseat.election.goal import Goal
from unseat.election.instance import Instance
from unseat.election.result import Deadline, Margin, Refusal
from unseat.oracle.counts import split_into_ballots
from unseat.oracle.cpsat import MAX_CELLS, MAX_SUM, run
from unseat.oracle.lift import Lift

SPLIT_SECONDS = 5
"""Extra time in which counts found at the last moment become ballots."""


def minimise(instance: Instance, goal: Goal, known: Margin, deadline: Deadline) -> Margin:
    """Look for a coalition smaller than `known.upper`, or prove that there is none."""
    if known.lower is None or known.upper is None or known.lower == known.upper:
        return replace(known, status="timeout" if known.m is None else "ok")
    positions = Counter(point - instance.points[-1] for point in instance.points)
    ranks, lowest = goal.tie_ranks(instance), min(instance.scores)
    unit = max(ranks) + 1
    bases = [unit * (s - lowest) + rank for s, rank in zip(instance.scores, ranks, strict=True)]
    highest = max(bases) + unit * known.upper * sum(positions)
    if instance.x * len(positions) > MAX_CELLS or highest * instance.x > MAX_SUM:
        return replace(known, status="too-large")

    model = cp_model.CpModel()
    m = model.new_int_var(known.lower, known.upper - 1, "m")
    cutoff = model.new_int_var(0, highest, "cutoff")
    rows = [[model.new_int_var(0, known.upper, "") for _ in positions] for _ in bases]
    seated = [model.new_bool_var("") for _ in bases]
    for base, row, seat in zip(bases, rows, seated, strict=True):
        total = base + unit * cp_model.LinearExpr.weighted_sum(row, list(positions))
        model.add(sum(row) == m)
        model.add(total >= cutoff).only_enforce_if(seat)
        model.add(total <= cutoff).only_enforce_if(~seat)
    for repeats, column in zip(positions.values(), zip(*rows, strict=True), strict=True):
        model.add(sum(column) == repeats * m)
    model.add(sum(seated) == instance.k)
    model.add_bool_and([seated[c] for c in goal.seat] + [~seated[c] for c in goal.remove])
    model.minimize(m)

    solver, status = run(model, inf, deadline)
    if status == cp_model.INFEASIBLE:
        known = replace(known, lower=known.upper)
    elif status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        size, counts = solver.value(m), [[solver.value(cell) for cell in row] for row in rows]
        known = replace(known, lower=max(known.lower or 0, int(solver.best_objective_bound)))
        with suppress(Refusal):
            lift = Lift.of([0] * instance.x, [(size, instance.points)])
            deal = split_into_ballots(lift, counts, Deadline(deadline.remaining + SPLIT_SECONDS))
            ballots = tuple(Ballot(block.size, tuple(block.order.tolist())) for block in deal)
            known = replace(known, upper=size, ballots=ballots)
    return replace(known, status="timeout" if known.m is None else "ok")
