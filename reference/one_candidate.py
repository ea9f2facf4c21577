"""One candidate's seat or place as a plain CP-SAT model, with a flag for each rival.

It is what a user would write first, so it is also the peer in the benchmarks. It gives no proofs.
"""

from collections.abc import Callable
from dataclasses import replace
from math import ceil

from ortools.sat.python import cp_model

from unseat.election.ballots import final_scores
from unseat.election.deadline import Deadline
from unseat.election.goal import Goal
from unseat.election.instance import Instance
from unseat.election.places import ExtremePlace, PlaceRange, places_of
from unseat.election.result import Margin, Refusal
from unseat.reference.cpsat_model import MovesModel

_SOLVED = (cp_model.OPTIMAL, cp_model.FEASIBLE)


def seat_margin(instance: Instance, candidate: int, deadline: Deadline) -> Margin:
    """Find the fewest ballots that cost a winner its seat, or win an outsider one."""
    if instance.coalition:
        raise Refusal("unsupported", "a margin needs voters who are all alike")
    rising, alone = candidate not in instance.standings()[: instance.k], frozenset([candidate])
    goal = Goal(alone, frozenset()) if rising else Goal(frozenset(), alone)

    def lead(ahead: int, behind: int) -> int:
        if instance.tie_break == "index":
            return 0 if ahead < behind else 1
        return 0 if instance.tie_break == "favour" else 1

    model = _plain_model(replace(instance, m=_enough(instance)), deadline)
    passed = _add_flags(model, candidate, rising, lead)
    model.cp.add(passed >= (instance.x - instance.k if rising else instance.k))
    model.cp.minimize(model.size)
    status = model.search()
    if status == cp_model.INFEASIBLE:
        return Margin(None, goal=goal)
    if status not in _SOLVED:
        return Margin(0, status="timeout", goal=goal)
    ballots, removed = model.ballots(), model.removed()
    if not goal.is_met(instance, final_scores(instance, ballots, removed)):
        raise RuntimeError(f"CP-SAT's ballots do not move candidate {candidate} as it claims")
    lower, upper = round(model.solver.best_objective_bound), model.solver.value(model.size)
    return Margin(
        lower, upper, ballots, None, None, "ok" if lower == upper else "timeout", removed, goal
    )


def place_ranges(instance: Instance, deadline: Deadline) -> list[PlaceRange]:
    """Find each candidate's best and worst place after the moves of at most m voters."""
    return [
        PlaceRange(
            candidate,
            place,
            extreme_place(instance, candidate, deadline, best=True),
            extreme_place(instance, candidate, deadline, best=False),
        )
        for candidate, place in enumerate(places_of(instance.scores))
    ]


def extreme_place(
    instance: Instance, candidate: int, deadline: Deadline, *, best: bool
) -> ExtremePlace:
    """Maximise the rivals whom a candidate equals or passes, or else those who pass it."""
    model = _plain_model(instance, deadline)
    model.cp.maximize(_add_flags(model, candidate, best, lambda *_: 0 if best else 1))
    if (status := model.search()) == cp_model.INFEASIBLE:
        raise RuntimeError("CP-SAT finds no solution, but making no move is one")
    if status not in _SOLVED:
        raise Refusal("timeout", f"CP-SAT found no ballots within {deadline.seconds:g} s")
    ballots, removed = model.ballots(), model.removed()
    reached = places_of(final_scores(instance, ballots, removed))[candidate]
    most = ceil(model.solver.best_objective_bound)
    lower, upper = (instance.x - most, reached) if best else (reached, 1 + most)
    if lower > upper or (status == cp_model.OPTIMAL and lower != upper):
        raise RuntimeError(f"CP-SAT counts {most} rivals, but its ballots give place {reached}")
    return ExtremePlace(lower, upper, ballots, removed)


def _plain_model(instance: Instance, deadline: Deadline) -> MovesModel:
    """Presolve is on, as it is by default: without it the peer would be unfairly slow."""
    model = MovesModel(instance, deadline)
    model.solver.parameters.cp_model_presolve = True
    return model


def _add_flags(
    model: MovesModel, candidate: int, rising: bool, lead: Callable[[int, int], int]
) -> cp_model.LinearExpr:
    """Count the rivals whom a rising candidate passes, or who pass a falling one.

    To pass is to end ahead by `lead(ahead, behind)` or more.
    """
    flags = []
    for rival in range(len(model.totals)):
        if rival != candidate:
            ahead, behind = (candidate, rival) if rising else (rival, candidate)
            flags.append(model.cp.new_bool_var(""))
            gap = model.totals[ahead] - model.totals[behind]
            model.cp.add(gap >= lead(ahead, behind)).only_enforce_if(flags[-1])
    return cp_model.LinearExpr.sum(flags)


def _enough(instance: Instance) -> int:
    """Return a coalition that can do to one candidate whatever any coalition can.

    x − 1 added ballots that keep it at one end, and rotate the rest, gain a point on everyone.
    """
    if instance.action == "add":
        return (instance.x - 1) * (max(instance.scores) - min(instance.scores) + 1)
    return instance.honest_count
