"""Which columns of a long table hold the voter, the candidate and the value."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from unseat.election.readers.tables.advice import Remedy
from unseat.election.readers.tables.layout.columns import Column, labels
from unseat.election.readers.tables.layout.table import Table

_MOST = 3
"""How many columns are tried for each part."""


class Parts(NamedTuple):
    voter: Sequence[Column]
    candidate: Sequence[Column]
    value: Column
    named: bool
    """Whether the user or the header says which column is the voter's and which the candidate's."""

    def remedy(self, table: Table) -> Remedy:
        flags = {
            "shape": "long",
            "voter_column": table.handles(self.voter),
            "candidate_column": table.handles(self.candidate),
            "value_column": table.handles([self.value])[0],
        }
        new = {name: value for name, value in flags.items() if not getattr(table.options, name)}
        return Remedy(new, f"each row is a mark from {labels(self.voter)}")


def _different(*columns: Column) -> int:
    return len(set(zip(*(column.cells for column in columns), strict=True)))


def possible_parts(table: Table) -> list[Parts]:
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


def chosen_parts(table: Table) -> Parts:
    parts = possible_parts(table)
    if len(parts) == 1:
        if {*parts[0].voter} & {*parts[0].candidate, parts[0].value} or (
            parts[0].value in parts[0].candidate
        ):
            raise table.source.error("the voter, the candidate and the value need a column each")
        return parts[0]
    cause = f"cannot tell the voter, the candidate and the value among {labels(table.free)}"
    raise table.doubt(cause, *(found.remedy(table) for found in parts))
