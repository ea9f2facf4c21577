"""One small `target` against svvamp, and checking many margins against computing them."""

import json
import sys
from collections.abc import Iterator
from functools import partial
from types import ModuleType

import numpy as np

import unseat
from benchmarks.measure import Row, at_most, race, share
from unseat.election.profiles import impartial, profile_scores

CANDIDATES, VOTERS, EACH = (4, 8, 16, 32), (5, 17, 33, 65), 10


def small_targets() -> Iterator[Row]:
    """Ask both how many voters it takes to elect one loser under Borda.

    svvamp takes out the voters who prefer that loser, so `target` gets the others' scores. Each
    has the ballots already counted. svvamp is GPL-3, and no dependency: install it by hand.
    """
    sys.modules.setdefault("tikzplotlib", ModuleType("tikzplotlib"))  # only its plots need this
    try:
        import svvamp
    except ImportError:
        yield Row("`target` against svvamp", "left out: pip install --no-deps svvamp webcolors")
        return
    rng, ours, theirs, exact = np.random.default_rng(0), 0.0, 0.0, [0, 0]
    for x, voters in ((x, v) for x in CANDIDATES for v in VOTERS for _ in range(EACH)):
        rankings, points = impartial(voters, x, rng), range(x - 1, -1, -1)
        winner = int(np.argmax(profile_scores(rankings, points)))
        loser = int(rng.choice([c for c in range(x) if c != winner]))
        places = np.argsort(rankings)
        scores = profile_scores(rankings[places[:, winner] < places[:, loser]], points)
        profile = svvamp.Profile(preferences_rk=rankings)
        target = partial(unseat.target, scores, "borda", 1, seat=loser, tie_break="index")
        if int(np.argmax(scores)) == loser:
            continue

        def bounds(profile: object = profile, loser: int = loser) -> tuple[float, ...]:
            return svvamp.RuleBorda()(profile).is_cm_c_with_bounds_(loser)[1:]

        (necessary, sufficient), m = bounds(), target().m
        exact = [exact[0] + (necessary == sufficient), exact[1] + 1]
        assert m is not None
        assert necessary <= m <= sufficient
        one, other = race(target, bounds, rounds=3)
        ours, theirs = ours + one, theirs + other
    work = "One `target`: Borda, k = 1, 4 to 32 candidates, 5 to 65 voters"
    yield at_most(work, ours / exact[1], theirs / exact[1], "svvamp's bounds", 1)
    yield share("Of those, svvamp's two bounds meet (`target` is exact on all)", *exact, None)


def checking_margins() -> Iterator[Row]:
    scores = np.random.default_rng(0).integers(10**9, size=300_000).tolist()

    def compute() -> list[unseat.Margin]:
        return unseat.margin(scores, "borda", 1000, levels=range(1, 51))

    certificate = json.loads(json.dumps(unseat.certificate(compute())))
    assert unseat.check(certificate, strict=True)
    checking, computing = race(partial(unseat.check, certificate), compute)
    work = "Checking 50 margins among 300,000 candidates"
    yield at_most(work, checking, computing, "computing them", 1.4)
    checking, computing = race(lambda: unseat.check(certificate).statement, compute)
    yield at_most(f"{work}, and reading the statement", checking, computing, "computing them", 3)
