"""Proofs for one side: that the solver finds them, and that the checker takes no false one."""

import copy
import json
import re
import sys
from collections import Counter
from functools import cache
from itertools import combinations_with_replacement, permutations, product
from operator import add
from random import Random

import pytest

import unseat
from unseat.election.deadline import Deadline
from unseat.election.instance import Bloc
from unseat.election.result import Refusal
from unseat.oracle.building.counts import split_into_ballots
from unseat.oracle.lift import Lift
from unseat.oracle.refuting import MAX_EFFORT, decide, splits, tree, weights
from unseat.oracle.refuting.attempts import Met, NoProof
from unseat.verify import checker
from unseat.verify.checker.added import splits as checked_splits
from unseat.verify.checker.added import weights as checked_weights
from unseat.verify.checker.added.ladders import Ladder, Side
from unseat.verify.checker.added.sides import METHODS, check_side
from unseat.verify.checker.fields import Invalid

from support.paths import ROOT

DATA = ROOT / "tests" / "data"
JUNK = (None, True, 1.0, "1", [], [[]], [None], {}, {"cells": []})


def side(needs, *ladders):
    return Side(sorted(needs, reverse=True), [Ladder(*ladder) for ladder in ladders])


def lift_of(side):
    """The needs are those of floor 0."""
    return Lift.of([-need for need in side.needs], side.ladders)


def fault(side, proof):
    try:
        return check_side(side, proof, "the side") and "attested"
    except Invalid as invalid:
        return str(invalid)


def prove(lift, floor, deadline):
    attempts = (decide(lift, floor, effort, deadline) for effort in range(MAX_EFFORT + 1))
    return next((found for found in attempts if found is not None), None)


def reachable(ladders):
    """Every vector of totals that the ballots can give, each in falling order."""
    found = {(0,) * len(ladders[0][1])}
    for ballots, rungs in ladders:
        for _ in range(ballots):
            sums = (map(add, old, new) for old in found for new in set(permutations(rungs)))
            found = {tuple(sorted(totals, reverse=True)) for totals in sums}
    return found


EXAMPLES = {
    "weights": (weights, side([8, 8, 5], (3, [5, 2, 0]))),
    "tables": (weights, side([34, 25, 19, 14], (1, [25, 10, 0, 0]), (3, [12, 5, 2, 0]))),
    "rates": (splits, side([8, 7, 6], (3, [5, 2, 0]))),
    "bans": (splits, side([8, 3, 1], (3, [3, 1, 0]))),
}


@cache
def example(name):
    method, of = EXAMPLES[name]
    return of, json.loads(json.dumps(method.refute(lift_of(of), 0, 2, Deadline(60)).proof))


def places(value, path=()):
    yield path, value
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from places(value[key], (*path, key))


def altered(proof, path, value):
    result = place = copy.deepcopy(proof)
    for key in path[:-1]:
        place = place[key]
    place[path[-1]] = value
    return result


def with_other_numbers(proof):
    for path, value in places(proof):
        if type(value) is int:
            for other in {value - 1, value + 1, -value, 0, 2 * value} - {value}:
                yield altered(proof, path, other)


def with_other_branches(proof):
    nodes = proof.get("tree", [])
    for first in range(len(nodes)):
        yield proof | {"tree": nodes[:first] + nodes[first + 1 :]}
        yield proof | {"tree": nodes[: first + 1] + nodes[first:]}
        for second in range(first):
            swapped = list(nodes)
            swapped[first], swapped[second] = nodes[second], nodes[first]
            yield proof | {"tree": swapped}


