"""Solvers with one seeded fault each. Load one as `benchmarks/faulty_solvers.py:NAME`.

Each slip is a plain implementation of the closed form with one line changed. Where that line makes
no difference it gives the certified answer, so the seeded fault is the only thing to catch.
The faults for changed and deleted ballots are built on the references.
"""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import accumulate
from math import gcd

import numpy as np

import unseat
from unseat import Instance
from unseat.election.deadline import Deadline
from unseat.election.orders import Pack
from unseat.election.result import Refusal
from unseat.reference.edits import enumeration

SLIPS = {
    "top_level_skipped": "never tries level min(k, x − k)",
    "one_ballot_short": "deals m − 1 ballots",
    "empty_coalition": "treats m = 0 as 1",
    "top_ladder_shifted": "starts the top ladder at position 2",
    "bottom_ladder_shifted": "ends the bottom ladder one position early",
    "last_prefix_skipped": "omits the inequality t = ℓ",
    "first_prefix_skipped": "omits the inequality t = 1",
    "ends_only": "checks only t = 1 and t = ℓ",
    "strict_prefix": "uses < for ≤ in the inequalities",
    "gap_of_two": "asks for a lead of 2",
    "ties_in_favour": "gives final ties to the coalition",
    "ties_by_index": "gives final ties to the lower index",
    "needs_unsorted": "does not sort the needs",
    "strongest_winners": "aims at the strongest winners",
    "tied_scores_merged": "drops repeated scores among the outsiders",
    "need_clamped": "clamps an outsider's need at 0",
    "allowance_clamped": "clamps a winner's allowance at 0",
    "no_congruence": "omits the congruence",
    "step_of_whole_rule": "takes g from the whole rule",
    "step_of_first_gap": "takes g from the first gap",
    "residue_zero": "rounds needs to multiples of g",
    "int32_sums": "sums in 32 bits",
    "int64_sums": "sums in 64 bits",
    "float64_scores": "holds scores as doubles",
    "float32_supply": "holds F(t) in single precision",
    "m_in_16_bits": "wraps m at 2¹⁶",
    "million_ballots": "loses a ballot from m = 10⁶ up",
    "prefixes_to_16": "checks only t ≤ 16",
    "levels_to_64": "stops at level 64",
}


def _wrapped(value: int, bits: int) -> int:
    return (value + 2 ** (bits - 1)) % 2**bits - 2 ** (bits - 1)


def _passes(fault: str, needs: list[int], ladder: list[int], m: int, rule_step: int) -> bool:
    step = gcd(*(rung - ladder[-1] for rung in ladder))
    step = {
        "no_congruence": 1,
        "step_of_whole_rule": rule_step,
        "step_of_first_gap": ladder[0] - ladder[:2][-1],
    }.get(fault, step) or 1
    residue = 0 if fault == "residue_zero" else m * ladder[-1]
    needs = [need + (residue - need) % step for need in needs]
    asked = accumulate(needs if fault == "needs_unsorted" else sorted(needs, reverse=True))
    pairs = list(zip(asked, accumulate(m * rung for rung in ladder), strict=True))
    if fault in ("int32_sums", "int64_sums"):
        pairs = [tuple(_wrapped(total, int(fault[3:5])) for total in pair) for pair in pairs]
    if fault == "float32_supply":
        pairs = [
            (need, int(np.float32(held)) if abs(held) < 1e38 else held) for need, held in pairs
        ]
    pairs = {
        "last_prefix_skipped": pairs[:-1] or pairs,
        "first_prefix_skipped": pairs[1:] or pairs,
        "ends_only": [pairs[0], pairs[-1]],
        "prefixes_to_16": pairs[:16],
    }.get(fault, pairs)
    return all(need + (fault == "strict_prefix") <= held for need, held in pairs)


def _feasible(fault: str, instance: Instance, level: int) -> bool:
    x, k, m, points = instance.x, instance.k, instance.m, list(instance.points)
    m = {
        "one_ballot_short": max(m - 1, 0),
        "empty_coalition": m or 1,
        "m_in_16_bits": m % 2**16,
        "million_ballots": m - (m >= 10**6),
    }.get(fault, m)
    scores = list(instance.scores)
    if fault == "float64_scores":
        scores = [int(float(score)) for score in scores]
    if fault == "ties_by_index":
        scores, points = [x * s - c for c, s in enumerate(scores)], [x * p for p in points]
    scores.sort(reverse=True)
    outsiders = (
        sorted(set(scores[k:]), reverse=True) if fault == "tied_scores_merged" else scores[k:]
    )
    outsiders = outsiders[:level]
    winners = scores[:level] if fault == "strongest_winners" else scores[k - level : k]
    top = points[fault == "top_ladder_shifted" :][:level]
    bottom = [-p for p in points[::-1][fault == "bottom_ladder_shifted" :][:level]]
    if len(outsiders) < level:
        return False
    rule_step = gcd(*(point - points[-1] for point in points))

    def lifted(cutoff: int) -> bool:
        needs = [cutoff - score for score in outsiders]
        needs = [max(need, 0) for need in needs] if fault == "need_clamped" else needs
        return _passes(fault, needs, top, m, rule_step)

    low, high = outsiders[-1] + m * top[-1], outsiders[0] + m * top[0]
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (middle, high) if lifted(middle) else (low, middle - 1)
    lead = {"gap_of_two": 2, "ties_in_favour": 0}.get(fault, 1)
    room = [low - lead - score for score in winners]
    room = [max(spare, 0) for spare in room] if fault == "allowance_clamped" else room
    return _passes(fault, [-spare for spare in room], bottom, m, rule_step)


