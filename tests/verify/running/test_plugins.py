"""What users' solvers and rules may be, and what they are handed."""

import json
import os
import shlex
import threading
from collections import Counter

import numpy as np
import pytest

import unseat
from unseat.election.instance import Instance
from unseat.election.progress import Watch, watching
from unseat.verify.cases.ingredients import with_ballots
from unseat.verify.fuzzing import shrinker
from unseat.verify.running.runner import Runner

from support.paths import ROOT

GAP = unseat.make_instance([2, 2, 2, 0, 0, 0], "borda", 3, 1)
VOTES = {(0, 1, 2, 3): 3, (1, 0, 3, 2): 1, (2, 3, 1, 0): 2, (3, 2, 0, 1): 1}
posix = pytest.mark.skipif(os.name != "posix", reason="needs sh")


def shell(script, kinds=""):
    return f"exec{kinds}:sh -c {shlex.quote(script)}"


@posix
def test_a_program_is_started_once_and_goes_through_no_shell(cli, tmp_path):
    script = 'echo "$1" >> log; while read -r line; do echo "$line" >> log; echo 2; done'
    solver = f"{shell(script)} sh '$HOME;*'"
    with Runner(20) as runner:
        assert [runner.solve(solver, GAP).k_star for _ in range(3)] == [2, 2, 2]
    started, *lines = (tmp_path / "log").read_text().splitlines()
    assert (started, [json.loads(line) for line in lines]) == ("$HOME;*", [GAP.to_dict()] * 3)
    (tmp_path / "gap.json").write_text(lines[0])
    assert cli("solve", "gap.json", "--solver", solver, "--json").json["k_star"] == 2


@posix
def test_what_a_program_may_print(tmp_path):
    answer, solver = tmp_path / "answer", shell(f"read -r line; . {tmp_path}/answer")
    outcomes = {
        "echo 2": ("ok", ""),
        """echo; echo '{"ballots": [[3, 4, 5, 2, 1, 0]]}'""": ("ok", ""),
        "echo null": ("unsupported", "declined"),
        "echo Solving...": ("crashed", "it printed Solving..."),
        "echo 2.0": ("crashed", "it printed 2.0"),
        """echo '{"lower": 1, "lower": 2}'""": ("crashed", "repeats a key"),
        r"printf '\377\n'": ("crashed", r"\xff"),
        "yes no": ("crashed", "it printed no"),
        "exit 4": ("crashed", "status 4"),
        "true": ("crashed", "status 0 and no answer"),
        "sleep 60": ("timeout", "flush"),
    }
    with Runner(20) as runner:
        for script, (status, detail) in outcomes.items():
            answer.unlink(missing_ok=True)  # the last shell may still be reading it
            answer.write_text(script)
            runner.patience[solver] = 0.2 if status == "timeout" else 20
            result = runner.solve(solver, GAP)
            assert (result.status, detail in result.detail) == (status, True), (script, result)


@pytest.mark.parametrize(
    ("solver", "cause"),
    [("exec:", "needs a command"), ("exec:no-such-program 1", "no program"), ("exec:'a", "quot")],
)
def test_a_command_that_cannot_run_is_bad_input(solver, cause):
    with pytest.raises(unseat.InputError, match=cause):
        unseat.solve(GAP, solver=solver)


def test_counts_become_ballots():
    instance = unseat.make_instance([9, 9, 9, 0, 0, 0], "3,2,1", 3, 6)
    by_value = [{0: 6}] * 3 + [{"3": 2, "2": 2, "1": 2}] * 3
    by_position = np.array([[0, 0, 0, 6, 0, 0]] * 3 + [[2, 2, 2, 0, 0, 0]] * 3)
    for counts in (by_value, by_position):
        result = unseat.solve(instance, solver=lambda _, counts=counts: {"counts": counts})
        firsts = Counter(c for ballot in result.ballots for c in [ballot.top[0]] * ballot.count)
        assert (result.lower, result.claim, firsts) == (3, "lower bound", {3: 2, 4: 2, 5: 2})
    wrong = {
        "5 rows for 6": by_value[1:],
        "candidate 0 is on 5 ballots, not 6": [{0: 5}, *by_value[1:]],
        "3 points are given 12 times, not 6": [{3: 6}, *by_value[1:]],
        "'7' is none of 3, 2, 1, 0": [{7: 6}, *by_value[1:]],
        "0 or more": [{0: 7, 1: -1}, *by_value[1:]],
    }
    for cause, counts in wrong.items():
        assert cause in unseat.solve(instance, solver=lambda _, c=counts: {"counts": c}).detail


