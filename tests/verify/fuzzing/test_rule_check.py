"""The search for a rule's counterexample, and the verdict over several sizes."""

from types import SimpleNamespace

import pytest

import unseat
from unseat.api.check_rule import _sizes
from unseat.election.deadline import Deadline
from unseat.election.errors import InputError
from unseat.verify.fuzzing import rule_check
from unseat.verify.fuzzing.rule_check import Exactness, RuleChecks, check_exactness

BORDA = (5, 4, 3, 2, 1, 0)


def test_the_lattice_points_of_a_ladder_start_at_its_vertex():
    vertex, *rest = rule_check._lattice_points((5, 3, 1), 2)
    assert (vertex, sorted(rest)) == ((10, 6, 2), [(6, 6, 6), (8, 6, 4), (8, 8, 2), (10, 4, 4)])


@pytest.mark.parametrize(
    ("points", "m", "side"),
    [
        (BORDA, 1, "top"),
        ((3, 3, 3, 2, 1, 0), 1, "bottom"),
        ((3, 3, 2, 1, 0, 0), 1, None),
        (BORDA, 0, None),
    ],
)
def test_three_values_in_either_half_leave_a_hole_for_one_ballot(points, m, side):
    found = check_exactness(points, m, Deadline(60))
    assert found.bound_exact is (side is None)
    if side:
        *earlier, last = found.searched
        assert last == {"m": 1, "level": 3, "side": side, "points": 1, "complete": False}
        assert all(row["complete"] for row in earlier)


@pytest.mark.parametrize(("most", "complete"), [(5, True), (4, False)])
def test_a_search_is_complete_only_if_it_tried_every_point(most, complete, monkeypatch):
    """Two ballots on (2, 1, 0) give all of 420, 411, 330, 321 and 222."""
    monkeypatch.setattr(rule_check, "POINTS_EACH", most)
    found = check_exactness(BORDA, 2, Deadline(60))
    assert [(row["points"], row["complete"]) for row in found.searched] == [(most, complete)] * 2
    assert found.bound_exact is None
    assert found.reason.endswith(
        f"none of {2 * most} lattice points is a counterexample (m = 2, levels up to 3)."
    )


def test_a_search_with_no_time_says_so():
    found = check_exactness(BORDA, None, Deadline(0))
    assert found.reason.endswith("(m ≤ 1, levels up to 3). Time ran out before the search did.")


@pytest.mark.parametrize(
    ("verdicts", "overall"), [((True, True), True), ((True, None), None), ((None, False), False)]
)
def test_the_worst_size_decides(verdicts, overall):
    sizes = [SimpleNamespace(bound_exact=each, passed=each is not False) for each in verdicts]
    checks = RuleChecks(tuple(sizes))
    assert (checks.bound_exact, checks.passed) == (overall, overall is not False)


def test_the_sizes_share_the_time_that_is_left(monkeypatch):
    searches, runs = [], []

    def search(points, m, deadline):
        searches.append(deadline.seconds)
        return Exactness(False, "")

    def run(points, cases, seed, seconds):
        runs.append((len(points), cases, seed, round(seconds, -3)))
        return SimpleNamespace(interrupted=False, passed=True)

    monkeypatch.setattr(rule_check, "check_exactness", search)
    monkeypatch.setattr(rule_check, "run_references", run)
    assert not unseat.check_rule("borda", "2-4", time_limit=12_000).passed
    assert searches == pytest.approx([2000, 3000, 6000], rel=0.01)
    assert runs == [(2, 100, 0, 4000), (3, 100, 0, 6000), (4, 100, 0, 12_000)]


def test_the_numbers_of_candidates_that_are_taken():
    assert [_sizes(each) for each in (2, 2000, "2..2000")] == [2, 2000, range(2, 2001)]
    for wrong in (1, 2001, "1-5", "5-2001", "5-4"):
        with pytest.raises(InputError, match="candidates"):
            _sizes(wrong)
