"""What a trial makes of given answers, and how a campaign adds its trials up."""

from collections import Counter
from dataclasses import replace
from types import SimpleNamespace

import pytest

import unseat
from unseat.election.deadline import Deadline
from unseat.election.result import Cutoffs, Refusal, Result, Span
from unseat.verify.cases.ingredients import Scope
from unseat.verify.fuzzing import campaign
from unseat.verify.fuzzing.case_checks import Trial
from unseat.verify.fuzzing.counts import CaseCounts
from unseat.verify.fuzzing.finding_groups import FindingGroups
from unseat.verify.fuzzing.findings import Finding
from unseat.verify.fuzzing.replay import _untested
from unseat.verify.fuzzing.worker_task import Plan

GAP = unseat.make_instance([2, 2, 2, 0, 0, 0], "borda", 3, 1)
TRUTH = unseat.solve(GAP)  # k* is 2, of at most 3
LATE = Result(0, 3, status="timeout", detail="late")
HUNG = replace(LATE, detail="killed after 3 s")
MINE = "my.py:f"


def trial(results, *, then=None, known=None, instance=GAP):
    """`then` is what the runner returns, or raises, when it is asked anything more."""

    def answer(*_):
        if isinstance(then, Refusal):
            raise then
        return then

    runner = SimpleNamespace(solve=answer, cutoffs=answer, call=answer)
    runner.solve_each = lambda names, _: [replace(results[name], solver=name) for name in names]
    return Trial(runner, instance, list(results), known)


def causes(faults):
    return [(fault.solver, fault.cause) for fault in faults]


@pytest.mark.parametrize(
    ("results", "hung"),
    [
        ({"certified": TRUTH, MINE: HUNG}, [MINE]),
        ({"certified": TRUTH, MINE: LATE}, []),
        ({"certified": LATE, MINE: HUNG, "flow": HUNG}, ["flow"]),
        ({MINE: HUNG}, []),
    ],
)
def test_a_plug_in_hangs_only_on_a_case_that_certified_settled(results, hung):
    assert causes(trial(results).run("answers")) == [(name, "hang") for name in hung]


@pytest.mark.parametrize(("known", "found"), [(2, []), (None, []), (3, [("certified", "too low")])])
def test_a_certificate_does_not_excuse_missing_the_planted_answer(known, found):
    alone = trial({"certified": TRUTH}, known=known)
    assert causes(alone.run("certificate") + alone.run("answers")) == found
    assert alone.held["answers"] == alone.held["certificate"] == {"certified"}


@pytest.mark.parametrize(
    ("before", "after", "made", "held"),
    [
        (Result(2, 2), Result(2, 2), "checked", {MINE}),
        (Result(0, 2, claim="upper bound"), Result(0, 2), "skipped", {MINE}),
        (Result(0, 3), Result(2, 2), "skipped", {MINE}),
        (Result(2, 2), Result(0, 3), "skipped", {MINE}),
        (Result(2, 2), LATE, "skipped", set()),
        (LATE, Result(2, 2), "skipped", set()),
    ],
)
def test_a_relation_is_checked_only_if_it_could_have_failed(before, after, made, held):
    tried = trial({MINE: before}, then=after)
    assert tried.run("scaling") == []
    assert (tried.made, tried.held["scaling"]) == ({"relations": made}, held)


@pytest.mark.parametrize(
    ("other", "high", "made"),
    [(TRUTH, 5, "checked"), (TRUTH, 6, "timed_out"), (LATE, 5, "skipped")],
)
def test_cutoffs_are_checked_only_if_settled(other, high, made):
    tried = trial({"certified": TRUTH, MINE: other}, then=[Cutoffs(1, Span(3, 3), Span(5, high))])
    assert (tried.run("cutoffs"), tried.made) == ([], {"envelope": made})
    assert bool(tried.held["cutoffs"]) == (made == "checked")


@pytest.mark.parametrize(
    ("then", "made", "found"),
    [
        ([], "checked", []),
        (Refusal("timeout", "late"), "timed_out", []),
        (Refusal("timeout", HUNG.detail), "timed_out", [("sweep", "hang in sweep")]),
    ],
)
def test_what_becomes_of_a_question(then, made, found):
    tried = trial({}, then=then)
    assert (causes(tried.run("sweep")), tried.made) == (found, {"sweep": made})
    too_large = trial({}, then=then, instance=unseat.make_instance(range(7), "borda", 3, 1))
    assert (too_large.run("sweep"), too_large.made) == ([], {})


