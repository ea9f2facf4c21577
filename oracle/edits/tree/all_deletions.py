"""Going through every deletion, where there are few voters and many ways to choose the sets."""

from collections.abc import Iterator
from itertools import accumulate
from operator import sub
from typing import NamedTuple

from unseat.oracle.edits.aims import Aim
from unseat.oracle.edits.ballot_matrix import BallotMatrix
from unseat.oracle.edits.casting import Edit, deletion
from unseat.oracle.edits.lp.leaves import Step
from unseat.oracle.work import Work

MAX_WORK = 2_000_000
"""The checker must go through the deletions too."""


class Branch(NamedTuple):
    """The kinds before `kind` are decided, and at least `least` of that one are deleted."""

    kind: int
    least: int
    deleted: dict[int, int]
    totals: list[int]


def cost(matrix: BallotMatrix, edits: int) -> int | None:
    """Return the work of listing all deletions of at most `edits`, unless that is too much."""
    each = matrix.instance.x + len(matrix.packs) + edits
    if matrix.casts or edits * each > MAX_WORK:
        return None
    ways = [1] + [0] * edits
    for count in matrix.counts.tolist():
        sums = [0, *accumulate(ways)]
        ways = [sums[size + 1] - sums[max(size - count, 0)] for size in range(edits + 1)]
        if sum(ways) * each > MAX_WORK:
            return None
    return sum(ways) * each


def fewest(aim: Aim, edits: int, work: Work) -> Edit | None:
    """Find the smallest deletion that meets an aim, if that is at most `edits`."""
    best = None
    for branch, is_leaf in _branches(aim.matrix, edits):
        if is_leaf and sum(branch.deleted.values()) <= edits:
            work.spend(len(branch.totals))
            if aim.is_met(branch.totals):
                best, edits = branch.deleted, sum(branch.deleted.values()) - 1
    return None if best is None else deletion(aim.matrix, best)


def tree(matrix: BallotMatrix, edits: int) -> list[Step]:
    """Write the proof that has a leaf for each deletion."""
    return [
        {"step": "recount"} if is_leaf else {"step": "count", "removed": [[kind, 1]], "at_most": n}
        for (kind, n, _, _), is_leaf in _branches(matrix, edits)
    ]


def _branches(matrix: BallotMatrix, edits: int) -> Iterator[tuple[Branch, bool]]:
    rows, waiting = matrix.dense().T.tolist(), [Branch(0, 0, {}, matrix.honest)]
    while waiting:
        kind, least, deleted, totals = branch = waiting.pop()
        if kind == len(rows) or sum(deleted.values()) == edits:
            yield branch, True
            continue
        if least < matrix.packs[kind].count:
            yield branch, False
            fewer = list(map(sub, totals, rows[kind]))
            waiting.append(Branch(kind, least + 1, deleted | {kind: least + 1}, fewer))
        waiting.append(Branch(kind + 1, 0, deleted, totals))