def holds(side, proof):
    """The manual's rules again, listing every hand. The side must be in steps."""
    piles = [(b, v, n * c) for b, (n, r) in enumerate(side.ladders) for v, c in Counter(r).items()]
    choices = [
        combinations_with_replacement([p for p, pile in enumerate(piles) if pile[0] == b], n)
        for b, (n, _) in enumerate(side.ladders)
    ]
    hands = [sum(parts, ()) for parts in product(*choices)]
    hands = [(hand, sum(piles[p][1] for p in hand)) for hand in hands]
    nodes = list(proof["tree"] if "tree" in proof else [proof | {"multipliers": []}])

    def refuted(case):
        if not nodes:
            return False
        node = nodes.pop(0)
        if "cells" in node:
            terms, bound = list(zip(node["cells"], node["factors"], strict=True)), node["at_most"]
            return (
                all(0 <= cell < len(piles) * len(side.needs) for cell, _ in terms)
                and refuted([*case, (terms, bound)])
                and refuted([*case, ([(cell, -factor) for cell, factor in terms], -bound - 1)])
            )
        signed = node["multipliers"] + node.get("rates", [])
        if len(node["multipliers"]) != len(case) or min(signed, default=0) < 0:
            return False
        excess = -sum(w * pile[2] for w, pile in zip(node["weights"], piles, strict=True))
        load = node["weights"] * len(side.needs)
        for multiplier, (terms, bound) in zip(node["multipliers"], case, strict=True):
            excess -= multiplier * bound
            for cell, factor in terms:
                load[cell] += multiplier * factor
        for target, need in enumerate(side.needs):
            rate = node["rates"][target] if "rates" in node else 0
            excess += min(
                sum(load[target * len(piles) + p] for p in hand) - rate * (worth - need)
                for hand, worth in hands
                if worth >= need or "rates" in node
            )
        return excess > 0

    return refuted([]) and not nodes


@cache
def small_sides(count):
    """Totals that can be reached, with a few points moved, and all that can be reached."""
    rng, sides = Random(count), []
    for _ in range(count):
        size, unit = rng.randint(3, 4), rng.choice((1, 1, 3, 2**100))
        gaps = rng.choice(((0, 1, 2, 3, 5, 9), (0, 1, 2, 3, 5, 9), (1, 2, 2**64, 2**64 + 3)))
        ladders = []
        for ballots in rng.choice(([2], [3], [4], [1, 1], [2, 1])):
            rungs = [rng.randint(-3, 3)]
            while len(rungs) < size:
                rungs.insert(0, rungs[0] + unit * rng.choice(gaps))
            ladders.append((ballots, rungs))
        totals = reachable(ladders)
        needs = [need - rng.randrange(unit) for need in rng.choice(sorted(totals))]
        for _ in range(2):
            needs[rng.randrange(size)] += unit
            needs[rng.randrange(size)] -= unit
        sides.append((side(needs, *ladders), totals))
    return sides


@pytest.mark.parametrize(("method", "missing"), [(weights, ""), (splits, ""), (splits, "flint")])
def test_each_method_alone_decides_small_sides_as_enumeration_does(method, missing, monkeypatch):
    if missing:
        monkeypatch.setitem(sys.modules, missing, None)
    seen = Counter()
    for of, totals in small_sides(80):
        lift = lift_of(of)
        best = max(min(t - need for t, need in zip(row, of.needs, strict=True)) for row in totals)
        if lift.ceiling() < 0 or not lift.reach:
            continue
        seen[best >= 0] += 1
        if best >= 0:
            with pytest.raises(Met) as met:
                method.refute(lift, 0, 3, Deadline(60))
            assert lift.floor(split_into_ballots(lift, met.value.counts, Deadline(60))) >= 0
        else:
            ceiling, proof = method.refute(lift, 0, 3, Deadline(60))
            assert best <= ceiling < 0
            assert not fault(of._replace(needs=[need + ceiling + 1 for need in of.needs]), proof)
            assert fault(of._replace(needs=[need + best for need in of.needs]), proof)
    assert min(seen[True], seen[False]) >= 15


@pytest.mark.parametrize("case", json.loads((DATA / "attested.json").read_text()))
def test_bounds_that_only_a_search_could_find_have_proofs(case):
    blocs = tuple(Bloc(b["count"], tuple(b["points"])) for b in case.get("coalition", ()))
    question = tuple(case["scores"]), tuple(case["points"]), case["k"], case["m"]
    instance = unseat.Instance(*question, **({"coalition": blocs} if blocs else {}))
    result = unseat.solve(instance, time_limit=60)
    assert result.k_star == case["k_star"]
    assert checker.check(json.loads(json.dumps(unseat.certificate(instance, result))), strict=True)


