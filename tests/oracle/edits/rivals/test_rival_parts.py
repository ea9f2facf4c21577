"""The rows, cases and choices of the program that picks the rivals, each alone."""

from itertools import combinations, product
from random import Random

import numpy as np
import pytest

from unseat.election.election import Election
from unseat.oracle.edits.aims import Aim, Seats
from unseat.oracle.edits.ballot_matrix import BallotMatrix
from unseat.oracle.edits.lp.leaves import Bound
from unseat.oracle.edits.rivals import program
from unseat.oracle.edits.rivals.program import RivalProgram, Solution, fits_floats, fractions
from unseat.oracle.edits.rivals.proof import KindLimit, Prover, with_rows_listed
from unseat.oracle.edits.rivals.pseudo_costs import PseudoCosts, Push
from unseat.oracle.edits.rivals.rows import Cover, Cut, PairRow, Separator, norms
from unseat.oracle.work import Work

from support.edits import ranked


def aim_of(seed, action="delete", level=1):
    rng = Random(seed)
    orders = [(rng.randint(1, 2), tuple((c,) for c in rng.sample(range(5), 5))) for _ in range(5)]
    instance = Election(tuple("abcde"), orders).instance("borda", 2, 0, action=action)
    return Aim(BallotMatrix(instance), level)


def removals(aim, most):
    choices = product(*(range(count + 1) for count in aim.matrix.counts))
    return np.array([taken for taken in choices if sum(taken) <= most])


def passes(aim, edits, above, below):
    """Say for each removal whether an outsider can end strictly ahead of a winner."""
    left = aim.matrix.honest - edits @ aim.matrix.dense().T
    return left[:, above] - left[:, below] + aim.matrix.top_rung * edits.sum(axis=1) > 0


@pytest.mark.parametrize("action", ["delete", "change"])
def test_every_cut_breaks_its_point_and_holds_for_every_real_edit(action):
    sorts = set()
    for seed in range(25):
        aim, rng, most = aim_of(seed, action), np.random.default_rng(seed), 2 + seed % 2
        seats = np.zeros(5)
        seats[aim.order] = np.sort(rng.choice((0, 0.3, 0.8, 1), 5))
        point = np.array([*rng.choice((0, 0, 0.4, 1), len(aim.matrix.counts)), *seats])
        edits = removals(aim, most)
        for cut in Separator(aim, Work(None)).cuts(point, most, 0):
            assert cut.vector @ point < cut.least
            sorts.add("sum" if len(cut.rows) > 1 else "cover" if cut.rows[0].cover else "lead")
            if len(cut.rows) == 1:
                (above, below, _), kinds = cut.rows[0], edits.shape[1]
                sums, parting = edits @ cut.vector[:kinds], cut.vector[kinds + above]
                assert parting == -cut.vector[kinds + below] <= 0
                assert sums.min() >= cut.least
                assert (sums[passes(aim, edits, above, below)] + parting >= cut.least).all()
                if not cut.rows[0].cover:
                    worst_cast = 2 * aim.matrix.top_rung * edits.sum(axis=1)
                    assert (sums - worst_cast).min() == cut.least
    assert sorts >= {"lead", "cover"}


def test_groups_share_the_rungs_of_a_cast_ballot():
    """The pairs 2, 3 and 0, 1 each tie. One ballot adds 3 + 2 − 1 − 0 to the gap of their sums."""
    aim = Aim(BallotMatrix(ranked("2:0123 2:1032", "borda", 2, "change")), 2)
    separator = Separator(aim, Work(None))
    [cut] = [c for c in separator.cuts(np.array([0.5, 0.5, 0, 0, 1, 1]), 4, 0) if c.rows[1:]]
    assert sorted(row[:2] for row in cut.rows) == list(product((2, 3), (0, 1)))
    assert cut.vector[:2].tolist() == [2 * (4 + 4)] * 2
    assert cut.least - cut.vector[2:] @ [0, 0, 1, 1] == 4 * (8 + 1)
    assert separator.cuts(np.array([2, 2, 0, 0, 1, 1.0]), 4, 0) == []


