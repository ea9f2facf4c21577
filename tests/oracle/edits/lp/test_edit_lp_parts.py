"""The exact linear program for edits, against the other exact simplex on rows written in full."""

from fractions import Fraction
from itertools import combinations, product
from math import ceil, inf, log2
from random import Random

import numpy as np
import pytest

from unseat.election.election import Election
from unseat.oracle.edits.aims import Aim
from unseat.oracle.edits.ballot_matrix import BallotMatrix
from unseat.oracle.edits.lp import leaves
from unseat.oracle.edits.lp.leaves import Bound, tighten
from unseat.oracle.edits.lp.relaxation import Floor, Limit, Limits, Relaxation
from unseat.oracle.edits.lp.rows import Inequality, Reason, Vector, log, sizes_of_sum
from unseat.oracle.edits.lp.simplex import Basis, Box, Clash, clash, minimise
from unseat.oracle.edits.sets import Sets
from unseat.oracle.refuting.simplex import Tableau
from unseat.oracle.work import OutOfWork, Work


def objects(values):
    return np.array(values, dtype=object)


def row(weights, least, **reason):
    return Inequality(Vector(objects(weights)), least, Reason(**reason))


def fits(rows, counts, edits):
    """Whether at most `edits` of the ballots, in fractions, meet rows of (weights, least)."""
    caps = [
        [count, *-unit] for count, unit in zip(counts, np.eye(len(counts), dtype=int), strict=True)
    ]
    table = [[edits] + [-1] * len(counts), *caps, *([-least, *weights] for weights, least in rows)]
    return Tableau(objects([list(map(int, r)) for r in table]), Work(None)).contradiction() is None


@pytest.mark.parametrize("size", [5, 2**26, 2**52, 10**400])
def test_a_sum_has_exact_signs_even_where_its_terms_nearly_cancel(size):
    first, second = objects([size, size, size, size, 1]), objects([size, size, size, 0, size])
    second[:3] += [0, 1, -1]
    terms = [(size, Vector(first)), (-size, Vector(second))]
    exact = (size * (first - second)).tolist()
    signs, logs = sizes_of_sum(terms, [0])
    assert signs.tolist() == [0, -1, 1, 1, -1]
    assert logs[1:].tolist() == pytest.approx([log2(abs(number)) for number in exact[1:]])
    assert 0.5 <= abs(Vector(-first).floats).max() <= 1
    assert (log(0), log(-8)) == (-inf, 3)


def test_rows_clash_just_when_the_best_corner_of_the_box_falls_short():
    box = Box(objects([1, 1]), objects([4, 9]))
    assert clash([row([1, 0], 3), row([1, -2], 4)], [2, 1], box) is None
    found = clash([row([1, 0], 3), row([1, -2], 5)], [2, 1], box)
    assert (found.sums.tolist(), found.short) == ([3, -2], 1)


