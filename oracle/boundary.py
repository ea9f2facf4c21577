"""The candidates next to the last seat, as the two sides of each level.

Level ℓ is feasible exactly when the ℓ strongest outsiders can all be put ahead of the ℓ weakest
winners. The outsiders take the top ℓ positions. The winners take the bottom ℓ, and negating their
scores and points makes that the same problem. The two floors must sum to at least 1.
"""

from collections.abc import Sequence
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np

from unseat.election.instance import Instance
from unseat.election.sequences import IntArray, as_array, int_type, window
from unseat.oracle.lift import Ladder, Lift
from unseat.oracle.selection import ranked


class Targets(NamedTuple):
    """Candidates in order of falling `base`, and each bloc's rungs for them in falling order."""

    candidates: IntArray
    base: IntArray
    rungs: list[IntArray]


class _Sums(NamedTuple):
    """Running sums over the first t of a side, for each t."""

    behind: IntArray
    """How far they are below the first candidate. It starts at t = 0."""
    lost: IntArray
    """How far the ballots' rungs are below their best."""
    sizes: IntArray


class Side:
    """Candidates in order of falling `base`, and the ladders' rungs in falling order."""

    def __init__(self, candidates: IntArray, base: IntArray, ladders: Sequence[Ladder]) -> None:
        self._candidates = candidates
        self._base = base
        self._ladders = ladders
        self._drops = [rungs[0] - rungs for _, rungs in ladders] or [np.zeros_like(base)]
        self.steps: IntArray = np.gcd.accumulate(reduce(np.gcd, self._drops))
        """The gcd of the ladders' differences at each level."""
        self.top = int(base[0]) + sum(ballots * int(rungs[0]) for ballots, rungs in ladders)
        """The ceiling of level 1. The running sums are measured from it, to stay small."""

    @cached_property
    def _sums(self) -> _Sums:
        base, sized = self._base, list(zip(self._ladders, self._drops, strict=False))
        fall = sum(ladder.ballots * (int(drop[-1]) + 1) for ladder, drop in sized)
        kind = int_type((int(base[0]) - int(base[-1]) + fall) * len(base))
        behind: IntArray = np.zeros(len(base) + 1, dtype=kind)
        behind[1:] = (base[0] - base).astype(kind, copy=False).cumsum()
        lost: IntArray = np.zeros(len(base), dtype=kind)
        for ladder, drop in sized:
            lost += ladder.ballots * drop.astype(kind, copy=False).cumsum()
        return _Sums(behind, lost, np.arange(1, len(base) + 1))

    def rough_ceiling(self, level: int) -> int:
        """Apply the prefix test alone. The congruence takes off less than one step more."""
        if level == 1:
            return self.top
        behind, lost, sizes = self._sums
        pooled = behind[level - 1 :: -1] - lost[:level] - behind[level]
        return self.top + int((pooled // sizes[:level]).min())

    def loose_ceilings(self) -> IntArray:
        """Apply only the inequalities t = 1 and t = level, at every level at once, from `top`."""
        behind, lost, sizes = self._sums
        ceilings: IntArray = np.minimum(behind[:-1] - behind[1:], (-lost - behind[1:]) // sizes)
        return ceilings

    @property
    def two_valued_levels(self) -> int:
        """The last level up to which every lift is two-valued."""
        return int(np.count_nonzero(reduce(np.maximum, self._drops) <= self.steps))

    def targets(self, level: int) -> IntArray:
        """Return the candidates of `lift(level)`, in its order."""
        return self._candidates[level - 1 :: -1]

    def lift(self, level: int) -> Lift:
        ladders = [Ladder(ballots, rungs[:level]) for ballots, rungs in self._ladders]
        return Lift(self._base[level - 1 :: -1], ladders, int(self.steps[level - 1]))


class Contenders:
    """`rising` candidates, strongest first, who must pass `falling` ones, weakest first.

    The tie-break is folded into the scores, so that passing always means a strictly higher
    total: `favour` adds 1 to the rising side, and `index` multiplies by x and adds x − 1 − index.
    The falling side's scores and points are negated. Nothing here depends on the blocs' sizes.
    """

    def __init__(
        self, instance: Instance, scores: IntArray, rising: IntArray, falling: IntArray
    ) -> None:
        x, ladders = instance.x, [bloc.points for bloc in instance.blocs]
        unit = x if instance.tie_break == "index" else 1
        ends = (rising[0], rising[-1], falling[0], falling[-1])
        largest = max(abs(int(scores[candidate])) for candidate in ends)
        largest += sum(max(points[0], -points[-1]) for points in ladders)
        kind = int_type(2 * unit * (largest + 1))

        def keys(candidates: IntArray, wins_ties: bool) -> IntArray:
            base: IntArray = scores[candidates].astype(kind, copy=False)
            if instance.tie_break == "index":
                base = base * x + (x - 1 - candidates)
            return base + 1 if wins_ties else base

        def rungs(points: Sequence[int], start: int, stop: int) -> IntArray:
            ladder: IntArray = window(points, start, stop).astype(kind, copy=False)
            return ladder if unit == 1 else ladder * unit

        def lowest(points: Sequence[int]) -> IntArray:
            if instance.stops_early:
                return np.full(len(falling), unit * instance.least(points), dtype=kind)
            return rungs(points, x - len(falling), x)[::-1]

        tops = [rungs(points, 0, len(rising)) for points in ladders]
        self.up = Targets(rising, keys(rising, instance.tie_break == "favour"), tops)
        self.down = Targets(falling, -keys(falling, False), [-lowest(p) for p in ladders])
        self.stops_early = instance.stops_early
        """Whether the ballots leave the falling side unranked, which makes its ladders flat."""


class Boundary:
    """Contenders, and a coalition with `sizes` members in its blocs."""

    def __init__(self, contenders: Contenders, sizes: Sequence[int]) -> None:
        self.blocs = [bloc for bloc, size in enumerate(sizes) if size]
        """The bloc of each ladder. Empty blocs have none."""
        self.stops_early = contenders.stops_early
        self.up, self.down = (
            Side(candidates, base, [Ladder(sizes[bloc], rungs[bloc]) for bloc in self.blocs])
            for candidates, base, rungs in (contenders.up, contenders.down)
        )

    @classmethod
    def at_last_seat(cls, instance: Instance, depth: int) -> "Boundary":
        contenders = Contenders(instance, *near_last_seat(instance, depth))
        return cls(contenders, [bloc.size for bloc in instance.blocs])

    def first_guess(self) -> int:
        """Return a level that no answer exceeds, and that most answers equal."""
        drops = self.up.loose_ceilings() + self.down.loose_ceilings()
        return int(np.count_nonzero(drops >= 1 - self.up.top - self.down.top))

    def passes(self, rising: int, falling: int) -> bool:
        """Whether the closed form lets the first `rising` pass the first `falling`."""
        up, down = self.up, self.down
        room = up.rough_ceiling(rising) + down.rough_ceiling(falling)
        rounding = max(int(up.steps[rising - 1]) - 1, 0) + max(int(down.steps[falling - 1]) - 1, 0)
        if 1 <= room <= rounding:
            room = up.lift(rising).ceiling() + down.lift(falling).ceiling()
        return room >= 1


def near_last_seat(instance: Instance, depth: int) -> tuple[IntArray, IntArray, IntArray]:
    """Return the scores, the `depth` strongest outsiders and the `depth` weakest winners."""
    scores = as_array(instance.scores)
    near = ranked(scores, instance.k - depth, instance.k + depth)
    return scores, near[depth:], near[depth - 1 :: -1]
