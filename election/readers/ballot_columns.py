"""Tables with a row for each ballot, and a column for each rank or for each candidate."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from unseat.election.election import Election
from unseat.election.errors import quote
from unseat.election.readers.ballot_box import OVERVOTE, SKIPPED, BallotBox, Rank
from unseat.election.readers.cells import is_error, is_overvote, is_unmarked, rank_in_cell
from unseat.election.readers.table import Table
from unseat.election.readers.wording import counted


def read_rank_columns(table: Table, columns: Sequence[int], counts: int | None) -> Election:
    """Each cell names a candidate, or several as `Ann|Bo` or `Ann=Bo`."""
    indices: dict[str, int] = {}
    meanings: dict[str, Rank] = {}

    def meaning(text: str, column: int) -> Rank:
        if is_error(text):
            raise table.error(column, text, "is a spreadsheet's error, not a candidate")
        if is_overvote(text):
            return OVERVOTE
        names = (_without_point(part.strip()) for part in re.split(r"[|=]", text))
        return tuple(indices.setdefault(n, len(indices)) for n in names if not is_unmarked(n))

    box = BallotBox(table.source, table.options)
    for line, count, cells in _ballots(table, columns, counts):
        for column, text in zip(columns, cells, strict=True):
            if text not in meanings:
                meanings[text] = meaning(text, column)
        box.cast(count, [meanings[text] for text in cells], line)
    return box.election(list(indices))


def _without_point(name: str) -> str:
    """pandas writes the candidate 3 as 3.0 in a column that has empty cells."""
    return re.sub(r"^(\d+)\.0$", r"\1", name)


def read_candidate_columns(table: Table, names: dict[int, str], counts: int | None) -> Election:
    """Each cell is its candidate's rank, or no mark."""
    name, columns = Counter(names.values()).most_common(1)[0]
    if columns > 1:
        raise table.source.error(
            f"{columns} columns are named {quote(name)}: rename them, or give --ignore-column"
        )
    meanings: dict[str, int] = {}
    box = BallotBox(table.source, table.options)
    for line, count, cells in _ballots(table, list(names), counts):
        groups = defaultdict(list)
        for candidate, (column, text) in enumerate(zip(names, cells, strict=True)):
            if text not in meanings:
                rank = 0 if is_unmarked(text) else rank_in_cell(text)
                if rank is None:
                    raise table.error(column, text, "is not a rank: correct it, or --ignore-column")
                meanings[text] = rank
            if meanings[text]:
                groups[meanings[text]].append(candidate)
        box.cast(count, _in_order(groups), line)
    return box.election(list(names.values()))


def _in_order(groups: dict[int, list[int]]) -> list[Rank]:
    """After a tie for first, neither 1, 1, 2 nor 1, 1, 3 skips a rank."""
    ranks: list[Rank] = []
    previous = ahead = 0
    for rank, group in sorted(groups.items()):
        if rank > max(previous + 1, ahead + len(group)):
            ranks.append(SKIPPED)
        ranks.append(tuple(group))
        previous, ahead = rank, ahead + len(group)
    return ranks


def _ballots(
    table: Table, columns: Sequence[int], counts: int | None
) -> Iterator[tuple[int, int, tuple[str, ...]]]:
    """Yield the first line, the voters and the cells of each different ballot."""
    weights = {} if counts is None else table.numbers(counts, counts=True)
    lines: dict[tuple[str, ...], int] = {}
    voters: Counter[tuple[str, ...]] = Counter()
    for row in table.rows:
        cells = tuple(map(row.cell, columns))
        lines.setdefault(cells, row.line)
        voters[cells] += row.copies * (1 if counts is None else int(weights[row.cell(counts)]))
    texts: Counter[str] = Counter()
    for cells, count in voters.items():
        for text in cells:
            texts[text] += count
        yield lines[cells], count, cells
    words = [text for text in texts if text and is_unmarked(text)]
    if marks := [f"{quote(text)} ({counted(texts[text], 'cell')})" for text in words[:6]]:
        table.source.notes.append(f"read as no mark: {', '.join(marks)}")
