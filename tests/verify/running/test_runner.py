"""How long a solver is given, and what its failure becomes. The child process is a stand-in."""

from types import SimpleNamespace

import pytest

from unseat.election.errors import InputError
from unseat.election.instance import Instance
from unseat.election.progress import Watch, watching
from unseat.verify.running import runner, tasks
from unseat.verify.running.process import Died, Hung, Stopped
from unseat.verify.running.runner import JobRunners, Runner

DUEL = Instance((1, 0), (1, 0), 1, 2)


class Child:
    def __init__(self):
        self.loaded, self.loads, self.returned = set(), 0, 0
        self.on_loading, self.on_solving = None, Hung()

    def call(self, *_, **__):
        self.loads += 1
        if self.on_loading:
            raise self.on_loading

    def calls(self, function, arguments, patience, megabytes):
        self.megabytes = megabytes
        raise self.on_solving

    def give_back(self):
        self.returned += 1


@pytest.fixture
def child(monkeypatch):
    one = Child()
    monkeypatch.setattr(runner, "borrow", lambda *_, **__: one)
    return one


@pytest.mark.parametrize(
    ("solver", "punctual", "detail"),
    [
        ("my.py:f", False, "killed after 7 s with no answer"),
        ("my.py:f", True, "killed after 3 s with no answer"),
        ("bound", True, "killed after 16 s with no answer"),
        ("exec:mine", True, "(a program must flush its output after each line)"),
    ],
)
def test_when_a_solver_is_killed(solver, punctual, detail, child):
    result = Runner(3, punctual=punctual).solve(solver, DUEL)
    assert (result.status, result.lower, result.upper) == ("timeout", 0, 1)
    assert result.detail.endswith(detail)
    assert 0 <= result.seconds < 60


def test_a_solver_is_loaded_once_and_gets_half_the_memory_unless_told(child, monkeypatch):
    monkeypatch.setattr(runner, "installed_memory", lambda: 2**30)
    with Runner(3) as running:
        running.solve("my.py:f", DUEL)
        running.patience["my.py:f"] = 0.5
        assert "after 0.5 s" in running.solve("my.py:f", DUEL).detail
    assert (child.loads, child.megabytes, child.returned) == (1, 512, 1)
    Runner(3, 100).solve("my.py:f", DUEL)
    assert child.megabytes == 100


@pytest.mark.parametrize(
    ("stage", "failure", "status", "detail"),
    [
        ("on_solving", Died("it ended"), "crashed", "it ended"),
        ("on_solving", Stopped(), "timeout", "it was interrupted"),
        ("on_loading", Stopped(), "timeout", "it was interrupted"),
        ("on_loading", Died("it ended"), "unavailable", "importing it ends the process"),
    ],
)
def test_a_failure_costs_one_answer_each(stage, failure, status, detail, child):
    setattr(child, stage, failure)
    results = Runner(3).solve_each(["bound", "flow"], DUEL)
    assert [(each.solver, each.status, each.detail) for each in results] == [
        (name, status, detail) for name in ("bound", "flow")
    ]


@pytest.mark.parametrize(("failure", "why"), [(Hung(), "it hangs"), (Died("it ended"), "it ended")])
def test_a_plug_in_that_does_not_load_is_bad_input(failure, why, child):
    child.on_loading = failure
    with pytest.raises(InputError, match=f"^solver my.py:f does not load: {why}$"):
        Runner(3).require(["bound", len, "my.py:f"])


def test_nothing_more_starts_after_an_interruption(child):
    child.on_loading, watch = Stopped(), Watch(print)
    with watching(watch):
        running, watch.stopped = Runner(3), True
        running.require(["my.py:f", "my.py:g"])
        assert (running.solve("bound", DUEL).detail, child.loads) == ("it was interrupted", 1)


def test_a_job_keeps_its_own_runner_until_it_ends(child):
    with JobRunners(3) as job:
        with job.runner() as first:
            assert "after 16 s" in first.solve("bound", DUEL).detail
            assert "after 7 s" in first.solve("my.py:f", DUEL).detail
        with JobRunners(3).runner() as another, job.runner() as again, job.runner() as beside:
            assert again is first
            assert first not in (another, beside)
        runner._kept.close(idle_seconds=3600)
        assert child.returned == 0
    assert child.returned == 2


@pytest.mark.parametrize(
    ("seconds", "sizes"),
    [
        ([0] * 150, [1, 4, 16, 64, 64, 1]),
        ([0.09] * 5, [1, 2, 2]),
        ([0, 0.5, 0.2, 1, 1], [1, 2, 1, 1]),
    ],
)
def test_quick_items_travel_together_and_slow_ones_alone(seconds, sizes, monkeypatch):
    done = []

    def work(item):
        done.append(seconds[item])
        return item

    monkeypatch.setattr(tasks, "time", SimpleNamespace(monotonic=lambda: 100 + sum(done)))
    bundles = list(tasks.run_each(work, range(len(seconds)), 0, None))
    assert list(map(len, bundles)) == sizes
    assert [item for bundle in bundles for item in bundle] == list(range(len(seconds)))
