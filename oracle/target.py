"""The smallest coalition that makes a named change to the committee.

A strong goal fixes the committee. So, in effect, does a weak one: if an unnamed candidate is seated
and a stronger unnamed one is not, swapping the two on every added ballot works as well. Either way
the goal is one separation, of that committee from everyone else, and only the ties differ.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from unseat.election.ballots import final_scores
from unseat.election.deadline import Deadline
from unseat.election.goal import Goal
from unseat.election.instance import Instance
from unseat.election.result import Margin
from unseat.election.sequences import IntArray, as_array
from unseat.oracle.margin import CoalitionSearch, settle


def smallest_coalitions(
    instance: Instance, goals: Sequence[Goal], deadline: Deadline
) -> list[Margin]:
    margins = settle([partial(_search, instance, goal) for goal in goals], deadline)
    return [_recounted(instance, *pair) for pair in zip(goals, margins, strict=True)]


def _search(instance: Instance, goal: Goal) -> CoalitionSearch:
    return CoalitionSearch(*goal_sides(instance, goal), "smallest coalition")


def goal_sides(instance: Instance, goal: Goal) -> tuple[Instance, IntArray, IntArray, IntArray]:
    """Fold the ties into an instance. Return it, its scores, the committee and everyone else."""
    ranks = goal.tie_ranks(instance)
    unit = instance.x if instance.tie_break == "index" else 3
    keyed = replace(
        instance,
        scores=tuple(
            unit * score + rank for score, rank in zip(instance.scores, ranks, strict=True)
        ),
        points=tuple(unit * point for point in instance.points),
        tie_break="favour",  # the ties that are left are between unnamed candidates
    )
    inside, outside = goal.sides(instance)
    standings = keyed.standings()
    unnamed = [c for c in standings if c not in inside and c not in outside]
    committee = inside.union(unnamed[: instance.k - len(inside)])
    rising = np.array([c for c in standings if c in committee])
    falling = np.array([c for c in reversed(standings) if c not in committee])
    return keyed, as_array(keyed.scores), rising, falling


def _recounted(instance: Instance, goal: Goal, margin: Margin) -> Margin:
    if margin.ballots and not goal.is_met(instance, final_scores(instance, margin.ballots)):
        raise RuntimeError("the ballots for a target do not recount")
    sides = margin.refutation and {key: margin.refutation[key] for key in ("outsiders", "winners")}
    return replace(margin, refutation=sides, goal=goal)
