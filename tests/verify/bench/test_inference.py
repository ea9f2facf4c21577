"""The intervals and the test, against closed forms and by simulation."""

from math import comb

import numpy as np
import pytest

from unseat.verify.bench import inference
from unseat.verify.bench.inference import mean_gap, share, sign_test


def chance(counts, trials, p):
    return sum(comb(trials, n) * p**n * (1 - p) ** (trials - n) for n in counts)


@pytest.mark.parametrize(("hits", "trials"), [(0, 20), (7, 30), (35, 36), (36, 36)])
def test_single_instances_get_the_exact_binomial_interval(hits, trials):
    value, low, high = share([[n < hits] for n in range(trials)])
    assert value == hits / trials
    tail = pytest.approx(0.025, abs=0.003)
    assert chance(range(hits, trials + 1), trials, low) == tail if hits else low == 0
    assert chance(range(hits + 1), trials, high) == tail if hits < trials else high == 1


def test_copies_of_an_instance_add_no_certainty():
    once = [[n % 3] for n in range(12)]
    assert mean_gap([gaps * 10 for gaps in once]) == pytest.approx(mean_gap(once))
    assert mean_gap(once[::-1]) == mean_gap(once)
    assert mean_gap([[0], [3, 3, 0]]).value == 1.5


def test_equal_gaps_still_have_an_interval():
    """The election that was not drawn has a weight of up to 1 − 0.025^(1/36)."""
    weight = 1 - 0.025 ** (1 / 36)
    expected = (3, 3 - 3 * weight, 3 + 2 * weight)
    assert mean_gap([[3]] * 36) == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize(("size", "rate"), [(1, 0.03), (10, 0.03), (10, 0.4)])
def test_the_intervals_cover_the_truth(size, rate, monkeypatch):
    """All the instances of an election miss by one seat, or none does."""
    monkeypatch.setattr(inference, "DRAWS", 500)
    samples = np.random.default_rng(1).random((200, 36)) < rate
    found = [mean_gap([[int(miss)] * size for miss in sample]) for sample in samples]
    assert sum(low <= rate <= high for _, low, high in found) >= 190


def test_the_sign_test():
    assert sign_test([3, 1, 1, 7, 2, 0, 0]) == 2 / 32
    assert sign_test([-1] * 8 + [5, 9]) == 2 * (1 + 10 + 45) / 1024
    assert sign_test([1, -1]) == sign_test([0]) == sign_test([]) == 1
    assert sign_test([1] * 5000) == 0
