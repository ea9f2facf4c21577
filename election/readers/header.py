"""Finding the row that names a table's columns, below any title."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from unseat.election.readers.cells import (
    has_role,
    is_numeric,
    is_unmarked,
    rank_in_cell,
    rank_in_name,
)
from unseat.election.readers.source import Source


class Row(NamedTuple):
    line: int
    cells: tuple[str, ...]
    """Cleaned, and without empty ones at the end."""
    copies: int = 1

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def columns_with(self, test: Callable[[str], object]) -> set[int]:
        return {column for column, text in enumerate(self.cells) if text and test(text)}


def find_header(source: Source, rows: Sequence[Row], shape: str | None) -> int | None:
    """Return the header's index in the first `rows`, or None where the first row is data."""
    for finder, shapes in (
        (_rank_header, (None, "ranks")),
        (_totals_header, (None, "totals")),
        (_header_above_numbers, (None, "candidates", "totals")),
    ):
        if shape in shapes and (index := finder(source, rows)) is not None:
            return index
    if len(rows) == 1:
        raise source.error("there is one row only: a header needs ballots or totals below it")
    if shape in (None, "totals") and all(map(_is_name_and_total, rows)):
        source.notes.append("no header: the first row is a candidate (--header-row overrides)")
        return None
    first = rows[0]
    recurs = any(set(first.cells) & set(row.cells) - {""} for row in rows[1:])
    widest = len(first.cells) == max(len(row.cells) for row in rows)
    if widest and not recurs and not first.columns_with(is_numeric):
        source.notes.append(
            f"took {source.unit} {first.line} as the header (--header-row overrides)"
        )
        return 0
    raise source.error(
        f"cannot tell which {source.unit} names the columns: give --header-row {first.line} "
        "if this one does, or --header-row 0 if none does",
        first.line,
    )


def _is_text(text: str) -> bool:
    return not is_numeric(text) and not is_unmarked(text)


def _rank_header(source: Source, rows: Sequence[Row]) -> int | None:
    """Find the first row of ranks, if what stands below them is not more of the same."""
    for label in (rank_in_name, rank_in_cell):
        index = next((i for i, row in enumerate(rows) if len(row.columns_with(label)) > 1), None)
        if index is None:
            continue
        cells, columns = rows[index].cells, rows[index].columns_with(label)
        counts_up = {label(cells[c]) for c in columns} == set(range(1, len(columns) + 1))
        below = (row.cell(c) for row in rows[index:] if row.cells != cells for c in columns)
        alike = [label(text) is not None for text in below if not is_unmarked(text)]
        if 2 * sum(alike) < len(alike) and (counts_up or label is rank_in_name):
            return index
    return None


def _totals_header(source: Source, rows: Sequence[Row]) -> int | None:
    for index, row in enumerate(rows):
        columns = row.columns_with(lambda text: has_role(text, "total"))
        if len(row.columns_with(_is_text)) > 1 and any(
            is_numeric(below.cell(column))
            for below in rows[index + 1 : index + 4]
            for column in columns
        ):
            return index
    return None


def _header_above_numbers(source: Source, rows: Sequence[Row]) -> int | None:
    """Find the row that has text over every column of numbers, bar an unnamed first one."""
    numeric = [row.columns_with(is_numeric) for row in rows]
    needed = set[int]().union(*numeric[len(rows) // 2 :])
    found = []
    for index, row in enumerate(rows):
        texts = row.columns_with(_is_text)
        if needed and len(texts) > 1 and texts >= (needed - {0} or needed):
            found.append(index)
        elif 2 * len(numeric[index] & needed) > len(needed):
            break
    if len(found) > 1:
        first, second = (rows[index].line for index in found[:2])
        raise source.error(
            f"{source.unit}s {first} and {second} could each name the columns: give --header-row"
        )
    return found[0] if found else None


def _is_name_and_total(row: Row) -> bool:
    """A year may be a column's name, as in `Country,2009`."""
    name, total = row.cell(0), row.cell(1)
    return (
        len(row.cells) == 2
        and _is_text(name)
        and is_numeric(total)
        and not has_role(name, "name")
        and not (row.line == 1 and len(total) == 4 and total[:2] in ("19", "20"))
    )
