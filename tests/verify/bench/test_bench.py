"""Runs over many instances."""

import csv
import json
import os
import shutil
import subprocess
import sys
import time
from hashlib import sha256

import matplotlib
import pytest

import unseat
from unseat.report.bench import files
from unseat.testing import assert_unchanged
from unseat.verify.bench import session
from unseat.verify.bench.entries import Crossing, cross
from unseat.verify.bench.runs import Run
from unseat.verify.bench.saved import changes, load_runs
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
    monkeypatch.setattr(files, "_plot_files", lambda bench: {})


def answers(runs):
    return [run._replace(seconds=0) for run in runs]


def test_a_run_writes_results_for_a_paper(cli, write, tmp_path):
    (tmp_path / "data").mkdir()
    write("data/=gap.json", GAP)
    write("data/broken.json", "{")
    write("<b>_$x$.py", "solve = lambda instance: {'lower': 1}")
    words = ["data", "absent.soi", "--solver", "<b>_$x$.py:solve", "-m", 1, "-m", 2, "-k", 3]
    with matplotlib.rc_context({"text.usetex": True}):
        run = cli("bench", *words, "-k", 6, "--workers", 1, "--out", "data/out", "--json")
    solvers = {row.pop("solver"): row for row in run.json["solvers"]}
    assert (run.status, run.json["disagreements"], run.json["changes"]) == (0, [], [])
    assert {"greedy", "largest-fit", "certified"} < set(solvers)
    mine = solvers["<b>_$x$.py:solve"]  # k* is 2 and 3
    assert (mine["instances"], mine["optimal"], mine["mean_gap"]) == (2, 0, 1.5)
    causes = {row["instance"]: row["cause"] for row in run.json["skipped"]}
    assert "not valid JSON" in causes["data/broken.json"]
    assert "k must be" in causes["data/=gap.json"]
    assert (len(causes), "Left out absent.soi" in run.err) == (3, True)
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
    assert len(run.json["written"]) == len(list(out.iterdir())) == 13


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
        journal.write('["0123", [["gap.json", "bor')
    (tmp_path / "calls").unlink()
    resumed = cli(*words, "--workers", 2, "--out", "cut").json
    assert len((tmp_path / "calls").read_text().split()) == 40 - resumed["resumed"] < 40
    whole = cli(*words, "--workers", 1, "--out", "whole", "--against", "cut").json
    assert not (tmp_path / "cut" / "unfinished.jsonl").exists()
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
    assert (changed["direction"], missing["direction"]) == ("different", "missing")
    assert unseat.solve(unseat.read(changed["file"])).k_star == 0


@pytest.mark.parametrize(
    ("before", "after", "change"),
    [
        ({}, {"seconds": 99.0}, None),
        ({}, {"lower": 1}, "changed worse"),
        ({"lower": 0}, {"lower": 1}, "changed better"),
        ({}, {"lower": 3, "fault": "too high"}, "changed worse"),
        ({"lower": 3, "fault": "too high"}, {"lower": 0}, "changed better"),
        (
            {"lower": 0, "upper": 2, "claim": "upper bound"},
            {"claim": "upper bound"},
            "changed worse",
        ),
        ({"k_star": None}, {"lower": 3, "k_star": None}, "changed better"),
        ({"k_star": None}, {"lower": 1}, "changed worse"),
        ({"k_star": None}, {"lower": 1, "digest": "other"}, "changed different"),
        ({}, {"lower": 1, "k_star": 1, "digest": "other"}, "changed different"),
        ({}, {"status": "timeout"}, "unsettled worse"),
        ({}, {"solver": "other"}, "missing missing"),
        ({"status": "timeout", "lower": 0}, {}, None),
        ({"status": "timeout"}, {"lower": 1, "upper": 1}, "changed better"),
    ],
)
def test_what_counts_as_a_change(before, after, change):
    found = changes([RUN._replace(**before)], [RUN._replace(**after)])
    assert [f"{each.kind} {each.direction}" for each in found] == ([change] if change else [])