def test_a_cover_rounds_up_what_a_lead_leaves_fractional():
    """Each deletion gains 2 of the 5 that are needed, so three go and not two and a half."""
    aim = Aim(BallotMatrix(ranked("4:021 2:120", "borda", 1, "delete")), 1)
    separator = Separator(aim, Work(None))
    [cut] = separator.cuts(np.array([2.5, 0, 0, 1, 0]), 6, 0)
    assert (cut.vector.tolist(), cut.least) == ([1, 0, 3, -3, 0], 0)
    assert cut.rows == (PairRow(1, 0, Cover((), 0, 5, 2)),)
    assert separator.cuts(np.array([2.5, 0, 0, 1, 0]), 6, excused=0.5) == []
    assert separator.cuts(np.array([3.0, 0, 0, 1, 0]), 6, 0) == []


def test_a_row_is_scaled_by_its_kinds_or_else_by_its_seats():
    assert norms(np.array([[-3, 2, 9], [0, 0, -7], [0, 0, 0], [1, 0, 5]]), 2).tolist() == [
        3,
        7,
        1,
        1,
    ]


@pytest.mark.parametrize("action", ["delete", "change"])
def test_a_pivot_settles_just_the_seats_of_those_who_cannot_pass_it(action):
    for seed, most in product(range(8), (0, 1, 2)):
        aim = aim_of(seed, action)
        prover, edits, (winners, outsiders) = (
            Prover(aim, Work(None)),
            removals(aim, most),
            np.split(np.array(aim.order), [2]),
        )
        riser, faller, kinds = outsiders[-1], winners[0], edits.shape[1]
        box = prover.box(Seats(aim.mask({riser}), 0), (KindLimit(1, 1, True, 0),), most)
        safe = {c for c in winners if not passes(aim, edits, riser, c).any()}
        assert {*np.flatnonzero(box.low)} == {1, *(kinds + c for c in {riser, *safe})}
        assert box.pivots.tolist() == [riser if c in safe else -1 for c in range(5)]
        box = prover.box(Seats(0, aim.mask({faller})), (KindLimit(1, 0, False, 0),), most)
        stuck = {c for c in outsiders if not passes(aim, edits, c, faller).any()}
        assert {*np.flatnonzero(box.high == 0)} == {1, *(kinds + c for c in {faller, *stuck})}


@pytest.mark.parametrize("level", [1, 2])
def test_a_case_is_a_misfit_just_when_no_committee_fits_its_seats(level):
    aim = aim_of(0, level=level)
    prover = Prover(aim, Work(None))
    free = prover.box(Seats(0, 0), (), 3)
    committees = [c for c in combinations(range(5), 2) if len({*c} - {*aim.order[:2]}) >= level]
    for bounds in product([(0, 0), (0, 1), (1, 1)], repeat=5):
        free.low[-5:], free.high[-5:] = zip(*bounds, strict=True)
        fit = any(all((c in seated) in bounds[c] for c in range(5)) for seated in committees)
        found = prover.misfit(free)
        assert (found and found.edits) == (None if fit else 4)


def test_a_limit_on_the_best_kind_enters_the_leaf_by_what_it_exceeds_an_edit():
    """Gains of 5 and 2 must come to 14, and the first kind may go only once: 1 + ⌈9 ÷ 2⌉ edits."""
    prover = Prover(Aim(BallotMatrix(ranked("9:021 9:012", "borda", 1, "delete")), 1), Work(None))
    cut = Cut((PairRow(1, 0),), np.array([5, 2, 0, 0, 0]), 14)

    def proven(per_edit, *limits):
        return prover._proven(prover.box(Seats(0, 0), limits, 9), [cut], [1], per_edit, 0, 0)

    leaf = {"step": "weights", "rows": [(PairRow(1, 0), 1)]}
    assert proven(5) == proven(5, KindLimit(0, 1, False, 0), KindLimit(0, 1, True, 1)) == (3, leaf)
    twice = KindLimit(0, 2, False, 0), KindLimit(0, 1, False, 1)
    assert proven(2, *twice) == (6, leaf | {"counts": [[1, 3]]})
    assert proven(5, KindLimit(1, 4, True, 0)) == (6, leaf | {"counts": [[0, 3]]})


def test_each_row_is_listed_once_and_leaves_give_its_index():
    lead, cover = PairRow(1, 0), PairRow(2, 0, Cover((3,), 1, 5, 2))
    steps = [{"step": "seat"}, {"rows": [(cover, 4), (lead, 2)]}, {"rows": [(lead, 7)]}]
    assert with_rows_listed(steps) == {
        "tree": [{"step": "seat"}, {"rows": [[0, 4], [1, 2]]}, {"rows": [[1, 7]]}],
        "rows": [
            {"above": 2, "below": 0, "full": [3], "price": 1, "rest": 5, "divisor": 2},
            {"above": 1, "below": 0},
        ],
    }
    assert with_rows_listed(steps[:1]) == {"tree": steps[:1]}


