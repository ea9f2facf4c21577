"""Finding a sum of variables, with whole weights, that varies little near a fractional optimum.

From the optimum, one edge leads away for each variable outside the basis and for each row in it.
An edge ends at a bound, or where it has cost too many edits. A sum that changes little along every
edge is a short vector of a lattice, which LLL reduction finds. Splitting on it leaves few cases,
where splitting on one variable only moves the fraction to another.
"""

from fractions import Fraction

import numpy as np
from flint import fmpz_mat

from unseat.election.sequences import IntArray
from unseat.oracle.edits.lp.relaxation import Form, Limits, Relaxation
from unseat.oracle.edits.lp.simplex import Point, over_one_scale
from unseat.oracle.work import Work

MAX_EDGES = 24
"""How many of the variables' edges, longest first, take part in the reduction."""
MAX_CELLS = 100_000
FINE = 1 << 12
"""Lengths are whole multiples of one part in this many."""


def steadiest_sum(
    relaxation: Relaxation, limits: Limits, point: Point, edits: int, work: Work
) -> Form | None:
    """Return a sum that is fractional at the point, and varies little within `edits`."""
    rows, basic = point.basis
    size, count = len(point.whole), len(rows)
    if size * count > MAX_CELLS or 0 not in basic:
        return None
    work.spend(1000 + size * count * count // 10 + (count + min(size, MAX_EDGES)) ** 3 // 20)
    box = relaxation.box(limits, edits)
    free = np.setdiff1d(np.flatnonzero(box.high > box.low), basic)
    adjugate, scale = over_one_scale(point.basis.matrix().inv())
    inverse = np.array(adjugate, object).reshape(count, count)
    moves = -inverse @ np.array([row.vector.exact[free] for row in rows], object)
    edges = np.column_stack([moves, inverse[:, 1:]])  # a basic variable's change, times `scale`
    ends = [*(box.high - box.low)[free].tolist(), *_row_ranges(relaxation, limits, point)]
    spare = edits - Fraction(point.scaled(0), point.scale) + Fraction(1, 8)
    budget = int(FINE * scale * spare)
    lengths = np.array(
        [
            min(FINE * end, budget // abs(cost)) if cost else FINE * end
            for end, cost in zip(ends, edges[basic.index(0)], strict=True)
        ],
        object,
    )
    others = [i for i, column in enumerate(basic) if column]
    edges, parts = edges[others], np.array(point.parts, object)[others]
    best: tuple[int, IntArray] | None = None
    for weights in _short_vectors(edges, lengths, len(free), scale):
        if weights @ parts % point.scale == 0:
            continue
        changes, form = weights @ edges, np.zeros(size, object)
        rounded = -((2 * changes[: len(free)] + scale) // (2 * scale))
        changes[: len(free)] += scale * rounded
        form[free], form[[basic[i] for i in others]] = rounded, weights
        width = ((changes * lengths) ** 2).sum()
        if (best is None or width < best[0]) and _is_useful(relaxation, form, free, basic):
            best = width, form
    if best is None:
        return None
    columns = np.flatnonzero(best[1]).tolist()
    sign = 1 if best[1][columns[0]] > 0 else -1
    return tuple((column, sign * best[1][column]) for column in columns)


def _row_ranges(relaxation: Relaxation, limits: Limits, point: Point) -> list[int]:
    """Say how slack each row of the basis can get: little, if its form is limited on both sides."""
    sums = [limit for limit in limits.counts if limit.column is None]
    values = {(limit.form, limit.above): limit.value for limit in sums}
    ranges: dict[int | None, int] = {
        limit.depth: abs(limit.value - values[limit.form, not limit.above])
        for limit in sums
        if (limit.form, not limit.above) in values
    }
    voters = relaxation.sets.matrix.voters
    return [ranges.get(r.reason.depth, voters << r.vector.bits) for r in point.basis.rows[1:]]


def _short_vectors(edges: IntArray, lengths: IntArray, variables: int, scale: int) -> IntArray:
    """Reduce the lattice of changes along the longest edges, and return the basic weights."""
    longest = np.argsort(-lengths[:variables], kind="stable")[:MAX_EDGES].tolist()
    chosen, count = [*longest, *range(variables, len(lengths))], len(edges)
    lattice = np.zeros((count + len(longest), count + len(chosen)), object)
    lattice[range(count), range(count)] = 1
    lattice[:count, count:] = edges[:, chosen] * (lengths[chosen] + 1) // scale
    diagonal = range(count, count + len(longest))
    lattice[diagonal, diagonal] = lengths[longest] + 1
    reduced = fmpz_mat(lattice.tolist()).lll().tolist()
    return np.array([[int(weight) for weight in row[:count]] for row in reduced], object)


def _is_useful(
    relaxation: Relaxation, form: IntArray, free: IntArray, basic: tuple[int, ...]
) -> bool:
    """The number of edits is no use to split on. Nor is a form whose values could wrap around."""
    live = [column for column in (*free.tolist(), *basic) if column]
    is_class = np.array([int(column < relaxation.classes.stop) for column in live], object)
    counts_edits = (form[live] == form[live[0]] * is_class).all()
    largest = abs(form).max() * len(form) * relaxation.sets.matrix.voters
    return not counts_edits and (relaxation.gains.dtype == object or largest < 2**62)
