"""Refuting any number of ballots, by a tree of splits with an exact LP at each node.

The first splits empty the cells that a prefix inequality bans, which keeps the LP small. Given the
work, the rest is complete: each split cuts off a fractional vertex, and counts are bounded.
"""

from random import Random
from typing import NamedTuple

import numpy as np

from unseat.election.deadline import Deadline
from unseat.election.sequences import IntArray
from unseat.oracle.lift import Lift
from unseat.oracle.refuting.attempts import Met, NoProof, allowance
from unseat.oracle.refuting.counting_lp import CountingLP, open_cells
from unseat.oracle.refuting.piled_side import PiledSide
from unseat.oracle.refuting.prefix_bans import Prefixes
from unseat.oracle.refuting.reasons import Reason
from unseat.oracle.refuting.simplex import Tableau
from unseat.oracle.refuting.split_directions import reduction_steps, thin_directions
from unseat.oracle.refuting.tree import Condition, Leaf, proof_by_cases
from unseat.oracle.work import Work

MAX_UNKNOWNS = 600


def refute(lift: Lift, floor: int, effort: int, deadline: Deadline) -> Reason:
    side, work = PiledSide(lift, floor), Work(deadline, allowance(effort))
    prefixes = Prefixes(side)
    lp = _largest_lp(side, prefixes, work)
    work.spend(500 + lp.targets**2 * side.width // 8 + lp.constraints.size // 4)
    forms = thin_directions(lp.constraints[:, 1:], lp.spans(prefixes.ranges(lp.targets)), work)
    root = _Case(lp, forms, work, Random(0), Tableau(lp.constraints, work), ())
    return Reason(side.lowest_ceiling(), proof_by_cases(root))


def _largest_lp(side: PiledSide, prefixes: Prefixes, work: Work) -> CountingLP:
    """Take all the targets if the work allows, or else the most that have little to spare."""
    everyone = len(side.needs)
    work.spend(200 + len(prefixes.tight) * (50 + side.width + side.cells // 256))
    cells = open_cells(side, everyone, prefixes.bans(everyone))
    for targets in (everyone, *reversed(prefixes.tight)):
        size = int(np.searchsorted(cells, targets * side.width))
        steps = reduction_steps(size, 16) + 100 * size + targets**2 * side.width // 8
        if size <= MAX_UNKNOWNS and steps <= work.left:
            lp = CountingLP(side, targets, prefixes.bans(targets))
            if 0 < len(lp.cells) <= MAX_UNKNOWNS:
                return lp
    raise NoProof


class _Case(NamedTuple):
    lp: CountingLP
    forms: IntArray
    work: Work
    random: Random
    tableau: Tableau
    conditions: tuple[Condition, ...]

    def examine(self) -> Leaf | Condition:
        lp, depth = self.lp, len(self.conditions)
        self.work.spend(100 + lp.side.cells // 4)
        if 0 < depth <= len(lp.bans) and self.conditions[-1] != lp.bans[depth - 1].empty:
            return lp.broken_ban(self.conditions)
        if depth < len(lp.bans):
            return lp.bans[depth].empty
        if (contradiction := self.tableau.contradiction()) is not None:
            return lp.leaf(contradiction, self.conditions)
        return self._split(self.tableau.vertex(), self.tableau.denominator)

    def under(self, condition: Condition) -> "_Case":
        case = self._replace(conditions=(*self.conditions, condition))
        if len(self.conditions) < len(self.lp.bans):
            return case
        return case._replace(tableau=self.tableau.with_constraint(self.lp.constraint(condition)))

    def _split(self, vertex: IntArray, denominator: int) -> Condition:
        """Round the thinnest fractional form. Always to the nearer end could follow an edge."""
        used, side = np.flatnonzero(vertex), self.lp.side
        self.work.spend(len(used) * len(self.forms) // 16)
        for form, value in zip(self.forms, self.forms[:, used] @ vertex[used], strict=True):
            whole, rest = divmod(value, denominator)
            if rest:
                terms = np.flatnonzero(form)
                below = Condition(self.lp.cells[terms].tolist(), form[terms].tolist(), whole)
                return below if rest / denominator < self.random.random() else below.opposite()
        claims = np.zeros((len(side.needs), side.width), dtype=object)
        claims.flat[self.lp.cells] = vertex // denominator
        raise Met(side.honour(claims))
