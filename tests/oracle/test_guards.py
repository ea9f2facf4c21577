"""The solver for added ballots checks its own work, and keeps to its limits."""

import numpy as np
import pytest

import unseat
from unseat.election.ballots import Ballot
from unseat.election.goal import Goal
from unseat.election.instance import Instance
from unseat.election.result import Refusal
from unseat.geometry import passes_mixed_step_test, realize
from unseat.oracle import actions, certified, geometry, target
from unseat.oracle.building.counts import split_into_ballots
from unseat.oracle.climb import Climb
from unseat.oracle.engine import Outcome, run_cpsat
from unseat.oracle.lift import Lift
from unseat.oracle.refuting import lightest_hands, piled_side, weights
from unseat.oracle.refuting.attempts import NoProof
from unseat.oracle.refuting.piled_side import PiledSide
from unseat.oracle.separation import Separation
from unseat.oracle.sweep import sweep
from unseat.oracle.work import Work
from unseat.reference import enumeration

from support.solvers import Countdown, ample

TWO_SEATS = Instance((3, 3, 0, 0), (3, 2, 1, 0), 2, 2)
"""Two ballots give the outsiders 5 each and the winners 1 each, so both seats fall."""


def test_ballots_that_do_not_recount_are_an_error(monkeypatch):
    assert certified.solve(TWO_SEATS, ample()).k_star == 2
    monkeypatch.setattr(Separation, "ballots", lambda _: (Ballot(2, (0, 1)),))
    with pytest.raises(RuntimeError, match="ballots for 2 to 2 recount to 0"):
        certified.solve(TWO_SEATS, ample())
    with pytest.raises(RuntimeError, match="do not recount"):
        target.smallest_coalitions(TWO_SEATS, [Goal(frozenset([2]), frozenset())], ample())


def test_ballots_above_a_proven_ceiling_are_an_error():
    climb = Climb(Lift.of([0, 0], [(2, [1, 0])]))
    assert (climb.low, climb.high) == (0, 1)
    climb.high = 0
    with pytest.raises(RuntimeError, match="ballots reach 1, against"):
        climb.attempt(1, 0, ample())


def test_counts_that_make_no_ballots_are_an_error():
    with pytest.raises(RuntimeError, match="do not add up"):
        split_into_ballots(Lift.of([0, 0], [(1, [1, 0])]), [[1, 1], [0, 0]], ample())


@pytest.mark.parametrize(("most", "expected"), [(2, ("ok", 2)), (1, ("too-large", 0))])
def test_past_the_highest_level_only_the_bound_is_given(most, expected, monkeypatch):
    monkeypatch.setattr(certified, "MAX_LEVEL", most)
    result = certified.solve(TWO_SEATS, ample())
    assert (result.status, result.lower, result.upper) == (*expected, 2)


def test_a_sweep_goes_on_after_a_size_that_is_refused(monkeypatch):
    def solve(instance, deadline):
        if instance.m == 1:
            raise Refusal("too-large", "not this one")
        return certified.solve(instance, deadline)

    monkeypatch.setattr(actions, "solve", solve)
    found = [(r.lower, r.upper, r.status, r.detail) for r in sweep(TWO_SEATS, range(3), ample())]
    assert found == [(0, 0, "ok", ""), (0, 2, "too-large", "not this one"), (2, 2, "ok", "")]


def test_cutoffs_that_run_out_of_time_still_hold_the_truth():
    instance = Instance((9, 8, 8, 3, 2, 0), (20, 9, 4, 2, 1, 0), 3, 3)
    truth, left_open = certified.cutoffs(instance, ample()), 0
    for checks in range(0, 30, 3):
        for exact, early in zip(truth, certified.cutoffs(instance, Countdown(checks)), strict=True):
            for (value, _), (low, high) in zip(exact[1:], early[1:], strict=True):
                assert low <= value <= high
                left_open += low < high
    assert left_open


@pytest.mark.parametrize(
    ("module", "limit", "just_enough"),
    [(piled_side, "MAX_TARGETS", 3), (piled_side, "MAX_CELLS", 9), (weights, "MAX_BALLOTS", 3)],
)
def test_a_side_past_a_limit_gets_no_proof(module, limit, just_enough, monkeypatch):
    lift = Lift.of([-8, -8, -5], [(3, [5, 2, 0])])
    monkeypatch.setattr(module, limit, just_enough)
    assert weights.refute(lift, 0, 2, ample()).ceiling == -1
    monkeypatch.setattr(module, limit, just_enough - 1)
    with pytest.raises(NoProof):
        weights.refute(lift, 0, 2, ample())


