import json
import os
import signal
import subprocess
import sys
import time
from random import Random

import pytest
from hypothesis import given, settings

import unseat
from unseat.geometry import passes_lattice_test
from unseat.testing import assert_agrees, check_solver, instances
from unseat.verify.cases.generators import draw_case, generators_for
from unseat.verify.cases.ingredients import Scope
from unseat.verify.cases.planted import lattice_totals
from unseat.verify.fuzzing import finding_groups, shrinker
from unseat.verify.running.solvers import DEFAULT

from support.paths import ROOT

PLUGINS = ROOT / "tests" / "support" / "plugins.py"
FAULTY = ROOT / "benchmarks" / "faulty_solvers.py"
QUICK = ("--workers", 1, "--max-candidates", 40)


@pytest.fixture
def brief(monkeypatch):
    """Give the shrinker few tries. Left alone, it goes on to polish the numbers for seconds."""
    monkeypatch.setattr(shrinker, "MAX_TRIES", 30)


def test_a_short_campaign_over_the_shipped_solvers():
    campaign = unseat.fuzz(cases=600, time_limit=0.25, workers=1)
    assert campaign.findings == ()
    assert campaign.passed
    assert all(campaign.solvers[name]["checked"] for name in DEFAULT)
    assert {sum(counts.values()) for counts in campaign.solvers.values()} == {600}
    assert set(campaign.checks) == {"envelope", "relations", "margin", "sweep", "target", "ranks"}
    proofs = campaign.to_dict()["certificates"]
    assert proofs["checked"] + proofs["attested"] == 600
    assert proofs["planted"] - proofs["open"] <= proofs["planted_met"] <= proofs["planted"]
    assert proofs["planted"] > 50


@pytest.mark.parametrize("generator", generators_for("add"))
def test_generators_keep_to_their_scope_and_their_word(generator):
    rng = Random(generator)
    for _ in range(60):
        case = draw_case(rng, Scope(max_candidates=5, max_m=2), generator)
        instance = case.instance
        assert instance.x <= 5
        assert instance.m <= 2
        assert unseat.make_instance(instance, k=instance.k) == instance  # it passes validation
        assert case.known in (None, unseat.solve(instance, solver="enumerate").k_star)


def test_lattice_totals_pass_the_lattice_test():
    rng = Random(0)
    for ladder in [(5, 4, 3, 2, 1, 0), (9, 3, 3, -3), (2, 2, 2)] * 100:
        m = rng.choice((0, 1, 2, 1000))
        assert passes_lattice_test(lattice_totals(rng, ladder, m), ladder, m)


