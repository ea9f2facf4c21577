"""Who is blamed when claims conflict."""

import sys
from dataclasses import replace
from random import Random

import pytest

import unseat
from unseat import Result
from unseat.election.result import Cutoffs, Span
from unseat.verify.cases.generators import draw_case
from unseat.verify.cases.ingredients import Scope
from unseat.verify.fuzzing.relations import RELATIONS, judge_relation
from unseat.verify.judge import judge, judge_cutoffs, weigh
from unseat.verify.running.solvers import DEFAULT, SOLVERS

from support.paths import ROOT

PLUGINS = ROOT / "tests" / "support" / "plugins.py"
GAP = unseat.make_instance([2, 2, 2, 0, 0, 0], "borda", 3, 1)
TRUTH = unseat.solve(GAP)


@pytest.mark.parametrize(
    ("claim", "cause", "evidence"),
    [
        (Result(1, 1), "too low", "the ballots of certified seat 2"),
        (Result(3, 3), "too high", "the checker confirms that level 3 is impossible"),
        (Result(-1, -1), "too low", "the ballots of certified seat 2"),
        (Result(3, 3, TRUTH.ballots), "failed recount", "its ballots seat 2"),
        (Result(2, 2, ()), "failed recount", "counts sum to 0, not 1"),
        (Result(1, 1, refutation=TRUTH.refutation), "false refutation", "not of level 2"),
        (Result(0, 3, status="crashed", detail="Boom: now"), "crash (Boom)", "Boom: now"),
    ],
)
def test_evidence_convicts_the_right_solver(claim, cause, evidence):
    (fault,) = judge(GAP, [replace(claim, solver="mine"), TRUTH])
    assert (fault.solver, fault.cause) == ("mine", cause)
    assert evidence in fault.why


def test_even_certified_can_be_convicted():
    understated = Result(1, 1, solver="certified")
    (fault,) = judge(GAP, [understated, replace(TRUTH, solver="mine")])
    assert fault.solver == "certified"


def test_conflicts_without_evidence_are_still_reported():
    (fault,) = judge(GAP, [Result(3, 3, solver="mine"), Result(2, 2, solver="cpsat")])
    assert (fault.solver, fault.why) == ("mine", "it claims k* = 3, but cpsat attests k* ≤ 2")


def test_loose_bounds_and_refusals_are_no_disagreement():
    claims = [Result(0, 3, status="timeout"), Result(1, 3), Result(2, 3)]
    assert judge(GAP, [TRUTH, *(replace(r, solver=str(n)) for n, r in enumerate(claims))]) == []


@pytest.mark.parametrize(
    ("claims", "known", "faults", "checked"),
    [
        ({"mine": (2, 1)}, None, [("mine", "crossed bounds")], {"mine"}),
        ({"mine": (-1, -1)}, None, [("mine", "too low")], {"mine"}),
        ({"mine": (1, 1), "yours": (2, 2)}, 1, [("yours", "too high")], {"mine", "yours"}),
        ({"mine": (1, 1), "cpsat": (2, 2)}, None, [("mine", "too low")], {"mine"}),
        (
            {"certified": (1, 1), "enumerate": (2, 2)},
            None,
            [("certified", "too low")],
            {"certified"},
        ),
        ({"mine": (2, 2), "cpsat": (2, 2)}, None, [], {"mine"}),
        ({"mine": (2, 2), "bound": (0, 2)}, None, [], set()),
        ({"mine": (2, 2), "greedy": (2, 3)}, None, [], set()),
    ],
)
def test_who_is_trusted_and_whose_whole_claim_is_confirmed(claims, known, faults, checked):
    found = weigh(GAP, [Result(*ends, solver=name) for name, ends in claims.items()], known)
    assert [(fault.solver, fault.cause) for fault in found.faults] == faults
    assert found.checked == checked


@pytest.mark.parametrize(
    ("b_min", "b_max", "cause"),
    [(4, 7, "B_min too high"), (2, 7, "B_min too low"), (3, 8, "B_max too high")],
)
def test_cutoffs_that_conflict_are_laid_to_the_less_trusted(b_min, b_max, cause):
    right = [Cutoffs(1, Span(3, 3), Span(7, 7))]
    mine = [Cutoffs(1, Span(b_min, b_min), Span(b_max, b_max))]
    (fault,) = judge_cutoffs({"mine": mine, "certified": right, "cpsat": right}, m=2)
    assert (fault.solver, fault.cause, fault.witness) == ("mine", cause, "certified")


