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

    def described(self, taken: int) -> str:
        """Say whose ballots go, and how many of them unless it is all."""
        held = self.ballots.count
        return self.label if taken == held else f"{self.label} ({taken:,} of {held:,} ballots)"


def named_voters(names: Sequence[str], ballots: Iterable[HonestPack]) -> tuple[Voter, ...]:
    """Pair each name with its ballots, and leave out those who cast none."""
    uses = Counter(names)
    numbered = [f"{name or 'unnamed'} (voter {n:,})" for n, name in enumerate(names, start=1)]
    labels = [
        name if name and uses[name] == 1 else with_number
        for name, with_number in zip(names, numbered, strict=True)
    ]
    if len(set(labels)) < len(labels):  # somebody's own name looks like another's label
        labels = numbered
    return tuple(voter for voter in map(Voter, names, ballots, labels) if voter.ballots.count)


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