def test_published_is_caught_shrunk_saved_and_replayed(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(shrinker, "MAX_TRIES", 250)
    run = cli("fuzz", "--solver", "published", "--cases", 200, "--out", "found", "--json")
    findings, files = run.json["findings"], sorted((tmp_path / "found").iterdir())
    assert run.status == 1
    assert {f["solver"] for f in findings} == {"published"}
    assert {"too low", "too high"} <= {f["cause"] for f in findings}
    assert max(len(f["instance"]["scores"]) for f in findings) <= 7
    assert len(files) == len({f["cause"] for f in findings}) == len(findings)
    replayed = cli("replay", "found", "--json")
    assert (replayed.status, len(replayed.json["findings"])) == (1, len(findings))
    assert cli("replay", "found", "--solver", "certified").status == 0
    too_low = next(file for file in files if "published-too-low" in file.name)
    assert cli("compare", too_low, "--solver", "published").status == 1


def test_stored_version_1_findings_still_replay():
    replayed = unseat.replay(ROOT / "tests/data/version-1/finding.json")
    assert [finding.cause for finding in replayed.findings.values()] == ["too low"]
    assert not unseat.replay(ROOT / "tests/data/version-1", f"{PLUGINS}:declines").passed


def test_findings_do_not_depend_on_the_workers(brief):
    one, three = (
        unseat.fuzz(["published"], cases=150, seed=5, max_candidates=6, workers=n) for n in (1, 3)
    )
    assert one.findings == three.findings != ()


@pytest.mark.parametrize(
    ("fault", "rules", "most", "seed"),
    [
        ("bound_as_exact", ["borda"], 8, 0),
        ("bound_at_two", ["borda"], 18, 0),
        ("no_congruence", [], 6, 0),
        ("int64_sums", [], 4, 7),
        ("m_in_16_bits", [], 4, 0),
    ],
)
def test_seeded_faults_are_caught_and_shrunk(fault, rules, most, seed, monkeypatch):
    monkeypatch.setattr(shrinker, "MAX_TRIES", 250)
    campaign = unseat.fuzz(
        [f"{FAULTY}:{fault}"], rules, cases=5000, stop_early=True, seed=seed, workers=1
    )
    smallest = min((finding.instance for finding in campaign.findings), key=lambda i: i.x)
    assert smallest.x <= most
    assert not rules or smallest.points == tuple(range(smallest.x))[::-1]


@pytest.mark.parametrize(
    ("name", "cause", "cases"),
    [
        ("raises", "crash (ZeroDivisionError in plugins.py", 25),
        ("dies", "crash (its process ended with status 3)", 10),
        ("hangs", "hang", 10),
        ("bad_cutoffs", "B_max too high", 10),
    ],
)
def test_the_campaign_goes_on_after_a_finding(name, cause, cases, brief, monkeypatch):
    monkeypatch.setattr(finding_groups, "EXAMPLES", 1)  # each try that fails costs a new process
    options = {"max_candidates": 3, "max_m": 3, "time_limit": 0.3, "workers": 1}
    campaign = unseat.fuzz([f"{PLUGINS}:{name}"], ["borda"], cases=cases, **options)
    assert campaign.findings[0].case + 1 < campaign.cases == cases
    assert campaign.findings[0].cause.startswith(cause)
    assert campaign.findings[0].instance.x == 2


@pytest.mark.parametrize("name", ["correct", "honest_heuristic"])
def test_a_sound_plugin_passes(name, cli, tmp_path):
    run = cli("fuzz", "--solver", f"{PLUGINS}:{name}", "--cases", 200, "--json", *QUICK)
    assert (run.status, run.json["findings"]) == (0, [])
    assert list(tmp_path.iterdir()) == []


def test_a_run_that_checked_nothing_fails(cli):
    run = cli("fuzz", "--solver", f"{PLUGINS}:declines", "--cases", 20)
    assert run.status == 1
    assert "nothing was checked" in " ".join(run.out.split())


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
@pytest.mark.parametrize("stop", [signal.SIGINT, getattr(signal, "SIGKILL", None)])
def test_an_interruption_loses_no_finding(stop, tmp_path):
    words = ["fuzz", "--solver", "published", "--time", "60", "--out", str(tmp_path), "--json"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-m", "unseat", *words], **pipes) as process:
        while not list(tmp_path.glob("*.json")) and process.poll() is None:
            time.sleep(0.02)
        process.send_signal(stop)
        out, err = process.communicate()  # returns once every child has let go of the pipes
    assert "Traceback" not in err
    assert unseat.replay(tmp_path).findings
    assert stop != signal.SIGINT or json.loads(out)["interrupted"]


def test_a_later_campaign_keeps_earlier_findings(tmp_path, brief):
    unseat.fuzz(["published"], cases=25, out=tmp_path)
    before = set(tmp_path.iterdir())
    unseat.fuzz(["published"], ["veto"], cases=25, out=tmp_path)
    assert set() < before < set(tmp_path.iterdir())


def test_the_pytest_helper():
    check_solver(lambda instance: unseat.solve(instance).k_star, "borda", cases=50)
    with pytest.raises(AssertionError, match=r"claims k\* = 0, but"):
        check_solver(lambda instance: 0)
    with pytest.raises(AssertionError, match="answered none"):
        check_solver(lambda instance: None, cases=5)


@settings(max_examples=60)
@given(instances(max_candidates=8))
def test_the_strategies(instance):
    assert_agrees("bound", instance, time_limit=1)
    with pytest.raises(AssertionError, match="is wrong"):
        assert_agrees(lambda i: i.max_level + 1, instance, time_limit=1)


@pytest.mark.parametrize(
    ("rule", "x", "m", "exact"),
    [
        ("approval:3", 12, None, True),
        ("borda", 5, None, True),
        ("borda", 6, None, False),
        ("5,5,5,1,0", 10, None, False),
        ("dowdall", 6, None, False),
        ("borda", 10, 2, None),
        ("borda", 12, 2, False),
    ],
)
def test_check_rule(rule, x, m, exact, cli):
    run = cli(
        "check-rule", rule, "--candidates", x, "--cases", 3, "--json", *(("-m", m) if m else ())
    )
    assert run.json["bound_exact"] is exact
    assert run.status == (exact is False)
    assert run.json["references"]["solvers"]["certified"]["checked"] == 3
    if exact is False:
        found = run.json["counterexample"]
        question = found["scores"], found["points"], found["k"], found["m"]
        assert len(found["scores"]) == x
        assert unseat.solve(*question, "cpsat").k_star < unseat.solve(*question, "bound").upper
    else:
        assert run.json["counterexample"] is None
        assert all(row["complete"] for row in run.json["searched"])


def test_no_answer_is_no_pass():
    instance = unseat.make_instance(range(12), "borda", 3, 5)
    for solver in ("enumerate", lambda instance: None):
        with pytest.raises(AssertionError, match="nothing was checked"):
            assert_agrees(solver, instance)
    assert not unseat.fuzz(lambda instance: None, cases=2)


def test_the_summary_gives_the_sizes_that_a_rule_allows():
    campaign = unseat.fuzz("bound", "1,0,-1", cases=25, workers=1)
    assert (bool(campaign), campaign.candidates) == (True, (2, 3))


def test_check_rule_says_when_time_cut_it_short(cli):
    run = cli("check-rule", "veto", "--candidates", 4, "--cases", 10**6, "--time-limit", 0.01)
    assert "Time ran out before all 1,000,000 cases" in run.out
