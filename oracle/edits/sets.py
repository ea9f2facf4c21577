"""One choice of who rises and who falls, with the ballots that treat them alike merged.

A candidate's *height* is their total on the rising side, and minus their total on the falling
side. Both sides then want to get high, and share one closed form.
"""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from unseat.election.sequences import IntArray
from unseat.election.worth import HonestPack
from unseat.oracle.edits.aims import Aim

MAX_CELLS = 10_000_000
"""The most candidates times kinds of ballot in one choice of sets."""


class Side(NamedTuple):
    candidates: list[int]
    sign: int
    rows: slice
    """Where the side stands in a list of both."""
    ladder: list[int]
    """The heights that one cast ballot can hand out, highest first."""
    edges: list[int]
    """What ties add to each height times `unit`, to make it a key."""
    unit: int

    def floors(self, key: int) -> list[int]:
        """Return the height at which each candidate has at least `key`."""
        return [-((edge - key) // self.unit) for edge in self.edges]

    def pooled(self, heights: Sequence[int], edits: int) -> tuple[list[int], list[int]]:
        """Order the side lowest first, and give the most that each prefix can reach in all."""
        order = sorted(range(len(heights)), key=heights.__getitem__)
        steps = (heights[i] + edits * rung for i, rung in zip(order, self.ladder, strict=True))
        return order, list(accumulate(steps))

    def highest_key(self, heights: Sequence[int], edits: int, scale: int = 1) -> int:
        """Bound the key that the whole side can reach. Both arguments are multiplied by `scale`."""

        def fails(key: int) -> bool:
            spare = [h - scale * f for h, f in zip(heights, self.floors(key), strict=True)]
            return min(self.pooled(spare, edits)[1]) < 0

        sums = self.pooled(heights, edits)[1]
        height = min(total // (scale * size) for size, total in enumerate(sums, start=1))
        keys = [self.unit * height + edge for edge in sorted(set(self.edges))]
        return keys[bisect_left(keys, True, lo=1, key=fails) - 1]


class Sets:
    """All of `rising` must end ahead of all of `falling`. A *class* is some merged kinds."""

    def __init__(self, aim: Aim, rising: list[int], falling: list[int]) -> None:
        self.aim, matrix = aim, aim.matrix
        self.matrix, self.candidates = matrix, rising + falling
        up, down = len(rising), len(falling)
        top, bottom = aim.ladders(up, down)
        self.sides = (
            Side(rising, 1, slice(up), top, [aim.ranks[c] for c in rising], aim.unit),
            Side(falling, -1, slice(up, None), bottom, [-aim.ranks[c] for c in falling], aim.unit),
        )
        self.signs = [1] * up + [-1] * down
        signed = list(zip(self.signs, self.candidates, strict=True))
        self.honest = [sign * matrix.honest[c] for sign, c in signed]
        columns = [matrix.column(c) for c in self.candidates]
        _, first, self._classes = np.unique(_labels(columns), True, True)
        self.gains: IntArray = np.array([-sign * matrix.column(c)[first] for sign, c in signed])
        """What removing one ballot of each class (column) adds to each height (row)."""
        self.counts: IntArray = np.zeros(len(first), matrix.dtype)
        np.add.at(self.counts, self._classes, matrix.counts)

    def heights(self, removed: IntArray) -> list[int]:
        """Return the heights after a removal, before any ballot is cast."""
        gained = (self.gains @ removed).tolist()
        return [height + gain for height, gain in zip(self.honest, gained, strict=True)]

    def may_work(self, removed: IntArray) -> bool:
        """Apply the closed form, which is exact where no ladder has two different rungs."""
        heights, edits = self.heights(removed), int(removed.sum())
        return sum(side.highest_key(heights[side.rows], edits) for side in self.sides) >= 0

    def kinds(self, weights: dict[int, int]) -> list[list[int]]:
        """Turn weights on classes into weights on their kinds."""
        kinds = np.flatnonzero(np.isin(self._classes, list(weights)))
        return [[kind, weights[self._classes[kind]]] for kind in kinds.tolist()]

    def packs(self, removed: IntArray) -> tuple[HonestPack, ...]:
        """Spread each class's removals over its kinds, in the order of the profile."""
        left, packs = removed.tolist(), []
        kinds = np.flatnonzero(removed[self._classes])
        for kind, merged in zip(kinds.tolist(), self._classes[kinds].tolist(), strict=True):
            pack = self.matrix.packs[kind]
            if taken := min(pack.count, left[merged]):
                packs.append(pack._replace(count=taken))
                left[merged] -= taken
        return tuple(packs)


def _labels(columns: Sequence[IntArray]) -> IntArray:
    """Give two kinds the same label exactly when they agree in every column."""
    labels, span = np.zeros(len(columns[0]), np.int64), 1
    for column in columns:
        digits = column - column.min()
        if digits.max() >= len(digits):
            digits = np.unique(digits, return_inverse=True)[1]
        width = int(digits.max()) + 1
        if span * width >= 2**62:
            labels, span = np.unique(labels, return_inverse=True)[1], len(labels)
        labels, span = labels * width + digits.astype(np.int64), span * width
    return labels