def test_many_changes_are_counted_and_the_rest_go_to_a_file(cli, write, tmp_path, no_plots):
    write("easy.json", {"scores": [1, 1, 0, 0], "points": "borda", "k": 2})  # k* is 2
    words = ["bench", "easy.json", "--solver", "mine.py:f", "--no-baselines", "--workers", 1]
    words += [f"-m{m}" for m in range(10, 18)]
    write("mine.py", "f = lambda instance: {'lower': 1}")
    cli(*words, "--out", "old")
    write("mine.py", "f = lambda instance: {'lower': {10: 1, 11: 2, 12: 2}.get(instance.m, 0)}")
    run = cli(*words, "--out", "new", "--against", "old")
    lines = run.out.splitlines()
    assert lines[0] == "Of 16 saved answers: 5 worse, 2 better."
    assert lines[1] == "WORSE: easy.json (borda, k = 2, m = 13): mine.py:f was ≥ 1, and is now ≥ 0."
    assert (run.out.count("WORSE"), "BETTER" in run.out) == (5, False)
    assert f"… and 2 more. All are in {os.path.join('new', 'changes.csv')}" in lines
    assert (run.status, lines[-1]) == (1, "No disagreement. 7 changes in 16 saved answers.")
    with (tmp_path / "new" / "changes.csv").open(encoding="utf-8-sig") as file:
        rows = [(r["direction"], r["m"], r["before"], r["after"]) for r in csv.DictReader(file)]
    assert rows[4:] == [
        ("worse", "17", "≥ 1", "≥ 0"),
        *(("better", m, "≥ 1", "2") for m in ("11", "12")),
    ]


def test_a_released_journal_goes_on_whatever_command_comes_between(cli, tmp_path, no_plots):
    (tmp_path / "out").mkdir()
    journal = shutil.copy(SAVED.with_name("unfinished.jsonl"), tmp_path / "out")
    words = ["bench", "--solver", "reverse", "-m", "critical", "--workers", 1, "--out", "out"]
    for wrong in (["no-such-folder"], ["--suite", "paper:4", "-k", 99]):
        assert cli(*words, *wrong).status == 2
    other = cli(*words, "--suite", "paper:4", "--time-limit", 99)
    assert (other.status, "none resumed" in other.err, "stays there" in other.err) == (
        0,
        True,
        True,
    )
    found = cli(*words, "--suite", "paper:4", "--against", SAVED, "--json")
    assert (found.json["resumed"], found.json["changes"], found.json["instances"]) == (1, [], 6)
    assert ("sized" in found.err, os.path.exists(journal)) == (False, False)
    assert json.loads((tmp_path / "out" / "run.json").read_text())["runs"][0][8] == 0.000229


def test_one_misspelt_path_of_two_loses_no_answer(write, tmp_path, no_plots):
    paths = [write("a.json", GAP), write("b.json", GAP | {"m": 2}), write("c.json", GAP | {"m": 3})]
    options = {"solvers": "certified", "out": tmp_path / "out", "workers": 1}

    def interrupt(done, total, label):
        if done >= 2 and label.startswith("instances"):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        unseat.bench(paths, progress=interrupt, **options)
    assert unseat.bench([paths[0], "b.jsno"], **options).resumed == 1
    assert [unseat.bench(paths, **options).resumed > 1 for _ in "ab"] == [True, False]


@pytest.mark.parametrize(
    ("solver", "solving"), [("reverse", (2, "there")), (lambda instance: None, (0, None))]
)
def test_where_each_stage_runs(solver, solving, monkeypatch):
    """Files are read on this machine, and a function object stays in this process."""
    places = []

    def run_each(work, items, workers, scheduler):
        places.append((workers, scheduler))
        yield [work(item) for item in items]

    monkeypatch.setattr(session, "run_each", run_each)
    options = {"baselines": False, "workers": 2, "scheduler": "there"}
    unseat.bench(suites="paper:1", solvers=solver, m="critical", **options)
    assert places == [(2, None), (2, "there"), solving]


def test_what_cannot_be_sized_is_left_out():
    level = unseat.make_instance([1, 0], [0, 0], 1, 1)
    mixed = unseat.make_instance([1, 0], "borda", 1, coalition=[{"weight": 2}, {"weight": 3}])
    close = unseat.make_instance([1, 0], "borda", 1, 0)
    found = unseat.bench([level, mixed, close], solvers="certified", m="critical", workers=1)
    assert ([run.m for run in found.runs], bool(found)) == ([2], True)
    assert [text for _, text in found.skipped] == [
        "under own points with k = 1, no coalition forces out a winner",
        "critical sizes need a coalition whose members are alike",
    ]


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"instances_only": True}, "needs --out"),
        ({"rules": 5}, "a rule is text"),
        ({"against": SAVED.with_name("finding.json")}, "not a saved run"),
    ],
)
def test_bad_keywords(keywords, cause):
    with pytest.raises(unseat.InputError, match=cause):
        unseat.bench(suites="paper:1", **keywords)


def test_a_journal_from_a_later_release_is_left_alone(cli, write):
    journal = write("unfinished.jsonl", later := '{"format": "unseat-checkpoint", "version": 99}')
    run = cli("bench", "--suite", "paper:1", "--out", ".")
    assert (run.status, "version 99" in run.err, journal.read_text()) == (2, True, later)


