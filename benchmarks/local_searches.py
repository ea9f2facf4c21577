"""What is lost without each of the three local searches for good deletions."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

import numpy as np

import unseat
from benchmarks import edits
from benchmarks.measure import Row
from benchmarks.ranks import read_invented
from unseat.election.result import Margin

WALK = patch("unseat.oracle.edits.heuristics.rounding.Walk.edits", lambda *_: ())
TABU = patch("unseat.oracle.edits.heuristics.tabu_search.TabuSearch.run", lambda *_: None)
SWAPS = patch(
    "unseat.oracle.places.trials.promising_deletion",
    lambda matrix, *_: np.zeros(len(matrix.packs), int),
)


def _open(margins: list[Margin], voters: int) -> tuple[int, float]:
    """Count the open margins, and add up their widths. With no upper end, it is every ballot.

    A width is a percentage of the ballots, or else the largest election would hide all the others.
    """
    left = [margin for margin in margins if margin.status != "ok"]
    width = sum((margin.upper or voters) - (margin.lower or 0) for margin in left)
    return len(left), 100 * width / voters


def _levels(elections: list[unseat.Election]) -> tuple[int, int]:
    found = []
    for election in elections:
        levels = range(1, min(election.k or 1, election.x - (election.k or 1), 15) + 1)
        margins = unseat.margin(election, action="delete", levels=levels, time_limit=10)
        found.append(_open(margins, election.voters or 1))
    return sum(count for count, _ in found), round(sum(width for _, width in found))


def _places() -> tuple[int, int]:
    found = unseat.ranks(read_invented(300, 60), "borda", 10, time_limit=20)
    widths = [end.upper - end.lower for entry in found for end in (entry.best, entry.worst)]
    return sum(map(bool, widths)), sum(widths)


def left_out(data: Path) -> Iterator[Row]:
    """Each search is left out of the work that it is there for."""
    wards = [replace(election, rule="borda") for election in edits.wards(data)]
    lists = [
        replace(each, rule=case["rule"], k=case["k"]) for each, case in edits.listed_seats(data)
    ]
    for search, work, measure, absent in (
        ("the walk", "Levels of 28 wards, 10 s each", lambda: _levels(wards), WALK),
        ("the tabu search", "Levels of long lists, 10 s each", lambda: _levels(lists), TABU),
        ("swaps", "Places on 300 × 60 with m = 10, in 20 s", _places, SWAPS),
    ):
        count, width = measure()
        with absent:
            count_without, width_without = measure()
        yield Row(
            f"{work}, without {search}",
            f"{count_without:,} open and {width_without:,} wide in all, "
            f"against {count:,} and {width:,} with it",
            "wider, or it is not needed",
            width_without > width,
        )
