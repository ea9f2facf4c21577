"""Rows about rivals must hold of every real edit, and no altered proof may refute one."""

from collections import Counter
from itertools import permutations, product
from random import Random
from typing import NamedTuple

import pytest

from unseat.election import goal
from unseat.verify.cases.generators import draw_case
from unseat.verify.cases.ingredients import Scope, with_ballots
from unseat.verify.checker.aims import Goal, Level, read_aim
from unseat.verify.checker.contest import read_contest
from unseat.verify.checker.edits import check_edits
from unseat.verify.checker.edits.cases import Case, Inequality, Seat
from unseat.verify.checker.edits.rivals import Rivals
from unseat.verify.checker.edits.totals import Totals
from unseat.verify.checker.fields import Invalid

from support.altered_proofs import altered, holds, nearby
from support.edits import all_margins, draw, ranked, true_margins


class Edit(NamedTuple):
    removed: tuple[int, ...]
    totals: list[int]
    seated: set[int]

    def surplus(self, inequality):
        total = sum(weight * self.totals[c] for c, weight in inequality.totals.items())
        total += sum(weight * self.removed[kind] for kind, weight in inequality.removed.items())
        return total - inequality.need


def real_edits(contest, totals, ranks, rng):
    """Make every removal. Its replacements are alike, and put each candidate first in turn."""
    x, rows = contest.x, [totals.row(kind) for kind in range(len(totals.counts))]
    for removed in product(*(range(count + 1) for count in totals.counts)):
        if sum(removed) > contest.m:
            continue
        for first in range(x) if contest.action == "change" else [None]:
            final = [
                honest - sum(n * row[c] for n, row in zip(removed, rows, strict=True))
                for c, honest in enumerate(totals.honest)
            ]
            if first is not None:
                rest = (
                    [] if contest.stops_early else rng.sample(sorted({*range(x)} - {first}), x - 1)
                )
                for c, rung in zip([first, *rest], totals.rungs, strict=False):
                    final[c] += sum(removed) * rung
            order = sorted(range(x), key=lambda c: (final[c], ranks[c], rng.random()))
            yield Edit(removed, final, set(order[-contest.k :]))


def meets(contest, aim, seated):
    if isinstance(aim, Level):
        return len(seated - set(contest.leaders[: contest.k])) >= aim.level
    return aim.inside <= seated and seated.isdisjoint(aim.outside)


def accepted(question, row):
    try:
        return Rivals(*question, {"rows": [row]})
    except Invalid:
        return None


def strongest_cover(question, pair, rng):
    """Draw a cover row, some of whose parts are not allowed, with the largest rest that passes."""
    kinds = len(question[2].counts)
    row = pair | {
        "full": rng.choices(range(kinds), k=rng.choice((0, 1, 1, 2))),
        "price": rng.choice((0, 0, 0, 1, 2, 3, -1, -2)),
        "divisor": rng.choice((1, 1, 2, 2, 3, 5, -1, -2)),
    }
    low, high = -1, 64
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (
            (middle, high)
            if middle < 1 or accepted(question, row | {"rest": middle})
            else (low, middle)
        )
    return row | {"rest": rng.choice((low, low, low, low - 1, -3))}


