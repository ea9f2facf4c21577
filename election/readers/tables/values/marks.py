"""The one model of a table: who votes, for whom, and with what value."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from unseat.election.errors import InputError, quote
from unseat.election.readers.tables.advice import Remedy, remedy
from unseat.election.readers.tables.layout.table import Column, VoteTable, labels
from unseat.election.readers.tables.values.scales import amounts

OVERVOTED = -1
"""In place of a candidate: several were marked, and the table does not say which."""


class Voter(NamedTuple):
    """`copies` voters who each give `candidates[i]` the value that `values[i]` spells."""

    line: int | None
    copies: int
    candidates: Sequence[int]
    values: Sequence[str]


@dataclass
class Marks:
    reading: str
    """How the table was read, for the user to check."""
    candidates: Sequence[str]
    voters: Iterable[Voter]
    labels: Sequence[Column]
    """The columns that say who votes or for whom."""
    values: Sequence[Column] = ()
    """The columns of values. With none, a value is a position on the ballot, counted from 1."""
    are_totals: bool = False
    """Whether there is one "voter", whose values are everyone's points added up."""
    names_typed: bool = False
    """Whether the names were typed on each ballot, where any word may pass for one."""
    typed_by_voters: bool = False
    """Whether any whole numbers may be ranks, with 0 for none."""


class Strength(IntEnum):
    """How well a table bears out a shape. One below `CELLS` may be advised, but is not guessed."""

    NONE = 0
    POSSIBLE = 1
    LIKELY = 2
    CELLS = 3
    HEADER_AND_CELLS = 4


class Evidence(NamedTuple):
    strength: Strength
    objection: InputError | None = None
    """What keeps it from being stronger."""
    remedies: Sequence[Remedy] | None = None
    """What to try, if not just `--shape`."""


NO_EVIDENCE = Evidence(Strength.NONE)


def placed(line: int, copies: int, positions: Iterable[Iterable[int]]) -> Voter:
    """Make the voter who puts these candidates first, second and so on."""
    marks = [(c, str(place)) for place, group in enumerate(positions, 1) for c in group]
    return Voter(line, copies, [mark[0] for mark in marks], [mark[1] for mark in marks])


class CandidateIndex(dict[str, int]):
    """Numbers the candidates as they first appear."""

    def __missing__(self, name: str) -> int:
        self[name] = len(self)
        return self[name]


def require_different(table: VoteTable, names: Sequence[str], what: str) -> None:
    name, times = Counter(names).most_common(1)[0]
    if times > 1:
        raise table.source.error(f"{times:,} {what} are named {quote(name)}: rename or drop some")


def count_column(table: VoteTable) -> Column | None:
    """Find the column that says how many voters cast each row, if there is one."""
    if given := table.given("count_column"):
        return given[0]
    named = {*table.given("candidate_column"), *table.given("value_column")}
    if table.options.candidate_column == ("*",):
        named = set()
    found = [column for column in table.having("count") if column.numeric and column not in named]
    if len(found) == 1 and len(found[0].name) > 1:
        return found[0]
    if not found or (len(found) == 1 and table.options.shape):  # N may follow L and M
        return None
    names = table.flag_values(found)
    ways = [
        remedy(
            f"{quote(name)} does",
            count_column=name,
            ignore_columns=tuple(other for other in names if other != name),
        )
        for name in names
    ]
    ways.append(remedy("it holds no votes", ignore_columns=names))
    if not table.ranked and found[0].holds_ranks(len(table.free)):
        ways.append(remedy("it is a candidate", shape="candidates"))
    raise table.ambiguity(f"{labels(found)} may count the voters of each row", *ways)


class Alike(NamedTuple):
    """The rows that have the same cells in some columns."""

    line: int
    voters: int
    cells: tuple[str, ...]


def alike_rows(
    table: VoteTable, columns: Sequence[Column], counts: Column | None
) -> Iterator[Alike]:
    weights = amounts(table, counts, counts=True) if counts else {}
    if counts and not table.options.count_column:
        table.source.notes.append(
            f"column {quote(counts.name)} counts the voters of each row (--ignore-column overrides)"
        )
    indices = [column.index for column in columns]
    lines: dict[tuple[str, ...], int] = {}
    voters: defaultdict[tuple[str, ...], int] = defaultdict(int)
    for row in table.rows:
        cells = tuple(map(row.cell, indices))
        lines.setdefault(cells, row.line)
        voters[cells] += row.copies * (int(weights[row.cell(counts.index)]) if counts else 1)
    return (Alike(lines[cells], count, cells) for cells, count in voters.items())
