"""A row for each mark, with columns for the voter, the candidate and the value."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from unseat.election.errors import quote
from unseat.election.readers.advice import Remedy, remedy
from unseat.election.readers.names import CandidateIndex
from unseat.election.readers.options import REPEATABLE
from unseat.election.readers.spellings import first_few, misspellings
from unseat.election.readers.tables.layout.contests import separating_columns, several_elections
from unseat.election.readers.tables.layout.table import Column, VoteTable, labels
from unseat.election.readers.tables.shapes.ballot_rows import row_label
from unseat.election.readers.tables.shapes.rank_columns import named_in
from unseat.election.readers.tables.sources.grid import GridRow
from unseat.election.readers.tables.values.marks import (
    NO_EVIDENCE,
    OVERVOTED,
    Evidence,
    MarkedBallot,
    Strength,
    TableMarks,
)
from unseat.election.readers.tables.values.scales import amounts

_MOST = 4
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


def _tell_rows_apart(table: VoteTable, *columns: Column) -> bool:
    """A few rows may be entered twice, or be of a car that two drivers shared."""
    return 10 * _different(*columns) >= 9 * len(table.rows)


def _value_columns(table: VoteTable, free: Sequence[Column]) -> list[Column]:
    """Places come first, unless the highest is to be best. With no such name, the last column."""
    named = [c for c in free if c.has("place", "points", "total", "lower is better") and c.measured]
    named.sort(key=lambda column: column.has("place") == (table.best == "high"))
    return (
        named[:_MOST] or [c for c in free if c.measured and not c.has("metadata", "edition")][-1:]
    )


def _possible_parts(table: VoteTable) -> list[Parts]:
    """Go by the flags, then by the names, then by which two columns tell the rows apart."""
    voter, candidate = table.given("voter_column"), table.given("candidate_column")
    value = table.given("value_column")[:1]
    free = [column for column in table.free if column not in (*voter, *candidate, *value)]
    if not (values := value or _value_columns(table, free)):
        return []
    groups = [column for column in free if column not in values and column.repeats]

    def having(*roles: str) -> list[list[Column]]:
        return [[column] for column in groups if column.has(*roles)]

    voters = [voter] if voter else having("voter") or having("occasion")
    candidates = (
        [candidate] if candidate else having("candidate") or having("entrant", "name", "place")
    )
    candidates = [columns for columns in candidates if not columns[0].measured] or candidates
    named = bool(voters and candidates)
    texts = [[column] for column in groups if not column.measured]
    numbers = [[column] for column in groups if column.measured]
    for some in [voters] if voters else [texts, numbers]:
        pairs = [
            (one, other)
            for one, other in product(some[:_MOST], (candidates or texts)[:_MOST])
            if one != other
        ]
        if not (named and len(pairs) == 1):
            apart = [(one, other) for one, other in pairs if _tell_rows_apart(table, *one, *other)]
            pairs = apart or (pairs if named else [])
        if pairs:
            break
    if len(pairs) > 1 and not named:  # a voter rarely gives one value twice
        pairs.sort(key=lambda pair: -_different(*pair[0], values[0]))
    return [Parts(one, other, value, named) for one, other in pairs for value in values]


def _chosen_parts(table: VoteTable) -> Parts:
    parts = _possible_parts(table)
    if len(parts) != 1:
        cause = f"cannot tell the voter, the candidate and the value among {labels(table.free)}"
        raise table.ambiguity(cause, *(found.remedy(table) for found in parts))
    voter, candidate, value, _ = parts[0]
    if {*voter} & {*candidate, value} or value in candidate:
        raise table.source.error("the voter, the candidate and the value need a column each")
    _warn_of_guesses(table, parts[0])
    return parts[0]


def _warn_of_guesses(table: VoteTable, parts: Parts) -> None:
    """A part that no flag gave is a guess, if another column could play it to another effect."""
    others = [c for c in table.free if c not in (*parts.voter, *parts.candidate, parts.value)]

    def warn(what: str, option: str, chosen: Column, rivals: list[Column]) -> None:
        if rivals and not getattr(table.options, option):
            names = table.flag_values([chosen, *rivals])
            table.warn(
                f"took the {what} from column {labels([chosen])}, where {labels(rivals)} may do",
                *(Remedy({option: (name,) if option in REPEATABLE else name}) for name in names),
            )

    if not table.options.candidate_column and not parts.candidate[0].has("candidate"):
        rivals = [column for column in others if _may_be_candidates(column, parts)]
        warn("candidates", "candidate_column", parts.candidate[0], rivals)
    if not parts.value.has("place", "points", "total"):
        rivals = [c for c in others if c.measured and not c.has("metadata", "edition")]
        warn("values", "value_column", parts.value, rivals)


def _may_be_candidates(column: Column, parts: Parts) -> bool:
    """Songs and their artists may both be what is voted for, and they group the marks otherwise."""
    chosen = parts.candidate[0]
    if column.measured or column.is_clerical or not 1 < len(column.texts) < 2 * len(chosen.texts):
        return False
    regroups = _different(column, chosen) > min(len(column.texts), len(chosen.texts))
    return regroups and _different(*parts.voter, column) >= _different(*parts.voter, chosen)


def evidence(table: VoteTable) -> Evidence:
    options = table.options
    if options.voter_column and options.candidate_column and options.value_column:
        return Evidence(Strength.ASKED)
    if len(table.ranked) > 1 or not (parts := _possible_parts(table)):
        return NO_EVIDENCE
    first = parts[0]
    others = [
        c for c in table.voting if c.measured and c is not first.value and not c.has("points")
    ]
    narrow = len(set(others) - {*first.voter, *first.candidate}) < 2
    if len(parts) == 1 and first.named and first.value.has("place") and narrow:
        return Evidence(Strength.HEADER_AND_CELLS)
    crossed = all(2 * _different(*part) <= len(table.rows) for part in first[:2])
    if not (first.named or narrow or (crossed and not first.voter[0].measured)):
        return NO_EVIDENCE
    return Evidence(
        Strength.LIKELY,
        table.source.error("there seems to be a row for each mark"),
        [found.remedy(table) for found in parts if found.value is first.value],
    )


class _Ballot(NamedTuple):
    rows: list[GridRow]
    candidates: list[int]
    values: list[str]


def _voter_cells(table: VoteTable, columns: Sequence[Column]) -> list[str]:
    """Return each row's voter, with `--alias` applied, and a line break between its columns."""
    cells = [column.cells for column in columns]
    if aliases := table.options.aliases():
        table.source.renamed_voters.update(n for c in columns for n in c.texts if n in aliases)
        cells = [[aliases.get(text, text) for text in texts] for texts in cells]
    return cells[0] if len(cells) == 1 else list(map("\n".join, zip(*cells, strict=True)))


