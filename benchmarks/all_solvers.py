"""Fuzz all the shipped solvers against each other, and print the manual's table.

The cases are those of `unseat fuzz --cases N`. With --journal, a run that is cut short goes on.
"""

import argparse
import sys
from collections import Counter, defaultdict
from pathlib import Path

from unseat.cli.output import progress
from unseat.election.instance import ACTIONS
from unseat.verify.cases.ingredients import Scope
from unseat.verify.fuzzing.campaign import OUTCOMES, run_campaign
from unseat.verify.fuzzing.worker_task import Plan
from unseat.verify.running.journal import Journal, key_of

STRETCH = 2000
CERTIFICATES = ("checked", "attested", "open", "planted", "planted_met")


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks.all_solvers", description=__doc__)
    parser.add_argument("--cases", type=int, default=100_000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--action", choices=ACTIONS, default="add")
    parser.add_argument("--time-limit", type=float, default=1.0)
    parser.add_argument("--workers", type=int)
    parser.add_argument("--journal", type=Path, help="delete this file when the code changes")
    parser.add_argument("--out", type=Path, default=Path("unseat-findings"))
    asked = parser.parse_args()
    plan = Plan((), Scope(action=asked.action), asked.seed, asked.time_limit)
    journal, stretches = Journal(asked.journal), []
    with progress(asked.cases) as show:
        for first in range(0, asked.cases, STRETCH):
            cases = min(STRETCH, asked.cases - first)
            key = key_of(asked.seed, asked.action, asked.time_limit, first, cases)
            if journal.get(key) is None:
                done = run_campaign(plan, cases, first=first, out=asked.out, workers=asked.workers)
                if done.interrupted:
                    return 130
                journal.add({key: done.to_dict()})
            stretches.append(journal.get(key))
            show(first + cases, "cases")
    _print(stretches)
    return int(not all(stretch["passed"] for stretch in stretches))


def _print(stretches: list[dict]) -> None:
    rows, proofs = defaultdict(Counter), Counter()
    for stretch in stretches:
        for name, counts in stretch["solvers"].items():
            rows[f"`{name}`"].update(counts)
        for name, counts in stretch["checks"].items():
            rows[name].update(counts)
        proofs.update({name: stretch["certificates"][name] for name in CERTIFICATES})
    print("| Solver or check | Checked | Skipped | Timed out |\n| --- | ---: | ---: | ---: |")
    for name, counts in rows.items():
        print(f"| {name} | {' | '.join(f'{counts[outcome]:,}' for outcome in OUTCOMES)} |")
    findings = [finding for stretch in stretches for finding in stretch["findings"]]
    print(f"\nCases: {sum(s['cases'] for s in stretches):,}. Findings: {len(findings)}.")
    print("Certificates:", ", ".join(f"{name} {count:,}" for name, count in proofs.items()))
    for finding in findings:
        print("{solver}: {cause}, first in case {case}: {why}".format(**finding))


if __name__ == "__main__":
    sys.exit(main())
