"""The harness passes nothing that it did not check."""

import json
from dataclasses import replace

import pytest

import unseat
from unseat import Result
from unseat.election.progress import Watch, watching
from unseat.oracle import certified
from unseat.report.harness.comparison import comparison_table, comparison_verdict
from unseat.testing import assert_agrees, check_solver
from unseat.verify.cases.ingredients import Scope
from unseat.verify.comparison import judged, solve_alone
from unseat.verify.fuzzing import shrinker
from unseat.verify.fuzzing.campaign import run_campaign
from unseat.verify.fuzzing.finding_groups import FindingGroups
from unseat.verify.fuzzing.findings import Finding
from unseat.verify.fuzzing.worker_task import Plan
from unseat.verify.judge import judge
from unseat.verify.running.runner import Runner

from support.paths import ROOT

PLUGINS = ROOT / "tests" / "support" / "plugins.py"
GAP = unseat.make_instance([2, 2, 2, 0, 0, 0], "borda", 3, 1)
TRUTH = unseat.solve(GAP)
SMALL = {"max_candidates": 4, "max_m": 2}


@pytest.fixture(autouse=True)
def _brief_shrinking(monkeypatch):
    monkeypatch.setattr(shrinker, "MAX_TRIES", 10)


@pytest.fixture
def late_reference(monkeypatch):
    solve_each = Runner.solve_each

    def late(runner, solvers, instance):
        nothing = Result(0, instance.max_level, None, "timeout", "no answer", solver="certified")
        results = solve_each(runner, solvers, instance)
        return [nothing if result.solver == "certified" else result for result in results]

    return lambda: monkeypatch.setattr(Runner, "solve_each", late)


def right(instance):
    return unseat.solve(instance).k_star


@pytest.mark.parametrize(
    "vacuous",
    [
        lambda instance: {"lower": 0},
        lambda instance: {"lower": -3, "upper": 10**9},
        lambda instance: {"upper": instance.max_level},
        lambda instance: {"ballots": [{"count": instance.m, "top": instance.standings()}]},
    ],
)
def test_a_claim_that_cannot_be_false_is_no_check(vacuous):
    campaign = unseat.fuzz(vacuous, cases=12, **SMALL)
    assert (campaign.passed, campaign.solvers["<lambda>"]["checked"]) == (False, 0)
    assert campaign.vacuous["<lambda>"] > 5
    comparison = unseat.compare(GAP, solvers=vacuous)
    assert [row["checked"] for row in comparison.to_dict()["results"]] == [False, True]
    assert "One answer was checked" in comparison_verdict(comparison)[-1]
    with pytest.raises(AssertionError, match="nothing was checked"):
        assert_agrees(vacuous, GAP)


def test_a_solver_that_seldom_answers_does_not_pass():
    def seldom():
        calls = iter(range(10**6))
        return lambda instance: right(instance) if next(calls) < 3 else None

    options = {"cases": 50, "generator": "uniform", **SMALL}
    campaign = unseat.fuzz(seldom(), **options)
    assert (campaign.passed, campaign.unchecked) == (False, ("<lambda>",))
    assert "checked on only 3 of the 50 cases" in campaign._repr_html_()
    assert unseat.fuzz(seldom(), min_checked=6, **options).passed
    with pytest.raises(AssertionError, match="answered only 3 of 50"):
        check_solver(seldom(), **options)


def test_two_plug_ins_that_agree_do_not_check_each_other():
    late = Result(0, 3, status="timeout", solver="certified")
    comparison = judged(GAP, [Result(2, 2, solver="a"), Result(2, 2, solver="b"), late])
    assert comparison.checked == set()
    assert comparison_table(comparison).rows[2][:3] == ("certified", "", "timeout")


@pytest.mark.parametrize(
    "answer",
    [
        {"k_star": 2, "lower": 7},
        {"k_star": 2, "upper": 1},
        {"k_star": 2, "lower": "2"},
        {"lower": 3, "upper": 2},
        {"lower": 3, "ballots": TRUTH.ballots},
        {"k_star": 1, "ballots": TRUTH.ballots},
        {"k_star": 1, "refutation": TRUTH.refutation},
        {"k_star": 2, "status": "fine"},
        Result(2.0, 2.0),
        4,
    ],
)
def test_an_answer_that_refutes_itself_is_refused(answer):
    result = solve_alone(GAP, lambda instance: answer, 1)
    assert (result.status, result.k_star) == ("crashed", None)
    assert unseat.solve(GAP, solver=lambda instance: answer).status == "crashed"
    assert unseat.compare(GAP, solvers=lambda instance: answer).disagreements