@pytest.mark.parametrize("path", sorted(DATA.glob("version-1/attested-*")), ids=lambda p: p.stem)
def test_a_version_1_search_is_given_its_proof(path):
    assert checker.check(json.loads(path.read_text())).attested_by
    assert unseat.check(path, strict=True).to_dict()["upper_bound"] == "checked"


LONG = [*range(40, 12, -1), 7, 6, 4, 0]
HARD = {
    "a sliver": side([16702374, 16702373, 5139193, 5139192], (2569596, [7, 6, 4, 0])),
    "huge rungs": side(
        [20662515090375841381, 6887505030125280462, 6887505030125280462, 6887505030125280461],
        (1147, [2**54 + 5, 2**53 + 3, 2**53 + 2, 0]),
    ),
    "the end of a long ladder": side(
        [*(2569596 * rung for rung in LONG[:-4]), 16702374, 16702373, 5139193, 5139192],
        (2569596, LONG),
    ),
    "the start of a long ladder": side(
        [43 * 10**6 - 1, 38 * 10**6 + 1, *[10 * 10**6] * 38], (10**6, [43, *range(38, -1, -1)])
    ),
    "a flat tail": side([2] * 120 + [3] * 6, (3, [*range(42, 0, -1), *[0] * 84])),
}


@pytest.mark.parametrize("name", HARD)
def test_hard_sides_get_the_same_short_proof_on_every_run(name):
    lift = lift_of(HARD[name])
    assert lift.ceiling() >= 0
    first, second = (prove(lift, 0, Deadline(60)) for _ in "ab")
    assert first == second
    assert first.proof["method"] in ("weights", "splits")
    assert len(first.proof.get("tree", ())) < 100
    assert not fault(HARD[name], first.proof)


def test_a_proof_needs_neither_library(monkeypatch):
    monkeypatch.setitem(sys.modules, "highspy", None)
    monkeypatch.setitem(sys.modules, "flint", None)
    _, of = EXAMPLES["weights"]
    proof = prove(lift_of(of), 0, Deadline(60)).proof
    assert proof["method"] == "splits"
    assert not fault(of, proof)


def test_a_program_that_runs_highs_on_more_threads_gets_the_same_proof():
    import highspy

    of, proof = example("tables")
    theirs = highspy.Highs()
    theirs.silent()
    theirs.setOptionValue("threads", 2)
    theirs.resetGlobalScheduler(True)
    try:
        assert theirs.run() == highspy.HighsStatus.kOk
        assert weights.refute(lift_of(of), 0, 2, Deadline(60)).proof == proof
    finally:
        theirs.resetGlobalScheduler(True)


@pytest.mark.parametrize("size", [200, 5_000])
def test_the_search_ends_where_no_method_applies(size):
    lift = Lift.of([0] * size, [(10**6, range(size, 0, -1))])
    assert prove(lift, lift.ceiling(), Deadline(60)) is None


def test_a_false_attestation_is_not_passed_over():
    """Two ballots take an outsider to 4, past the winner's 3."""
    certificate = {
        "format": "unseat-certificate",
        "version": 1,
        "instance": {"scores": [3, 0, 0], "points": [2, 1, 0], "k": 1, "m": 2},
        "solver": "certified",
        "k_star": 0,
        "lower": 0,
        "upper": 0,
        "ballots": [{"count": 2, "top": [], "bottom": []}],
        "final_scores": [7, 2, 0],
        "refutation": {
            "level": 1,
            "outsiders": {"ceiling": 3, "method": "search"},
            "winners": {"ceiling": -3, "method": "cp-sat"},
        },
    }
    assert checker.check(certificate).attested_by
    for version in (1, 2):
        verdict = unseat.check(certificate | {"version": version})
        assert verdict.reason == "some ballots take the outsiders past their ceiling"


