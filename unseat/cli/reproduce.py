"""The command reproduce."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

from unseat.cli.options import OUTPUT, Json
from unseat.cli.output import note, print_json, print_lines, progress
from unseat.cli.worker_flags import Scheduler, Workers
from unseat.election.numbers import whole


def _experiments(text: str, *names: str) -> Any:
    return Option(*names, help=text, rich_help_panel="The experiments")


def reproduce(
    out: Annotated[
        Path,
        Option(
            help="The folder for report.html, the rows and the figures.", rich_help_panel=OUTPUT
        ),
    ],
    quick: Annotated[bool, _experiments("Fewer trials: under a minute.", "--quick")] = False,
    data: Annotated[Path | None, _experiments("A folder with PrefLib's real elections.")] = None,
    seed: Annotated[int, _experiments("The same seed gives the same elections.")] = 0,
    workers: Workers = None,
    scheduler: Scheduler = None,
    as_json: Json = False,
) -> int:
    """Run the paper's experiments and write a report. Run it again to resume.

    Example: unseat reproduce --quick --out report
    """
    from unseat.experiments.protocol import Settings
    from unseat.experiments.reproduction import Reproduction, summary

    settings = Settings(quick, whole(seed, "seed"), data)
    workers = None if workers is None else whole(workers, "workers", 1)
    reproduction = Reproduction(out, settings)
    if reproduction.done:
        note(f"resuming: {reproduction.done:,} of {len(reproduction.jobs):,} tasks are done")
    with progress(len(reproduction.jobs)) as show:
        reproduction.run(workers, scheduler, show)
    claims, report = reproduction.write(), out / "report.html"
    if as_json:
        print_json({"report": str(report), "claims": [claim._asdict() for claim in claims]})
    else:
        print_lines([summary(claims, settings), f"The report is {report}"])
    return 0
