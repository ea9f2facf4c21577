"""From a table's marks to an election, whatever its shape."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise, repeat
from operator import itemgetter
from typing import Any, NamedTuple

from unseat.election.election import Election
from unseat.election.errors import InputError, quote
from unseat.election.marks import Best, Marks
from unseat.election.notes import counted_otherwise
from unseat.election.numbers import Exact, simplest
from unseat.election.readers.ballot_box import OVERVOTE, SKIPPED, BallotBox, Rank
from unseat.election.readers.options import matches
from unseat.election.readers.tables.layout.table import Column, VoteTable, labels
from unseat.election.readers.tables.plausibility import check_names, check_values
from unseat.election.readers.tables.sources.grid import limit_cells
from unseat.election.readers.tables.values import scales
from unseat.election.readers.tables.values.marks import OVERVOTED, MarkedBallot, TableMarks
from unseat.election.readers.tables.values.patterns import Pattern, gaps
from unseat.election.readers.tables.values.scales import HIGH
from unseat.election.readers.wording import counted

Groups = list[tuple[float, list[int]]]
"""A voter's ranks, best first, each with the candidates who have it."""

_MAX_KEPT = 50_000
"""How many numbers are kept in case the caller, who has named no rule yet, comes to add them."""


class _Directed(NamedTuple):
    ballot: MarkedBallot
    turned: bool
    """Whether its lowest number is best, where the others' highest is."""


def count(table: VoteTable, marks: TableMarks) -> Election:
    if marks.are_totals:
        return _totals(table, marks)
    if not marks.candidates:
        raise table.source.error("no ballot names a candidate")
    ballots = _with_directions(table, marks)
    ranked = _ranking(table, marks)
    overvotes = set(filter(table.vocabulary.is_overvote, _words(marks.values)))
    box = BallotBox(table.source, table.options)
    patterns = []
    for ballot, turned in ballots:
        groups = ranked(ballot, turned)
        pattern = tuple(rank for rank, group in groups for _ in group)
        patterns.append((ballot, pattern))
        ranks = _in_order([group for rank, group in groups if rank], _skips(table, marks, pattern))
        if overvotes and not overvotes.isdisjoint(ballot.values):  # at a rank that is not given
            at = ranks.index(SKIPPED) if SKIPPED in ranks else len(ranks)
            ranks[at : at + 1] = [OVERVOTE]
        box.cast(ballot.copies, ranks, ballot.line)
    if marks.values:
        check_values(table, marks, patterns)
    if marks.names_typed:
        check_names(table, marks)
    _note_blanks(table, marks)
    election = box.election(marks.candidates)
    if table.purpose.sums:  # equal and skipped ranks are nothing to a sum
        election = replace(election, notes=())
    return _by_voter(table, marks, ballots, election)


def _with_directions(table: VoteTable, marks: TableMarks) -> list[_Directed]:
    """Pair each ballot with whether `--lower-is-better` names its voter."""
    if not (wanted := table.options.lower_is_better):
        return [_Directed(ballot, False) for ballot in marks.ballots]
    if table.best != "high":
        cause = "--lower-is-better is for the exceptions in a table whose highest numbers are best"
        raise table.ambiguity(cause, HIGH)
    if marks.row_is_candidate:
        columns = table.given("lower_is_better")
        if strays := [column for column in columns if column not in marks.values]:
            raise table.source.error(f"--lower-is-better: {labels(strays)} is not among the voters")
        return [_Directed(ballot, ballot.column in columns) for ballot in marks.ballots]
    names = {name for ballot in marks.ballots for name, _ in ballot.voters}
    turned = set()
    for pattern in wanted:
        if not (found := [name for name in names if matches(pattern, name)]):
            raise table.source.error(f"--lower-is-better: no voter is named {quote(pattern)}")
        turned.update(found)
    return [
        _Directed(ballot._replace(voters=[voter]), voter[0] in turned)
        for ballot in marks.ballots
        for voter in ballot.voters
    ]


def _ranking(table: VoteTable, marks: TableMarks) -> Callable[[MarkedBallot, bool], Groups]:
    """Choose how a ballot's values become ranks: as positions, as ranks, or in order of merit."""
    if not marks.values:
        if table.best == "high":
            what = "--rule sum" if table.purpose.sums else "--best high"
            raise table.source.error(f"{what} needs numbers, but these ballots list names")
        return lambda ballot, _: _groups(int, ballot)
    if not table.best:
        rank = scales.ranks(table, marks.values).get
        return lambda ballot, _: _groups(rank, ballot)
    score = scales.scores(table, marks.values, exactly=False).get

    def in_order_of_merit(ballot: MarkedBallot, turned: bool) -> Groups:
        groups = [group for _, group in _groups(score, ballot)]
        return list(enumerate(groups[::-1] if table.best == "high" and not turned else groups, 1))

    return in_order_of_merit


