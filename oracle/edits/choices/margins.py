"""Settling small margins by trying every choice of ballots to delete, the smallest choices first.

The searches of one call share this. A size is counted once the trees have had as much work as the
count would take, so it can at most double the time of a question that the trees are good at.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import accumulate

import numpy as np

from unseat.election.sequences import IntArray
from unseat.oracle.edits.aims import Aim
from unseat.oracle.edits.ballot_matrix import BallotMatrix
from unseat.oracle.edits.casting import Edit, deletion
from unseat.oracle.edits.choices.listing import Block, choices_by_size
from unseat.oracle.edits.choices.placing import Placing, Standings
from unseat.oracle.work import Work

HEAD_START = 20_000
"""The work that the trees get before any count, since their proofs are quicker to check."""
MAX_CELLS = 12_000_000
"""The most choices times candidates. The checker must go through them too, within its budget."""
CHOICE_CELLS = 10
"""Each choice costs the checker as much as so many more candidates."""
MAX_TIED_CELLS = 100_000
"""The same for one aim's choices that end in a tie, each of which the checker counts in full."""
STEPS_PER_BALLOT = 100
"""The work of listing, for each ballot of a choice, however few the choices are."""


@dataclass
class Progress:
    """What the count has shown about one aim."""

    aim: Aim
    is_wanted: Callable[[], bool]
    found: Callable[[Edit], None]
    lower: int = 0
    """No fewer deletions meet the aim."""
    tied: int = 0
    """How many of the choices so far miss the aim only by the tie-break."""

    @property
    def is_checkable(self) -> bool:
        return self.tied * self.aim.matrix.instance.x <= MAX_TIED_CELLS


class EveryChoice:
    def __init__(self, matrix: BallotMatrix) -> None:
        self._matrix, self._aims = matrix, list[Progress]()
        self.credit = -HEAD_START
        """The work that the trees have had, less that of the counts."""

    def join(self, progress: Progress) -> Progress:
        self._aims.append(progress)
        return progress

    def is_due(self, progress: Progress, size: int) -> bool:
        """Whether the trees have had the work that it takes to count on to choices of `size`."""
        if self.credit < 0 or self._matrix.casts or not progress.is_checkable:
            return False
        steps = self._steps_below
        return size + 1 < len(steps) and steps[size + 1] - steps[progress.lower] <= self.credit

    def count_next_size(self, progress: Progress, work: Work) -> None:
        """Try the first size that is open for this aim, for all the aims that have come as far."""
        size = progress.lower
        cost = self._steps_below[size + 1] - self._steps_below[size]
        self.credit -= cost
        work.spend(cost)
        aims = [p for p in self._aims if p.lower == size and p.is_checkable and p.is_wanted()]
        for each in self._missed_by_all(aims, size, work) if size else self._unmet(aims):
            each.lower += each.is_checkable

    def _unmet(self, aims: list[Progress]) -> Iterator[Progress]:
        for each in aims:
            if each.aim.is_met(self._matrix.honest):
                each.found(deletion(self._matrix, {}))
            else:
                yield each

    def _missed_by_all(self, aims: list[Progress], size: int, work: Work) -> list[Progress]:
        read = partial(_seating, self._matrix.instance.k)
        for block, seating in self._placing.each_block(size, read, work.deadline):
            for each in list(aims):
                possible = np.flatnonzero(_may_meet(each.aim, seating))
                if len(hits := possible[_meets(each.aim, seating[possible])]):
                    aims.remove(each)
                    kinds, copies = np.unique(block.choices(hits[:1]), return_counts=True)
                    taken = dict(zip(kinds.tolist(), copies.tolist(), strict=True))
                    each.found(deletion(self._matrix, taken))
                each.tied += len(possible)
            if not aims:
                break
        return aims

    @cached_property
    def _choices(self) -> list[int]:
        """Count the choices of each size, as far as the checker can follow."""
        matrix, choices = self._matrix, [1]
        long_numbers = 1 + max(map(abs, matrix.instance.scores)).bit_length() // 256
        enough = MAX_CELLS // (matrix.instance.x + CHOICE_CELLS) // long_numbers
        counts = [pack.count for pack in matrix.packs]
        while len(choices) <= matrix.voters and (
            more := choices_by_size(counts, len(choices), enough)
        ):
            choices = more
        return choices

    @cached_property
    def _placing(self) -> Placing:
        return Placing(self._matrix, np.arange(self._matrix.instance.x), len(self._choices) - 1)

    @cached_property
    def _steps_below(self) -> list[int]:
        """Give the work of counting all the sizes below each. Reading the places doubles it."""
        if len(self._choices) == 1:
            return []
        sizes = enumerate(self._choices)
        steps = (2 * self._placing.steps(n) + STEPS_PER_BALLOT * size for size, n in sizes)
        return [0, *accumulate(steps)]


def _seating(k: int, _: Block, standings: Standings) -> IntArray:
    """Give each candidate 1 for a sure seat, −1 for none, and 0 for a tie across the last seat."""
    columns, ahead = standings
    sorted_seating = (ahead < ahead[:, [k]]).astype(np.int8) - (ahead >= k)
    seating = np.empty_like(sorted_seating)
    np.put_along_axis(seating, columns, sorted_seating, 1)
    return seating


def _may_meet(aim: Aim, seating: IntArray) -> IntArray:
    """Pass the choices that the checker cannot rule out from the sorted totals alone."""
    if aim.level:
        enough: IntArray = (seating[:, aim.may_fall] < 1).sum(1) >= aim.level
        return enough
    inside, outside = (seating[:, aim.members(mask)] for mask in aim.named)
    keeps_seat = 0 if aim.matrix.instance.tie_break == "against" else 1
    return np.asarray((inside >= 0).all(1) & (outside < keeps_seat).all(1))


def _meets(aim: Aim, seating: IntArray) -> IntArray:
    """Break the ties by rank. Those who are still level are alike to the aim."""
    if not len(seating):
        return np.zeros(0, bool)
    keys = aim.unit * seating.astype(np.int64) + np.array(aim.ranks)
    seated = np.zeros(keys.shape, bool)
    np.put_along_axis(seated, np.argsort(-keys)[:, : aim.matrix.instance.k], True, 1)
    inside, outside = (seated[:, aim.members(mask)] for mask in aim.named)
    met: IntArray = inside.all(1) & ~outside.any(1) & (seated[:, aim.may_rise].sum(1) >= aim.level)
    return met
