"""The fewest edits that meet one aim: the best edit so far, and a proof that none is smaller."""

from collections.abc import Callable
from typing import Any

from unseat.oracle.edits.aims import Aim
from unseat.oracle.edits.casting import Edit
from unseat.oracle.edits.choices.listing import EVERY_CHOICE
from unseat.oracle.edits.choices.margins import EveryChoice, Progress
from unseat.oracle.edits.heuristics.tabu_search import TabuSearch, run_steps
from unseat.oracle.edits.lp.leaves import MISCOUNT, Bound
from unseat.oracle.edits.rivals.program import fits_floats
from unseat.oracle.edits.rivals.proof import with_rows_listed
from unseat.oracle.edits.tree.race import Race
from unseat.oracle.work import Work

FIRST_DETOUR = 20_000
"""The work after which the tabu search gets a share."""
MOST_FAILURES = 10
"""Each failure of the tabu search makes the pause before the next longer, up to so many."""


class Search:
    """Tells `found` of each better edit. With `edits`, it only decides if that many suffice."""

    def __init__(
        self,
        aim: Aim,
        work: Work,
        found: Callable[[Edit], None],
        edits: int | None = None,
        counter: EveryChoice | None = None,
        first_detour: int = FIRST_DETOUR,
    ) -> None:
        self.aim, self.work, self._found, self._counter = aim, work, found, counter
        self.best: Edit | None = None
        self.limit = 1 + (aim.matrix.voters if edits is None else edits)
        """Only fewer edits than this are of interest."""
        self.given = 0
        """A lower bound that the caller has proven in another way."""
        reach = aim.fewest_in_reach()
        start = Bound(reach, MISCOUNT) if reach > (edits or 0) else Bound(edits or 0, None)
        self.race = Race(aim, work, self.limit - 1, start, self._keep)
        self._counted = Progress(aim, lambda: self.active, self._keep)
        if counter:
            counter.join(self._counted)
        self._tabu: TabuSearch | None = None
        self._next_detour, self._failures = max(first_detour, run_steps(aim.matrix)), 0

    @property
    def lower(self) -> int:
        return min(max(self.race.lower, self._counted.lower), self.limit)

    @property
    def active(self) -> bool:
        return max(self.lower, self.given) < self.limit and self.race.active

    def offer(self, edit: Edit) -> None:
        if edit.size < self.limit and self.aim.is_met(edit.totals):
            self.best, self.limit = edit, edit.size
            self.race.narrow_to(edit.size - 1)

    def refutation(self) -> dict[str, Any]:
        """Refute `lower` − 1 edits: by a tree if one does, and otherwise by the count."""
        tree = self.race.shortest_tree(self.lower - 1)
        level = {"level": self.aim.level} if self.aim.level else {}
        return level | (with_rows_listed(tree) if tree else EVERY_CHOICE)

    def step(self) -> None:
        """Do one piece of work. If the deadline cuts it short, all that is proven still stands."""
        lower, start = max(self.lower, self.given), self.work.spent
        if self._counter and self._counter.is_due(self._counted, lower):
            self._counter.count_next_size(self._counted, self.work)
            return
        if self.work.spent >= self._next_detour:
            self._detour()
        else:
            self.race.step(lower)
        if self._counter:
            self._counter.credit += self.work.spent - start

    def _keep(self, edit: Edit | None) -> None:
        if edit and edit.size < self.limit:
            if not self.aim.is_met(edit.totals):
                raise RuntimeError("an edit that should meet its aim does not recount")
            self.offer(edit)
            self._found(edit)

    def _detour(self) -> None:
        """Try the tabu search. The more often that fails, the longer the trees are left to work."""
        matrix, start, edit = self.aim.matrix, self.work.spent, None
        if fits_floats(matrix) and not matrix.casts and self.aim.level != 1:
            self._tabu = self._tabu or TabuSearch(self.aim, self.work)
            self._keep(edit := self._tabu.run(self.limit - 1))
        self._failures = 0 if edit else min(self._failures + 1, MOST_FAILURES)
        pause = self._failures * max(self.work.spent - start, FIRST_DETOUR)
        if not self.aim.level:  # a goal's best edit is found early, or by the tree
            pause *= 3
        self._next_detour = self.work.spent + pause