@pytest.mark.parametrize(
    "kind", [{"action": "change"}, {"action": "delete"}, {"truncate": True}], ids=str
)
def test_a_plug_in_gets_another_kind_only_if_it_asks(kind):
    instance, handed = unseat.make_instance(VOTES, "borda", 2, 2, **kind), []
    truth = unseat.solve(instance)

    def mine(instance):
        handed.append(instance)
        answer = unseat.solve(instance).to_dict()
        return {key: answer.get(key) for key in ("ballots", "removed")}

    comparison = unseat.compare(instance, solvers=[mine, "reverse", "certified"])
    assert [r.status for r in comparison.results] == ["unsupported", "unsupported", "ok"]
    assert comparison.best.removed == truth.removed
    campaign = unseat.fuzz(mine, cases=3, max_candidates=4, max_m=2, **kind)
    assert (campaign.passed, handed) == (False, [])
    assert "does not declare" in campaign.declined["mine"]
    mine.accepts = [kind.get("action", "truncate")]
    result = unseat.compare(instance, solvers=mine).results[0]
    assert (result.lower, result.ballots) == (truth.k_star, truth.ballots)
    assert (result.removed, truth.k_star > 0) == (truth.removed, True)
    assert unseat.fuzz(mine, cases=12, max_candidates=4, max_m=2, **kind).passed


@pytest.mark.parametrize("action", ["add", "change", "delete"])
def test_the_fuzzer_draws_only_what_a_plug_in_accepts(action):
    handed = []

    def mine(instance):
        handed.append(instance)
        return {"lower": 0}

    mine.accepts = [action]
    campaign = unseat.fuzz(mine, cases=40, max_candidates=3, max_m=1, action=action)
    assert (campaign.declined.get("mine"), campaign.vacuous["mine"]) == (None, 40)
    assert len(handed) == 40 + sum(campaign.checks["relations"].values())


def test_a_finding_keeps_a_voter():
    def mine(instance):
        return -1

    mine.accepts = ["delete"]
    (finding,) = unseat.fuzz(mine, cases=1, max_candidates=3, max_m=1, action="delete").findings
    assert (finding.instance.x, [len(p.order) * p.count for p in finding.instance.profile]) == (
        2,
        [1],
    )


@pytest.mark.parametrize("key", ["order", "ranking"])
@pytest.mark.parametrize("attribute", ["order", "ranking"])
def test_order_and_ranking_both_work(key, attribute):
    def mine(instance):
        return {"removed": [{"count": 2, key: getattr(instance.profile[0], attribute)}]}

    mine.accepts = ["delete"]
    result = unseat.solve(VOTES, "borda", 2, 2, mine, action="delete")
    assert (result.lower, result.removed[0].ranking) == (2, [0, 1, 2, 3])


def test_sums_go_only_to_a_plug_in_that_asks_for_them(tmp_path, monkeypatch):
    monkeypatch.setattr(shrinker, "MAX_TRIES", 60)
    question = Instance((0, 0), (), 1, 1, action="delete", marks=())
    instance = with_ballots(question, [(1, (9, 0)), (2, (1, 3))])

    def mine(instance):
        return {"removed": [instance.marks[0]._replace(count=min(instance.m, 1))], "upper": 0}

    mine.accepts = ["delete"]
    assert 'accepts "sum"' in unseat.solve(instance, solver=mine).detail
    mine.accepts = ["sum"]
    assert "ballots of mine seat 1" in unseat.compare(instance, solvers=mine).disagreements[0].why
    options = {"action": "delete", "cases": 12, "max_candidates": 4, "out": tmp_path}
    campaign = unseat.fuzz(mine, "sum", **options)
    assert ([f.cause for f in campaign.findings], "mine" in campaign.declined) == (
        ["too low"],
        False,
    )
    assert campaign.findings[0].instance.x == 2
    assert not unseat.replay(tmp_path, mine).passed
    assert unseat.replay(tmp_path, "certified").passed


@posix
def test_a_program_declares_what_it_accepts_in_its_name():
    instance = unseat.make_instance(VOTES, "borda", 2, 2, action="delete")
    script = """read -r line; echo '{"removed": [{"count": 2, "ranking": [0, 1, 2, 3]}]}'"""
    assert unseat.solve(instance, solver=shell(script)).status == "unsupported"
    result = unseat.solve(instance, solver=shell(script, "+delete"))
    assert (result.lower, result.ballots, result.removed[0].count) == (2, (), 2)


