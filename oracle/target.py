"""The smallest coalition that makes a named change to the committee.

A strong goal fixes the committee, so it is one separation: its members ahead of everyone else. A
weak goal lies between two separations, and CP-SAT closes the gap over all committees.
"""

from collections.abc import Set
from dataclasses import replace
from itertools import count

import numpy as np

from unseat.election.ballots import final_scores
from unseat.election.goal import Goal
from unseat.election.instance import Instance
from unseat.election.result import Deadline, Margin
from unseat.election.sequences import as_array
from unseat.oracle.margin import CoalitionSearch


def smallest_coalition(instance: Instance, goal: Goal, deadline: Deadline) -> Margin:
    if goal.is_met(instance, instance.scores):
        return Margin(0, 0, ())
    inside, outside = goal.sides(instance)
    standings = instance.standings()
    others = [c for c in standings if c not in inside and c not in outside]
    committee = inside | set(others[: instance.k - len(inside)])
    search = _search(instance, committee, set(standings) - committee)
    margin = search.push([1] if others else count(1), deadline)
    if others and margin.lower is not None:
        from unseat.oracle.committee_model import minimise

        least = _search(instance, inside, outside).margin.lower if inside and outside else None
        margin = minimise(instance, goal, replace(margin, lower=least or 1), deadline)
    if margin.ballots and not goal.is_met(instance, final_scores(instance, margin.ballots)):
        raise RuntimeError("the ballots for a target do not recount")
    return replace(margin, refutation=None)


def _search(instance: Instance, rising: Set[int], falling: Set[int]) -> CoalitionSearch:
    standings = instance.standings()
    strongest_first = np.array([c for c in standings if c in rising])
    weakest_first = np.array([c for c in reversed(standings) if c in falling])
    return CoalitionSearch(instance, as_array(instance.scores), strongest_first, weakest_first)
