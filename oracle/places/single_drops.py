"""What the standings would be without each one voter. This is a count, and needs no search."""

from typing import NamedTuple

from unseat.election.instance import Instance, Voter
from unseat.election.places import places_of


class SingleDrop(NamedTuple):
    """The standings without one ballot of `voter`."""

    voter: Voter
    first: list[int]
    """The candidates who are then in first place."""
    moves: dict[int, int]
    """The new place of each candidate whose place changes."""


def single_drops(instance: Instance) -> list[SingleDrop]:
    """Drop each voter in turn, or where they have no names, each distinct ballot."""
    voters = instance.origin.named_voters or [Voter("", pack) for pack in instance.honest_packs]
    honest, drops = places_of(instance.scores), []
    for voter, lost in zip(voters, instance.worths(v.ballots for v in voters), strict=True):
        places = places_of(
            [score - loss for score, loss in zip(instance.scores, lost, strict=True)]
        )
        first = [c for c, place in enumerate(places) if place == 1]
        moves = {c: place for c, place in enumerate(places) if place != honest[c]}
        drops.append(SingleDrop(voter, first, moves))
    return drops
