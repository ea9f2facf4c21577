"""A row for each mark, with columns for the voter, the candidate and the value."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from unseat.election.errors import quote
from unseat.election.readers.tables.advice import Ambiguity, Remedy, remedy
from unseat.election.readers.tables.layout.contests import separations
from unseat.election.readers.tables.layout.table import Column, VoteTable, labels
from unseat.election.readers.tables.shapes.rank_columns import named_in
from unseat.election.readers.tables.sources.grid import GridRow
from unseat.election.readers.tables.values.marks import (
    NO_EVIDENCE,
    OVERVOTED,
    CandidateIndex,
    Evidence,
    Marks,
    Strength,
    Voter,
)
from unseat.election.readers.tables.values.scales import amounts

_MOST = 3
"""How many columns are tried for each part."""


class Parts(NamedTuple):
    voter: Sequence[Column]
    candidate: Sequence[Column]
    value: Column
    named: bool
    """Whether the user or the header says which column is the voter's and which the candidate's."""

    def remedy(self, table: VoteTable) -> Remedy:
        flags = {
            "shape": "long",
            "voter_column": table.flag_values(self.voter),
            "candidate_column": table.flag_values(self.candidate),
            "value_column": table.flag_values([self.value])[0],
        }
        new = {name: value for name, value in flags.items() if not getattr(table.options, name)}
        return Remedy(new, f"each row is a mark from {labels(self.voter)}")


def _different(*columns: Column) -> int:
    return len(set(zip(*(column.cells for column in columns), strict=True)))


def possible_parts(table: VoteTable) -> list[Parts]:
    """Go by the flags, then by the names, then by which two columns tell all the rows apart."""
    voter, candidate = table.given("voter_column"), table.given("candidate_column")
    value = table.given("value_column")[:1]
    free = [column for column in table.free if column not in (*voter, *candidate, *value)]
    measured = [column for column in free if column.measured]
    marks = [c for c in measured if c.has("place", "points", "total", "lower is better")]
    values = value or marks or [c for c in measured if not c.has("metadata", "edition")][-1:]
    groups = [column for column in free if column not in values and column.repeats]

    def having(*roles: str) -> list[list[Column]]:
        return [[column] for column in groups if column.has(*roles)]

    voters = [voter] if voter else having("voter") or having("occasion")
    candidates = (
        [candidate] if candidate else having("candidate") or having("entrant", "name", "place")
    )
    named = bool(voters and candidates)
    pairs = product(
        (voters or [[column] for column in groups])[:_MOST],
        (candidates or [[column] for column in groups if not column.measured])[:_MOST],
    )
    parts = [
        Parts(one, other, value, named)
        for one, other in pairs
        if one != other and values and (named or _different(*one, *other) == len(table.rows))
        for value in values[:_MOST]
    ]
    if len(parts) > 1 and not named:  # a voter rarely gives one value twice
        parts.sort(key=lambda found: -_different(*found.voter, found.value))
    return parts


def chosen_parts(table: VoteTable) -> Parts:
    parts = possible_parts(table)
    if len(parts) == 1:
        if {*parts[0].voter} & {*parts[0].candidate, parts[0].value} or (
            parts[0].value in parts[0].candidate
        ):
            raise table.source.error("the voter, the candidate and the value need a column each")
        return parts[0]
    cause = f"cannot tell the voter, the candidate and the value among {labels(table.free)}"
    raise table.ambiguity(cause, *(found.remedy(table) for found in parts))


def evidence(table: VoteTable) -> Evidence:
    options = table.options
    if options.voter_column and options.candidate_column and options.value_column:
        return Evidence(Strength.HEADER_AND_CELLS)
    if len(table.ranked) > 1 or not (parts := possible_parts(table)):
        return NO_EVIDENCE
    first = parts[0]
    others = [
        c for c in table.voting if c.measured and c is not first.value and not c.has("points")
    ]
    narrow = len(set(others) - {*first.voter, *first.candidate}) < 2
    if len(parts) == 1 and first.named and first.value.has("place") and narrow:
        return Evidence(Strength.HEADER_AND_CELLS)
    if not first.named and not narrow:
        return NO_EVIDENCE
    return Evidence(
        Strength.LIKELY,
        table.source.error("there seems to be a row for each mark"),
        [found.remedy(table) for found in parts if found.value is first.value],
    )


def _joined(columns: Sequence[Column], joint: str) -> list[str]:
    cells = [column.cells for column in columns]
    return cells[0] if len(cells) == 1 else list(map(joint.join, zip(*cells, strict=True)))


class _Ballot(NamedTuple):
    rows: list[GridRow]
    candidates: list[int]
    values: list[str]


def locate(table: VoteTable) -> Marks:
    parts = chosen_parts(table)
    counts = table.given("count_column")[:1]
    indices = CandidateIndex()
    names = _joined(parts.candidate, " ")
    meant = {n: named_in(table, parts.candidate[0], n, [n], indices) for n in dict.fromkeys(names)}
    ballots: defaultdict[str, _Ballot] = defaultdict(lambda: _Ballot([], [], []))
    twice = set()
    cells = (_joined(parts.voter, "\n"), names, parts.value.cells)
    for row, voter, name, value in zip(table.rows, *cells, strict=True):
        ballot = ballots[voter]
        ballot.rows.append(row)
        ballot.candidates.extend(meant[name] or [OVERVOTED])
        ballot.values.append(value if meant[name] else "")  # a row for nobody marks nothing
        if row.copies > 1:
            twice.add(voter)
    if "\n" * (len(parts.voter) - 1) in ballots:
        raise table.cell_error(parts.voter[0], "", "should name a voter")
    clashes = [
        clash
        for voter, ballot in ballots.items()
        if voter in twice or len(set(ballot.candidates)) < len(ballot.candidates)
        if (clash := _clash(ballot))
    ]
    if clashes:
        _require_slips(table, parts, clashes, len(ballots))
    copies = _copies(table, counts[0], ballots.values()) if counts else [1] * len(ballots)
    voters = [
        Voter(ballot.rows[0].line, count, ballot.candidates, ballot.values)
        for ballot, count in zip(ballots.values(), copies, strict=True)
    ]
    reading = (
        f"a row for each mark: {labels(parts.voter)} gives {labels(parts.candidate)} "
        f"the value in {quote(parts.value.label)}"
    )
    used = [*parts.voter, *parts.candidate, *counts]
    return Marks(reading, list(indices), voters, used, [parts.value])


def _copies(table: VoteTable, column: Column, ballots: Iterable[_Ballot]) -> Iterator[int]:
    counts = amounts(table, column, counts=True)
    for ballot in ballots:
        found = {counts[row.cell(column.index)] for row in ballot.rows}
        if len(found) > 1:
            cause = f"column {quote(column.label)} differs between the rows of one voter"
            raise table.source.error(cause, ballot.rows[0].line)
        yield int(found.pop())


def _clash(ballot: _Ballot) -> tuple[GridRow, GridRow] | None:
    """Find two of a voter's rows that are about one candidate."""
    seen: dict[int, GridRow] = {}
    for row, candidate in zip(ballot.rows, ballot.candidates, strict=True):
        again = seen.setdefault(candidate, row) is not row or row.copies > 1
        if again and candidate != OVERVOTED:
            return seen[candidate], row
    return None


def _require_slips(
    table: VoteTable, parts: Parts, clashes: list[tuple[GridRow, GridRow]], n: int
) -> None:
    """A few voters may rank a candidate twice. Anything more is several elections in one table."""
    one, other = clashes[0]
    apart = [found for found in separations(table, one, other) if found[0] is not parts.value]
    if not apart and not table.options.best and 2 * len(clashes) <= n and one is not other:
        return
    ways = [way for _, way in apart[:1]]
    differing = [column for column, _ in apart] or [
        column
        for column in table.free
        if column.repeats and column is not parts.value and not column.has("points")
        if one.cell(column.index) != other.cell(column.index)
    ]
    if differing:
        voter = differing[:1] if table.options.voter_column else [*parts.voter, differing[0]]
        each = f"each {quote(differing[0].label)} has its own ballots"
        ways.append(remedy(each, unlikely=bool(ways), voter_column=table.flag_values(voter)))
    who, whom = (" ".join(other.cell(c.index) for c in part) for part in parts[:2])
    cause = f"{quote(who)} marks {quote(whom)} more than once"
    raise Ambiguity(table.source.error(cause, other.line), ways)
