"""The two ways to choose who rises and who falls, each of which grows a tree of its own."""

from abc import ABC, abstractmethod
from collections.abc import Callable

from unseat.oracle.edits.aims import Aim
from unseat.oracle.edits.casting import Edit, greedy
from unseat.oracle.edits.lp.leaves import Bound
from unseat.oracle.edits.rivals.program import RivalProgram
from unseat.oracle.edits.tree.branch_and_bound import FixedSides, Position
from unseat.oracle.edits.tree.growth import Tree
from unseat.oracle.edits.tree.probes import Probes
from unseat.oracle.work import Work

STALL = 2
"""A method has stalled once its work has grown so many times over with no better bound."""
YOUNG = 100
"""A tree of fewer splits is not worth keeping when a better edit is found."""


class Method(ABC):
    """Works on refuting at most `most` edits, and hands any edit that it finds to `found`."""

    def __init__(
        self, aim: Aim, work: Work, most: int, start: Bound, found: Callable[[Edit | None], None]
    ) -> None:
        self._aim, self._work, self._start, self._found = aim, work, start, found
        self.tree = self._retired = self._new_tree(most)
        self.spent = 0
        self._best_bound, self._spent_on_it = self.lower, 0

    def record(self, steps: int) -> None:
        """Count the work of a step, and note any bound that it brought."""
        self.spent += steps
        if self.lower > self._best_bound:
            self._best_bound, self._spent_on_it = self.lower, self.spent

    @property
    def has_stalled(self) -> bool:
        return self.spent > STALL * self._spent_on_it

    @property
    def lower(self) -> int:
        return max(self.tree.lower, self._retired.lower)

    @property
    def proof(self) -> Tree:
        """The tree with the best bound, whether or not it is still growing."""
        return self.tree if self.tree.lower >= self._retired.lower else self._retired

    @abstractmethod
    def step(self, lower: int) -> None:
        """Do one piece of work, given that no fewer than `lower` edits are of interest."""

    @abstractmethod
    def _new_tree(self, most: int) -> Tree: ...

    @property
    def _is_outdated(self) -> bool:
        """Whether a better edit has been found, so that a new tree would leave more out."""
        return self.tree.most < self.tree.choices.most

    def _start_again(self) -> None:
        self._retired, self.tree = self.proof, self._new_tree(self.tree.most)


class OneByOne(Method):
    """Tries the rivals one by one, with a small exact program for those who are chosen so far."""

    _openings_done = 0

    def _new_tree(self, most: int) -> Tree:
        return Tree(self._aim, self._work, most, self._start, None, self._found)

    def step(self, lower: int) -> None:
        openings = self._guess, self._scout
        if self._is_outdated and (self._openings_done < len(openings) or not self.tree.splits):
            self._start_again()
        elif self._openings_done < len(openings):
            self._openings_done += 1  # one that is broken off is not worth a second try
            openings[self._openings_done - 1]()
        else:
            self.tree.step()

    def _guess(self) -> None:
        """Edit greedily for the likeliest sides. The better that edit, the sooner cases end."""
        if sets := self.tree.choices.sets(self._aim.likeliest()):
            self._found(greedy(sets, self.tree.most, self._work))

    def _scout(self) -> None:
        """Solve the exact program of the likeliest sides, and round it."""
        choices, likeliest, most = self.tree.choices, self._aim.likeliest(), self.tree.most
        if choices.pairs(likeliest) > 1 and (sets := choices.sets(likeliest)):
            sides = FixedSides(sets, self._work)
            bound, point = sides.weigh(Position(), self._start, most)
            choices.remember(bound)
            for edit in sides.edits(point, bound.edits, most) if point else ():
                self._found(edit)


class AllAtOnce(Method):
    """Lets the rivals' program choose them all, and splits where it takes a fraction of one."""

    def __init__(
        self, aim: Aim, work: Work, most: int, start: Bound, found: Callable[[Edit | None], None]
    ) -> None:
        self._program, self._probes = RivalProgram(aim, work), Probes(aim, work, found)
        super().__init__(aim, work, most, start, found)

    def _new_tree(self, most: int) -> Tree:
        return Tree(self._aim, self._work, most, self._start, self._program, self._found)

    def step(self, lower: int) -> None:
        limit = self.tree.most + 1
        if self._is_outdated and (self.tree.splits < YOUNG or limit - lower > 2):
            self._start_again()
        elif not self._probes.is_due(lower, limit, self.spent):
            self.tree.step()
        elif (probe := self._probes.step(lower, limit)) and probe.lower > self._retired.lower:
            self._retired = probe
