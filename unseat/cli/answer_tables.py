"""Printing an answer that is a table, with all that its reader must be told."""

from collections.abc import Mapping, Sequence
from typing import Any

from unseat.cli.output import print_csv, print_lines, print_records, print_table
from unseat.election.instance import Instance
from unseat.report import assumptions
from unseat.report.answers import if_truncated
from unseat.report.answers.answer import Answer
from unseat.report.render.text import heading


def print_answer(answer: Answer, caveat: if_truncated.Caveat) -> None:
    instance = answer.instance
    print_lines([heading(instance.origin.title, instance, answer.sized), ""])
    print_table(answer.table())
    print_lines(["", *answer.remarks(), *caveat.lines, *assumptions.stated(instance)])


def print_data(
    instance: Instance,
    data: Mapping[str, Any],
    rows: Sequence[Mapping[str, Any]],
    columns: Sequence[str] | None,
    caveat: if_truncated.Caveat,
) -> None:
    """Print `data` as JSON or, given `columns`, `rows` as CSV. Caveats go to standard error."""
    caveats = [*caveat.lines, *assumptions.last_seat_tie(instance)]
    if columns is None:
        print_records({**data, **caveat.data}, caveats)
    else:
        print_csv(rows, columns, caveats)
