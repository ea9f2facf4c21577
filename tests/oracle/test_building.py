import sys
from random import Random

import numpy as np
import pytest

import unseat
from unseat.election.deadline import Deadline
from unseat.election.result import Refusal
from unseat.oracle.building import drawing, lattice, repair, serving
from unseat.oracle.building.builders import BUILDERS
from unseat.oracle.building.counts import piles, split_into_ballots
from unseat.oracle.lift import Lift
from unseat.oracle.refuting import decide
from unseat.oracle.refuting.reasons import Reason
from unseat.verify.cases.hard import few_candidates, near_equal_ballots, uniform_ballots
from unseat.verify.cases.ingredients import whole_points
from unseat.verify.cases.planted import planted_totals

from support.definition import COUNTEREXAMPLES

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

DOWDALL = whole_points("dowdall", 20)
LIBRARIES = ["ortools", "flint", "highspy"]
every_builder = pytest.mark.parametrize("row", BUILDERS, ids=lambda row: row.name)


def uneven(size):
    return np.cumsum(Random(size).choices((0, 1, 1, 2, 3, 5, 9), k=size))[::-1].tolist()


def nearly_agreeing(rng, ladder, m):
    totals = [0] * len(ladder)
    for _ in range(m):
        order = sorted(range(len(ladder)), key=lambda target: target + rng.gauss(0, 4))
        for target, rung in zip(order, ladder, strict=True):
            totals[target] += rung
    return totals


def planted(ladders, slack=0, plant=planted_totals):
    """Return a side that can reach the floor 0, with `slack` points to spare."""
    rng = Random(0)
    totals = list(map(sum, zip(*(plant(rng, rungs, m) for m, rungs in ladders), strict=True)))
    totals[0] -= slack
    return Lift.of(sorted(-total for total in totals), ladders)


def floor_of(lift, deal):
    """Return what a deal reaches, once it is seen to hold just the ballots of the side."""
    for index, ladder in enumerate(lift.ladders):
        assert sum(block.size for block in deal if block.ladder == index) == ladder.ballots
    for block in deal:
        assert block.size > 0
        assert sorted(block.order) == list(range(len(lift.base)))
    return lift.floor(deal)


def built(build, lift, effort=0):
    return build(lift, lift.needs(0), effort, Deadline(60))


@every_builder
def test_every_builder_gives_whole_ballots_and_the_same_each_time(row):
    sides = [
        planted([(3, [90, 51, 22, 0])], slack=120),
        planted([(1000, [7, 4, 1, 0]), (2, [3, 3, 0, 0])], slack=5),
        planted([(2, [2**100 + 1, 2**100, 7, 0])], slack=1),
        planted([(2, [4, 4, 4]), (2, [5, 1, 0])]),
        planted([(3, range(60, 0, -1))], slack=40, plant=nearly_agreeing),
    ]
    floors = []
    for lift in sides[: 5 if row.name == "serving" else 4]:
        first, second = built(row.build, lift), built(row.build, lift)
        assert repr(first) == repr(second)
        if first is not None:
            floors.append(floor_of(lift, first))
    assert max(floors) >= 0


@every_builder
def test_every_builder_heeds_the_deadline(row):
    size = 60 if row.name == "serving" else 8
    lift = planted([(3, [rung**3 for rung in range(size, 0, -1)])], plant=nearly_agreeing)
    with pytest.raises(Refusal, match="no answer within"):
        row.build(lift, lift.needs(0), 0, Deadline(0))


