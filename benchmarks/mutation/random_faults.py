"""Drawing mutants: a place in the source, uniformly, and then one of the slips possible there."""

import ast
import copy
import random
import re
from collections.abc import Iterator
from typing import NamedTuple

import parso
from cosmic_ray.ast import ast_nodes
from cosmic_ray.operators.provider import OperatorProvider
from parso.tree import NodeOrLeaf

# Slips that a person makes. `a ** b` for `a + b` fails at once, and would flatter the tests.
_CHOSEN = re.compile(
    r".*Operator_(Add_Sub|Sub_Add|Mul_Add|Div_Mul|FloorDiv_Mul|Mod_FloorDiv|Pow_Mul|BitOr_BitAnd"
    r"|BitAnd_BitOr|LShift_RShift|RShift_LShift|Lt_LtE|LtE_Lt|Gt_GtE|GtE_Gt|Eq_NotEq|NotEq_Eq"
    r"|Is_IsNot|IsNot_Is|Delete_USub|Delete_Not|Delete_Invert)"
    r"|Replace.*With.*|AddNot|NumberReplacer|ZeroIterationForLoop"
)
_OPERATORS = [OperatorProvider()[name]() for name in OperatorProvider() if _CHOSEN.fullmatch(name)]
_OPPOSITES = {"min": "max", "any": "all", "lower": "upper", "argmin": "argmax"}
_OPPOSITES |= {second: first for first, second in _OPPOSITES.items()}
_DANGEROUS = re.compile(r"kill|terminate|send_signal|rmtree")
"""Such lines are left alone: `os.killpg(1, …)` for `os.killpg(0, …)` ends every process."""


class Mutant(NamedTuple):
    path: str
    line: int
    old: str
    new: str

    def applied(self, source: str) -> str:
        lines = source.split("\n")
        lines[self.line - 1] = self.new
        return "\n".join(lines)

    def __str__(self) -> str:
        return f"{self.path}:{self.line}\n-{self.old}\n+{self.new}"


def random_mutants(sources: dict[str, str], seed: int) -> Iterator[Mutant]:
    rng = random.Random(seed)
    places = [(path, node) for path in sources for node in ast_nodes(parso.parse(sources[path]))]
    rng.shuffle(places)
    for path, node in places:
        if _in_annotation(node) or not (slips := list(_slips(node))):
            continue
        source = sources[path]
        before = source.split("\n")
        start = _offset(before, node.get_start_pos_of_prefix())
        text = source[:start] + rng.choice(slips) + source[_offset(before, node.end_pos) :]
        after = text.split("\n")
        if len(after) != len(before) or not _parses(text):
            continue
        changed = [index for index, line in enumerate(after) if line != before[index]]
        if len(changed) == 1 and not _DANGEROUS.search(before[changed[0]]):
            yield Mutant(path, changed[0] + 1, before[changed[0]], after[changed[0]])


def _slips(node: NodeOrLeaf) -> Iterator[str]:
    """Yield each text that may stand in place of the node and the space before it."""
    if node == "True" and node.parent.get_code().strip() == "strict=True":
        return  # `zip` only asserts something with it
    for operator in _OPERATORS:
        for index, _ in enumerate(operator.mutation_positions(node)):
            spare = copy.copy(node) if node.type in ("operator", "keyword") else _detached(node)
            code = operator.mutate(spare, index).get_code()
            yield node.get_first_leaf().prefix + _without_prefix(code, node)
    if node.type == "name" and node.value in _OPPOSITES and not node.is_definition():
        yield node.prefix + _OPPOSITES[node.value]
    if node.type == "atom_expr" and node.parent.type == "simple_stmt":  # a call for its effect
        yield node.get_first_leaf().prefix + "pass"


def _detached(node: NodeOrLeaf) -> NodeOrLeaf:
    return copy.deepcopy(node, {id(node.parent): node.parent})


def _without_prefix(code: str, node: NodeOrLeaf) -> str:
    return code.removeprefix(node.get_first_leaf().prefix).lstrip(" ")


def _in_annotation(node: NodeOrLeaf) -> bool:
    while node.parent is not None:
        before = node.get_previous_sibling()
        if before == "->" or (before == ":" and node.parent.type in ("tfpdef", "annassign")):
            return True
        node = node.parent
    return False


def _offset(lines: list[str], position: tuple[int, int]) -> int:
    return sum(len(line) + 1 for line in lines[: position[0] - 1]) + position[1]


def _parses(text: str) -> bool:
    try:
        ast.parse(text)
    except SyntaxError:
        return False
    return True
