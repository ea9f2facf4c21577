"""The solver for changed and deleted ballots, against brute force and known answers."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

import unseat
from unseat.election.ballots import recount
from unseat.election.deadline import Deadline
from unseat.election.goal import Goal
from unseat.election.progress import Watch, watching
from unseat.oracle.edits import answers
from unseat.oracle.edits.aims import Aim
from unseat.oracle.edits.ballot_matrix import BallotMatrix
from unseat.oracle.edits.lp.leaves import Bound
from unseat.oracle.edits.lp.relaxation import Limits
from unseat.oracle.edits.sets import Sets
from unseat.oracle.edits.tree.branch_and_bound import FixedSides, Position
from unseat.oracle.edits.tree.methods import AllAtOnce, OneByOne
from unseat.oracle.work import Work

from support.edits import (
    Countdown,
    all_margins,
    draw,
    kinds_of_step,
    ranked,
    require_valid,
    shuffled,
    some_goals,
    true_margins,
    use_only,
)
from support.paths import DATA

KNOWN = json.loads((DATA / "actions.json").read_text())
SMALL, LARGE, HUGE = [30, 71, 129], [41, 92], [121]
"""Seeds whose proofs need splits on whole numbers."""


def agree_with_brute_force(instance, seed):
    goals, levels = some_goals(instance, seed), range(1, instance.max_level + 1)
    truth = true_margins(instance, [*levels, *goals])
    found = all_margins(instance, goals)
    assert [(m.lower, m.upper, m.status) for m in found] == [(n, n, "ok") for n in truth]
    for m in (0, 1, 2, 10**20):
        result = answers.solve(replace(instance, m=m), Deadline(60))
        assert result.k_star == sum(n is not None and n <= m for n in truth[: len(levels)])
        require_valid(replace(instance, m=m), result)


@pytest.mark.parametrize("method", [OneByOne, AllAtOnce, None])
def test_levels_goals_and_k_star_agree_with_brute_force(method, monkeypatch):
    if method:
        use_only(monkeypatch, method)
    for seed in range(30):
        agree_with_brute_force(draw(seed, counts=(1,) if seed % 5 else (1, 2), kinds=3), seed)


@pytest.mark.parametrize("case", KNOWN, ids=lambda case: Path(case["file"]).name)
@pytest.mark.parametrize("action", ["change", "delete"])
def test_known_margins(data, case, action):
    election = unseat.read(data.parent / case["file"])
    found = all_margins(election.instance(case["rule"], case["k"], 0, action=action))
    assert [(m.lower, m.upper) for m in found] == [(n, n) for n in case[action]]


@pytest.mark.parametrize(
    ("counts", "seeds"),
    [((1, 2, 3), SMALL), ((1, 7, 30, 1000), LARGE), ((1, 10**12, 3 * 10**20 + 1), HUGE)],
)
def test_gaps_that_the_linear_program_leaves_are_closed(counts, seeds):
    found = []
    for seed in seeds:
        instance = draw(seed, (4, 5, 6), 8, counts)
        found += all_margins(instance, some_goals(instance, seed))
    assert {margin.status for margin in found} == {"ok"}
    assert kinds_of_step(found) >= {"cutoffs", "counts", "removed", "placed", "prices"}


def test_the_best_aim_need_not_be_the_strongest_outsider():
    instance = ranked("4:120 4:012 3:210", "borda", 1, "delete")
    seat = [Goal(frozenset([c]), frozenset()) for c in instance.standings()[1:]]
    found = all_margins(instance, seat)
    assert [margin.m for margin in found] == true_margins(instance, [1, *seat])
    assert found[0].m == found[2].m < found[1].m


def test_deletions_among_few_voters_are_settled_on_a_long_list():
    instance = shuffled(60, 5, 20, "delete")
    found = answers.margins(instance, [9, 11], Deadline(60))
    require_valid(instance, found)
    assert [margin.m for margin in found] == true_margins(instance, [9, 11])
    assert {margin.status for margin in found} == {"ok"}
    assert found[-1].refutation == {"level": 11, "method": "every-choice"}


@pytest.mark.parametrize("truncate", [False, True])
def test_a_whole_point_with_a_variable_for_each_rung_is_cast_as_ballots(truncate):
    instance = ranked(
        "9:012345 7:102435 5:210543 1:543210", "borda", 3, "change", truncate=truncate
    )
    fewest, aim = all_margins(instance)[2].m, Aim(BallotMatrix(instance), 3)
    sides = FixedSides(Sets(aim, aim.order[3:], aim.order[:3]), Work(None))
    assert sides.itemise()
    assert not sides.itemise()
    waiting, whole = [(Limits(), 0)], []
    while waiting and not whole:
        limits, depth = waiting.pop()
        _, point = sides.weigh(Position(limits), Bound(0, None), fewest)
        if point and point.scale == 1:
            whole = list(sides.edits(point, fewest, fewest))
        elif point:
            fork = sides.split(limits, point, depth, fewest, fewest)
            waiting += [(half, depth + 1) for half in fork.halves]
    (edit,) = whole
    assert (edit.size, recount(instance, edit.ballots, edit.removed)) == (fewest, 3)


@pytest.mark.parametrize("action", ["change", "delete"])
def test_without_time_level_one_is_exact_and_the_rest_are_proven_intervals(action):
    instance = ranked("90:012345 70:102435 50:210543 9:543210 8:35", "borda", 3, action)
    exact, hasty = all_margins(instance), all_margins(instance, seconds=0)
    assert hasty[0] == exact[0]
    assert [margin.status for margin in hasty] == ["ok", "timeout", "timeout"]
    assert all(0 < rough.lower <= true.m for rough, true in zip(hasty, exact, strict=True))
    instance = replace(instance, m=exact[1].m)
    result = answers.solve(instance, Deadline(0))
    assert (result.lower, result.status) == (1, "timeout")
    require_valid(instance, result)


def test_a_search_that_is_stopped_anywhere_holds_the_truth():
    instance = draw(LARGE[0], (4, 5, 6), 8, (1, 7, 30, 1000))
    goals, whole = some_goals(instance, LARGE[0]), Countdown(10**9)
    truth = answers.smallest_coalitions(instance, goals, whole)
    assert truth == answers.smallest_coalitions(instance, goals, Deadline(60))
    for share in range(1, 8):
        found = answers.smallest_coalitions(
            instance, goals, Countdown((10**9 - whole.looks) * share // 8)
        )
        require_valid(instance, found)
        for rough, true in zip(found, truth, strict=True):
            assert (rough.status == "ok") == (
                (rough.lower, rough.upper) == (true.lower, true.upper)
            )


def test_progress_narrows_to_the_answer():
    instance, heard = ranked("90:012345 70:102435 50:210543 9:543210", "borda", 3, "change"), []
    with watching(Watch(lambda *news: heard.append(news))):
        margin = answers.margins(instance, [3], Deadline(60))[0]
    lowers = [lower for _, lower, _ in heard]
    assert lowers == sorted(lowers) != [margin.m] * len(lowers)
    assert heard[-1] == ("level 3", margin.m, margin.m)


@pytest.mark.parametrize("action", ["change", "delete"])
@pytest.mark.parametrize(
    ("ballots", "points"),
    [("0:0123", "borda"), ("2: 0:0123", "borda"), ("2:0123 1:2130 1:13", [10**400, 10**200, 1, 0])],
)
def test_no_voters_blank_ballots_and_points_beyond_floats(action, ballots, points):
    agree_with_brute_force(ranked(ballots, points, 2, action), 0)