def _voter_name(columns: Sequence[Column], cells: str) -> str:
    """A number is a name only with what it counts, as in `race 3`."""
    return " ".join(
        f"{column.name} {text}".strip() if column.measured else text
        for column, text in zip(columns, cells.split("\n"), strict=True)
    )


def locate(table: VoteTable) -> TableMarks:
    parts = _chosen_parts(table)
    counts = table.given("count_column")[:1]
    indices = CandidateIndex()
    names = parts.candidate[0].cells
    if len(parts.candidate) > 1:
        names = [row_label(row, parts.candidate) for row in table.rows]
    meant = {n: named_in(table, parts.candidate[0], n, [n], indices) for n in dict.fromkeys(names)}
    candidates = [meant[name][0] if meant[name] else OVERVOTED for name in names]
    ballots: defaultdict[str, _Ballot] = defaultdict(lambda: _Ballot([], [], []))
    twice = set()
    cells = (_voter_cells(table, parts.voter), names, candidates, parts.value.cells)
    for row, voter, name, candidate, value in zip(table.rows, *cells, strict=True):
        ballot = ballots[voter]
        ballot.rows.append(row)
        ballot.candidates.append(candidate)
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
        _require_one_election(table, parts, clashes, len(ballots))
    _warn_of_misspelt_voters(table, ballots)
    copies = _copies(table, counts[0], ballots.values()) if counts else [1] * len(ballots)
    named = any(column.holds_names or column.has("occasion", "edition") for column in parts.voter)
    marked = [
        MarkedBallot(
            ballot.rows[0].line,
            [(_voter_name(parts.voter, voter) if named else "", count)],
            ballot.candidates,
            ballot.values,
        )
        for (voter, ballot), count in zip(ballots.items(), copies, strict=True)
    ]
    reading = (
        f"a row for each mark: {labels(parts.voter)} gives {labels(parts.candidate)} "
        f"the value in {quote(parts.value.label)}"
    )
    used = [*parts.voter, *parts.candidate, *counts]
    return TableMarks(
        reading, list(indices), marked, used, [parts.value], candidate_of_row=candidates
    )


def _warn_of_misspelt_voters(table: VoteTable, ballots: Mapping[str, _Ballot]) -> None:
    """A misspelt race becomes a race of its own, which its few entrants lead."""
    meant = {old for old, new in table.options.aliases().items() if old == new}
    mentions = (
        (voter, candidate, 1)
        for voter, ballot in enumerate(ballots.values())
        for candidate in ballot.candidates
    )
    warnings = []
    for found in misspellings(list(ballots), mentions, meant):
        rare, common = (ballots[name].rows[0].line for name in found[:2])
        differing = zip(found.rare.split("\n"), found.common.split("\n"), strict=True)
        one, other = next(pair for pair in differing if pair[0] != pair[1])
        unit = table.source.unit
        warnings.append(
            f"the voter on {unit} {rare} may be a misspelling of the one on {unit} {common} "
            "(--alias joins them)"
            if table.options.anonymous
            else found._replace(rare=one, common=other).warning("row")
        )
    for text in first_few(warnings):
        table.warn(text)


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


def _require_one_election(
    table: VoteTable, parts: Parts, clashes: list[tuple[GridRow, GridRow]], n: int
) -> None:
    """A few voters may rank a candidate twice. Anything more is several elections in one table."""
    one, other = clashes[0]
    differing = [
        column
        for column in separating_columns(table, one, other)
        if column not in (*parts.voter, parts.value) and not column.has("points")
    ]
    editions = [column for column in differing if column.has("edition", "contest")]
    if not editions and not table.best and 2 * len(clashes) <= n and one is not other:
        return
    who = "a voter" if table.options.anonymous else quote(row_label(other, parts.voter))
    cause = f"{who} marks {quote(row_label(other, parts.candidate))} more than once"
    error = table.source.error(cause, other.line)
    if not differing:
        raise error
    column = (editions or differing)[0]
    voter = [column] if table.options.voter_column else [*parts.voter, column]
    each = f"each {quote(column.label)} has its own ballots"
    apart = remedy(each, unlikely=bool(editions), voter_column=table.flag_values(voter))
    raise several_elections(table, str(error), column, other, apart)