def test_flow_must_equal_the_bound():
    claims = {n: [Cutoffs(1, Span(0, None), Span(None, b))] for n, b in (("bound", 5), ("flow", 6))}
    assert [fault.solver for fault in judge_cutoffs(claims, m=2)] == ["flow"]
    assert judge_cutoffs(claims, m=1) == []


@pytest.mark.parametrize("name", RELATIONS)
def test_relations_hold_by_enumeration_and_can_fail(name):
    rng = Random(name)
    for _ in range(60):
        instance = draw_case(rng, Scope(max_candidates=4, max_m=2)).instance
        before, after = (
            unseat.solve(i, solver="enumerate")
            for i in (instance, RELATIONS[name].change(instance))
        )
        assert after.status == "ok"
        assert judge_relation(name, before, after) == [], instance
    assert judge_relation(name, Result(2, 2), Result(0, 0))


@pytest.mark.parametrize("solver", SOLVERS)
def test_every_solver_declines_a_huge_instance_or_answers_it(solver):
    scores = [10**40 * c for c in range(6)]
    # Level 2 needs the outsider on 1e40 to pass the winner on 4e40, at 5 points a ballot.
    result = unseat.solve(scores, "borda", 3, 10**40 // 2 + 1, solver, time_limit=20)
    assert result.status in ("ok", "too-large")
    assert result.lower <= 1 <= result.upper or solver not in DEFAULT


def test_a_missing_library_is_a_status(monkeypatch):
    monkeypatch.delitem(sys.modules, "unseat.reference.ilp", raising=False)
    monkeypatch.setitem(sys.modules, "pulp", None)
    result = unseat.solve(GAP, solver="pulp")
    assert (result.status, result.k_star, result.ballots) == ("unavailable", None, None)


def test_compare_survives_every_kind_of_plugin():
    names = [
        "raises",
        "dies",
        "says_text",
        "boasts",
        "forgets_a_voter",
        "honest_heuristic",
        "declines",
    ]
    solvers = [f"{PLUGINS}:{name}" for name in names]
    comparison = unseat.compare([20, 20, 20, 0, 0, 0], "borda", 3, 3, [*solvers, "certified"])
    assert {
        d.solver.rpartition(":")[2]: d.cause.split(" in ")[0] for d in comparison.disagreements
    } == {
        "raises": "crash (ZeroDivisionError",
        "dies": "crash (its process ended with status 3)",
        "says_text": "crash (bad answer)",
        "boasts": "failed recount",
        "forgets_a_voter": "crash (bad ballots)",
    }
    assert [r.status for r in comparison.results[-3:]] == ["ok", "unsupported", "ok"]


def test_a_plugin_is_stopped_at_the_time_limit():
    result = unseat.solve(GAP, m=3, solver=f"{PLUGINS}:hangs", time_limit=0.2)
    assert (result.status, result.k_star) == ("timeout", None)


def test_a_plugins_word_proves_nothing():
    comparison = unseat.compare(GAP, solvers=["bound", lambda instance: 3])
    assert comparison.disagreements == ()
    assert comparison.to_dict()["k_star"] is None


def test_a_conflict_between_two_plug_ins_is_settled_or_left_open():
    def right(instance):
        return 2

    def low(instance):
        return 1

    assert [d.solver for d in unseat.compare(GAP, solvers=[right, low]).disagreements] == ["low"]
    (fault,) = judge(GAP, [Result(2, 2, solver="right"), Result(1, 1, solver="low")])
    assert str(fault) == "right may be wrong: it claims k* = 2, but low claims k* ≤ 1"


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ({"ballots": [{"count": 1, "ranking": [3, 4, 5]}]}, "'ranking' is none of count, top"),
        ({"lower": 1, "uper": 0}, "'uper' is none of"),
        ([[3, 4, 5, 0, 1, 2]], 'return a list as {"ballots"'),
    ],
)
def test_a_misspelt_answer_is_not_read_as_a_weak_one(answer, cause):
    result = unseat.solve(GAP, solver=lambda instance: answer)
    assert (result.status, cause in result.detail) == ("crashed", True)


def test_a_plug_in_may_return_a_result_s_json_and_empty_groups():
    answer = TRUTH.to_dict()
    answer["ballots"].append({"count": 0, "top": []})
    assert unseat.solve(GAP, solver=lambda instance: answer).ballots == TRUTH.ballots
