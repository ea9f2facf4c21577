"""The checker of proofs about edits must accept no false claim, and survive any JSON."""

from collections import Counter
from random import Random

import pytest

from unseat.election.ballots import Ballot, final_scores
from unseat.election.orders import Pack
from unseat.verify.checker import edits
from unseat.verify.checker.aims import Goal, Level, read_aim
from unseat.verify.checker.contest import read_contest
from unseat.verify.checker.edits import check_edits
from unseat.verify.checker.edits.cases import Case, Count, Cutoff, Placing, Removal, Seat
from unseat.verify.checker.edits.rivals import Rivals
from unseat.verify.checker.edits.seats import SeatCounter
from unseat.verify.checker.edits.totals import Totals
from unseat.verify.checker.edits.weights import Weigher
from unseat.verify.checker.fields import Invalid

from support.altered_proofs import altered, holds, nearby
from support.edits import all_margins, draw, ranked, some_goals, true_margins

JUNK = [None, True, 1.0, "1", "seat", [], [[]], [1], [[1, 1]], {}, {"step": []}, -1, 10**50]


def claims(instance, goals):
    """Yield each proof with its contest, its aim and the fewest edits that meet the aim."""
    contest = read_contest(instance.to_dict())
    for margin in all_margins(instance, goals):
        if margin.m:
            yield contest, read_aim(contest, margin.to_dict()), margin.m, margin.refutation


def test_no_altered_proof_refutes_an_edit_that_exists():
    tried = 0
    for seed in range(25):
        instance = draw(seed, counts=(1,))
        goals = some_goals(instance, seed)
        truth = true_margins(instance, [*range(1, instance.max_level + 1), *goals])
        found = list(claims(instance, goals))
        assert [m for _, _, m, _ in found] == [m for m in truth if m]
        for contest, aim, m, proof in found:
            assert check_edits(contest.sized(m - 1), aim, proof) == []
            for forged in (proof, *altered(proof, nearby)):
                assert not holds(check_edits, contest.sized(m), aim, forged)
                tried += 1
    assert tried > 1000


@pytest.fixture(scope="module")
def rich():
    """Give a claim whose proof has every kind of split, and every key of a leaf."""
    instance = draw(121, (4, 5, 6), 8, (1, 10**12, 3 * 10**20 + 1))
    words = ("'cutoffs'", "'prices'", "'removed'", "'placed'")
    found = claims(instance, some_goals(instance, 121))
    return max(found, key=lambda claim: sum(word in str(claim[-1]) for word in words))


def test_a_rich_proof_survives_any_json_and_never_proves_more(rich):
    contest, aim, m, proof = rich
    shapes = {tuple(step): place for place, step in reversed(list(enumerate(proof["tree"])))}
    assert {"placed", "prices", "cutoffs"} <= {key for shape in shapes for key in shape}
    for place in shapes.values():
        tree = proof["tree"]
        for step in altered(tree[place], lambda value: [*nearby(value), *JUNK]):
            forged = proof | {"tree": [*tree[:place], step, *tree[place + 1 :]]}
            assert not holds(check_edits, contest.sized(m), aim, forged)
        forged = proof | {"tree": [*tree[:place], tree[place] | {"note": 1}, *tree[place + 1 :]]}
        with pytest.raises(Invalid, match="unchecked"):
            check_edits(contest.sized(m - 1), aim, forged)


