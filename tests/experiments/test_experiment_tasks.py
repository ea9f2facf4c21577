"""Each experiment runs what its paragraph in the report says that it runs."""

from hashlib import sha256
from types import SimpleNamespace

import pytest

from unseat.election.errors import InputError
from unseat.election.instance import Instance
from unseat.election.result import Result
from unseat.experiments import envelopes, exactness, growth, heuristics, lattice, real, scaling
from unseat.experiments.protocol import Settings, grouped

FULL, QUICK = Settings(seed=7), Settings(quick=True)


def test_a_full_run_has_the_papers_sizes():
    for part in grouped(exactness.tasks(FULL), "set").values():
        cases = [n for task in part for n in range(task["start"], task["start"] + exactness.BATCH)]
        assert cases == list(range(1200))
    by_phi, by_size = grouped(growth.tasks(FULL), "phi"), grouped(heuristics.tasks(FULL), "m")
    assert (len(by_phi), list(by_size)) == (9, [40 * n for n in range(1, 11)])
    assert 0 < min(by_phi) < max(by_phi) == 1
    assert {len(trials) for trials in (*by_phi.values(), *by_size.values())} == {50}
    for experiment in (exactness, growth, heuristics, envelopes, scaling):
        assert {task["seed"] for task in experiment.tasks(FULL)} == {7}


def test_each_ladder_is_tried_with_every_size_up_to_its_limit():
    for ladder, most in lattice.LADDERS.items():
        full, quick = (
            [task["m"] for task in lattice.tasks(settings) if tuple(task["ladder"]) == ladder]
            for settings in (FULL, QUICK)
        )
        assert full == list(range(1, most + 1))
        assert quick == ([1, 2] if len(ladder) == 7 else [1, 2, 3])


def test_only_two_ladders_are_left_out_of_the_evenly_stepped():
    def steps(ladder):
        rungs = sorted(set(ladder))
        return {rungs[at + 1] - rungs[at] for at in range(len(rungs) - 1)}

    uneven = [ladder for ladder in lattice.LADDERS if len(steps(ladder)) > 1]
    assert uneven == [(12, 10, 8, 7, 6), (25, 18, 15, 12)]  # Eurovision's and Formula 1's
    assert all(list(ladder) == sorted(ladder, reverse=True) for ladder in lattice.LADDERS)


def test_lattice_counts():
    (row,) = lattice.run({"ladder": [4, 2, 0], "m": 1})
    # 420, 411, 330, 321 and 222 pass the prefix test; 420 and 222 are even; ballots give 420.
    assert list(row.values())[2:] == [5, 3, 1, 1, 0]


@pytest.mark.parametrize(
    ("settings", "memory", "top"),
    [(FULL, 8 * 10**9, 9), (FULL, 8 * 10**9 - 1, 8), (FULL, 10**12, 9), (QUICK, 10**12, 7)],
)
def test_scores_of_four_bytes_take_at_most_half_of_the_memory(settings, memory, top, monkeypatch):
    monkeypatch.setattr(scaling, "installed_memory", lambda: memory)
    assert [task["x"] for task in scaling.tasks(settings)] == [10**n for n in range(3, top + 1)]


@pytest.mark.parametrize(("x", "k"), [(1000, 500), (10_000, 1000)])
def test_only_the_solving_is_timed(x, k, monkeypatch):
    seats = []

    def solve(scores, rule, k, m, solver, **_):
        assert (len(scores), scores.itemsize) == (x, 4)
        seats.append(k)
        return Result(0, m + 1)

    monkeypatch.setattr(scaling, "solve", solve)
    monkeypatch.setattr(scaling, "time", SimpleNamespace(perf_counter=lambda: len(seats)))
    rows = scaling.run({"x": x, "repeats": 2, "seed": 0})
    assert [(row["repeat"], row["m"], row["bound"], row["seconds"]) for row in rows] == [
        (repeat, 10**n, 10**n + 1, 1) for repeat in (0, 1) for n in range(3, 8)
    ]
    assert seats == [k] * 11  # one more, to warm up


