"""The reference solvers against known answers, a naive search and each other."""

import tempfile
from dataclasses import replace
from itertools import combinations_with_replacement, permutations, product
from math import gcd

import pytest

from unseat.election.ballots import Ballot, final_scores, recount
from unseat.election.deadline import Deadline
from unseat.election.instance import Instance
from unseat.election.result import Refusal
from unseat.election.sequences import Runs
from unseat.reference import cpsat, cpsat_model, enumeration, flow, ilp
from unseat.reference.counts import split

from support.solvers import KNOWN, SMALL, Countdown, ample, draw, solved

EXACT = [enumeration, cpsat, ilp]


def every_profile(instance):
    rankings = list(permutations(range(instance.x)))
    casts = (combinations_with_replacement(rankings, bloc.size) for bloc in instance.blocs)
    for profile in product(*casts):
        yield [Ballot(1, top, bloc=bloc) for bloc, cast in enumerate(profile) for top in cast]


def passes_prefix_test(base, ladder, m, cutoff):
    step = gcd(*(rung - ladder[-1] for rung in ladder)) or 1
    needs = [cutoff - score + (m * ladder[-1] - cutoff + score) % step for score in sorted(base)]
    return all(sum(needs[:t]) <= m * sum(ladder[:t]) for t in range(1, len(base) + 1))


@pytest.mark.parametrize(("instance", "answer"), KNOWN)
def test_known_answers(instance, answer):
    solvers = EXACT if instance.x <= 8 else [cpsat, ilp] if instance.x <= 18 else []
    for solver in solvers:
        assert solved(solver, instance).k_star == answer["k_star"]
    bounded = solved(flow, instance)
    assert bounded.lower <= answer["k_star"]
    assert bounded.upper == answer["k_star" if instance.m == 1 else "bound"]


@pytest.mark.parametrize("mixed", [False, True])
def test_enumeration_equals_a_naive_search(mixed):
    for seed in range(60):
        instance = draw(seed, 4, (0, 1, 2, 2), mixed) if seed % 2 else draw(seed, 3, (3, 4), mixed)
        profiles = list(every_profile(instance))
        best = max(recount(instance, ballots) for ballots in profiles)
        assert solved(enumeration, instance).k_star == best
        reached = {
            tuple(row) for rows in enumeration.outcomes(instance, ample()) for row in rows.tolist()
        }
        assert reached == {tuple(final_scores(instance, ballots)) for ballots in profiles}


@pytest.mark.parametrize("mixed", [False, True])
@pytest.mark.parametrize("solver", [cpsat, ilp])
def test_the_exact_solvers_agree(solver, mixed):
    for seed in range(80):
        instance = draw(seed, mixed=mixed)
        assert solved(solver, instance).k_star == solved(enumeration, instance).k_star, instance


def test_flow_brackets_the_answer_and_the_cutoffs():
    for seed in range(300):
        instance = draw(seed, 7, (0, 1)) if seed % 3 else draw(seed, 6, (2,))
        result, truth = solved(flow, instance), solved(enumeration, instance).k_star
        assert result.lower <= truth <= result.upper
        if instance.m <= 1 or len(set(instance.points)) <= 2:
            assert result.k_star == truth
        both = flow.cutoffs(instance, ample()), enumeration.cutoffs(instance, ample())
        for claimed, true in zip(*both, strict=True):
            assert claimed.b_min.low <= true.b_min.low
            assert claimed.b_max.high >= true.b_max.high
            assert claimed.b_min.high is None or claimed.b_min == true.b_min
            assert claimed.b_max.low is None or claimed.b_max == true.b_max


def test_flow_equals_the_prefix_and_congruence_test():
    for seed in range(150):
        instance = replace(draw(seed, 14, (2, 3, 10**20)), tie_break="against")
        scores, points, k = sorted(instance.scores, reverse=True), instance.points, instance.k
        refuted = [instance.max_level + 1]
        for level, b_min, b_max in flow.cutoffs(instance, ample()):
            winners = [-score for score in scores[k - level : k]]
            for base, ladder, floor in [
                (scores[k : k + level], points[:level], b_max.high),
                (winners, [-point for point in points[::-1][:level]], 1 - b_min.low),
            ]:
                assert passes_prefix_test(base, ladder, instance.m, floor)
                assert not passes_prefix_test(base, ladder, instance.m, floor + 1)
            refuted += [level] * (b_min.low > b_max.high)
        assert solved(flow, instance).upper == min(refuted) - 1


