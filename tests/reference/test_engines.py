"""`pulp` believes an engine's "infeasible" only where that has been tested."""

from dataclasses import replace
from threading import Event

import pulp
import pytest

from unseat.election.errors import InputError
from unseat.election.instance import Instance
from unseat.election.result import Refusal
from unseat.reference import engines, ilp
from unseat.verify.cases.ingredients import Scope
from unseat.verify.fuzzing.worker_task import Plan

from support.solvers import SMALL, Countdown, ample, solved

TWO_OF_THREE = replace(SMALL, scores=(12, 11, 9, 5, 2, 2))
CLUSTERED = Instance((30000, 90002, 9, 90001, 89999, 0), (30000, 29997, 3, 1, 0, 0), 3, 4)


def test_the_program_that_cbc_calls_infeasible():
    assert solved(ilp, CLUSTERED).k_star == 3


@pytest.mark.parametrize(
    "instance",
    [CLUSTERED, Instance((99,) * 10 + (0,) * 21, tuple(range(31))[::-1], 10, 1)],
    ids=["points", "candidates"],
)
def test_a_false_infeasible_beyond_the_tested_range_is_no_claim(instance, monkeypatch):
    monkeypatch.setattr(engines, "run", lambda *_: "infeasible")
    result = solved(ilp, instance)
    assert (result.upper, result.claim, result.k_star) == (instance.max_level, "lower bound", None)
    assert "tested only up to" in result.detail


def test_an_untested_engine_claims_its_ballots_alone(monkeypatch):
    assert solved(ilp, TWO_OF_THREE).k_star == 2
    monkeypatch.setattr(engines, "TESTED", {})
    result = solved(ilp, TWO_OF_THREE)
    assert (result.lower, result.upper, result.claim) == (2, 3, "lower bound")
    assert "has not been tested" in result.detail


def test_an_engine_that_gives_no_verdict_proves_nothing(monkeypatch):
    monkeypatch.setattr(engines, "run", lambda *_: "unknown")
    assert solved(ilp, TWO_OF_THREE).upper == 3


@pytest.mark.parametrize("engine", pulp.listSolvers(onlyAvailable=True))
def test_every_installed_engine_brackets_the_answer(engine):
    result = ilp.solve(TWO_OF_THREE, ample(), engine=engine.lower())
    assert result.lower <= 2 <= result.upper
    assert result.upper == (2 if engine in engines.TESTED else 3)
    assert result.status == ("unsupported" if engine == "GLOP" else "ok")  # it has no integers


@pytest.mark.parametrize(("name", "fault"), [("HiGS", "unknown"), ("CHOCO_CMD", "not installed")])
def test_a_missing_engine_is_reported_with_the_available_ones(name, fault):
    with pytest.raises(InputError, match=f"{fault}.*HiGHS"):
        engines.require_engine(name)
    with pytest.raises(Refusal, check=lambda refusal: refusal.status == "unavailable"):
        ilp.solve(SMALL, ample(), engine=name)


def test_an_engine_that_overruns_is_left_behind(monkeypatch):
    class Stuck:
        def solve(self, _solver):
            return released.wait(60)

    released = Event()
    monkeypatch.setattr(engines, "_GRACE", 0)
    with pytest.raises(Refusal, match="no answer within"):
        engines.run(Stuck(), "HiGHS", Countdown(1))
    released.set()


def test_pulp_declines_ballots_that_stop_early():
    with pytest.raises(Refusal, match="complete ballots only"):
        ilp.solve(replace(SMALL, truncate=True), ample())


def test_pulp_gets_more_of_the_cases_that_aim_at_it():
    plan = Plan((), Scope(), 0, 1.0)
    due = {g: sum("pulp" in plan.solvers(n, g) for n in range(100)) for g in ("edge", "clustered")}
    assert due == {"edge": 2, "clustered": 20}
