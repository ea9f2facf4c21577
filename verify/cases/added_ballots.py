"""Generators for a coalition that adds ballots. A new one is one function and one row."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from random import Random

import numpy as np

from unseat.election.instance import Instance
from unseat.election.profiles import MODELS, profile_scores
from unseat.oracle.boundary import Boundary
from unseat.verify.cases.ingredients import (
    AnySizeRule,
    Case,
    Generator,
    Scope,
    any_k,
    clustered_points,
    is_coarse,
    whole_points,
)
from unseat.verify.cases.planted import (
    lattice_totals,
    planted_totals,
    seats_as_meant,
    tight_election,
)

PAPER_RULES = ("borda", "scaled-borda:3", "truncated-borda:3", "plurality", "3,2,1")


def _profile(model: str, rng: Random, scope: Scope, rule: AnySizeRule | None) -> Case:
    points = scope.points(rng, rule, 2, rng.choice((6, 8, 25)))
    x, m = len(points), scope.m(rng, points, crowd=0.1)
    voters = rng.randint(1, min(4 * m + 4, 200))
    rankings = MODELS[model](voters, x, np.random.default_rng(rng.getrandbits(32)))
    repeats = max(m // 50, 1)
    scores = tuple(repeats * score for score in profile_scores(rankings, points))
    return Case(replace(scope.question(rng, points, any_k(rng, x), m), scores=scores))


def _ties(rng: Random, scope: Scope, rule: AnySizeRule | None) -> Case:
    """Few distinct scores, a whole number of ballots' reach apart, or one point off that."""
    points = scope.points(rng, rule, 2, rng.choice((6, 12)))
    m = scope.m(rng, points)
    gaps = [m * (rng.choice(points) - points[-1]) + rng.randint(-1, 1) for _ in range(3)]
    values = [0, *gaps][: rng.randint(1, 4)]
    scores = tuple(rng.choice(values) for _ in points)
    return Case(replace(scope.question(rng, points, any_k(rng, len(points)), m), scores=scores))


