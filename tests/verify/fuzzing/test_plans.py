"""Which cases, solvers and checks a campaign plans, and what one trial makes of them."""

from collections import Counter
from inspect import signature

import pytest

import unseat
from unseat.verify.cases.generators import generators_for, numbered_case
from unseat.verify.cases.ingredients import Case, Scope
from unseat.verify.fuzzing.case_checks import QUESTIONS, Trial
from unseat.verify.fuzzing.relations import RELATIONS
from unseat.verify.fuzzing.worker_task import Plan, _checks
from unseat.verify.running.runner import Runner

GAP = unseat.make_instance([2, 2, 2, 0, 0, 0], "borda", 3, 1)


def test_each_solver_has_the_share_that_the_manual_gives():
    plan = Plan((), Scope(), 0, 1)
    turns = Counter(solver for number in range(100) for solver in plan.solvers(number))
    rare = ("cpsat", "greedy", "lp-rounding", "reverse", "average-fit", "largest-fit")
    shares = {"certified": 100, "bound": 100, "enumerate": 20, "flow": 10, "pulp": 2}
    assert turns == shares | dict.fromkeys(rare, 4)
    assert sum("pulp" in plan.solvers(number, "clustered") for number in range(100)) == 20
    named = Plan(("flow",), Scope(), 0, 1)
    assert [named.solvers(n) for n in (0, 1)] == [
        ["certified", "enumerate", "flow"],
        ["certified", "flow"],
    ]


@pytest.mark.parametrize(
    ("x", "m", "named", "cutoffs", "questions"),
    [(12, 5, (), 0.3, 0.2), (13, 5, (), 0, 0.2), (12, 6, ("bound",), 0, 0)],
)
def test_each_check_has_the_share_that_the_manual_gives(x, m, named, cutoffs, questions):
    plan, case = Plan(named, Scope(), 0, 1), Case(unseat.make_instance(range(x), "borda", 1, m))
    drawn = Counter(check for number in range(1000) for check in _checks(plan, number, case))
    kinds = (["answers"], ["certificate"], ["cutoffs"], RELATIONS, QUESTIONS)
    shares = [sum(drawn[check] for check in kind) / 1000 for kind in kinds]
    assert shares == pytest.approx([1, 1, cutoffs, 0.3, questions], abs=0.04)


def test_the_defaults_that_the_manual_gives():
    defaults = {name: each.default for name, each in signature(unseat.fuzz).parameters.items()}
    usual = {"seed": 0, "time_limit": 1, "max_candidates": 600, "max_m": 10**7, "action": "add"}
    assert defaults == defaults | usual | {"truncate": False, "stop_early": False}


@pytest.mark.parametrize("action", ["add", "change"])
def test_every_generator_has_cases_for_a_plug_in(action):
    scope = Scope(max_candidates=4, max_m=2, action=action)
    for generator in generators_for(action):
        plan = Plan(("mine",), scope, 0, 1, generator, accepts=([action], ["delete"]))
        for number in range(6):
            case, first = plan.case(number), numbered_case(0, number, scope, generator)
            asked = case.instance
            assert (asked.tie_break, asked.truncate, asked.coalition) == ("against", False, None)
            assert (case == first) == bool(plan.takers(first.instance))


@pytest.mark.parametrize(
    ("solvers", "made"),
    [(["certified", "bound"], "checked"), (["certified", "reverse"], "skipped")],
)
def test_cutoffs_take_two_solvers_that_give_them(solvers, made):
    trial = Trial(Runner(60, trusting=True), GAP, solvers, None)
    assert (trial.run("cutoffs"), trial.made) == ([], {"envelope": made})


def test_a_crash_in_a_second_check_is_a_finding():
    def mine(instance):
        return 2 if instance == GAP else 1 / 0

    mine.cutoffs = lambda instance: 1 / 0
    trial = Trial(Runner(60), GAP, [mine], None)
    causes = [fault.cause for check in ("cutoffs", "scaling") for fault in trial.run(check)]
    assert causes == ["crash in cutoffs", "crash after scaling"]