def test_a_campaign_adds_up_its_trials():
    def declined(why):
        return Result(0, 3, status="unsupported", detail=why)

    cases = [
        (5, 2, LATE, declined("rare")),
        (0, 2, TRUTH, Result(2, 2)),
        (1, 2, TRUTH, Result(0, 3)),
        (2, None, TRUTH, declined("often")),
        (3, None, LATE, declined("often")),
        (4, None, TRUTH, LATE),
    ]
    total = CaseCounts()
    for number, known, certified, mine in cases:
        tried, one = trial({"certified": certified, MINE: mine}), CaseCounts()
        assert tried.run("certificate") + tried.run("answers") == []
        tried.attested, tried.made = number in (5, 1), {"relations": "skipped"}
        one.count(number, SimpleNamespace(instance=GAP, known=known), tried)
        total.add(one)
    total.sizes.add(4)
    found = campaign._summary(Plan((MINE,), Scope(), 0, 1), total, FindingGroups(None), 10)
    assert found.solvers == {
        "certified": {"checked": 4, "skipped": 0, "timed_out": 2},
        "enumerate": {"checked": 0, "skipped": 6, "timed_out": 0},
        MINE: {"checked": 1, "skipped": 4, "timed_out": 1},
    }
    assert found.checks == {"relations": {"checked": 0, "skipped": 6, "timed_out": 0}}
    assert (found.vacuous, found.declined) == ({MINE: 1}, {MINE: "often"})
    assert (found.cases, found.candidates, found.passed) == (6, (4, 6), True)
    assert found.certificates.to_dict() == {
        **{"checked": 4, "planted": 3, "planted_met": 2},
        **{"attested": 2, "attested_cases": [1, 5], "open": 2, "open_cases": [3, 5]},
    }


@pytest.mark.parametrize(
    ("checked", "cases", "percent", "passed"),
    [(1, 10, 10, True), (10, 101, 10, False), (0, 5, 0, False), (1, 500, 0, True)],
)
def test_a_pass_needs_its_share_of_checks_and_at_least_one(checked, cases, percent, passed):
    total = CaseCounts(cases, Counter({(MINE, "checked"): checked}))
    found = campaign._summary(Plan((MINE,), Scope(), 0, 1), total, FindingGroups(None), percent)
    assert (found.passed, found.candidates) == (passed, (0, 0))


def test_cases_are_dealt_once_each_and_the_first_even_with_no_time():
    assert list(campaign._stretches(3, 5, 2, Deadline(60))) == [
        range(3, 5),
        range(5, 7),
        range(7, 8),
    ]
    assert list(campaign._stretches(3, None, 2, Deadline(0))) == [range(3, 5)]


@pytest.mark.parametrize(
    ("check", "cause", "mine", "certified", "why"),
    [
        ("answers", "too high", Result(2, 2), TRUTH, None),
        ("answers", "too high", LATE, TRUTH, f"{MINE} gave no answer: late"),
        ("answers", "too high", Result(0, 3), TRUTH, "claims nothing that could be false"),
        ("answers", "crash (Boom)", Result(0, 3), TRUTH, None),
        ("answers", "failed recount", Result(0, 3, TRUTH.ballots), TRUTH, None),
        ("answers", "conflict", Result(0, 3, TRUTH.ballots), TRUTH, "could be false"),
        ("answers", "too low", Result(0, 3, claim="upper bound"), Result(3, 3), None),
        ("answers", "too high", Result(2, 2), LATE, "now claims: certified: late"),
        ("cutoffs", "B_min too low", Result(2, 2), TRUTH, "and another solver"),
    ],
)
def test_a_finding_is_fixed_only_if_its_check_could_have_failed(check, cause, mine, certified, why):
    tried = trial({"certified": certified, MINE: mine})
    assert tried.run(check) == []
    said = _untested(Finding(MINE, cause, "", GAP, check), tried, MINE, ["certified"])
    assert said is None if why is None else said.endswith(why)
