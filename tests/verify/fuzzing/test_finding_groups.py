"""Which example stands for a cause, and which files hold it."""

from dataclasses import replace
from itertools import permutations

import pytest

from unseat.election.instance import Instance
from unseat.verify.fuzzing import finding_groups
from unseat.verify.fuzzing.finding_groups import FindingGroups
from unseat.verify.fuzzing.findings import Finding, file_words, load_findings
from unseat.verify.judge import Disagreement
from unseat.verify.running.runner import SHORT_PATIENCE, Runner


def finding(case, m, cause="too high"):
    instance = Instance((1, 0), (1, 0), 1, m)
    return Finding("mine", cause, "as found", instance, generator=f"g{case}", case=case)


def test_the_smallest_of_the_first_three_cases_stands_for_the_group():
    for order in permutations([finding(1, 9), finding(2, 7), finding(3, 5), finding(4, 1)]):
        groups = FindingGroups(None)
        groups.add(list(order))
        (best,) = groups.findings
        assert (best.instance.m, best.case, best.generator, best.count) == (5, 1, "g1", 4)


def test_a_hang_keeps_only_its_first_case():
    groups = FindingGroups(None)
    groups.add([finding(5, 2), finding(3, 1, "hang"), finding(2, 8, "hang")])
    assert [(each.cause, each.instance.m) for each in groups.findings] == [
        ("hang", 8),
        ("too high", 2),
    ]
    assert len(groups) == 2


def test_a_smaller_example_replaces_this_campaigns_file_and_no_other(tmp_path):
    def stored():
        return sorted((each.instance.m, each.count) for each in load_findings(tmp_path).values())

    groups = FindingGroups(tmp_path)
    for case, m, expected in ((0, 9, (9, 1)), (1, 10, (9, 2)), (2, 5, (5, 3))):
        groups.add([finding(case, m)])
        assert stored() == [expected]
    later = FindingGroups(tmp_path)
    later.add([finding(0, 5)])
    later.add([finding(1, 2)])
    assert stored() == [(2, 2), (5, 1)]


class Retrial:
    """Stands in for a finding's check, which shows `cause` wherever `fails` holds."""

    def __init__(self, monkeypatch, cause, fails):
        self.cause, self.fails, self.runner, self.tried = cause, fails, Runner(1), []
        monkeypatch.setattr(finding_groups, "reopened", self.reopened)

    def reopened(self, smaller, *_):
        self.tried.append(smaller)
        return self

    def run(self, *_):
        asked = self.tried[-1].instance
        cause = self.cause if self.fails(asked) else "another cause"
        return [Disagreement("mine", cause, f"at m = {asked.m}")]


def test_shrinking_keeps_the_cause_drops_the_planted_answer_and_is_done_once(monkeypatch, tmp_path):
    retrial = Retrial(monkeypatch, "too high", lambda asked: asked.m >= 3 and asked.points[0] > 0)
    groups = FindingGroups(tmp_path)
    groups.add([replace(finding(0, 9), known=1)])
    groups.shrink(retrial.runner, [], [])
    (best,) = load_findings(tmp_path).values()
    assert (best.instance.m, best.why, best.known, best.shrunk) == (3, "at m = 3", None, True)
    retrial.tried.clear()
    groups.shrink(retrial.runner, [], [])
    assert retrial.tried == []


@pytest.mark.parametrize("recurs", [True, False])
def test_what_gets_no_smaller_counts_as_shrunk_only_if_it_recurs(recurs, monkeypatch):
    first = finding(0, 2)
    retrial = Retrial(monkeypatch, "too high", lambda asked: recurs and asked == first.instance)
    assert finding_groups._shrunk(first, retrial.runner, [], None) == replace(first, shrunk=recurs)


@pytest.mark.parametrize(("only_slow", "m"), [(True, 4), (False, 0)])
def test_a_shrunk_hang_must_still_hang_with_the_full_patience(only_slow, m, monkeypatch):
    def fails(_):
        return not only_slow or retrial.runner.patience.get("mine") == SHORT_PATIENCE

    retrial = Retrial(monkeypatch, "hang", fails)
    found = finding_groups._shrunk(finding(0, 4, "hang"), retrial.runner, [], None)
    assert (found.instance.m, found.shrunk, retrial.runner.patience) == (m, not only_slow, {})


def test_a_files_name_is_short_and_safe(tmp_path):
    assert file_words("../Mine.py: crash (é)") == "mine-py-crash"
    assert file_words("a" * 99) == "a" * 80
    name = replace(finding(0, 1), solver="far/my.py:f").path_in(tmp_path).stem
    words, _, digest = name.rpartition("-")
    assert (words, len(digest)) == ("my-py-f-too-high", 10)
