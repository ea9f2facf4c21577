"""Text whose columns are lined up with runs of spaces or tabs, as programs print tables."""

import re
from collections.abc import Sequence
from itertools import pairwise

from unseat.election.readers.tables.cells import is_measure

Rows = list[list[str]]

_RULE = re.compile(r"[\s|+:]*+[-=─]{3}[-=─\s|+:]*+")


def without_rules(lines: Sequence[str]) -> list[str]:
    """Blank out a line that is drawn under the header, as in Markdown."""
    return ["\n" if _RULE.fullmatch(line) else line for line in lines]


def has_runs_of_tabs(lines: Sequence[str]) -> bool:
    """Tell whether rows differ in their tabs, though each has a value for every column."""
    rows = [line.rstrip().split("\t") for line in lines if line.strip()]
    values = {sum(map(bool, row[1:])) for row in rows}
    return len(values) == 1 < len(set(map(len, rows)))


def split_at_tabs(lines: Sequence[str]) -> Rows:
    return [re.split(r"\t+", line.rstrip()) for line in lines]


def split_at_spaces(lines: Sequence[str]) -> Rows | None:
    """Return each line's cells, or None if the lines are no table of several columns.

    Every row must have a value in each column, or else the columns must line up exactly.
    """
    lines = [line.rstrip().replace("\xa0", " ").expandtabs() for line in lines]
    for gap in (r" {2,}", r" +"):
        rows = [re.split(gap, line.strip()) if line else [] for line in lines]
        if _is_full(rows):
            return rows
    rows = _split_at_gutters(lines)
    padded = any("  " in line.strip() for line in lines)
    below_each_name = all(any(cells[1:]) for cells in zip(*filter(None, rows), strict=True))
    return rows if padded and below_each_name and _is_full(rows) else None


def _is_full(rows: Rows) -> bool:
    """The header may have no name for the first column. `Ann Lee` alone is not two cells."""
    header, *body = filter(None, rows)
    widths = set(map(len, body))
    if len(widths) != 1 or not 0 <= min(widths) - len(header) <= 1:
        return False
    if any(cell in (">", "=") for row in body for cell in row):
        return False
    return min(widths) > 2 or (
        min(widths) == 2 and all(is_measure(row[1]) for row in body if row[1])
    )


def _split_at_gutters(lines: Sequence[str]) -> Rows:
    """Cut where every line has a space, unless no name stands over what follows."""
    header = next(filter(None, lines))
    inked = set[int]()
    for line in lines:
        inked.update(at for at, char in enumerate(line) if char != " ")
    edges = [*sorted(at for at in inked if at - 1 not in inked), max(inked) + 1]
    named = [start for start, stop in pairwise(edges) if header[start:stop].strip()]
    cuts = [*sorted({edges[0], *named}), edges[-1]]
    return [[line[a:b].strip() for a, b in pairwise(cuts)] if line else [] for line in lines]
