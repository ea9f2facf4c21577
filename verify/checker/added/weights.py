"""Proofs that weigh the rungs: the hands that the targets need outweigh all that there is.

A pile is the copies of one value that one ladder's ballots hold. A target's hand is one rung from
each ballot. A deal is a count for each cell: the copies that one target takes from one pile.
"""

from bisect import bisect_left
from collections import Counter
from typing import Any, NamedTuple

from ..budget import spend
from ..fields import field, integers, only_keys, require
from .ladders import Side

MAX_OPERATIONS = 5_000_000
"""The most cells, terms and table entries that one proof may take to check."""
MAX_DIGITS = 1_000
_TOO_LONG = 10**MAX_DIGITS


class Pile(NamedTuple):
    ladder: int
    value: int
    copies: int


class Condition(NamedTuple):
    """The counts in `cells`, each times its factor, sum to at most `at_most`."""

    cells: list[int]
    factors: list[int]
    at_most: int


class Hand(NamedTuple):
    worth: int
    weight: int


def weights(side: Side, proof: Any) -> None:
    """Whatever each pile's rungs are said to weigh, the hands of a deal weigh what they all do."""
    only_keys(proof, ("method", "weights"), "the proof")
    Balance(side).refute({"weights": field(proof, "weights"), "multipliers": []}, [])


def numbers(data: Any, key: str, length: int) -> list[int]:
    values = integers(data, key)
    require(len(values) == length, f'the length of "{key}" is not {length}')
    require_short(values, key)
    return values


def require_short(values: list[int], key: str) -> None:
    short = all(abs(value) < _TOO_LONG for value in values)
    require(short, f'"{key}" has a number of more than {MAX_DIGITS:,} digits')


class Balance:
    """Weighs the deals of one side, which it counts in steps."""

    def __init__(self, side: Side) -> None:
        self.needs, ladders = side.in_steps()
        self.ballots = [ladder.ballots for ladder in ladders]
        self.piles = [
            Pile(index, value, ballots * repeats)
            for index, (ballots, rungs) in enumerate(ladders)
            for value, repeats in Counter(rungs).items()
        ]
        self.cells = len(self.needs) * len(self.piles)
        self._spent = 0
        self._largest = 0
        """The largest number of the leaf that is being weighed."""

    def refute(self, leaf: Any, conditions: list[Condition]) -> None:
        """Show that no deal meets both the needs and the `conditions`.

        Add a multiple of each condition to the weights. Such a deal then weighs at most `most`.
        """
        only_keys(leaf, ("weights", "multipliers", "rates"), "a leaf")
        by_pile = numbers(leaf, "weights", len(self.piles))
        multipliers = numbers(leaf, "multipliers", len(conditions))
        require(min(multipliers, default=0) >= 0, "a multiplier is negative")
        rates = numbers(leaf, "rates", len(self.needs)) if "rates" in leaf else None
        self._largest = max(map(abs, by_pile + multipliers + (rates or [])), default=0)
        self._spend(self.cells + sum(len(condition.cells) for condition in conditions))
        most = sum(weight * pile.copies for weight, pile in zip(by_pile, self.piles, strict=True))
        by_cell = by_pile * len(self.needs)
        for multiplier, condition in zip(multipliers, conditions, strict=True):
            most += multiplier * condition.at_most
            for cell, factor in zip(condition.cells, condition.factors, strict=True):
                by_cell[cell] += multiplier * factor
        width = len(self.piles)
        rows = [tuple(by_cell[t * width : (t + 1) * width]) for t in range(len(self.needs))]
        least = self._least_by_tables(rows) if rates is None else self._least_by_rates(rows, rates)
        require(least > most, "the hands do not outweigh the rungs")

    def _least_by_rates(self, rows: list[tuple[int, ...]], rates: list[int]) -> int:
        """A hand weighs `rate` × its worth, plus at least the least remainder on each ballot."""
        require(min(rates) >= 0, "a rate is negative")
        least = 0
        for need, row, rate in zip(self.needs, rows, rates, strict=True):
            least += rate * need
            for ballots, rungs in zip(self.ballots, self._by_ladder(row), strict=True):
                least += ballots * min(weight - rate * worth for worth, weight in rungs)
        return least

    def _least_by_tables(self, rows: list[tuple[int, ...]]) -> int:
        """Targets with the same weights share the table of the first, which is the neediest."""
        tables: dict[tuple[int, ...], list[Hand]] = {}
        least = 0
        for need, row in zip(self.needs, rows, strict=True):
            if row not in tables:
                tables[row] = self._table(row, need)
            table = tables[row]
            enough = bisect_left(table, need, hi=len(table) - 1, key=lambda hand: hand.worth)
            least += table[enough].weight
        return least

    def _table(self, row: tuple[int, ...], need: int) -> list[Hand]:
        """List the hands that are lighter than all of more worth, by rising worth and weight.

        Hands grow by one ballot at a time. Worth beyond `need` does not count.
        """
        self._spend(sum(self.ballots))
        table = [Hand(0, 0)]
        for ballots, rungs in zip(self.ballots, self._by_ladder(row), strict=True):
            for _ in range(ballots):
                self._spend(len(table) * len(rungs))
                lightest: dict[int, int] = {}
                for held, carried in table:
                    for value, load in rungs:
                        worth, weight = min(held + value, need), carried + load
                        lightest[worth] = min(weight, lightest.get(worth, weight))
                table = []
                for worth, weight in sorted(lightest.items(), reverse=True):
                    if not table or weight < table[-1].weight:
                        table.append(Hand(worth, weight))
        return table[::-1]

    def _by_ladder(self, row: tuple[int, ...]) -> list[list[Hand]]:
        """Give each ladder's piles as hands of one rung."""
        rungs: list[list[Hand]] = [[] for _ in self.ballots]
        for pile, weight in zip(self.piles, row, strict=True):
            rungs[pile.ladder].append(Hand(pile.value, weight))
        return rungs

    def _spend(self, operations: int) -> None:
        """Pay from the side's own limit, and at five times the rate from the whole budget."""
        self._spent += operations
        allowed = self._spent <= MAX_OPERATIONS
        require(allowed, f"the proof takes more than {MAX_OPERATIONS:,} operations to check")
        spend(5 * operations, self._largest)
