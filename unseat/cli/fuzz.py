"""The commands fuzz and replay."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import unseat
from unseat.api.fuzz import CASE_TIME_LIMIT, CASES
from unseat.cli.campaigns import Seed, cases_flag, ending_flag, print_campaign, print_finding
from unseat.cli.options import OUTPUT, Html, Json, Solvers, TimeLimit, check_outputs
from unseat.cli.output import note, print_json, print_lines, progress, write_file
from unseat.cli.worker_flags import RUNNING, Scheduler, Workers
from unseat.election.instance import Action
from unseat.report.render.text import counted
from unseat.verify.cases.added_ballots import ADDED
from unseat.verify.fuzzing.campaign import MIN_CHECKED


def fuzz(
    solvers: Solvers = None,
    rules: Annotated[
        list[str] | None,
        cases_flag("Only this rule, which may be file.py:function. Repeatable.", "--rule"),
    ] = None,
    action: Annotated[Action, cases_flag("Add ballots, or change or delete honest ones.")] = "add",
    truncate: Annotated[
        bool, cases_flag("Let the coalition's ballots stop early in every case.", "--truncate")
    ] = False,
    max_candidates: Annotated[int, cases_flag("The most candidates in a case.")] = 600,
    max_m: Annotated[int, cases_flag("The largest coalition in a case.")] = 10**7,
    generator: Annotated[str | None, cases_flag(f"Only one of {', '.join(ADDED)}.")] = None,
    seed: Seed = 0,
    cases: Annotated[int | None, ending_flag("Stop after this many.", default="1000")] = None,
    time: Annotated[float | None, ending_flag("Stop after this many seconds.")] = None,
    stop_early: Annotated[bool, ending_flag("Stop at the first finding.", "--stop-early")] = False,
    min_checked: Annotated[
        int, ending_flag("Fail a solver that is checked on less than this percentage of the cases.")
    ] = MIN_CHECKED,
    time_limit: Annotated[
        float,
        Option(
            help="Seconds for one answer. A plug-in hangs at twice this, plus 1.",
            rich_help_panel=RUNNING,
        ),
    ] = CASE_TIME_LIMIT,
    workers: Workers = None,
    scheduler: Scheduler = None,
    out: Annotated[Path, Option(help="The folder for findings.", rich_help_panel=OUTPUT)] = Path(
        "unseat-findings"
    ),
    html: Html = None,
    as_json: Json = False,
) -> int:
    """Test solvers on generated elections, and save each fault as a small instance.

    Example: unseat fuzz --solver mine.py:solve --rule borda --cases 5000
    """
    check_outputs([html] if html else [])
    with progress(CASES if cases is None and time is None else cases) as show:
        campaign = unseat.fuzz(
            solvers or (),
            rules or (),
            seed=seed,
            cases=cases,
            time=time,
            out=out,
            time_limit=time_limit,
            max_candidates=max_candidates,
            max_m=max_m,
            generator=generator,
            action=action,
            truncate=truncate,
            min_checked=min_checked,
            stop_early=stop_early,
            workers=workers,
            scheduler=scheduler,
            progress=lambda done, found: show(done, f"cases, {counted(found, 'finding')}"),
        )
    if html:
        write_file(html, campaign.to_html())
    if as_json:
        print_json(campaign.to_dict())
        for finding in campaign.findings:
            note(f"wrote {finding.path_in(out)}")
    else:
        print_campaign(campaign, out)
    return 130 if campaign.interrupted and not campaign.findings else int(not campaign.passed)


def replay(
    path: Annotated[Path, Argument(metavar="PATH", help="A finding, or a folder of them.")],
    solver: Annotated[str | None, Option(help="Test this solver in place of the saved.")] = None,
    time_limit: TimeLimit = 5.0,
    as_json: Json = False,
) -> int:
    """Test saved findings again.

    Unless --solver is given, this runs the plug-ins and commands that the findings name.

    Example: unseat replay unseat-findings
    """
    replayed = unseat.replay(path, solver, time_limit)
    if as_json:
        print_json(replayed.to_dict())
    else:
        for file, finding in replayed.findings.items():
            print_finding(finding, Path(file))
        print_lines(f"Not tested: {file}: {why}" for file, why in replayed.unanswered.items())
        counts = f"Still failing: {len(replayed.findings)}. Fixed: {len(replayed.fixed)}."
        if replayed.unanswered:
            counts += f" Not tested: {len(replayed.unanswered)}."
        print_lines([counts])
    return int(not replayed.passed)
