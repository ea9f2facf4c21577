"""Proofs by cases: a tree that splits the deals in two, until weights refute each part."""

from typing import Any

from ..fields import integer, integers, items, only_keys, require
from .ladders import Side
from .weights import Balance, Condition, numbers, require_short

MAX_NODES = 100_000
MAX_DEPTH = 200


def splits(side: Side, proof: Any) -> None:
    """A sum of whole counts times whole factors is at most b, or else at least b + 1.

    The tree is listed from the root: a split, all of its first case, then all of its second.
    """
    only_keys(proof, ("method", "tree"), "the proof")
    tree = items(proof, "tree")
    require(len(tree) <= MAX_NODES, f"the tree has more than {MAX_NODES:,} nodes")
    balance = Balance(side)
    unrefuted: list[list[Condition]] = [[]]
    for node in tree:
        require(unrefuted, "the tree goes on after its last case")
        case = unrefuted.pop()
        if isinstance(node, dict) and "cells" in node:
            require(len(case) < MAX_DEPTH, f"the tree is more than {MAX_DEPTH} splits deep")
            first = _condition(node, balance.cells)
            second = Condition(first.cells, [-f for f in first.factors], -first.at_most - 1)
            unrefuted += [[*case, second], [*case, first]]
        else:
            balance.refute(node, case)
    require(not unrefuted, "the tree leaves a case out")


def _condition(node: Any, size: int) -> Condition:
    only_keys(node, ("cells", "factors", "at_most"), "a split")
    cells = integers(node, "cells")
    require(all(0 <= cell < size for cell in cells), "a split names a cell that does not exist")
    at_most = integer(node, "at_most")
    require_short([at_most], "at_most")
    return Condition(cells, numbers(node, "factors", len(cells)), at_most)
