"""Each malformed answer of a plug-in is a crash that names its cause."""

from hashlib import sha256

import pytest

import unseat
from unseat.election.result import Refusal
from unseat.verify.running.plugins.answers import read_answer, read_cutoffs
from unseat.verify.running.plugins.loading import code_digests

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


SEATS_TWO = [[3, 4, 5, 2, 1, 0]]


@pytest.mark.parametrize(
    ("answer", "read"),
    [
        ({"k_star": 2, "lower": 2, "upper": 2}, (2, 2, "exact")),
        ({"lower": 1}, (1, 3, "lower bound")),
        ({"upper": 2}, (0, 2, "upper bound")),
        ({"upper": 3, "ballots": SEATS_TWO}, (2, 3, "exact")),
        ({"lower": 1, "upper": 2, "ballots": SEATS_TWO}, (2, 2, "exact")),
        ({"k_star": 1, "ballots": SEATS_TWO}, (1, 1, "exact")),  # left for the judge to convict
        ({"lower": 3, "ballots": SEATS_TWO}, (3, 3, "lower bound")),
    ],
)
def test_ballots_raise_a_lower_bound_but_never_mend_a_false_claim(answer, read):
    result = read_answer(answer, GAP)
    assert (result.lower, result.upper, result.claim, result.removed) == (*read, None)


def test_a_plug_in_is_known_by_the_content_of_its_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "my_solvers").mkdir()
    (tmp_path / "my_solvers/one.py").write_bytes(b"code")
    for name in ("my_solvers/one.py:f", "my_solvers.one:f"):
        assert code_digests(name) == [sha256(b"code").hexdigest()]
