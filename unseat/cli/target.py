"""The command target."""

from typing import Annotated, Any

from typer import Option

import unseat
from unseat.cli.answer_files import answer_files
from unseat.cli.answer_printing import print_answer, print_data
from unseat.cli.options import (
    QUESTION,
    Certificate,
    Csv,
    ElectionOut,
    Json,
    Source,
    TimeLimit,
    with_source,
)
from unseat.cli.output import note, print_lines, write_files
from unseat.cli.watching import status, watched
from unseat.election.deadline import TIME_LIMIT
from unseat.oracle import stopping_early
from unseat.report.answers import if_truncated
from unseat.report.answers.ballots import moves
from unseat.report.answers.standings import changes


def _named(text: str) -> Any:
    return Option(help=f"{text}: a name or index. Repeatable.", rich_help_panel=QUESTION)


@with_source("weights", "bloc")
def target(
    source: Source,
    seat: Annotated[list[str] | None, _named("An outsider to seat")] = None,
    remove: Annotated[list[str] | None, _named("A winner to force out")] = None,
    strong: Annotated[
        bool,
        Option(
            "--strong/--weak",
            help="Forbid or allow changes to other seats.",
            rich_help_panel=QUESTION,
        ),
    ] = False,
    time_limit: TimeLimit = TIME_LIMIT,
    certificate: Certificate = None,
    election_out: ElectionOut = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> int:
    """Find the smallest coalition that seats named outsiders and removes named winners.

    Example: unseat target election.soi --rule borda -k 5 --seat Alice --remove Bob --strong
    """
    instance = source.instance(m=0)
    if source.m is not None:
        note("ignored -m: the coalition's size is what target finds")
    with watched(time_limit) as watch:
        found = unseat.target(
            instance, seat=seat or (), remove=remove or (), strong=strong, time_limit=time_limit
        )
        truncated = stopping_early.margins(instance, [found], time_limit)
    caveat = if_truncated.of_margins(instance, [found], truncated)
    write_files(answer_files(source.election, instance, [found], certificate, election_out))
    if as_json or as_csv:
        data = found.to_dict()
        print_data(instance, data, caveat, [data], list(found.sizes()) if as_csv else None)
        return status(watch)
    print_answer(found, caveat)
    if found.upper:
        for lines in (changes(instance, found), *moves(instance, found)):
            print_lines(["", *lines])
    return status(watch)
