"""A campaign's findings: grouped by cause, shrunk, and on disk from the moment they arrive."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from unseat.election.deadline import Deadline
from unseat.election.instance import Instance
from unseat.verify.cases.ingredients import AnySizeRule
from unseat.verify.fuzzing.findings import Finding
from unseat.verify.fuzzing.replay import reopened
from unseat.verify.fuzzing.shrinker import shrink, size
from unseat.verify.running.plugins.naming import rule_name
from unseat.verify.running.runner import SHORT_PATIENCE, Runner
from unseat.verify.running.solvers import Solver, name_of

EXAMPLES = 3
"""The first cases of each cause are shrunk, and the smallest result stands for the group."""
SHRINK_SECONDS = 15

Group = tuple[str, str]


class FindingGroups:
    """What it ends with does not depend on the order in which findings arrive."""

    def __init__(self, out: Path | None) -> None:
        self._out = out
        self._tried: set[tuple[Group, int]] = set()
        self._examples: dict[Group, dict[int, Finding]] = {}
        self._counts: Counter[Group] = Counter()
        self._written: dict[Group, Path] = {}

    def __len__(self) -> int:
        return len(self._examples)

    @property
    def findings(self) -> list[Finding]:
        return sorted(map(self._best, self._examples), key=lambda f: (f.case, f.solver, f.cause))

    def add(self, findings: list[Finding]) -> None:
        for finding in findings:
            group = finding.solver, finding.cause
            self._counts[group] += 1
            examples = self._examples.setdefault(group, {})
            examples[finding.case] = finding
            if len(examples) > (1 if finding.cause.startswith("hang") else EXAMPLES):
                del examples[max(examples)]
        for group in {(finding.solver, finding.cause) for finding in findings}:
            self._save(group)

    def shrink(
        self, runner: Runner, solvers: Sequence[Solver], rules: Sequence[AnySizeRule]
    ) -> None:
        """Shrink what is new, with the campaign's own solvers and rules for the stored names."""
        for group, examples in self._examples.items():
            for case, finding in examples.items():
                if (group, case) not in self._tried:
                    self._tried.add((group, case))
                    rule = next((r for r in rules if rule_name(r) == finding.rule), None)
                    examples[case] = _shrunk(finding, runner, solvers, rule)
                    self._save(group)

    def _best(self, group: Group) -> Finding:
        examples = self._examples[group]
        best = min(examples.values(), key=lambda finding: (size(finding.instance), finding.case))
        first = examples[min(examples)]
        return replace(best, case=first.case, generator=first.generator, count=self._counts[group])

    def _save(self, group: Group) -> None:
        """Write the group's best example before removing the one that it supersedes."""
        if self._out is None:
            return
        best = self._best(group)
        path, old = best.path_in(self._out), self._written.get(group)
        ours = path == old or not path.exists()
        best.save(self._out)
        if old and old != path:
            self._written.pop(group).unlink(missing_ok=True)
        if ours:
            self._written[group] = path


def _shrunk(
    finding: Finding, runner: Runner, solvers: Sequence[Solver], rule: AnySizeRule | None
) -> Finding:
    named = {name_of(solver): solver for solver in solvers}
    solver, *others = (named.get(name, name) for name in (finding.solver, *finding.against))
    best = finding

    def fails(instance: Instance) -> bool:
        nonlocal best
        smaller = replace(finding, instance=instance, known=None)
        for fault in reopened(smaller, runner, solver, others).run(finding.check, [solver]):
            if (fault.solver, fault.cause) == (finding.solver, finding.cause):
                best = replace(smaller, why=fault.why, shrunk=True)
                return True
        return False

    hang, deadline = finding.cause.startswith("hang"), Deadline(SHRINK_SECONDS)
    if hang:
        runner.patience[finding.solver] = SHORT_PATIENCE
    smallest = shrink(finding.instance, fails, rule, deadline)
    runner.patience.clear()
    if hang:
        return best if fails(smallest) else finding  # or it was only slow
    if best is finding and not deadline.expired and fails(smallest):
        return replace(finding, shrunk=True)
    return best
