"""Certificates of every kind for seeded elections, and copies of them with one part altered."""

import json
from collections.abc import Iterator
from dataclasses import replace
from random import Random
from typing import Any

from unseat.election.deadline import Deadline
from unseat.election.goal import Goal
from unseat.election.instance import ACTIONS, TIE_BREAKS, Instance
from unseat.oracle import actions
from unseat.oracle.places import place_ranges, searched_ranges
from unseat.verify.cases.generators import draw_case
from unseat.verify.cases.ingredients import Scope
from unseat.verify.certificate import k_star_certificate, margin_certificate, ranks_certificate

SCOPES = [
    Scope(max_candidates=40),
    Scope(max_candidates=7, max_m=4),
    Scope(max_candidates=7, max_m=4, truncate=True),
    Scope(max_candidates=6, action="change"),
    Scope(max_candidates=7, action="delete"),
    Scope(["sum"], max_candidates=7, action="delete"),
]
SECONDS = 0.3
"""A search that takes longer leaves an interval, which has a certificate too."""

JUNK = [None, True, False, 1.0, "1", [], [[]], [0], [[0, 1]], {}, -1, 0, 10**50]
WORDS = [
    ACTIONS,
    TIE_BREAKS,
    ("low", "average", "high"),
    ("last", "zero"),
    ("ok", "timeout", "impossible"),
    ("exact", "upper bound", "lower bound"),
    ("miscount", "recount", "weights"),
]
OPTIONAL = {
    "action": ACTIONS,
    "tie_break": TIE_BREAKS,
    "ties": WORDS[2],
    "unranked": WORDS[3],
    "best": ("low", "high"),
    "truncate": (False, True),
    "truncated": (False, True),
    "strong": (False, True),
    "bloc": (0, 1),
    "scale": (0, 2),
    "level": (1, 2),
    "version": (1, 2, 3, 4, 5),
    "removed": ([], None),
    "ballots": ([], None),
    "alternatives": ([],),
    "kind": (0, 1),
    "method": ("every-choice",),
    "note": (0,),
}
"""Keys that some object of a certificate may have, or none may, and values for them."""


def draw_certificate(number: int) -> dict[str, Any]:
    """Answer one kind of question about the election with this number."""
    rng = Random(f"certificate/{number}")
    instance, deadline = draw_case(rng, rng.choice(SCOPES)).instance, Deadline(SECONDS)
    kind = "k*" if instance.coalition else rng.choice(["k*", "k*", "levels", "goals", "ranks"])
    if kind == "k*":
        return k_star_certificate(instance, actions.solve(instance, deadline))
    if kind == "ranks" and instance.x <= 7:
        method = rng.choice([place_ranges, searched_ranges])
        return ranks_certificate(instance, method(instance, deadline))
    instance = replace(instance, m=0)
    if kind == "goals":
        margins = actions.smallest_coalitions(instance, [_draw_goal(rng, instance)], deadline)
    else:
        margins = actions.margins(instance, range(1, min(instance.max_level, 3) + 1), deadline)
    return margin_certificate(instance, margins)


def _draw_goal(rng: Random, instance: Instance) -> Goal:
    standings, most = instance.standings(), min(instance.max_level, 3)
    entering, leaving = rng.sample([rng.randint(0, most), rng.randint(1, most)], 2)
    return Goal(
        frozenset(rng.sample(standings[instance.k :], entering)),
        frozenset(rng.sample(standings[: instance.k], leaving)),
        entering == leaving and rng.random() < 0.5,
    )


def altered(text: str, rng: Random) -> str:
    """Change, drop, repeat or add one part. Each kind of part is as likely as any other."""
    certificate = json.loads(text)
    by_keys: dict[tuple[str, ...], list[tuple[Any, Any]]] = {}
    for keys, parent, key in _parts(certificate, ()):
        by_keys.setdefault(keys, []).append((parent, key))
    parent, key = rng.choice(rng.choice(list(by_keys.values())))
    way = rng.choices(["nudge", "junk", "drop", "add"], [6, 1, 1, 2])[0]
    if way == "nudge":
        parent[key] = _nudged(parent[key], rng)
    elif way == "junk":
        parent[key] = rng.choice(JUNK)
    elif way == "drop":
        del parent[key]
    elif isinstance(parent, list):
        parent.insert(key, parent[key])
    else:
        added = rng.choice(list(OPTIONAL))
        parent[added] = rng.choice(OPTIONAL[added])
    return json.dumps(certificate)


def _parts(parent: Any, keys: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], Any, Any]]:
    """Yield the keys that lead to each part, what holds it, and its key or index there."""
    for key in parent if isinstance(parent, dict) else range(len(parent)):
        path = (*keys, key if isinstance(key, str) else "")
        yield path, parent, key
        if isinstance(parent[key], dict | list):
            yield from _parts(parent[key], path)


def _nudged(value: Any, rng: Random) -> Any:
    if isinstance(value, bool):
        return not value
    if isinstance(value, int):
        return value + rng.choice([1, -1, 1, -1, value or 2, -2 * value or -2])
    if isinstance(value, list) and len(value) > 1:
        return rng.sample(value, len(value))
    others = [word for words in WORDS if value in words for word in words if word != value]
    return rng.choice(others or JUNK)
