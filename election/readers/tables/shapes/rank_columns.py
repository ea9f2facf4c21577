"""A row for each voter, and a column for each rank. A cell names a candidate."""

import re
from collections import defaultdict
from collections.abc import Collection

from unseat.election.readers.tables.column_names import GRID, beside_rank
from unseat.election.readers.tables.layout.contests import choose
from unseat.election.readers.tables.layout.table import Column, VoteTable, labels
from unseat.election.readers.tables.shapes.ballot_rows import ballot_rows, count_column
from unseat.election.readers.tables.typed_names import TypedNames
from unseat.election.readers.tables.values.marks import (
    NO_EVIDENCE,
    Evidence,
    Strength,
    TableMarks,
    placed,
)
from unseat.election.readers.tables.values.ranking_patterns import across


def evidence(table: VoteTable) -> Evidence:
    ranked = table.ranked
    if any(column.measured for column in ranked):
        return _weigh_numbers(table, list(ranked))
    numeric = [column for column in table.voting if column.measured and not column.has("count")]
    if len(ranked) > 1:
        return Evidence(Strength.HEADER_AND_CELLS)
    texts = list(ranked) or _unlabelled(table)
    if any(column.mostly(lambda text: ";" in text or ">" in text) for column in texts):
        return NO_EVIDENCE
    if ranked:
        rival = len(numeric) > 1 or (numeric and table.having("name")) or max(ranked.values()) > 1
        return Evidence(Strength.POSSIBLE if rival else Strength.CELLS)
    if not table.header:
        return NO_EVIDENCE if any(c.measured for c in table.free) else Evidence(Strength.CELLS)
    sizes = [len(column.values) for column in texts]
    shared = len({text for column in texts for text in column.values}) < sum(sizes)
    plurality = len(texts) == 1 and sizes[0] < table.voters and not table.having("place")
    possible = not numeric and (shared or (len(table.rows) < 3 and len(texts) > 1) or plurality)
    return Evidence(Strength.POSSIBLE) if possible else NO_EVIDENCE


def _weigh_numbers(table: VoteTable, columns: list[Column]) -> Evidence:
    """Under `1st` and `2nd`, numbers may be candidates, or ranks, or counts of first places."""
    if len(columns) < 2:
        return NO_EVIDENCE
    named = any(not column.measured for column in table.having("candidate", "entrant"))
    repeats = across(columns).share(lambda pattern: len(set(pattern)) < len(pattern))
    if all("rank" in c.name.lower() and not GRID.fullmatch(c.name) for c in columns):
        return NO_EVIDENCE if named and repeats else Evidence(Strength.CELLS)  # nobody is "Rank 1"
    if named or repeats > 0.25:
        return NO_EVIDENCE
    return Evidence(Strength.POSSIBLE, table.source.error("the numbers may be candidates or ranks"))


def _unlabelled(table: VoteTable) -> list[Column]:
    return [
        column
        for column in table.voting
        if column.name.lower() != "name" and not column.has("voter") and not column.is_index
        if column not in table.voter_labels
    ]


def _columns(table: VoteTable, counts: Column | None) -> list[Column]:
    """Return the columns of choices, the first choice first."""
    ranks = table.ranked
    if not ranks:
        if columns := [column for column in _unlabelled(table) if column is not counts]:
            return columns
        raise table.source.error("no column is left to hold the choices")
    contests = defaultdict(list)
    for column in ranks:
        contests[beside_rank(column.name)].append(column)
    several = len(set(ranks.values())) < len(ranks) or table.contest is not None
    ordered = sorted(choose(table, contests) if several else ranks, key=ranks.__getitem__)
    first = min(1, ranks[ordered[0]])
    if [ranks[column] for column in ordered] != list(range(first, first + len(ordered))):
        raise table.source.error(
            f"the columns {labels(ordered)} are not one for each rank from the first"
        )
    return ordered


def locate(table: VoteTable) -> TableMarks:
    counts = count_column(table)
    columns = _columns(table, counts)
    rows = ballot_rows(table, columns, counts)
    known = {text for column in columns for text in column.texts}
    names = TypedNames(table)
    meanings: dict[str, tuple[int, ...]] = {}
    ballots = []
    for line, cells, voters in rows.groups:
        if not all(map(meanings.__contains__, cells)):
            for column, text in zip(columns, cells, strict=True):
                if text not in meanings:
                    meanings[text] = names.in_cell(column, text, _parts(table, text, known))
        ballots.append(placed(line, voters, map(meanings.__getitem__, cells)))
    return TableMarks(
        f"a column for each rank: {labels(columns)}",
        list(names.indices),
        ballots,
        [*columns, *rows.counts],
        voter_names=rows.names,
        names_typed=True,
    )


def _parts(table: VoteTable, text: str, known: Collection[str]) -> list[str]:
    """Split `Ann|Bo` and `Ann=Bo`, and lines that are names on their own."""
    if table.vocabulary.is_overvote(text) or table.vocabulary.is_blank(text):
        return [text]
    lines = table.grid.multiline.get(text, [])
    return lines if any(line in known for line in lines) else re.split(r"[|=]", text)
