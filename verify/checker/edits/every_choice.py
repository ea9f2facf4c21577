"""Going through every choice of ballots to delete, to see that none of them meets an aim.

One pass serves all the claims of a certificate. After each choice the totals are sorted once.
Whoever is below the k-th highest total has no seat, and whoever is above the next one has a seat,
however ties are broken. That decides nearly every claim, and a full count decides the others.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from operator import ge, lt, sub
from typing import NamedTuple

from ..aims import Aim, Goal, Level
from ..budget import STORED, spend
from ..contest import Contest
from ..fields import Invalid, require


class Failure(NamedTuple):
    """A claim that no deletion of at most `contest.m` ballots meets `aim`."""

    contest: Contest
    aim: Aim

    def holds_for(self, totals: list[int], falling: list[int]) -> bool:
        """`falling` has the same totals, highest first."""
        contest, aim = self
        last_in, first_out = falling[contest.k - 1 : contest.k + 1]
        if isinstance(aim, Level):
            spend(5 + contest.k // 2)
            winners = contest.leaders[: contest.k]
            plain = sum([totals[c] <= first_out for c in winners]) < aim.level
        else:
            spend(10 + len(aim.inside) + len(aim.outside))
            against = contest.tie_break == "against"
            plain = any(totals[c] < last_in for c in aim.inside) or any(
                totals[c] > first_out or (against and totals[c] == last_in) for c in aim.outside
            )
        return plain or not aim.is_met_by(contest, totals)


def check_every_choice(contest: Contest, aim: Aim) -> None:
    require(contest.action == "delete", "only deleted ballots can be tried one choice at a time")
    if contest.put_off is None:
        _go_through([Failure(contest, aim)])
    else:
        contest.put_off.append(Failure(contest, aim))


@contextmanager
def in_one_pass(contest: Contest) -> Iterator[Contest]:
    """Give a contest whose claims by this rule are all checked when the block ends."""
    failures: list[Failure] = []
    yield replace(contest, put_off=failures)
    if failures:
        _go_through(failures)


def operations(x: int, failures: int) -> int:
    """Return what one choice costs, with so many claims that are each about one candidate."""
    return 20 + 2 * x + failures // 2


class _Batch:
    """The claims that cover choices of one size. Those about one candidate are tested together."""

    def __init__(self, failures: list[Failure]) -> None:
        spend(STORED * len(failures))
        self._single, self._others = list[Failure](), list[Failure]()
        self._rising, self._cutoffs_above = list[int](), list[int]()
        self._sinking, self._cutoffs_below = list[int](), list[int]()
        lowest_levels: dict[tuple[int, str], Level] = {}
        for failure in failures:
            contest, aim = failure
            if isinstance(aim, Level):  # if a level fails, so does every higher one
                known = lowest_levels.get(terms := (contest.k, contest.tie_break))
                if known is None or aim.level < known.level:
                    lowest_levels[terms] = aim
                    self._others.append(failure)
            elif not self._add_single(failure, aim):
                self._others.append(failure)

    def _add_single(self, failure: Failure, goal: Goal) -> bool:
        if len(goal.inside) + len(goal.outside) > 1:
            return False
        if goal.inside:
            self._rising += goal.inside
            self._cutoffs_above.append(failure.contest.k - 1)
        elif failure.contest.tie_break == "against":
            self._sinking += goal.outside
            self._cutoffs_below.append(failure.contest.k - 1)
        else:
            return False
        self._single.append(failure)
        return True

    def all_hold(self, totals: list[int]) -> bool:
        spend(operations(len(totals), len(self._single)))
        falling = sorted(totals, reverse=True)
        own, cutoff = totals.__getitem__, falling.__getitem__
        stay_out = all(map(lt, map(own, self._rising), map(cutoff, self._cutoffs_above)))
        may_stay = all(map(ge, map(own, self._sinking), map(cutoff, self._cutoffs_below)))
        doubtful = self._others if stay_out and may_stay else self._others + self._single
        return all(failure.holds_for(totals, falling) for failure in doubtful)


def _go_through(failures: list[Failure]) -> None:
    contest, batches = failures[0].contest, dict[int, _Batch]()
    for size, totals in _outcomes(contest, max(failure.contest.m for failure in failures)):
        if size not in batches:
            spend(len(failures))
            batches[size] = _Batch([each for each in failures if each.contest.m >= size])
        if not batches[size].all_hold(totals):
            raise Invalid(f"some choice of {size:,} to delete does what is said to be impossible")


def _outcomes(contest: Contest, most: int) -> Iterator[tuple[int, list[int]]]:
    """Yield the size and the totals of each choice of at most `most` ballots, once.

    A choice lists its ballots in the order of their kinds. Each item of `waiting` stands for those
    that go on from some totals with `kind` or a later one, of which `gone` are deleted so far.
    """
    counts = [count for count, _ in contest.kinds]
    spend(STORED * contest.x * min(most, sum(counts)))
    yield 0, contest.scores
    waiting = [(0, 0, 0, contest.scores)] if counts and most else []
    while waiting:
        kind, gone, size, totals = waiting.pop()
        if kind + 1 < len(counts):
            waiting.append((kind + 1, 0, size, totals))
        if gone < counts[kind]:
            left = list(map(sub, totals, contest.row(kind)))
            yield size + 1, left
            if size + 1 < most:
                waiting.append((kind, gone + 1, size + 1, left))
