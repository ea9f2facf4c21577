"""Marks that can be read, but look as if they mean something else."""

import re
from collections import Counter
from collections.abc import Sequence

from unseat.election.errors import quote
from unseat.election.readers.tables.advice import Remedy, remedy
from unseat.election.readers.tables.layout.table import VoteTable
from unseat.election.readers.tables.values.marks import OVERVOTED, Marks, Voter
from unseat.election.readers.tables.values.patterns import (
    Pattern,
    Patterns,
    gaps,
    has_stray_half,
    ties_first,
    ties_last,
)
from unseat.election.readers.tables.values.scales import HIGH, LOW, ends
from unseat.election.readers.wording import listed

_UNPLACED = {"DNF", "DNS", "DNQ", "DSQ", "RET"}
"""How tables of races say that someone has no place."""


def check_values(table: VoteTable, marks: Marks, patterns: Patterns) -> None:
    """Refuse or warn of numbers that are taken from the wrong end."""
    if best := table.options.best:
        if patterns.share(ties_first) > 0.5 and patterns.share(ties_last) < 0.1:
            table.warn("most ballots tie for first", LOW if best == "high" else HIGH)
        return
    if patterns.share(has_stray_half):
        raise table.ambiguity("some numbers are halves, but not shared ranks", *ends(marks.values))
    ranked = Patterns()
    for pattern, voters in patterns.items():
        ranked[tuple(filter(None, pattern))] += voters
    if cause := _why_points(marks, ranked):
        remedies = [HIGH] if _common_gaps(ranked) else ends(marks.values)
        asked = marks.typed_by_voters and table.options.shape
        if table.trial or not (asked or _may_be_ranks(marks, ranked)):
            raise table.ambiguity(f"the numbers do not look like ranks, as {cause}", *remedies)
        table.warn(f"the numbers were read as ranks, 1 best, but {cause}", *remedies)
    elif patterns.share(lambda pattern: not pattern[0]) and not marks.typed_by_voters:
        zero = remedy("they are ranks and 0 is no mark", no_mark=("0",))
        raise table.ambiguity("some numbers are 0, which is not a rank", zero, HIGH, LOW)
    elif cause := _why_ratings(marks, ranked):
        table.warn(f"the numbers were read as ranks, 1 best, but {cause}", HIGH)


def _may_be_ranks(marks: Marks, ranked: Patterns) -> bool:
    """Voters who fill in a form do sometimes start at 2, but do not all skip the same ranks."""
    return marks.typed_by_voters and not _common_gaps(ranked)


def _common_gaps(ranked: Patterns) -> list[int]:
    """Find the ranks that every ballot skips, as points such as 12, 10, 8 skip 11 and 9."""
    used = {int(value) for pattern in ranked for value in pattern}
    top = max(used, default=0)
    strict = ranked.share(lambda pattern: len(set(pattern)) == len(pattern) and top in pattern)
    unused = [rank for rank in range(1, min(top, 1000)) if rank not in used]
    voters = ranked.total() - ranked[()]
    return unused if strict > 0.8 and (voters > 2 or (voters > 1 and len(unused) > 1)) else []


def _why_points(marks: Marks, ranked: Patterns) -> str | None:
    if len(marks.values) == 1 and marks.values[0].has("points", "total"):
        return f"their column is named {quote(marks.values[0].name)}"
    if unused := _common_gaps(ranked):
        return f"every ballot skips {unused[0]}"
    if ranked.share(_lacks_a_first) > 0.5:
        return "most ballots have no 1"
    return None


def _lacks_a_first(pattern: Pattern) -> bool:
    return pattern[0] > pattern.count(pattern[0])


def _why_ratings(marks: Marks, ranked: Patterns) -> str | None:
    if all(column.has("rating") for column in marks.values):
        return f"their columns have names such as {quote(marks.values[0].name)}"
    if ranked.share(lambda pattern: any(value % 1 for value in pattern)):
        return None  # only ranks share their positions' mean
    first, last = ranked.share(ties_first), ranked.share(ties_last)
    if first > 0.5:
        return "most ballots tie for first"
    if first >= 0.25 and not last and ranked.total() > 3:
        return "many ballots tie for first, and none for last"
    top, x = max((pattern[-1] for pattern in ranked if pattern), default=0), len(marks.candidates)
    if top > x:
        return f"they run to {top:,.0f} with {x:,} candidates"
    loose = ranked.share(lambda pattern: ties_first(pattern) or _lacks_a_first(pattern))
    if loose > 0.4 and ranked.total() > 2:
        return "many ballots have no one first choice"
    crowded = ranked.share(lambda pattern: len(pattern) > top and len(set(pattern)) < pattern[-1])
    if crowded > 0.4 and ranked.share(lambda pattern: any(gaps(pattern))) > 0.25:
        return f"they stop at {top:,.0f} with {x:,} candidates"
    return None


def check_names(table: VoteTable, marks: Marks, voters: Sequence[Voter]) -> None:
    """Warn of "names" that are a word for no mark, or several names."""
    names = marks.candidates
    for name in _fillers(voters)[:3]:
        word = (names[name],)
        table.warn(
            f"{quote(names[name])} was read as a candidate, but fills several ranks of a ballot",
            remedy("it means no mark", no_mark=word),
            remedy("it means an overvote", overvote_mark=word),
        )
    if unplaced := [name for name in names if name.upper() in _UNPLACED]:
        cause = f"read as a candidate, though it looks like no result: {listed(unplaced)}"
        table.warn(cause, remedy("there is no such candidate", no_mark=tuple(unplaced)))
    known = set(names)
    lists = [name for name in names if re.search(r"\S ?[;>] ?\S", name)]
    joint = [
        name
        for name in names
        if len(parts := re.split(r" ?[;,>/&+] ?| and ", name)) > 1 and known.issuperset(parts)
    ]
    if 4 * len(broken := [name for name in names if name in table.grid.multiline]) < len(names) + 2:
        joint += broken  # a few cells on several lines, where most names have one
    if 2 * len(lists) > len(names) or joint:
        ways: list[Remedy] = [remedy("each cell is a whole ranking", shape="list")] * bool(lists)
        if joint and len(joint) < 4:
            ways.append(remedy("such a cell is an overvote", overvote_mark=tuple(joint)))
        some = listed(joint or lists, 2)
        table.warn(f"read as one candidate, though it looks like several: {some}", *ways)


def _fillers(voters: Sequence[Voter]) -> list[int]:
    """Find who is repeated on half the ballots that name them, or is repeated and always last."""
    named: Counter[int] = Counter()
    repeated: Counter[int] = Counter()
    followed: set[int] = set()
    for voter in voters:
        different = dict.fromkeys(voter.candidates)
        followed.update(list(different)[:-1])
        for candidate in different:
            named[candidate] += voter.copies
        if len(different) < len(voter.candidates):
            for candidate, times in Counter(voter.candidates).items():
                repeated[candidate] += voter.copies * (times > 1)
    return [
        candidate
        for candidate, times in repeated.items()
        if times
        and candidate != OVERVOTED
        and (2 * times >= named[candidate] or candidate not in followed)
    ]
