"""Random elections for changed and deleted ballots, and their margins by brute force."""

import json
from dataclasses import replace
from functools import cache
from itertools import permutations, product
from operator import add
from random import Random

import unseat
from unseat.election.ballots import Ballot, final_scores, final_standings
from unseat.election.deadline import Deadline
from unseat.election.election import Election
from unseat.election.errors import InputError
from unseat.election.goal import Goal
from unseat.oracle.edits import answers
from unseat.oracle.edits.choices.margins import EveryChoice
from unseat.oracle.edits.tree import search
from unseat.oracle.edits.tree.race import Race


def draw(seed, candidates=(2, 3, 4, 4), kinds=3, counts=(1, 1, 2)):
    """Draw an election under any conventions, with ballots that may tie or stop early."""
    rng = Random(seed)
    while True:
        x, orders = rng.choice(candidates), []
        for _ in range(rng.randint(1, kinds)):
            groups = []
            for c in rng.sample(range(x), rng.choice((x, rng.randint(0, x)))):
                if groups and rng.random() < 0.1:
                    groups[-1] += (c,)
                else:
                    groups.append((c,))
            orders.append((rng.choice(counts), tuple(groups)))
        values = rng.choice((range(-3, 9), (0, 1), (0, 1, 30), (2, 2, 8), (0, 1, 10**30), (5,)))
        points = sorted(rng.choices(values, k=x), reverse=True)
        try:
            return Election(tuple(map(str, range(x))), orders).instance(
                rng.choice(("borda", "dowdall", points, points, points)),
                rng.choice((x // 2, rng.randint(1, x - 1))),
                0,
                ties=rng.choice(("low", "average", "high")),
                unranked=rng.choice(("last", "zero")),
                tie_break=rng.choice(("against", "index", "favour")),
                action=rng.choice(("change", "delete")),
                truncate=rng.random() < 0.4,
            )
        except InputError:
            continue


def some_goals(instance, seed):
    rng, standings, goals = Random(seed), instance.standings(), []
    for _ in range(4):
        sizes = [rng.randint(0, instance.max_level), rng.randint(1, instance.max_level)]
        rng.shuffle(sizes)
        seat = frozenset(rng.sample(standings[instance.k :], sizes[0]))
        remove = frozenset(rng.sample(standings[: instance.k], sizes[1]))
        goals.append(Goal(seat, remove, sizes[0] == sizes[1] and rng.random() < 0.5))
    return list({goal.sides(instance): goal for goal in goals}.values())


def outcomes(instance):
    """Map every final score that can be reached to the fewest edits that reach it."""
    x, nobody = instance.x, replace(instance, scores=[0] * instance.x)
    lengths = range(x + 1) if instance.truncate else [x]

    @cache
    def cast(size):
        if not size or instance.action == "delete":
            return {(0,) * x}
        if size == 1:
            tops = [top for length in lengths for top in permutations(range(x), length)]
            ballots = [Ballot(1, top, truncated=len(top) < x) for top in tops]
            return {tuple(final_scores(nobody, [ballot])) for ballot in ballots}
        return {tuple(map(add, some, one)) for some in cast(size - 1) for one in cast(1)}

    fewest, honest = {}, instance.honest_packs
    for taken in sorted(product(*(range(pack.count + 1) for pack in honest)), key=sum):
        packs = [pack._replace(count=n) for n, pack in zip(taken, honest, strict=True)]
        left = final_scores(instance, (), packs)
        for gains in cast(sum(taken)):
            fewest.setdefault(tuple(map(add, left, gains)), sum(taken))
    return fewest


def true_margins(instance, subjects):
    winners, reached = set(instance.standings()[: instance.k]), outcomes(instance)

    def meets(subject, totals):
        if isinstance(subject, Goal):
            return subject.is_met(instance, totals)
        return len(set(final_standings(instance, totals)[: instance.k]) - winners) >= subject

    return [next((n for totals, n in reached.items() if meets(s, totals)), None) for s in subjects]


def all_margins(instance, goals=(), seconds=60):
    """Answer for every level and some goals, and check the certificate strictly."""
    found = answers.margins(instance, range(1, instance.max_level + 1), Deadline(seconds))
    found += answers.smallest_coalitions(instance, goals, Deadline(seconds))
    require_valid(instance, found)
    return found


def ranked(text, rule, k, action, **conventions):
    """Read ballots such as "3:201 1:10", each a count and its candidates in order."""
    pairs = [word.split(":") for word in text.split()]
    orders = [(int(count), tuple((int(c),) for c in ranking)) for count, ranking in pairs]
    names = tuple(map(str, range(1 + max(c for _, order in orders for (c,) in order))))
    return Election(names, orders).instance(rule, k, 0, action=action, **conventions)


def require_valid(instance, answer):
    verdict = unseat.check(
        json.loads(json.dumps(unseat.certificate(instance, answer))), strict=True
    )
    assert verdict.valid, verdict.reason


def shuffled(x, voters, k, action):
    rng = Random(x)
    orders = [(1, tuple((c,) for c in rng.sample(range(x), x))) for _ in range(voters)]
    return Election(tuple(map(str, range(x))), orders).instance("borda", k, 0, action=action)


def kinds_of_step(margins):
    trees = [margin.refutation.get("tree", ()) for margin in margins if margin.refutation]
    return {name for tree in trees for step in tree for name in (step["step"], *step)}


def use_only(monkeypatch, method):
    """Leave one method to grow the tree, with no tabu search and no count of every choice."""
    can_go_on = Race._can_go_on

    def only_this(race, kind):
        return (kind is method or method not in race._entries) and can_go_on(race, kind)

    monkeypatch.setattr(Race, "_can_go_on", only_this)
    monkeypatch.setattr(search, "run_steps", lambda _: 10**18)
    monkeypatch.setattr(EveryChoice, "is_due", lambda *_: False)


class Countdown(Deadline):
    """Runs out after so many looks at it."""

    def __init__(self, looks):
        super().__init__(60)
        self.looks = looks

    @property
    def expired(self):
        self.looks -= 1
        return self.looks < 0
