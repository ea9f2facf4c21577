"""The definition in proofs/Spec.v, run by enumeration, against the solvers in Python."""

import json
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from random import Random
from typing import Any

import unseat
from benchmarks.measure import Row, share
from unseat import Instance
from unseat.election.deadline import Deadline
from unseat.election.election import cannot_truncate
from unseat.election.instance import ACTIONS, Bloc
from unseat.election.tally import Order
from unseat.reference.places import enumerated_places
from unseat.verify.cases.ingredients import with_ballots
from unseat.verify.verified import BUILT

BY_DEFINITION = BUILT.with_name("unseat-by-definition")


def _order(rng: Random, x: int) -> Order:
    """Draw a ballot that may have ties, and may stop early."""
    groups: list[list[int]] = []
    for candidate in rng.sample(range(x), rng.choice((x, rng.randint(0, x)))):
        if groups and rng.random() < 0.25:
            groups[-1].append(candidate)
        else:
            groups.append([candidate])
    return tuple(tuple(sorted(group)) for group in groups)


def _points(rng: Random, x: int) -> tuple[int, ...]:
    lowest = rng.choice((0, 0, 1, -2))
    return tuple(sorted((rng.randint(lowest, 5) for _ in range(x)), reverse=True))


def tiny_instance(rng: Random) -> Instance:
    """Draw an election, under any conventions, that is small enough to try every ballot."""
    x, action = rng.randint(2, 5), rng.choice(ACTIONS)
    m = rng.randint(0, 4 if action == "delete" else {2: 3, 3: 3, 4: 2, 5: 1}[x])
    tie_break = rng.choice(("against", "index", "favour"))
    question = unseat.make_instance([0] * x, _points(rng, x), rng.randint(1, x - 1), m)
    question = replace(question, action=action, tie_break=tie_break)
    counts = [rng.randint(1, 2) for _ in range(rng.randint(1, 4))]
    if action == "delete" and rng.random() < 0.3:
        marks = [(n, tuple(rng.randint(-2, 4) for _ in range(x))) for n in counts]
        return with_ballots(replace(question, points=(), marks=()), marks)
    ties, unranked = rng.choice(("low", "average", "high")), rng.choice(("last", "zero"))
    question = replace(question, ties=ties, unranked=unranked)
    instance = with_ballots(question, [(n, _order(rng, x)) for n in counts])
    if action == "add" and m > 0 and rng.random() < 0.4:
        blocs = Bloc(1, _points(rng, x)), Bloc(m - 1, instance.points)
        instance = replace(instance, coalition=blocs, profile=None)
    may_stop = not cannot_truncate(ties, unranked, [bloc.points for bloc in instance.blocs])
    return replace(instance, truncate=may_stop and action != "delete" and rng.random() < 0.5)


def _goal(rng: Random, instance: Instance) -> dict[str, Any]:
    standings = sorted(range(instance.x), key=lambda c: -instance.scores[c])
    strong, most = rng.random() < 0.3, instance.max_level
    named = rng.randint(1, most)
    sizes = [named, named if strong else rng.randint(0, most)]
    rng.shuffle(sizes)
    seat = rng.sample(standings[instance.k :], sizes[0])
    return {"seat": seat, "remove": rng.sample(standings[: instance.k], sizes[1]), "strong": strong}


def _in_python(instance: Instance, goal: dict[str, Any]) -> dict[str, Any]:
    """Goals and places take voters who are all alike. Goals have no enumerator of their own."""
    answers: dict[str, Any] = {"k_star": unseat.solve(instance, solver="enumerate").k_star}
    if not instance.coalition:
        fewest = unseat.target(instance, **goal).m
        answers["goal"] = fewest is not None and fewest <= instance.m
        answers["places"] = [list(ends) for ends in enumerated_places(instance, Deadline(60))]
    return answers


def compared(cases: int) -> Counter[str]:
    """Count the cases that agree, and what they were like. The others are printed."""
    rng, seen = Random("definition"), Counter[str]()
    instances = [tiny_instance(rng) for _ in range(cases)]
    goals = [_goal(rng, instance) for instance in instances]
    lines = [
        json.dumps({"instance": instance.to_dict()} | goal)
        for instance, goal in zip(instances, goals, strict=True)
    ]
    printed = subprocess.check_output(BY_DEFINITION, input="\n".join(lines), text=True).splitlines()
    for instance, goal, line, answer in zip(instances, goals, lines, printed, strict=True):
        ours, theirs = json.loads(answer), _in_python(instance, goal)
        if all(ours[key] == value for key, value in theirs.items()):
            seen["agreed"] += 1
        else:
            print(line, ours, theirs, file=sys.stderr)
        traits = {
            "k* > 0": ours["k_star"] > 0,
            "meet their goal": ours["goal"],
            "stop early": instance.truncate,
            "have blocs": instance.coalition,
            "are sums": instance.marks,
        }
        seen.update(trait for trait, holds in traits.items() if holds)
    return seen


def definition(cases: int = 2000) -> Iterator[Row]:
    seen = compared(cases)
    agreed = seen.pop("agreed", 0)
    remark = f" ({', '.join(f'{count:,} {trait}' for trait, count in sorted(seen.items()))})"
    yield share("`Spec.v` gives Python's k*, goal and places", agreed, cases, 1, remark)
