"""The shapes of tables. A new one is a module with `weigh` and `locate`, and a row of `SHAPES`."""

from collections.abc import Callable
from typing import NamedTuple

from unseat.election.readers.tables.advice import Doubt, remedy
from unseat.election.readers.tables.layout.columns import labels
from unseat.election.readers.tables.layout.table import Table
from unseat.election.readers.tables.shapes import candidate_columns as shape_candidates
from unseat.election.readers.tables.shapes import ovals as shape_ovals
from unseat.election.readers.tables.shapes import rank_columns as shape_ranks
from unseat.election.readers.tables.shapes import ranking_in_one_cell as shape_list
from unseat.election.readers.tables.shapes import row_per_mark as shape_long
from unseat.election.readers.tables.shapes import totals as shape_totals
from unseat.election.readers.tables.shapes import voter_columns as shape_voters
from unseat.election.readers.tables.values.marks import Evidence, Marks, Strength


class Shape(NamedTuple):
    weigh: Callable[[Table], Evidence]
    """Say how well a table bears the shape out."""
    locate: Callable[[Table], Marks]
    """Say where the voters, the candidates and the values are."""
    meaning: str
    flags: tuple[str, ...] = ()
    """Which of the options that name a part's column it obeys."""


PARTS = ("voter_column", "candidate_column", "value_column")

SHAPES = {
    "long": Shape(shape_long.weigh, shape_long.locate, "each row is one mark", PARTS),
    "ovals": Shape(shape_ovals.weigh, shape_ovals.locate, "each column is a candidate at a rank"),
    "list": Shape(shape_list.weigh, shape_list.locate, "a cell lists them best first", PARTS[1:]),
    "ranks": Shape(shape_ranks.weigh, shape_ranks.locate, "the columns are choices, in order"),
    "voters": Shape(shape_voters.weigh, shape_voters.locate, shape_voters.MEANING, PARTS[:2]),
    "candidates": Shape(
        shape_candidates.weigh, shape_candidates.locate, shape_candidates.MEANING, PARTS[1:2]
    ),
    "totals": Shape(
        shape_totals.weigh, shape_totals.locate, "each row is a candidate's total", PARTS[1:]
    ),
}


def choose_shape(table: Table) -> Shape:
    """Return the shape that was asked for, or the one that the table bears out above all others."""
    if table.options.shape:
        return SHAPES[table.options.shape]
    evidence = {name: shape.weigh(table) for name, shape in SHAPES.items()}
    strongest = max(found.strength for found in evidence.values())
    if not strongest:
        raise table.source.error(f"no ranks or totals found in the columns {labels(table.free)}")
    rivals = {name: found for name, found in evidence.items() if found.strength == strongest}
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
        raise Doubt(objection, ways, vague=strongest == Strength.LIKELY)
    raise Doubt(table.source.error("the cells do not show how to read the table"), ways, vague=True)
