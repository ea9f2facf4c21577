"""Why added ballots cannot meet an aim.

If any ballots meet it, then so do some that rank its rising candidates first, and its falling ones
last or not at all. The two sets then share no position, so each is a `Side` of its own. Negating
the falling set's keys and points turns "stay low" into "get high".

    ladders   what a side is
    sides     why one side fails: the table of proof methods
    counting  the methods that count rungs
    weights   the method that weighs them
    splits    the method that splits the deals into cases
"""

from typing import Any

from ..aims import Aim, Level
from ..budget import spend
from ..contest import Contest
from ..fields import field, integer, only_keys, require
from .ladders import Ladder, Side
from .sides import check_side


def check_added(contest: Contest, aim: Aim, refutation: Any) -> list[str]:
    """Check that the coalition fails, and return the solvers on whose word that rests."""
    attesters = []
    for name, side in capped_sides(contest, aim, refutation).items():
        proof = {key: value for key, value in refutation[name].items() if key != "ceiling"}
        attesters += check_side(side, proof, f"the {name}")
    return attesters


def capped_sides(contest: Contest, aim: Aim, refutation: Any) -> dict[str, Side]:
    """Give what each side needs to pass its stated ceiling. If neither can, the aim fails."""
    keys = ("outsiders", "winners")
    only_keys(refutation, ("level", *keys) if isinstance(aim, Level) else keys, "a refutation")
    if isinstance(aim, Level):
        level = integer(refutation, "level")
        require(level == aim.level, f"the refutation is not of level {aim.level}")
    up, down = (integer(field(refutation, name), "ceiling") for name in keys)
    require(up + down < 1, "the two ceilings leave room for the outsiders to pass")
    rising, falling, unit = aim.separation(contest)
    rungs = (len(rising) + len(falling)) * len(contest.blocs)
    spend(10 * rungs, max(contest.m, abs(up), abs(down)))
    tops, bottoms = [], []
    for size, points in contest.blocs:
        lowest = points[-len(falling) :]
        if contest.stops_early:
            lowest = [contest.least(points)] * len(falling)
        if size:
            tops.append(Ladder(size, [unit * p for p in points[: len(rising)]]))
            bottoms.append(Ladder(size, [-unit * p for p in reversed(lowest)]))
    return {
        "outsiders": Side(sorted((up + 1 - key for key in rising), reverse=True), tops),
        "winners": Side(sorted((down + 1 + key for key in falling), reverse=True), bottoms),
    }


def never_passes(contest: Contest, aim: Aim) -> bool:
    """Whether the aim is unmet, and every ballot gives all candidates the same points."""
    rising, falling, _ = aim.separation(contest)
    return contest.points[0] == contest.least(contest.points) and min(rising) <= max(falling)