@pytest.mark.parametrize("search", [weights.refute, splits.refute, decide])
def test_the_deadline_is_heeded(search):
    with pytest.raises(Refusal):
        search(lift_of(example("weights")[0]), 0, 5, Deadline(0))


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_altered_proof_is_taken_only_if_it_still_holds(name):
    of, proof = example(name)
    assert not fault(of, proof)
    assert ("tree" in proof, '"rates"' in json.dumps(proof)) == (
        name != "weights",
        name in ("rates", "bans"),
    )
    others = [*with_other_numbers(proof), *with_other_branches(proof)]
    verdicts = [not fault(of, other) for other in others]
    assert verdicts == [holds(of, other) for other in others]
    assert verdicts.count(False) > len(verdicts) / 3


@pytest.mark.parametrize("name", EXAMPLES)
def test_no_proof_refutes_a_neighbour_that_can_be_reached(name):
    of, proof = example(name)

    def distance(totals):
        return sum(abs(total - need) for total, need in zip(totals, of.needs, strict=True))

    neighbours = sorted(sorted(reachable(of.ladders)), key=distance)[:4]
    for other in (proof, *with_other_numbers(proof), *with_other_branches(proof)):
        assert all(fault(side(totals, *of.ladders), other) for totals in neighbours)


@pytest.mark.parametrize("name", EXAMPLES)
def test_junk_anywhere_is_refused(name):
    of, proof = example(name)
    for path, value in places(proof):
        for junk in JUNK:
            if path and json.dumps(junk) != json.dumps(value):
                assert fault(of, altered(proof, path, junk)), (path, junk)
        if isinstance(value, dict):
            more = value | {"note": 1}
            assert "unchecked" in fault(of, altered(proof, path, more) if path else more)
            for key in value.keys() - {"rates"}:
                less = {other: value[other] for other in value if other != key}
                assert fault(of, altered(proof, path, less) if path else less)


EVEN = side([3, 3, 3], (3, [2, 1, 0]))
"""Three ballots meet these needs."""
SHORT = side([4, 3, 3], (3, [2, 1, 0]))
BY_WORTH = {"weights": [2, 1, 0], "multipliers": [], "rates": [1, 1, 1]}
SPLIT = {"cells": [0], "factors": [1], "at_most": 0}
BELOW = BY_WORTH | {"multipliers": [0]}
PREFIX = {"method": "prefix", "targets": 3, "need": 10, "supply": 9}
PIGEONS = side([5, 5, 5], (2, [9, 1, 0]))
PIGEONHOLE = {"method": "pigeonhole", "rungs": 1, "targets": 1, "need": 5, "supply": 2}
ONE = side([1, 1, 1], (1, [2, 1, 0]))


def cases(*nodes):
    return {"method": "splits", "tree": list(nodes)}


@pytest.mark.parametrize(
    ("of", "proof"),
    [
        (SHORT, PREFIX),
        (PIGEONS, PIGEONHOLE),
        (ONE, {"method": "matching"}),
        (SHORT, {"method": "weights", "weights": [2, 1, 0]}),
        (SHORT, cases(BY_WORTH)),
        (SHORT, cases(SPLIT, BELOW, BELOW)),
    ],
)
def test_proofs_by_hand_hold_and_carry_nothing_else(of, proof):
    assert not fault(of, proof)
    assert "unchecked" in fault(of, proof | {"note": 1})