def _edge(rng: Random, scope: Scope, rule: AnySizeRule | None) -> Case:
    """Move the winners until the closed form just passes, or just fails, at a random level."""
    points = scope.points(rng, rule, 2, rng.choice((6, 10, 16, 40)))
    if is_coarse(points):
        points = scope.points(rng, rule, 2, 10)
    x, m = len(points), scope.m(rng, points, crowd=0.3)
    spread = rng.choice((2, x, m * (points[0] - points[-1]) // rng.choice((1, 4)) + 1))
    scores = sorted((rng.randint(0, spread) for _ in points), reverse=True)
    instance = replace(scope.question(rng, points, any_k(rng, x), m), scores=tuple(scores))
    level = rng.choice((instance.max_level, rng.randint(1, instance.max_level)))
    boundary = Boundary.at_last_seat(instance, level)
    room = boundary.up.lift(level).ceiling() + boundary.down.lift(level).ceiling()
    lead = max(room - rng.choice((1, 1, 1, 0, 0, 2)), 0)
    moved = (score + lead if place < instance.k else score for place, score in enumerate(scores))
    return Case(replace(instance, scores=tuple(moved)))


def _tight_shape(
    rng: Random, scope: Scope, rule: AnySizeRule | None, sizes: Sequence[tuple[int, int]]
) -> tuple[tuple[int, ...], int, int]:
    """Draw points, k and a level. Coarse ladders stay short, or no solver would finish."""
    points = scope.points(rng, rule, *rng.choice(sizes))
    if is_coarse(points) and len(points) > 12:
        points = scope.points(rng, rule, 4, 12)
    x = len(points)
    level = rng.choice((x // 2, x // 2, rng.randint(1, x // 2)))
    return points, rng.randint(level, x - level), level


def _usable_points(question: Instance, level: int) -> tuple[int, ...]:
    """Return the points, with the last `level` as low as a best ballot can make them."""
    points = tuple(question.points)
    return points[:-level] + (question.least(points),) * level if question.stops_early else points


def _plant(move: str, rng: Random, question: Instance, level: int) -> Case:
    """Plant ballots that reach a level with no slack, so k* is that level.

    Take a point from one of its outsiders and the two sides' sums refute the level, while the same
    ballots still seat the others. Move a point between two of them and nothing is known.
    """
    points, m = _usable_points(question, level), question.m
    gains, losses = planted_totals(rng, points[:level], m), planted_totals(rng, points[-level:], m)
    known: int | None = level
    if move != "none":
        side, sign = rng.choice(((gains, 1), (losses, -1)))
        side[rng.randrange(level)] += sign
        known = level - 1
        if move == "trade":
            side[rng.randrange(level)] -= sign
            known = None
    instance = replace(question, scores=tight_election(gains, losses, points, question.k, m).scores)
    return Case(instance, known if seats_as_meant(instance) else None)


def _planted(move: str, rng: Random, scope: Scope, rule: AnySizeRule | None) -> Case:
    sizes = [(2, 8)] * 20 + [(6, 16)] * 12 + [(16, 70)] * 7 + [(70, 600)]
    points, k, level = _tight_shape(rng, scope, rule, sizes)
    return _plant(move, rng, scope.question(rng, points, k, scope.m(rng, points, crowd=0.4)), level)


def _clustered(rng: Random, scope: Scope, rule: AnySizeRule | None) -> Case:
    """Plant a few ballots on points that floating-point engines accept, and find hard."""
    points = scope.points(rng, rule, 6, 10)
    top = rng.choice((100, 1000, 10**4, 3 * 10**4, 10**5, 10**5, 10**5, rng.randint(10, 10**6)))
    points = points if rule else clustered_points(rng, len(points), top)
    level, m = len(points) // 2, min(rng.randint(3, 9), scope.max_m)
    move = rng.choice(("none", "none", "none", "nudge"))
    return _plant(move, rng, scope.question(rng, points, level, m), level)


def _lattice(rng: Random, scope: Scope, rule: AnySizeRule | None) -> Case:
    """Ask one side for a lattice point of its envelope, and leave the other no slack."""
    points, k, level = _tight_shape(rng, scope, rule, [(6, 12), (12, 18), (12, 18)])
    m = scope.m(rng, points, crowd=0.05)
    question = scope.question(rng, points, k, m)
    points = _usable_points(question, level)
    top, bottom = rng.sample((lattice_totals, planted_totals), 2)
    gains, losses = top(rng, points[:level], m), bottom(rng, points[-level:], m)
    return Case(replace(question, scores=tight_election(gains, losses, points, k, m).scores))


def _uniform(rng: Random, scope: Scope, rule: AnySizeRule | None) -> Case:
    """Follow the paper's protocol: impartial voters, x ≤ 7, m ≤ 2 and its five rules."""
    x = min(rng.randint(3, 7), scope.max_candidates)
    points = scope.points(rng, rule, x, x) if rule else whole_points(rng.choice(PAPER_RULES), x)
    x, draw = len(points), np.random.default_rng(rng.getrandbits(32))
    scores = profile_scores(MODELS["impartial"](rng.randint(1, 10), x, draw), points)
    k, m = rng.randint(1, x - 1), min(rng.randint(1, 2), scope.max_m)
    return Case(replace(scope.question(rng, points, k, m), scores=scores))


ADDED = {
    **{model: Generator(partial(_profile, model), 4) for model in MODELS},
    "ties": Generator(_ties, 10),
    "edge": Generator(_edge, 22),
    "planted": Generator(partial(_planted, "none"), 11),
    "nudged": Generator(partial(_planted, "nudge"), 11),
    "traded": Generator(partial(_planted, "trade"), 5),
    "clustered": Generator(_clustered, 6),
    "lattice": Generator(_lattice, 23),
    "uniform": Generator(_uniform, 0),
}
