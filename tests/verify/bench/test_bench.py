"""Runs over many instances."""

import csv
import json
import os
import subprocess
import sys
from hashlib import sha256

import pytest

import unseat
from unseat.report.bench import charts, markup
from unseat.report.bench.report import BenchReport
from unseat.report.render.table import Table
from unseat.testing import assert_unchanged
from unseat.verify.bench import summary
from unseat.verify.bench.entries import Crossing, cross
from unseat.verify.bench.runs import Run
from unseat.verify.bench.saved import changes
from unseat.verify.bench.sources import suite_sources
from unseat.verify.cases.suites import SUITES

from support.paths import ROOT

PLUGINS = ROOT / "tests" / "support" / "plugins.py"
SAVED = ROOT / "tests" / "data" / "version-2" / "run.json"
SAVED_AS = {"suites": "paper:4", "solvers": ["reverse"], "m": "critical", "workers": 1}
GAP = {"scores": [2, 2, 2, 0, 0, 0], "points": "borda", "k": 3, "m": 1}
RUN = Run("e", "borda", 3, 1, "mine", "ok", 2, 3, 1.0, "lower bound", 2, 6)


@pytest.fixture
def no_plots(monkeypatch):
    """Drawing takes longer than these runs do."""
    monkeypatch.setattr(BenchReport, "files", lambda self: {})


def answers(runs):
    return [run._replace(seconds=0) for run in runs]


