"""The command audit."""

import shlex
from pathlib import Path
from typing import Annotated

from typer import Option

import unseat
from unseat.api.audit import AUDIT_TIME_LIMIT, NEAREST
from unseat.cli.options import QUESTION, Certificate, Csv, Html, Json, Source, with_source
from unseat.cli.output import print_csv, print_lines, print_records, print_table, write_files
from unseat.cli.watching import status, watched
from unseat.election.storage import to_json
from unseat.report import assumptions
from unseat.report.audit import views as audit_views
from unseat.report.audit.report import seat_records
from unseat.report.render.text import counted, heading


@with_source("m", "weights", "bloc", "action")
def audit(
    source: Source,
    nearest: Annotated[
        int,
        Option(help="Audit this many candidates around the last seat.", rich_help_panel=QUESTION),
    ] = NEAREST,
    time_limit: Annotated[float, Option(help="Seconds for the whole audit.")] = AUDIT_TIME_LIMIT,
    html: Html = None,
    certificate: Certificate = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> int:
    """Which seats are safe? Find how many ballots, changed, deleted or added, would move each.

    The coalition's ballots may stop early if some honest ones do, unless --no-truncate is given.

    Example: unseat audit election.soi --rule borda -k 5 --html audit.html --certificate proof.json
    """
    election = source.election
    with watched() as watch, source.naming_file():
        found = unseat.audit(
            election,
            source.rule,
            source.k,
            nearest=nearest,
            time_limit=time_limit,
            **source.conventions,
        )
    files: dict[Path, str | bytes] = {}
    if certificate:
        files[certificate] = to_json(unseat.certificate(found))
    if html:
        from unseat.report.audit.page import audit_page

        name = "" if source.file == "-" else Path(source.file).name
        files[html] = audit_page(found, name, _commands(source, nearest, certificate))
    write_files(files)
    instance = found.instance
    caveats = [*assumptions.last_seat_tie(instance), *audit_views.caveats(found)]
    if as_json:
        print_records(found.to_dict(), caveats)
    elif as_csv:
        records = seat_records(found)
        print_csv(records, list(records[0]), caveats)
    else:
        title = (
            f"{heading(election.title, instance, False)}, {counted(election.voters or 0, 'voter')}"
        )
        print_lines([title, "", *audit_views.finding(found), *audit_views.counting(found), ""])
        for table in (
            audit_views.seats_table,
            audit_views.levels_table,
            audit_views.alternatives_table,
        ):
            print_table(table(found))
            print_lines([""])
        print_lines([audit_views.tie_meaning(found), audit_views.stopping(found), *caveats])
    return status(watch)


def _commands(source: Source, nearest: int, certificate: Path | None) -> list[str]:
    """Give the command that checks the proof, after one that writes it if this run did not.

    Files go by their names alone, since the page is read on other machines.
    """
    file, proof = Path(source.file).name, certificate.name if certificate else "proof.json"
    check = ["unseat", "check", proof, file, *source.words(reading_only=True), "--strict"]
    more = [] if nearest == NEAREST else ["--nearest", str(nearest)]
    write = ["unseat", "audit", file, *source.words(), *more, "--certificate", proof]
    return [shlex.join(words) for words in ([check] if certificate else [write, check])]
