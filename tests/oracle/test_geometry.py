from itertools import product

import pytest

from unseat import InputError
from unseat.geometry import (
    extend_to_base,
    in_envelope,
    passes_lattice_test,
    passes_mixed_step_test,
    prefix_capacities,
    realize,
)

from support import definition

RUNNING = [(9, 5, 1), (10, 6, 2)]


def test_the_papers_running_example():
    assert prefix_capacities(RUNNING) == [19, 30, 33]
    assert in_envelope((18, 9, 6), RUNNING)
    assert not in_envelope((20, 8, 5), RUNNING)
    assert passes_lattice_test((19, 11, 3), RUNNING)
    assert not passes_lattice_test((18, 11, 4), RUNNING)
    assert extend_to_base((17, 8, 3), RUNNING) == [19, 11, 3]
    assert extend_to_base((18, 9, 4), RUNNING) is None
    assert realize((3, 19, 11), RUNNING) == [(1, (1, 9, 5)), (1, (2, 10, 6))]


@pytest.mark.parametrize(
    ("point", "ladder", "m"),
    [((1, 1, 1), (2, 1, 0), 1), ((7, 7, 7, 3, 3, 3), (5, 4, 3, 2, 1, 0), 2)],
)
def test_the_lattice_test_is_not_sufficient(point, ladder, m):
    assert passes_lattice_test(point, ladder, m)
    assert realize(point, ladder, m) is None


@pytest.mark.parametrize(
    "ladders", [RUNNING, [(5, 1, 0)] * 2, [(4, 2, 0), (3, 0, -3)], [(1, 1, 1)]]
)
def test_everything_against_enumeration(ladders):
    ballots = product(*(definition.totals(ladder, 1) for ladder in ladders))
    reached = {tuple(map(sum, zip(*chosen, strict=True))) for chosen in ballots}
    box = list(product(range(min(min(reached)) - 1, max(max(reached)) + 2), repeat=3))
    lattice = [point for point in box if passes_lattice_test(point, ladders)]
    sums = {sum(rungs) for rungs in product(*ladders)}
    assert reached <= set(lattice)
    for point in lattice:
        assert passes_mixed_step_test(point, ladders) == (set(point) <= sums)
        dealt = realize(point, ladders)
        assert (dealt is not None) == (point in reached)
        if dealt:
            assert tuple(sum(n * rungs[at] for n, rungs in dealt) for at in range(3)) == point
    for demand in box[::7]:
        above = [p for p in lattice if all(a >= b for a, b in zip(p, demand, strict=True))]
        base = extend_to_base(demand, ladders)
        assert tuple(base) in above if above else base is None


def test_millions_of_ballots_come_with_counts():
    dealt = realize((10**7 + 1, 10**7, 10**7 - 1), (2, 1, 0), 10**7)
    assert sum(count for count, _ in dealt) == 10**7
    assert sum(count * rungs[0] for count, rungs in dealt) == 10**7 + 1


@pytest.mark.parametrize("ladders", [[], [(1, 0), (1, 0, 0)], (1.5, 0), (2, 1, 0)])
def test_bad_ladders_are_refused(ladders):
    with pytest.raises(InputError):
        in_envelope((1, 0), ladders)
