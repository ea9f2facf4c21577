"""The fewest edits that meet one aim: the best edit so far, and a tree that refutes any smaller."""

from collections.abc import Callable
from typing import Any

from unseat.oracle.edits.aims import Aim
from unseat.oracle.edits.casting import Edit, greedy
from unseat.oracle.edits.heuristics.tabu_search import TabuSearch
from unseat.oracle.edits.lp.leaves import MISCOUNT, Bound
from unseat.oracle.edits.rivals.program import RivalProgram, fits_floats, suits
from unseat.oracle.edits.rivals.proof import with_rows_listed
from unseat.oracle.edits.tree import all_deletions
from unseat.oracle.edits.tree.branch_and_bound import FixedSides, Position
from unseat.oracle.edits.tree.growth import Tree
from unseat.oracle.edits.tree.probes import Probes
from unseat.oracle.work import Work

FIRST_DETOUR = 20_000
"""The work after which other ways to find a deletion get a share."""
YOUNG = 100
"""A tree of fewer splits is not worth keeping when a better edit is found."""


class Search:
    """Tells `found` of each better edit. With `edits`, it only decides if that many suffice."""

    def __init__(
        self,
        aim: Aim,
        work: Work,
        found: Callable[[Edit], None],
        edits: int | None = None,
        first_detour: int = FIRST_DETOUR,
    ) -> None:
        self.aim, self.work, self._found = aim, work, found
        self.best: Edit | None = None
        self.limit = 1 + (aim.matrix.voters if edits is None else edits)
        """Only fewer edits than this are of interest."""
        self.given = 0
        """A lower bound that the caller has proven in another way."""
        reach = aim.fewest_in_reach()
        self._start = Bound(reach, MISCOUNT) if reach > (edits or 0) else Bound(edits or 0, None)
        self._program: RivalProgram | None = None
        self._tree = self._proof = self._new_tree()
        """`_proof` has the best bound of the trees that are done with."""
        self._probes = Probes(aim, work, self._keep)
        self._openings = [] if self._program and edits is not None else [self._guess, self._scout]
        self._tabu: TabuSearch | None = None
        self._next_detour, self._failures = first_detour, 0
        self._listed_all = False

    @property
    def lower(self) -> int:
        proven = max(self._tree.lower, self._proof.lower)
        return self.limit if self._listed_all else min(proven, self.limit)

    @property
    def active(self) -> bool:
        return max(self.lower, self.given) < self.limit and self._tree.active

    def offer(self, edit: Edit) -> None:
        if edit.size < self.limit and self.aim.is_met(edit.totals):
            self.best, self.limit = edit, edit.size
            self._tree.most = edit.size - 1

    def refutation(self) -> dict[str, Any]:
        """List as much of a tree as refutes `lower` − 1 edits."""
        edits = self.lower - 1
        root = (self._tree if self._tree.lower > edits else self._proof).root
        steps = all_deletions.tree(self.aim.matrix, edits) if self._listed_all else root.tree(edits)
        level = {"level": self.aim.level} if self.aim.level else {}
        return level | with_rows_listed(steps)

    def step(self) -> None:
        """Do one piece of work. If the deadline cuts it short, all that is proven still stands."""
        self.work.spend(40)
        lower = max(self.lower, self.given)
        if self._tree.most < self._tree.choices.most and self._worth_starting_again(lower):
            self._retire(self._tree)
            self._tree = self._new_tree()
        elif self._openings:
            self._openings[0]()
            del self._openings[0]
        elif self.work.spent >= self._next_detour:
            self._detour()
        elif self._program and self._probes.is_due(lower, self.limit):
            if tree := self._probes.step(lower, self.limit):
                self._retire(tree)
        else:
            self._tree.step()

    def _new_tree(self) -> Tree:
        if not self._program and suits(self.aim, self.limit - 1):
            self._program = RivalProgram(self.aim, self.work)
        return Tree(self.aim, self.work, self.limit - 1, self._start, self._program, self._keep)

    def _retire(self, tree: Tree) -> None:
        if tree.lower > self._proof.lower:
            self._proof = tree

    def _worth_starting_again(self, lower: int) -> bool:
        """After a better edit, more are out of reach, and the rivals' rows are tighter."""
        if not self._program:
            return bool(self._openings) or suits(self.aim, self.limit - 1)
        return self._tree.splits < YOUNG or self.limit - lower > 2

    def _keep(self, edit: Edit | None) -> None:
        if edit and edit.size < self.limit:
            if not self.aim.is_met(edit.totals):
                raise RuntimeError("an edit that should meet its aim does not recount")
            self.offer(edit)
            self._found(edit)

    def _guess(self) -> None:
        """Edit greedily for the likeliest sides. The better that edit, the sooner cases end."""
        if sets := self._tree.choices.sets(self.aim.likeliest()):
            self._keep(greedy(sets, self.limit - 1, self.work))

    def _scout(self) -> None:
        """Without the rivals' program, solve the exact one of the likeliest sides, and round it."""
        if self._program:
            return
        choices, likeliest, most = self._tree.choices, self.aim.likeliest(), self.limit - 1
        if choices.pairs(likeliest) > 1 and (sets := choices.sets(likeliest)):
            sides = FixedSides(sets, self.work)
            bound, point = sides.weigh(Position(), self._start, most)
            choices.remember(bound)
            for edit in sides.edits(point, bound.edits, most) if point else ():
                self._keep(edit)

    def _detour(self) -> None:
        """Go through all deletions if that is less work than the tree has had. Else try some.

        The more often that fails, the longer the tree is left to work.
        """
        matrix, start, most = self.aim.matrix, self.work.spent, self.limit - 1
        cost, edit = all_deletions.cost(matrix, most), None
        if cost is not None and cost <= 2 * start:
            self._keep(all_deletions.fewest(self.aim, most, self.work))
            self._listed_all = True
        elif fits_floats(matrix) and not matrix.casts and self.aim.level != 1:
            self._tabu = self._tabu or TabuSearch(self.aim, self.work)
            self._keep(edit := self._tabu.run(most))
        self._failures = 0 if edit else min(self._failures + 1, 10)
        pause = self._failures * max(self.work.spent - start, FIRST_DETOUR)
        if not self.aim.level:  # a goal's best edit is found early, or by the tree
            pause *= 3
        self._next_detour = self.work.spent + pause
