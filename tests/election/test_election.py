from collections import Counter
from fractions import Fraction
from itertools import combinations, permutations
from random import Random

import numpy as np
import pytest

import unseat
from unseat.election.errors import InputError
from unseat.election.numbers import exact, shown
from unseat.election.profiles import MODELS, mallows, profile_scores, urn
from unseat.election.readers.instance_file import election_from_dict
from unseat.election.rules import EXAMPLES, rule_points
from unseat.election.sequences import LONG, Runs
from unseat.election.storage import write_atomically
from unseat.election.tally import tally_orders


@pytest.mark.parametrize(
    ("rule", "points"),
    [
        ("borda", (4, 3, 2, 1, 0)),
        ("plurality", (1, 0, 0, 0, 0)),
        ("veto", (1, 1, 1, 1, 0)),
        ("approval:3", (1, 1, 1, 0, 0)),
        ("truncated-borda:3", (3, 2, 1, 0, 0)),
        ("truncated-borda:7", (7, 6, 5, 4, 3)),
        ("scaled-borda:3", (12, 9, 6, 3, 0)),
        ("geometric:2", (16, 8, 4, 2, 1)),
        ("dowdall", tuple(Fraction(1, n) for n in range(1, 6))),
        ("Eurovision", (12, 10, 8, 7, 6)),
        ("f1", (25, 18, 15, 12, 10)),
        ("3, 2,1", (3, 2, 1, 0, 0)),
        ("1,0.5,1/3,0,-1,-2", (1, Fraction(1, 2), Fraction(1, 3), 0, -1)),
    ],
)
def test_rules_give_their_points(rule, points):
    assert rule_points(rule, 5) == points


@pytest.mark.parametrize("rule", sorted(set(EXAMPLES) - {"dowdall", "geometric:2"}))
def test_long_rules_stay_formulas(rule):
    points = rule_points(rule, 10**12)
    assert isinstance(points, Runs)
    assert points[-12:] == rule_points(rule, 50)[-12:]
    listed = list(rule_points(rule, LONG))
    assert listed == sorted(listed, reverse=True)
    assert tuple(listed[5:9000:7]) == rule_points(rule, LONG)[5:9000:7]


def test_fractions_are_scaled_exactly():
    instance = unseat.make_instance([0.1, "1/3", 2], [1, 0.25, 0], 1, 1)
    assert (instance.scores, instance.points, instance.scale) == ((6, 20, 120), (60, 15, 0), 60)
    assert election_from_dict(instance.to_dict()).instance() == instance
    assert unseat.make_instance(instance, m=5).scores == instance.scores


@pytest.mark.parametrize("number", [3, Fraction(5, 2), Fraction(1, 3), Fraction(10**30 + 1, 2)])
def test_shown_numbers_read_back(number):
    assert exact(shown(number), "n") == number


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([3, 2, 1], "borda", 0, 1), "k must be a whole number from 1 to 2"),
        (([3, 2, 1], "borda", 3, 1), "k must be a whole number from 1 to 2"),
        (([3, 2, 1], "borda", 1.5, 1), "k must be a whole number"),
        (([3, 2, 1], "borda", True, 1), "k: True is not a number"),
        (([3, 2, 1], "borda", 1, -1), "m must be 0 or more"),
        (([3, 2, 1], "borda", 1, "5%"), "totals do not say how many voted"),
        (([3, 2, 1], "borda", 1, None), "not given: m, the coalition's size"),
        (([3, 2, 1], [1, 2, 0], 1, 1), "position 1 gets 1 but position 2 gets 2"),
        (([3, 2, 1], [1, 0], 1, 1), "3 candidates but 2 points"),
        (([3, 2, 1], "0,-1", 1, 1), "zeros cannot pad"),
        (([3, 2, 1], "bord", 1, 1), "unknown rule 'bord'"),
        (([3, 2, 1], "approval", 1, 1), "needs a number"),
        (([3, float("nan"), 1], "borda", 1, 1), r"scores\[1\]: 'nan' is not a finite number"),
        ((np.array([3, 2, np.inf]), "borda", 1, 1), r"scores\[2\]"),
        (([3, "1/0", 1], "borda", 1, 1), "not a finite number"),
        (([3, "1e9999", 1], "borda", 1, 1), "more than 4,000 digits"),
        (([3], "borda", 1, 1), "at least 2 candidates"),
        (("321", "borda", 1, 1), "cannot read 321"),
        ((b"321", "borda", 1, 1), "must be a list of numbers"),
        ((range(20_000), "dowdall", 1, 1), "too large to hold exactly"),
        (([3, 2, 1], "borda", 1, 1, "best"), "unknown solver 'best'"),
        (([3, 2, 1], "borda", 1, 1, "bound", float("nan")), "seconds above 0"),
    ],
)
def test_bad_input_names_its_cause(arguments, message):
    with pytest.raises(InputError, match=message):
        unseat.solve(*arguments)


