"""Sharing one search's work between the methods, by how far each has come.

Neither is better everywhere. The rivals' program needs few cases, but each is slow, and its bound
is weak for many edits. So both get work, and the one that is ahead gets most of it.
"""

import sys
from collections.abc import Callable
from operator import itemgetter

from unseat.oracle.edits.aims import Aim
from unseat.oracle.edits.casting import Edit
from unseat.oracle.edits.lp.leaves import Bound, Step
from unseat.oracle.edits.rivals.program import first_solve_steps, fits_floats
from unseat.oracle.edits.tree.methods import AllAtOnce, Method, OneByOne
from unseat.oracle.work import OutOfWork, Work

LEADERS_SHARE = 8
"""The method that is ahead gets so many times the work of the other."""
OVERRUN = 20_000
"""By how much one step may overrun its method's turn."""
LEAST_STEP = 40
"""The work of a step that counts none of its own."""
FAIR_RACE_EVERY = 12
"""In a series of questions, one in so many has no favourite."""


class Race:
    """Refutes at most `most` edits by either method, and hands any edit to `found`."""

    def __init__(
        self, aim: Aim, work: Work, most: int, start: Bound, found: Callable[[Edit | None], None]
    ) -> None:
        self._aim, self._work, self._most, self._start, self._found = aim, work, most, start, found
        self.favourite: type[Method] | None = None
        """A method that is taken to be ahead, where neither has a bound to show."""
        self.fallback: type[Method] | None = None
        """A method that is taken to be ahead once the better bound has stalled."""
        self.last_to_gain: Method | None = None
        self._entries: dict[type[Method], int] = {OneByOne: 0}
        """The methods that apply, with the work of getting each started."""
        if fits_floats(aim.matrix) and aim.level != 1:
            self._entries[AllAtOnce] = first_solve_steps(aim.matrix)
        self._begun: dict[type[Method], Method] = {}
        self._method(OneByOne)

    @property
    def lower(self) -> int:
        return max(method.lower for method in self._begun.values())

    @property
    def active(self) -> bool:
        return any(map(self._can_go_on, self._entries))

    def narrow_to(self, most: int) -> None:
        """An edit has been found, and only those of at most `most` ballots still matter."""
        self._most = most
        for method in self._begun.values():
            method.tree.most = most

    def shortest_tree(self, edits: int) -> list[Step] | None:
        trees = [m.proof.root.tree(edits) for m in self._begun.values() if m.lower > edits]
        return min(trees, key=len, default=None)

    def step(self, lower: int) -> None:
        """Give one method a step. One that would take far more than its turn is broken off."""
        leader = self._leader()
        claims = [(self._claim(k, leader), k) for k in self._entries if self._can_go_on(k)]
        (_, kind), *others = sorted(claims, key=itemgetter(0))
        method, start, gap = self._method(kind), self._work.spent, self._most - self.lower
        turn = max(others[0][0], method.spent) + OVERRUN if others else sys.maxsize
        try:
            with self._work.at_most(turn):
                self._work.spend(LEAST_STEP)
                if method.tree.active:
                    method.step(lower)
            method.record(self._work.spent - start)
        except OutOfWork:
            method.record(turn)
        if self._most - self.lower < gap:
            self.last_to_gain = method

    def _can_go_on(self, kind: type[Method]) -> bool:
        return kind not in self._begun or self._begun[kind].tree.active

    def _method(self, kind: type[Method]) -> Method:
        if kind not in self._begun:
            self._begun[kind] = kind(self._aim, self._work, self._most, self._start, self._found)
        return self._begun[kind]

    def _leader(self) -> type[Method] | None:
        """Name the method with the better bound, or of two equal bounds the smaller tree.

        A better bound does not count once it has stalled while its tree outgrows the other. For a
        level, a smaller tree does not count by itself: trying the rivals of both sides one by one
        takes hundreds of splits to bring a first bound, even where it is by far the quicker way.
        Once the bound has stalled, a `fallback` leads whatever the trees' sizes.
        """
        if self.favourite or len(self._begun) < 2:
            return self.favourite
        if self._aim.level and len({method.lower for method in self._begun.values()}) == 1:
            return None
        smallest = min(self._begun.values(), key=lambda method: method.tree.splits)
        ahead = max(self._begun.values(), key=lambda method: (method.lower, method is smallest))
        if ahead.has_stalled and self.fallback:
            return self.fallback
        return None if ahead.has_stalled and ahead is not smallest else type(ahead)

    def _claim(self, kind: type[Method], leader: type[Method] | None) -> int:
        """Weigh the work that a method has had. The lightest goes next."""
        spent = self._entries[kind] + (self._begun[kind].spent if kind in self._begun else 0)
        return spent if leader in (kind, None) else LEADERS_SHARE * spent


class TrackRecord:
    """Which method has done better on a series of like questions, such as those of `ranks`.

    Only races with no favourite count, since a method that gets little work is seldom seen to win.
    """

    def __init__(self) -> None:
        self._races, self._won = 0, dict[type[Method], int]()

    @property
    def best(self) -> type[Method] | None:
        return max(self._won, key=self._won.__getitem__, default=None)

    def enter(self, race: Race) -> None:
        self._races += 1
        if self._races % FAIR_RACE_EVERY:
            race.favourite = self.best

    def add_result(self, race: Race) -> None:
        """A win counts for as much as the work that it took."""
        if race.favourite is None and (winner := race.last_to_gain):
            self._won[type(winner)] = self._won.get(type(winner), 0) + winner.spent
