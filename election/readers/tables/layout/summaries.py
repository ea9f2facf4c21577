"""Rows and columns that hold the sum or the mean of others, and so are nobody's votes."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import islice
from math import isclose

from unseat.election.readers.tables.cells import rough_amount
from unseat.election.readers.tables.column_names import is_total_label, words
from unseat.election.readers.tables.layout.table import Column
from unseat.election.readers.tables.sources.grid import GridRow

RESULT = ("total", "aggregate", "place")
"""The roles of a column that is named as the table's own result."""

_NOISE = 1e-9
"""What adding floats may lose. They only tell what a column is: no count is made of them."""

_SAMPLE = 30
_NEAR_AN_END = 8


_Numbers = Sequence[float | None]
"""Some cells, with None for each that holds no number."""


def _decimals(texts: Iterable[str]) -> int:
    parts = (text.rstrip("%").replace(",", ".").split(".") for text in texts)
    return min(max((len(part[1]) for part in parts if len(part) > 1), default=0), 9)


def _is_sum(total: float, others: _Numbers, decimals: int) -> bool:
    return isclose(total, sum(filter(None, others)), abs_tol=_NOISE)


def _is_mean(mean: float, others: _Numbers, decimals: int) -> bool:
    """Allow for rounding in the last of the `decimals`. A blank is left out, or else is 0."""
    if not (present := len(others) - others.count(None)):
        return not mean
    slack, total = _NOISE + (0.1**decimals if decimals else 0), sum(filter(None, others))
    return any(abs(mean - total / n) <= slack for n in (present, len(others)))


def is_footer(rows: Sequence[GridRow], by_name: bool) -> bool:
    """Tell whether the last row has no word but `Total` or `Average`, and sums up the others.

    `by_name`, the word `Total` is enough.
    """
    last = rows[-1]
    texts = [text for text in last.cells if any(map(str.isalpha, text))]
    if not last.copies == len(texts) == 1:
        return False
    is_total = is_total_label(texts[0])
    if is_total and by_name:
        return True
    if not is_total and words(texts[0]) not in ("average", "mean", "avg"):
        return False
    above = [row for row in rows[:-1] if not any(map(is_total_label, row.cells[:2]))]
    stated = [(at, n) for at, n in enumerate(map(rough_amount, last.cells)) if n is not None]
    test, least = (_is_sum, 1) if is_total else (_is_mean, 2)
    return len(stated) >= least and all(
        test(
            number,
            [rough_amount(row.cell(at)) for row in above for _ in range(row.copies)],
            _decimals([last.cells[at]]),
        )
        for at, number in stated[:3]
    )


def summary_columns(columns: Sequence[Column]) -> dict[Column, list[Column]]:
    """Find the columns that sum up all those on one side of them, each with those columns."""
    found: dict[Column, list[Column]] = {}
    positions = range(len(columns))
    sides = [(at, columns[at + 1 :]) for at in reversed(positions[:_NEAR_AN_END])]
    sides += [(at, columns[:at]) for at in positions[-_NEAR_AN_END:]]
    results = {column for column in columns if column.has(*RESULT)}
    descriptive = {column for column in columns if column.measures("descriptive")}
    number = cache(rough_amount)
    for at, side in sides:
        beside = [column for column in side if column not in found and column not in results]
        fewer = [column for column in beside if column not in descriptive]
        for parts in [beside] if fewer == beside else [beside, fewer]:
            if columns[at] not in found and _sums_up(columns[at], parts, number):
                found[columns[at]] = parts
    return found


def _sums_up(
    column: Column, parts: Sequence[Column], number: Callable[[str], float | None]
) -> bool:
    """One row in ten may be wrong. Among a few ranks, a column may be a sum by chance."""
    if len(parts) < 2:
        return False
    filled = ((row, n) for row, n in enumerate(map(number, column.cells)) if n is not None)
    if len(stated := dict(islice(filled, _SAMPLE))) < 3:
        return False
    decimals = _decimals(column.cells[row] for row in stated)
    misses = len(stated) // 10
    for test in (_is_sum, _is_mean):
        wrong = (
            row
            for row, value in stated.items()
            if not test(value, [number(part.cells[row]) for part in parts], decimals)
        )
        if not list(islice(wrong, misses, misses + 1)):
            own = set(column.values).difference(*(part.values for part in parts))
            by_chance = not own or column.holds_ranks(max(len(parts) + 1, len(column.rows)))
            return column.has(*RESULT) or not by_chance
    return False
