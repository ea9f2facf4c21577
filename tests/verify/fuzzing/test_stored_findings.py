"""Reading findings back, and replaying those about a question."""

import json

import pytest

import unseat
from unseat.verify.fuzzing import against_enumeration
from unseat.verify.fuzzing.findings import Finding

from support.paths import ROOT

STORED = json.loads((ROOT / "tests/data/version-1/finding.json").read_text())
SMALL = unseat.make_instance([3, 2, 0], "borda", 1, 1)


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        ({"seed": "1"}, '"seed" is missing or of the wrong type'),
        ({"check": "luck"}, "the check 'luck' is unknown"),
        ({"against": ["exec:anything"]}, '"against" names an unknown solver'),
    ],
)
def test_a_damaged_finding_is_bad_input(damage, cause, write):
    with pytest.raises(unseat.InputError, match=cause):
        unseat.replay(write("finding.json", STORED | damage))


def test_a_finding_about_a_question_is_fixed_only_if_it_can_be_checked(tmp_path):
    large = unseat.make_instance(range(9), "borda", 1, 1)
    for instance in (SMALL, large):
        Finding("margin", "differs from enumeration", "", instance, "margin").save(tmp_path)
    replayed = unseat.replay(tmp_path)
    assert (len(replayed.fixed), bool(replayed)) == (1, False)
    assert list(replayed.unanswered.values()) == ["enumeration did not finish"]


def test_a_question_that_crashes_is_a_finding(monkeypatch):
    monkeypatch.setitem(against_enumeration.QUESTIONS, "margin", lambda *_: [1 / 0])
    (fault,) = against_enumeration.check_question("margin", SMALL, 10)
    assert (fault.solver, fault.cause.partition(" in ")[0]) == (
        "margin",
        "crash (ZeroDivisionError",
    )