def test_a_plot_that_fails_loses_nothing(cli, tmp_path, monkeypatch):
    words = "bench", "--suite", "paper:2", "--solver", "reverse", "--workers", 1, "--out", "out"
    monkeypatch.setattr(files, "_plot_files", lambda bench: 1 / 0)
    run = cli(*words)
    assert (run.status, "could not be drawn (ZeroDivisionError" in run.err) == (2, True)
    assert {"runs.csv", "run.json", "table.tex", "report.html"} < set(os.listdir("out"))
    monkeypatch.setattr(files, "_plot_files", lambda bench: {})
    assert cli(*words, "--json").json["resumed"] == 2


def test_an_answer_that_comes_late_is_a_timeout(write):
    def slow(instance):
        time.sleep(0.06)
        return 2

    instance = unseat.make_instance(GAP["scores"], "borda", 3, 1)
    row = unseat.bench(instance, solvers=slow, baselines=False, time_limit=0.05).solvers[0]
    assert (row.answered, row.optimal, row.timeouts, row.par2) == (0, 0, 1, 0.1)
    assert [RUN.within(limit).status for limit in (1.0, 0.99)] == ["ok", "timeout"]
    stored = write("run.json", json.loads(SAVED.read_text()) | {"time_limit": 1e-9})
    assert {run.status for run in load_runs(stored)} == {"timeout"}


def test_labels_and_a_table_for_each_suite_and_rule(cli, write, tmp_path, no_plots):
    (tmp_path / "mine").mkdir()
    write("mine/gap.json", GAP)
    write("a=b.py", "f = lambda instance: {'lower': 0}")
    words = ["mine", "--suite", "paper:2", "--rule", "geometric:2..3", "--no-baselines"]
    words += ["--solver", "a=b.py:f", "--label", "a=b.py:f=λ=1", "--workers", 1, "--out", "out"]
    found = cli("bench", *words, "--json").json
    parts = found["by_suite"] | found["by_rule"]
    counts = {"mine": 2, "paper": 4, "geometric:2": 3, "geometric:3": 3}
    assert {name: rows[0]["instances"] for name, rows in parts.items()} == counts
    assert [found["solvers"][0][key] for key in ("solver", "label")] == ["a=b.py:f", "λ=1"]
    assert "--label 'a=b.py:f=λ=1'" in found["command"]
    for stem in ("table", "pairs", "table-suite-mine", "table-rule-geometric-3"):
        assert "| λ=1 |" in (tmp_path / "out" / f"{stem}.md").read_text(encoding="utf-8")
    assert "| λ=1 | 4 |" in (tmp_path / "out" / "table-suite-paper.md").read_text(encoding="utf-8")


def test_functions_take_labels_and_parameters():
    one, two = (lambda instance: {"lower": 0}), (lambda instance: None)
    found = unseat.bench(
        unseat.make_instance([5, 0, 0], "borda", 1, 1),
        solvers=[one, two],
        labels={two: "Two", "certified": "Exact"},
        rules=lambda x, top: [top] + [0] * (x - 1),
        parameters=range(5, 7),
        baselines=False,
    )
    assert [row[0] for row in found.table().rows] == ["<lambda>", "Two", "Exact"]
    assert {run.rule: run.k_star for run in found.runs} == {"<lambda>:5": 0, "<lambda>:6": 1}


def test_the_pytest_form_and_the_stored_format(write):
    assert_unchanged(SAVED, **SAVED_AS)
    with pytest.raises(AssertionError, match=r"paper-v1/0-0003 .* is no longer there"):
        assert_unchanged(SAVED, **SAVED_AS | {"suites": "paper:3"})
    stored = json.loads(SAVED.read_text())
    damages = {"version 2": {"version": 2}, "altered": {"runs": []}, "a list of": {"runs": [[1]]}}
    damages["k cannot be '3'"] = {"runs": [RUN._replace(k="3")]}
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
        (("--suite", "urn", "--rule", "geometric:5..2"), "must rise"),
        (("--suite", "urn", "--rule", "geometric:1..9999"), "the most is 1,000"),
        (("--suite", "urn", "--label", "mine=Mine"), "SOLVER=LABEL, not 'mine=Mine'"),
        (("--suite", "urn", "--label", "greedy="), "SOLVER=LABEL"),
        (("--suite", "urn", "--label", "greedy=reverse"), "both be called 'reverse'"),
        (("code.json",), "cannot name the code"),
    ],
)
def test_bad_input(words, cause, cli, write):
    write("code.json", GAP | {"points": "rule.py:f"})
    run = cli("bench", *words, "--workers", 1, "--out", "out")
    assert (run.status, cause in run.err) == (2, True), run.err


def test_a_misspelt_keyword_gets_a_suggestion():
    with pytest.raises(unseat.InputError, match="did you mean 'rules'"):
        unseat.bench(suites="urn:1", rule="borda")
