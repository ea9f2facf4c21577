"""The parts of the references, each alone, against brute force."""

from collections import Counter
from itertools import product
from random import Random

import numpy as np
import pytest

from unseat.election.ballots import final_scores, final_standings
from unseat.election.instance import Bloc, Instance
from unseat.election.result import Refusal
from unseat.reference import enumeration, flow, networks, outcomes, reduction
from unseat.reference.counts import split
from unseat.reference.lengths import lengths

from support.definition import ceiling
from support.small_sides import best_floor, draw_side, gains_of
from support.solvers import SMALL, ample, draw


def test_a_shared_floor_is_the_highest_whose_demands_fit():
    for base, units, unit in product([[0, 4, 5], [-7, -6], [3]], range(4, 9), (1, 2, 3, 7)):
        floor = networks._shared_floor(base, units, unit)
        fits, more = (sum(-((b - f) // unit) for b in base) for f in (floor, floor + 1))
        assert fits <= units < more


def test_a_network_gives_the_closed_form_and_counts_that_reach_it_where_that_is_exact():
    for seed in range(40):
        base, [(_, ladder), *_] = draw_side(seed)
        m = seed % 4
        floor, counts = networks.lift(base, ladder, m, ample())
        if m > 1 and len(set(ladder)) > 2:
            assert (floor, counts) == (ceiling(base, ladder, m), None)
            continue
        copies = Counter(ladder)
        assert floor == best_floor(base, [(m, ladder)]) == min(base + np.dot(counts, [*copies]))
        assert np.sum(counts, axis=0).tolist() == [m * n for n in copies.values()]


def test_counts_are_split_into_rankings_that_give_them_back():
    rng, column_of = Random(0), [0, 0, 1, 2, 2, 2]

    def counted(rankings):
        table = np.zeros((6, 3), int)
        for ranking, times in rankings.items():
            table[ranking, column_of] += times
        return table.tolist()

    for _ in range(20):
        wanted = counted({tuple(rng.sample(range(6), 6)): rng.randint(1, 9) for _ in range(5)})
        assert counted(split(wanted, [2, 1, 3], ample())) == wanted


@pytest.mark.parametrize("counts", [[[3, -1], [-1, 3]], [[2, 0], [2, 0]], [[1, 1], [1, 2]]])
def test_a_negative_count_or_an_uneven_line_is_an_error(counts):
    with pytest.raises(RuntimeError, match="whole ballots"):
        split(counts, [1, 1], ample())


def test_a_reduced_election_has_the_smallest_numbers():
    instance = Instance((100, 8, 7, 1), (11, 8, 5, 5), 2, 2)
    small = reduction.reduce(instance, 4 * 3)
    assert [(ladder.rungs, ladder.widths) for ladder in small.ladders] == [([2, 1, 0], [1, 1, 2])]
    assert (small.base, small.reach) == ([2 + 4 + 1, 2, 2, 0], 4)


def test_any_ballots_order_a_reduced_election_as_they_order_the_real_one():
    for seed in range(60):
        instance = draw(seed, most=4, sizes=(1, 2))
        small = reduction.reduce(instance, 10**6)
        [ladder] = small.ladders
        step = (instance.points[0] - instance.points[-1]) // (ladder.rungs[0] or 1)
        for gains in gains_of([(instance.m, np.repeat(ladder.rungs, ladder.widths).tolist())]):
            totals = [s + step * gain for s, gain in zip(instance.scores, gains, strict=True)]
            order = sorted(small.tie_order, key=lambda c, g=gains: -small.base[c] - g[c])
            assert order == final_standings(instance, totals)


@pytest.mark.parametrize(
    ("conventions", "shorter"),
    [
        ({}, [(1, (5, 1, 1, 1)), (0, (1, 1, 1, 1))]),
        ({"ties": "high"}, [(1, (5, 3, 3, 3)), (0, (5, 5, 5, 5))]),
        (
            {"unranked": "zero"},
            [(3, (5, 3, 1, 0)), (2, (5, 3, 0, 0)), (1, (5, 0, 0, 0)), (0, (0, 0, 0, 0))],
        ),
    ],
)
def test_each_length_of_ballot_that_gives_new_points_is_listed_once(conventions, shorter):
    instance = Instance((0,) * 4, (5, 3, 1, 1), 1, 1, truncate=True, **conventions)
    assert list(lengths(instance, instance.points)) == [(4, (5, 3, 1, 1)), *shorter]


def test_outcomes_are_the_same_in_blocks_of_any_size_and_each_traces_back(monkeypatch):
    blocs = Bloc(2, (4, 1, 0)), Bloc(3, (1, 1, 1)), Bloc(1, (2, 2, 0))
    instance = Instance((0, 0, 0), (4, 1, 0), 1, 6, coalition=blocs)
    expected = gains_of([(bloc.size, bloc.points) for bloc in blocs])
    assert outcomes.require_small(instance) >= len(expected)
    for entries in (3, 7, 20, 1000):
        monkeypatch.setattr(outcomes, "_BLOCK", entries)
        search, found = outcomes.Search(instance, ample()), set()
        for block in search.blocks(np.array([search.gains] * 3)):
            assert block.labels.size <= entries
            for column, totals in enumerate(block.labels.T.tolist()):
                assert final_scores(instance, search.ballots(*block.origin(column))) == totals
                found.add(tuple(totals))
        assert found == expected


def test_the_outcomes_are_predicted_by_the_gains_where_those_are_fewer_than_the_multisets():
    """Ten ballots give each of the first two candidates one of 21 gains, in steps of 3."""
    assert outcomes.require_small(Instance((0,) * 3, (7, 4, 1), 1, 10)) == 21**2


def test_columns_of_any_height_are_sorted():
    for height in range(1, 7):
        rows = np.random.default_rng(height).integers(9, size=(height, 200))
        assert (enumeration._sort_columns(rows.copy()) == np.sort(rows, axis=0)).all()


@pytest.mark.parametrize(
    ("module", "ask"),
    [(outcomes, outcomes.require_small), (reduction, lambda i: reduction.reduce(i, 99))],
)
def test_the_most_candidates_are_taken_and_no_more(module, ask, monkeypatch):
    monkeypatch.setattr(module, "MAX_CANDIDATES", SMALL.x)
    assert ask(SMALL)
    monkeypatch.setattr(module, "MAX_CANDIDATES", SMALL.x - 1)
    with pytest.raises(Refusal, match="at most 5 candidates"):
        ask(SMALL)


def test_flow_builds_ballots_for_every_level_with_one_ballot_or_two_values():
    for seed in range(16):
        rng = Random(seed)
        points, m = rng.choice([((9, 5, 4, 2, 1, 0), 1), ((3, 3, 1, 1, 0, 0), 2)])
        instance = Instance([rng.randint(0, 5) for _ in points], points, 3, m)
        result = flow.solve(instance, ample())
        assert result.k_star == enumeration.solve(instance, ample()).k_star