def test_a_table_of_too_many_hands_gives_no_proof(monkeypatch):
    monkeypatch.setattr(lightest_hands, "MAX_LAYER", 2)
    with pytest.raises(NoProof):
        weights.refute(Lift.of([-8, -8, -5], [(3, [5, 2, 0])]), 0, 2, ample())


@pytest.mark.parametrize("claims", [[[2, 0], [0, 0]], [[0, 0], [1, 0]]])
def test_claims_that_are_too_many_or_miss_a_need_are_not_honoured(claims):
    side = PiledSide(Lift.of([-1, 0], [(1, [1, 0])]), 0)
    assert side.honour(np.array([[1, 0], [0, 0]])) == [[1, 0], [0, 1]]
    with pytest.raises(NoProof):
        side.honour(np.array(claims))


@pytest.mark.parametrize(
    ("base", "counts", "cut"),
    [
        # The third target has 1¼ rungs of 2 or more: cells 6 and 7 are at most 1.
        ([-8, -7, -5], [[2, 0, 1], [1, 1, 1], [0, 1.25, 1.75]], ([6, 7], [1, 1], 1)),
        # The two with equal needs have 1¾ fives between them, which is nearer to 2.
        ([-8, -5, -5], [[1, 2, 0], [1, 0, 2], [0.75, 0.25, 2]], ([3, 6], [-1, -1], -2)),
    ],
)
def test_a_split_cuts_off_the_fraction_that_it_is_for(base, counts, cut):
    side = PiledSide(Lift.of(base, [(3, [5, 2, 0])]), 0)
    assert weights._Weighing(side, Work(None))._split(np.array(counts)) == cut


def test_cp_sat_is_stopped_at_the_deadline_and_refuses_a_bad_model():
    from ortools.sat.python.cp_model import CpModel

    model = CpModel()
    seats = [[model.new_bool_var("") for _ in range(13)] for _ in range(14)]
    for row in seats:  # fourteen pigeons in thirteen holes, which takes clauses very long
        model.add_bool_or(row)
    for column in zip(*seats, strict=True):
        for first in range(14):
            for second in range(first):
                model.add_bool_or([~column[first], ~column[second]])
    plain = {"linearization_level": 0, "symmetry_level": 0, "cp_model_probing_level": 0}
    assert run_cpsat(model, 0.001, ample(), **plain)[1] is Outcome.UNKNOWN
    with pytest.raises(Refusal, match="no answer within"):
        run_cpsat(model, 10**6, Countdown(0), **plain)
    model.new_int_var(1, 0, "")
    with pytest.raises(RuntimeError, match="rejected the model"):
        run_cpsat(model, 1, ample())


def test_geometry_says_no_and_says_when_it_cannot_tell(monkeypatch):
    assert not passes_mixed_step_test((9, 0), [(5, 0), (2, 0)])
    assert realize((2, 2), (2, 0)) is None
    with pytest.raises(TimeoutError, match="no answer within 0 s"):
        realize((2, 2, 2), (2, 1, 0), 2, time_limit=0)
    monkeypatch.setattr(geometry, "MAX_SUMS", 6)
    assert passes_mixed_step_test((7, 0), [(5, 0), (2, 0)])
    monkeypatch.setattr(geometry, "MAX_SUMS", 5)
    with pytest.raises(unseat.InputError, match="too many sums"):
        passes_mixed_step_test((7, 0), [(5, 0), (2, 0)])


@pytest.mark.parametrize("bits", range(58, 67))
def test_margins_are_exact_on_either_side_of_a_machine_word(bits):
    """Under plurality, a level takes one vote more than the gap for each of its outsiders."""
    gap = 2**bits
    found = unseat.margin([gap, gap, gap, 0, 0, 0], "plurality", 3)
    assert [margin.m for margin in found] == [level * (gap + 1) for level in (1, 2, 3)]


def test_scaling_up_to_a_machine_word_changes_no_answer():
    """The extra point keeps the gcd at 1, and decides alike at every scale."""

    def scaled(unit):
        scores = [unit * score for score in (20, 18, 17, 9, 8, 6)]
        return Instance(scores, (9 * unit + 1, 7 * unit, 6 * unit, 2 * unit, unit, 0), 3, 2)

    k_star = enumeration.solve(scaled(99), ample()).k_star
    margins = [margin.m for margin in unseat.margin(scaled(99))]
    assert 0 < k_star == sum(m <= 2 for m in margins)
    for bits in range(54, 65):
        assert certified.solve(scaled(2**bits), ample()).k_star == k_star
        assert [margin.m for margin in unseat.margin(scaled(2**bits))] == margins