@pytest.mark.parametrize(
    ("of", "proof", "words"),
    [
        (SHORT, {"method": "trust me"}, "method is unknown"),
        (SHORT, {"method": "search", "nodes": 7}, "unchecked"),
        (SHORT, PREFIX | {"targets": 4}, "targets is out of range"),
        (SHORT, PREFIX | {"targets": -1}, "targets is out of range"),
        (SHORT, PREFIX | {"need": 11}, "does not hold"),
        (EVEN, PREFIX | {"need": 9}, "does not hold"),
        (PIGEONS, PIGEONHOLE | {"rungs": 2}, "rungs set aside is out of range"),
        (PIGEONS, PIGEONHOLE | {"rungs": -1}, "rungs set aside is out of range"),
        (EVEN, {"method": "matching"}, "exactly one ballot"),
        (ONE._replace(needs=[2, 1, 0]), {"method": "matching"}, "meets every need"),
        (EVEN, {"method": "weights", "weights": [2, 1, 0]}, "do not outweigh"),
        (EVEN, cases(BY_WORTH), "do not outweigh"),
        (SHORT, {"method": "weights", "weights": [2, 1]}, "is not 3"),
        (SHORT, cases(BY_WORTH | {"rates": [1, 1]}), "is not 3"),
        (SHORT, cases(SPLIT, BY_WORTH, BY_WORTH), "is not 1"),
        (SHORT, cases(SPLIT | {"factors": []}, BELOW, BELOW), "is not 1"),
        (
            EVEN._replace(needs=[1, 1, 1]),
            cases({"weights": [-2, -1, 0], "multipliers": [], "rates": [-1, -1, -1]}),
            "rate is negative",
        ),
        (
            EVEN,
            cases(SPLIT | {"factors": [0], "at_most": 1}, BELOW | {"multipliers": [-1]}, BELOW),
            "multiplier is negative",
        ),
        (EVEN, cases(), "leaves a case out"),
        (SHORT, cases(SPLIT, BELOW), "leaves a case out"),
        (SHORT, cases(BY_WORTH, BY_WORTH), "after its last case"),
        (SHORT, cases(SPLIT | {"cells": [9]}, BELOW, BELOW), "cell that does not exist"),
        (SHORT, cases(SPLIT | {"cells": [-1]}, BELOW, BELOW), "cell that does not exist"),
        (SHORT, cases(*[SPLIT] * 201), "more than 200 splits deep"),
        (SHORT, cases(*[BY_WORTH] * 100_001), "more than 100,000 nodes"),
        (SHORT, cases(SPLIT | {"at_most": -(10**1000)}, BELOW, BELOW), "more than 1,000 digits"),
        (SHORT, {"method": "weights", "weights": [10**1000, 1, 0]}, "more than 1,000 digits"),
        (
            side([10**9] * 3, (10**9, [2, 1, 0])),
            {"method": "weights", "weights": [2, 1, 0]},
            "more than 5,000,000 operations",
        ),
    ],
)
def test_each_rule_names_its_fault(of, proof, words):
    assert words in fault(of, proof)


def test_the_solver_knows_the_checkers_limits():
    assert (tree.MAX_NODES, tree.MAX_DEPTH) == (checked_splits.MAX_NODES, checked_splits.MAX_DEPTH)
    assert tree.MAX_OPERATIONS == checked_weights.MAX_OPERATIONS
    assert tree.MAX_DIGITS == checked_weights.MAX_DIGITS


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_solver_writes_no_proof_that_takes_too_long_to_check(name, monkeypatch):
    of, proof = example(name)
    for limit in range(1, 2_000):
        monkeypatch.setattr(checked_weights, "MAX_OPERATIONS", limit)
        if not fault(of, proof):
            break
    assert 1 < limit < 1_999
    monkeypatch.setattr(tree, "MAX_OPERATIONS", limit - 1)
    with pytest.raises(NoProof):
        EXAMPLES[name][0].refute(lift_of(of), 0, 2, Deadline(60))
    monkeypatch.setattr(tree, "MAX_OPERATIONS", limit)
    assert EXAMPLES[name][0].refute(lift_of(of), 0, 2, Deadline(60)).proof == proof


def test_the_manuals_examples_hold():
    text = (ROOT / "docs" / "added.md").read_text(encoding="utf-8")
    proofs = [json.loads(block) for block in re.findall(r"```json\n(.*?)```", text, re.DOTALL)]
    about = {"prefix": SHORT, "pigeonhole": PIGEONS, "matching": ONE}
    assert [proof["method"] for proof in proofs] == list(METHODS)
    for proof in proofs:
        assert not fault(about.get(proof["method"], EXAMPLES["weights"][1]), proof)
