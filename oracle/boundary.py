"""The candidates next to the last seat, as the two sides of each level.

Level ℓ is feasible exactly when the ℓ strongest outsiders can all be put ahead of the ℓ weakest
winners. The outsiders take the top ℓ positions. The winners take the bottom ℓ, and negating their
scores and points makes that the same problem. The two floors must sum to at least 1.
"""

from collections.abc import Sequence

import numpy as np

from unseat.election.instance import Instance
from unseat.election.sequences import IntArray, as_array, int_type, magnitude, window
from unseat.oracle.lift import Ladder, Lift
from unseat.oracle.selection import ranked


class Side:
    """Candidates in order of falling `base`, and the ladders' rungs in falling order."""

    def __init__(self, candidates: IntArray, base: IntArray, ladders: Sequence[Ladder]) -> None:
        self._candidates = candidates
        self._base = base
        self._ladders = ladders
        steps = np.zeros(len(base), dtype=base.dtype)
        for _, rungs in ladders:
            steps = np.gcd(steps, rungs[0] - rungs)
        self.steps: IntArray = np.gcd.accumulate(steps)
        """The gcd of the ladders' differences at each level."""

    @property
    def two_valued_levels(self) -> int:
        """The last level up to which every lift is two-valued."""
        wide = np.zeros(len(self.steps), dtype=bool)
        for _, rungs in self._ladders:
            wide |= rungs[0] - rungs > self.steps
        return int(wide.argmax()) if wide.any() else len(wide)

    def targets(self, level: int) -> IntArray:
        """Return the candidates of `lift(level)`, in its order."""
        return self._candidates[level - 1 :: -1]

    def lift(self, level: int) -> Lift:
        ladders = [Ladder(ballots, rungs[:level]) for ballots, rungs in self._ladders]
        return Lift(self._base[level - 1 :: -1], ladders, int(self.steps[level - 1]))


class Boundary:
    """`rising` candidates, strongest first, who must pass `falling` ones, weakest first.

    The tie-break is folded into the scores, so that passing always means a strictly higher
    total: `favour` adds 1 to the rising side, and `index` multiplies by x and adds x − 1 − index.
    """

    def __init__(
        self, instance: Instance, scores: IntArray, rising: IntArray, falling: IntArray
    ) -> None:
        x = instance.x
        self.depth = min(len(rising), len(falling))
        self.blocs = [index for index, bloc in enumerate(instance.blocs) if bloc.size]
        """The bloc of each ladder. Empty blocs have none."""
        blocs = [instance.blocs[index] for index in self.blocs]
        unit = x if instance.tie_break == "index" else 1
        largest = max(magnitude(scores[rising]), magnitude(scores[falling]))
        largest += sum(max(bloc.points[0], -bloc.points[-1]) for bloc in blocs)
        kind = int_type(2 * unit * (largest + 1))

        def keys(candidates: IntArray, edge: bool) -> IntArray:
            bonus = x - 1 - candidates if instance.tie_break == "index" else int(edge)
            return scores[candidates].astype(kind) * unit + bonus

        def rungs(points: Sequence[int], start: int, stop: int) -> IntArray:
            return window(points, start, stop).astype(kind) * unit

        tops = [Ladder(b.size, rungs(b.points, 0, len(rising))) for b in blocs]
        bottoms = [Ladder(b.size, -rungs(b.points, x - len(falling), x)[::-1]) for b in blocs]
        self.up = Side(rising, keys(rising, instance.tie_break == "favour"), tops)
        self.down = Side(falling, -keys(falling, False), bottoms)

    @classmethod
    def at_last_seat(cls, instance: Instance, depth: int) -> "Boundary":
        return cls(instance, *near_last_seat(instance, depth))

    def passes(self, rising: int, falling: int) -> bool:
        """Whether the closed form lets the first `rising` pass the first `falling`."""
        return self.up.lift(rising).ceiling() + self.down.lift(falling).ceiling() >= 1


def near_last_seat(instance: Instance, depth: int) -> tuple[IntArray, IntArray, IntArray]:
    """Return the scores, the `depth` strongest outsiders and the `depth` weakest winners."""
    scores = as_array(instance.scores)
    near = ranked(scores, instance.k - depth, instance.k + depth)
    return scores, near[depth:], near[depth - 1 :: -1]
