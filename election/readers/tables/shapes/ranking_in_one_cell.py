"""A row for each voter, and one cell for the whole ranking: `Ann;Bo;Cy` or `Ann > Bo = Cy`."""

import re
from itertools import pairwise

from unseat.election.errors import quote
from unseat.election.readers.tables.column_names import words
from unseat.election.readers.tables.layout.contests import choose
from unseat.election.readers.tables.layout.table import Column, VoteTable
from unseat.election.readers.tables.shapes.rank_columns import named_in
from unseat.election.readers.tables.values.marks import (
    NO_EVIDENCE,
    CandidateIndex,
    Evidence,
    Marks,
    Strength,
    alike_rows,
    count_column,
    placed,
)

_SEPARATORS = ">≻\n;|,"
"""A column is split at the first of these that it uses more than now and then."""

_SAMPLE = 200


def _text(table: VoteTable, cell: str) -> str:
    """Undo the brackets and quotes of a Python or JSON list, and restore a cell's line breaks."""
    if match := re.fullmatch(r"""[\[(]\s*(['"].*['"]|[\d, ]*),?\s*[\])]""", cell):
        names = re.findall(r"""'([^']*)'|"([^"]*)"|(\d+)""", match[1])
        return ">".join(map("".join, names))
    return "\n".join(table.grid.multiline.get(cell, [cell]))


def _separator(table: VoteTable, column: Column) -> str | None:
    texts = [_text(table, cell) for cell in column.values]
    uses = {separator: sum(separator in text for text in texts) for separator in _SEPARATORS}
    return next((sign for sign, cells in uses.items() if 4 * cells > max(uses.values())), None)


def _split(table: VoteTable, cell: str, separator: str) -> list[str]:
    text = _text(table, cell)
    parts = (text if separator == "\n" else text.replace("\n", " ")).split(separator)
    return [part.strip() for part in parts]


def _strength(table: VoteTable, column: Column) -> Strength:
    """Lists of ticked boxes look like rankings, but are rarely all complete or called rankings."""
    separator = None if column.is_index else _separator(table, column)
    if separator is None or (separator == "," and column.measured and not table.options.shape):
        return Strength.NONE
    lists = [
        [
            name.strip()
            for part in _split(table, cell, separator)
            for name in part.split("=")
            if name
        ]
        for cell in column.values[:_SAMPLE]
    ]
    long = [names for names in lists if len(names) > 1]
    everyone = {name for names in lists for name in names}
    if long and separator in ">≻" and column.has("ranking"):
        return Strength.CELLS
    if not long or (len(lists) > 1 and 3 * len(everyone) > 2 * sum(map(len, lists))):
        return Strength.POSSIBLE if long and column.has("ranking") else Strength.NONE
    steps = {step for names in long for step in pairwise(names)}
    reordered = len(set(map(frozenset, long))) < len(long) or any(s[::-1] in steps for s in steps)
    complete = all(len(names) == len(everyone) for names in lists)
    arrows = separator in ">≻" and len(lists) > 1
    named = column.has("ranking") and (separator != "," or reordered)
    return Strength.CELLS if arrows or named or (complete and reordered) else Strength.POSSIBLE


def _lists(table: VoteTable) -> tuple[Strength, list[Column]]:
    """Return the columns that are likeliest to hold rankings."""
    columns = [
        column
        for column in table.free
        if not column.has("metadata", "name") or words(column.name) in ("ballot", "vote", "rank")
    ]
    if len(table.ranked) > 1 and not table.options.shape:
        columns = []
    strengths = {column: _strength(table, column) for column in columns}
    best = max(strengths.values(), default=Strength.NONE)
    return best, [column for column in columns if best and strengths[column] == best]


def evidence(table: VoteTable) -> Evidence:
    strength, columns = _lists(table)
    if not columns:
        return NO_EVIDENCE
    cause = f"column {quote(columns[0].label)} lists names, which may or may not be in order"
    return Evidence(strength, table.source.error(cause))


def _column(table: VoteTable) -> Column:
    if given := table.given("value_column") or table.given("candidate_column"):
        return given[0]
    texts = [column for column in table.free if column.values and not column.measured]
    columns = _lists(table)[1]
    if table.contest is not None or not columns:
        columns = [column for column in texts if _separator(table, column)] or texts[-1:]
        columns = columns if len(texts) == 1 or any(_separator(table, c) for c in columns) else []
    if not columns:
        raise table.source.error("no column holds rankings such as Ann;Bo;Cy or Ann>Bo>Cy")
    return choose(table, {column.label: column for column in columns})


def locate(table: VoteTable) -> Marks:
    column, counts = _column(table), count_column(table)
    separator = _separator(table, column) or ">"
    indices = CandidateIndex()
    voters = []
    for line, copies, (cell,) in alike_rows(table, [column], counts):
        parts = _split(table, cell, separator)
        groups = [named_in(table, column, cell, part.split("="), indices) for part in parts]
        voters.append(placed(line, copies, groups))
    reading = f"a whole ranking, best first, from each cell of column {quote(column.label)}"
    return Marks(
        reading, list(indices), voters, [column, *filter(None, [counts])], names_typed=True
    )