def test_a_run_writes_results_for_a_paper(cli, write, tmp_path):
    (tmp_path / "data").mkdir()
    write("data/=gap.json", GAP)
    write("data/broken.json", "{")
    write("<b>_$x$.py", "solve = lambda instance: {'lower': 1}")
    words = ["data", "absent.soi", "--solver", "<b>_$x$.py:solve", "-m", 1, "-m", 2, "-k", 3]
    run = cli("bench", *words, "-k", 6, "--workers", 1, "--out", "data/out", "--json")
    solvers = {row.pop("solver"): row for row in run.json["solvers"]}
    assert (run.status, run.json["disagreements"], run.json["changes"]) == (0, [], [])
    assert {"greedy", "largest-fit", "certified"} < set(solvers)
    mine = solvers["<b>_$x$.py:solve"]  # k* is 2 and 3
    assert (mine["instances"], mine["optimal"], mine["mean_gap"]) == (2, 0, 1.5)
    causes = {row["instance"]: row["cause"] for row in run.json["skipped"]}
    assert "not valid JSON" in causes["data/broken.json"]
    assert "k must be" in causes["data/=gap.json"]
    assert len(causes) == 3
    out = tmp_path / "data" / "out"
    with (out / "runs.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["solver"] == "certified"]
    assert [(r["rule"], r["m"], r["lower"]) for r in rows] == [
        ("borda", "1", "2"),
        ("borda", "2", "3"),
    ]
    page = (out / "report.html").read_text()
    assert (page.count("<img"), "<b>" in page) == (3, False)
    assert all(fact in page for fact in ("unseat bench data absent.soi", "--seed 0", "numpy"))
    assert "&lt;b&gt;_$x$.py:solve" in (out / "cactus.svg").read_text()
    assert (out / "gap.pdf").read_bytes().startswith(b"%PDF")
    assert all(file.name in run.err for file in out.iterdir())
    assert len(run.json["written"]) == len(list(out.iterdir())) == 11


def test_a_run_survives_a_crash_a_hang_and_a_hog(tmp_path, no_plots):
    solvers = [f"{PLUGINS}:{name}" for name in ("dies", "hog", "hangs")]
    options = {"baselines": False, "memory_limit": 150, "time_limit": 1.5, "workers": 1}
    instance = unseat.make_instance([9, 0], "borda", 1, 1)
    found = unseat.bench(instance, solvers=solvers, m=[3, 10], out=tmp_path, **options)
    assert [run.status for run in found.runs] == ["crashed", "crashed", "timeout", *["ok"] * 5]
    assert [(row.answered, row.timeouts, row.wrong) for row in found.solvers] == [
        (1, 0, 1),
        (1, 0, 1),
        (1, 1, 0),
        (2, 0, 0),
    ]
    assert (found.passed, found.disagreements[1].fault) == (False, "crash (out of memory)")
    dies = found.to_dict()["disagreements"][0]["finding"]
    assert unseat.replay(dies).findings


def test_critical_sizes_are_the_smallest_that_reach_each_level():
    found = unseat.bench(suites="urn:2", solvers="reverse", m="critical", workers=1)
    for source in suite_sources("urn:2", 0):
        election = source.load().election
        by_size = [unseat.solve(election, m=m).k_star for m in range(60)]
        steps = [m for m in range(1, 60) if by_size[m] > by_size[m - 1]]
        assert by_size[-1] == election.k
        assert sorted({run.m for run in found.runs if run.instance == source.name}) == steps


def test_changed_ballots_are_run_by_those_that_can():
    found = unseat.bench(suites="paper:3", action="change", m=1, workers=1)
    assert [(row.solver, row.answered) for row in found.solvers] == [
        ("greedy", 3),
        ("certified", 3),
    ]
    found = unseat.bench(suites="paper:3", solvers="reverse", truncate=True, workers=1)
    assert "declined 3 instances, because it takes complete ballots only" in found._repr_html_()


@pytest.mark.parametrize(
    ("name", "digest"),
    [
        ("paper", "v1 f7131b67"),
        ("paper-large", "v1 648b55b5"),
        ("impartial", "v1 28fbb350"),
        ("mallows", "v1 d708e94b"),
        ("urn", "v1 600fdb4c"),
        ("hard-dowdall", "v1 ca12d664"),
        ("hard-borda", "v1 52ed0a5d"),
    ],
)
def test_a_suite_changes_only_with_its_version(name, digest):
    entries = [cross(Crossing(), source).entries[0] for source in suite_sources(f"{name}:3", 0)]
    drawn = sha256("".join(entry.digest for entry in entries).encode()).hexdigest()[:8]
    assert f"v{SUITES[name].version} {drawn}" == digest
    assert cross(Crossing(), next(suite_sources(name, 1))).entries[0].digest != entries[0].digest
    assert all((entry.known == entry.instance.k) == name.startswith("hard") for entry in entries)


def test_a_suite_written_out_holds_the_same_instances(cli):
    run = cli("bench", "--suite", "paper:3", "--rule", "dowdall", "--instances-only", "--out", "s")
    assert (run.status, "3 instance files" in run.err) == (0, True)
    options = {"solvers": "certified", "workers": 1}
    drawn, read = (
        unseat.bench(suites="paper:3", rules="dowdall", **options),
        unseat.bench("s", **options),
    )
    assert [run.digest for run in drawn.runs] == [run.digest for run in read.runs]
    assert changes(drawn.runs, read.runs) == []


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_a_killed_run_resumes_with_the_same_answers(cli, write, tmp_path, no_plots):
    write(
        "mine.py",
        "import os, time, unseat\n"
        "def solve(instance):\n"
        "    print(instance.m, file=open('calls', 'a'))\n"
        "    while instance.m == 30 and 'STALL' in os.environ:\n"
        "        print('stalled', flush=True), time.sleep(60)\n"
        "    return unseat.solve(instance).k_star + (instance.m == 2)\n",
    )
    write("gap.json", GAP | {"scores": [90, 80, 70, 0, 0, 0]})
    words = ["bench", "gap.json", "--solver", "mine.py:solve", "--no-baselines", "--json"]
    words += ["--time-limit", "100", *(f"-m{m}" for m in range(1, 41))]
    command = [sys.executable, "-m", "unseat", *words, "--workers", "1", "--out", "cut"]
    with subprocess.Popen(
        command, stderr=subprocess.PIPE, env=os.environ | {"STALL": ""}
    ) as killed:
        assert b"stalled\n" in iter(killed.stderr.readline, b"")
        killed.kill()
        killed.communicate()  # returns once every child has let go of the pipe
    assert cli(*words, "--out", "new", "--against", "cut").status == 2
    with (tmp_path / "cut" / "unfinished.jsonl").open("a") as journal:
        journal.write('[["gap.json", "bor')
    (tmp_path / "calls").unlink()
    resumed = cli(*words, "--workers", 2, "--out", "cut").json
    assert len((tmp_path / "calls").read_text().split()) == 40 - resumed["resumed"] < 40
    whole = cli(*words, "--workers", 1, "--out", "whole", "--against", "cut").json
    assert (whole["resumed"], whole["changes"], whole["instances"]) == (0, [], 40)
    runs = (
        json.loads((tmp_path / out / "run.json").read_text())["runs"] for out in ("cut", "whole")
    )
    cut, uncut = (answers(Run(*row) for row in rows) for rows in runs)
    assert cut == uncut
    assert [fault["m"] for fault in resumed["disagreements"]] == [2]
    assert os.listdir("cut/findings") == os.listdir("whole/findings")


def test_an_edited_solver_or_a_finished_run_is_not_resumed(write, tmp_path, no_plots):
    solver = write("mine.py", "solve = lambda instance: {'lower': 0}")
    options = {"suites": "paper:9", "solvers": f"{solver}:solve", "baselines": False}
    options |= {"out": tmp_path / "out", "workers": 1}

    def interrupt(done, total, label):
        if done and label.startswith("instances"):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        unseat.bench(progress=interrupt, **options)
    assert [unseat.bench(**options).resumed for _ in "ab"] == [1, 0]
    with pytest.raises(KeyboardInterrupt):
        unseat.bench(progress=interrupt, **options)
    solver.write_text("solve = lambda instance: None")
    assert unseat.bench(**options).solvers[0].declined == 9


def test_a_changed_rule_shows_against_a_saved_run(cli, write, no_plots):
    write("gap.json", GAP)
    words = "bench", "gap.json", "--rule", "rule.py:f", "--solver", "certified", "--workers", 1
    write("rule.py", "f = lambda x: range(x)[::-1]")
    assert cli(*words, "-m", 1, "-m", 2, "--out", "old").status == 0
    assert cli(*words, "--out", "old", "--against", "old/run.json").status == 2
    write("rule.py", "f = lambda x: [0] * x")
    run = cli(*words, "-m", 1, "--out", "new", "--against", "old", "--json")
    changed, missing = run.json["changes"]
    assert (run.status, changed["kind"], missing["kind"], missing["m"]) == (
        1,
        "changed",
        "missing",
        2,
    )
    assert (changed["before"]["lower"], changed["after"]["lower"]) == (2, 0)
    assert unseat.solve(unseat.read(changed["file"])).k_star == 0


@pytest.mark.parametrize(
    ("before", "after", "kinds"),
    [
        ({}, {"seconds": 99.0}, []),
        ({}, {"lower": 3}, ["changed"]),
        ({}, {"status": "timeout"}, ["unsettled"]),
        ({}, {"solver": "other"}, ["missing"]),
        ({"status": "timeout", "lower": 0}, {}, []),
        ({"status": "timeout"}, {"lower": 1, "upper": 1}, ["changed"]),
    ],
)
def test_what_counts_as_a_change(before, after, kinds):
    assert [c.kind for c in changes([RUN._replace(**before)], [RUN._replace(**after)])] == kinds


def test_the_pytest_form_and_the_stored_format(write):
    assert_unchanged(SAVED, **SAVED_AS)
    with pytest.raises(AssertionError, match=r"paper-v1/0-0003 .* is no longer there"):
        assert_unchanged(SAVED, **SAVED_AS | {"suites": "paper:3"})
    stored = json.loads(SAVED.read_text())
    damages = {"version 2": {"version": 2}, "altered": {"runs": []}, "a list of": {"runs": [[1]]}}
    for cause, damage in damages.items():
        with pytest.raises(unseat.InputError, match=cause):
            assert_unchanged(write("run.json", stored | damage), **SAVED_AS)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ((), "nothing to run on"),
        (("--suite", "malows"), "did you mean 'mallows'"),
        (("--suite", "urn", "--rule", "bordo"), "unknown rule"),
        (("--suite", "urn", "-m", "crit"), "'crit'"),
        (("--suite", "urn", "--truncate", "--ties", "average"), "--truncate"),
        (("code.json",), "cannot name the code"),
    ],
)
def test_bad_input(words, cause, cli, write):
    write("code.json", GAP | {"points": "rule.py:f"})
    run = cli("bench", *words, "--workers", 1, "--out", "out")
    assert (run.status, cause in run.err) == (2, True), run.err


