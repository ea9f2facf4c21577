"""The command compare."""

import unseat
from unseat.cli.answer_printing import print_data, print_heading
from unseat.cli.options import Html, Json, Solvers, Source, TimeLimit, with_source
from unseat.cli.output import print_lines, print_table, write_files
from unseat.cli.watching import status, watched
from unseat.election.deadline import TIME_LIMIT
from unseat.oracle import stopping_early
from unseat.report import assumptions
from unseat.report.answers import if_truncated
from unseat.report.render.text import heading


@with_source()
def compare(
    source: Source,
    solvers: Solvers = None,
    time_limit: TimeLimit = TIME_LIMIT,
    html: Html = None,
    as_json: Json = False,
) -> int:
    """Run solvers side by side, and report any claims that cannot both hold.

    Example: unseat compare election.soi --rule borda -k 5 -m 20% --solver mine.py:solve
    """
    instance, caveat, files = source.instance(), if_truncated.Caveat(), {}
    with watched() as watch:
        comparison = unseat.compare(instance, solvers=solvers or (), time_limit=time_limit)
        if comparison.best:
            truncated = stopping_early.solve(instance, comparison.best, time_limit)
            caveat = if_truncated.of_result(instance, comparison.best, truncated)
        if html:
            files[html] = comparison.page()
    write_files(files)
    if as_json:
        print_data(instance, comparison.to_dict(), caveat)
    else:
        print_heading(heading(instance.origin.title, instance), instance.origin.notes)
        print_lines([*assumptions.stated(instance), ""])
        print_table(comparison.table())
        print_lines(["", *comparison.summary(), *caveat.lines])
    return status(watch, failed=bool(comparison.disagreements))
