"""The shapes of tables. A new one is a module with `evidence` and `locate`, and a row here."""

from collections.abc import Callable
from typing import NamedTuple

from unseat.election.readers.tables.advice import Ambiguity, remedy
from unseat.election.readers.tables.layout.table import VoteTable, labels
from unseat.election.readers.tables.shapes import (
    candidate_columns,
    ovals,
    rank_columns,
    ranking_in_one_cell,
    row_per_mark,
    totals,
    voter_columns,
)
from unseat.election.readers.tables.values.marks import Evidence, Marks, Strength


class Shape(NamedTuple):
    evidence: Callable[[VoteTable], Evidence]
    """Say how well a table bears the shape out."""
    locate: Callable[[VoteTable], Marks]
    """Say where the voters, the candidates and the values are."""
    meaning: str
    flags: tuple[str, ...] = ()
    """Which of the options that name a part's column it obeys."""


PARTS = ("voter_column", "candidate_column", "value_column")

SHAPES = {
    "long": Shape(row_per_mark.evidence, row_per_mark.locate, "each row is one mark", PARTS),
    "ovals": Shape(ovals.evidence, ovals.locate, "each column is a candidate at a rank"),
    "list": Shape(
        ranking_in_one_cell.evidence,
        ranking_in_one_cell.locate,
        "a cell lists them best first",
        PARTS[1:],
    ),
    "ranks": Shape(rank_columns.evidence, rank_columns.locate, "the columns are choices, in order"),
    "voters": Shape(voter_columns.evidence, voter_columns.locate, voter_columns.MEANING, PARTS[:2]),
    "candidates": Shape(
        candidate_columns.evidence, candidate_columns.locate, candidate_columns.MEANING, PARTS[1:2]
    ),
    "totals": Shape(totals.evidence, totals.locate, "each row is a candidate's total", PARTS[1:]),
}


def choose_shape(table: VoteTable) -> Shape:
    """Return the shape that was asked for, or the one that the table bears out above all others."""
    if table.options.shape:
        return SHAPES[table.options.shape]
    found = {name: shape.evidence(table) for name, shape in SHAPES.items()}
    strongest = max(one.strength for one in found.values())
    if not strongest:
        raise table.source.error(f"no ranks or totals found in the columns {labels(table.free)}")
    rivals = {name: one for name, one in found.items() if one.strength == strongest}
    if len(rivals) == 1 and strongest >= Strength.CELLS:
        return SHAPES[next(iter(rivals))]
    ways = [
        way
        for name, found in rivals.items()
        for way in (
            [remedy(SHAPES[name].meaning, shape=name)] if found.remedies is None else found.remedies
        )
    ]
    objection = next((found.objection for found in rivals.values() if found.objection), None)
    if objection and strongest < Strength.CELLS:
        raise Ambiguity(objection, ways, vague=strongest == Strength.LIKELY)
    raise Ambiguity(
        table.source.error("the cells do not show how to read the table"), ways, vague=True
    )