def test_scores_may_be_a_mapping_or_rankings():
    rankings = [["a", "b", "c"]] * 3 + [["b", "a", "c"]] * 2
    assert unseat.make_instance(rankings, "borda", 1, "59%") == unseat.make_instance(
        {"a": 8, "b": 7, "c": 0}, "borda", 1, 2
    )


@pytest.mark.parametrize("ties", ["low", "average", "high"])
def test_tallies_follow_the_definition(ties):
    rng = Random(ties)
    for _ in range(200):
        x = rng.randint(2, 7)
        points = sorted((Fraction(rng.randint(-6, 9), 2) for _ in range(x)), reverse=True)
        orders, expected = [], [0] * x
        for count in (1, 2, 5):
            ranks = [rng.randint(0, x) for _ in range(x)]
            groups = [tuple(c for c in range(x) if ranks[c] == rank) for rank in range(x)]
            orders.append((count, tuple(filter(None, groups))))
            for c, rank in enumerate(ranks):
                spanned = points[sum(r < rank for r in ranks) : sum(r <= rank for r in ranks)]
                share = {"low": min, "high": max, "average": lambda p: sum(p) / len(p)}[ties]
                expected[c] += count * share(spanned)
        assert tally_orders(orders, points, ties) == expected


@pytest.mark.parametrize("model", MODELS)
def test_models_draw_seeded_permutations(model):
    first, second = (MODELS[model](50, 6, np.random.default_rng(1)) for _ in range(2))
    assert (first == second).all()
    assert (np.sort(first) == np.arange(6)).all()
    assert sum(profile_scores(first, [2**70, 1, 0, 0, 0, -5])) == 50 * (2**70 - 4)


@pytest.mark.parametrize("phi", [0.3, 0.8, 0.999, 1])
def test_mallows_has_its_distribution(phi):
    voters = 100_000
    seen = Counter(map(tuple, mallows(voters, 4, np.random.default_rng(0), phi).tolist()))
    weights = {r: phi ** sum(a > b for a, b in combinations(r, 2)) for r in permutations(range(4))}
    expected = {r: voters * weight / sum(weights.values()) for r, weight in weights.items()}
    chi_square = sum((seen[r] - mean) ** 2 / mean for r, mean in expected.items())
    assert chi_square < 49.7  # the 99.9th percentile on 23 degrees of freedom


def test_mallows_at_zero_is_the_reference_ranking():
    assert (mallows(5, 300, np.random.default_rng(0), 0) == np.arange(300)).all()


def test_urn_copies_at_its_rate():
    rng = np.random.default_rng(0)
    copies = sum(len(np.unique(urn(2, 10, rng, alpha=1), axis=0)) == 1 for _ in range(1000))
    assert 450 < copies < 550


def test_a_failed_write_keeps_the_old_file(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "kept.json"
    write_atomically(path, "old")
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(InputError, match="No space left"):
        write_atomically(path, "new")
    assert [each.read_text() for each in tmp_path.iterdir()] == ["old"]


def test_dowdall_on_6000_candidates():
    rankings = [list(range(start, 6000, 7)) for start in range(7)] + [[5999, 17, 3]]
    result = unseat.solve(rankings, "dowdall", 3, 1)
    assert result.k_star == 2  # a third outsider ends at about 4/3, just behind candidate 3
    assert unseat.check(unseat.certificate(result), rankings, strict=True)
