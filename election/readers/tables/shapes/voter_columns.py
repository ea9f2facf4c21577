"""A row for each candidate, and a column for each voter: a judge, a race or a task."""

from unseat.election.readers.tables.advice import remedy
from unseat.election.readers.tables.cells import rank_or_shared
from unseat.election.readers.tables.column_names import rank_in_name, split_heading
from unseat.election.readers.tables.layout.table import Column, VoteTable, labels
from unseat.election.readers.tables.shapes.orientation import orient
from unseat.election.readers.tables.shapes.other_columns import EVERY, summing, uncertain
from unseat.election.readers.tables.shapes.row_names import name_columns, possible_names, row_names
from unseat.election.readers.tables.values.marks import (
    NO_EVIDENCE,
    Evidence,
    Marks,
    Strength,
    Voter,
)
from unseat.election.readers.tables.values.patterns import down, misplaced
from unseat.election.readers.tables.values.scales import HIGH
from unseat.election.readers.wording import counted

MEANING = "each column is a voter"


def _voter_columns(table: VoteTable) -> list[Column]:
    """Leave out the candidates' names and numbers, and their totals and final places."""
    names = set(table.given("candidate_column"))
    if table.options.voter_column not in (None, (), EVERY):
        return [column for column in table.given("voter_column") if column not in names]
    n = len(table.rows)
    columns = [
        column
        for column in table.free
        if column not in names
        and not column.is_index
        and not (
            column.has("serial", "name", "audit") or (column.index == 0 and column.has("entrant"))
        )
        and (
            column.measured
            or column.has_a_rank(n)
            or (column.repeats and column.mostly(rank_or_shared))
            or not (column.values or table.vocabulary.is_blank(column.name))
        )
    ]
    sums = {column for column in columns if column.has("summary", "total")}
    return columns if len(columns) == 1 else [column for column in columns if column not in sums]


def _is_scoreboard(table: VoteTable, block: list[Column]) -> bool:
    """Tell whether most rows are named like a column. Such tables usually hold points."""
    voters = {column.name for column in block}
    names = possible_names(table, block)[:1]
    return any(2 * len(voters.intersection(column.texts)) > len(table.rows) for column in names)


def evidence(table: VoteTable) -> Evidence:
    block = _voter_columns(table)
    if sum(bool(column.values) for column in block) < 2 or len(table.rows) < 2:
        return NO_EVIDENCE
    if table.options.voter_column:
        return Evidence(Strength.CELLS)
    counts_places = sum(rank_in_name(column.name) is not None for column in block) > 1
    if counts_places or table.options.count_column or all(split_heading(c.name) for c in block):
        return NO_EVIDENCE
    strength = orient(table, block).columns
    if strength and not table.options.best and _is_scoreboard(table, block):
        points = remedy(MEANING, shape="voters").then(HIGH)
        cause = table.source.error("the candidates seem to vote for each other")
        return Evidence(
            min(strength, Strength.LIKELY), cause, [points, remedy(MEANING, shape="voters")]
        )
    if strength < Strength.CELLS or table.options.best:
        return Evidence(strength)
    n = len(table.rows)
    complete = all(len(pattern) == n and not misplaced(pattern) for pattern in down(block))
    if complete and n > 2 and table.header:
        return Evidence(Strength.CELLS)
    return Evidence(Strength.LIKELY, table.source.error("the ballots seem to be the columns"))


def locate(table: VoteTable) -> Marks:
    if table.options.count_column is not None:
        raise table.source.error("--count-column counts the voters of a row, not of a column")
    block = _voter_columns(table)
    if not block:
        raise table.source.error("no column holds ranks or scores")
    if not table.options.voter_column:
        odd = {c for c in block if c.has("descriptive") and not c.has("series")}
        if odd := (odd if 2 * len(odd) <= len(block) else set()) | summing(block):
            raise uncertain(table, block, odd, "voter")
    naming = name_columns(table, block)
    everyone, voters = range(len(table.rows)), counted(len(block), "voter")
    return Marks(
        f"a row for each candidate, and a column for each of {voters} ({labels(block)})",
        row_names(table, naming, "row"),
        (Voter(None, 1, everyone, column.cells) for column in block),
        naming,
        block,
    )
