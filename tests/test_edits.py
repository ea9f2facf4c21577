"""The solver for changed and deleted ballots, against brute force and known answers."""

import json
import sys
from dataclasses import replace
from functools import cache
from itertools import permutations, product
from operator import add
from pathlib import Path
from random import Random

import pytest

import unseat
from unseat.election.ballots import Ballot, final_scores, final_standings, recount
from unseat.election.deadline import Deadline, Watch, watching
from unseat.election.election import Election
from unseat.election.errors import InputError
from unseat.election.goal import Goal
from unseat.election.orders import Pack
from unseat.oracle.edits import answers
from unseat.oracle.edits.aims import Aim, Seats
from unseat.oracle.edits.ballot_matrix import Table
from unseat.oracle.edits.effort import Meter
from unseat.oracle.edits.heuristics.tabu_search import roam
from unseat.oracle.edits.lp.leaves import Bound
from unseat.oracle.edits.sets import Sets
from unseat.oracle.edits.tree.branch_and_bound import Case, Siege

KNOWN = json.loads((Path(__file__).parent / "data" / "actions.json").read_text())
SMALL, LARGE, HUGE = [30, 71, 129], [41, 92], [121]
"""Seeds whose proofs need splits on whole numbers."""


def draw(seed, candidates=(2, 3, 4, 4), kinds=3, counts=(1, 1, 2)):
    """Draw an election under any conventions, with ballots that may tie or stop early."""
    rng = Random(seed)
    while True:
        x, orders = rng.choice(candidates), []
        for _ in range(rng.randint(1, kinds)):
            groups = []
            for c in rng.sample(range(x), rng.choice((x, rng.randint(0, x)))):
                if groups and rng.random() < 0.1:
                    groups[-1] += (c,)
                else:
                    groups.append((c,))
            orders.append((rng.choice(counts), tuple(groups)))
        values = rng.choice((range(-3, 9), (0, 1), (0, 1, 30), (2, 2, 8), (0, 1, 10**30), (5,)))
        points = sorted(rng.choices(values, k=x), reverse=True)
        try:
            return Election(tuple(map(str, range(x))), orders).instance(
                rng.choice(("borda", "dowdall", points, points, points)),
                rng.choice((x // 2, rng.randint(1, x - 1))),
                0,
                ties=rng.choice(("low", "average", "high")),
                unranked=rng.choice(("last", "zero")),
                tie_break=rng.choice(("against", "index", "favour")),
                action=rng.choice(("change", "delete")),
                truncate=rng.random() < 0.4,
            )
        except InputError:
            continue


def some_goals(instance, seed):
    rng, standings, goals = Random(seed), instance.standings(), []
    for _ in range(4):
        sizes = [rng.randint(0, instance.max_level), rng.randint(1, instance.max_level)]
        rng.shuffle(sizes)
        seat = frozenset(rng.sample(standings[instance.k :], sizes[0]))
        remove = frozenset(rng.sample(standings[: instance.k], sizes[1]))
        goals.append(Goal(seat, remove, sizes[0] == sizes[1] and rng.random() < 0.5))
    return list({goal.sides(instance): goal for goal in goals}.values())


def outcomes(instance):
    """Map every final score that can be reached to the fewest edits that reach it."""
    x, nobody = instance.x, replace(instance, scores=[0] * instance.x)
    lengths = range(x + 1) if instance.truncate else [x]

    @cache
    def cast(size):
        if not size or instance.action == "delete":
            return {(0,) * x}
        if size == 1:
            tops = [top for length in lengths for top in permutations(range(x), length)]
            ballots = [Ballot(1, top, truncated=len(top) < x) for top in tops]
            return {tuple(final_scores(nobody, [ballot])) for ballot in ballots}
        return {tuple(map(add, some, one)) for some in cast(size - 1) for one in cast(1)}

    fewest = {}
    for taken in sorted(product(*(range(pack.count + 1) for pack in instance.profile)), key=sum):
        packs = [Pack(n, pack.order) for n, pack in zip(taken, instance.profile, strict=True)]
        left = final_scores(instance, (), packs)
        for gains in cast(sum(taken)):
            fewest.setdefault(tuple(map(add, left, gains)), sum(taken))
    return fewest


def true_margins(instance, subjects):
    winners, reached = set(instance.standings()[: instance.k]), outcomes(instance)

    def meets(subject, totals):
        if isinstance(subject, Goal):
            return subject.is_met(instance, totals)
        return len(set(final_standings(instance, totals)[: instance.k]) - winners) >= subject

    return [next((n for totals, n in reached.items() if meets(s, totals)), None) for s in subjects]


def all_margins(instance, goals=(), seconds=60):
    """Answer for every level and some goals, and check the certificate strictly."""
    found = answers.margins(instance, range(1, instance.max_level + 1), Deadline(seconds))
    found += answers.smallest_coalitions(instance, goals, Deadline(seconds))
    require_valid(instance, found)
    return found


def require_valid(instance, answer):
    verdict = unseat.check(
        json.loads(json.dumps(unseat.certificate(instance, answer))), strict=True
    )
    assert verdict.valid, verdict.reason


def agree_with_brute_force(instance, seed):
    goals, levels = some_goals(instance, seed), range(1, instance.max_level + 1)
    truth = true_margins(instance, [*levels, *goals])
    found = all_margins(instance, goals)
    assert [(m.lower, m.upper, m.status) for m in found] == [(n, n, "ok") for n in truth]
    for m in (0, 1, 2, 10**20):
        result = answers.solve(replace(instance, m=m), Deadline(60))
        assert result.k_star == sum(n is not None and n <= m for n in truth[: len(levels)])
        require_valid(replace(instance, m=m), result)


def test_levels_goals_and_k_star_agree_with_brute_force():
    for seed in range(40):
        agree_with_brute_force(draw(seed, counts=(1,) if seed % 5 else (1, 2), kinds=3), seed)


@pytest.mark.parametrize("case", KNOWN, ids=lambda case: Path(case["file"]).name)
@pytest.mark.parametrize("action", ["change", "delete"])
def test_known_margins(data, case, action):
    election = unseat.read(data.parent / case["file"])
    found = all_margins(election.instance(case["rule"], case["k"], 0, action=action))
    assert [(m.lower, m.upper) for m in found] == [(n, n) for n in case[action]]


def ranked(text, rule, k, action, **conventions):
    """Read ballots such as "3:201 1:10", each a count and its candidates in order."""
    pairs = [word.split(":") for word in text.split()]
    orders = [(int(count), tuple((int(c),) for c in ranking)) for count, ranking in pairs]
    names = tuple(map(str, range(1 + max(c for _, order in orders for (c,) in order))))
    return Election(names, orders).instance(rule, k, 0, action=action, **conventions)


def shuffled(x, voters, k, action):
    rng = Random(x)
    orders = [(1, tuple((c,) for c in rng.sample(range(x), x))) for _ in range(voters)]
    return Election(tuple(map(str, range(x))), orders).instance("borda", k, 0, action=action)


def kinds_of_step(margins):
    trees = [margin.refutation["tree"] for margin in margins if margin.refutation]
    return {name for tree in trees for step in tree for name in (step["step"], *step)}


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
    assert "recount" in kinds_of_step(found)


def test_roaming_finds_deletions_that_recount():
    instance = shuffled(40, 30, 10, "delete")
    aim = Aim(Table(instance), 6)
    edit = roam(aim, 25, 0, Meter(None))
    assert edit.size <= 25
    assert recount(instance, (), edit.removed) >= 6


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


class Countdown(Deadline):
    """Runs out after so many looks at it."""

    def __init__(self, looks):
        super().__init__(60)
        self.looks = looks

    @property
    def expired(self):
        self.looks -= 1
        return self.looks < 0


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


def test_cp_sat_only_proposes_and_may_be_absent(monkeypatch):
    instance = shuffled(9, 80, 4, "delete")
    sets = Sets(Aim(Table(instance), 4), instance.standings()[4:8], instance.standings()[:4])
    siege, case = Siege(sets, Meter(None)), Case(Seats(0, 0), Bound(0, None))
    point = siege.weigh(case, 80)
    siege._effort, enough = 1, case.bound.edits + 3
    (edit,) = siege._proposed(point, enough)
    assert edit.size <= enough
    assert recount(instance, (), edit.removed) == 4
    monkeypatch.setitem(sys.modules, "unseat.oracle.edits.heuristics.cpsat_neighbourhood", None)
    assert not list(siege._proposed(point, enough))


@pytest.mark.parametrize("action", ["change", "delete"])
@pytest.mark.parametrize(
    ("ballots", "points"),
    [("0:0123", "borda"), ("2: 0:0123", "borda"), ("2:0123 1:2130 1:13", [10**400, 10**200, 1, 0])],
)
def test_no_voters_blank_ballots_and_points_beyond_floats(action, ballots, points):
    agree_with_brute_force(ranked(ballots, points, 2, action), 0)
