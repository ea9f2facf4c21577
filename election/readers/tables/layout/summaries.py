"""Rows and columns that hold the sum or the mean of others, and so are nobody's votes."""

import re
from collections.abc import Iterable, Sequence
from itertools import islice
from math import isclose

from unseat.election.readers.tables.cells import amount, rough_amount
from unseat.election.readers.tables.column_names import is_total_label, words
from unseat.election.readers.tables.layout.table import Column
from unseat.election.readers.tables.sources.grid import GridRow

RESULT = ("total", "aggregate", "place")
"""The roles of a column that is named as the table's own result."""

_NOISE = 1e-9
"""What adding floats may lose. They only tell what a column is: no count is made of them."""

_SAMPLE = 30
_NEAR_AN_END = 8


def _decimals(texts: Iterable[str]) -> int:
    return min(max(len(re.split(r"[.,]", text.rstrip("%") + ".")[1]) for text in texts), 9)


def _present(texts: Sequence[str]) -> list[float]:
    return [value for value in map(rough_amount, texts) if value is not None]


def _is_sum(text: str, others: Sequence[str], decimals: int) -> bool:
    total = rough_amount(text)
    return total is not None and isclose(total, sum(_present(others)), abs_tol=_NOISE)


def _is_mean(text: str, others: Sequence[str], decimals: int) -> bool:
    """Allow for rounding in the last of the `decimals`. A blank is left out, or else is 0."""
    value, parts = rough_amount(text), _present(others)
    if value is None or not parts:
        return not parts and not value
    slack = _NOISE + (0.1**decimals if decimals else 0)
    return any(abs(value - sum(parts) / n) <= slack for n in (len(parts), len(others)))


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
    cells = [(column, text) for column, text in enumerate(last.cells) if amount(text) is not None]
    test, least = (_is_sum, 1) if is_total else (_is_mean, 2)
    return len(cells) >= least and all(
        test(text, [row.cell(at) for row in above for _ in range(row.copies)], _decimals([text]))
        for at, text in cells[:3]
    )


def summary_columns(columns: Sequence[Column]) -> dict[Column, list[Column]]:
    """Find the columns that sum up all those on one side of them, each with those columns."""
    found: dict[Column, list[Column]] = {}
    positions = range(len(columns))
    sides = [(at, columns[at + 1 :]) for at in reversed(positions[:_NEAR_AN_END])]
    sides += [(at, columns[:at]) for at in positions[-_NEAR_AN_END:]]
    for at, side in sides:
        beside = [column for column in side if column not in found and not column.has(*RESULT)]
        fewer = [column for column in beside if not column.measures("descriptive")]
        for parts in [beside] if fewer == beside else [beside, fewer]:
            if columns[at] not in found and _sums_up(columns[at], parts):
                found[columns[at]] = parts
    return found


def _sums_up(column: Column, parts: Sequence[Column]) -> bool:
    """One row in ten may be wrong. Among a few ranks, a column may be a sum by chance."""
    filled = (row for row in column.rows if amount(row.cell(column.index)) is not None)
    if len(parts) < 2 or len(rows := list(islice(filled, _SAMPLE))) < 3:
        return False
    decimals = _decimals(row.cell(column.index) for row in rows)
    misses = len(rows) // 10
    for test in (_is_sum, _is_mean):
        wrong = (
            row
            for row in rows
            if not test(row.cell(column.index), [row.cell(c.index) for c in parts], decimals)
        )
        if not list(islice(wrong, misses, misses + 1)):
            own = set(column.values).difference(*(part.values for part in parts))
            by_chance = not own or column.holds_ranks(max(len(parts) + 1, len(column.rows)))
            return column.has(*RESULT) or not by_chance
    return False
