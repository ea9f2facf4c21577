"""What an attempt at a proof may spend, and the two ways in which it ends without one."""

from unseat.oracle.building.counts import Counts

FIRST_STEPS = 15_000
"""What one method may spend at effort 0."""


class NoProof(Exception):
    """The method does not apply, or its proof would be too large."""


class Met(Exception):
    """The search has come upon `counts` that meet every need."""

    def __init__(self, counts: Counts) -> None:
        self.counts = counts


def allowance(effort: int) -> int:
    """Return the steps that one method may spend. Each effort triples them."""
    steps: int = FIRST_STEPS * 3**effort
    return steps
