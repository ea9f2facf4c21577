"""Lower bounds from a linear program, with the leaves of a proof that show them."""

from collections import Counter
from math import gcd
from typing import Any, NamedTuple

from unseat.oracle.edits.lp.relaxation import Limits, Relaxation
from unseat.oracle.edits.lp.simplex import Basis, Box, Clash, Point, clash
from unseat.oracle.work import Work

MAX_BITS = 13_000
"""Python refuses to write or read an integer of over 4,300 digits as JSON."""

Step = dict[str, Any]
MISCOUNT: Step = {"step": "miscount"}


class Bound(NamedTuple):
    """A case needs at least `edits`, as `leaf` proves. Without a leaf, nothing is proven."""

    edits: int
    leaf: Step | None


def tighten(
    relaxation: Relaxation, basis: Basis, limits: Limits, bound: Bound, most: int, work: Work
) -> tuple[Bound, Point | None]:
    """Raise a bound to the program's optimum, rounded up, and give a point within that.

    There is no point if that is above `most`. The first optimum is only near the true one, since
    the simplex method breaks its ties with small costs, so fewer edits are then tried.
    """
    point, edits, fall, unprovable = None, most, 1, bound.edits
    while True:
        found = relaxation.solve(basis, limits, edits, work)
        if isinstance(found, Point):
            point, basis, most = found, found.basis, -(-found.scaled(0) // found.scale)
        else:
            proven = _bound(relaxation, limits, found, relaxation.box(limits, edits))
            bound = proven or bound
            unprovable = max(bound.edits, edits + 1)
        if point is None or unprovable >= most:
            return bound, point
        edits, fall = max(most - fall, (unprovable + most - 1) // 2), 16 * fall


def _bound(relaxation: Relaxation, limits: Limits, found: Clash, box: Box) -> Bound | None:
    found = _shortened(found, box)
    if max(map(abs, found.factors)).bit_length() + found.rows[-1].vector.bits > MAX_BITS:
        return None
    never, per_edit = relaxation.sets.matrix.voters + 1, int(found.sums[0])
    edits = int(box.high[0]) - -found.short // per_edit if per_edit > 0 else never
    return Bound(min(edits, never), _leaf(relaxation, limits, found))


def _shortened(found: Clash, box: Box) -> Clash:
    """Drop the low digits of long factors, as far as the rest still clash."""
    bits, kept = max(map(abs, found.factors)).bit_length(), 32
    while 2 * kept < bits:
        if rounded := clash(found.rows, [factor >> bits - kept for factor in found.factors], box):
            return rounded
        kept *= 2
    return found


def _leaf(relaxation: Relaxation, limits: Limits, found: Clash) -> Step:
    totals: Counter[int] = Counter()
    cutoffs: Counter[tuple[int, int]] = Counter()
    counts: Counter[int] = Counter()
    tolls: Counter[int] = Counter()
    for (_, _, reason), factor in zip(found.rows, found.factors, strict=True):
        totals.update({candidate: factor * weight for candidate, weight in reason.totals})
        tolls.update(dict.fromkeys(reason.places, factor))
        if reason.depth is not None and reason.held:
            cutoffs.update({(reason.depth, candidate): factor for candidate in reason.held})
        elif reason.depth is not None:
            counts[reason.depth] += factor
    for limit in limits.counts:
        if limit.column is not None:
            counts[limit.depth] = (-1 if limit.above else 1) * int(found.sums[limit.column])
        elif limit.pins:
            counts[limit.depth] = max(w * int(found.sums[column]) for column, w in limit.form)
    counts = +counts
    priced = relaxation.itemised and counts
    prices = [tolls[place] for place in range(relaxation.sets.matrix.instance.x)] if priced else []
    unit = gcd(*totals.values(), *cutoffs.values(), *counts.values(), *prices) or 1
    parts = {
        "totals": [[c, weight // unit] for c, weight in sorted(totals.items()) if weight],
        "cutoffs": [[*fact, weight // unit] for fact, weight in sorted(cutoffs.items()) if weight],
        "counts": [[depth, weight // unit] for depth, weight in sorted(counts.items())],
        "prices": [price // unit for price in prices],
    }
    return {"step": "weights"} | {key: part for key, part in parts.items() if part}
