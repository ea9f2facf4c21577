from dataclasses import replace
from itertools import count
from random import Random

import pytest

import unseat
from unseat.election.deadline import Deadline
from unseat.oracle.climb import Climb
from unseat.oracle.lift import Lift
from unseat.verify.cases.generators import draw_case
from unseat.verify.cases.ingredients import Scope, whole_points
from unseat.verify.cases.planted import planted_totals, tight_election

from support import definition
from support.definition import COUNTEREXAMPLES, REAL

SMALL = [Scope(max_candidates=6, max_m=2), Scope(max_candidates=5, max_m=3)]
KNOWN = [(*case["instance"].values(), case["k_star"], case["bound"]) for case in COUNTEREXAMPLES]
KNOWN += [(c["scores"], c["rule"], c["k"], *a.values()) for c in REAL for a in c["answers"]]


def certified(instance, **options):
    """Solve, and insist that the checker accepts the answer."""
    result = unseat.solve(instance, **options)
    verdict = unseat.check(unseat.certificate(instance, result))
    assert verdict.valid, verdict.reason
    return result


@pytest.mark.parametrize(("scores", "rule", "k", "m", "k_star", "bound"), KNOWN)
def test_known_answers(scores, rule, k, m, k_star, bound):
    instance = unseat.make_instance(scores, rule, k, m)
    assert certified(instance).k_star == k_star
    assert unseat.solve(instance, solver="bound").upper == bound


@pytest.mark.parametrize(("solver", "cases"), [("enumerate", 1200), ("cpsat", 120), ("pulp", 60)])
def test_certified_equals_the_references(solver, cases):
    rng, answered = Random(solver), 0
    for _ in range(cases):
        instance = draw_case(rng, rng.choice(SMALL)).instance
        if solver == "pulp":  # it takes complete ballots only
            instance = replace(instance, truncate=False)
        theirs = unseat.solve(instance, solver=solver)
        if solver == "pulp" and theirs.k_star is None:  # past its tested range it claims less
            assert theirs.lower <= certified(instance).k_star <= theirs.upper, instance
        elif theirs.status != "too-large":
            answered += 1
            assert certified(instance).k_star == theirs.k_star, instance
    assert answered > 0.8 * cases


def test_a_climb_ends_at_the_true_lift_of_a_side():
    rng, verdicts = Random(0), set()
    for _ in range(150):
        level = rng.randint(3, 4)
        ladders = [
            (m, sorted((rng.choice((0, 0, 1, 2, 5, 9)) for _ in range(level)), reverse=True))
            for m in rng.choice(([2], [3], [1, 1], [1, 2]))
        ]
        base = sorted(rng.randint(0, 6) for _ in range(level))
        reached = {tuple(base)}
        for m, ladder in ladders:
            added = definition.totals(ladder, m)
            reached = {tuple(map(sum, zip(a, b, strict=True))) for a in reached for b in added}
        lift, best = Lift.of(base, ladders), max(map(min, reached))
        verdicts.add(best == lift.ceiling())
        climb, efforts = Climb(lift), count()
        while climb.low < climb.high:
            climb.tighten(next(efforts), Deadline(60))
        assert climb.low == climb.high == lift.floor(climb.deal) == best
    assert verdicts == {True, False}


def test_the_pigeonhole_ceiling_is_sound_and_sometimes_tighter():
    rng, tighter = Random(0), 0
    for _ in range(40):
        ladder = sorted((rng.choice((0, 0, 1, 2, 4, 9, 20)) for _ in range(5)), reverse=True)
        base = sorted(rng.randint(0, 8) for _ in ladder)
        outcomes = definition.totals(ladder, 2)
        best = max(min(map(sum, zip(base, added, strict=True))) for added in outcomes)
        lift = Lift.of(base, [(2, ladder)])
        ceiling = min(lift.without_top(rungs).ceiling() for rungs in (1, 2))
        assert ceiling >= best
        tighter += ceiling < lift.ceiling()
    assert tighter >= 10


@pytest.mark.parametrize("m", [2, 3, 1000, 10**7])
@pytest.mark.parametrize("rule", ["borda", "approval:7", "eurovision"])
def test_planted_instances_are_settled_with_few_ballots(rule, m):
    rng, level = Random(m), 12 if rule == "eurovision" else 60
    points = whole_points(rule, 2 * level)
    gains, losses = (planted_totals(rng, side, m) for side in (points[:level], points[level:]))
    instance = tight_election(gains, losses, points, level, m)
    result = certified(instance)
    assert result.k_star is not None
    assert result.k_star == level or min(instance.scores[:level]) < max(instance.scores[level:])
    assert len(result.ballots) < 1000


def test_dowdall_on_a_hundred_candidates_is_exact():
    rng = Random(0)
    rankings = [rng.sample(range(100), 100) for _ in range(60)]
    instance = unseat.make_instance(rankings, "dowdall", 10, 4)
    assert instance.points[0] > 2**130
    result = certified(instance)
    assert 0 < result.k_star < 10
    for solver in ("cpsat", "pulp", "enumerate"):
        assert unseat.solve(instance, solver=solver).status == "too-large"


def test_a_timeout_leaves_a_proven_interval():
    rng, points = Random(0), whole_points("dowdall", 100)
    gains, losses = (planted_totals(rng, side, 50) for side in (points[:50], points[50:]))
    result = certified(tight_election(gains, losses, points, 50, 50), time_limit=0.5)
    assert (result.status, result.k_star, result.upper) == ("timeout", None, 50)


@pytest.mark.parametrize(
    ("tie_break", "k_stars"), [("against", [0, 0]), ("index", [0, 1]), ("favour", [1, 1])]
)
def test_tie_breaks(tie_break, k_stars):
    found = [unseat.solve(s, "plurality", 1, 1, tie_break=tie_break) for s in ([5, 4], [4, 5])]
    assert [result.k_star for result in found] == k_stars


def test_weights_are_not_separate_ballots():
    heavy = unseat.make_instance([1, 1, 0, 0], "plurality", 2, coalition=[{"weight": 4}])
    assert certified(heavy).k_star == 1
    assert unseat.solve([1, 1, 0, 0], "plurality", 2, 4).k_star == 2
