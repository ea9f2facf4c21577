"""Known answers, small random instances and deadlines for the tests of solvers."""

import json
import random

from unseat.election.ballots import recount
from unseat.election.deadline import Deadline
from unseat.election.election import Election
from unseat.election.instance import TIE_BREAKS, Bloc, Instance

from support.paths import DATA

KNOWN = [
    (Instance(**case["instance"]), case)
    for case in json.loads((DATA / "counterexamples.json").read_text())
] + [
    (Election(scores=case["scores"]).instance(case["rule"], case["k"], answer["m"]), answer)
    for case in json.loads((DATA / "real.json").read_text())
    for answer in case["answers"]
    if len(case["scores"]) <= 30
]
SMALL = Instance((8, 7, 6, 5, 2, 2), (5, 4, 3, 2, 1, 0), 3, 2)


def ample():
    return Deadline(600)


class Countdown(Deadline):
    """Runs out after a number of checks, whatever the machine's speed."""

    def __init__(self, checks):
        super().__init__(600)
        self.checks = checks

    @property
    def expired(self):
        self.checks -= 1
        return self.checks < 0


def solved(solver, instance, deadline=None):
    """Solve, and hold the ballots to the contract."""
    result = solver.solve(instance, deadline or ample())
    if result.ballots is not None:
        assert recount(instance, result.ballots) == result.lower
        rankings = [(ballot.bloc, *ballot.ranking(instance.x)) for ballot in result.ballots]
        assert len(set(rankings)) == len(rankings)
        assert all(sorted(ranking[1:]) == list(range(instance.x)) for ranking in rankings)
        assert all(ballot.count > 0 for ballot in result.ballots)
        for index, bloc in enumerate(instance.blocs):
            assert sum(b.count for b in result.ballots if b.bloc == index) == bloc.size
    return result


def draw(seed, most=6, sizes=(0, 1, 1, 2, 2), mixed=False):
    """Draw a close race, with ties, plateaus, negative points and huge numbers among them."""
    rng = random.Random(seed)
    x, m, top = rng.randint(2, most), rng.choice(sizes), rng.choice([0, 1, 4, 4, 9, 9, 30])
    unit, shift = rng.choice([1, 1, 3, 10**30]), rng.choice([0, -7, 10**40])

    def ladder():
        return sorted((shift + unit * rng.randint(0, top) for _ in range(x)), reverse=True)

    spread = rng.choice([0, 1, 1, 2]) * unit * (m * top + 1)
    scores = [rng.randint(0, spread) for _ in range(x)]
    seats = rng.choice([x // 2, rng.randint(1, x - 1)])
    blocs = (Bloc(m // 2, ladder()), Bloc(m - m // 2, ladder())) if mixed else None
    return Instance(scores, ladder(), seats, m, None, rng.choice(TIE_BREAKS), blocs)
