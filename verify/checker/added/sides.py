"""The ways to prove that a side cannot meet its needs. A new one is a function and a row."""

from collections.abc import Callable
from typing import Any

from ..fields import Invalid, field, only_keys, require
from . import counting, splits, weights
from .ladders import Side

METHODS: dict[str, Callable[[Side, Any], None]] = {
    "prefix": counting.prefix,
    "pigeonhole": counting.pigeonhole,
    "matching": counting.matching,
    "weights": weights.weights,
    "splits": splits.splits,
}
"""Each raises `Invalid` unless its proof holds."""

ATTESTED = {"search": "the solver's exhaustive search", "cp-sat": "CP-SAT"}
"""Methods that come with no proof."""


def check_side(side: Side, proof: Any, what: str) -> list[str]:
    """Check a proof, and return the solver on whose word it rests, if it does."""
    try:
        method = field(proof, "method")
        require(isinstance(method, str) and method in METHODS | ATTESTED, "the method is unknown")
        if method in ATTESTED:
            only_keys(proof, ("method",), "the proof")
            return [ATTESTED[method]]
        METHODS[method](side, proof)
    except Invalid as fault:
        raise Invalid(f"for {what}, {fault}") from None
    return []
