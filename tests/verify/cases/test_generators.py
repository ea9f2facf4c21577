"""Generators, relations and shrinking, for every action."""

import json
import re
from collections import Counter
from hashlib import sha256
from random import Random

import pytest

import unseat
from unseat.election.errors import InputError
from unseat.election.instance import ACTIONS
from unseat.election.result import Refusal
from unseat.election.user_code import load_function
from unseat.verify.cases.generators import (
    draw_case,
    generators_for,
    numbered_case,
    require_generator,
)
from unseat.verify.cases.ingredients import Scope
from unseat.verify.fuzzing.against_enumeration import QUESTIONS, check_question
from unseat.verify.fuzzing.relations import RELATIONS, judge_relation, relations_for
from unseat.verify.fuzzing.shrinker import shrink

from support.actions import KINDS, cases, references
from support.paths import DATA, ROOT
from support.solvers import ample

SUMS = {"action": "delete", "rules": "sum"}
SCOPES = [*({"action": action, "truncate": truncate} for action, truncate in KINDS), SUMS]


def enumerated(instance):
    return references(instance.action)[0].solve(instance, ample())


def is_valid(instance):
    return unseat.make_instance(instance, k=instance.k) == instance


@pytest.mark.parametrize(("action", "truncate"), KINDS)
def test_generators_keep_to_their_scope_and_their_word(action, truncate):
    scope, planted = Scope(max_candidates=4, max_m=2, action=action, truncate=truncate), 0
    for generator in generators_for(action):
        rng = Random(generator)
        for _ in range(12):
            case = draw_case(rng, scope, generator, variants=False)
            instance = case.instance
            assert (instance.action, instance.truncate) == (action, truncate)
            assert (instance.x <= 4, instance.m <= 2, instance.tie_break) == (True, True, "against")
            assert is_valid(instance)
            if case.known is not None:
                assert case.known == enumerated(instance).k_star, instance
                planted += 1
    assert planted >= 10


def test_ordinary_cases_include_truncation_and_points_of_every_length():
    instances = [case.instance for case in cases(400, max_candidates=10)]
    assert 20 <= sum(instance.truncate for instance in instances) <= 60
    digits = Counter(len(str(i.points[0] - i.points[-1])) for i in instances)
    assert all(digits[length] for length in range(1, 6))


def test_a_seed_and_a_number_name_the_case_that_they_did_when_released():
    """Findings and campaigns give cases by number. Whoever changes a generator changes its line."""

    def digest(count, generator, **scope):
        drawn = (numbered_case(0, number, Scope(**scope), generator) for number in range(count))
        text = json.dumps([[case.instance.to_dict(), case.known] for case in drawn])
        return sha256(text.encode()).hexdigest()[:12]

    digests = {
        f"{action} {name}": digest(40 if action == "add" else 15, name, action=action)
        for action in ACTIONS
        for name in generators_for(action)
    }
    expected = json.loads((DATA / "drawn-cases.json").read_text())
    assert digests | {"sums": digest(40, None, **SUMS)} == expected


@pytest.mark.parametrize("action", ["add", "delete"])
def test_the_manual_gives_each_generators_share(action):
    rows = re.findall(r"^\| (`.*`) \| (\d+)%", (ROOT / "docs/harness.md").read_text(), re.M)
    stated = {name: int(share) for names, share in rows for name in re.findall(r"\w+", names)}
    shares = {name: row.weight for name, row in generators_for(action).items() if row.weight}
    assert shares.items() <= stated.items()
    assert sum(shares.values()) == 100


def test_generators_reach_long_lists_and_sums():
    long = [draw_case(Random(n), Scope(action="delete"), "long").instance for n in range(20)]
    assert all(i.x >= 10 and sum(pack.count for pack in i.profile) <= 10 for i in long)
    assert max(instance.x for instance in long) > 25
    sums = [case.instance for case in cases(60, **SUMS)]
    values = {value for instance in sums for pack in instance.marks for value in pack.values}
    assert min(values) < 0 < 2**63 < max(values)
    assert {instance.best for instance in sums} == {"high", "low"}
    assert max(instance.x for instance in sums) > 25
    assert all(map(is_valid, sums))
    with pytest.raises(InputError, match="sum needs --action delete"):
        Scope("sum", action="change")