def closed_form(fault: str, instance: Instance) -> int:
    most = instance.max_level - (fault == "top_level_skipped")
    most = min(most, 64) if fault == "levels_to_64" else most
    for level in range(1, min(most, 10) + 1):
        if not _feasible(fault, instance, level):
            return level - 1
    later = range(11, most + 1)
    return min(most, 10) + bisect_left(later, True, key=lambda n: not _feasible(fault, instance, n))


def correct(instance: Instance) -> int | None:
    return unseat.solve(instance, time_limit=1).k_star


def _slip(fault: str, instance: Instance) -> int | None:
    answer = closed_form(fault, instance)
    return correct(instance) if answer == closed_form("", instance) else answer


def bound_as_exact(instance: Instance) -> int:
    """returns the bound as exact"""
    return unseat.solve(instance, solver="bound").upper


def bound_at_two(instance: Instance) -> int | None:
    """returns the bound as exact for m = 2 alone"""
    return bound_as_exact(instance) if instance.m == 2 else correct(instance)


def bound_from_three(instance: Instance) -> int | None:
    """returns the bound as exact for m ≥ 3"""
    return bound_as_exact(instance) if instance.m >= 3 else correct(instance)


def heuristic_as_exact(instance: Instance) -> int | None:
    """returns `reverse` as exact"""
    result = unseat.solve(instance, solver="reverse", time_limit=0.5)
    return result.lower if result.status == "ok" else None


_WHOLE = (bound_as_exact, bound_at_two, bound_from_three, heuristic_as_exact)
FAULTS = SLIPS | {solver.__name__: solver.__doc__ for solver in _WHOLE}


def _aiming(instance: Instance, outsiders: bool, winners: bool) -> int | None:
    """Enumerate, but let only the strongest outsiders rise, or only the weakest winners fall."""
    order, k, best = instance.standings(), instance.k, 0
    if instance.tie_break != "against":
        return None
    try:
        for totals in enumeration.outcomes(instance, Deadline(1)):
            for level in range(best + 1, instance.max_level + 1):
                rising = np.sort(totals[:, order[k:][: level if outsiders else None]])
                falling = np.sort(totals[:, order[:k][::-1][: level if winners else None]])
                best = level if (rising[:, -level] > falling[:, level - 1]).any() else best
    except Refusal:
        return None
    return best


def _enumerated(instance: Instance) -> int | None:
    try:
        return enumeration.solve(instance, Deadline(1)).k_star
    except Refusal:
        return None


def _with_counts(instance: Instance, count: Callable[[Pack], int]) -> Instance:
    """Change how many of each honest ballot may be removed, and leave the scores."""
    return replace(instance, profile=tuple(Pack(count(p), p.order) for p in instance.profile))


def any_aim(instance: Instance) -> int | None:
    """Has no fault: the control for the next two."""
    return _aiming(instance, outsiders=False, winners=False)


def strongest_outsiders_only(instance: Instance) -> int | None:
    """aims only at the strongest outsiders"""
    return _aiming(instance, outsiders=True, winners=False)


def weakest_winners_only(instance: Instance) -> int | None:
    """aims only at the weakest winners"""
    return _aiming(instance, outsiders=False, winners=True)


def one_edit_short(instance: Instance) -> int | None:
    """edits m − 1 ballots"""
    return _enumerated(replace(instance, m=max(instance.m - 1, 0)))


def endless_copies(instance: Instance) -> int | None:
    """removes more copies of a ballot than were cast"""
    return _enumerated(_with_counts(instance, lambda pack: max(pack.count, instance.m)))


def complete_ballots_only(instance: Instance) -> int | None:
    """never removes a partial or tied ballot"""
    return _enumerated(_with_counts(instance, lambda p: p.count * (len(p.order) == instance.x)))


def ties_to_the_outsiders(instance: Instance) -> int | None:
    """gives final ties to the coalition"""
    return _enumerated(replace(instance, tie_break="favour"))


def fractions_of_ballots(instance: Instance) -> int | None:
    """edits sixths of a ballot, as a linear program would"""
    scores = tuple(6 * score for score in instance.scores)
    finer = replace(_with_counts(instance, lambda p: 6 * p.count), scores=scores, m=6 * instance.m)
    return unseat.solve(finer, solver="cpsat", time_limit=0.5).k_star


def edits_as_added(instance: Instance) -> int | None:
    """takes a deletion for one added ballot, and a change for two"""
    m = instance.m * (2 if instance.action == "change" else 1)
    return correct(replace(instance, action="add", truncate=False, profile=None, m=m))


def never_stops_early(instance: Instance) -> int | None:
    """casts complete ballots only"""
    return correct(replace(instance, truncate=False))


_EDITING = (
    strongest_outsiders_only,
    weakest_winners_only,
    one_edit_short,
    endless_copies,
    complete_ballots_only,
    ties_to_the_outsiders,
    fractions_of_ballots,
    edits_as_added,
)
EDIT_FAULTS = {solver.__name__: solver.__doc__ for solver in _EDITING}

for _solver in (any_aim, *_EDITING):
    _solver.accepts = ["change", "delete", "truncate"]
never_stops_early.accepts = ["add", "change", "truncate"]


def __getattr__(name: str) -> Callable[[Instance], int | None]:
    if name not in SLIPS:
        raise AttributeError(name)
    return partial(_slip, name)
