"""Inequalities about a pair of candidates, whose seats a leaf may leave open.

If `above` ends seated and `below` does not, the edit has put `above` ahead. A row says what that
takes. Adding rows up gives each candidate a need for ending seated, so a single leaf covers every
choice of rivals.
"""

from collections import Counter
from typing import Any, NamedTuple

from ..aims import Aim, Level
from ..budget import STORED, spend
from ..contest import Contest, require_distinct
from ..fields import integer, integers, items, only_keys, require
from .cases import Case, Inequality, read_rows
from .totals import Totals

COVER = ("full", "price", "rest", "divisor")
"""What makes a row a cover row."""
KEYS = ("rows", "pivots", "seat_price", "level_price")
"""What a leaf may say about rivals."""


class PairRow(NamedTuple):
    """`always` holds with `extra` more need if `above` is seated, and `extra` less if `below`."""

    above: int
    below: int
    always: Inequality
    extra: int


class Rivals:
    def __init__(
        self, contest: Contest, aim: Aim, totals: Totals, case: Case, refutation: Any
    ) -> None:
        self._contest, self._aim, self._totals, self._case = contest, aim, totals, case
        self._same_side: dict[tuple[int, bool], set[int]] = {}
        listed = items(refutation, "rows") if "rows" in refutation else []
        self._rows = [self._read_row(row) for row in listed]

    def _gains(self, above: int, below: int) -> list[int]:
        """The most that editing one ballot of each kind adds to the lead of `above`."""
        totals = self._totals
        spend(len(totals.counts))
        cast = totals.rungs[0] if self._contest.action == "change" else 0
        pairs = zip(totals.column(above), totals.column(below), strict=True)
        return [cast + to_below - to_above for to_above, to_below in pairs]

    def _reach(self, above: int, below: int) -> int:
        """The most that all the edits add to that lead."""
        return self._totals.best_gains(self._gains(above, below), self._contest.m)

    def _shortfall(self, above: int, below: int) -> int:
        """What they must add to it. A lower tie rank needs a strictly higher total."""
        honest, ranks = self._totals.honest, self._case.ranks
        enough = 1 if ranks[above] < ranks[below] else 0
        return enough - (honest[above] - honest[below])

    def _read_row(self, data: Any) -> PairRow:
        only_keys(data, ("above", "below", *COVER), "a row")
        above, below = integer(data, "above"), integer(data, "below")
        require_distinct([above, below], self._contest.x, "a row")
        if any(key in data for key in COVER):
            return self._cover_row(above, below, data)
        # The lead itself. Whoever is seated, it is no lower than the edits can make it.
        loss, honest = self._reach(below, above), self._totals.honest
        lead = Inequality(honest[above] - honest[below] - loss, Counter({above: 1, below: -1}))
        return PairRow(above, below, lead, max(self._shortfall(above, below) + loss, 0))

    def _cover_row(self, above: int, below: int, data: Any) -> PairRow:
        """Start from the edit of all the `full` kinds and no other, which falls short by `rest`.

        Each edit pays `price` out of its gain, and all m are paid for in advance. What helps is
        then to edit another kind that gains, or to spare a full kind that loses. No ballot need
        count for more than the rest, and dividing may round up, since ballots are whole.
        """
        counts, full = self._totals.counts, integers(data, "full")
        price, rest, divisor = (integer(data, key) for key in COVER[1:])
        is_full = set(full)
        known = len(is_full) == len(full) and all(0 <= kind < len(counts) for kind in full)
        require(known, "a row names an unknown ballot, or one twice")
        require(price >= 0, "a row's price is negative")
        require(rest > 0 and divisor > 0, "a row's rest or divisor is not positive")
        spend(STORED * len(counts), max(price, rest, divisor))
        gains = [gain - price for gain in self._gains(above, below)]
        done = price * self._contest.m + sum(gains[kind] * counts[kind] for kind in full)
        require(rest <= self._shortfall(above, below) - done, "a row's rest is too large")
        cover = Inequality()
        for kind, gain in enumerate(gains):
            if kind in is_full and gain < 0:
                share = _rounded_up(min(-gain, rest), divisor)
                cover.removed[kind] = -share
                cover.need -= share * counts[kind]
            elif kind not in is_full and gain > 0:
                cover.removed[kind] = _rounded_up(min(gain, rest), divisor)
        return PairRow(above, below, cover, _rounded_up(rest, divisor))

    def add(self, sum_: Inequality, step: Any) -> None:
        """Add a leaf's rows, and the least that their seats need in any committee."""
        if_seated: Counter[int] = Counter()
        for index, weight in read_rows(step, "rows", 2):
            require(0 <= index < len(self._rows), "a leaf uses a row that is not listed")
            require(weight >= 0, "a row's weight is negative")
            above, below, always, extra = self._rows[index]
            sum_.add(always, weight)
            if_seated[above] += weight * extra
            if_seated[below] -= weight * extra
        sum_.need += self._least_need(step, if_seated)

    def _least_need(self, step: Any, if_seated: Counter[int]) -> int:
        """Let each open candidate take the cheaper side, as if the seats were not counted.

        Prices make up for that. Exactly k are seated, so a price on each seat is paid k times. At
        least `level` outsiders are, so a refund to each of them comes to at least `level` times.
        """
        contest, level = self._contest, self._aim.level if isinstance(self._aim, Level) else 0
        price = integer(step, "seat_price") if "seat_price" in step else 0
        refund = integer(step, "level_price") if "level_price" in step else 0
        require(refund >= 0, "the level's price is negative")
        spend(5 * contest.x, max(abs(price), refund))
        seated, unseated = self._settled(integers(step, "pivots") if "pivots" in step else [])
        winners = set(contest.leaders[: contest.k])
        need = refund * level - price * contest.k
        for c in range(contest.x):
            seat = if_seated.get(c, 0) + price - (0 if c in winners else refund)
            if c in seated and c in unseated:  # the case is empty, so either is right
                need += max(seat, 0)
            elif c in seated:
                need += seat
            elif c not in unseated:
                need += min(seat, 0)
        return need

    def _settled(self, pivots: list[int]) -> tuple[set[int], set[int]]:
        """Who is seated in this case, and who is not. If someone is both, the case is empty."""
        case = self._case
        require_distinct(pivots, self._contest.x, "a leaf")
        spend((1 + len(pivots)) * self._contest.x)
        seated, unseated = set(+case.seated), set(+case.unseated)
        for pivot in pivots:
            is_seated = case.seated[pivot] > 0
            require(is_seated or case.unseated[pivot], "a pivot's seat is open")
            (seated if is_seated else unseated).update(self._on_its_side(pivot, is_seated))
        return seated, unseated

    def _on_its_side(self, pivot: int, is_seated: bool) -> set[int]:
        """Those whom a seated `pivot` cannot get ahead of, or who cannot pass an unseated one."""
        if (pivot, is_seated) not in self._same_side:
            spend(STORED * self._contest.x)
            self._same_side[pivot, is_seated] = {
                c
                for c in range(self._contest.x)
                if not (self._can_lead(pivot, c) if is_seated else self._can_lead(c, pivot))
            }
        return self._same_side[pivot, is_seated]

    def _can_lead(self, above: int, below: int) -> bool:
        shortfall = self._shortfall(above, below)
        if shortfall > self._totals.most_swing(self._contest.action, self._contest.m):
            return False  # the same answer, without a pass over the ballots
        return shortfall <= 0 or shortfall <= self._reach(above, below)


def _rounded_up(number: int, divisor: int) -> int:
    return -(-number // divisor)
