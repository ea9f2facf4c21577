"""The exact simplex ends at a point that meets every constraint, or with a proof that none does."""

from math import gcd
from random import Random

import numpy as np
import pytest

from unseat.oracle.refuting import simplex
from unseat.oracle.refuting.simplex import Tableau
from unseat.oracle.refuting.split_directions import thin_directions
from unseat.oracle.work import OutOfWork, Work


def objects(rows):
    return np.array(rows, dtype=object)


def is_feasible(tableau, rows):
    """Say how the tableau ends, once its evidence is seen to hold for `rows`."""
    multipliers = tableau.contradiction()
    if multipliers is None:
        point = tableau.vertex()
        assert tableau.denominator > 0
        assert min(point) >= 0
        assert min(rows @ [tableau.denominator, *point]) >= 0
        return True
    own, by_row = np.split(multipliers, [rows.shape[1] - 1])
    constant, *slopes = by_row @ rows
    assert min(multipliers) >= 0
    assert gcd(*multipliers) == 1
    assert constant < 0
    assert list(own) == [-slope for slope in slopes]
    return False


@pytest.mark.parametrize("size", [4, 2**15, 2**31, 2**33, 10**30])
def test_every_ending_comes_with_its_evidence(size):
    rng, endings = Random(size), set()
    for _ in range(25):
        rows = objects([[rng.randint(-size, size) for _ in range(4)] for _ in range(7)])
        rows *= objects([[rng.choice((1, 1, 6))] for _ in rows])
        tableau = Tableau(rows[:3], Work(None, 10**5))
        for count in range(3, 7):
            endings.add(feasible := is_feasible(tableau, rows[:count]))
            if not feasible:
                break
            before, larger = list(tableau.vertex()), tableau.with_constraint(rows[count])
            is_feasible(larger, rows[: count + 1])
            assert list(tableau.vertex()) == before
            tableau = larger
    assert endings == {True, False}


def test_a_row_of_zeros_says_nothing_and_a_single_point_is_found():
    rows = objects([[0, 0], [-2, 3], [2, -3]])
    tableau = Tableau(rows, Work(None))
    assert is_feasible(tableau, rows)
    assert 3 * tableau.vertex()[0] == 2 * tableau.denominator


def test_pivots_and_new_constraints_cost_work():
    tableau = Tableau(objects([[-1, 1]]), Work(None, 0))
    with pytest.raises(OutOfWork):
        tableau.contradiction()
    with pytest.raises(OutOfWork):
        tableau.with_constraint(objects([1, 1]))


@pytest.mark.parametrize("row", [0, 1])
def test_slopes_stay_machine_integers_just_while_two_products_fit(row):
    for slope in (2**31 - 1, 1 - 2**31, 2**31, -(2**31)):
        slopes = objects([[1, 1], [1, 1]])
        slopes[row, 1] = slope
        assert (simplex._packed(slopes).dtype == np.int64) == (2 * slope**2 < 2**63)


def test_the_least_ratio_is_the_first_of_equals():
    assert simplex._least_ratio([3, 2, 4, 5], [4, 6, 12, 6]) == 1
    assert simplex._least_ratio([1, -1, -3], [1, 2, 5]) == 2


def test_the_first_direction_runs_across_a_sliver_and_whole_forms_mean_whole_unknowns():
    """0 ≤ 7x − 5y ≤ 1, while x and y range over a million."""
    sliver = objects([[7, -5]]), objects([10**6, 10**6, 1])
    (a, b), (c, d) = thin_directions(*sliver, Work(None))
    assert (a, b) in ((7, -5), (-7, 5))
    assert abs(a * d - b * c) == 1
    with pytest.raises(OutOfWork):
        thin_directions(*sliver, Work(None, 0))


def test_with_no_reduction_the_unknowns_come_narrowest_first(monkeypatch):
    monkeypatch.setattr("unseat.oracle.refuting.split_directions.LONGEST", 0)
    forms = thin_directions(objects([[7, -5, 1]]), objects([9, 2, 5, 1]), Work(None))
    assert forms.tolist() == [[0, 1, 0], [0, 0, 1], [1, 0, 0]]
