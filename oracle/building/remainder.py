"""Dealing all but a few ballots, so that a method for few ballots can finish any number."""

from collections.abc import Callable

import numpy as np

from unseat.election.deadline import Deadline
from unseat.election.sequences import IntArray
from unseat.oracle.building.dealing import deal_cautiously
from unseat.oracle.lift import Block, Deal, Ladder, Lift

PARTS = 4
"""Each block is at most one of this many parts of what is left."""


def finish_with(
    finish: Callable[[Lift, IntArray], Deal | None],
    spare: int,
    lift: Lift,
    needs: IntArray,
    deadline: Deadline,
) -> Deal | None:
    """Leave `finish` at most `spare` ballots of each ladder."""
    if all(ladder.ballots <= spare for ladder in lift.ladders):
        return finish(lift, needs)
    dealt = deal_cautiously(lift, needs, PARTS, deadline, spare)
    short = needs - lift.gains(dealt)
    targets = np.argsort(-short, kind="stable")
    ladders = [Ladder(min(ballots, spare), rungs) for ballots, rungs in lift.ladders]
    rest = Lift(-short[targets], ladders, 1)
    if rest.ceiling() < 0 or (last := finish(rest, rest.needs(0))) is None:
        return None
    return dealt + [Block(ladder, size, targets[order]) for ladder, size, order in last]
