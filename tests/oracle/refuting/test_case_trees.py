"""How a proof by cases is pruned, listed and held to the checker's limits."""

from typing import NamedTuple

import pytest

from unseat.oracle.refuting import tree
from unseat.oracle.refuting.attempts import NoProof
from unseat.oracle.refuting.tree import Condition, Leaf, proof_by_cases

FIRST, SECOND = Condition([0, 2], [1, -1], 3), Condition([1], [1], 0)


class Scripted(NamedTuple):
    """A leaf, or a condition with the script of the half that meets it and of the other half."""

    script: tuple

    def examine(self):
        return self.script if isinstance(self.script, Leaf) else self.script[0]

    def under(self, condition):
        return Scripted(self.script[1 if condition == self.script[0] else 2])


def leaf(weight, *multipliers):
    return Leaf([weight], list(multipliers), None, 10)


def listed(weight, *multipliers):
    return {"weights": [weight], "multipliers": list(multipliers)}


FULL = Scripted((FIRST, (SECOND, leaf(1, 0, 2), leaf(2, 3, 4)), leaf(3, 5)))


def test_a_condition_and_its_opposite_share_out_the_whole_numbers():
    def holds(condition, count):
        return condition.factors[0] * count <= condition.at_most

    condition = Condition([0], [1], 3)
    assert all(holds(condition, n) != holds(condition.opposite(), n) for n in range(-9, 9))


def test_a_tree_is_listed_from_its_root():
    nodes = [FIRST._asdict(), SECOND._asdict(), listed(1, 0, 2), listed(2, 3, 4), listed(3, 5)]
    assert proof_by_cases(FULL) == {"method": "splits", "tree": nodes}


def test_a_half_that_does_not_use_its_split_takes_its_place():
    script = FIRST, (SECOND, leaf(1, 0, 2), leaf(2, 0, 4)), None
    nodes = [SECOND._asdict(), listed(1, 2), listed(2, 4)]
    assert proof_by_cases(Scripted(script))["tree"] == nodes
    alone = proof_by_cases(Scripted((FIRST, leaf(1, 1), leaf(2, 0))))
    assert alone == {"method": "weights", "weights": [2]}


def test_a_lone_leaf_with_rates_is_still_a_tree():
    proof = proof_by_cases(Scripted(Leaf([1], [], [2], 10)))
    assert proof == {"method": "splits", "tree": [listed(1) | {"rates": [2]}]}


@pytest.mark.parametrize(
    ("limit", "just_enough"),
    [("MAX_NODES", 5), ("MAX_DEPTH", 2), ("MAX_OPERATIONS", 3 * 10 + 3 * 2 + 2 * 1)],
)
def test_a_tree_may_reach_each_limit_but_not_pass_it(limit, just_enough, monkeypatch):
    """Each leaf costs its own operations, and the cells of the conditions above it."""
    monkeypatch.setattr(tree, limit, just_enough)
    assert len(proof_by_cases(FULL)["tree"]) == 5
    monkeypatch.setattr(tree, limit, just_enough - 1)
    with pytest.raises(NoProof):
        proof_by_cases(FULL)


@pytest.mark.parametrize(
    "holding",
    [
        lambda n: leaf(-n),
        lambda n: Leaf([1], [], [n], 1),
        lambda n: (FIRST, leaf(1, n), leaf(1, 1)),
        lambda n: (Condition([0], [n], 0), leaf(1, 1), leaf(1, 1)),
        lambda n: (Condition([0], [1], n), leaf(1, 1), leaf(1, 1)),
    ],
    ids=["weight", "rate", "multiplier", "factor", "bound"],
)
def test_no_number_has_more_than_a_thousand_digits(holding):
    assert proof_by_cases(Scripted(holding(10**1000 - 1)))
    with pytest.raises(NoProof):
        proof_by_cases(Scripted(holding(10**1000)))
