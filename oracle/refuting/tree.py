"""Proofs by cases: split the deals in two, until weights refute each part (docs/added.md)."""

from collections.abc import Iterator
from typing import Any, NamedTuple, Protocol

from unseat.oracle.refuting.attempts import NoProof

MAX_NODES = 100_000
MAX_DEPTH = 200
MAX_OPERATIONS = 5_000_000
MAX_DIGITS = 1_000
"""These four are the checker's limits."""
_TOO_LONG = 10**MAX_DIGITS


class Condition(NamedTuple):
    """The counts in `cells`, each times its factor, sum to at most `at_most`."""

    cells: list[int]
    factors: list[int]
    at_most: int

    def opposite(self) -> "Condition":
        return Condition(self.cells, [-factor for factor in self.factors], -self.at_most - 1)


class Leaf(NamedTuple):
    """Weights that have been shown, in integers, to refute a case."""

    weights: list[int]
    multipliers: list[int]
    """One for each condition of the case."""
    rates: list[int] | None
    operations: int
    """What the checker spends on it, at most."""


class Case(Protocol):
    """The deals that meet some conditions."""

    def examine(self) -> Leaf | Condition:
        """Refute them or choose a split, or else raise `NoProof` or `Met`."""

    def under(self, condition: Condition) -> "Case":
        """Add a condition. Cases are examined depth first."""


class _Fork(NamedTuple):
    condition: Condition
    depth: int
    first: "_Tree"
    second: "_Tree"


class _Tree(NamedTuple):
    root: Leaf | _Fork
    uses: frozenset[int]
    """The depths of the conditions that its leaves multiply."""
    nodes: int
    operations: int


def proof_by_cases(case: Case) -> dict[str, Any]:
    """Return a proof within the checker's limits, or raise `NoProof` or `Met`."""
    root = _grow(case, 0).root
    if isinstance(root, Leaf) and root.rates is None:
        return {"method": "weights", "weights": root.weights}
    return {"method": "splits", "tree": list(_listed(root, []))}


def _grow(case: Case, depth: int) -> _Tree:
    """A subtree that never uses its split refutes both halves, so it takes the split's place."""
    found = case.examine()
    if isinstance(found, Leaf):
        _require_short(*found.weights, *found.multipliers, *(found.rates or ()))
        uses = frozenset(at for at, multiplier in enumerate(found.multipliers) if multiplier)
        return _within_limits(_Tree(found, uses, 1, found.operations))
    if depth == MAX_DEPTH:
        raise NoProof
    _require_short(*found.factors, found.at_most)
    halves = []
    for condition in (found, found.opposite()):
        halves.append(_grow(case.under(condition), depth + 1))
        if depth not in halves[-1].uses:
            return halves[-1]
    first, second = halves
    uses, nodes = (first.uses | second.uses) - {depth}, first.nodes + second.nodes + 1
    operations = first.operations + second.operations + (nodes + 1) // 2 * len(found.cells)
    return _within_limits(_Tree(_Fork(found, depth, first, second), uses, nodes, operations))


def _require_short(*numbers: int) -> None:
    if max(map(abs, numbers)) >= _TOO_LONG:
        raise NoProof


def _within_limits(tree: _Tree) -> _Tree:
    if tree.nodes > MAX_NODES or tree.operations > MAX_OPERATIONS:
        raise NoProof
    return tree


def _listed(node: Leaf | _Fork, depths: list[int]) -> Iterator[dict[str, Any]]:
    """List a tree from its root, under the splits that were made at `depths` and kept."""
    if isinstance(node, Leaf):
        leaf = {"weights": node.weights, "multipliers": [node.multipliers[at] for at in depths]}
        yield leaf if node.rates is None else leaf | {"rates": node.rates}
        return
    yield node.condition._asdict()
    for half in (node.first, node.second):
        yield from _listed(half.root, [*depths, node.depth])