@pytest.mark.parametrize("size", [6, 10**25])
def test_the_simplex_ends_at_the_fewest_edits_or_with_a_true_clash(size):
    rng, endings = Random(size), set()
    for _ in range(25):
        counts = [rng.randint(0, 5) for _ in range(5)]
        plain = [
            ([rng.randint(-size // 2, size) for _ in counts], rng.randint(0, 4 * size))
            for _ in range(4)
        ]
        rows = [row([0, *weights], least) for weights, least in plain]
        box = Box(objects([0] * 6), objects([rng.randint(4, 12), *counts]))

        def broken(point, rows=rows):
            values = [point.scaled(column) for column in range(6)]
            return next((r for r in rows if r.vector.exact @ values < r.least * point.scale), None)

        start = Basis((row([1] + [-1] * 5, 0),), (0,))
        found = minimise(start, box, broken, Work(None, 10**5))
        endings.add(type(found))
        if isinstance(found, Clash):
            assert not fits(plain, counts, box.high[0])
            assert min(found.factors[1:]) >= 0
            continue
        edits, *removed = values = [Fraction(found.scaled(c), found.scale) for c in range(6)]
        assert broken(found) is None
        assert edits == sum(removed)
        assert all(0 <= value <= most for value, most in zip(values, box.high, strict=True))
        assert not fits(plain, counts, ceil(edits) - 1)
    assert len(endings) == 2
    with pytest.raises(OutOfWork):
        minimise(start, box, broken, Work(None, 0))


def two_against_two(seed, action):
    rng = Random(seed)
    orders = [(rng.randint(1, 9), tuple((c,) for c in rng.sample(range(4), 4))) for _ in range(5)]
    instance = Election(tuple("abcd"), orders).instance([7, 3, 1, 0], 2, 0, action=action)
    standings = instance.standings()
    return Sets(Aim(BallotMatrix(instance), 2), standings[2:], standings[:2])


def all_rows(sets):
    """Every group of outsiders must lead every group of winners by a point, on average."""
    groups = [[g for n in (1, 2) for g in combinations(side, n)] for side in ((0, 1), (2, 3))]
    for pair in product(*groups):
        weights, least = 0, 2
        for group, side in zip(pair, sets.sides, strict=True):
            share = 2 // len(group)
            weights += share * (
                sets.gains[list(group)].sum(axis=0) + sum(side.ladder[: len(group)])
            )
            least -= share * sum(sets.honest[member] for member in group)
        yield weights, least


@pytest.mark.parametrize(
    ("action", "itemised"), [("delete", False), ("change", False), ("change", True)]
)
@pytest.mark.parametrize("split", ["none", "at most", "at least", "pair", "pinned", "cutoff"])
def test_the_bound_is_the_optimum_of_the_whole_program_rounded_up(action, itemised, split):
    for seed in range(4):
        sets = two_against_two(seed, action)
        rows, most, unit = list(all_rows(sets)), sets.matrix.voters, np.eye(len(sets.counts))
        lowest = min(sets.honest[:2]) + 2
        limits, more = {
            "none": (Limits(), []),
            "at most": (Limits((Limit(((1, 1),), 0, False, 0),)), [(-unit[0], 0)]),
            "at least": (Limits((Limit(((2, 1),), 1, True, 0),)), [(unit[1], 1)]),
            "pair": (Limits((Limit(((1, 2), (2, 1)), 3, True, 0),)), [(2 * unit[0] + unit[1], 3)]),
            "pinned": (
                Limits((Limit(((1, 1), (2, -1)), -sets.counts[1], False, 0, pins=True),)),
                [(unit[1] - unit[0], sets.counts[1])],
            ),
            "cutoff": (
                Limits(floors=(Floor(sets.aim.unit * lowest, 0), None)),
                [
                    (
                        sets.gains[group].sum(axis=0) + sum(sets.sides[0].ladder[: len(group)]),
                        sum(lowest - sets.honest[member] for member in group),
                    )
                    for group in ([0], [1], [0, 1])
                ],
            ),
        }[split]
        program = Relaxation(sets, itemised)
        bound, point = tighten(program, program.start, limits, Bound(0, None), most, Work(None))
        assert bound.leaf["step"] == "weights"
        assert not fits(rows + more, sets.counts, bound.edits - 1)
        if point is None:
            assert bound.edits == most + 1
        else:
            assert fits(rows + more, sets.counts, bound.edits)
            assert point.scaled(0) <= bound.edits * point.scale


def test_only_a_lone_variable_of_weight_one_is_a_bound_of_the_box():
    forms = [((3, 1),), ((3, 2),), ((3, 1), (4, 1))]
    assert [Limit(form, 0, False, 0).column for form in forms] == [3, None, None]
    assert Limit(forms[0], 0, False, 0, pins=True).column is None


def test_a_leaf_adds_up_the_reasons_of_its_rows_in_lowest_terms():
    rows = (
        row([0] * 3, 0, totals=((3, 1), (0, -1))),
        row([0] * 3, 0, totals=((2, 1), (3, -1))),
        row([0] * 3, 0, held=(2, 3), depth=0),
        row([0] * 3, 0, depth=1),
        row([0] * 3, 0, places=range(2)),
    )
    found = Clash(rows, [6, 6, 9, 12, 15], objects([1, 18, -21]), 1)
    limits = Limits((Limit(((1, 1),), 0, False, 2), Limit(((2, 1),), 1, True, 3)))
    expected = {
        "step": "weights",
        "totals": [[0, -2], [2, 2]],
        "cutoffs": [[0, 2, 3], [0, 3, 3]],
        "counts": [[1, 4], [2, 6], [3, 7]],
    }
    sets = two_against_two(0, "change")
    assert leaves._leaf(Relaxation(sets), limits, found) == expected
    assert leaves._leaf(Relaxation(sets, True), limits, found) == expected | {
        "prices": [5, 5, 0, 0]
    }


def test_long_factors_lose_only_the_digits_that_a_clash_can_spare():
    box, big = Box(objects([0]), objects([1])), 2**199
    loose = clash([row([1], 1), row([-1], 0)], [big + 1, big + 1], box)
    assert leaves._shortened(loose, box).factors == [2**31, 2**31]
    box, weight = Box(objects([-(2**50)]), objects([2**50])), 2**40 + 1
    fine = clash([row([1], 1), row([-weight], 0)], [weight << 159, 1 << 159], box)
    assert leaves._shortened(fine, box).factors == [weight << 23, 1 << 23]
