"""The command tally."""

from unseat.cli.options import Csv, Json, Source, with_source
from unseat.cli.output import note, print_csv, print_json, print_lines, print_table
from unseat.election.errors import InputError
from unseat.election.numbers import shown
from unseat.report import assumptions
from unseat.report.answers.tally import tally_table
from unseat.report.render.text import counted
from unseat.verify.certificate import MAX_CANDIDATES


@with_source("tie_break", "weights", "bloc", "action", "truncate")
def tally(source: Source, as_json: Json = False, as_csv: Csv = False) -> int:
    """Count the honest ballots. With -k, mark the winners.

    Example: unseat tally election.soi --rule borda -k 3
    """
    election = source.election
    if source.m is not None:
        note("ignored -m: a tally does not depend on it")
    if election.x > MAX_CANDIDATES:
        raise InputError(f"{source.file}: tally lists at most {MAX_CANDIDATES:,} candidates")
    scores = list(election.tally(source.rule, source.ties, source.unranked))
    names = list(election.candidates or (f"#{c}" for c in range(election.x)))
    seats = None
    if source.k is not None and 0 < source.k < election.x:
        seats = source.seats(scores)
    elif source.k is not None:
        note(f"ignored -k: {source.k:,} seats do not part {election.x:,} candidates in two")
    winners = seats.standings()[: seats.k] if seats else []
    ties = assumptions.last_seat_tie(seats) if seats else []
    if as_json:
        totals = {
            "candidates": names,
            "scores": list(map(shown, scores)),
            "voters": election.voters,
        }
        print_json(totals | {"winners": winners} if seats else totals)
    elif as_csv:
        seated = set(winners)
        rows = (
            {"candidate": name, "score": shown(scores[c]), "seated": c in seated}
            for c, name in enumerate(names)
        )
        print_csv(rows, ("candidate", "score", "seated") if seats else ("candidate", "score"))
    else:
        cast = "" if election.voters is None else f", {counted(election.voters, 'voter')}"
        print_lines([f"{election.title}: {counted(election.x, 'candidate')}{cast}", ""])
        print_table(tally_table(names, scores, seats.k if seats else None))
        print_lines(["", *ties] if ties else [])
    for line in ties if as_json or as_csv else []:
        note(line)
    return 0
