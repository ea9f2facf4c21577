"""Rankings as plain Python values."""

import numpy as np
import pytest

from unseat.election.errors import InputError
from unseat.election.readers.rankings import from_rankings

from support.reading import ballots


def test_names_with_ties_partial_and_blank_ballots():
    election = from_rankings([["Cy", {"Bo", "Ann"}], ("Cy", ["Ann", "Bo"]), ["Bo"], []])
    assert election.candidates == ("Cy", "Ann", "Bo")
    assert ballots(election) == {"Cy>Ann=Bo": 2, "Bo": 1, "": 1}


@pytest.mark.parametrize("wrap", [list, np.array, iter, lambda rows: map(np.array, rows)])
def test_indices(wrap):
    assert from_rankings(wrap([[2, 0, 1], [2, 1, 0]])).tally("borda") == [1, 1, 4]


def test_given_candidates_keep_their_order_and_may_go_unranked():
    election = from_rankings([["B", 0]], np.array(["A", "B", "C"]))
    assert election.tally("borda") == [1, 2, 0]


@pytest.mark.parametrize(
    ("rankings", "candidates", "cause"),
    [
        (None, None, "rankings must be a list"),
        (["AB"], None, r"rankings\[0\] must be a list"),
        ([{"A", "B"}], None, "best first"),
        ([["A"], ["A", ["B", "A"]]], None, r"rankings\[1\] ranks 'A' twice"),
        ([["A", 1]], None, "mixes names and indices"),
        ([[0.0, 1.0]], None, "neither a name nor an index"),
        ([[True]], None, "neither a name nor an index"),
        ([[-1]], None, "not from 0"),
        ([[10**12]], None, "not from 0"),
        ([[2]], ["A", "B"], "not from 0 to 1"),
        ([["C"]], ["A", "B"], "not among the candidates"),
        ([], ["A", "A"], "twice"),
    ],
)
def test_bad_rankings(rankings, candidates, cause):
    with pytest.raises(InputError, match=cause):
        from_rankings(rankings, candidates)