@pytest.mark.parametrize(
    ("scope", "fault"),
    [
        ({"action": "bribe"}, "action must be add, change or delete, not 'bribe'"),
        ({"truncate": 1}, "truncate must be true or false"),
        ({"rules": [(3, 2, 1)]}, "a rule to fuzz is text"),
        ({"max_candidates": 1}, "the most candidates"),
        ({"max_m": -1}, "the largest m"),
    ],
)
def test_a_bad_scope_is_refused(scope, fault):
    with pytest.raises(InputError, match=fault):
        Scope(**scope)


def test_a_generator_belongs_to_its_action():
    require_generator("decoy", "delete")
    with pytest.raises(InputError, match="for --action delete: use mixed"):
        require_generator("lattice", "delete")


def test_a_family_gives_the_points_and_its_error_reaches_the_user(write):
    path = write("a,b.py", "def squares(x):\n    return [n * n for n in range(x)][::-1]\n")
    for case in cases(10, rules=f"{path}:squares", max_candidates=9):
        assert case.instance.points == tuple(n * n for n in range(case.instance.x))[::-1]
    with pytest.raises(InputError, match="candidates: it raises ZeroDivisionError"):
        list(cases(100, rules=lambda x: [1 // (x <= 20)] * x))


def test_every_relation_holds_where_it_is_said_to():
    tried, moved = Counter(), set()
    for scope in SCOPES:
        for case in cases(20, max_candidates=4, max_m=1, **scope):
            before = enumerated(case.instance)
            for name in relations_for(case.instance):
                changed = RELATIONS[name].change(case.instance)
                after = enumerated(changed)
                assert is_valid(changed), name
                assert judge_relation(name, before, after) == [], case.instance
                tried[name] += 1
                moved |= {name} if after.k_star != before.k_star else set()
    assert set(tried) == set(RELATIONS)
    assert "changing instead of deleting" in moved


@pytest.mark.parametrize(
    ("name", "scores", "conventions"),
    [("mirroring", (4, 4, 0, 0), {}), ("shifting the points", (9, 9, 0, 0), {"unranked": "zero"})],
)
def test_relations_that_truncation_breaks_are_not_offered(name, scores, conventions):
    instance = unseat.make_instance(scores, "3,2,2,0", 2, 2, truncate=True, **conventions)
    assert name not in relations_for(instance)
    assert RELATIONS[name].change(instance) == instance
    assert enumerated(RELATIONS[name].transform(instance)).k_star != enumerated(instance).k_star


@pytest.mark.parametrize("scope", SCOPES, ids=str)
def test_questions_equal_enumeration(scope):
    for case in cases(5, max_candidates=4, max_m=2, **scope):
        for question in () if case.instance.coalition else QUESTIONS:
            assert check_question(question, case.instance, 60) == [], case.instance


@pytest.mark.parametrize(
    ("name", "action"),
    [("strongest_outsiders_only", "delete"), ("complete_ballots_only", "change")],
)
def test_a_seeded_fault_is_found_and_its_ballots_are_shrunk(name, action):
    fault = load_function(f"{ROOT}/benchmarks/faulty_solvers.py:{name}", "solver")

    def fails(instance):
        assert is_valid(instance)
        try:
            return fault(instance) not in (None, enumerated(instance).k_star)
        except Refusal:
            return False

    scope = Scope(action=action, max_candidates=5, max_m=4)
    drawn = (draw_case(Random(seed), scope, "decoy", False).instance for seed in range(300))
    smallest = shrink(next(i for i in drawn if i.x == 5 and fails(i)), fails, None, ample())
    assert fails(smallest)
    assert (smallest.x <= 4, len(smallest.profile) <= 3) == (True, True), smallest


def test_shrinking_keeps_a_family_and_the_truncation_that_a_fault_needs():
    def family(x):
        return [n * n for n in range(x)][::-1]

    instance = unseat.make_instance(range(9), family, 4, 7, truncate=True, unranked="zero")
    smallest = shrink(instance, lambda i: i.truncate and i.x >= 4, family, ample())
    assert (smallest.points, smallest.truncate, smallest.unranked) == ((9, 4, 1, 0), True, "last")


def test_sums_shrink_to_the_least_that_shows_a_fault():
    def fails(instance):
        assert is_valid(instance)
        return instance.x >= 3 and enumerated(instance).k_star > 0

    drawn = (case.instance for case in cases(60, max_candidates=7, **SUMS))
    smallest = shrink(next(i for i in drawn if i.x > 4 and fails(i)), fails, "sum", ample())
    assert (smallest.x, smallest.m <= 1, len(smallest.marks) <= 2) == (3, True, True), smallest
    assert max(abs(value) for pack in smallest.marks for value in pack.values) <= 2
