"""Each candidate's best and worst place, read off every outcome that can be reached."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from math import comb

import numpy as np

from unseat.election.deadline import Deadline
from unseat.election.instance import Bloc, Instance
from unseat.election.result import Refusal
from unseat.election.sequences import IntArray
from unseat.reference import enumeration
from unseat.reference.edits import enumeration as edit_enumeration
from unseat.reference.outcomes import require_small


def enumerated_places(instance: Instance, deadline: Deadline) -> list[tuple[int, int]]:
    """Return each candidate's (best, worst) place after the moves of at most m voters."""
    best, worst = [instance.x] * instance.x, [1] * instance.x
    for totals in _outcomes(instance, deadline):
        for candidate in range(instance.x):
            places = 1 + np.sum(totals > totals[:, [candidate]], axis=1)
            best[candidate] = min(best[candidate], int(places.min()))
            worst[candidate] = max(worst[candidate], int(places.max()))
    return list(zip(best, worst, strict=True))


def _outcomes(instance: Instance, deadline: Deadline) -> Iterator[IntArray]:
    """The enumerator of added ballots casts them all, so ask it about each smaller coalition."""
    if instance.action != "add":
        yield from edit_enumeration.outcomes(instance, deadline)
        return
    require_small(instance)
    if instance.m > edit_enumeration.MAX_EDITS:
        raise Refusal("too-large", "too many sizes of coalition to enumerate")
    blocs = instance.blocs
    for sizes in product(*(range(bloc.size + 1) for bloc in blocs)):
        voting = tuple(Bloc(size, bloc.points) for size, bloc in zip(sizes, blocs, strict=True))
        yield from enumeration.outcomes(replace(instance, m=sum(sizes), coalition=voting), deadline)


def enumerated_ways(instance: Instance, deadline: Deadline) -> list[dict[int, int]]:
    """For each candidate, count the sets of exactly m voters whose deletion gives each place.

    Each distinct ballot in turn gives up none, one or more of its voters.
    """
    size, packs = instance.most_edits, instance.honest_packs
    sets = Counter({(0, tuple(instance.scores)): 1})
    for pack, row in zip(packs, instance.worths(packs), strict=True):
        for (gone, totals), ways in list(sets.items()):
            deadline.check()
            for more in range(1, min(pack.count, size - gone) + 1):
                left = tuple(total - more * lost for total, lost in zip(totals, row, strict=True))
                sets[gone + more, left] += ways * comb(pack.count, more)
    found = [Counter[int]() for _ in range(instance.x)]
    for (gone, totals), ways in sets.items():
        for own, total in zip(found, totals, strict=True) if gone == size else ():
            own[1 + sum(other > total for other in totals)] += ways
    return list(map(dict, found))
