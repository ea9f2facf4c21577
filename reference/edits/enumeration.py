"""Every multiset of honest ballots to remove, with every multiset to put in their place."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from unseat.election.ballots import Ballot, final_standings, recount
from unseat.election.deadline import Deadline
from unseat.election.instance import Bloc, Instance
from unseat.election.result import Refusal, Result
from unseat.election.sequences import IntArray, int_type
from unseat.election.worth import HonestPack
from unseat.reference.outcomes import MAX_CANDIDATES, MAX_WORK, Block, Search, require_small

MAX_EDITS = 200

_BLOCK = 2**18
"""Array entries that are scored at once."""

_Scores = tuple[int, ...]
_Removed = tuple[HonestPack, ...]


class _Edit(NamedTuple):
    removed: _Removed
    ballots: tuple[Ballot, ...]


class _Outcomes(NamedTuple):
    totals: IntArray
    """A row for each candidate, and a column for each outcome."""
    edit: Callable[[int], _Edit]
    """Returns what leads to a column."""


def solve(instance: Instance, deadline: Deadline) -> Result:
    """Count the seated outsiders in every outcome, and keep the best."""
    x, outsiders = instance.x, instance.standings()[instance.k :]
    tie_places = np.argsort(final_standings(instance, [0] * x))[:, None]
    best, edit, finished = -1, _Edit((), ()), True
    try:
        for block in _blocks(instance, deadline):
            keys = block.totals * x - tie_places
            seated = np.sum([(keys > keys[c]).sum(axis=0) < instance.k for c in outsiders], axis=0)
            if seated.max() > best:
                best, edit = int(seated.max()), block.edit(int(seated.argmax()))
            if best == instance.max_level:
                break
    except Refusal:
        if best < 0:
            raise
        finished = False
    if (counted := recount(instance, edit.ballots, edit.removed)) != best:
        raise RuntimeError(f"enumeration counted {best} seats, but its ballots win {counted}")
    result = Result(best, best, edit.ballots, removed=edit.removed)
    if finished:
        return result
    late = "some outcomes were not scored"
    return replace(result, upper=instance.max_level, status="timeout", detail=late)


def outcomes(instance: Instance, deadline: Deadline) -> Iterator[IntArray]:
    """Yield arrays whose rows are, with repeats, all the final scores that can be reached."""
    return (block.totals.T for block in _blocks(instance, deadline))


def _blocks(instance: Instance, deadline: Deadline) -> Iterator[_Outcomes]:
    """For each number of edits, add every gain to everything that a removal can leave."""
    x, voters = instance.x, instance.honest_count
    most = min(instance.m, voters)
    largest = max(map(abs, instance.worth.values()), default=0)
    kind = int_type(x * (voters + 1) * (largest + 1))
    _require_small(instance, most, kind)
    for edits, left in enumerate(_remainders(instance, most, deadline)):
        search = Search(_casting(instance, edits), deadline)
        scores: IntArray = np.array(list(left), kind).T
        removals = list(left.values())
        for gains in search.blocks(np.array([search.gains] * x, kind)):
            width = gains.labels.shape[1]
            stride = max(_BLOCK // (x * width), 1)
            for start in range(0, len(removals), stride):
                deadline.check()
                totals = scores[:, start : start + stride, None] + gains.labels[:, None, :]
                trace = partial(_trace, removals[start : start + stride], search, gains)
                yield _Outcomes(totals.reshape(x, -1), trace)


def _trace(removals: list[_Removed], search: Search, gains: Block, column: int) -> _Edit:
    removal, gain = divmod(column, gains.labels.shape[1])
    return _Edit(removals[removal], search.ballots(*gains.origin(gain)))


def _casting(instance: Instance, edits: int) -> Instance:
    """Return the added ballots' part. The empty last bloc has equal gains listed only once."""
    cast = edits if instance.action == "change" else 0
    blocs = (Bloc(cast, instance.points), Bloc(0, instance.points))
    return replace(instance, m=cast, coalition=blocs, action="add", profile=None, marks=None)


def _remainders(instance: Instance, most: int, deadline: Deadline) -> list[dict[_Scores, _Removed]]:
    """For each number of removals, map the scores that can be left to one way to leave them."""
    layers: list[dict[_Scores, _Removed]] = [{} for _ in range(most + 1)]
    layers[0][tuple(instance.scores)] = ()
    packs = instance.honest_packs
    for pack, vector in zip(packs, instance.worths(packs), strict=True):
        for before in reversed(range(most)):
            deadline.check()
            for count in range(1, min(pack.count, most - before) + 1):
                for scores, removed in layers[before].items():
                    left = tuple(s - count * p for s, p in zip(scores, vector, strict=True))
                    layers[before + count].setdefault(left, (*removed, pack._replace(count=count)))
    return layers


def _require_small(instance: Instance, most: int, kind: type) -> None:
    """Refuse unless the multisets to remove, times the gains of as many ballots, are few."""
    x, refusal = instance.x, Refusal("too-large", "too many ways to edit the ballots to enumerate")
    if x > MAX_CANDIDATES or most > MAX_EDITS:
        raise refusal
    each_removal = 5000 + 500 * x
    ways = [1] + [0] * most
    for pack in instance.honest_packs:
        ways = [sum(ways[max(edits - pack.count, 0) : edits + 1]) for edits in range(most + 1)]
        if sum(ways) * each_removal > MAX_WORK:
            raise refusal
    each_outcome = x * (x + 4) * (30 if kind is object else 1)
    gains = (require_small(_casting(instance, edits)) for edits in range(most + 1))
    if (
        sum(n * (each_removal + g * each_outcome) for n, g in zip(ways, gains, strict=True))
        > MAX_WORK
    ):
        raise refusal
