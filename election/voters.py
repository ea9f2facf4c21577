"""Which voters stand behind the ballots that an answer removes."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from unseat.election.worth import HonestPack


class Voter(NamedTuple):
    """A voter, task or race of the file, with its ballots. The name is empty where it has none."""

    name: str
    ballots: HonestPack
    label: str = ""
    """What tells this voter from all the others: the name, unless that is blank or shared."""
    place: str = ""
    """Where the file has the voter."""

    def described(self, taken: int) -> str:
        """Say whose ballots go, and how many of them unless it is all."""
        held = self.ballots.count
        return self.label if taken == held else f"{self.label} ({taken:,} of {held:,} ballots)"


def named_voters(
    names: Sequence[str], ballots: Iterable[HonestPack], places: Sequence[str] = ()
) -> tuple[Voter, ...]:
    """Pair each name with its ballots, and leave out those who cast none.

    Voters who come from no file, and so have no `places`, are numbered from 1.
    """
    if len(places) != len(names):
        places = [f"voter {n}" for n in range(1, len(names) + 1)]
    uses = Counter(names)
    placed = [f"{name or 'unnamed'} ({place})" for name, place in zip(names, places, strict=True)]
    labels = [
        name if name and uses[name] == 1 else with_place
        for name, with_place in zip(names, placed, strict=True)
    ]
    if len(set(labels)) < len(labels):  # somebody's own name looks like another's label
        labels = placed
    voters = map(Voter, names, ballots, labels, places)
    return tuple(voter for voter in voters if voter.ballots.count)


def whose(casting: Mapping[object, Sequence[Voter]], removed: HonestPack) -> tuple[str, ...]:
    """Name the voters of some equal ballots, given who cast each ballot.

    Voters who cast the same ballot are interchangeable, so the first in the file are named.
    """
    (left, ballot), names = removed, []
    for voter in casting.get(ballot, ()):
        if not (taken := min(left, voter.ballots.count)):
            break
        names.append(voter.described(taken))
        left -= taken
    return tuple(names)
