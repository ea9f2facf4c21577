"""The references refuse what is past their limits, and do not trust their engines."""

from dataclasses import replace

import pulp
import pytest

from unseat.election.instance import Instance
from unseat.election.result import Refusal
from unseat.reference import cpsat, cpsat_model, enumeration, flow, ilp, one_candidate
from unseat.reference.edits import cpsat as edit_cpsat
from unseat.reference.edits import enumeration as edit_enumeration
from unseat.reference.outcomes import require_small

from support.edits import ranked
from support.solvers import ample

ADDING = Instance((3, 3, 0, 0), (3, 2, 1, 0), 2, 2)
DELETING = replace(ranked("3:012 2:210", "borda", 1, "delete"), m=2)


@pytest.mark.parametrize(
    ("solver", "instance", "module", "limit", "just_enough"),
    [
        (cpsat, ADDING, cpsat, "MAX_COUNTS", 4 * 4),
        (cpsat, ADDING, cpsat, "MAX_SUM", 4 * 2 * 3),
        (ilp, ADDING, ilp, "MAX_RUNG", 3),
        (ilp, ADDING, ilp, "MAX_GAIN", 2 * 3),
        (flow, ADDING, flow, "MAX_LEVEL", 2),
        (flow, ADDING, flow, "MAX_CANDIDATES", 4),
        (edit_cpsat, DELETING, cpsat_model, "MAX_ENTRIES", 3 * 2),
        (edit_cpsat, DELETING, cpsat_model, "MAX_SUM", 3 * 5 * 2),
        (edit_enumeration, DELETING, edit_enumeration, "MAX_EDITS", 2),
        (edit_enumeration, DELETING, edit_enumeration, "MAX_CANDIDATES", 3),
    ],
)
def test_each_limit_is_where_it_is_said_to_be(
    solver, instance, module, limit, just_enough, monkeypatch
):
    monkeypatch.setattr(module, limit, just_enough)
    assert solver.solve(instance, ample()).upper == instance.max_level
    monkeypatch.setattr(module, limit, just_enough - 1)
    with pytest.raises(Refusal, check=lambda refusal: refusal.status == "too-large"):
        solver.solve(instance, ample())


@pytest.mark.parametrize(("action", "kinds", "m"), [("delete", 40, 20), ("change", 6, 3)])
def test_too_many_edits_are_not_enumerated(action, kinds, m):
    rankings = [f"{a}{b}" for a in range(7) for b in range(7) if a != b][:kinds]
    instance = ranked(" ".join(f"1:{ranking}" for ranking in rankings), "borda", 1, action)
    with pytest.raises(Refusal, match="too many"):
        edit_enumeration.solve(replace(instance, m=m), ample())


@pytest.mark.parametrize(("x", "m"), [(3, 127), (4, 18), (5, 5), (6, 3), (7, 2), (8, 1), (10, 1)])
def test_enumeration_reaches_the_coalitions_that_the_manual_says(x, m):
    borda = Instance((0,) * x, tuple(range(x))[::-1], 1, m)
    assert require_small(borda) >= 1
    with pytest.raises(Refusal, match="too many multisets"):
        require_small(replace(borda, m=m + 1))


def test_one_ballot_is_predicted_to_have_as_many_outcomes_as_orders():
    assert require_small(Instance((0,) * 4, (3, 2, 1, 0), 1, 0)) == 1
    assert require_small(Instance((0,) * 4, (3, 2, 1, 0), 1, 1)) == 24
    assert require_small(Instance((0,) * 4, (1, 0, 0, 0), 1, 2)) == 10


def test_outcomes_stay_distinct_where_their_keys_pass_64_bits():
    """Two plurality votes among 70: each candidate's gain is one of three, and 3⁷⁰ > 2⁶³."""
    instance = Instance((0,) * 70, (1, *[0] * 69), 1, 2)
    rows = {tuple(row) for rows in enumeration.outcomes(instance, ample()) for row in rows.tolist()}
    assert len(rows) == 70 * 71 // 2


@pytest.mark.parametrize(
    ("module", "name", "wrong", "solve"),
    [
        (edit_enumeration, "recount", 0, edit_enumeration.solve),
        (cpsat_model, "recount", 0, edit_cpsat.solve),
        (one_candidate, "final_scores", [9, 0, 0], one_candidate.place_ranges),
        (one_candidate, "final_scores", [9, 0, 0], lambda i, d: one_candidate.seat_margin(i, 0, d)),
    ],
)
def test_edits_that_do_not_recount_are_an_error(module, name, wrong, solve, monkeypatch):
    monkeypatch.setattr(module, name, lambda *_: wrong)
    with pytest.raises(RuntimeError, match="ballots"):
        solve(DELETING, ample())


def test_an_engine_that_rejects_the_program_declines(monkeypatch):
    def reject(*_):
        raise pulp.PulpSolverError("no integers here\nand more")

    monkeypatch.setattr(pulp.LpProblem, "solve", reject)
    result = ilp.solve(ADDING, ample())
    assert (result.status, result.upper) == ("unsupported", 2)
    assert result.detail == "HiGHS cannot take the program: PulpSolverError: no integers here"
