"""One side of a refutation: targets with needs, and the ballots that are dealt to them."""

from math import gcd
from typing import NamedTuple


class Ladder(NamedTuple):
    """`ballots` ballots that each hand out `rungs`, highest first, one to each target."""

    ballots: int
    rungs: list[int]


class Side(NamedTuple):
    """A proof must show that no deal gives every target its need. `needs` is in falling order."""

    needs: list[int]
    ladders: list[Ladder]

    @property
    def free(self) -> int:
        """What every target gets at least: each ballot's lowest rung."""
        return sum(ballots * rungs[-1] for ballots, rungs in self.ladders)

    @property
    def step(self) -> int:
        """A target gets more than `free` only in multiples of this."""
        return gcd(*(rung - rungs[-1] for _, rungs in self.ladders for rung in rungs)) or 1

    def in_steps(self) -> "Side":
        """Take `free` off every need, and round what is left up to whole steps."""
        free, step = self.free, self.step
        return Side(
            [max(-((free - need) // step), 0) for need in self.needs],
            [Ladder(n, [(r - rungs[-1]) // step for r in rungs]) for n, rungs in self.ladders],
        )
