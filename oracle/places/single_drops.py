"""What the standings would be without each one voter. This is a count, and needs no search."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from unseat.election.instance import Instance
from unseat.election.places import places_of
from unseat.election.voters import Voter
from unseat.oracle.edits.ballot_matrix import matrix_of


class SingleDrop(NamedTuple):
    """The standings without one ballot of `voter`."""

    voter: Voter
    first: list[int]
    """The candidates who are then in first place."""
    moves: dict[int, int]
    """The new place of each candidate whose place changes."""


def single_drops(instance: Instance, wanted: Sequence[int] | None = None) -> list[SingleDrop]:
    """Drop each voter in turn, or where they have no names, each distinct ballot.

    With `wanted`, only the moves of those candidates are listed.
    """
    matrix, honest = matrix_of(instance), np.array(places_of(instance.scores))
    listed = np.arange(instance.x) if wanted is None else np.array(wanted)
    effects = {}
    for pack, left in zip(matrix.packs, matrix.totals - matrix.dense().T, strict=True):
        places = instance.x + 1 - np.sort(left).searchsorted(left, "right")
        moved = listed[(places != honest)[listed]]
        moves = dict(zip(moved.tolist(), places[moved].tolist(), strict=True))
        effects[pack[1]] = np.flatnonzero(places == 1).tolist(), moves
    voters = instance.origin.named_voters or [Voter("", pack) for pack in matrix.packs]
    return [SingleDrop(voter, *effects[voter.ballots[1]]) for voter in voters]