def test_the_summary_counts_each_run_once():
    runs = [
        RUN,
        RUN._replace(lower=0),
        RUN._replace(k_star=None),
        RUN._replace(status="timeout", seconds=10.0),
        RUN._replace(status="unsupported"),
        RUN._replace(fault="failed recount"),
    ]
    (row,) = summary.summaries(runs, time_limit=10)
    assert (row.answered, row.timeouts, row.declined, row.wrong) == (3, 1, 1, 1)
    assert (row.optimal, row.proven, row.share.value, row.gap.value) == (1, 5, 0.2, 1)
    assert (row.seconds, row.par2) == (15, (3 + 3 * 20) / 6)


def test_the_intervals():
    for successes, trials in ((81, 263), (0, 20), (29, 29)):
        # Wilson's ends are the shares from which the observed one is 1.96 standard errors away.
        observed, *ends = summary.share(successes, trials)
        assert ends[0] < ends[1]
        for end in ends:
            assert (observed - end) ** 2 == pytest.approx(1.959964**2 * end * (1 - end) / trials)
    assert summary.mean([0, 2] * 200) == pytest.approx((1, 1 - 0.098, 1 + 0.098), abs=0.01)


def test_the_plots_count_only_optimal_answers():
    rival = RUN._replace(solver="rival", seconds=4.0)
    second = [RUN._replace(m=2, lower=1, seconds=0.1), rival._replace(m=2)]
    runs = [RUN, rival, *second]
    assert charts.time_ratios(runs) == {"mine": [1], "rival": [1, 4]}
    assert [list(line.get_ydata()) for line in charts.cactus(runs).axes[0].lines] == [
        [1],
        [4, 4],
    ]
    assert [line.get_ydata()[-1] for line in charts.profile(runs).axes[0].lines] == [0.5, 1]
    assert [line.get_ydata()[0] for line in charts.gap_by_size(runs).axes[0].lines] == [
        0.5,
        0,
    ]


def test_names_stay_text_in_tables():
    table = Table(("solver", "share"), [(r"[a|b]_\input{x} --y", "5% (1–9)")], numeric=(1,))
    assert markup.markdown(table).splitlines()[1:] == [
        "| --- | ---: |",
        r"| \[a\|b\]\_\\input{x} --y | 5% (1–9) |",
    ]
    escaped = r"{[}a\textbar{}b]\_\textbackslash{}input\{x\} -{}-y & 5\% (1--9) \\"
    assert escaped in markup.latex(table).splitlines()


def test_a_misspelt_keyword_gets_a_suggestion():
    with pytest.raises(unseat.InputError, match="did you mean 'rules'"):
        unseat.bench(suites="urn:1", rule="borda")