def test_enumeration_takes_two_borda_ballots_on_seven_candidates():
    instance = Instance((20, 20, 20, 12, 11, 10, 9), (6, 5, 4, 3, 2, 1, 0), 3, 2)
    assert solved(enumeration, instance).k_star == solved(cpsat, instance).k_star == 2


@pytest.mark.parametrize(
    ("scores", "points", "k", "k_star"),
    [
        ((19, 19, 20, 12, 17, 22, 14, 11, 10), (9, 8, 8, 6, 5, 5, 4, 3, 0), 4, 4),
        ((1, 2, 4, 4, 4, 4, 4, 2, 2, 3, 5, 0, 3, 4), (3, 3, *[2] * 6, 1, 1, 1, 0, 0, 0), 7, 6),
    ],
)
def test_programs_that_cbc_gets_wrong_with_orbital_branching(scores, points, k, k_star):
    assert solved(ilp, Instance(scores, points, k, 2)).k_star == k_star


def test_a_program_on_which_cbc_aborts_in_its_sub_search():
    scores = (1571291, 1093553, 417712, 1151423, 375698, 380145, 1676357, 1620485, 0, 125684)
    points = (37, 25, 24, 18, 18, 18, 18, 12, 0, 0, -6, -12)
    assert solved(ilp, Instance((*scores, 395072, 1438157), points, 6, 53570)).k_star == 5


@pytest.mark.parametrize("solver", [cpsat, ilp, flow])
def test_a_coalition_of_millions(solver):
    instance = Instance((10**7, 10**7, 0, 0, 0), (1, 0, 0, 0, 0), 2, 2 * 10**7 + 1)
    assert solved(solver, instance).k_star == 1
    assert solved(solver, replace(instance, m=instance.m + 1)).k_star == 2


@pytest.mark.parametrize("solver", [*EXACT, flow])
def test_one_point_decides_among_numbers_of_2000_digits(solver):
    unit = 10**1999
    assert solved(solver, Instance((2 * unit, 0, -9 * unit), (unit, 0, 0), 1, 2)).k_star == 0
    assert solved(solver, Instance((2 * unit, 1, -9 * unit), (unit, 0, 0), 1, 2)).k_star == 1


@pytest.mark.parametrize(
    ("solver", "instance", "status"),
    [
        *(
            (solver, Instance(Runs(((0, 1, 10**9),)), Runs(((0, -1, 10**9),)), 5, 1), "too-large")
            for solver in [*EXACT, flow]
        ),
        *((solver, replace(SMALL, m=10**1999), "too-large") for solver in EXACT),
        (enumeration, Instance(range(8), range(8, 0, -1), 4, 2), "too-large"),
        (cpsat, replace(SMALL, points=(10**18, 4, 3, 2, 1, 0)), "too-large"),
        (ilp, replace(SMALL, points=(10**6, 4, 3, 2, 1, 0)), "too-large"),
        (flow, draw(0, mixed=True), "unsupported"),
    ],
)
def test_guards(solver, instance, status):
    with pytest.raises(Refusal) as refusal:
        solver.solve(instance, ample())
    assert refusal.value.status == status


@pytest.mark.parametrize("solver", [*EXACT, flow])
def test_a_timeout_at_any_point_claims_only_what_is_proven(solver):
    instance = replace(SMALL, scores=(12, 11, 9, 5, 2, 2))
    statuses = set()
    for checks in range(40):
        try:
            result = solved(solver, instance, Countdown(checks))
        except Refusal as refusal:
            statuses.add(refusal.status)
        else:
            statuses.add(result.status)
            assert result.lower <= 2 <= result.upper
    assert "timeout" in statuses
    assert statuses <= {"timeout", "ok"}


def test_pulp_is_silent_and_leaves_no_files(tmp_path, monkeypatch, capfd):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    instance = replace(SMALL, scores=(12, 11, 9, 5, 2, 2))
    assert solved(ilp, instance).status == "ok"
    assert solved(ilp, instance, Deadline(0)).status == "timeout"
    assert not list(tmp_path.iterdir())
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("solver", [*EXACT, flow])
def test_a_claim_that_fails_its_recount_is_an_error(solver, monkeypatch):
    monkeypatch.setattr(cpsat_model if solver is cpsat else solver, "recount", lambda *_: 0)
    with pytest.raises(RuntimeError, match="ballots win 0"):
        solver.solve(SMALL, ample())


def test_counts_that_are_not_ballots_are_an_error():
    with pytest.raises(RuntimeError, match="do not add up"):
        split([[2, 0], [1, 1]], [1, 1], ample())
