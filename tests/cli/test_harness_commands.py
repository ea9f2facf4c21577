"""What bench, fuzz, replay and check-rule pass on, and what they print of a given result."""

from inspect import signature
from pathlib import Path
from types import SimpleNamespace

import pytest

import unseat
from unseat.cli import bench, check_rule, fuzz, sweep
from unseat.election.instance import Instance
from unseat.report.bench.report import BenchReport
from unseat.verify.bench.entries import Remark
from unseat.verify.bench.runs import Run
from unseat.verify.fuzzing.findings import Finding
from unseat.verify.fuzzing.replay import Replay

RUN = Run("one", "borda", 1, 2, "mine", "ok", 1, 1, 0.5, "exact", 1, 2, checked=True)
FINDING = Finding("mine", "too high", "it is", Instance((1, 0), (1, 0), 1, 2))


@pytest.mark.parametrize("name", ["bench", "fuzz", "replay", "check_rule", "sweep"])
def test_a_command_has_the_defaults_of_its_function(name):
    module = {"bench": bench, "check_rule": check_rule, "sweep": sweep}.get(name, fuzz)
    flags, keywords = (signature(getattr(each, name)).parameters for each in (module, unseat))
    numbers = {key: p.default for key, p in keywords.items() if isinstance(p.default, int | float)}
    shared = numbers.keys() & flags.keys()
    assert shared
    assert {key: flags[key].default for key in shared} == {key: numbers[key] for key in shared}


@pytest.mark.parametrize("as_json", [False, True])
def test_bench_tells_what_it_assumed_and_left_out(as_json, capsys, tmp_path):
    remarks = {"skipped": (Remark("two", "it is empty"),), "notes": (Remark("one", "a guess"),)}
    found = BenchReport((RUN,), {"time_limit": 1}, written=[Path("a/run.json")], **remarks)
    bench._report(found, tmp_path, as_json)
    out, err = capsys.readouterr()
    assert "Left out two: it is empty" in (err if as_json else out)
    assert err.startswith("unseat: one: a guess\n")
    assert err.endswith(f"wrote to {tmp_path}: run.json\n")


@pytest.mark.parametrize(
    ("runs", "files", "said"),
    [((RUN,), 20, "f, f"), ((RUN,), 21, ": 21 files"), ((), 1, ": 1 instance file")],
)
def test_bench_counts_its_files_if_they_are_many(runs, files, said, capsys, tmp_path):
    bench._report(BenchReport(runs, {"time_limit": 1}, written=[Path("f")] * files), tmp_path, True)
    assert capsys.readouterr().err.endswith(f"{said}\n")


@pytest.mark.parametrize("rules", [4, 5])
def test_bench_prints_a_table_for_each_of_four_rules_and_one_of_pairs(rules, capsys):
    runs = [RUN._replace(rule=f"r{n}", solver=name) for n in range(rules) for name in "ab"]
    bench._print_results(BenchReport(tuple(runs), {"time_limit": 1}, compares_rules=True))
    out = capsys.readouterr().out
    assert out.startswith(f"2 solvers on {rules} instances")
    assert (out.count(" answered "), out.count(" losses ")) == (1 + 4, 1)
    assert (f"All {rules} of these tables" in out) == (rules > 4)


@pytest.mark.parametrize(
    ("interrupted", "findings", "status"), [(False, [], 0), (True, [], 130), (True, [FINDING], 1)]
)
def test_a_finding_outranks_an_interruption(interrupted, findings, status, monkeypatch, capsys):
    def campaign(*_, progress, **__):
        progress(1000, len(findings))
        passed = not (interrupted or findings)
        return SimpleNamespace(
            interrupted=interrupted, findings=findings, passed=passed, to_dict=dict
        )

    monkeypatch.setattr(unseat, "fuzz", campaign)
    assert fuzz.fuzz(as_json=True) == status
    progress, *saved = capsys.readouterr().err.splitlines()
    assert progress.startswith(f"unseat: 1,000 of 1,000 cases, {len(findings)} finding")
    assert saved == [f"unseat: wrote {each.path_in(Path('unseat-findings'))}" for each in findings]


def test_replay_prints_what_fails_and_what_was_not_tested(monkeypatch, capsys):
    replayed = Replay({"a.json": FINDING}, ("b.json", "c.json"), {"d.json": "it declined"})
    monkeypatch.setattr(unseat, "replay", lambda *_: replayed)
    assert fuzz.replay(Path()) == 1
    title, *rest = capsys.readouterr().out.splitlines()
    assert title.startswith("mine: too high")
    assert rest == [
        "  Why: it is.",
        '  {"scores": [1, 0], "points": [1, 0], "k": 1, "m": 2}',
        "  Saved as a.json",
        "",
        "Not tested: d.json: it declined",
        "Still failing: 1. Fixed: 2. Not tested: 1.",
    ]


@pytest.mark.parametrize(
    ("exact", "m", "said"),
    [
        (True, None, "is exact for f1 on 6 candidates."),
        (None, 0, "may or may not be exact for f1 on 6 candidates with m = 0."),
        (False, 2, "is NOT exact for f1 on 6 candidates with m = 2."),
    ],
)
def test_check_rule_words_each_verdict(exact, m, said, capsys):
    example = FINDING.instance if exact is False else None
    found = SimpleNamespace(
        rule="f1", candidates=6, bound_exact=exact, reason="Why.", counterexample=example
    )
    check_rule._print_exactness(found, m)
    first, reason, *instance = capsys.readouterr().out.splitlines()
    assert (first, reason, bool(instance)) == (f"The closed form {said}", "Why.", exact is False)
