"""The command solve."""

from pathlib import Path
from typing import Annotated

from typer import Option

import unseat
from unseat.cli.answer_files import answer_files
from unseat.cli.answer_printing import print_data, print_heading
from unseat.cli.options import (
    OUTPUT,
    Certificate,
    ElectionOut,
    Json,
    Source,
    TimeLimit,
    with_source,
)
from unseat.cli.output import print_lines, write_files
from unseat.cli.watching import status, watched
from unseat.election.deadline import TIME_LIMIT
from unseat.oracle import stopping_early
from unseat.report.answers import if_truncated
from unseat.report.answers.solve import explain
from unseat.report.render.text import heading
from unseat.verify.running.solvers import DEFAULT, SOLVERS

_SOLVER = f"{', '.join(SOLVERS)}, file.py:function or exec:COMMAND."


@with_source()
def solve(
    source: Source,
    solver: Annotated[str, Option(help=_SOLVER)] = "certified",
    time_limit: TimeLimit = TIME_LIMIT,
    certificate: Certificate = None,
    ballots_out: Annotated[
        Path | None,
        Option(help="Write the coalition's ballots as a PrefLib file.", rich_help_panel=OUTPUT),
    ] = None,
    election_out: ElectionOut = None,
    as_json: Json = False,
) -> int:
    """Find how many winners the coalition can force out, how, and why no more.

    Example: unseat solve election.soi --rule borda -k 5 -m 20% --certificate proof.json
    """
    instance, caveat = source.instance(), if_truncated.Caveat()
    with watched(time_limit) as watch:
        result = unseat.solve(instance, solver=solver, time_limit=time_limit)
        if solver in DEFAULT and result.status in ("ok", "timeout"):
            truncated = stopping_early.solve(instance, result, time_limit)
            caveat = if_truncated.of_result(instance, result, truncated)
    write_files(
        answer_files(source.election, instance, result, certificate, election_out, ballots_out)
    )
    if as_json:
        print_data(instance, result.to_dict(), caveat)
    else:
        print_heading(heading(instance.origin.title, instance), instance.origin.notes)
        for lines in explain(instance, result, solver in DEFAULT, caveat.lines):
            print_lines(["", *lines])
    return status(watch, failed=result.status == "crashed")
