"""The three questions about changed or deleted ballots, answered by searches that take turns."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count

from unseat.election.ballots import final_standings
from unseat.election.deadline import Deadline
from unseat.election.goal import Goal
from unseat.election.instance import Instance
from unseat.election.result import Margin, Refusal, Result, Status
from unseat.oracle.edits.aims import Aim
from unseat.oracle.edits.ballot_matrix import matrix_of
from unseat.oracle.edits.casting import Edit, recounted
from unseat.oracle.edits.choices.margins import EveryChoice
from unseat.oracle.edits.tree.race import TrackRecord
from unseat.oracle.edits.tree.search import Search
from unseat.oracle.work import Work

FIRST_TURN = 20_000
"""The work that a search gets before the next has its turn. Each round adds half as much again.

Among the levels that are still open, each of the lowest four gets half as much as the one before.
"""
LEVEL_ONE_GRACE = 100_000
"""The work that level 1 gets even when time has run out. It seldom needs more."""


def margins(instance: Instance, levels: Sequence[int], deadline: Deadline) -> list[Margin]:
    """Find the fewest edits that reach each level."""
    found = dict(zip(levels, _settle(instance, levels, deadline), strict=True))
    floor = Margin(0)
    for level in sorted(found):  # a tree that refutes one level refutes every higher one
        margin = found[level]
        if margin.lower is not None and (floor.lower is None or floor.lower > margin.lower):
            proof = (floor.refutation or {}) | {"level": level}
            status = "ok" if floor.lower == margin.upper else margin.status
            margin = replace(margin, lower=floor.lower, refutation=proof, status=status)
        floor = found[level] = replace(margin, level=level)
    return [found[level] for level in levels]


def smallest_coalitions(
    instance: Instance, goals: Sequence[Goal], deadline: Deadline
) -> list[Margin]:
    """Find the fewest edits that meet each goal."""
    found = _settle(instance, goals, deadline)
    return [replace(margin, goal=goal) for goal, margin in zip(goals, found, strict=True)]


def _settle(instance: Instance, subjects: Sequence[int | Goal], deadline: Deadline) -> list[Margin]:
    matrix, searches = matrix_of(instance), dict[int | Goal, Search]()
    counter, record = EveryChoice(matrix), TrackRecord()

    def share(edit: Edit) -> None:
        for search in searches.values():
            search.offer(edit)

    for subject in sorted(dict.fromkeys(subjects), key=lambda s: 0 if isinstance(s, Goal) else s):
        if subject != 1 and searches and deadline.expired:
            break
        aim, work = Aim(matrix, subject), _work(subject, deadline)
        searches[subject] = Search(aim, work, share, counter=counter)
    share(recounted(matrix, (), ()))
    told: object = None

    def tell(search: Search) -> None:
        nonlocal told
        bounds = search.lower, search.best and search.best.size
        if told != (search, bounds) and search.lower <= matrix.voters:
            told = search, bounds
            deadline.report(_name(instance, search.aim.subject), *bounds)

    with suppress(Refusal):
        for turn in count():
            if not (active := [search for search in searches.values() if search.active]):
                break
            for waiting, search in enumerate(active):
                _pass_on_bounds(searches.values())
                search.race.fallback = record.best
                _advance(search, _quota(turn) >> (min(waiting, 3) if search.aim.level else 0), tell)
                if not search.active:
                    record.add_result(search.race)
    for search in searches.values():
        tell(search)
    found = {subject: _margin(search) for subject, search in searches.items()}
    return [found.get(subject, Margin(0, status="timeout")) for subject in subjects]


def _work(subject: int | Goal, deadline: Deadline) -> Work:
    return Work(deadline, grace=LEVEL_ONE_GRACE if subject == 1 else 0)


def _pass_on_bounds(searches: Iterable[Search]) -> None:
    """A level needs no fewer edits than a lower one. The searches come lowest level first."""
    lower = 0
    for search in searches:
        if search.aim.level:
            search.given, lower = lower, max(lower, search.lower)


def _quota(turn: int) -> int:
    """Return a search's work by the end of a turn. The first turn is one step: a greedy edit."""
    quota: int = FIRST_TURN * 3 ** (turn - 1) // 2 ** (turn - 1) if turn else 0
    return quota


