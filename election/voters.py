"""Which voters stand behind the ballots that an answer removes."""

from collections import defaultdict
from collections.abc import Iterable

from unseat.election.instance import Instance, Voter
from unseat.election.worth import HonestPack


def removed_voters(instance: Instance, removed: Iterable[HonestPack]) -> list[tuple[str, ...]]:
    """Name the voters of each item of `removed`. An item has no names where the file gave none.

    Voters who cast the same ballot are interchangeable, so the first in the file are named.
    A voter who holds several ballots is named once, even if only some of them go.
    """
    casting: defaultdict[object, list[Voter]] = defaultdict(list)
    for voter in instance.origin.named_voters:
        casting[voter.ballots[1]].append(voter)
    named = []
    for left, ballot in removed:
        names = []
        for voter in casting[ballot]:
            if left > 0 and voter.name:
                names.append(voter.name)
            left -= voter.ballots.count
        named.append(tuple(names))
    return named
