"""A tabu search on deletions that chooses the sets afresh at each move. Floats guide it.

On a long list the tree never gets to most choices of sets, and the likeliest may be far from best.
"""

import numpy as np

from unseat.oracle.edits.aims import Aim
from unseat.oracle.edits.ballot_matrix import BallotMatrix
from unseat.oracle.edits.casting import Edit, deletion
from unseat.oracle.edits.lp.rows import Floats
from unseat.oracle.work import Work

MOVES = 150


def can_roam(matrix: BallotMatrix) -> bool:
    cells = matrix.instance.x * len(matrix.packs)
    return not matrix.casts and cells <= 200_000 and matrix.dtype is not object


def roam(aim: Aim, most: int, seed: int, work: Work) -> Edit | None:
    """Look for a deletion of at most `most` ballots that meets the aim, from a random start."""
    matrix, random = aim.matrix, np.random.default_rng(seed)
    rows, counts = matrix.rows().astype(float), matrix.counts
    keys = np.array(matrix.honest) + np.array(aim.ranks) / aim.unit
    block = 1 + most // 100
    removed = random.binomial(counts, random.random() ** 2 * most / matrix.voters)
    frozen, judge = np.zeros(len(counts), np.int64), _Judge(aim)
    for move in range(1, MOVES + 1):
        work.spend(100 + rows.size // 20)
        size = int(removed.sum())
        more = np.minimum(counts - removed, min(block, max(most - size, 0)))
        changes = np.concatenate([more, -np.minimum(removed, block)])
        moves = np.flatnonzero(changes * np.tile(frozen < move, 2))
        if not len(moves):
            continue
        changes, kinds = changes[moves], moves % len(counts)
        totals = keys - (removed[:, None] * rows).sum(axis=0) - changes[:, None] * rows[kinds]
        short = judge.shortfalls(totals) / np.maximum(matrix.voters - size - changes, 0.01) ** 2
        best = int(short.argmin())
        removed[kinds[best]] += changes[best]
        frozen[kinds[best]] = move + random.integers(1, min(len(counts) // 3, 10) + 2)
        if not short[best] and removed.sum() <= most:
            edit = deletion(matrix, dict(enumerate(removed.tolist())))
            if aim.is_met(edit.totals):
                return edit
    return None


class _Judge:
    def __init__(self, aim: Aim) -> None:
        self._quotas = [
            (aim.members(quota.pool), quota.size) for quota in (aim.rising, aim.falling)
        ]
        self._favour = np.zeros(len(aim.order))
        for named, favour in zip(aim.named, (np.inf, -np.inf), strict=True):
            self._favour[aim.members(named)] = favour

    def shortfalls(self, totals: Floats) -> Floats:
        """Fill the quotas as each row of totals suits, and measure how far the sides overlap."""
        sides = []
        for sign, (pool, size) in zip((1, -1), self._quotas, strict=True):
            heights = sign * totals[:, pool]
            chosen = np.argpartition(-heights - sign * self._favour[pool], size - 1)[:, :size]
            sides.append(np.take_along_axis(heights, chosen, axis=1))
        up, down = sides
        middle = (up.min(axis=1) - down.min(axis=1))[:, None] / 2
        short: Floats = np.square(np.minimum(np.hstack([up - middle, down + middle]), 0)).sum(
            axis=1
        )
        return short