def _advance(search: Search, quota: int, tell: Callable[[Search], object]) -> None:
    while search.active and (search.work.spent <= quota or search.aim.level == 1):
        tell(search)
        search.step()
        tell(search)


def _name(instance: Instance, subject: int | Goal) -> str:
    if not isinstance(subject, Goal):
        return f"level {subject}"
    named = {"seat": subject.seat, "remove": subject.remove}
    return " and ".join(
        f"{verb} {', '.join(map(instance.name, sorted(who)))}" for verb, who in named.items() if who
    )


def _margin(search: Search) -> Margin:
    lower, best = search.lower, search.best
    proof = search.refutation() if lower else None
    if lower > search.aim.matrix.voters:
        return Margin(None, refutation=proof)
    status: Status = "ok" if lower == search.limit else "timeout" if search.active else "too-large"
    if best is None:
        return Margin(lower, refutation=proof, status=status)
    return Margin(lower, best.size, best.ballots, proof, status=status, removed=best.removed)


class _Levels:
    """What `instance.m` edits are known to reach and to miss, with a search for each level."""

    def __init__(self, instance: Instance, deadline: Deadline) -> None:
        self._instance, self._deadline, self._matrix = instance, deadline, matrix_of(instance)
        self._counter = EveryChoice(self._matrix)
        self.searches: dict[int, Search] = {}
        self.lower, self.upper = 0, instance.max_level
        self.best = recounted(self._matrix, (), ())
        self._keep(self.best)

    def _keep(self, edit: Edit) -> None:
        instance, k = self._instance, self._instance.k
        seated = set(final_standings(instance, edit.totals)[:k]) - set(instance.standings()[:k])
        if len(seated) > self.lower:
            self.best, self.lower = edit, len(seated)
            self._deadline.report("k*", self.lower, self.upper)

    def attempt(self, level: int, turn: int) -> None:
        if level not in self.searches:
            aim, work = Aim(self._matrix, level), _work(level, self._deadline)
            edits = self._instance.most_edits
            self.searches[level] = Search(aim, work, self._keep, edits, self._counter)
        _advance(self.searches[level], _quota(turn), lambda _: None)
        for tried, search in self.searches.items():  # a count of every choice serves them all
            if tried <= self.upper and search.best is None and search.lower == search.limit:
                self.upper = tried - 1
                self._deadline.report("k*", self.lower, self.upper)

    def narrow(self, turn: int) -> None:
        """Bisect for the highest level that this turn reaches, then the lowest that it refutes."""
        high = self.upper
        while self.lower < min(high, self.upper):
            level = (self.lower + min(high, self.upper) + 1) // 2
            self.attempt(level, turn)
            high = high if self.lower >= level else level - 1
        low = self.lower
        while max(low, self.lower) < self.upper:
            level = (max(low, self.lower) + self.upper + 1) // 2
            self.attempt(level, turn)
            low = low if self.upper < level else level

    def active(self) -> bool:
        """Whether more work can move a bound. Each round tries both ends of the interval."""
        ends = (self.lower + 1, self.upper) if self.lower < self.upper else ()
        return any(end not in self.searches or self.searches[end].active for end in ends)


def solve(instance: Instance, deadline: Deadline) -> Result:
    """Find how many winners at most `instance.m` edits can force out."""
    levels = _Levels(instance, deadline)
    status: Status = "too-large"
    try:
        if not levels.lower:
            levels.attempt(1, 1)
        turn = 0
        while levels.active():
            turn += 1
            levels.narrow(turn)
    except Refusal:
        status = "timeout"
    lower, upper, best = levels.lower, levels.upper, levels.best
    proof = levels.searches[upper + 1].refutation() if upper < instance.max_level else None
    status = "ok" if lower == upper else status
    detail = "" if lower == upper else f"level {lower + 1} is neither reached nor refuted"
    return Result(lower, upper, best.ballots, status, detail, proof, removed=best.removed)