def test_a_loop_keeps_its_process_until_the_code_changes(tmp_path):
    (tmp_path / "loop_helper.py").write_text("ANSWER = 2")
    (tmp_path / "mine.py").write_text(
        "import os, loop_helper\n"
        "solve = lambda i: {'k_star': loop_helper.ANSWER, 'detail': str(os.getpid())}"
    )

    def run():
        result = unseat.compare(GAP, solvers=f"{tmp_path}/mine.py:solve").results[0]
        return result.k_star, result.detail

    first = run()
    assert run() == run() == first
    (tmp_path / "loop_helper.py").write_text("ANSWER = 1 + 0")
    assert (first[0], run()[0]) == (2, 1)


def test_an_interruption_stops_a_plug_in_that_hangs():
    with watching(Watch(print)) as watch, Runner(600) as runner:
        solver = f"{ROOT}/tests/support/plugins.py:hangs"
        runner.require([solver])
        threading.Timer(0.1, setattr, (watch, "stopped", True)).start()
        result = runner.solve(solver, unseat.make_instance(GAP, m=3))
    assert (result.status, result.detail) == ("timeout", "it was interrupted")


def test_a_family_of_rules_is_fuzzed_and_never_run_from_a_finding(write, tmp_path, monkeypatch):
    monkeypatch.setattr(shrinker, "MAX_TRIES", 30)
    code = f"open({str(tmp_path / 'ran')!r}, 'w').close()\n"
    rules = write("rules.py", code + "squares = lambda x: [n * n for n in range(x)][::-1]")

    def squares(x):
        return [n * n for n in range(x)][::-1]

    for rule, name in ((squares, "squares"), (f"{rules}:squares",) * 2):
        options = {"cases": 10, "max_candidates": 5, "out": tmp_path / "found"}
        (finding,) = unseat.fuzz(lambda instance: 0, rule, **options).findings
        assert (finding.rule, list(finding.instance.points)) == (name, squares(finding.instance.x))
    (tmp_path / "ran").unlink()
    rules.write_text(code)
    assert unseat.replay(tmp_path / "found", "certified").passed
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    ("family", "cause"),
    [(range, "must not rise"), (lambda x: [1, 0], "returns 2 points"), (lambda x: 1 / 0, "raises")],
)
def test_a_broken_family_is_an_error_everywhere(family, cause):
    for use in (
        lambda: unseat.fuzz("bound", family, cases=5),
        lambda: unseat.check_rule(family, range(3, 5)),
        lambda: unseat.bench(suites="urn:1", rules=family),
    ):
        with pytest.raises(unseat.InputError, match=cause):
            use()


def test_check_rule_over_a_range(cli):
    words = "check-rule", "borda", "--candidates", "5-6", "--cases", 1
    strict, lenient = cli(*words, "--json"), cli(*words, "--allow-inexact")
    verdicts = [(size["candidates"], size["bound_exact"]) for size in strict.json["sizes"]]
    assert (strict.status, verdicts) == (1, [(5, True), (6, False)])
    assert (lenient.status, "NOT exact for borda on 6" in lenient.out) == (0, True)
    for wrong in ("6-5", "1-3", "4-9999", "many"):
        assert cli("check-rule", "borda", "--candidates", wrong).status == 2


def test_check_rule_over_a_parameter(cli):
    """truncated-borda:2 gives the top three 2, 1, 0, and one such ballot cannot give 1, 1, 1."""
    run = cli("check-rule", "truncated-borda:1..2", "--candidates", 6, "--cases", 1)
    rows = [line.split()[:4] for line in run.out.splitlines() if line.startswith("truncated")]
    assert rows == [
        ["truncated-borda:1", "6", "exact", "1"],
        ["truncated-borda:2", "6", "not", "exact"],
    ]
    assert (run.status, "NOT exact for truncated-borda:2 on 6" in run.out) == (1, True)


@posix
def test_a_second_line_is_not_taken_for_the_next_answer():
    solver = shell(r"while read -r line; do printf '2\n1\n'; done")
    with Runner(20) as runner:
        results = [runner.solve(solver, GAP) for _ in range(4)]
    assert any("it also printed" in result.detail for result in results)
