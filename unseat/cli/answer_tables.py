"""Printing an answer that is a table, with all that its reader must be told."""

from collections.abc import Mapping, Sequence
from typing import Any

from unseat.cli.output import print_csv, print_lines, print_records, print_table
from unseat.election.instance import Instance
from unseat.report import assumptions, stopping_early
from unseat.report.render.table import Table
from unseat.report.render.text import heading


def print_answer(instance: Instance, table: Table, *lines: str, sized: bool = False) -> None:
    print_lines([heading(instance.origin.title, instance, sized), ""])
    print_table(table)
    print_lines(["", *lines, *assumptions.stated(instance)])


def print_data(
    instance: Instance,
    data: Mapping[str, Any],
    rows: Sequence[Mapping[str, Any]],
    columns: Sequence[str] | None,
    other: stopping_early.Other,
) -> None:
    """Print `data` as JSON or, given `columns`, `rows` as CSV. Caveats go to standard error."""
    caveats = [*other.lines, *assumptions.last_seat_tie(instance)]
    if columns is None:
        print_records({**data, **other.data}, caveats)
    else:
        print_csv(rows, columns, caveats)
