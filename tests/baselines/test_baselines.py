"""The heuristics stay below the truth, and the published algorithm keeps its faults."""

from dataclasses import replace

import numpy as np
import pytest

from unseat.baselines import average_fit, greedy, largest_fit, lp_rounding, published, reverse
from unseat.baselines.birkhoff import peel
from unseat.election.instance import Instance
from unseat.election.result import Cutoffs, Refusal, Span
from unseat.election.sequences import Runs
from unseat.reference import enumeration

from support.solvers import KNOWN, SMALL, Countdown, ample, draw, solved

HEURISTICS = [greedy, lp_rounding, reverse, average_fit, largest_fit]


@pytest.mark.parametrize("solver", HEURISTICS)
def test_heuristics_come_within_two_seats_of_the_known_answers(solver):
    for instance, answer in KNOWN:
        result = solved(solver, instance)
        assert answer["k_star"] - 2 <= result.lower <= answer["k_star"]
        assert (result.upper, result.status) == (instance.max_level, "ok")


@pytest.mark.parametrize("solver", HEURISTICS)
def test_heuristics_are_repeatable_lower_bounds(solver):
    for seed in range(150):
        instance = draw(seed)
        result = solved(solver, instance)
        assert result.lower <= enumeration.solve(instance, ample()).k_star
        assert result == solver.solve(instance, ample())


@pytest.mark.parametrize("solver", [lp_rounding, reverse, average_fit, largest_fit])
def test_one_borda_ballot_is_cast_best_on_the_first_counterexample(solver):
    assert solved(solver, KNOWN[0][0]).lower == 2


@pytest.mark.parametrize("solver", [lp_rounding, reverse, average_fit, largest_fit])
def test_numbers_too_large_for_a_double(solver):
    unit = 10**1990
    scores, points = ([unit * value for value in row] for row in (SMALL.scores, SMALL.points))
    assert solved(solver, Instance(scores, points, 3, 2)).lower == 3


def test_largest_fit_gives_the_largest_points_to_the_lowest_total_that_lacks_any():
    scores, ladder = [3, 4, 5, 0], [0, 1, 2, 3]
    for order, count in largest_fit._hold_down(scores, ladder, 2, ample()).items():
        for target, rung in zip(order, ladder, strict=True):
            scores[target] += count * rung
    assert scores == [6, 6, 6, 6]


def test_lp_rounding_takes_any_coalition():
    assert solved(lp_rounding, replace(SMALL, m=10**1000)).lower == 3


def test_peeling_uses_up_a_matrix_with_equal_line_sums():
    rng = np.random.default_rng(0)
    matrix = sum(weight * rng.permutation(np.eye(9, dtype=int)) for weight in range(1, 15))
    for order, count in peel(matrix, ample()).items():
        matrix[order, range(9)] -= count
    assert not matrix.any()


@pytest.mark.parametrize(
    ("instance", "printed"),
    [
        pytest.param(SMALL, 2, id="the slack vector refuses a feasible level"),
        pytest.param(Instance((8, 6, 4), (4, 3, 2), 1, 1), 1, id="or accepts an infeasible one"),
        pytest.param(Instance((1, 1, 0), (1, 0, 0), 2, 1), 1, id="the clamp passes a safe winner"),
    ],
)
def test_published_keeps_its_faults(instance, printed):
    result = published.solve(instance, ample())
    assert (result.k_star, result.ballots) == (printed, None)
    assert enumeration.solve(instance, ample()).k_star != printed


def test_published_cutoffs_are_the_ends_that_its_searches_find():
    reachable = Instance((3, 2, 0), (2, 1, 0), 1, 1)
    assert published.cutoffs(reachable, ample()) == [Cutoffs(1, Span(3, 3), Span(4, 4))]
    hopeless = replace(reachable, scores=(9, 2, 0))
    assert published.cutoffs(hopeless, ample()) == [Cutoffs(1, Span(None, None), Span(None, None))]


@pytest.mark.parametrize(
    ("solvers", "instance", "status"),
    [
        ([*HEURISTICS, published], Instance(*[Runs(((0, -1, 10**9),))] * 2, 5, 1), "too-large"),
        ([greedy, reverse, average_fit, largest_fit], replace(SMALL, m=10**7), "too-large"),
        ([*HEURISTICS, published], draw(0, mixed=True), "unsupported"),
        ([published], replace(SMALL, tie_break="index"), "unsupported"),
    ],
)
def test_guards(solvers, instance, status):
    for solver in solvers:
        with pytest.raises(Refusal, check=lambda refusal: refusal.status == status):
            solver.solve(instance, ample())


@pytest.mark.parametrize("solver", [*HEURISTICS, published])
def test_no_time_is_a_timeout(solver):
    with pytest.raises(Refusal, match="no answer within"):
        solver.solve(SMALL, Countdown(0))


@pytest.mark.parametrize("solver", HEURISTICS)
def test_a_late_timeout_keeps_the_best_ballots(solver):
    instance, clock = replace(SMALL, scores=(12, 11, 9, 5, 2, 2)), Countdown(10**6)
    solver.solve(instance, clock)
    result = solved(solver, instance, Countdown(10**6 - clock.checks - 1))
    assert (result.status, result.upper) == ("timeout", 3)
    assert result.lower >= 1
