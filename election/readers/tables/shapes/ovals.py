"""A row for each voter, and a column of 0 and 1 for each oval: a candidate at a rank."""

from collections import defaultdict

from unseat.election.readers.tables.advice import Ambiguity, remedy
from unseat.election.readers.tables.cells import key
from unseat.election.readers.tables.column_names import Heading, oval_heading
from unseat.election.readers.tables.layout.contests import choose
from unseat.election.readers.tables.layout.table import Column, VoteTable
from unseat.election.readers.tables.values.marks import (
    NO_EVIDENCE,
    CandidateIndex,
    Evidence,
    Marks,
    Strength,
    Voter,
    alike_rows,
    count_column,
)

_FILLED = {"1": True, "x": True, "true": True, "0": False, "false": False}


def _headings(table: VoteTable) -> dict[Column, Heading]:
    return {column: found for column in table.free if (found := oval_heading(column.name))}


def evidence(table: VoteTable) -> Evidence:
    headings = _headings(table)
    names = {heading.candidate for heading in headings.values()}
    if len(names) < 2 or not any(column.values for column in headings):
        return NO_EVIDENCE
    gridded = len(names) < len(headings) or all(found.contest for found in headings.values())
    binary = all(not c.values or c.mostly(lambda text: key(text) in _FILLED) for c in headings)
    return Evidence(Strength.HEADER_AND_CELLS) if gridded and binary else NO_EVIDENCE


def locate(table: VoteTable) -> Marks:
    contests: defaultdict[str, dict[Column, Heading]] = defaultdict(dict)
    for column, heading in _headings(table).items():
        contests[heading.contest][column] = heading
    if not contests:
        raise table.source.error("no column is named after a candidate and a rank, as Ann(1) is")
    ovals = choose(table, contests)
    filled = set()
    for column in ovals:
        for text in column.texts:
            if table.vocabulary.is_blank(text):
                continue
            if key(text) not in _FILLED:
                blank = remedy("it means no mark", no_mark=(text,))
                raise Ambiguity(table.cell_error(column, text, "is neither 0 nor 1"), [blank])
            if _FILLED[key(text)]:
                filled.add(text)
    indices, counts = CandidateIndex(), count_column(table)
    candidates = [indices[heading.candidate] for heading in ovals.values()]
    ranks = [str(heading.rank) for heading in ovals.values()]
    voters = []
    for line, copies, cells in alike_rows(table, list(ovals), counts):
        marked = sorted(
            (at for at, text in enumerate(cells) if text in filled), key=lambda at: int(ranks[at])
        )
        voters.append(
            Voter(line, copies, [candidates[a] for a in marked], [ranks[a] for a in marked])
        )
    reading = f"a column of 0 and 1 for each rank of each of {len(indices):,} candidates"
    return Marks(reading, list(indices), voters, [*ovals, *filter(None, [counts])])
