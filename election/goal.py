"""A named change to the committee."""

from collections.abc import Sequence
from dataclasses import dataclass

from unseat.election.instance import Instance


@dataclass(frozen=True)
class Goal:
    """Seat the outsiders in `seat` and unseat the winners in `remove`.

    A strong goal allows no other change. A weak one allows any.
    """

    seat: frozenset[int]
    remove: frozenset[int]
    strong: bool = False

    def sides(self, instance: Instance) -> tuple[frozenset[int], frozenset[int]]:
        """Return who must end in the committee, and who must end outside it."""
        if not self.strong:
            return self.seat, self.remove
        inside = (frozenset(instance.standings()[: instance.k]) - self.remove) | self.seat
        return inside, frozenset(range(instance.x)) - inside

    def tie_ranks(self, instance: Instance) -> list[int]:
        """Give each candidate a rank from 0 up. The higher rank wins a final tie."""
        if instance.tie_break == "index":
            return list(range(instance.x))[::-1]
        inside, outside = self.sides(instance)
        edge = 1 if instance.tie_break == "favour" else -1
        return [1 + edge * ((c in inside) - (c in outside)) for c in range(instance.x)]

    def is_met(self, instance: Instance, totals: Sequence[int]) -> bool:
        ranks = self.tie_ranks(instance)
        order = sorted(range(instance.x), key=lambda c: (totals[c], ranks[c]), reverse=True)
        inside, outside = self.sides(instance)
        return inside <= set(order[: instance.k]) and outside <= set(order[instance.k :])
