"""The cleaned cells of a file, a sheet or a data frame, before any is given a meaning."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from unseat.election.readers.names import clean
from unseat.election.readers.source import Source
from unseat.election.readers.wording import counted

RawRows = Iterable[tuple[int, Sequence[str]]]

HEADER_WITHIN = 40
"""How many rows that are not empty are searched for the header."""


class GridRow(NamedTuple):
    line: int
    cells: tuple[str, ...]
    """Cleaned, and without empty ones at the end."""
    copies: int = 1

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def columns_with(self, test: Callable[[str], object]) -> set[int]:
        return {column for column, text in enumerate(self.cells) if text and test(text)}


class UnknownCell(NamedTuple):
    """A cell whose value is unknown. It is empty in the grid, and must not count as a blank."""

    line: int
    column: int
    cause: str


@dataclass
class Grid:
    source: Source
    head: list[GridRow]
    """The first rows, one by one: the header is among them."""
    rest: list[GridRow]
    """The others, with equal ones counted."""
    multiline: dict[str, list[str]]
    """The lines of each text that always stood on several."""
    unknown_cells: list[UnknownCell] = field(default_factory=list)
    indices: int | None = None
    """In a data frame, whose first row is its header, how many columns come from the index."""


class _Cleaned(dict[str, str]):
    """Cleans each different text once, and keeps one copy of it."""

    def __missing__(self, text: str) -> str:
        self[text] = clean(text)
        return self[text]


def gather(source: Source, raw: RawRows, header_row: int | None) -> Grid:
    cleaned = _Cleaned()
    head: list[GridRow] = []
    lines: dict[tuple[str, ...], int] = {}
    repeats: Counter[tuple[str, ...]] = Counter()
    empty = 0
    for line, texts in raw:
        cells = tuple(map(cleaned.__getitem__, texts))
        if not any(cells):
            empty += len(cells) > 1
            continue
        end = len(cells)
        while not cells[end - 1]:
            end -= 1
        cells = cells[:end]
        if len(head) < HEADER_WITHIN or line <= (header_row or 0):
            head.append(GridRow(line, cells))
        elif lines.setdefault(cells, line) != line:
            repeats[cells] += 1
    if not head:
        raise source.error("every cell is empty")
    if empty:
        source.notes.append(f"skipped {counted(empty, 'row')} of empty cells, as no voter's")
    rest = [GridRow(line, cells, 1 + repeats.get(cells, 0)) for cells, line in lines.items()]
    broken = {
        text: list(filter(None, map(clean, typed.splitlines())))
        for typed, text in cleaned.items()
        if "\n" in typed.strip() and text not in cleaned
    }
    return Grid(source, head, rest, broken)
