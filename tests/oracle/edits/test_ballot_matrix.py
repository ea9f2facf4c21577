"""The matrix of ballots: its numbers, their type, and when one is used again."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from unseat.election.deadline import Deadline
from unseat.election.instance import Instance
from unseat.election.marks import MarkPack
from unseat.oracle.edits import answers, ballot_matrix
from unseat.oracle.edits.ballot_matrix import BallotMatrix, matrix_of

from support.edits import ranked, require_valid


def test_points_are_counted_from_the_least_and_in_lowest_terms():
    matrix = BallotMatrix(ranked("2:012 1:2 4:012", [11, 5, 2], 1, "change"))
    assert matrix.dense().tolist() == [[3, 0], [1, 0], [0, 3]]
    assert (matrix.counts.tolist(), matrix.honest, matrix.rungs) == ([6, 1], [18, 6, 3], [3, 1, 0])
    assert (matrix.swing, matrix.gains(2, 0).tolist()) == (6, [6, 0])


def test_sums_keep_their_signs():
    marks = (MarkPack(2, (4, -2, 0)), MarkPack(1, (6, 8, 2)))
    matrix = BallotMatrix(Instance((14, 4, 2), (), 1, 0, action="delete", marks=marks))
    assert (matrix.dense().tolist(), matrix.honest) == ([[2, 3], [-1, 4], [0, 1]], [7, 2, 1])
    assert (matrix.swing, matrix.gains(1, 0).tolist()) == (5, [3, -1])


def test_the_fewest_edits_and_the_most_gain_equal_enumeration():
    matrix, rng = (
        BallotMatrix(ranked("3:012 1:2 2:10", "borda", 1, "delete")),
        np.random.default_rng(0),
    )
    gains, needs = rng.integers(-3, 6, (60, 3)), rng.integers(-2, 16, 60)
    edits = np.array(list(product(range(4), range(2), range(3))))
    sums, sizes = gains @ edits.T, edits.sum(1)
    fewest = np.where(sums >= needs[:, None], sizes, 7).min(1)
    assert matrix.fewest(gains, needs).tolist() == fewest.tolist()
    for most in range(8):
        assert matrix.most(gains, most).tolist() == sums[:, sizes <= most].max(1).tolist()


@pytest.mark.parametrize("bits", range(40, 64))
def test_no_weighted_sum_of_all_the_ballots_wraps_around(bits):
    """Every candidate weighs x, and each voter gives nearly all of them the most points."""
    x, voters, top = 10, 1000, 2**bits + 1
    matrix = BallotMatrix(ranked(f"{voters}:0123456789", [top] * 8 + [1, 0], 5, "change"))
    changed = np.full(x, x, matrix.dtype) @ (matrix.dense() + matrix.rungs[0]) @ matrix.counts
    assert int(changed) == x * voters * (18 * top + 1)


@pytest.mark.parametrize("action", ["change", "delete"])
def test_margins_are_the_same_on_both_sides_of_the_largest_machine_integer(action, monkeypatch):
    def margins(bits):
        points = [(5 - place << bits) + place % 2 for place in range(6)]
        instance = ranked("90:012345 70:102435 50:210543 60:543210", points, 3, action)
        found = answers.margins(replace(instance, tie_break="index"), [1, 2, 3], Deadline(60))
        require_valid(replace(instance, tie_break="index"), found)
        return [(margin.lower, margin.upper) for margin in found]

    sizes = range(40, 56, 3)
    guarded = [margins(bits) for bits in sizes]
    monkeypatch.setattr(ballot_matrix, "int_type", lambda _: object)
    assert guarded == [margins(sizes[-1])] * len(sizes)


def test_a_matrix_is_used_again_only_where_the_ballots_score_alike():
    instance = ranked("2:012 1:2", [3, 2, 1], 1, "delete", unranked="zero")
    dense = matrix_of(instance).dense()
    asked = replace(instance, k=2, action="change", tie_break="favour")
    again = matrix_of(asked)
    assert (again.dense() is dense, again.instance, again.top_rung) == (True, asked, 2)
    assert matrix_of(instance).top_rung == 0
    others = [
        replace(asked, truncate=True),
        replace(instance, unranked="last"),
        replace(instance, ties="high"),
        replace(instance, points=(5, 2, 1)),
        replace(instance, scores=(9, 9, 9)),
        replace(instance, profile=instance.profile[:1]),
    ]
    for other in others:
        assert matrix_of(other).dense() is not matrix_of(instance).dense()
