"""Raising a lower bound by a series of small trees, each of which allows more edits than the last.

The rivals' rows are the weaker, the more edits they allow. So the tree that is to close a wide gap
proves next to nothing until it is done.
"""

from collections.abc import Callable

from unseat.oracle.edits.aims import Aim
from unseat.oracle.edits.casting import Edit
from unseat.oracle.edits.lp.leaves import Bound
from unseat.oracle.edits.rivals.program import RivalProgram
from unseat.oracle.edits.tree.growth import Tree
from unseat.oracle.work import Work

FIRST_PROBE = 100_000
"""The work after which these trees get a quarter of it."""
CHEAP = 20_000


class Probes:
    def __init__(self, aim: Aim, work: Work, found: Callable[[Edit | None], None]) -> None:
        self._aim, self._work, self._found = aim, work, found
        self._tree: Tree | None = None
        self._stride = 1
        self._spent = self._cost = self._last_cost = 0
        """The work on all the trees, on this one, and on the one before."""

    def is_due(self, lower: int, limit: int, spent: int) -> bool:
        """`spent` is the work of these trees and of the one that they stand in for."""
        return limit - lower > 1 and 4 * self._spent < spent - FIRST_PROBE

    def step(self, lower: int, limit: int) -> Tree | None:
        """Work on a tree for some size from `lower` up. Return it once it refutes that size."""
        aim, work, tree, start = self._aim, self._work, self._tree, self._work.spent
        work.spend(40)
        if tree is None or not lower <= tree.most < limit - 1:
            most = min(lower + self._stride, (lower + limit) // 2) - 1
            program, self._cost = RivalProgram(aim, work), 0
            tree = self._tree = Tree(aim, work, most, Bound(most, None), program, self._found)
        if tree.active:
            tree.step()
        self._spent += work.spent - start
        self._cost += work.spent - start
        if tree.lower <= tree.most:
            return None
        was_cheap = self._cost < max(2 * self._last_cost, CHEAP)
        self._stride = 2 * self._stride if was_cheap else max(self._stride // 2, 1)
        self._last_cost = self._cost
        return tree
