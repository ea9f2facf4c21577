"""Whether the ballots in a block of numbers are its rows or its columns."""

from collections.abc import Sequence
from typing import NamedTuple

from unseat.election.readers.tables.column_names import has_role
from unseat.election.readers.tables.layout.table import Column, VoteTable
from unseat.election.readers.tables.values.marks import Strength
from unseat.election.readers.tables.values.patterns import across, down

_CLOSE = 1 / 4
"""With no more than this share of their marks misplaced, lines are close to being rankings."""
_CLEARLY = 1 / 5
"""By this share, one direction fits clearly better than the other."""


class Orientation(NamedTuple):
    rows: Strength
    columns: Strength


_ROWS = Orientation(Strength.CELLS, Strength.NONE)
_COLUMNS = Orientation(Strength.NONE, Strength.CELLS)
_EITHER = Orientation(Strength.POSSIBLE, Strength.POSSIBLE)


def _may_name_rows(column: Column) -> bool:
    """A name or two may be missing, or stand twice: that must not turn the table round."""
    n = len(column.rows)
    if column.has("name", "entrant"):
        return len(column.texts) > n // 2
    clerical = column.has("metadata") and column.name and not column.name.startswith("Unnamed")
    return len(column.texts) >= n - n // 4 and not column.measured and not clerical


def _fits_better(one: float, other: float) -> bool:
    return (one < other and one <= _CLOSE) or one + _CLEARLY <= other


def _named_way(labels: Sequence[Column], block: Sequence[Column]) -> Orientation:
    """Go by the names alone: `Driver,Race 1,Race 2`, or `Task,Alder,Birch`."""
    numbered = 2 * sum(column.has("series") for column in block) > len(block)
    columns = numbered or any(label.has("candidate", "entrant") for label in labels)
    rows = any(
        label.has("occasion") or label.mostly(lambda text: has_role(text, "series"))
        for label in labels
    )
    return _EITHER if rows == columns else _ROWS if rows else _COLUMNS


def _names_insist(labels: Sequence[Column], block: Sequence[Column], misfit: float) -> bool:
    """Tell whether names that point to the columns outweigh rows that fit better."""
    if all(label.has("member") for label in labels) and not any(c.has("series") for c in block):
        return False
    return misfit > 0 or any(label.has("candidate") for label in labels)


def orient(table: VoteTable, block: Sequence[Column]) -> Orientation:
    inside = set(block)
    outside = [column for column in table.free if column not in inside]
    labels = list(filter(_may_name_rows, outside))
    n, x = table.voters, len(block)
    if n < 2 or 4 * len(table.rows) < 3 * n:  # candidates would be named again and again
        return _ROWS
    are_voters = not labels or any(column.has("voter") for column in outside)
    if are_voters and not all(column.distinct for column in block):
        return _ROWS
    rows, columns = across(block).misfit(), down(block).misfit()
    if are_voters:
        return _EITHER if n > 2 and not columns and rows >= _CLEARLY else _ROWS
    named = _named_way(labels, block)
    ranks = all(column.beyond(max(n, x)) is None for column in block)
    if (ranks or not columns) and _fits_better(columns, rows):
        return _EITHER if named is _ROWS and columns else _COLUMNS
    if (ranks or not rows) and _fits_better(rows, columns):
        return _EITHER if named is _COLUMNS and _names_insist(labels, block, rows) else _ROWS
    loose = min(rows, columns) > _CLOSE and any(label.has("name") for label in labels)
    if ranks and (named is _ROWS or (named is _EITHER and loose)):
        return _ROWS
    return Orientation(*(min(strength, Strength.POSSIBLE) for strength in named))
