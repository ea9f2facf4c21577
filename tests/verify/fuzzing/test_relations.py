"""Each relation makes the change that its name says, and allows k* no more room than is proven."""

from dataclasses import replace

import pytest

import unseat
from unseat.election.instance import Instance
from unseat.election.result import Result
from unseat.verify.fuzzing.relations import RELATIONS, judge_relation, relations_for

ADDED = Instance((9, 7, 4, 1), (3, 1, 0, 0), 2, 5)
KEEPING = ["relabelling", "shifting the scores", "shifting the points", "scaling", "mirroring"]
KEEPING.append("blank ballots to delete")
LOSING_ONE = ["raising a winner", "lowering an outsider"]


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("scaling", {"scores": (27, 21, 12, 3), "points": (9, 3, 0, 0)}),
        ("mirroring", {"scores": (-1, -4, -7, -9), "points": (0, 0, -1, -3)}),
        ("adding a ballot", {"m": 6}),
        ("doubling the election", {"scores": (18, 14, 8, 2), "m": 10}),
        ("raising a winner", {"scores": (9, 8, 4, 1)}),
        ("lowering an outsider", {"scores": (9, 7, 3, 1)}),
        ("allowing truncation", {"truncate": True}),
    ],
)
def test_the_change_that_a_relation_makes(name, changes):
    assert RELATIONS[name].change(ADDED) == replace(ADDED, **changes)


def test_how_far_k_star_may_move():
    for name in RELATIONS:
        allowed = [k for k in range(5) if not judge_relation(name, Result(2, 2), Result(k, k))]
        assert allowed == ([2] if name in KEEPING else [1, 2] if name in LOSING_ONE else [2, 3, 4])
    (fault,) = judge_relation("scaling", Result(2, 2), Result(0, 1))
    assert fault.why == "scaling cannot turn k* from 2 into 0–1, as it claims"


@pytest.mark.parametrize(
    ("action", "name", "m"),
    [
        ("delete", "adding instead of deleting", 3),
        ("change", "adding twice as many as are changed", 6),
    ],
)
def test_adding_stands_in_only_where_a_ballot_can_be_reversed(action, name, m):
    def edited(ballot, rule):
        return unseat.make_instance({ballot: 4, (2, 1, 0): 1}, rule, 1, 3, action=action)

    whole = edited((0, 1, 2), "borda")
    assert RELATIONS[name].change(whole) == replace(whole, action="add", profile=None, m=m)
    assert {"relabelling", "mirroring", f"blank ballots to {action}"} <= {*relations_for(whole)}
    for other in (edited((0,), "borda"), edited((0, 1, 2), "plurality")):
        assert name not in relations_for(other)
