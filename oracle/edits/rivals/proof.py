"""Rounding the program's multipliers to whole weights, and finding in integers what they prove.

A leaf that refutes some number of edits refutes any fewer too, so it outlives the program's rows.
"""

from collections import Counter
from typing import Any, NamedTuple

import numpy as np

from unseat.election.sequences import IntArray, int_type
from unseat.oracle.edits.aims import Aim, Seats
from unseat.oracle.edits.lp.leaves import Bound, Step
from unseat.oracle.edits.lp.rows import Floats
from unseat.oracle.edits.rivals.rows import Cut, PairRow
from unseat.oracle.work import Work


class KindLimit(NamedTuple):
    """At most `value` of a kind are edited, or if `above` at least, by the split at `depth`."""

    kind: int
    value: int
    above: bool
    depth: int


class CaseBox(NamedTuple):
    """The bounds of every variable in one case, for edits of at most `most` ballots."""

    low: Floats
    high: Floats
    limits: tuple[KindLimit, ...]
    pivots: IntArray
    """For each candidate, the pivot that settles their seat, or −1."""
    most: int


class Multipliers(NamedTuple):
    """What each cut costs once it is divided by its norm, and what the seats do, in edits."""

    cuts: list[Cut]
    weights: Floats
    norms: Floats
    seat_price: float
    level_price: float


