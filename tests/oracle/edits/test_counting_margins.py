"""Small margins by trying every choice of ballots to delete."""

from dataclasses import replace

import pytest

from unseat.election.deadline import Deadline
from unseat.oracle.edits import answers
from unseat.oracle.edits.choices import margins, placing
from unseat.oracle.edits.tree.race import Race

from support.edits import (
    all_margins,
    draw,
    ranked,
    require_valid,
    shuffled,
    some_goals,
    true_margins,
)


@pytest.fixture
def count_first(monkeypatch):
    monkeypatch.setattr(margins, "HEAD_START", -(10**12))


def counted(found):
    return sum("method" in (margin.refutation or {}) for margin in found)


@pytest.mark.usefixtures("count_first")
def test_counted_margins_equal_brute_force(monkeypatch):
    monkeypatch.setattr(placing, "BLOCK_CELLS", 50)
    by_count = 0
    for seed in range(120):
        instance = replace(draw(seed, (4, 5, 6, 7), 5, (1, 1, 2, 3)), action="delete")
        goals, levels = some_goals(instance, seed), range(1, instance.max_level + 1)
        truth, found = true_margins(instance, [*levels, *goals]), all_margins(instance, goals)
        assert [(margin.lower, margin.upper) for margin in found] == [(n, n) for n in truth]
        result = answers.solve(sized := replace(instance, m=seed % 4), Deadline(60))
        assert result.k_star == sum(n is not None and n <= sized.m for n in truth[: len(levels)])
        require_valid(sized, result)
        by_count += counted(found)
    assert by_count > 50


@pytest.mark.parametrize(("limit", "value"), [("MAX_CELLS", 100), ("MAX_TIED_CELLS", -1)])
@pytest.mark.usefixtures("count_first")
def test_what_the_checker_could_not_afford_is_left_to_the_trees(limit, value, monkeypatch):
    instance = shuffled(12, 8, 4, "delete")
    found = all_margins(instance)
    monkeypatch.setattr(margins, limit, value)
    by_trees = all_margins(instance)
    assert [margin.m for margin in by_trees] == [margin.m for margin in found]
    assert counted(found) > counted(by_trees) == 0


def test_a_count_for_one_level_also_settles_another_that_is_waiting(monkeypatch):
    ballots = "5:345012 4:450123 4:501234 4:012345 4:123450 4:234501 1:021354 1:012534 1:102453"
    points = [2**63 - 17] * 2 + [2**63 - 18] * 3 + [-18]
    instance = replace(ranked(ballots, points, 3, "delete", tie_break="favour"), m=2)
    monkeypatch.setattr(Race, "step", lambda race, _: race._work.spend(99))  # no tree grows
    levels = answers._Levels(instance, Deadline(60))
    levels.attempt(2, 0)
    assert levels.upper == 3
    levels.attempt(3, 5)
    assert levels.upper == 1
    assert levels.searches[2].refutation()["method"] == "every-choice"
    result = answers.solve(instance, Deadline(60))
    assert (result.k_star, result.refutation["method"]) == (1, "every-choice")
    require_valid(instance, result)
