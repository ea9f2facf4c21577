"""Testing solvers and rules from pytest: fuzzing, saved runs, and Hypothesis strategies."""

import os
from collections.abc import Sequence
from typing import Any

from hypothesis import currently_in_test_context, reject, strategies

from unseat.api.bench import bench
from unseat.api.fuzz import fuzz
from unseat.api.inputs import make_instance, seconds
from unseat.election.deadline import TIME_LIMIT
from unseat.election.instance import Action, Instance
from unseat.election.storage import to_json
from unseat.report.harness.campaign import campaign_notes
from unseat.verify.cases.generators import draw_case, require_generator
from unseat.verify.cases.ingredients import AnySizeRule, Scope
from unseat.verify.comparison import judged
from unseat.verify.running.runner import Runner
from unseat.verify.running.solvers import Solver, chosen, name_of

__all__ = ["assert_agrees", "assert_unchanged", "check_solver", "instances"]


def check_solver(solver: Solver, rules: Sequence[AnySizeRule] = (), **options: Any) -> None:
    """Fuzz a solver, and fail with a shrunk instance. The options are those of `unseat.fuzz`."""
    __tracebackhide__ = True
    options.setdefault("stop_early", True)
    campaign = fuzz([solver], rules, **options)
    if campaign.interrupted:
        raise KeyboardInterrupt
    for finding in campaign.findings:
        instance = to_json(finding.instance.to_dict())
        raise AssertionError(f"{finding.solver} is wrong: {finding.why}\n{instance}")
    for name in campaign.unchecked:
        checked = campaign.solvers[name]["checked"]
        raise AssertionError(
            f"{name} answered {f'only {checked}' if checked else 'none'} of {campaign.cases} cases "
            "with a claim that could be checked\n" + "\n".join(campaign_notes(campaign))
        )


def assert_unchanged(saved: str | os.PathLike[str], *files: Any, **options: Any) -> None:
    """Run `unseat.bench`, and fail if it differs from the saved run, or a solver is wrong."""
    __tracebackhide__ = True
    found = bench(*files, against=saved, **options)
    if not found.passed:
        raise AssertionError("\n".join(found.summary()))


def instances(
    rules: Sequence[AnySizeRule] = (),
    *,
    generator: str | None = None,
    max_candidates: int = 16,
    max_m: int = 10**7,
    action: Action = "add",
    truncate: bool = False,
) -> strategies.SearchStrategy[Instance]:
    """Draw instances from the fuzzer's generators, or from the one that is named."""
    scope = Scope(rules, max_candidates, max_m, action=action, truncate=truncate)
    require_generator(generator, action)
    draws = strategies.randoms(use_true_random=False)
    return draws.map(lambda rng: draw_case(rng, scope, generator, variants=False).instance)


def assert_agrees(solver: Solver, instance: Instance, time_limit: float = TIME_LIMIT) -> None:
    """Fail if a solver's claim about one instance conflicts with the certified answer.

    No answer is no pass, and nor is a claim that cannot be false, unless it is the best of its
    kind. Either fails, or under Hypothesis asks for another instance.
    """
    __tracebackhide__ = True
    instance = make_instance(instance)
    with Runner(seconds(time_limit), punctual=True, trusting=True) as runner:
        results = [runner.solve(each, instance) for each in chosen(["certified", solver])]
    comparison, own = judged(instance, results), results[-1]
    for fault in comparison.disagreements:
        raise AssertionError(str(fault))
    reasons = [f"{result.solver}: {result.detail}" for result in results if result.status != "ok"]
    if own.solver not in comparison.checked and comparison.gap(own) != 0:
        reasons.append(f"{name_of(solver)} claims nothing that could be false")
    for reason in reasons:
        if currently_in_test_context():
            reject()
        raise AssertionError(f"nothing was checked: {reason}")
