"""The rule by which a checker goes through every choice of ballots to delete."""

import json
from dataclasses import replace

import pytest

import unseat
from unseat.election.deadline import Deadline
from unseat.election.goal import Goal
from unseat.oracle.edits import answers
from unseat.oracle.places import place_ranges
from unseat.verify import certificate as writing
from unseat.verify import checker, verified
from unseat.verify.checker.aims import Level
from unseat.verify.checker.budget import STORED
from unseat.verify.checker.claims import check_refutation
from unseat.verify.checker.contest import read_contest

from support.altered_proofs import holds
from support.edits import draw, ranked, some_goals, true_margins
from support.two_checkers import proven_verdicts, python_verdict

COUNTED = {"method": "every-choice"}
JURY = replace(ranked("2:0123 1:1230 1:2013 1:3120", "borda", 1, "delete"), m=2)


@pytest.fixture(params=["python", "proven"])
def accepted(request):
    """Give a function that says of each certificate whether one of the checkers accepts it."""
    if request.param == "proven" and not verified.BUILT.exists():
        pytest.skip("run `make verified` first")

    def verdicts(certificates):
        texts = list(map(json.dumps, certificates))
        said = proven_verdicts(texts) if request.param == "proven" else map(python_verdict, texts)
        return [line.startswith("Valid") for line in said]

    return verdicts


def deleting(seed):
    instance = draw(seed, (2, 3, 4, 5, 6), 4, (1, 1, 2, 3))
    return replace(instance, action="delete", truncate=False)


def lower_bounds(instance, bounds):
    """Claim of each (subject, lower) that fewer deletions fail, by this rule."""
    margins = []
    for subject, lower in bounds:
        level = {"level": subject} if isinstance(subject, int) else {}
        sizes = {"m": None, "lower": lower, "upper": None, "refutation": level | COUNTED}
        margins.append((level or subject.to_dict()) | sizes)
    return {"instance": instance.to_dict(), "margins": margins}


def test_a_margin_passes_up_to_the_truth_and_no_further(accepted):
    certificates, truths = [], []
    for seed in range(150):
        instance = deleting(seed)
        subjects = [*range(1, instance.max_level + 1), *some_goals(instance, seed)]
        never = instance.honest_count + 3
        fewest = [never if n is None else n for n in true_margins(instance, subjects)]
        true = [pair for pair in zip(subjects, fewest, strict=True) if pair[1]]
        claims = [(true, True)] if true else []
        for subject, n in zip(subjects, fewest, strict=True):
            others = [pair for pair in true if pair[0] != subject]
            for bounds in ([(subject, n + 1), *others], [*others, (subject, n + 1)]):
                claims.append((bounds, n == never))
        certificates += [lower_bounds(instance, bounds) for bounds, _ in claims]
        truths += [truth for _, truth in claims]
    assert accepted(certificates) == truths
    assert min(truths.count(True), truths.count(False)) > 300


def test_no_range_of_places_passes_if_it_is_one_too_narrow(accepted):
    true, false = [], []
    for seed in range(60):
        instance = replace(deleting(seed), m=1 + seed % 3)
        found = place_ranges(instance, Deadline(60))
        fewer = place_ranges(replace(instance, m=instance.m - 1), Deadline(60))
        true.append(writing.ranks_certificate(instance, found))
        for c, entry in enumerate(found):
            for end in ("best", "worst"):
                if getattr(fewer[c], end).place != getattr(entry, end).place:
                    narrow = replace(entry, **{end: getattr(fewer[c], end)})
                    entries = [*found[:c], narrow, *found[c + 1 :]]
                    false.append(writing.ranks_certificate(instance, entries))
    assert all(accepted(true))
    assert len(false) > 50
    assert not any(accepted(false))


def test_a_true_claim_about_two_does_not_hide_a_false_one_about_one(accepted):
    """Candidates 3 and 4 never get near a seat. One deletion puts 2 ahead of 1."""
    instance = ranked("3:01234 3:02134", "borda", 2, "delete")
    pair, one = (Goal(frozenset(seat), frozenset()) for seat in ([3, 4], [2]))
    claims = [[(pair, 3), (one, 1)], [(pair, 3), (one, 2)]]
    assert accepted([lower_bounds(instance, bounds) for bounds in claims]) == [True, False]


def test_the_rule_is_only_for_deletions_and_holds_nothing_else(accepted):
    (margin,) = answers.margins(JURY, [1], Deadline(60))
    good = lower_bounds(JURY, [(1, margin.m)])
    (claim,) = good["margins"]
    proofs = [COUNTED, {"level": 1, "method": "some"}, {"level": 1, "tree": [], **COUNTED}]
    changes = [{"refutation": proof} for proof in proofs]
    changes += [{"action": action, "lower": 1} for action in ("change", "add")]
    bad = [good | {"margins": [claim | change]} for change in changes]
    assert accepted([good, *bad]) == [True] + [False] * 5


def test_a_ballot_that_is_given_by_its_index_must_have_been_cast(accepted, monkeypatch):
    monkeypatch.setattr(writing, "MAX_SPELT_OUT", 0)
    good = unseat.certificate(unseat.ranks(JURY, top=1))
    (entry,) = good["ranks"]

    def removing(*items):
        end = entry["best"] | {"removed": list(items)}  # the leader stays first in each of these
        return good | {"ranks": [entry | {"best": end}]}

    one = {"count": 1, "kind": 2}
    wrong = [[one, one], [one | {"count": 2}], [one | {"count": 0}], [one | {"kind": 4}]]
    wrong += [[one | {"kind": -1}], [one, {"count": 1, "ranking": [3, 1, 2, 0]}]]
    wrong += [[one, one | {"kind": 0}, one | {"kind": 3}], [one | {"ranking": [2, 0, 1, 3]}]]
    certificates = [good, removing(one), *(removing(*items) for items in wrong)]
    assert accepted(certificates) == [True, True] + [False] * len(wrong)


def test_a_claim_that_is_checked_alone_is_not_put_off():
    (margin,) = answers.margins(JURY, [1], Deadline(60))
    contest, proof = read_contest(JURY.to_dict()), {"level": 1, **COUNTED}
    assert holds(check_refutation, contest.sized(margin.m - 1), Level(1), proof)
    assert not holds(check_refutation, contest.sized(margin.m), Level(1), proof)


def test_too_many_choices_are_not_checked():
    votes = {("a", "b", "c"): 10**9, ("b", "a", "c"): 10**6, ("a", "c", "b"): 10**6}
    instance = unseat.make_instance(votes, "borda", 1, 0, action="delete")
    for lower in (300, 10**8):
        verdict = checker.check(lower_bounds(instance, [(1, lower)]), operations=100_000)
        assert (verdict.valid, verdict.unfinished) == (False, True)


def test_the_totals_that_a_deep_choice_keeps_are_paid_for():
    """One kind of ballot gives few choices, but each depth may keep a list of all the totals."""
    x, most = 50, 200
    instance = unseat.make_instance({tuple(range(x)): 1000}, "borda", 1, 0, action="delete")
    certificate, kept = lower_bounds(instance, [(1, most + 1)]), STORED * x * most
    assert checker.check(certificate, operations=kept).unfinished
    assert checker.check(certificate, operations=2 * kept).valid