def test_every_row_and_price_holds_of_every_real_edit():
    tight = Counter()
    for seed in range(150):
        instance, rng = draw(seed, (3, 4), 4, (1, 1, 2, 3)), Random(seed)
        contest = read_contest(instance.to_dict()).sized(rng.randint(1, 3))
        totals, alone = Totals(contest), frozenset([rng.randrange(contest.x)])
        aim = rng.choice((Level(1), Goal(alone, frozenset()), Goal(frozenset(), alone)))
        case = Case(contest, aim)
        edits = real_edits(contest, totals, case.ranks, rng)
        edits = [edit for edit in edits if meets(contest, aim, edit.seated)]
        if not edits or totals.swing > 30:
            continue
        assumed, model = rng.sample(range(contest.x), rng.randint(0, 2)), rng.choice(edits).seated
        for c in assumed:
            case.enter(Seat(c), c in model)
        edits = [e for e in edits if all((c in e.seated) == (c in model) for c in assumed)]
        question = contest, aim, totals, case
        pairs = list(permutations(range(contest.x), 2))
        upsets = [
            (above, below)
            for above, below in pairs
            if totals.honest[above] < totals.honest[below]
            and any(above in edit.seated and below not in edit.seated for edit in edits)
        ]
        for _ in range(100 if upsets else 15):
            covers = upsets and rng.random() < 0.8
            above, below = rng.choice(upsets if covers else pairs)
            row = {"above": above, "below": below}
            if covers:
                row = strongest_cover(question, row, rng)
            leaf = {"rows": [[0, rng.choice((1, 1, 1, 2, 0, -1))]]}
            if rng.random() < (0.15 if covers else 0.7):
                leaf["pivots"] = rng.sample(range(contest.x), rng.randint(0, 2))
                leaf["seat_price"], leaf["level_price"] = rng.randint(-2, 2), rng.randint(-1, 2)
            if rivals := accepted(question, row):
                inequality = Inequality()
                try:
                    rivals.add(inequality, leaf)
                except Invalid:
                    continue
                least = min(edit.surplus(inequality) for edit in edits)
                assert least >= 0, (instance, contest.m, aim, assumed, row, leaf)
                if least == 0 and leaf["rows"][0][1]:
                    tight.update({*row, *leaf})
    assert min(tight[key] for key in ("above", "rest", "pivots")) >= 30, tight


COVER = {"above": 1, "below": 0, "full": [], "price": 0, "rest": 3, "divisor": 1}


def check_cover(row, m=2):
    """#1 is two votes behind and loses ties, so it takes three deletions to seat it."""
    contest = read_contest(ranked("3:01 1:10", "plurality", 1, "delete").to_dict())
    proof = {"rows": [row], "tree": [{"step": "weights", "rows": [[0, 1]]}]}
    return check_edits(contest.sized(m), Goal(frozenset([1]), frozenset([0])), proof)


def test_a_cover_row_refutes_just_what_is_impossible():
    assert check_cover(COVER) == []
    with pytest.raises(Invalid, match="leave room"):
        check_cover(COVER, m=3)


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"rest": 4}, "rest is too large"),
        ({"rest": 0}, "not positive"),
        ({"divisor": 0}, "not positive"),
        ({"price": -1}, "price is negative"),
        ({"full": [1, 1]}, "or one twice"),
        ({"full": [2]}, "unknown ballot"),
        ({"full": [-1]}, "unknown ballot"),
        ({"below": 1}, "a row"),
        ({"note": 1}, "unchecked"),
    ],
)
def test_a_broken_row_is_refused_with_its_cause(change, fault):
    with pytest.raises(Invalid, match=fault):
        check_cover(COVER | change)


@pytest.mark.parametrize(
    ("action", "rule", "seeds"),
    [("delete", "borda", 8), ("delete", "sum", 8), ("change", "borda", 12)],
)
def test_the_solvers_rows_prove_the_truth_and_altered_ones_prove_no_more(action, rule, seeds):
    """Each margin passes the strict check, so an edit of that size exists."""
    used, scope = Counter(), Scope(rule, max_candidates=9, min_candidates=7, action=action)
    for seed in range(seeds):
        rng = Random(seed)
        instance = draw_case(rng, scope, "long").instance
        if instance.marks:
            instance = with_ballots(instance, ((1, values) for _, values in instance.marks[:7]))
        winners, contest = instance.standings()[: instance.k], read_contest(instance.to_dict())
        goals = [goal.Goal(frozenset(), frozenset([c])) for c in winners]
        goals += [
            goal.Goal(frozenset([c]), frozenset()) for c in range(instance.x) if c not in winners
        ]
        margins = all_margins(instance, goals)
        assert all(margin.lower == margin.upper for margin in margins)
        if action == "delete":
            truth = true_margins(instance, [margin.goal or margin.level for margin in margins])
            assert [margin.m for margin in margins] == truth, instance
        for margin in margins:
            if not margin.m or "rows" not in margin.refutation:
                continue
            aim, proof = read_aim(contest, margin.to_dict()), margin.refutation
            used.update(key for row in proof["rows"] for key in row if row[key])
            forgeries = list(altered(proof, nearby))
            for forged in (proof, *rng.sample(forgeries, min(len(forgeries), 20))):
                assert not holds(check_edits, contest.sized(margin.m), aim, forged), instance
    assert min(used[key] for key in ("above", "full", "price", "divisor")) >= 1, used
