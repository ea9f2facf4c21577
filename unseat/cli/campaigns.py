"""The flags and the output that the commands which fuzz have in common."""

import json
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from unseat.cli.output import print_lines, print_table
from unseat.report.harness.campaign import (
    campaign_notes,
    campaign_table,
    campaign_verdict,
    finding_title,
)
from unseat.verify.fuzzing.campaign import Campaign
from unseat.verify.fuzzing.findings import Finding


def cases_flag(text: str, *names: str) -> Any:
    return Option(*names, help=text, rich_help_panel="Which cases")


def ending_flag(text: str, *names: str, default: str | bool = True) -> Any:
    return Option(
        *names, help=text, rich_help_panel="When to stop, and what fails", show_default=default
    )


Seed = Annotated[int, cases_flag("The same seed gives the same cases.")]


def print_campaign(campaign: Campaign, out: Path | None) -> None:
    for finding in campaign.findings:
        print_finding(finding, out and finding.path_in(out))
    print_table(campaign_table(campaign))
    print_lines(["", *campaign_notes(campaign)])
    print_lines(["", *campaign_verdict(campaign)])


def print_finding(finding: Finding, path: Path | None) -> None:
    print_lines([finding_title(finding), f"  Why: {finding.why}."])
    print(f"  {json.dumps(finding.instance.to_dict())}")
    print_lines([f"  Saved as {path}", ""] if path else [""])
