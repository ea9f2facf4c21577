"""Who runs on what, and the command that repeats a run."""

from pathlib import Path

import pytest

import unseat
from unseat.api.bench import _labels, _lineup
from unseat.election.readers import Purpose, ReadOptions
from unseat.election.result import Margin
from unseat.verify.bench import entries, settings
from unseat.verify.bench.entries import Crossing, Entry, critical_sizes, cross
from unseat.verify.bench.runs import Run
from unseat.verify.bench.session import Setup
from unseat.verify.bench.sources import Source, file_sources


def test_the_command_that_repeats_a_run():
    setup = Setup((), 2.5, None, 0, Path("out"), 3, None)
    flags = {"k": (1, 2), "label": {"a": "b"}, "truncate": False, "no_baselines": True}
    about = settings.about(setup, 512, ["a.soi"], flags | {"against": None, "header": False})
    assert about["command"] == (
        "unseat bench a.soi -k 1 -k 2 --label a=b --no-truncate --no-baselines "
        "--seed 0 --time-limit 2.5 --out out"
    )
    assert about["machine"].endswith("; workers: 3")
    assert {"Python", "numpy"} <= about["versions"].keys()


@pytest.mark.parametrize(
    ("named", "action", "truncate", "lineup"),
    [
        (["my.py:f", "flow"], "change", False, ("my.py:f", "flow", "greedy", "certified")),
        (["flow"], "add", False, ("flow", "certified")),
        ([], "add", True, ("certified",)),
        ([], "delete", True, ("greedy", "certified")),
    ],
)
def test_only_baselines_that_can_answer_join(named, action, truncate, lineup):
    assert _lineup(named, True, action, truncate) == lineup


def test_a_label_goes_to_the_longest_name_that_fits():
    assert _labels(["exec:p=1=A=B"], ["exec:p", "exec:p=1"]) == {"exec:p=1": "A=B"}


def test_a_folder_gives_all_but_hidden_files_and_the_runs_own(tmp_path):
    for name in ("b", "deep/a", ".hidden", ".git/c", "out/run.json"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    found = file_sources(tmp_path, ReadOptions(), Purpose(), tmp_path / "out")
    assert [(source.name, source.suite) for source in found] == [
        ((tmp_path / name).as_posix(), tmp_path.as_posix()) for name in ("b", "deep/a")
    ]


@pytest.mark.parametrize(
    ("fixed", "conventions", "m", "known"),
    [(True, {}, 2, 1), (True, {"tie_break": "favour"}, 2, None), (False, {}, 9, None)],
)
def test_a_planted_answer_holds_only_as_it_was_built(fixed, conventions, m, known, write):
    election = unseat.read(write("a.json", {"scores": [1, 0], "points": [1, 0], "k": 1, "m": 2}))
    source = Source("a", lambda: (election, 1), fixed=fixed)
    (entry,) = cross(Crossing(sizes=(9,), conventions=conventions), source).entries
    assert (entry.instance.m, entry.known, entry.rule) == (m, known, "own points")


def test_critical_sizes_are_those_that_are_settled(monkeypatch):
    margins = [Margin(3, 3), Margin(3, 3), Margin(4, 6), Margin(None)]
    monkeypatch.setattr(entries.actions, "margins", lambda *_: margins)
    entry = Entry.of("a", "borda", unseat.make_instance(range(8), "borda", 4, 0))
    assert critical_sizes(1, entry) == (entry.digest, ([3], [3]))


def test_an_answer_at_the_limit_is_in_time():
    run = Run("a", "borda", 1, 2, "mine", "ok", 1, 1, 2.0, "exact", 1, 2)
    crashed = run._replace(status="crashed")
    assert (run.within(2), run.within(1.9).status, crashed.within(1)) == (run, "timeout", crashed)


def test_a_question_that_cannot_be_asked_leaves_the_later_ones():
    election = unseat.Election(scores=(9, 7, 4))
    source = Source("three", lambda: (election, None))
    found = cross(Crossing(rules=["borda"], seats=[3, 1], sizes=[2]), source)
    assert ([entry.instance.k for entry in found.entries], len(found.skipped)) == ([1], 1)
