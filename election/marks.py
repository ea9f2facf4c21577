"""The numbers that voters gave the candidates, which the rule `sum` adds as they stand."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import groupby
from math import lcm
from typing import Any, Literal, NamedTuple

from unseat.election.errors import InputError, quote
from unseat.election.numbers import Exact, exact_list, simplest, whole
from unseat.election.scaling import require_printable
from unseat.election.tally import Order

Best = Literal["high", "low"]
"""Which end of the numbers is best."""


class MarkPack(NamedTuple):
    """`count` honest ballots that each give the candidates these `values`. More is better."""

    count: int  # type: ignore[assignment]
    values: tuple[int, ...]

    @property
    def order(self) -> Order:
        """The ranking that the values imply."""
        value = self.values.__getitem__
        ranking = sorted(range(len(self.values)), key=value, reverse=True)
        return tuple(tuple(group) for _, group in groupby(ranking, value))

    def to_dict(self) -> dict[str, Any]:
        return {"count": self.count, "values": list(self.values)}


@dataclass(frozen=True)
class Marks:
    """A table's numbers: one row for each item of `Election.orders`, which has its count."""

    rows: Sequence[Sequence[Exact | None]] = field(repr=False)
    """Each row has the file's own number for each candidate, or None for a blank."""
    best: Best = "high"
    reversed_rows: frozenset[int] = frozenset()
    """The rows whose numbers run the other way from `best`. A sum subtracts them."""

    def low_is_best(self, row: int) -> bool:
        return (self.best == "low") != (row in self.reversed_rows)

    def blanks(self) -> list[tuple[int, int]]:
        """List the row and the candidate of each blank."""
        return [
            (row, candidate)
            for row, numbers in enumerate(self.rows)
            for candidate, number in enumerate(numbers)
            if number is None
        ]

    def whole_ballots(self, counts: Iterable[int]) -> tuple[int, list[MarkPack]]:
        """Return a scale, and the rows as whole numbers of which more is better. A blank is 0."""
        scale = 1
        for denominator in {n.denominator for numbers in self.rows for n in numbers if n}:
            scale = lcm(scale, denominator)
            require_printable(scale)
        ballots = []
        for row, (count, numbers) in enumerate(zip(counts, self.rows, strict=True)):
            factor = -scale if self.low_is_best(row) else scale
            values = (n.numerator * (factor // n.denominator) if n else 0 for n in numbers)
            ballots.append(MarkPack(count, tuple(values)))
        require_printable(sum(count * max(map(abs, values)) for count, values in ballots))
        return scale, ballots


def in_file_units(values: Iterable[int], scale: int, best: Best) -> list[Exact]:
    """Undo the scale and the sign that `Marks.whole_ballots` gave."""
    return [simplest(Fraction(-value if best == "low" else value, scale)) for value in values]


def packed_marks(rows: Iterable[tuple[int, tuple[int, ...]]]) -> tuple[MarkPack, ...]:
    """Merge equal rows of (count, values), in order of first appearance."""
    counts: Counter[tuple[int, ...]] = Counter()
    for count, values in rows:
        counts[values] += count
    return tuple(MarkPack(count, values) for values, count in counts.items() if count)


def sum_marks(packs: Iterable[MarkPack], x: int) -> tuple[int, ...]:
    totals = [0] * x
    for count, values in packs:
        totals = [total + count * value for total, value in zip(totals, values, strict=True)]
    return tuple(totals)


def read_mark_packs(data: object, x: int, place: str) -> tuple[MarkPack, ...]:
    """Read a list of what `MarkPack.to_dict` writes."""
    if not isinstance(data, list | tuple):
        raise InputError(f"{place} must be a list of ballots, not {quote(data)}")
    return packed_marks(_read_pack(item, x, f"{place}[{n}]") for n, item in enumerate(data))


def _read_pack(item: object, x: int, place: str) -> MarkPack:
    if not isinstance(item, dict) or set(item) != {"count", "values"}:
        raise InputError(f"{place} takes the keys count and values, not {quote(item)}")
    values = exact_list(item["values"], f"{place}.values")
    if len(values) != x or not all(isinstance(value, int) for value in values):
        raise InputError(f"{place}.values must be {x:,} whole numbers, one for each candidate")
    return MarkPack(whole(item["count"], f"{place}.count"), tuple(map(int, values)))