def test_a_function_never_stands_in_for_a_shipped_solver(tmp_path):
    def greedy(instance):
        return 0

    (finding,) = unseat.fuzz(greedy, cases=10, out=tmp_path, **SMALL).findings
    assert finding.solver == "greedy (yours)"
    with pytest.raises(unseat.InputError, match="was a Python function"):
        unseat.replay(tmp_path)
    assert unseat.replay(tmp_path, greedy).findings
    assert unseat.replay(tmp_path, right).passed
    assert "nothing that could be false" in str(unseat.replay(tmp_path, lambda i: {"lower": 0}))
    greedy.__name__ = "certified"
    assert unseat.compare(GAP, solvers=greedy).best.k_star == 2


def test_two_lambdas_have_a_row_each():
    campaign = unseat.fuzz([lambda i: right(i), lambda i: None], cases=10, **SMALL)
    assert campaign.unchecked == ("<lambda> (2)",)
    (fault,) = unseat.compare(GAP, solvers=[lambda i: 2, lambda i: 1]).disagreements
    assert fault.solver == "<lambda> (2)"


def test_a_conflict_keeps_both_plug_ins_and_needs_a_reference(tmp_path, late_reference):
    high, low = f"{PLUGINS}:high", f"{PLUGINS}:low"
    (fault,) = judge(GAP, [Result(2, 2, solver=high), Result(1, 1, solver=low)])
    groups = FindingGroups(tmp_path)
    groups.add([Finding.of(fault, GAP)])
    with Runner(1) as runner:
        groups.shrink(runner, [high, low], ())
    (saved,) = (json.loads(file.read_text()) for file in tmp_path.iterdir())
    assert (saved["version"], saved["cause"], saved["shrunk"]) == (2, "conflict", False)
    assert saved["against"] == ["certified", low]
    assert [found.solver for found in unseat.replay(tmp_path).findings.values()] == [low]
    assert unseat.replay(tmp_path, high).passed
    late_reference()
    assert [found.cause for found in unseat.replay(tmp_path).findings.values()] == ["conflict"]
    replayed = unseat.replay(tmp_path, high)
    assert (replayed.passed, replayed.fixed, len(replayed.unanswered)) == (False, (), 1)


def test_no_finding_is_fixed_by_a_reference_that_timed_out(late_reference):
    late_reference()
    assert unseat.replay(ROOT / "tests/data/version-1/finding.json").unanswered


def test_a_finding_needs_its_witness_whatever_the_message_says():
    claims = [Result(3, 3, solver="my flow solver"), Result(2, 2, solver="cpsat")]
    assert Finding.of(*judge(GAP, claims), GAP).against == ("certified", "cpsat")


def test_version_2_findings_still_replay():
    replayed = unseat.replay(ROOT / "tests/data/version-2/finding.json")
    assert [finding.cause for finding in replayed.findings.values()] == ["too high"]


@pytest.mark.parametrize(
    ("damage", "expected"),
    [
        (lambda r, i: r, "checked"),
        (lambda r, i: replace(r, refutation=None), "attested"),
        (lambda r, i: replace(r, upper=i.max_level, refutation=None, status="timeout"), "open"),
        (lambda r, i: replace(r, status="finished"), "invalid"),
    ],
)
def test_a_campaign_checks_each_certificate_strictly(damage, expected, monkeypatch):
    solve = certified.solve
    monkeypatch.setattr(certified, "solve", lambda i, deadline: damage(solve(i, deadline), i))
    plan = Plan(("certified",), Scope(["borda"], 4, 2), 0, 5.0, "nudged", certified_alone=True)
    campaign = run_campaign(plan, 10, first=100, workers=1)
    proofs = campaign.to_dict()["certificates"]
    assert [f.cause for f in campaign.findings] == ["invalid certificate"] * (expected == "invalid")
    for kind in ("attested", "open"):
        assert bool(proofs[kind]) == (expected == kind)
        assert set(proofs[f"{kind}_cases"]) <= set(range(100, 110))
    assert proofs["checked"] == (0 if expected == "invalid" else 10 - proofs["attested"])
    assert proofs["planted"] > 0
    assert (proofs["planted_met"] == proofs["planted"]) == (expected != "open")


def test_an_interrupted_comparison_keeps_what_it_has():
    told = []

    def tell(subject, lower, upper):
        told.append((lower, upper))
        watch.stopped = True

    with watching(Watch(tell)) as watch:
        comparison = unseat.compare(GAP, solvers=["certified", right, "bound"])
    assert [result.status for result in comparison.results] == ["ok", "timeout", "timeout"]
    assert (told[0], comparison.best.k_star) == ((2, 2), 2)
    assert comparison.results[1].detail == "it was interrupted"


def test_solver_names():
    with pytest.raises(unseat.InputError, match="did you mean 'largest-fit'"):
        unseat.solve(GAP, solver="largestfit")
    with pytest.raises(unseat.InputError, match="HiGHS"):
        unseat.compare(GAP, solvers="pulp:nonesuch")
    result = unseat.solve(GAP, solver="pulp:HiGHS")
    assert (result.solver, result.k_star) == ("pulp:HiGHS", 2)
