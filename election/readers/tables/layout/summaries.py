"""Rows and columns that sum up the others, and so are nobody's votes."""

import re
from collections.abc import Sequence
from fractions import Fraction

from unseat.election.numbers import Exact
from unseat.election.readers.tables.cells import measure
from unseat.election.readers.tables.column_names import is_total_label, words
from unseat.election.readers.tables.layout.table import Column
from unseat.election.readers.tables.sources.grid import GridRow

_SAMPLE = 30


def _value(text: str) -> Exact | None:
    value = measure(text, "point")
    return measure(text, "comma") if value is None else value


def _sums_up(text: str, others: Sequence[str], mean: bool) -> bool:
    """Tell whether a cell is the sum or the mean of others, to the digits that it shows."""
    value, parts = _value(text), [part for part in map(_value, others) if part is not None]
    if value is None or not parts:
        return not parts and not value
    decimals = min(len(re.split(r"[.,]", text.rstrip("%") + ".")[1]), 9)
    if not mean or not decimals:
        return value * (len(parts) if mean else 1) == sum(parts)
    slack = Fraction(len(parts), 10**decimals)
    return -slack <= value * len(parts) - sum(parts) <= slack


def is_footer(rows: Sequence[GridRow]) -> bool:
    """Tell whether the last row has no word but `Total`, or `Average` beside the rows' means."""
    last = rows[-1]
    texts = [text for text in last.cells if any(map(str.isalpha, text))]
    if not last.copies == len(texts) == 1:
        return False
    if words(texts[0]) not in ("average", "mean", "avg"):
        return is_total_label(texts[0])
    above = [row for row in rows[:-1] if not any(map(is_total_label, row.cells[:2]))]
    cells = [(column, text) for column, text in enumerate(last.cells) if _value(text) is not None]
    return len(cells) > 1 and all(
        _sums_up(text, [row.cell(column) for row in above for _ in range(row.copies)], mean=True)
        for column, text in cells[:3]
    )


def summing_column(columns: Sequence[Column]) -> Column | None:
    """Find a first or last column that holds the sum or the mean of the others."""
    rows = columns[0].rows[:_SAMPLE]
    if len(columns) < 3 or len(rows) < 3:
        return None
    for column in (columns[0], columns[-1]):
        others = [other.index for other in columns if other is not column]
        own = set(column.values).difference(*(c.values for c in columns if c is not column))
        for mean in (False, True):
            if own and all(
                _sums_up(row.cell(column.index), list(map(row.cell, others)), mean) for row in rows
            ):
                return column
    return None
