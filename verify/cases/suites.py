"""Named suites of elections. A new suite is one function and one row.

A member depends only on its suite's version, the seed and its number. Whoever changes what a
suite draws raises its version, so that old results are never taken for new ones.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from random import Random
from typing import NamedTuple

import numpy as np

from unseat.election.election import Election
from unseat.election.errors import InputError, did_you_mean, quote
from unseat.election.instance import Instance
from unseat.election.numbers import simplest, whole
from unseat.election.profiles import MODELS, mallows, profile_scores
from unseat.election.rules import rule_points
from unseat.verify.cases import hard
from unseat.verify.cases.added_ballots import PAPER_RULES
from unseat.verify.cases.ingredients import Case

PAPER_VOTERS = 1000
PAPER_PHI = 0.6
"""The paper gives no dispersion for its comparison of baselines."""
CANDIDATES = (5, 10, 20, 40)
VOTERS = (5, 25, 125)


class Member(NamedTuple):
    election: Election
    """It has a rule, a k and an m of its own."""
    known: int | None = None
    """k* for those, where the construction proves it."""


def mallows_election(x: int, phi: float, m: int, *seed: int) -> Instance:
    """Draw one of the paper's elections: 1,000 Mallows voters, Borda and k = x / 2."""
    points = tuple(range(x))[::-1]
    rng = np.random.default_rng([x, round(100 * phi), *seed])
    return Instance(profile_scores(mallows(PAPER_VOTERS, x, rng, phi), points), points, x // 2, m)


def paper_large(seed: int, m: int, trial: int) -> Instance:
    return mallows_election(400, PAPER_PHI, m, seed, m, trial)


def _voted(model: str, rng: Random, x: int, voters: int, rule: str, k: int, m: int) -> Member:
    rankings = MODELS[model](voters, x, np.random.default_rng(rng.getrandbits(64))).tolist()
    orders = [(1, tuple((candidate,) for candidate in ranking)) for ranking in rankings]
    return Member(Election(tuple(f"c{n}" for n in range(x)), orders, rule=rule, k=k, m=m))


def _paper(seed: int, number: int) -> Member:
    rng = Random(f"paper/{seed}/{number}")
    x, voters, rule = rng.randint(3, 7), rng.randint(1, 10), PAPER_RULES[number % len(PAPER_RULES)]
    return _voted("impartial", rng, x, voters, rule, rng.randint(1, x - 1), rng.randint(1, 2))


def _paper_large(seed: int, number: int) -> Member:
    trial, step = divmod(number, 10)
    instance = paper_large(seed, 40 * (step + 1), trial)
    return Member(Election(scores=instance.scores, rule="borda", k=instance.k, m=instance.m))


def _profile(model: str, seed: int, number: int) -> Member:
    """Go through the sizes in turn, so that the first few members already span them."""
    rng = Random(f"{model}/{seed}/{number}")
    x, voters = CANDIDATES[number % len(CANDIDATES)], VOTERS[number % len(VOTERS)]
    return _voted(model, rng, x, voters, "borda", x // 2, rng.randint(1, voters // 2))


def _planted(case: Case) -> Member:
    """Put the scores in the rule's own units, since Dowdall's points were scaled to be whole."""
    instance, rule = case.instance, str(case.rule)
    unit = Fraction(rule_points(rule, instance.x)[0], instance.points[0])
    scores = [simplest(score * unit) for score in instance.scores]
    return Member(Election(scores=scores, rule=rule, k=instance.k, m=instance.m), case.known)


def _hard_dowdall(seed: int, number: int) -> Member:
    return _planted(hard.few_candidates(Random(f"hard-dowdall/{seed}/{number}"), "dowdall"))


def _hard_borda(seed: int, number: int) -> Member:
    level, m = (300, 1000)[number // 3 % 2], (2, 3, 10)[number % 3]
    return _planted(hard.near_equal_ballots(Random(f"hard-borda/{seed}/{number}"), level, m))


class Suite(NamedTuple):
    draw: Callable[[int, int], Member]
    """Takes the seed and the member's number."""
    size: int
    version: int = 1
    fixed: bool = False
    """Whether its members are built for their own rule, k and m, and so keep them."""


SUITES = {
    "paper": Suite(_paper, 1200),
    "paper-large": Suite(_paper_large, 500, fixed=True),
    **{model: Suite(partial(_profile, model), 36) for model in MODELS},
    "hard-dowdall": Suite(_hard_dowdall, 50, fixed=True),
    "hard-borda": Suite(_hard_borda, 12, fixed=True),
}


def named_suite(text: str) -> tuple[str, Suite]:
    """Read `NAME`, or `NAME:COUNT` for the first so many members."""
    name, colon, count = str(text).partition(":")
    if name not in SUITES:
        raise InputError(
            f"unknown suite {quote(name)}{did_you_mean(name, SUITES)}: use {', '.join(SUITES)}"
        )
    suite = SUITES[name]
    return name, suite._replace(size=whole(count, f"the size of {name}", 1)) if colon else suite