@pytest.mark.parametrize("action", ["delete", "change"])
def test_with_one_pair_to_part_the_program_alone_proves_the_fewest_edits(action):
    for seed in range(8):
        aim = aim_of(seed, action)
        (first, second, *_, last), most = aim.order, aim.matrix.voters
        edits, rivals = removals(aim, most), RivalProgram(aim, Work(None))
        fewest = edits[passes(aim, edits, last, second)].sum(axis=1).min(initial=most + 1)
        seats = Seats(aim.mask({first, last}), aim.mask({second}))
        bound, solution = rivals.weigh(seats, (), Bound(0, None), most, None)
        assert (bound.edits, solution is None) == (fewest, fewest > most)
        bound, solution = rivals.weigh(seats, (), Bound(0, None), fewest - 1, None)
        assert (bound.edits, solution) == (fewest, None)
        assert rivals.weigh(Seats(0, 0), (), Bound(1, None), most, None) == ((1, None), None)


def test_nearly_whole_numbers_have_no_fraction_and_the_largest_are_rounded_up():
    edited = np.array([2 - 1e-8, 1 + 1e-8, 0.25, 3.5, 1.75])
    assert fractions(edited).tolist() == [0, 0, 0.25, 0.5, 0.75]
    assert Solution(0, edited, None, 0).rounded(np.int64).tolist() == [2, 1, 0, 4, 2]
    assert Solution(0, edited[::2], None, 0).rounded(np.int64).tolist() == [2, 0, 2]


def test_seats_are_split_first_and_kinds_only_for_few_edits_or_many_rows():
    def parts(edits, seat, rows):
        return Solution(edits, np.array([0.5]), np.array([seat]), rows).worth_splitting().tolist()

    few, many = program.FEW_EDITS, program.MANY_ROWS
    assert parts(1, 0.25, 1) == [0, 0.25]
    assert parts(few, 1, many) == parts(few + 1, 1, many + 1) == [0.5, 0]
    assert parts(few + 1, 1, many) == [0, 0]


def test_a_split_pushes_a_fraction_to_the_whole_numbers_on_both_sides():
    rivals = RivalProgram(Aim(BallotMatrix(ranked("3:012", "borda", 1, "delete")), 1), Work(None))
    pushes = rivals.pushes(Solution(2, np.array([2.0]), np.array([0, 0.25, 1]), 1))
    assert pushes == (Push(2, False, 0.25, 2), Push(2, True, 0.75, 2))
    assert rivals.pushes(Solution(2, np.array([2.0]), np.array([0, 0, 1]), 1)) is None


def test_the_variable_that_raised_both_halves_most_is_split_and_an_untried_one_is_average():
    costs = PseudoCosts(2, 3)
    assert costs.best(np.array([0.1, 0, 0.4, 0.8, 0])) == 2
    for variable, rises in {0: (9, 0), 2: (2, 2), 3: (6, 6)}.items():
        for up, rise in zip((False, True), rises, strict=True):
            costs.record(Push(variable, up, 0.5, 10), 10 + rise)
    order = []
    halves = np.full(5, 0.5)
    while halves.any():
        order.append(costs.best(halves))
        halves[order[-1]] = 0
    assert order == [3, 4, 2, 1, 0]
    for up, _ in product((False, True), range(3)):
        costs.record(Push(3, up, 0.5, 10), 9)
    assert costs.best(np.array([0, 0, 0.5, 0.5, 0])) == 2
    assert costs.best(np.array([0, 0, 0.1, 0.5, 0])) == 3


def fits(ballots, points="borda"):
    return fits_floats(BallotMatrix(ranked(ballots, points, 2, "delete")))


def test_the_program_takes_what_fits_in_floats(monkeypatch):
    assert fits(f"{2**32 - 1}:0123", (2**256 - 1, 1, 0, 0))
    assert not fits(f"{2**32}:0123")
    assert not fits("1:0123", (2**256, 1, 0, 0))
    monkeypatch.setattr(program, "MAX_CELLS", 2 * 4)
    assert fits("1:0123 1:0213")
    assert not fits("1:0123 1:0213 1:1023")
