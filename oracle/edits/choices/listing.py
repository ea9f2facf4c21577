"""Listing the ways to delete some ballots.

Equal ballots are one *kind*, so a *choice* says how many of each kind go. It is written as a list
of kinds that never falls, with one item for each ballot.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from math import comb
from typing import NamedTuple

import numpy as np

from unseat.election.sequences import IntArray, int_type

EVERY_CHOICE = {"method": "every-choice"}
"""The refutation that has the checker go through the choices itself."""
MAX_SIZE = 100
"""The most ballots in a choice. Listing goes one level deeper for each."""


class Block(NamedTuple):
    """Choices of one size. Neighbours mostly differ in their last ballot alone."""

    heads: IntArray
    """Each row has all the ballots of some choices but the last."""
    head: IntArray
    """For each choice, its row of `heads`."""
    last: IntArray
    """For each choice, the kind of its last ballot."""

    def choices(self, which: IntArray | slice = slice(None)) -> IntArray:
        """Return one choice to a row."""
        return np.column_stack([self.heads[self.head[which]], self.last[which]])

    def added(self, start: IntArray, rows: IntArray) -> IntArray:
        """Add to `start` the `rows` of each choice's kinds."""
        sums = np.tile(start, (len(self.heads), 1))
        for kinds in self.heads.T:
            sums += rows[kinds]
        sums = sums[self.head]
        sums += rows[self.last]
        return sums


def choices_by_size(counts: Sequence[int], most: int, enough: int) -> list[int] | None:
    """Count the choices of 0 to `most` ballots, unless there are more than `enough` in all."""
    if most > MAX_SIZE:
        return None
    choices = [1] + [0] * most
    for count in counts:
        below = [0, *accumulate(choices)]
        choices = [below[size + 1] - below[max(size - count, 0)] for size in range(most + 1)]
        if sum(choices) > enough:
            return None
    return choices


def blocks(counts: Sequence[int], size: int, length: int) -> Iterator[Block]:
    """Yield each choice of exactly `size` ballots once, in blocks of up to `length`."""
    held = np.array([min(count, size) for count in counts])
    from_here_on = held[::-1].cumsum()[::-1]

    def extended(heads: IntArray) -> Iterator[Block]:
        missing, first = size - heads.shape[1], np.zeros(len(heads), np.intp)
        if missing < size:
            last = heads[:, -1]
            first = last + ((heads == last[:, None]).sum(1) == held[last])
        # A later kind would leave too few ballots to complete the choice.
        end = np.count_nonzero(from_here_on >= missing)
        ends = (end - first).cumsum()
        for start in range(0, int(ends[-1]), length):
            serials = np.arange(start, min(start + length, ends[-1]))
            head = ends.searchsorted(serials, "right")
            used = heads[head[0] : head[-1] + 1]
            block = Block(used, head - head[0], end - (ends[head] - serials))
            yield from extended(block.choices()) if missing > 1 else [block]

    return extended(np.zeros((1, 0), np.intp))


def ways_of(choices: IntArray, counts: Sequence[int]) -> IntArray:
    """Count the sets of voters that each choice stands for: a product of binomials."""
    voters, size = sum(counts), choices.shape[1]
    dtype = int_type(voters * comb(voters, min(size, voters // 2)))
    held: IntArray = np.array(counts, dtype)
    ways: IntArray = held[choices[:, 0]]
    taken = np.zeros(len(choices), np.int64)
    for before, kinds in zip(choices.T, choices.T[1:], strict=False):
        taken = np.where(kinds == before, taken + 1, 0)
        ways = ways * (held[kinds] - taken.astype(dtype)) // (taken + 1).astype(dtype)
    return ways
