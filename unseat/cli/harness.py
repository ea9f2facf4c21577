"""The commands fuzz, replay and check-rule."""

import json
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from unseat.api import harness
from unseat.cli.options import (
    OUTPUT,
    Html,
    Json,
    Solvers,
    TimeLimit,
    check_outputs,
)
from unseat.cli.output import note, print_json, print_lines, print_table, progress, write_file
from unseat.cli.worker_flags import RUNNING, Scheduler, Workers
from unseat.election.deadline import TIME_LIMIT
from unseat.election.instance import Action
from unseat.report.harness import views as harness_views
from unseat.report.render.text import counted
from unseat.verify.cases.generators import GENERATORS
from unseat.verify.fuzzing.campaign import MIN_CHECKED, Campaign
from unseat.verify.fuzzing.findings import Finding
from unseat.verify.fuzzing.rule_check import RuleCheck, RuleChecks


def _cases(text: str, *names: str) -> Any:
    return Option(*names, help=text, rich_help_panel="Which cases")


def _ending(text: str, *names: str, default: str | bool = True) -> Any:
    return Option(
        *names, help=text, rich_help_panel="When to stop, and what fails", show_default=default
    )


Seed = Annotated[int, _cases("The same seed gives the same cases.")]


def fuzz(
    solvers: Solvers = None,
    rules: Annotated[
        list[str] | None,
        _cases("Only this rule, which may be file.py:function. Repeatable.", "--rule"),
    ] = None,
    action: Annotated[Action, _cases("Add ballots, or change or delete honest ones.")] = "add",
    truncate: Annotated[
        bool, _cases("Let the coalition's ballots stop early in every case.", "--truncate")
    ] = False,
    max_candidates: Annotated[int, _cases("The most candidates in a case.")] = 600,
    max_m: Annotated[int, _cases("The largest coalition in a case.")] = 10**7,
    generator: Annotated[str | None, _cases(f"Only one of {', '.join(GENERATORS)}.")] = None,
    seed: Seed = 0,
    cases: Annotated[int | None, _ending("Stop after this many.", default="1000")] = None,
    time: Annotated[float | None, _ending("Stop after this many seconds.")] = None,
    stop_early: Annotated[bool, _ending("Stop at the first finding.", "--stop-early")] = False,
    min_checked: Annotated[
        int, _ending("Fail a solver that is checked on less than this percentage of the cases.")
    ] = MIN_CHECKED,
    time_limit: Annotated[
        float,
        Option(
            help="Seconds for one answer. A plug-in hangs at twice this, plus 1.",
            rich_help_panel=RUNNING,
        ),
    ] = harness.CASE_TIME_LIMIT,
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
    with progress(harness.CASES if cases is None and time is None else cases) as show:
        campaign = harness.fuzz(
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
        _print_campaign(campaign, out)
    return 130 if campaign.interrupted and not campaign.findings else int(not campaign.passed)


def _print_campaign(campaign: Campaign, out: Path | None) -> None:
    for finding in campaign.findings:
        _print_finding(finding, out and finding.path_in(out))
    print_table(harness_views.campaign_table(campaign))
    print_lines(["", *harness_views.campaign_notes(campaign)])
    print_lines(["", *harness_views.campaign_verdict(campaign)])


def _print_finding(finding: Finding, path: Path | None) -> None:
    print_lines([harness_views.finding_title(finding), f"  Why: {finding.why}."])
    print(f"  {json.dumps(finding.instance.to_dict())}")
    print_lines([f"  Saved as {path}", ""] if path else [""])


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
    replayed = harness.replay(path, solver, time_limit)
    if as_json:
        print_json(replayed.to_dict())
    else:
        for file, finding in replayed.findings.items():
            _print_finding(finding, Path(file))
        print_lines(f"Not tested: {file}: {why}" for file, why in replayed.unanswered.items())
        counts = f"Still failing: {len(replayed.findings)}. Fixed: {len(replayed.fixed)}."
        untested = len(replayed.unanswered)
        print_lines([counts + f" Not tested: {untested}." * bool(untested)])
    return int(not replayed.passed)


def check_rule(
    rule: Annotated[
        str,
        Argument(metavar="RULE", help="A named rule, points such as 5,3,1, or file.py:function."),
    ],
    candidates: Annotated[str, _cases("The number of candidates, or a range such as 4-10.")],
    m: Annotated[int | None, _cases("Ask about this coalition size alone.", "-m")] = None,
    seed: Seed = 0,
    cases: Annotated[int, _ending("Cases of each size on which to run the references.")] = 100,
    time_limit: Annotated[float, _ending("Seconds for the whole check.")] = TIME_LIMIT,
    allow_inexact: Annotated[
        bool, _ending("Do not fail for a closed form that is only a bound.", "--allow-inexact")
    ] = False,
    as_json: Json = False,
) -> int:
    """Say whether the closed form is exact for a rule, and run the references under it.

    Example: unseat check-rule 5,3,1 --candidates 4-10
    """
    found = harness.check_rule(
        rule,
        candidates,
        m=m,
        cases=cases,
        seed=seed,
        time_limit=time_limit,
        allow_inexact=allow_inexact,
    )
    if as_json:
        print_json(found.to_dict())
    elif isinstance(found, RuleChecks):
        for size in found.sizes:
            _print_exactness(size, rule, m)
            for finding in size.references.findings:
                _print_finding(finding, None)
        print_lines([""])
        print_table(harness_views.rule_table(found))
        print_lines(["", harness_views.rule_verdict(found, cases)])
    else:
        _print_exactness(found, rule, m)
        print_lines(["", "The references against certified, under this rule:", ""])
        _print_campaign(found.references, None)
        if found.references.cases < cases:
            print_lines([f"Time ran out before all {cases:,} cases: raise --time-limit."])
    return int(not found.passed)


def _print_exactness(found: RuleCheck, rule: str, m: int | None) -> None:
    verdict = {True: "is exact", False: "is NOT exact", None: "may or may not be exact"}
    subject = f"{rule} on {found.candidates} candidates{'' if m is None else f' with m = {m}'}"
    print_lines([f"The closed form {verdict[found.bound_exact]} for {subject}.", found.reason])
    if found.counterexample:
        print(f"  {json.dumps(found.counterexample.to_dict())}")
