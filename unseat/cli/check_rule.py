"""The command check-rule."""

import json
from typing import Annotated

from typer import Argument

import unseat
from unseat.cli.campaigns import Seed, cases_flag, ending_flag, print_campaign, print_finding
from unseat.cli.options import Json
from unseat.cli.output import note, print_json, print_lines, print_table
from unseat.election.deadline import TIME_LIMIT
from unseat.report.harness.rule_check import rule_table, rule_verdict
from unseat.verify.fuzzing.rule_check import RuleCheck, RuleChecks


def check_rule(
    rule: Annotated[
        str,
        Argument(
            metavar="RULE",
            help="A named rule, points such as 5,3,1, file.py:function, or a range such as "
            "geometric:2..5.",
        ),
    ],
    candidates: Annotated[str, cases_flag("The number of candidates, or a range such as 4-10.")],
    m: Annotated[int | None, cases_flag("Ask about this coalition size alone.", "-m")] = None,
    seed: Seed = 0,
    cases: Annotated[int, ending_flag("Cases of each size on which to run the references.")] = 100,
    time_limit: Annotated[float, ending_flag("Seconds for the whole check.")] = TIME_LIMIT,
    allow_inexact: Annotated[
        bool, ending_flag("Do not fail for a closed form that is only a bound.", "--allow-inexact")
    ] = False,
    as_json: Json = False,
) -> int:
    """Say whether the closed form is exact for a rule, and run the references under it.

    Example: unseat check-rule 5,3,1 --candidates 4-10
    """
    found = unseat.check_rule(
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
            _print_exactness(size, m)
            for finding in size.references.findings:
                print_finding(finding, None)
        print_lines([""])
        print_table(rule_table(found))
        print_lines(["", rule_verdict(found, cases)])
    else:
        _print_exactness(found, m)
        print_lines(["", "The references against certified, under this rule:", ""])
        print_campaign(found.references, None)
        if found.references.cases < cases:
            print_lines([f"Time ran out before all {cases:,} cases: raise --time-limit."])
    sizes = found.sizes if isinstance(found, RuleChecks) else [found]
    if any(size.references.interrupted for size in sizes):
        note("interrupted: this is what had been checked by then")
        if not any(size.references.findings for size in sizes):
            return 130
    return int(not found.passed)


def _print_exactness(found: RuleCheck, m: int | None) -> None:
    verdict = {True: "is exact", False: "is NOT exact", None: "may or may not be exact"}
    subject = (
        f"{found.rule} on {found.candidates} candidates{'' if m is None else f' with m = {m}'}"
    )
    print_lines([f"The closed form {verdict[found.bound_exact]} for {subject}.", found.reason])
    if found.counterexample:
        print(f"  {json.dumps(found.counterexample.to_dict())}")
