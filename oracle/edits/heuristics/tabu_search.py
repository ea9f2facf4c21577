"""A tabu search on deletions that chooses the sides afresh at each move. Floats guide it.

On a long list the tree is slow to come upon a good edit, and its rows are weak until it has one.
"""

import numpy as np

from unseat.election.sequences import IntArray
from unseat.oracle.edits.aims import Aim
from unseat.oracle.edits.ballot_matrix import BallotMatrix
from unseat.oracle.edits.casting import Edit, completed
from unseat.oracle.edits.lp.rows import Floats
from unseat.oracle.work import Work

MOVES = 60
"""The length of one run."""
WINDOW = 15
"""How many candidates on each side of the last place in a quota may take it in one move."""
SWAPS = 12
"""So many of the best ballots to delete are each tried with as many of the best to put back."""


def _move_steps(changes: int, cells: int) -> int:
    """Estimate the work of a move from the changes that it weighs and the size of the matrix."""
    return 400 + 3 * changes + cells // 300


def run_steps(matrix: BallotMatrix) -> int:
    return MOVES * _move_steps(len(matrix.packs), len(matrix.packs) * matrix.instance.x)


class TabuSearch:
    """Each move deletes some ballots, puts some back, or does both."""

    def __init__(self, aim: Aim, work: Work) -> None:
        self._aim, self._work, matrix = aim, work, aim.matrix
        self._random = np.random.default_rng(0)
        self._points = matrix.dense().T.astype(float)
        self._counts = matrix.counts.astype(np.int64)
        self._keys = np.array(matrix.honest, float) + np.array(aim.ranks) / aim.unit
        self._start: IntArray | None = None
        """The last deletion that worked."""
        self._sides, unnamed = [], ~(aim.named.seated | aim.named.unseated)
        for sign, quota, mask in zip((1, -1), (aim.rising, aim.falling), aim.named, strict=True):
            others = np.array(aim.members(quota.pool & unnamed), int)
            named = np.array(aim.members(mask), int)
            self._sides.append((sign, named, others, quota.size - len(named)))

    def run(self, most: int) -> Edit | None:
        """Look for a deletion of at most `most` ballots, near the last one or from anywhere."""
        random, counts = self._random, self._counts
        if self._start is not None and random.random() < 0.5:
            removed = random.binomial(self._start, 0.9)
        else:
            removed = random.binomial(counts, random.random() * most / counts.sum())
        frozen = np.zeros((2, len(counts)), int)  # until when a kind may not grow, or shrink
        for move in range(1, MOVES + 1):
            overlap = self._move(removed, frozen, move, most)
            if not overlap and removed.sum() <= most:
                exact: IntArray = removed.astype(self._aim.matrix.dtype)
                if edit := completed(self._aim, exact, self._work):
                    self._start = removed
                    return edit
        return None

    def _move(self, removed: IntArray, frozen: IntArray, move: int, most: int) -> float:
        """Make the best move that is not frozen, and return how far the sides then overlap."""
        block, size = 1 + most // 100, int(removed.sum())
        kinds = np.concatenate([np.arange(len(removed))] * 2)
        changes = np.concatenate([self._counts - removed, -removed]).clip(-block, block)
        allowed = np.flatnonzero((changes != 0) & (frozen.ravel() < move))
        kinds, changes = kinds[allowed], changes[allowed]
        self._work.spend(_move_steps(len(allowed), self._points.size))
        if not len(allowed):
            return np.inf
        columns, quotas, heights = self._contenders(self._keys - removed @ self._points)
        steps = -changes[:, None] * self._points[:, columns][kinds]
        singles = _overlaps(heights + steps, quotas)
        ranked = np.argsort(singles, kind="stable")
        more, fewer = (ranked[sign * changes[ranked] > 0][:SWAPS] for sign in (1, -1))
        first, second = np.repeat(more, len(fewer)), np.tile(fewer, len(more))
        overlaps = np.append(singles, _overlaps(heights + steps[first] + steps[second], quotas))
        sizes = size + np.append(changes, changes[first] + changes[second])
        scores = overlaps / np.maximum(self._aim.matrix.voters - sizes, 0.01) ** 2
        scores[sizes > max(most, size - 1)] = np.inf
        best = int(scores.argmin())
        if scores[best] == np.inf:
            return np.inf
        swap = best - len(singles)
        for chosen in [best] if swap < 0 else [first[swap], second[swap]]:
            removed[kinds[chosen]] += changes[chosen]
            rest = self._random.integers(1, min(len(removed) // 4, 8) + 2)
            frozen[1 if changes[chosen] > 0 else 0, kinds[chosen]] = move + rest
        return float(overlaps[best])

    def _contenders(self, keys: Floats) -> tuple[IntArray, list[tuple[int, int, int]], Floats]:
        """List each side's named, then those near its last place, with how many it takes."""
        columns: list[IntArray] = []
        quotas = []
        for sign, named, others, wanted in self._sides:
            sure, order = max(wanted - WINDOW, 0), np.argsort(-sign * keys[others], kind="stable")
            near = others[order[sure : wanted + WINDOW if wanted else 0]]
            columns += [named, near]
            quotas.append((len(named), len(near), wanted - sure))
        everyone = np.concatenate(columns)
        return everyone, quotas, keys[everyone]


def _overlaps(keys: Floats, quotas: list[tuple[int, int, int]]) -> Floats:
    """Fill the quotas as each row of keys suits, and measure how far the sides overlap."""
    sides, start = [], 0
    for sign, (named, near, wanted) in zip((1, -1), quotas, strict=True):
        heights = sign * keys[:, start : start + named + near]
        best = np.sort(heights[:, named:])[:, near - wanted :]
        sides.append(np.hstack([heights[:, :named], best]))
        start += named + near
    up, down = sides
    middle = (up.min(1) - down.min(1))[:, None] / 2
    overlaps: Floats = np.square(np.minimum(np.hstack([up - middle, down + middle]), 0)).sum(1)
    return overlaps
