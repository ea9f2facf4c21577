"""A table from CSV or a sheet: its named columns, and its rows with equal ones counted."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from itertools import chain, islice

from unseat.election.errors import InputError, quote
from unseat.election.numbers import Exact
from unseat.election.readers.cells import is_total_label, is_unmarked, number
from unseat.election.readers.header import Row, find_header
from unseat.election.readers.limits import MAX_CELLS
from unseat.election.readers.names import clean, folded
from unseat.election.readers.options import ReadOptions
from unseat.election.readers.source import Source
from unseat.election.readers.wording import counted, listed

RawRows = Iterator[tuple[int, list[str]]]

_HEADER_WITHIN = 40
"""How many rows that are not empty are searched for the header."""


@dataclass
class Table:
    source: Source
    options: ReadOptions
    names: tuple[str, ...]
    rows: list[Row]
    headed: bool

    def label(self, column: int) -> str:
        """Return what `find` takes for this column."""
        return self.names[column] or str(column + 1)

    def labels(self, columns: Sequence[int]) -> str:
        return listed(map(self.label, columns))

    def find(self, wanted: str, flag: str) -> list[int]:
        """Find columns by name in any case, by a name with `*` in it, or by number."""
        key = folded(clean(wanted))
        pattern = re.sub(r"[?[]", r"[\g<0>]", key)
        found = [c for c, name in enumerate(self.names) if fnmatchcase(folded(name), pattern)]
        found = found or [column for column in range(len(self.names)) if key == str(column + 1)]
        if not found:
            every = self.labels(range(len(self.names)))
            raise self.source.error(f"{flag} {quote(wanted)} is none of the columns: {every}")
        return found

    def values(self, column: int) -> Counter[str]:
        """Count the texts in a column, apart from those that mean no mark."""
        texts = Counter(row.cell(column) for row in self.rows)
        return Counter({text: count for text, count in texts.items() if not is_unmarked(text)})

    def error(self, column: int, text: str, complaint: str) -> InputError:
        """Blame the first cell of a column that holds `text`."""
        line = next(row.line for row in self.rows if row.cell(column) == text)
        cell = quote(text) if text else "the empty cell"
        return self.source.error(f"{cell} in column {quote(self.label(column))} {complaint}", line)

    def numbers(self, column: int, counts: bool = False) -> dict[str, Exact]:
        """Read a column's texts under the one decimal mark that suits them all.

        `counts` are whole and not negative, so that among them 1,200 has one reading.
        """
        texts = dict.fromkeys(row.cell(column) for row in self.rows)
        readings = [
            {text: value for text in texts if (value := number(text, decimal)) is not None}
            for decimal in ([self.options.decimal] if self.options.decimal else ["point", "comma"])
        ]
        if counts:
            readings = [
                {text: n for text, n in reading.items() if isinstance(n, int) and n >= 0}
                for reading in readings
            ]
        best = max(readings, key=len)
        for text in texts:
            if text not in best:
                hint = " with the same --decimal mark" if text in readings[0] | readings[-1] else ""
                kind = "a number of voters" if counts else "a number"
                raise self.error(column, text, f"is not {kind}{hint}")
        if len(readings[0]) == len(readings[-1]):
            for text, value in best.items():
                if value != readings[-1][text]:
                    raise self.error(
                        column, text, "can be read two ways: give --decimal point or comma"
                    )
        return best


def build_table(source: Source, raw: RawRows, options: ReadOptions) -> Table:
    rows = _filled_rows(source, raw)
    header, body = _split_at_header(source, rows, options)
    first_line: dict[tuple[str, ...], int] = {}
    copies: Counter[tuple[str, ...]] = Counter()
    for line, cells in body:
        first_line.setdefault(cells, line)
        copies[cells] += 1
    if header and header.cells in copies and len(copies) > 1:
        again = counted(copies.pop(header.cells), source.unit)
        source.notes.append(f"skipped {again} with the header repeated")
    distinct = [Row(first_line[cells], cells, count) for cells, count in copies.items()]
    if distinct and _is_footer(distinct[-1]):
        source.notes.append(f"skipped the totals on {source.unit} {distinct.pop().line}")
    if not distinct:
        raise source.error("there are no ballots or totals below the header")
    widest = max(distinct, key=lambda row: len(row.cells))
    names = header.cells if header else ("",) * len(widest.cells)
    if len(widest.cells) > len(names):
        raise source.error(
            f"{counted(len(widest.cells), 'cell')}, but the header names {len(names):,}: "
            "quote any name that holds the separator, or check --header-row and --delimiter",
            widest.line,
        )
    source.limit_candidates(len(names))
    if len(names) * len(distinct) > MAX_CELLS:
        raise source.error(f"the table passes the limit of {MAX_CELLS:,} cells")
    return Table(source, options, names, distinct, header is not None)


class _Cleaned(dict[str, str]):
    """Cleans each different text once, and keeps one copy of it."""

    def __missing__(self, text: str) -> str:
        self[text] = clean(text)
        return self[text]


def _filled_rows(source: Source, raw: RawRows) -> Iterator[tuple[int, tuple[str, ...]]]:
    cleaned = _Cleaned().__getitem__
    empty = 0
    for line, texts in raw:
        cells = tuple(map(cleaned, texts))
        if any(cells):
            end = len(cells)
            while not cells[end - 1]:
                end -= 1
            yield line, cells[:end]
        elif len(cells) > 1:
            empty += 1
    if empty:
        source.notes.append(f"skipped {counted(empty, 'row')} of empty cells, as no voter's")


def _split_at_header(
    source: Source, rows: Iterator[tuple[int, tuple[str, ...]]], options: ReadOptions
) -> tuple[Row | None, Iterator[tuple[int, tuple[str, ...]]]]:
    if options.header_row == 0:
        return None, rows
    if options.header_row:
        header = next((Row(*row) for row in rows if row[0] >= options.header_row), None)
        if header is None or header.line != options.header_row:
            raise source.error(f"--header-row {quote(options.header_row)} is empty or past the end")
        return header, rows
    head = list(islice(rows, _HEADER_WITHIN))
    if not head:
        raise source.error("every cell is empty")
    index = find_header(source, [Row(*row) for row in head], options.shape)
    if index is None:
        return None, chain(head, rows)
    header = Row(*head[index])
    if index:
        source.notes.append(
            f"took {source.unit} {header.line} as the header, and skipped the "
            f"{counted(index, 'row')} above it (--header-row overrides)"
        )
    return header, chain(head[index + 1 :], rows)


def _is_footer(row: Row) -> bool:
    """A row of sums has no word but its label."""
    words = [text for text in row.cells if any(map(str.isalpha, text))]
    return row.copies == len(words) == 1 and is_total_label(words[0])
