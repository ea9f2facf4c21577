"""From a table's marks to an election, whatever its shape."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from functools import partial
from itertools import pairwise, repeat
from operator import itemgetter
from typing import Any

from unseat.election.election import Election
from unseat.election.errors import quote
from unseat.election.readers.ballot_box import OVERVOTE, SKIPPED, BallotBox, Rank
from unseat.election.readers.tables.layout.table import Column, VoteTable
from unseat.election.readers.tables.plausibility import check_names, check_values
from unseat.election.readers.tables.values import scales
from unseat.election.readers.tables.values.marks import OVERVOTED, Marks, Voter
from unseat.election.readers.tables.values.patterns import Pattern, Patterns, gaps
from unseat.election.readers.wording import counted

Groups = list[tuple[float, list[int]]]
"""A voter's ranks, best first, each with the candidates who have it."""


def count(table: VoteTable, marks: Marks) -> Election:
    if marks.are_totals:
        return _totals(table, marks)
    if not marks.candidates:
        raise table.source.error("no ballot names a candidate")
    ranked = _ranking(table, marks)
    overvotes = set(filter(table.vocabulary.is_overvote, _words(marks.values)))
    box = BallotBox(table.source, table.options)
    patterns = Patterns()
    voters = list(marks.voters)
    for voter in voters:
        groups = ranked(voter)
        pattern = tuple(rank for rank, group in groups for _ in group)
        patterns[pattern] += voter.copies
        ranks = _in_order([group for rank, group in groups if rank], _skips(table, marks, pattern))
        if overvotes and not overvotes.isdisjoint(voter.values):  # at a rank that is not given
            at = ranks.index(SKIPPED) if SKIPPED in ranks else len(ranks)
            ranks[at : at + 1] = [OVERVOTE]
        box.cast(voter.copies, ranks, voter.line)
    if marks.values:
        check_values(table, marks, patterns)
    if marks.names_typed:
        check_names(table, marks, voters)
    _note_blanks(table, marks)
    return box.election(marks.candidates)


def _ranking(table: VoteTable, marks: Marks) -> Callable[[Voter], Groups]:
    """Choose how a voter's values become ranks: as positions, as ranks, or in order of merit."""
    best = table.options.best
    if not marks.values:
        if best == "high":
            raise table.source.error("--best high needs numbers, but these ballots list names")
        return partial(_groups, int)
    if not best:
        return partial(_groups, scales.ranks(table, marks.values).get)
    score = scales.scores(table, marks.values).get

    def in_order_of_merit(voter: Voter) -> Groups:
        groups = [group for _, group in _groups(score, voter)]
        return list(enumerate(groups[::-1] if best == "high" else groups, 1))

    return in_order_of_merit


def _groups(value: Callable[[str], Any], voter: Voter) -> list[tuple[Any, list[int]]]:
    """Group a voter's candidates by value, lowest first. A blank has none."""
    groups = defaultdict(list)
    for candidate, amount in zip(voter.candidates, map(value, voter.values), strict=True):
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


def _skips(table: VoteTable, marks: Marks, pattern: Pattern) -> Iterable[bool]:
    """Ranks may skip one. Scores cannot, and a position is skipped whenever it is empty."""
    if not marks.values:
        return (after > before + 1 for before, after in pairwise((0, *dict.fromkeys(pattern))))
    return repeat(False) if table.options.best else gaps(tuple(filter(None, pattern)))


def _totals(table: VoteTable, marks: Marks) -> Election:
    if table.options.best == "low":
        raise table.source.error("--best low cannot apply to totals, to which ballots add points")
    table.source.limit_candidates(len(marks.candidates))
    points = scales.amounts(table, marks.values[0])
    (everyone,) = marks.voters
    return Election(tuple(marks.candidates), scores=tuple(map(points.__getitem__, everyone.values)))


def _words(columns: Iterable[Column]) -> set[str]:
    """Return the texts that are no values, apart from the empty one."""
    worded = (column for column in columns if len(column.values) < len(column.texts))
    return {text for column in worded for text in column.texts.keys() - column.values} - {""}


def _note_blanks(table: VoteTable, marks: Marks) -> None:
    cells: Counter[str] = Counter()
    for column in marks.values or marks.labels:
        if words := set(filter(table.vocabulary.is_blank, _words([column]))):
            for row, text in zip(table.rows, column.cells, strict=True):
                if text in words:
                    cells[text] += row.copies
    if spelt := [f"{quote(text)} ({counted(times, 'cell')})" for text, times in cells.items()]:
        table.source.notes.append(f"read as no mark: {', '.join(spelt[:6])}")