def real_case(instance, rng):
    """Make a random edit, and walk down splits that all hold of it, with no room to spare."""
    x, k, packs = instance.x, instance.k, instance.profile
    taken = [rng.randint(0, pack.count) for pack in packs]
    tops = [
        tuple(rng.sample(range(x), rng.randint(0, x) if instance.stops_early else x))
        for _ in range(sum(taken) * (instance.action == "change"))
    ]
    removed = [Pack(count, pack.order) for count, pack in zip(taken, packs, strict=True)]
    scores = final_scores(instance, [Ballot(1, top, truncated=True) for top in tops], removed)
    contest = read_contest(instance.to_dict()).sized(sum(taken) + (rng.random() < 0.3))
    totals, order = Totals(contest), sorted(range(x), key=scores.__getitem__)
    aim = rng.choice((Level(1), Goal(frozenset(order[-1:]), frozenset(order[:1]))))
    case = Case(contest, aim)
    final = totals.honest
    for kind, count in enumerate(taken):
        final = [t - count * lost for t, lost in zip(final, totals.row(kind), strict=True)]
        for second in rng.sample((False, True), rng.randint(1, 2)):
            case.enter(Count([Removal(kind, 1)], [], count - second), second)
    given = Counter()
    for top in tops:
        given.update(dict(zip(top, totals.rungs, strict=False)))
    keys = [case.unit * (final[c] + given[c]) + case.ranks[c] for c in range(x)]
    seated = set(sorted(range(x), key=keys.__getitem__)[-k:])
    if isinstance(aim, Level) and seated == set(contest.leaders[:k]):
        return None
    if isinstance(aim, Goal) and not (aim.inside <= seated and seated.isdisjoint(aim.outside)):
        return None
    for c in rng.sample(range(x), rng.randint(x - 1, x)):
        case.enter(Seat(c), c in seated)
    case.enter(Cutoff(sorted(keys)[-k] - 1), True)
    case.enter(Cutoff(sorted(keys)[-k - 1]), False)
    for second in (False, True) if tops else ():
        c, weight = rng.randrange(x), rng.choice((1, -2))
        first, last = sorted(rng.choices(range(x), k=2))
        value = weight * sum(c in top[first : last + 1] for top in tops)
        case.enter(Count([], [Placing(c, first, last, weight)], value - second), second)
    return contest, aim, totals, case


def random_leaf(case, x, rng):
    def some(draw_row):
        return [draw_row() for _ in range(rng.choice((0, 0, 1, 2)))]

    def depth(kind):
        return rng.choice([n for n, (split, _) in enumerate(case.path) if type(split) is kind])

    weights = (1, 1, 1, 1, 2, 3, -1)
    leaf = {"step": "weights", "totals": []}
    for a, b, weight in some(lambda: (*rng.sample(range(x), 2), rng.choice(weights))):
        leaf["totals"] += [[a, weight], [b, -weight - (rng.random() < 0.1)]]
    leaf["cutoffs"] = some(lambda: [depth(Cutoff), rng.randrange(x), rng.choice(weights)])
    leaf["counts"] = some(lambda: [depth(Count), rng.choice(weights)])
    prices = sorted(rng.choices((-1, 0, 0, 0, 0, 0, 1, 2), k=x), reverse=True)
    return leaf | {"prices": prices} if rng.random() < 0.4 else leaf


def test_no_leaf_closes_the_case_of_a_real_edit():
    cases = 0
    for seed in range(500):
        instance, rng = draw(seed, (2, 3, 3, 4), 2), Random(seed)
        if not (found := real_case(instance, rng)):
            continue
        contest, aim, totals, case = found
        cases += 1
        seats, weigher = (
            SeatCounter(contest, aim, totals, case),
            Weigher(contest, totals, case, Rivals(contest, aim, totals, case, {})),
        )
        assert not holds(seats.miscount, {"step": "miscount"})
        assert not holds(seats.recount, {"step": "recount"})
        for _ in range(60):
            assert not holds(weigher.check, random_leaf(case, instance.x, rng))
    assert cases > 150


@pytest.mark.parametrize(
    ("alter", "fault"),
    [
        (lambda proof: proof | {"level": 2}, "not of level 1"),
        (lambda proof: proof | {"note": 1}, "unchecked"),
        (lambda proof: proof | {"tree": []}, "leaves a case open"),
        (lambda proof: proof | {"tree": proof["tree"][:-1]}, "leaves a case open"),
        (lambda proof: proof | {"tree": proof["tree"] * 2}, "at step 6 .* already closed"),
        (lambda proof: proof | {"tree": proof["tree"][:1] * 5000}, "leaves a case open"),
        (lambda proof: proof | {"tree": [0] * (edits.MAX_STEPS + 1)}, "over 1,000,000 steps"),
        (lambda proof: proof["tree"], "not a JSON object"),
    ],
)
def test_a_broken_tree_is_refused_with_its_cause(alter, fault):
    ((contest, aim, m, proof),) = claims(ranked("5:012 2:210", "borda", 1, "delete"), [])
    with pytest.raises(Invalid, match=fault):
        check_edits(contest.sized(m - 1), aim, alter(proof))


def test_totals_count_in_steps_above_the_fewest_points():
    totals = Totals(read_contest(ranked("2:012 1:120", (8, 5, 2), 1, "delete").to_dict()))
    assert (totals.rungs, totals.honest) == ([2, 1, 0], [4, 4, 1])
