"""Sums over all the ballots must not wrap, though each count and each point fits a machine word."""

import pytest

import unseat

from support.edits import all_margins, ranked
from support.paths import DATA


@pytest.mark.parametrize("action", ["change", "delete"])
@pytest.mark.parametrize(("top", "voters"), [(2**52, 2**11), (2**40, 2**24), (2**20, 2**43)])
def test_many_voters_and_large_points(action, top, voters):
    """#0 leads #1 by `voters` ballots that each give it `top` more."""
    instance = ranked(f"{3 * voters}:021 {2 * voters}:120", (top, 1, 0), 1, action)
    (margin,) = all_margins(instance)
    assert margin.m == (voters // 2 + 1 if action == "change" else voters + 1)


def test_a_row_that_highs_refuses_is_left_out():
    """Some leads here are 2⁵² times what one ballot changes."""
    path = DATA / "rows-too-steep-for-floats.json"
    answer = unseat.solve(path)
    assert answer.k_star == unseat.solve(path, solver="enumerate").k_star == 5
    assert unseat.check(unseat.certificate(answer), strict=True)
