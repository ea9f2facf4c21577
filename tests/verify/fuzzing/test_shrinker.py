"""The shrinker, on faults whose smallest instance can be worked out."""

from dataclasses import replace

import pytest

import unseat
from unseat.election.deadline import Deadline
from unseat.election.instance import Instance
from unseat.election.readers.instance_file import election_from_dict
from unseat.verify.cases.ingredients import with_ballots
from unseat.verify.fuzzing.shrinker import shrink

VOTES = {(0, 1, 2, 3, 4): 3000, (4, (1, 2)): 17, (3, 0): 1}
ADDED = unseat.make_instance(
    [900, -40, 77, 5, 5, 310], "90,31,8,8,1,-6", 4, 1000, tie_break="index"
)
CHANGED = unseat.make_instance(VOTES, "9,5,4,1,0", 4, 500, action="change", truncate=True)
CHANGED = replace(CHANGED, candidates=None)  # as in a generated case
SUMMED = with_ballots(
    Instance((0,) * 4, (), 3, 9, tie_break="favour", action="delete", marks=()),
    [(3, (70, -2, 5, 10**9)), (1, (8, 8, 1, 0))],
)


def smallest(instance, fails, rule=None):
    """Every instance that is tried must be one that a finding's file can hold."""

    def checked(tried):
        assert election_from_dict(tried.to_dict()).instance() == tried
        return fails(tried)

    return shrink(instance, checked, rule, Deadline(600))


def voters(instance):
    return instance.honest_count


@pytest.mark.parametrize("instance", [ADDED, CHANGED, SUMMED], ids=["added", "changed", "summed"])
def test_a_fault_that_is_everywhere_shrinks_to_nothing(instance):
    found = smallest(instance, lambda _: True)
    assert (found.x, found.k, found.m, found.tie_break, found.truncate) == (
        2,
        1,
        0,
        "against",
        False,
    )
    assert set(found.scores) | set(found.points) <= {-1, 0, 1}
    assert voters(found) == (0 if instance is ADDED else 1)


@pytest.mark.parametrize("instance", [ADDED, CHANGED, SUMMED], ids=["added", "changed", "summed"])
def test_what_a_fault_needs_is_kept_and_no_more(instance):
    def fails(tried):
        return tried.k >= 2 and tried.m >= 7 and max(tried.scores) - min(tried.scores) >= 3

    found = smallest(instance, fails)
    assert (found.x, found.k, found.m) == (3, 2, 7)
    assert max(found.scores) - min(found.scores) == 3


@pytest.mark.parametrize("instance", [ADDED, CHANGED], ids=["added", "changed"])
def test_a_rule_is_kept(instance):
    assert tuple(smallest(instance, lambda tried: tried.x > 2, "borda").points) == (2, 1, 0)


def test_voters_go_down_to_those_that_are_needed():
    assert voters(smallest(CHANGED, lambda tried: voters(tried) >= 13)) == 13


def test_no_voter_is_kept_only_if_the_fault_needs_that():
    empty = replace(CHANGED, profile=(), scores=(0,) * 5)
    assert voters(smallest(empty, lambda _: True)) == 1
    assert voters(smallest(empty, lambda tried: not tried.profile)) == 0
