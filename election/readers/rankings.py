"""Rankings as plain Python values."""

from collections import Counter
from collections.abc import Iterable, Mapping, Set
from itertools import repeat
from numbers import Integral
from typing import Any

import numpy as np

from unseat.election.election import Election
from unseat.election.errors import InputError, quote
from unseat.election.numbers import whole
from unseat.election.readers.limits import MAX_CANDIDATES
from unseat.election.readers.spellings import name_warnings
from unseat.election.tally import Order


def from_rankings(rankings: Iterable[Any], candidates: Iterable[str] | None = None) -> Election:
    """Read ballots that list names or 0-based indices, best first, with a nested list for a tie.

    A mapping gives each ballot's number of voters. Without `candidates`, names are numbered as
    they first appear, and indices run to the largest.

    >>> from_rankings([["Ann", "Bo"], ["Bo", {"Ann", "Cy"}]]).tally("borda")
    [2, 3, 0]
    """
    known = _Candidates(candidates)
    orders: Counter[Order] = Counter()
    if hasattr(rankings, "items"):  # a labelled column may list one ballot twice
        counted: Iterable[tuple[Any, Any]] = rankings.items()
    else:
        counted = zip(_ordered(rankings, "rankings", "ballots"), repeat(1))
    for number, (ballot, voters) in enumerate(counted):
        place = f"rankings[{number}]"
        order = known.order(_ordered(ballot, place, "candidates, best first"), place)
        orders[order] += whole(voters, f"the count of {place}")
    names = known.names()
    return Election(
        names,
        tuple((count, order) for order, count in orders.items() if count),
        notes=tuple(name_warnings(names)),
    )


def _ordered(values: object, place: str, items: str) -> Iterable[Any]:
    plain = values.tolist() if isinstance(values, np.ndarray) else values
    if isinstance(plain, str | bytes | Set | Mapping) or not isinstance(plain, Iterable):
        raise InputError(f"{place} must be a list of {items}, not {quote(plain)}")
    return plain


class _Candidates:
    """The candidates, given beforehand or gathered from the ballots."""

    def __init__(self, candidates: Iterable[str] | None) -> None:
        self._closed = candidates is not None
        self._indices: dict[str, int] = {}
        self._smallest, self._largest = MAX_CANDIDATES, -1
        for name in () if candidates is None else _ordered(candidates, "candidates", "names"):
            if not isinstance(name, str):
                raise InputError(f"candidates must be names, not {quote(name)}")
            if name in self._indices:
                raise InputError(f"candidates has {quote(name)} twice")
            self._indices[name] = len(self._indices)

    def names(self) -> tuple[str, ...]:
        if self._closed or self._largest < 0:
            return tuple(self._indices)
        if self._indices:
            raise InputError("rankings mixes names and indices: give candidates, or use one kind")
        if self._smallest:
            raise InputError("no ballot ranks candidate 0: count from 0, or give names as text")
        return tuple(f"#{index}" for index in range(self._largest + 1))

    def order(self, ballot: Iterable[Any], place: str) -> Order:
        groups = []
        placed: set[int] = set()
        for rank in ballot:
            if isinstance(rank, Set):
                members = sorted(rank, key=str)  # a set's own order changes from run to run
            else:
                members = list(rank) if isinstance(rank, list | tuple) else [rank]
            group = [self._index(member, place) for member in members]
            for member, index in zip(members, group, strict=True):
                if index in placed:
                    raise InputError(f"{place} ranks {quote(member)} twice")
                placed.add(index)
            if group:
                groups.append(tuple(sorted(group)))
        return tuple(groups)

    def _index(self, member: object, place: str) -> int:
        if isinstance(member, str):
            if self._closed and member not in self._indices:
                raise InputError(f"{place}: {quote(member)} is not among the candidates")
            return self._indices.setdefault(member, len(self._indices))
        if isinstance(member, bool) or not isinstance(member, Integral):
            raise InputError(f"{place}: {quote(member)} is neither a name nor an index")
        index, stop = int(member), len(self._indices) if self._closed else MAX_CANDIDATES
        if not 0 <= index < stop:
            raise InputError(f"{place}: the index {quote(index)} is not from 0 to {stop - 1:,}")
        self._smallest, self._largest = min(self._smallest, index), max(self._largest, index)
        return index
