"""Printing an answer, with all that its reader must be told."""

import sys
from collections.abc import Mapping, Sequence
from typing import Any

from unseat.cli.output import print_csv, print_lines, print_records, print_table
from unseat.election.instance import Instance
from unseat.election.notes import warnings_in
from unseat.report import assumptions
from unseat.report.answers.answer import Answer
from unseat.report.answers.if_truncated import Caveat
from unseat.report.render.text import heading


def print_heading(title: str, notes: tuple[str, ...]) -> None:
    """The reader's warnings went to standard error. Repeat them, unless that is the same screen."""
    on_screen = sys.stdout.isatty() and sys.stderr.isatty()
    print_lines([title] if on_screen else [title, *assumptions.warnings(notes)])


def print_answer(answer: Answer, caveat: Caveat) -> None:
    instance = answer.instance
    print_heading(heading(instance.origin.title, instance, answer.sized), instance.origin.notes)
    print_lines([""])
    print_table(answer.table())
    print_lines(["", *answer.remarks(), *caveat.lines, *assumptions.stated(instance)])


def with_warnings(data: Mapping[str, Any], notes: tuple[str, ...]) -> dict[str, Any]:
    """Put the reader's warnings first in a command's JSON, where there are any."""
    warnings = warnings_in(notes)
    return {"warnings": warnings, **data} if warnings else dict(data)


def print_data(
    instance: Instance,
    data: Mapping[str, Any],
    caveat: Caveat,
    rows: Sequence[Mapping[str, Any]] = (),
    columns: Sequence[str] | None = None,
) -> None:
    """Print `data` as JSON or, given `columns`, `rows` as CSV. Caveats go to standard error."""
    caveats = [*caveat.lines, *assumptions.caveats(instance)]
    if columns is None:
        print_records(with_warnings({**data, **caveat.data}, instance.origin.notes), caveats)
    else:
        print_csv(rows, columns, caveats)
