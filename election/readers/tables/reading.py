"""Reading a table: the steps in order, and the advice when one of them is in doubt."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from unseat.election.election import Election
from unseat.election.errors import InputError
from unseat.election.notes import WARNING
from unseat.election.readers.options import ReadOptions, flag
from unseat.election.readers.tables.advice import Adviser, Ambiguity
from unseat.election.readers.tables.counting import count
from unseat.election.readers.tables.layout.body import build_table
from unseat.election.readers.tables.layout.contests import no_such_contest
from unseat.election.readers.tables.layout.table import VoteTable, labels
from unseat.election.readers.tables.shapes.choosing import PARTS, Shape, choose_shape
from unseat.election.readers.tables.sources.grid import Grid
from unseat.election.readers.tables.values.marks import Marks

Load = Callable[[ReadOptions], Grid]


def read_table(load: Load, options: ReadOptions, as_keywords: bool = False) -> Election:
    """Read the grid that `load` gives. Advice is spelt as flags, or as Python's keywords."""
    grids: dict[str | None, Grid] = {}

    def attempt(options: ReadOptions, trial: bool) -> tuple[VoteTable, Election]:
        if options.sheet not in grids:
            grids[options.sheet] = load(options)
        return _read(grids[options.sheet], options, trial)

    adviser = Adviser(partial(attempt, trial=True), as_keywords)
    try:
        with _uncollected():
            table, election = attempt(options, trial=False)
    except Ambiguity as doubt:
        raise InputError(adviser.advised(doubt, options)) from None
    warnings = [WARNING + adviser.advised(doubt, options) for doubt in table.warnings]
    return replace(election, notes=(*table.source.notes, *election.notes, *warnings))


@contextmanager
def _uncollected() -> Iterator[None]:
    """Rows make no cycles, and the collector would walk a long table's again and again."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()


def _read(grid: Grid, options: ReadOptions, trial: bool) -> tuple[VoteTable, Election]:
    try:
        table = build_table(grid, options, trial)
        shape = choose_shape(table)
        marks = shape.locate(table)
    except InputError as error:
        if not grid.unknown_cells:
            raise
        ways = error.remedies if isinstance(error, Ambiguity) else []
        raise Ambiguity(grid.source.error(grid.unknown_cells[0].cause), ways) from None
    if table.contest is not None:
        raise no_such_contest(table)
    _require_values(table, marks)
    _report(table, shape, marks)
    return table, count(table, marks)


def _require_values(table: VoteTable, marks: Marks) -> None:
    """Refuse a hole in the header, or among the cells that were read."""
    used = {column.index for column in (*marks.labels, *marks.values)} | table.settled
    top = table.header.line if table.header else 0
    for line, column, cause in table.grid.unknown_cells:
        if line == top or (line > top and column in used and line not in table.footers):
            raise table.source.error(cause)


def _report(table: VoteTable, shape: Shape, marks: Marks) -> None:
    options, notes = table.options, table.source.notes
    numbers = marks.values and not marks.are_totals
    end = f", {options.best}est best" if options.best else ", 1 best"
    guessed = "" if options.shape else " (--shape overrides)"
    notes.append(f"read {marks.reading}{end if numbers else ''}{guessed}")
    used = {*marks.labels, *marks.values}
    if unused := [c for c in table.free if c not in used and (c.name or c.values)]:
        notes.append(f"ignored the columns {labels(unused)}")
    for part in PARTS:
        if table.given(part) and part not in shape.flags:
            notes.append(f"ignored {flag(part)}, which does not apply to this shape")
