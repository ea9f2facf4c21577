"""The program that chooses the rivals, against enumeration and the plain CP-SAT model."""

import json
from dataclasses import replace
from random import Random

import pytest

import unseat
from unseat.election.deadline import Deadline
from unseat.election.goal import Goal
from unseat.election.instance import Instance
from unseat.election.marks import MarkPack
from unseat.oracle.edits import answers
from unseat.oracle.edits.aims import Aim
from unseat.oracle.edits.ballot_matrix import BallotMatrix
from unseat.oracle.edits.heuristics.tabu_search import TabuSearch
from unseat.oracle.edits.tree import probes
from unseat.oracle.edits.tree.methods import AllAtOnce
from unseat.oracle.work import Work
from unseat.reference.one_candidate import seat_margin

from support.edits import (
    Countdown,
    all_margins,
    kinds_of_step,
    ranked,
    require_valid,
    shuffled,
    some_goals,
    true_margins,
    use_only,
)


@pytest.fixture
def tree_alone(monkeypatch):
    use_only(monkeypatch, AllAtOnce)


def seats(instance, places):
    standings, nobody = instance.standings(), frozenset()
    alone = [(place, frozenset([standings[place]])) for place in places]
    return [Goal(nobody, one) if place < instance.k else Goal(one, nobody) for place, one in alone]


def steps(margins):
    return sum(len(margin.refutation["tree"]) for margin in margins if margin.refutation)


@pytest.mark.parametrize("tie_break", ["against", "index", "favour"])
@pytest.mark.usefixtures("tree_alone")
def test_deletions_equal_enumeration(tie_break):
    instance = replace(shuffled(12, 8, 3, "delete"), tie_break=tie_break)
    goals = [*seats(instance, range(0, 12, 2)), *some_goals(instance, 1)]
    found, truth = all_margins(instance, goals), true_margins(instance, [1, 2, 3, *goals])
    assert [(margin.lower, margin.upper) for margin in found] == [(n, n) for n in truth]
    assert kinds_of_step(found) >= {"rows", "pivots", "seat_price"}


@pytest.mark.parametrize("truncate", [False, True])
@pytest.mark.usefixtures("tree_alone")
def test_changes_equal_the_plain_model(truncate):
    instance = ranked("4:01523467 6:21035764 3:01352467", "borda", 4, "change", truncate=truncate)
    places = (0, 1, 6, 7)
    found = answers.smallest_coalitions(instance, seats(instance, places), Deadline(60))
    require_valid(instance, found)
    truth = [seat_margin(instance, instance.standings()[p], Deadline(60)).m for p in places]
    assert [margin.m for margin in found] == truth
    assert "rows" in kinds_of_step(found)


@pytest.mark.parametrize("size", [9, 10**17, 10**400])
@pytest.mark.usefixtures("tree_alone")
def test_sums_of_any_size_are_settled_and_proven(size):
    rng = Random(0)
    rows = [tuple(rng.randint(-size, size) for _ in range(9)) for _ in range(7)]
    marks = tuple(MarkPack(1, row) for row in rows)
    instance = Instance(
        tuple(map(sum, zip(*rows, strict=True))), (), 3, 0, action="delete", marks=marks
    )
    found = all_margins(instance, seats(instance, (0, 5, 8)))
    assert {margin.status for margin in found} == {"ok"}
    assert ("rows" in kinds_of_step(found)) == (size < 10**400)


@pytest.mark.usefixtures("tree_alone")
def test_a_long_list_has_a_short_proof_that_is_the_same_on_every_run():
    """The winner must fall behind 8 of 39 rivals, who can be chosen in 61 million ways."""
    instance = shuffled(40, 16, 8, "delete")
    goals = seats(instance, (0, 20))
    found = answers.smallest_coalitions(instance, goals, Deadline(60))
    require_valid(instance, found)
    assert {margin.status for margin in found} == {"ok"}
    assert steps(found) < 100
    rows = [row for margin in found for row in margin.refutation.get("rows", ())]
    assert any(row.get("price") for row in rows)
    assert found == answers.smallest_coalitions(instance, goals, Deadline(60))


def test_a_proof_of_k_star_holds_for_more_edits_than_voters():
    instance = shuffled(12, 8, 5, "delete")
    truth = true_margins(instance, range(1, 6))
    for m in (2, 4, 10**9):
        result = answers.solve(replace(instance, m=m), Deadline(60))
        assert result.k_star == sum(n is not None and n <= m for n in truth)
        require_valid(replace(instance, m=m), result)


@pytest.mark.usefixtures("tree_alone")
def test_small_trees_raise_the_bound_of_a_search_that_is_cut_short(monkeypatch):
    instance, lowers = shuffled(40, 30, 10, "delete"), []
    for first_probe in (10**9, 0):
        monkeypatch.setattr(probes, "FIRST_PROBE", first_probe)
        found = answers.margins(instance, [9], Countdown(300))
        require_valid(instance, found)
        assert found[0].status == "timeout"
        lowers.append(found[0].lower)
    assert lowers[0] < lowers[1]


def test_the_tabu_search_finds_the_smallest_deletions():
    instance = shuffled(40, 10, 10, "delete")
    subjects = [5, *seats(instance, (0, 25))]
    for subject, fewest in zip(subjects, true_margins(instance, subjects), strict=True):
        aim = Aim(BallotMatrix(instance), subject)
        tabu = TabuSearch(aim, Work(None))
        edit = tabu.run(fewest) or tabu.run(fewest)
        assert (edit.size, aim.is_met(edit.totals)) == (fewest, True)
        assert tabu.run(fewest - 1) is None


def test_a_small_file_has_a_small_certificate(data):
    path, known = data.parent / "long-lists/00032-00000007.toc", data.parent / "cases/seats.json"
    if not path.exists():
        pytest.skip("the long lists are absent")
    instance = unseat.read(path).instance("borda", 3, 0, action="delete")
    found = answers.smallest_coalitions(instance, seats(instance, range(20)), Deadline(60))
    margins = json.loads(known.read_text())[0]["delete"]
    assert [margin.m for margin in found] == [margins[str(c)] for c in instance.standings()]
    assert len(json.dumps(unseat.certificate(instance, found))) < 200_000
