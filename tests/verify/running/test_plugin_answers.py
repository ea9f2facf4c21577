"""Each malformed answer of a plug-in is a crash that names its cause."""

import pytest

import unseat
from unseat.election.result import Refusal
from unseat.verify.running.plugins.answers import read_answer, read_cutoffs

GAP = unseat.make_instance([2, 2, 2, 0, 0, 0], "borda", 3, 1)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ({"detail": "x"}, "it has none of k_star"),
        ({"ballots": [], "counts": []}, "not both"),
        ({"removed": [{"count": 1, "ranking": [9]}]}, "indices from 0 to 5"),
        ({"ballots": [{"top": [3], "truncated": 1}]}, "true or false, not 1"),
        ({"ballots": "345"}, "'345' is not a list"),
        ({"k_star": 2, "refutation": {"level": {3}}}, "not as in a certificate"),
        ({"k_star": 2, "lower": 3}, "contradicts"),
        ({"k_star": 2, "upper": 1}, "contradicts"),
    ],
)
def test_a_malformed_answer(answer, cause):
    with pytest.raises(Refusal, match=cause):
        read_answer(answer, GAP)


@pytest.mark.parametrize("rows", [[(0, 1, 2)], [(4, 1, 2)], [(1, 2)], [(1, 1, 2), (1, 1, 2)]])
def test_malformed_cutoffs(rows):
    assert read_cutoffs([(3, 4, 5)], GAP) == [(3, (4, 4), (5, 5))]
    with pytest.raises(Refusal, match="bad cutoffs"):
        read_cutoffs(rows, GAP)


def test_an_unknown_kind_is_bad_input():
    def mine(instance):
        return 2

    mine.accepts = ["remove"]
    with pytest.raises(unseat.InputError, match="accepts 'remove', which is none of add"):
        unseat.compare(GAP, solvers=mine)
