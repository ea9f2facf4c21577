"""Reading a coalition whose members differ in weight or in their points."""

from collections.abc import Mapping, Sequence
from math import ceil
from typing import Any

from unseat.election.errors import InputError, quote
from unseat.election.numbers import exact, simplest, whole
from unseat.election.rules import Points, rule_points
from unseat.election.scaling import require_printable
from unseat.election.sequences import Runs

Coalition = Sequence[Mapping[str, Any]]
"""Blocs, each with any of `count` (1), `weight` (1) and `points` (the election's rule)."""


def read_blocs(coalition: Coalition, points: Points) -> list[tuple[int, Points]]:
    """Return each bloc's size, and the points that one member hands out, times its weight."""
    if not isinstance(coalition, list | tuple) or not coalition:
        raise InputError(f"coalition must be a list of one or more blocs, not {quote(coalition)}")
    members: list[tuple[int, Points]] = []
    for index, bloc in enumerate(coalition):
        place = f"coalition[{index}]"
        if not isinstance(bloc, Mapping) or not set(bloc) <= {"count", "weight", "points"}:
            raise InputError(f"{place} takes the keys count, weight and points, not {quote(bloc)}")
        weight = exact(bloc.get("weight", 1), f"{place}.weight")
        if weight <= 0:
            raise InputError(f"{place}.weight must be above 0, not {weight}")
        try:
            ladder = rule_points(bloc["points"], len(points)) if "points" in bloc else points
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
        if isinstance(ladder, Runs) and isinstance(weight, int):
            ladder = ladder.times(weight)
        else:
            ladder = [simplest(weight * point) for point in ladder]
        require_printable(ceil(max(ladder[0], -ladder[-1])))
        members.append((whole(bloc.get("count", 1), f"{place}.count"), ladder))
    return members
