"""Trying each mutant, keeping the outcomes, and reporting them."""

import json
import sys
from collections import Counter
from itertools import islice
from typing import Any

from .checkout import Checkout
from .named_faults import NAMED, placed
from .random_faults import Mutant, random_mutants
from .reach import Reach
from .trial import import_libraries, try_tests

CAUGHT = ("failed", "hung")


class Campaign:
    def __init__(self, checkout: Checkout, cap: float) -> None:
        self._checkout, self._cap = checkout, cap
        self.sources = checkout.sources()
        self.reach = Reach(checkout)
        self._log = checkout.folder / "outcomes.jsonl"
        self._log.touch()
        records = map(json.loads, self._log.read_text().splitlines())
        self._known = {Mutant(*record["mutant"]): record for record in records}
        self._sound = {""}
        """Tests that are known to pass by themselves on the original."""

    def outcome(self, mutant: Mutant) -> dict[str, Any]:
        record = self._known.get(mutant, {"outcome": "capped", "passed": 0, "cpu": 0, "cap": 0})
        if record["outcome"] == "capped" and record["cap"] < self._cap:
            record = self._tried(mutant, record["passed"], record["cpu"])
            with self._log.open("a") as log:
                print(json.dumps(record), file=log)
            print(f"{mutant.path}:{mutant.line} {record['outcome']}", file=sys.stderr)
        return record

    def _tried(self, mutant: Mutant, passed: int, cpu: float) -> dict[str, Any]:
        """Go on after the tests that have passed. A failure counts if the original passes."""
        names = self.reach.tests_for(mutant.path, mutant.line)
        outcome, test = "passed" if names else "unreached", ""
        while passed < len(names):
            tests = {name: self.reach.tests[name] for name in names[passed:]}
            with self._checkout.changed({mutant.path: mutant.applied(self.sources[mutant.path])}):
                trial = try_tests(self._checkout, tests, self._cap - cpu)
            cpu += trial.cpu
            if trial.outcome not in CAUGHT or self._is_sound(trial.test):
                outcome, test, passed = trial.outcome, trial.test, passed + trial.passed
                break
            passed = names.index(trial.test) + 1
        return {
            "mutant": mutant,
            "outcome": outcome,
            "test": test,
            "passed": passed,
            "tests": len(names),
            "cpu": round(cpu, 2),
            "cap": self._cap,
        }

    def _is_sound(self, test: str) -> bool:
        if test not in self._sound:
            alone = try_tests(self._checkout, {test: self.reach.tests[test]}, self._cap)
            if alone.outcome == "passed":
                self._sound.add(test)
        return test in self._sound


def run(checkout: Checkout, seed: int, count: int, cap: float, under: str) -> None:
    import_libraries()
    campaign = Campaign(checkout, cap)
    reach = campaign.reach
    unreached = [f"{path}:{first}\n" for path, first, _ in sorted(reach.unreached())]
    (checkout.folder / "unreached.txt").write_text("".join(unreached))
    print(f"No test reaches {len(unreached):,} of {len(reach.statements):,} statements.")
    for test in reach.failing:
        print(f"Left out, since it fails with no fault put in: {test}")
    sources = {path: text for path, text in campaign.sources.items() if path.startswith(under)}
    _report("random", campaign, list(islice(random_mutants(sources, seed), count)))
    for kind, faults in NAMED.items():
        mutants = {fault: placed(fault, campaign.sources) for fault in faults}
        for fault in (fault for fault in faults if mutants[fault] is None):
            print(f"\nNot tried, since no one line matches it: {fault.harm}")
        if chosen := [m for m in mutants.values() if m and m.path.startswith(under)]:
            _report(kind, campaign, chosen)


def _report(kind: str, campaign: Campaign, mutants: list[Mutant]) -> None:
    records = {mutant: campaign.outcome(mutant) for mutant in mutants}
    for mutant, record in sorted(records.items()):
        if record["outcome"] not in CAUGHT:
            tests = f"{record['passed']} of {record['tests']} tests"
            print(f"\n{record['outcome']} ({tests}): {mutant}")
    outcomes = Counter(record["outcome"] for record in records.values())
    caught = sum(outcomes[outcome] for outcome in CAUGHT)
    cpu = sum(record["cpu"] for record in records.values())
    print(f"\nCaught {caught} of {len(records)} {kind} faults in {cpu:.0f} CPU s: {dict(outcomes)}")
