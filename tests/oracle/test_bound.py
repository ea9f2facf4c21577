"""The closed form and its fast paths, against plain Python integers."""

from random import Random

import numpy as np
import pytest

import unseat
from unseat.election.rules import rule_points
from unseat.oracle import bound, selection
from unseat.oracle.lift import Lift
from unseat.verify.cases.generators import draw_case
from unseat.verify.cases.ingredients import Scope

from support import definition

KINDS = [np.int8, np.uint8, np.int16, np.int32, np.uint32, np.int64, np.uint64, ">i4"]


def test_the_bound_is_the_first_refuted_level():
    rng = Random(0)
    for _ in range(1500):
        i = draw_case(rng, Scope(max_candidates=20), variants=False).instance
        assert unseat.solve(i, solver="bound").upper == definition.bound(
            i.scores, i.points, i.k, i.m
        )


@pytest.mark.parametrize("size", [1, 2**31, 2**55, 2**62, 2**63, 2**200])
def test_ceilings_are_exact_across_the_machine_word(size):
    rng = Random(size)
    for _ in range(150):
        level, m, step = (
            rng.randint(1, 6),
            rng.choice((0, 1, 7, 10**7, size)),
            rng.choice((1, 3, size)),
        )
        base = sorted(rng.randint(-size, size) for _ in range(level))
        ladder = sorted((step * rng.randint(-3, 3) + 1 for _ in range(level)), reverse=True)
        assert Lift.of(base, [(m, ladder)]).ceiling() == definition.ceiling(base, ladder, m)


def test_the_bound_claims_only_two_valued_levels():
    assert unseat.solve([0] * 12, "approval:4", 6, 1, "bound").k_star == 4
    loose = unseat.solve([2, 2, 2, 0, 0, 0], "borda", 3, 1, "bound")
    assert (loose.lower, loose.upper, loose.k_star) == (2, 3, None)


def _array(kind, order, x):
    limits = np.iinfo(np.dtype(kind))
    native = np.dtype(kind).newbyteorder("=")
    scores = np.random.default_rng(x).integers(limits.min, limits.max, x, native, endpoint=True)
    arranged = {
        "random": scores,
        "rising": np.sort(scores),
        "falling": np.sort(scores)[::-1],
        "equal": np.full(x, limits.max, native),
        "two values": scores % 2,
    }[order].astype(kind, copy=False)
    arranged.flags.writeable = False
    return arranged


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("order", ["random", "rising", "falling", "equal", "two values"])
def test_selection_equals_a_stable_sort(kind, order, monkeypatch):
    monkeypatch.setattr(selection, "CHUNK", 64)  # many chunks, on several threads
    x = 50_021
    scores = _array(kind, order, x)
    expected = sorted(range(x), key=scores.tolist().__getitem__, reverse=True)
    for start, stop in ((0, 2), (3, 12), (0, 900), (25_000, 25_400), (x - 50, x), (0, x)):
        assert selection.ranked(scores, start, stop).tolist() == expected[start:stop]


def test_a_misleading_sample_costs_only_time():
    x = 80_000
    scores = np.arange(x)
    scores[np.random.default_rng(0).integers(x, size=x // 16)] = -1  # all that the sample sees
    expected = np.argsort(-scores, kind="stable")[40_000:40_100]
    assert (selection.ranked(scores, 40_000, 40_100) == expected).all()


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("rule", ["borda", "plurality", "f1", f"scaled-borda:{2**46}"])
def test_long_arrays_give_the_plain_answer(kind, rule):
    x, k = 40_000, 9
    scores = _array(kind, "random", x)
    plain, points = scores.tolist(), list(rule_points(rule, x))
    ranked = sorted(plain, reverse=True)
    middling = (ranked[k - 4] - ranked[k + 3]) // points[0]
    for m in (1, middling + 1, 4 * middling + 3):
        expected = definition.bound(plain, points, k, m)
        assert unseat.solve(scores, rule, k, m, "bound").upper == expected
    result = unseat.solve(scores, rule, k, m)
    instance = unseat.make_instance(scores, rule, k, m)
    assert result.k_star is not None
    assert unseat.check(unseat.certificate(instance, result)).valid


def test_sums_past_int64_at_a_deep_level(monkeypatch):
    monkeypatch.setattr(bound, "FIRST_DEPTH", 2)  # so the window must widen
    x, m = 20_000, 10**14
    scores = np.arange(x, dtype=np.uint64) * np.uint64(9 * 10**14)
    points = list(rule_points("borda", x))
    level = unseat.solve(scores, "borda", x // 2, m, "bound").upper
    assert m * sum(points[:level]) > 2**63

    def room(n):
        ranked = scores.tolist()[::-1]
        up = definition.ceiling(ranked[x // 2 :][:n], points[:n], m)
        lows = [-p for p in points[-n:]][::-1]
        return up + definition.ceiling([-s for s in ranked[: x // 2][-n:]], lows, m)

    assert room(level) >= 1 > room(level + 1)


def test_a_billion_candidates_need_no_list_of_points():
    scores = np.broadcast_to(np.int8(5), 10**9)
    assert unseat.make_instance(scores, "borda", 1000, 10**7).points[:2] == (10**9 - 1, 10**9 - 2)
