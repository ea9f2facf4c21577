"""Why changed or deleted ballots cannot meet an aim.

Suppose that some edit meets it. A proof is a binary tree of cases, listed root first, and each
leaf shows that its case is impossible. docs/edits.md has the argument for each rule.

    totals   the honest ballots, in the proof's units
    cases    the splits, and what is assumed under them
    seats    the leaves that count seats
    weights  the leaf that weighs the ballots
    rivals   its rows about candidates whose seats are open

Deletions have a second kind of proof, for which `every_choice` tries them all.
"""

from typing import Any

from ..aims import Aim, Level
from ..contest import Contest
from ..fields import Invalid, field, integer, items, only_keys, require
from .cases import SPLITS, Case, read_split
from .every_choice import check_every_choice
from .rivals import Rivals
from .seats import SeatCounter
from .totals import Totals
from .weights import Weigher

MAX_STEPS = 1_000_000
"""The longest tree. Nothing here recurses, so it may be deep."""


def check_edits(contest: Contest, aim: Aim, refutation: Any) -> list[str]:
    """Check that at most `contest.m` edits fail. That never rests on a solver's word."""
    is_counted = isinstance(refutation, dict) and "method" in refutation
    keys = ("method",) if is_counted else ("tree", "rows")
    only_keys(refutation, ("level", *keys) if isinstance(aim, Level) else keys, "a refutation")
    if isinstance(aim, Level):
        level = integer(refutation, "level")
        require(level == aim.level, f"the refutation is not of level {aim.level}")
    if is_counted:
        require(refutation["method"] == "every-choice", "the refutation's method is unknown")
        check_every_choice(contest, aim)
    else:
        _check_tree(contest, aim, refutation)
    return []


def _check_tree(contest: Contest, aim: Aim, refutation: Any) -> None:
    steps = items(refutation, "tree")
    require(len(steps) <= MAX_STEPS, f"the tree has over {MAX_STEPS:,} steps")
    totals, case = Totals.of(contest), Case(contest, aim)
    seats = SeatCounter(contest, aim, totals, case)
    weigher = Weigher(contest, totals, case, Rivals(contest, aim, totals, case, refutation))
    leaves = {"miscount": seats.miscount, "recount": seats.recount, "weights": weigher.check}
    is_open = True
    for number, step in enumerate(steps, start=1):
        try:
            require(is_open, "every case is already closed")
            kind = field(step, "step")
            require(
                isinstance(kind, str) and kind in SPLITS | leaves, "the step is of no known kind"
            )
            if kind in SPLITS:
                case.enter(read_split(step, contest.x, len(totals.counts)), second=False)
            else:
                leaves[kind](step)
                is_open = case.advance()
        except Invalid as fault:
            raise Invalid(f"at step {number} of the tree, {fault}") from None
    require(not is_open, "the tree leaves a case open")
