"""A profile as VoteKit saves it: its candidates with labels, then a row for each ballot."""

import re
from itertools import islice

from unseat.election.election import Election
from unseat.election.errors import quote
from unseat.election.readers.ballot_box import BallotBox, Rank
from unseat.election.readers.csv_lines import records
from unseat.election.readers.options import ReadOptions
from unseat.election.readers.source import Source


def read_votekit(source: Source, options: ReadOptions) -> Election:
    rows = records(source, "VoteKit")
    head = list(islice(rows, 3))
    if len(head) < 3 or head[1][1][0] != "Candidates":
        raise source.error("expected VoteKit's header: the profile's kind, and its candidates")
    (_, kind), _, (line, candidates) = head
    typed = ":[^:]+" if "v2" in kind else ""
    names: dict[str, str] = {}
    for text in candidates:
        if not (match := re.fullmatch(rf"\((.+){typed}:([^:]+)\)", text)) or match[2] in names:
            raise source.error(f"expected a candidate such as '(Ann:0)', not {quote(text)}", line)
        names[match[2]] = match[1]
    header = next((cells for _, cells in rows if "Weight" in cells), [])
    places = [at for at, name in enumerate(header) if name.startswith("Ranking_")]
    if not places:
        raise source.error("this VoteKit profile holds no rankings, or is cut off")
    weight = header.index("Weight")
    indices = {label: index for index, label in enumerate(names)}
    box = BallotBox(source, options)
    for line, cells in rows:
        if cells[weight + 1 : weight + 2] != ["&"]:
            raise source.error("the row has no weight between two '&': it may be cut off", line)
        count = source.count(cells[weight], "the weight of a ballot", line)
        box.cast(count, [_rank(source, cells[at], indices, line) for at in places], line)
    if not box.orders:
        raise source.error("there are no ballots after the header")
    return box.election(list(names.values()))


def _rank(source: Source, text: str, indices: dict[str, int], line: int) -> Rank:
    """Read a set of labels, such as `{'0', '2'}`."""
    labels = [label.strip(" '\"") for label in text.strip("{}").split(",") if label]
    if unknown := [label for label in labels if label not in indices]:
        raise source.error(f"the header has no candidate {quote(unknown[0])}", line)
    return tuple(sorted(indices[label] for label in labels))
