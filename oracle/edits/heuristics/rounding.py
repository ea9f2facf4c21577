"""Whole removals near a fractional one, by a tabu search on swaps. Floats guide it."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from unseat.election.sequences import IntArray
from unseat.oracle.edits.casting import Edit, cast
from unseat.oracle.edits.lp.rows import Floats
from unseat.oracle.edits.lp.simplex import Point
from unseat.oracle.edits.sets import Sets
from unseat.oracle.work import Work

FAR = 10**18


def rounded(sets: Sets, point: Point) -> IntArray:
    """Round the largest fractions up and the others down, so that their sum is rounded up."""
    classes = len(sets.counts)
    removed: IntArray = point.whole[1 : 1 + classes].copy()
    rests = []
    for column, part in zip(point.basis.columns, point.parts, strict=True):
        if 1 <= column <= classes:
            removed[column - 1], rest = divmod(part, point.scale)
            rests.append((rest, column - 1))
    missing = -(-point.scaled(0) // point.scale) - int(removed.sum())
    for _, merged in sorted(rests, reverse=True)[:missing]:
        removed[merged] += 1
    return removed


def cheapest(sets: Sets, point: Point) -> IntArray:
    """Order the classes by how little it costs to remove more or fewer than the point does."""
    classes = slice(1, 1 + len(sets.counts))
    costs = np.where(point.costs.signs[classes] == 0, -np.inf, point.costs.logs[classes])
    return np.argsort(costs, kind="stable")


def offsets(sets: Sets, point: Point) -> list[int]:
    """Fix the last seat's tie rank as the point prefers it, and give each height's extra need."""
    weights = dict.fromkeys(sets.candidates, 0)
    for row, dual in zip(point.basis.rows, point.duals, strict=True):
        for candidate, weight in row.reason.totals:
            weights[candidate] += max(dual, 0) * weight
    rank = sets.aim.tie_cost(weights)[1]
    return [floor for side in sets.sides for floor in side.floors(side.sign * rank)]


class Walk:
    """Each step removes one more ballot, puts one back, or does both, to leave the least short."""

    def __init__(self, sets: Sets, point: Point, effort: int, work: Work) -> None:
        self._sets, self._work = sets, work
        self._width = min(24 * 2**effort, 200, 1500 // int(len(sets.candidates) ** 0.5))
        self._patience = min(12 * 2**effort, 3 * len(sets.counts) * 2**effort)
        self._removed = rounded(sets, point)
        self._order, self._offsets = cheapest(sets, point), offsets(sets, point)
        self._scale = 1 + (sets.matrix.swing >> 24)
        self._random = np.random.default_rng(effort)
        self._frozen = np.zeros((2, len(sets.counts)), np.int64)
        """The step until which each class may not grow, or shrink."""
        self._step = self._margin = 0

    def edits(self, least: int, most: int) -> Iterator[Edit]:
        """Try `least` edits and then ever more, and from a success work back down."""
        size, extra = least, 1
        while not (edit := self._seek(size)):
            if size >= most or extra > 16:
                return
            size, extra = min(size + extra, most), 2 * extra
        yield edit
        while edit.size > least + 1 and (edit := self._seek(edit.size - 1)):
            yield edit

    def _seek(self, size: int) -> Edit | None:
        sets = self._sets
        for _ in range(self._patience):
            if self._removed.sum() <= size and sets.may_work(self._removed):
                if edit := cast(sets, self._removed, self._work):
                    return edit
                drops = [a - b for side in sets.sides for a, b in pairwise(side.ladder) if a > b]
                self._margin += max(self._margin // 2, min(drops, default=1) // 4)
            self._move(size)
        return None

    def _move(self, size: int) -> None:
        sets, removed, order = self._sets, self._removed, self._order
        self._step += 1
        free = self._frozen < self._step
        more = order[((removed < sets.counts) & free[0])[order]][: self._width]
        fewer = order[((removed > 0) & free[1])[order]][: self._width]
        self._work.spend(200 + (len(more) * len(fewer) * len(sets.candidates) + len(order)) // 50)
        edits = int(removed.sum())
        grown = np.zeros((len(more) + 1, len(fewer) + 1))  # the last row and column do nothing
        grown[:-1] += 1
        grown[:, :-1] -= 1
        short = self._shortfalls(more, fewer, grown, edits)
        short[-1, -1] = np.inf
        short[grown > max(min(size - edits, 1), -1)] = np.inf
        row, column = np.unravel_index(short.argmin(), short.shape)
        if short[row, column] == np.inf:
            return
        for moves, choice, change in ((more, row, 1), (fewer, column, -1)):
            if choice < len(moves):
                removed[moves[choice]] += change
                rest = self._random.integers(1, min(len(order) // 2, 8) + 2)
                self._frozen[1 if change > 0 else 0, moves[choice]] = self._step + rest

    def _shortfalls(self, more: IntArray, fewer: IntArray, grown: Floats, edits: int) -> Floats:
        """Measure how far each move leaves the prefixes of both sides from one common cutoff."""
        sets = self._sets
        heights = [
            height - offset - self._margin
            for height, offset in zip(sets.heights(self._removed), self._offsets, strict=True)
        ]
        rising = sets.sides[0]
        cutoff = rising.highest_key(heights[rising.rows], edits) // rising.unit
        averages = []
        for side in sets.sides:
            gains, ladder = sets.gains[side.rows], np.array(side.ladder, object)
            base = np.array(heights[side.rows], object) + edits * ladder[-1] - side.sign * cutoff
            added, undone = (
                self._floats(np.column_stack([gains[:, moves] + ladder[-1], 0 * gains[:, 0]]))
                for moves in (more, fewer)
            )
            values = (added + self._floats(base)[:, None])[:, :, None] - undone[:, None, :]
            if ladder[0] > ladder[-1]:
                rungs = self._floats(ladder - ladder[-1])[:, None, None]
                values = np.sort(values, axis=0) + rungs * (min(edits, FAR) + grown)
                values = values.cumsum(axis=0) / np.arange(1, len(ladder) + 1)[:, None, None]
            averages.append(values)
        up, down = averages
        middle = np.round((up.min(axis=0) - down.min(axis=0)) / 2)
        up -= middle
        down += middle
        short = np.zeros_like(grown)
        for side_short in (np.minimum(values, 0, out=values) for values in averages):
            short += np.einsum("cij,cij->ij", side_short, side_short)
        return short

    def _floats(self, numbers: IntArray) -> Floats:
        if numbers.dtype == object:
            numbers = np.clip(numbers, -FAR * self._scale, FAR * self._scale)
        return np.asarray(numbers / self._scale, np.float64)
