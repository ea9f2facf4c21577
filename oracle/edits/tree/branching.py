"""Splitting a case whose sets are chosen, so that neither half holds its fractional point."""

from typing import NamedTuple

import numpy as np

from unseat.oracle.edits.lp.leaves import Step
from unseat.oracle.edits.lp.relaxation import Floor, Form, Limit, Limits, Relaxation
from unseat.oracle.edits.lp.rows import log
from unseat.oracle.edits.lp.simplex import Point
from unseat.oracle.edits.tree.split_directions import steadiest_sum
from unseat.oracle.work import Work


class Fork(NamedTuple):
    step: Step
    halves: tuple[Limits, Limits]
    likelier: int


def fork(
    relaxation: Relaxation, limits: Limits, point: Point, depth: int, room: int | None, work: Work
) -> Fork | None:
    """Return None where the point is in whole numbers, and so is some cutoff between the sides.

    With `room`, a count is one that varies little among the points with at most that many edits.
    Cutoffs and counts take turns, since either can creep along for ever where the other would end.
    """
    cutoff = _at_cutoff(relaxation, limits, point, depth)
    pooled = any(side.ladder[0] > side.ladder[-1] for side in relaxation.sides)
    if point.scale == 1 or (cutoff and pooled and depth % 3 == 0):
        return cutoff
    form = room is not None and steadiest_sum(relaxation, limits, point, room, work)
    return _at_count(relaxation, limits, point, depth, form or _heaviest(relaxation, point))


def pin(
    relaxation: Relaxation, limits: Limits, point: Point, depth: int, edits: int
) -> Fork | None:
    """Set aside all classes that cost too much to vary by one ballot, if there are enough.

    In the first half none of them varies. The second needs more than `edits`.
    """
    box, spare = relaxation.box(limits, edits), edits * point.scale - point.scaled(0)
    free = np.zeros(len(box.low), bool)
    free[relaxation.classes] = (box.high - box.low)[relaxation.classes] == relaxation.sets.counts
    costly = point.costs.logs > log(spare + point.scale // 100 + 1) - log(point.scale)
    columns = np.flatnonzero(free & costly & (point.costs.signs != 0)).tolist()
    if len(columns) < 6 + free.sum() // 5:
        return None
    form = tuple((column, int(point.costs.signs[column])) for column in columns)
    value = sum(weight * int(point.whole[column]) for column, weight in form)
    low, high = (
        limits._replace(counts=(*limits.counts, limit))
        for limit in (Limit(form, value, False, depth, True), Limit(form, value + 1, True, depth))
    )
    return Fork(_count(relaxation, form, value), (low, high), 0)


def _at_cutoff(relaxation: Relaxation, limits: Limits, point: Point, depth: int) -> Fork | None:
    heights, edits = relaxation.heights(point), point.scaled(0)
    up, down = (s.highest_key(heights[s.rows], edits, point.scale) for s in relaxation.sides)
    if up + down >= 0:
        return None
    low = limits._replace(floors=(limits.floors[0], Floor(-up, depth)))
    high = limits._replace(floors=(Floor(up + 1, depth), limits.floors[1]))
    return Fork({"step": "cutoff", "at_most": up}, (low, high), 0)


def _heaviest(relaxation: Relaxation, point: Point) -> Form:
    """Take the variable whose rounding moves a height the most."""
    _, column = max(
        (log(min(rest, point.scale - rest) * int(abs(relaxation.gains[:, column]).max())), column)
        for column, part in zip(point.basis.columns, point.parts, strict=True)
        if column and (rest := part % point.scale)
    )
    return ((column, 1),)


def _at_count(relaxation: Relaxation, limits: Limits, point: Point, depth: int, form: Form) -> Fork:
    value, rest = divmod(sum(weight * point.scaled(column) for column, weight in form), point.scale)

    def half(above: bool) -> Limits:
        kept = (limit for limit in limits.counts if (limit.above, limit.form) != (above, form))
        limit = Limit(form, value + 1 if above else value, above, depth)
        return limits._replace(counts=(*kept, limit))

    halves = half(False), half(True)
    return Fork(_count(relaxation, form, value), halves, 1 if 2 * rest >= point.scale else 0)


def _count(relaxation: Relaxation, form: Form, value: int) -> Step:
    weights = dict(form)
    classes = {column - 1: weight for column, weight in form if column < relaxation.classes.stop}
    terms = {
        "removed": relaxation.sets.kinds(classes),
        "placed": [
            [candidate, places[0], places[-1], weights[column]]
            for side, tiers in zip(relaxation.sides, relaxation.tiers, strict=True)
            for _, places, columns in tiers
            for candidate, column in zip(side.candidates, columns, strict=True)
            if column in weights
        ],
    }
    return {"step": "count", **{key: rows for key, rows in terms.items() if rows}, "at_most": value}
