"""Making a failing instance as small as it will go."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from math import gcd
from typing import Any

from unseat.election.deadline import Deadline
from unseat.election.election import cannot_truncate
from unseat.election.errors import InputError
from unseat.election.instance import Bloc, Instance
from unseat.verify.cases.ingredients import AnySizeRule, whole_points, with_ballots
from unseat.verify.fuzzing.smaller_profiles import smaller_profiles, without_candidate

MAX_TRIES = 4000

_PLAIN: dict[str, Any] = {
    "coalition": None,
    "tie_break": "against",
    "truncate": False,
    "unranked": "last",
    "ties": "low",
}


def size(instance: Instance) -> tuple[int, ...]:
    """Order instances so that every accepted step makes progress.

    An election in which nobody has voted explains nothing, so it counts as larger than any other.
    """
    no_votes = instance.profile is not None and not any(order for _, order in instance.profile)
    scores, profile = instance.scores, instance.profile or ()
    exotic = sum(getattr(instance, key) != plain for key, plain in _PLAIN.items())
    marks = sum(len(group) ** 2 for _, order in profile for group in order)
    marks += sum(abs(value) for pack in instance.marks or () for value in pack.values)
    packs = instance.honest_packs
    ballots = len(packs), sum(pack.count for pack in packs), marks
    disorder = sum(before < after for before, after in pairwise(scores))
    numbers = sum(map(abs, instance.points)), sum(map(abs, scores))
    return no_votes, instance.x, instance.m, exotic, *ballots, *numbers, disorder, instance.k


def shrink(
    instance: Instance,
    fails: Callable[[Instance], bool],
    rule: AnySizeRule | None,
    deadline: Deadline,
) -> Instance:
    """Take the first smaller neighbour that still fails, until none does. `rule` is kept."""
    tried: set[Instance] = set()
    neighbours = _neighbours if instance.action == "add" else _edited_neighbours
    if not instance.worth.by_place:
        neighbours = _summed_neighbours
    while True:
        for neighbour in filter(_is_allowed, neighbours(instance, rule)):
            if deadline.expired or len(tried) >= MAX_TRIES:
                return instance
            if size(neighbour) < size(instance) and neighbour not in tried:
                tried.add(neighbour)
                if fails(neighbour):
                    instance = neighbour
                    break
        else:
            return instance


def _is_allowed(instance: Instance) -> bool:
    """Whether the instance would be read back from a finding."""
    ladders = [instance.points, *(bloc.points for bloc in instance.blocs)]
    casts_short = instance.truncate and instance.action != "delete"
    return not (casts_short and cannot_truncate(instance.ties, instance.unranked, ladders))


def _edited_neighbours(instance: Instance, rule: AnySizeRule | None) -> Iterator[Instance]:
    """Here the scores follow from the honest ballots, so each neighbour is tallied again."""
    profile, m = instance.profile or (), instance.m
    if not any(order for _, order in profile):
        yield with_ballots(instance, [(1, tuple((c,) for c in range(instance.x)))])
    for key, plain in _PLAIN.items():
        yield with_ballots(replace(instance, **{key: plain}), profile)
    yield from (replace(instance, m=fewer) for fewer in _below(m))
    for gone in range(instance.x):
        for seats in sorted({instance.k - 1, instance.k} - {0, instance.x - 1}):
            for position in (instance.x // 2, instance.x - 1, 0):
                with suppress(InputError):
                    cut = _without(instance.points, {position})
                    points = whole_points(rule, instance.x - 1) if rule else cut
                    smaller = replace(instance, points=points, k=seats)
                    yield with_ballots(smaller, without_candidate(profile, gone))
    for packs, edits in smaller_profiles(profile, m):
        yield with_ballots(replace(instance, m=edits), packs)
    if rule is None:
        plainer = {each.points for each in _plainer_points(instance)}
        yield from (
            with_ballots(replace(instance, points=ps), profile)
            for ps in sorted(map(tuple, plainer))
        )
    yield from (replace(instance, k=k) for k in range(1, min(instance.k, 4)))


def _summed_neighbours(instance: Instance, rule: AnySizeRule | None) -> Iterator[Instance]:
    """Under the rule `sum`: fewer candidates, fewer voters, and smaller numbers."""
    marks = instance.marks or ()
    yield replace(instance, tie_break="against")
    yield from (replace(instance, m=fewer) for fewer in _below(instance.m))
    for gone in range(instance.x):
        for seats in sorted({instance.k - 1, instance.k} - {0, instance.x - 1}):
            smaller = replace(instance, scores=_without(instance.scores, {gone}), k=seats)
            yield with_ballots(smaller, ((n, _without(values, {gone})) for n, values in marks))
    for at, (count, values) in enumerate(marks):
        plainer = [(count, each) for each in (_from_zero(values), *_closer(values))]
        for row in [(0, values), (count - 1, values), *plainer]:
            if rows := [each for each in (*marks[:at], row, *marks[at + 1 :]) if each[0]]:
                yield with_ballots(instance, rows)
    for divisor in (2**16, 2):
        yield with_ballots(instance, ((n, tuple(v // divisor for v in row)) for n, row in marks))
    yield from (replace(instance, k=k) for k in range(1, min(instance.k, 4)))


def _below(m: int) -> list[int]:
    return [fewer for fewer in (0, 1, 2, m // 16, m // 2, m - m // 16, m - 1) if 0 <= fewer < m]


def _neighbours(instance: Instance, rule: AnySizeRule | None) -> Iterator[Instance]:
    yield from (replace(instance, **{key: plain}) for key, plain in _PLAIN.items())
    yield replace(instance, scores=tuple(sorted(instance.scores, reverse=True)))
    yield replace(instance, scores=_from_zero(instance.scores))
    if instance.coalition is None:
        yield from _fewer_ballots(instance)
    yield from _fewer_candidates(instance, rule)
    if instance.coalition is None and rule is None:
        yield from _plainer_points(instance)
    yield from (replace(instance, scores=scores) for scores in _closer(instance.scores))
    yield from (replace(instance, k=k) for k in range(1, min(instance.k, 4)))


def _from_zero(values: Sequence[int]) -> tuple[int, ...]:
    lowest = min(values)
    return tuple(value - lowest for value in values)


def _closer(values: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """Halve everything, narrow one gap, or lower one value. No step is tiny beside what it cuts."""
    yield tuple(value // 2 for value in values)
    for low, high in pairwise(sorted(set(values))):
        gap = high - low
        for cut in (gap, gap - 1, gap - gap // 256, gap // 2, gap // 16, gap // 64 + 1):
            yield tuple(value - cut if value >= high else value for value in values)
    cut = (max(values) - min(values)) // 64 + 1
    for at in range(len(values) if len(values) <= 20 else 0):
        yield tuple(value - cut if place == at else value for place, value in enumerate(values))


def _rebalanced(old: Instance, new: Instance) -> Iterator[Instance]:
    """Offer `new` as it is, and with the winners' lead changed as much as the coalition's reach."""
    yield new

    def reach(instance: Instance, average: bool) -> int:
        level = instance.max_level if average else 1
        points = instance.points
        lowest = level * instance.least(points) if instance.stops_early else sum(points[-level:])
        return instance.m * (sum(points[:level]) - lowest) // level

    winners = set(new.standings()[: new.k])
    for average in (False, True):
        lost = reach(old, average) - reach(new, average)
        scores = [score - lost if c in winners else score for c, score in enumerate(new.scores)]
        yield replace(new, scores=tuple(scores))


def _fewer_ballots(instance: Instance) -> Iterator[Instance]:
    m = instance.m
    for fewer in _below(m):
        yield from _rebalanced(instance, replace(instance, m=fewer))
        scores = tuple(score * fewer // m for score in instance.scores)
        yield replace(instance, m=fewer, scores=scores)


def _plainer_points(instance: Instance) -> Iterator[Instance]:
    yield replace(instance, points=_from_zero(instance.points))
    for divisor in (gcd(*instance.points) or 1, 2**16, 2):
        scores, points = (
            tuple(v // divisor for v in vs) for vs in (instance.scores, instance.points)
        )
        yield replace(instance, scores=scores, points=points)
    for points in _closer(instance.points) if instance.x <= 12 else ():
        if all(before >= after for before, after in pairwise(points)):
            yield from _rebalanced(instance, replace(instance, points=points))


def _fewer_candidates(instance: Instance, rule: AnySizeRule | None) -> Iterator[Instance]:
    """Drop runs of the standings, long ones first, and then a winner with an outsider."""
    x, k = instance.x, instance.k
    drops: list[set[int]] = []
    length = x // 2
    while length:
        drops.append({*range(length), *range(x - length, x)})
        drops += [set(range(start, min(start + length, x))) for start in range(0, x, length)]
        length //= 2
    if x <= 20:
        drops += [{winner, outsider} for winner in range(k) for outsider in range(k, x)]
    standings = instance.standings()
    for places in drops:
        left, seats = x - len(places), k - sum(place < k for place in places)
        if not 0 < seats < left:
            continue
        gone = {standings[place] for place in places}
        scores = tuple(score for c, score in enumerate(instance.scores) if c not in gone)
        middle = set(range(left // 2, left // 2 + len(places)))
        for positions in (middle, set(range(left, x)), set(range(len(places))), places):
            blocs = [Bloc(b.size, _without(b.points, positions)) for b in instance.coalition or ()]
            with suppress(InputError):
                points = whole_points(rule, left) if rule else _without(instance.points, positions)
                smaller = replace(instance, scores=scores, points=points, k=seats)
                yield from _rebalanced(instance, replace(smaller, coalition=tuple(blocs) or None))


def _without(points: Sequence[int], positions: set[int]) -> tuple[int, ...]:
    return tuple(point for position, point in enumerate(points) if position not in positions)
