"""The tables and sentences of comparisons, campaigns and rule checks, from made-up results."""

from dataclasses import replace

import pytest

import unseat
from unseat.election.result import Result
from unseat.report.harness.campaign import CampaignReport
from unseat.report.harness.comparison import ComparisonReport
from unseat.report.harness.rule_check import rule_table, rule_verdict
from unseat.verify.comparison import judged
from unseat.verify.fuzzing.counts import Certificates
from unseat.verify.fuzzing.findings import Finding
from unseat.verify.fuzzing.rule_check import RuleCheck, RuleChecks

GAP = unseat.make_instance([2, 2, 2, 0, 0, 0], "borda", 3, 1)  # k* is 2
CAMPAIGN = CampaignReport(
    seed=7,
    cases=100,
    candidates=(2, 9),
    findings=(),
    solvers={
        "certified": {"checked": 97, "skipped": 1, "timed_out": 2},
        "mine": {"checked": 40, "skipped": 60, "timed_out": 0},
    },
    checks={"relations": {"checked": 20, "skipped": 5, "timed_out": 0}},
    under_test=("mine",),
    unchecked=(),
    vacuous={"mine": 11, "certified": 1},
    declined={"mine": "it will not"},
    certificates=Certificates(96, [3], [4, 5], 30, 29),
    action="add",
    truncate=False,
)


def compared(*results):
    return ComparisonReport(**vars(judged(GAP, results)), time_limit=1)


def test_each_kind_of_answer_in_a_comparison():
    found = compared(
        Result(2, 2, solver="enumerate", seconds=1.25),
        Result(0, 3, solver="bound", claim="upper bound"),
        Result(1, 3, solver="greedy", claim="lower bound"),
        Result(1, 2, solver="mine"),
        Result(1, 3, status="timeout", detail="too slow", solver="cpsat"),
        Result(0, 3, status="too-large", detail="too big", solver="flow"),
    )
    assert found.table().rows == [
        ("enumerate", "exact", "2", "0", "1.250"),
        ("bound", "upper bound", "≤ 3", "+1", "0.000"),
        ("greedy", "lower bound", "≥ 1", "-1", "0.000"),
        ("mine", "exact", "1 to 2", "-1", "0.000"),
        ("cpsat", "", "timeout", "", "0.000"),
        ("flow", "", "too large", "", "0.000"),
    ]
    assert found.table().numeric == (2, 3, 4)
    assert found.summary() == [
        "enumerate: not checked, since nothing here confirms or refutes its claim",
        "bound: not checked, since its claim would hold whatever the answer is",
        "cpsat: too slow (it got as far as 1 to 3)",
        "flow: too big",
        "No disagreement among 2 solvers: the coalition can force out 2 of the winners.",
    ]
    assert [row["gap"] for row in found.records()] == [0, 1, -1, -1, None, None]


@pytest.mark.parametrize(
    ("results", "last"),
    [
        ([Result(0, 3, status="timeout")], "No solver finished, so nothing was compared."),
        (
            [Result(2, 2, solver="mine")],
            "No answer was checked, but nothing is proven: add --solver certified.",
        ),
        (
            [Result(1, 1, solver="mine"), Result(2, 2, solver="enumerate")],
            "DISAGREEMENT: mine is wrong: it claims k* = 1, but enumerate attests k* ≥ 2.",
        ),
    ],
)
def test_the_verdict_of_a_comparison(results, last):
    assert compared(*results).summary()[-1] == last


def test_a_campaign():
    table = CAMPAIGN.table()
    assert (table.headers[1:], table.numeric) == (("checked", "skipped", "timed out"), (1, 2, 3))
    assert table.rows[::2] == [("certified", "97", "1", "2"), ("(relations)", "20", "5", "0")]
    assert CAMPAIGN.records()[1] == {"solver": "mine", "checked": 40, "skipped": 60, "timed_out": 0}
    assert CAMPAIGN.summary() == [
        "No finding in 100 cases of 2 to 9 candidates (seed 7).",
        "mine was checked on 40 of the 100 cases.",
        "mine: skipped 11 answers that could not have been false.",
        "mine: most often declined because it will not.",
        "certified: 96 certificates passed the strict check, and 1 rest on a solver's word. "
        "It left 2 cases open, and met 29 of 30 planted answers.",
    ]


@pytest.mark.parametrize(
    ("changes", "words", "passed"),
    [
        ({"truncate": True}, "7). Ballots are added, and may stop early. mine", True),
        ({"truncate": True, "action": "delete"}, "7). Ballots are deleted. mine", True),
        ({"interrupted": True}, "The campaign was interrupted.", False),
        ({"unchecked": ("mine",)}, "Not a pass: mine was checked on only 40 of the 100", False),
        (
            {"findings": (Finding("mine", "too low", "so", GAP, generator="g", case=4, count=3),)},
            "mine: too low, in 3 cases, first in case 4 (g). Why: so.",
            False,
        ),
    ],
)
def test_the_verdict_of_a_campaign(changes, words, passed):
    campaign = replace(CAMPAIGN, **changes)
    assert (words in " ".join(campaign.summary()), bool(campaign)) == (True, passed)


def test_a_range_of_rule_checks():
    exact = RuleCheck(True, "", rule="r:1", candidates=4, references=CAMPAIGN)
    thin = replace(CAMPAIGN, cases=50, unchecked=("certified",))
    unknown = RuleCheck(None, "", rule="r:2", candidates=5, references=thin)
    inexact = replace(exact, bound_exact=False)
    checks = RuleChecks((exact, unknown))
    assert rule_table(checks).rows == [
        ("r:1", "4", "exact", "100", "97", "40"),
        ("r:2", "5", "unknown", "50", "97", "40"),
    ]
    assert rule_table(checks).numeric == (1, 3, 4, 5)
    assert rule_verdict(checks, 100) == (
        "No finding in 150 cases. Under each solver's name are the cases on which it was checked. "
        "Not a pass: too little was checked for r:2 on 5 candidates. "
        "Time ran out before all 100 cases of each size: raise --time-limit."
    )
    assert rule_verdict(RuleChecks((exact,)), 100).endswith("on which it was checked.")
    ranges = [RuleChecks(sizes) for sizes in ((exact,), (exact, unknown), (unknown, inexact))]
    assert [(each.bound_exact, bool(each)) for each in ranges] == [
        (True, True),
        (None, False),
        (False, False),
    ]
    assert (bool(inexact), bool(replace(inexact, allow_inexact=True))) == (False, True)
