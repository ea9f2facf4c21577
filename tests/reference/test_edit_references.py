"""The references and the baseline for truncated, changed and deleted ballots."""

from dataclasses import replace
from itertools import combinations, combinations_with_replacement, permutations, product

import pytest

from unseat.baselines import greedy_edits
from unseat.election.ballots import recount
from unseat.election.election import Election
from unseat.election.orders import Pack
from unseat.election.result import Refusal
from unseat.election.tally import tally_orders
from unseat.reference import cpsat, enumeration
from unseat.reference.edits import cpsat as edit_cpsat
from unseat.reference.edits import enumeration as edit_enumeration
from unseat.verify.judge import judge

from support.actions import KINDS, cases, references
from support.solvers import Countdown, ample

EDITORS = [edit_enumeration, edit_cpsat, greedy_edits]


def election(rankings, rule, k, m, **conventions):
    orders = [(count, tuple((c,) for c in ranking)) for count, ranking in rankings]
    names = tuple("abcd"[: 1 + max(max(ranking) for _, ranking in rankings)])
    return Election(names, orders).instance(rule, k, m, **conventions)


def every_result(instance):
    """Tally the coalition's ballots as honest ones, with no array and nothing merged."""
    x, conventions = instance.x, (instance.ties, instance.unranked)
    lengths = range(x + 1) if instance.truncate else [x]
    orders = [(1, tuple((c,) for c in top)) for n in lengths for top in permutations(range(x), n)]
    if instance.action == "add":
        casts = (combinations_with_replacement(orders, bloc.size) for bloc in instance.blocs)
        for cast in product(*casts):
            pairs = zip(cast, instance.blocs, strict=True)
            gains = (tally_orders(own, bloc.points, *conventions) for own, bloc in pairs)
            yield tuple(map(sum, zip(instance.scores, *gains, strict=True)))
        return
    honest = [(1, order) for count, order in instance.profile for _ in range(count)]
    for edits in range(min(instance.m, len(honest)) + 1):
        for kept in set(combinations(honest, len(honest) - edits)):
            for cast in combinations_with_replacement(
                orders, edits * (instance.action == "change")
            ):
                yield tuple(tally_orders(kept + cast, instance.points, *conventions))


@pytest.mark.parametrize(("action", "truncate"), KINDS)
def test_enumeration_equals_a_naive_search(action, truncate):
    solver, compared = references(action)[0], 0
    for case in cases(25, action=action, truncate=truncate, max_candidates=3, max_m=2):
        instance = case.instance
        if sum(pack.count for pack in instance.profile or ()) <= 12:
            reached = {
                tuple(r) for rows in solver.outcomes(instance, ample()) for r in rows.tolist()
            }
            assert reached == set(every_result(instance)), instance
            compared += 1
    assert compared >= 15


@pytest.mark.parametrize(("action", "truncate"), KINDS)
def test_the_references_agree_with_each_other_and_with_planted_answers(action, truncate):
    answers = []
    for case in cases(25, action=action, truncate=truncate, max_candidates=5, max_m=2):
        instance = case.instance
        if instance.points[0] - instance.least(instance.points) < 2**40:
            results = [solver.solve(instance, ample()) for solver in references(action)]
            answers.append(results[0].k_star)
            assert results[1].k_star == answers[-1], instance
            assert judge(instance, results, case.known) == []
    assert set(answers) == {0, 1, 2}


@pytest.mark.parametrize("solver", [enumeration, cpsat])
def test_stopping_early_can_win_a_seat(solver):
    instance = Election(scores=(4, 4, 0, 0)).instance("borda", 2, 2)
    assert solver.solve(instance, ample()).k_star == 1
    assert solver.solve(replace(instance, truncate=True), ample()).k_star == 2
    assert solver.solve(replace(instance, truncate=True, ties="high"), ample()).k_star == 1


@pytest.mark.parametrize("solver", [edit_enumeration, edit_cpsat])
def test_the_strongest_outsider_is_not_always_the_aim(solver):
    """b is behind a on every ballot, so only c can pass a."""
    instance = election([(4, (0, 1, 2)), (1, (2, 0, 1))], "borda", 1, 4, action="delete")
    result = solver.solve(instance, ample())
    assert instance.standings() == [0, 1, 2]
    assert (result.k_star, result.ballots) == (1, ())
    assert result.removed == (Pack(4, ((0,), (1,), (2,))),)
    assert solver.solve(replace(instance, m=3), ample()).k_star == 0


@pytest.mark.parametrize("solver", [edit_cpsat, greedy_edits])
def test_millions_of_ballots(solver):
    rankings = [(3 * 10**6, (0, 1, 2)), (10**6, (1, 0, 2))]
    for action, needed in (("change", 666_667), ("delete", 2_000_001)):
        instance = election(rankings, "borda", 1, needed, action=action)
        assert solver.solve(instance, ample()).lower == 1
        assert solver.solve(replace(instance, m=needed - 1), ample()).lower == 0


@pytest.mark.parametrize("action", ["change", "delete"])
def test_greedy_edits_are_valid_and_mostly_best(action):
    best = 0
    for case in cases(100, action=action, max_candidates=4, max_m=2):
        truth = edit_enumeration.solve(case.instance, ample()).k_star
        result = greedy_edits.solve(case.instance, ample())
        assert judge(case.instance, [result], truth) == []
        assert result.upper == case.instance.max_level
        best += result.lower == truth
    assert 80 <= best < 100


@pytest.mark.parametrize("solver", EDITORS)
def test_a_timeout_at_any_point_claims_only_what_is_proven(solver):
    instance = election([(3, (0, 1, 2, 3)), (1, (2, 3, 1, 0))], "borda", 2, 1, action="change")
    truth, statuses = edit_enumeration.solve(instance, ample()).k_star, set()
    for checks in [*range(0, 40, 2), 10**6]:
        try:
            result = solver.solve(instance, Countdown(checks))
        except Refusal as refusal:
            statuses.add(refusal.status)
        else:
            statuses.add(result.status)
            assert recount(instance, result.ballots, result.removed) == result.lower
            assert result.lower <= truth <= result.upper
    assert statuses == {"timeout", "ok"}


@pytest.mark.parametrize(
    ("solver", "rule", "m"),
    [(edit_enumeration, "borda", 10**6), (edit_cpsat, (2**60, 1, 0), 1)],
)
def test_guards(solver, rule, m):
    instance = election([(10**6, (0, 1, 2))], rule, 1, m, action="change")
    with pytest.raises(Refusal, check=lambda refusal: refusal.status == "too-large"):
        solver.solve(instance, ample())