def test_the_envelopes_are_of_the_election_that_is_described(monkeypatch):
    asked = []
    monkeypatch.setattr(envelopes, "envelope", lambda instance, **_: asked.append(instance) or [])
    envelopes.run({"seed": 0})
    assert {(each.x, each.k, each.m) for each in asked} == {(100, 50, 20)}


def test_the_truth_never_comes_from_a_method_under_test(monkeypatch):
    answers = {"enumerate": Result(0, 2), "cpsat": Result(0, 0)}
    monkeypatch.setattr(exactness.solvers, "run", lambda name, *_: answers[name])
    case = SimpleNamespace(instance=Instance((1, 0), (1, 0), 1, 1), known=None)
    assert exactness._truth(case, 1) == (0, "cpsat")
    answers["cpsat"] = Result(0, 1)
    assert exactness._truth(case, 1) == (None, "")
    case.known = 0
    assert exactness._truth(case, 1) == (0, "planted")


def test_the_papers_protocol_keeps_to_its_sizes_and_a_refusal_is_no_answer(monkeypatch):
    answers = {"published": Result(0, 3, status="unsupported"), "bound": Result(0, 2)}
    monkeypatch.setattr(exactness.solvers, "run", lambda name, *_: answers.get(name, Result(1, 1)))
    rows = exactness.run({"set": "paper", "start": 40, "seconds": 1, "seed": 0})
    assert [row["case"] for row in rows] == list(range(40, 60))
    assert [len(part) for part in grouped(rows, "group").values()] == [4] * 5
    assert all(row["x"] <= 7 and row["m"] <= 2 for row in rows)
    assert {(row["published"], row["bound"], row["certified"]) for row in rows} == {(None, 2, 1)}


def test_of_two_copies_of_an_election_the_nearer_is_taken(tmp_path):
    (tmp_path / "old/00008-2.soi").mkdir(parents=True)
    for name in ("00014-1.soi", "old/00014-1.soi", "old/00001-1.soi", "00002-1.soi"):
        (tmp_path / name).write_text(name)
    assert real.tasks(Settings(data=tmp_path)) == [
        {"dataset": of, "path": str(tmp_path / name), "sha256": sha256(name.encode()).hexdigest()}
        for of, name in (("Irish", "old/00001-1.soi"), ("SUSHI", "00014-1.soi"))
    ]
    with pytest.raises(InputError, match="is not a folder"):
        real.tasks(Settings(data=tmp_path / "00014-1.soi"))


@pytest.mark.parametrize(("x", "k"), [(5, 2), (22, 10)])
def test_a_real_election_meets_coalitions_of_up_to_a_fifth(x, k, write, monkeypatch):
    monkeypatch.setattr(real, "solve", lambda scores, rule, k, m, **_: Result(k, m))
    names = "".join(f"# ALTERNATIVE NAME {n}: c{n}\n" for n in range(1, x + 1))
    path = write("00001-1.soi", f"# NUMBER ALTERNATIVES: {x}\n{names}950: 1,2\n")
    rows = real.run({"dataset": "Irish", "path": str(path)})
    assert [row["percent"] for row in rows] == list(range(21))
    assert [(row["lower"], row["upper"]) for row in rows[::19]] == [(k, 0), (k, 180)]
    assert (rows[1]["m"], rows[1]["voters"], rows[1]["file"]) == (9, 950, "00001-1.soi")


def test_real_elections_are_found_once_each(data):
    tasks = real.tasks(Settings(data=data))
    assert [task["dataset"] for task in tasks] == ["Irish"] * 3 + ["Glasgow"] * 21
    last = real.run(tasks[2])[20]
    assert (last["m"], last["k"]) == (12_816, 7)