def _by_voter(
    table: VoteTable, marks: TableMarks, ballots: Sequence[_Directed], election: Election
) -> Election:
    """Give each named voter an item of `orders`, with their name and their numbers beside it."""
    named = any(name for ballot, _ in ballots for name, _ in ballot.voters)
    voters = [
        (at, name, copies)
        for at, (ballot, _) in enumerate(ballots)
        for name, copies in ballot.voters
    ]
    orders = election.orders or ()
    if len(voters) > len(orders):
        election = replace(election, orders=tuple((n, orders[at][1]) for at, _, n in voters))
    if named:
        election = replace(election, voter_names=tuple(name for _, name, _ in voters))
    if (rows := _numbers(table, marks, ballots)) is None:
        return election
    turned = frozenset(row for row, (at, _, _) in enumerate(voters) if ballots[at].turned)
    best: Best = "low" if table.best == "low" else "high"
    return replace(election, marks=Marks([rows[at] for at, _, _ in voters], best, turned))


def _numbers(
    table: VoteTable, marks: TableMarks, ballots: Sequence[_Directed]
) -> list[tuple[Exact | None, ...]] | None:
    """Return each ballot's exact number for each candidate, if the rule is or may be a sum."""
    size, sums = len(ballots) * len(marks.candidates), table.purpose.sums
    may_sum = table.purpose.rule is None and table.best and marks.values and size <= _MAX_KEPT
    if not sums and not may_sum:
        return None
    limit_cells(table.source, size)
    try:
        scores = scales.scores(table, marks.values, exactly=True)
    except InputError:
        if sums:
            raise
        return None
    numbers = {text: simplest(Fraction(score)) for text, score in scores.items()}
    rows = []
    for ballot, _ in ballots:
        given = dict(zip(ballot.candidates, map(numbers.get, ballot.values), strict=True))
        rows.append(tuple(map(given.get, range(len(marks.candidates)))))
    return rows


def _groups(value: Callable[[str], Any], ballot: MarkedBallot) -> list[tuple[Any, list[int]]]:
    """Group a voter's candidates by value, lowest first. A blank has none."""
    groups = defaultdict(list)
    for candidate, amount in zip(ballot.candidates, map(value, ballot.values), strict=True):
        if amount is not None:
            groups[amount].append(candidate)
    return sorted(groups.items(), key=itemgetter(0))


def _in_order(groups: list[list[int]], skips: Iterable[bool]) -> list[Rank]:
    ranks: list[Rank] = []
    for group, skipped in zip(groups, skips, strict=False):
        if skipped:
            ranks.append(SKIPPED)
        ranks.append(OVERVOTE if OVERVOTED in group else tuple(group))
    return ranks


def _skips(table: VoteTable, marks: TableMarks, pattern: Pattern) -> Iterable[bool]:
    """Ranks may skip one. Scores cannot, and a position is skipped whenever it is empty."""
    if not marks.values:
        return (after > before + 1 for before, after in pairwise((0, *dict.fromkeys(pattern))))
    return repeat(False) if table.best else gaps(tuple(filter(None, pattern)))


def _totals(table: VoteTable, marks: TableMarks) -> Election:
    if table.best == "low":
        raise table.source.error("--best low cannot apply to totals, to which ballots add points")
    if table.options.lower_is_better:
        raise table.source.error("--lower-is-better names a voter, but this is a table of totals")
    table.source.limit_candidates(len(marks.candidates))
    points = scales.amounts(table, marks.values[0])
    (everyone,) = marks.ballots
    return Election(tuple(marks.candidates), scores=tuple(map(points.__getitem__, everyone.values)))


def _words(columns: Iterable[Column]) -> set[str]:
    """Return the texts that are no values, apart from the empty one."""
    worded = (column for column in columns if len(column.values) < len(column.texts))
    return {text for column in worded for text in column.texts.keys() - column.values} - {""}


def _note_blanks(table: VoteTable, marks: TableMarks) -> None:
    cells: Counter[str] = Counter()
    for column in marks.values or marks.labels:
        if words := set(filter(table.vocabulary.is_blank, _words([column]))):
            for row, text in zip(table.rows, column.cells, strict=True):
                if text in words:
                    cells[text] += row.copies
    if spelt := [f"{quote(text)} ({counted(times, 'cell')})" for text, times in cells.items()]:
        table.source.notes.append(f"read as no mark: {', '.join(spelt[:6])}")
    if "No opinion" in cells:
        sign = "'No opinion' is a mark of the voting service CIVS"
        table.source.notes.append(counted_otherwise(sign, "a Condorcet rule"))