class Prover:
    def __init__(self, aim: Aim, work: Work) -> None:
        self._aim, self._matrix, self._work = aim, aim.matrix, work
        self._kinds, self._x = len(aim.matrix.packs), aim.matrix.instance.x
        self._crossings: dict[tuple[int, bool], IntArray] = {}
        self._outsiders = aim.may_rise if aim.level else aim.may_rise[:0]

    def box(self, seats: Seats, limits: tuple[KindLimit, ...], most: int) -> CaseBox:
        """Fix the assumed seats, and those of all who cannot get to the other side of one."""
        aim, kinds, x = self._aim, self._kinds, self._x
        self._work.spend(100 + x // 4)
        low, high = np.zeros(kinds + x), np.ones(kinds + x)
        high[:kinds] = self._matrix.counts
        for limit in limits:
            (low if limit.above else high)[limit.kind] = limit.value
        seated, unseated, pivots = low[kinds:], high[kinds:], np.full(x, -1)
        seated[aim.members(seats.seated)], unseated[aim.members(seats.unseated)] = 1, 0
        for is_seated, assumed, others in (
            (True, seats.seated & aim.rising.pool, aim.may_fall),
            (False, seats.unseated & aim.falling.pool, aim.may_rise),
        ):
            if not (seated[others] < unseated[others]).any():
                continue
            for pivot in aim.members(assumed)[:: -1 if is_seated else 1]:
                stuck = others[self._crossing(pivot, is_seated) > most]
                stuck = stuck[seated[stuck] < unseated[stuck]]
                seated[stuck] = unseated[stuck] = is_seated
                pivots[stuck] = pivot
        return CaseBox(low, high, limits, pivots, most)

    def _crossing(self, pivot: int, is_seated: bool) -> IntArray:
        """Count the edits that put each of the other pool below a seated pivot, or else above."""
        if (pivot, is_seated) not in self._crossings:
            aim, points = self._aim, self._matrix.dense()
            above, below = ([pivot], aim.may_fall) if is_seated else (aim.may_rise, [pivot])
            gains = points[below] - points[above] + self._matrix.top_rung
            self._work.spend(50 + gains.size // 20)
            needs = aim.shortfalls(np.array(above), np.array(below))
            self._crossings[pivot, is_seated] = self._matrix.fewest(gains, needs)
        return self._crossings[pivot, is_seated]

    def misfit(self, box: CaseBox) -> Bound | None:
        """Close a case whose seats fit no committee: too many or too few, in all or for a level."""
        low, high = box.low[self._kinds :], box.high[self._kinds :]
        k, level, outsiders = self._matrix.instance.k, self._aim.level, self._outsiders
        for fails, seat_price, level_price in (
            (low.sum() > k, 1, 0),
            (high.sum() < k, -1, 0),
            (high[outsiders].sum() < level, 0, 1),
            (low.sum() - low[outsiders].sum() > k - level, 1, 1),
        ):
            if fails:
                return self._proven(box, [], [], 0, seat_price, level_price)
        return None

    def bound(self, box: CaseBox, multipliers: Multipliers, room: float) -> Bound:
        """Round as coarsely as leaves the bound within `room` of the program's optimum."""
        cuts, weights, norms, seat_price, level_price = multipliers
        error = 2 * (box.most + 1) * norms.sum() + self._x
        scale = max(error / min(room, 1), 1) // 1
        return self._proven(
            box,
            cuts,
            [round(weight) for weight in (weights * scale / norms).tolist()],
            int(scale),
            round(float(seat_price) * scale),
            max(round(float(level_price) * scale), 0),
        )

    def _proven(
        self,
        box: CaseBox,
        cuts: list[Cut],
        weights: list[int],
        per_edit: int,
        seat_price: int,
        level_price: int,
    ) -> Bound:
        """Add up the cuts as the checker will. An edit is worth about `per_edit` in that sum."""
        matrix, kinds = self._matrix, self._kinds
        self._work.spend(200 + (len(cuts) + 10) * (kinds + self._x) // 100)
        vectors: IntArray = np.array([cut.vector for cut in cuts], matrix.dtype)
        vectors = vectors.reshape(-1, kinds + self._x)
        sizes = np.abs(vectors).max(1, initial=1).tolist()
        largest = sum(w * size for w, size in zip(weights, sizes, strict=True))
        largest += per_edit + abs(seat_price) + level_price
        dtype = int_type(max(4 * largest * (matrix.voters + self._x), *sizes, 0))
        sums: IntArray = np.array(weights, dtype) @ vectors.astype(dtype)
        need = sum(w * cut.least for w, cut in zip(weights, cuts, strict=True))

        gains, counts = sums[:kinds], []
        for limit in reversed(box.limits):  # the deepest limit on a kind is the tightest
            excess = int(gains[limit.kind]) - per_edit
            if excess < 0 if limit.above else excess > 0:
                gains[limit.kind], need = per_edit, need - excess * limit.value
                counts.append([limit.depth, abs(excess)])

        if_seated = seat_price - sums[kinds:]
        if_seated[self._outsiders] -= level_price
        seated = np.where(if_seated > 0, box.low[kinds:], box.high[kinds:]) > 0
        need += int(if_seated[seated].sum())
        need += level_price * self._aim.level - seat_price * matrix.instance.k
        pivots = box.pivots[np.where(seated, if_seated > 0, if_seated < 0)]

        edits = matrix.fewest(gains[None], np.array([need], int_type(2 * abs(need))))[0]
        rows: Counter[PairRow] = Counter()
        for weight, cut in zip(weights, cuts, strict=True):
            for row in cut.rows:
                rows[row] += weight
        parts = {
            "counts": counts[::-1],
            "rows": list((+rows).items()),
            "pivots": sorted(set(pivots.tolist()) - {-1}),
            "seat_price": seat_price,
            "level_price": level_price,
        }
        leaf = {"step": "weights"} | {key: part for key, part in parts.items() if part}
        return Bound(min(int(edits), box.most + 1), leaf)


def with_rows_listed(steps: list[Step]) -> dict[str, Any]:
    """Write a tree whose leaves hold rows as one that lists each row once, and gives its index."""
    indices: dict[PairRow, int] = {}

    def indexed(step: Step) -> Step:
        rows = [[indices.setdefault(row, len(indices)), weight] for row, weight in step["rows"]]
        return step | {"rows": rows}

    tree = [indexed(step) if "rows" in step else step for step in steps]
    return {"tree": tree, "rows": [row.to_dict() for row in indices]} if indices else {"tree": tree}