@every_builder
def test_no_builder_overflows_on_numbers_of_2600_digits(row):
    rungs = [10**2600 // place for place in range(1, 7)]
    for lift in (planted([(2, rungs)]), planted([(10**6, rungs)], slack=10**2590)):
        deal = built(row.build, lift)
        assert deal is None or floor_of(lift, deal) <= lift.ceiling()


@pytest.mark.parametrize(
    ("build", "ladders", "slack", "plant"),
    [
        (serving.build, [(2, range(200, 0, -1))], 0, nearly_agreeing),
        (serving.build, [(40, range(100, 0, -1))], 0, nearly_agreeing),
        (serving.build, [(2, range(100, 0, -1)), (1, range(200, 0, -2))], 3, nearly_agreeing),
        (drawing.build, [(2, uneven(35))], 0, planted_totals),
        (drawing.build, [(3, uneven(25))], 2, planted_totals),
        (drawing.build, [(10**6, uneven(20))], 0, planted_totals),
        (drawing.build, [(2, uneven(15)), (1, [3 * r for r in uneven(15)])], 0, planted_totals),
        (lattice.build, [(40, DOWDALL[10:])], 0, planted_totals),
        (lattice.build, [(10**6, DOWDALL[10:])], 0, planted_totals),
        (lattice.build, [(40, DOWDALL[10:])], 1000, planted_totals),
        (lattice.build, [(20, DOWDALL[14:]), (3, DOWDALL[:6])], 0, planted_totals),
        (lattice.build, [(20, DOWDALL[14:]), (3, DOWDALL[:6])], 50, planted_totals),
    ],
)
def test_each_method_settles_the_sides_that_it_is_for(build, ladders, slack, plant):
    lift = planted(ladders, slack, plant)
    assert floor_of(lift, built(build, lift)) >= 0


@pytest.mark.parametrize("build", [serving.build, drawing.build, lattice.build])
def test_a_builder_gives_up_on_needs_that_cannot_be_met(build):
    """The second and third targets cannot share the rungs that the first leaves them."""
    rungs = [100 * rung for rung in range(60 if build is serving.build else 4)]
    rungs[0] -= 1
    needs = [2 * rung for rung in reversed(rungs)]
    needs[1:3] = needs[1] - 1, needs[2] + 1
    lift = Lift.of([-need for need in needs], [(2, rungs[::-1])])
    assert lift.ceiling() == 0
    assert built(build, lift) is None


def test_a_repair_keeps_track_of_who_is_short():
    rungs, needs = list(range(6)), [9, 8, 5, 4, 2, 2]
    ballots = [repair._Ballot(rungs, np.arange(6)) for _ in range(2)]
    walk = repair._Walk(ballots, [need - 2 * (5 - at) for at, need in enumerate(needs)], 0)
    assert walk.waiting == [5]
    for _ in range(1000):
        walk.move()
        held = [sum(rungs[ballot.place[target]] for ballot in ballots) for target in range(6)]
        assert walk.short == [need - total for need, total in zip(needs, held, strict=True)]
        assert sorted(walk.waiting) == [target for target in range(6) if walk.short[target] > 0]
        if not walk.waiting:
            break
    assert held == needs


def test_counts_become_ballots_that_give_the_same_counts():
    rng = Random(0)
    for _ in range(30):
        ladders = [(rng.choice((1, 3, 10**9)), uneven(7)), (2, [1, 1, 1, 0, 0, 0, 0])]
        lift = Lift.of([0] * 7, ladders)
        column = {pile[:2]: place for place, pile in enumerate(piles(lift))}

        def counts(deal, lift=lift, column=column):
            table = np.zeros((7, len(column)), int)
            for ladder, size, order in deal:
                for target, rung in zip(order, lift.ladders[ladder].rungs, strict=True):
                    table[target, column[ladder, rung]] += size
            return table.tolist()

        wanted = counts(
            (ladder, size, rng.sample(range(7), 7))
            for ladder, (m, _) in enumerate(ladders)
            for size in (m // 3, m // 2, m - m // 3 - m // 2)
        )
        deal = split_into_ballots(lift, wanted, Deadline(60))
        assert floor_of(lift, deal) >= 0
        assert counts(deal) == wanted


@pytest.mark.parametrize(
    "case",
    [
        few_candidates(Random(2), "dowdall"),
        near_equal_ballots(Random(0), 300, 2),
    ],
    ids=["dowdall", "near-equal"],
)
def test_the_hard_families_are_settled(case):
    result = unseat.solve(case.instance)
    assert result.k_star == case.known == case.instance.k
    assert unseat.check(unseat.certificate(case.instance, result), strict=True).valid


@pytest.mark.parametrize("missing", [["ortools"], ["flint"], ["highspy"], LIBRARIES], ids="+".join)
def test_certified_goes_on_without_a_library(missing, monkeypatch):
    for name in [*missing, *sys.modules]:
        if name.partition(".")[0] in missing:
            monkeypatch.setitem(sys.modules, name, None)

    def proofs_only(*question):
        found = decide(*question)
        return found if isinstance(found, Reason) else None

    # Nothing may find the ballots before the methods that need a library have been tried.
    monkeypatch.setattr("unseat.oracle.climb.decide", proofs_only)
    rows = sorted(BUILDERS[2:], key=lambda row: row.name != "lattice")
    monkeypatch.setattr("unseat.oracle.climb.BUILDERS", rows)
    tight = uniform_ballots(Random(0), "dowdall", 7, 4)
    assert unseat.solve(tight.instance).k_star == tight.known
    for case in COUNTEREXAMPLES:
        assert unseat.solve(*case["instance"].values()).k_star == case["k_star"]


def test_a_level_with_many_uneven_piles_is_settled_with_a_proof():
    scores = [246, 60, 40, 124, 609, 286, 245, 252, 190, 254, 194, 257, 232, 96]
    scores += [262, 40, 266, 239, 84, 132, 96, 12, 234, 40, 80, 68, 0]
    points = [107, 103, 99, 99, 95, 87, 79, 71, 67, 59, 55, 55, 55, 51]
    points += [50, 42, 38, 34, 30, 22, 14, 10, 9, 8, 8, 0, 0]
    instance = unseat.make_instance(scores, points, 14, 3)
    result = unseat.solve(instance)
    assert result.k_star == 13
    assert unseat.check(unseat.certificate(instance, result), strict=True).valid
