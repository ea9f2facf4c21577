"""Each fault in the election, the ballots or the claims is refused, and the reason names it."""

import copy

import pytest

import unseat
from unseat.election.marks import Marks
from unseat.verify.checker import check

NAMES = ("a", "b", "c", "d")
ORDERS = [(3, ((0,), (1,), (2,), (3,))), (2, ((1,), (2,), (0,), (3,))), (1, ((2,), (3,)))]
VOTES = unseat.Election(NAMES, ORDERS)  # Borda: 11, 12, 10, 2
SUMS = unseat.Election(NAMES, ORDERS, marks=Marks([[9, 7, 3, 1], [4, 8, 6, 2], [0, 0, 5, 4]]))
GONE = object()

VALID = {
    "added": unseat.solve([20, 18, 17, 3], "borda", 2, 1),
    "blocs": unseat.solve([20, 18, 17, 3], "borda", 2, coalition=[{"weight": 2}]),
    "changed": unseat.solve(VOTES, "borda", 2, 1, action="change"),
    "margins": unseat.margin([20, 18, 17, 3], "borda", 2),
    "goal": unseat.target([20, 18, 17, 3], "borda", 2, seat=[2], remove=[0]),
    "audit": unseat.audit(VOTES, "borda", 2),
    "sum": unseat.margin(SUMS, "sum", 1, action="delete"),
    "ranks": unseat.ranks(VOTES, "borda", m=1),
    "ranks added": unseat.ranks(VOTES, "borda", m=1, action="add"),
}
VALID = {name: unseat.certificate(answer) for name, answer in VALID.items()}
ONE = {"count": 1, "top": [], "bottom": []}
WORD = {"level": 2, "attested_by": "cpsat"}

FAULTS = [
    ("added", {"version": True}, "the format has an unknown version"),
    ("added", {"version": 5}, "the format has an unknown version"),
    ("added", {"format": "unseat-ranks"}, "does not fit its"),
    ("added", {"instance": GONE}, '"instance" is missing'),
    ("added", {"instance": []}, "the instance is not a JSON object"),
    ("added", {"instance.version": 4}, "the instance has an unknown version"),
    ("added", {"instance.k": 0}, "k is out of range"),
    ("added", {"instance.k": 4}, "k is out of range"),
    ("added", {"instance.k": "2"}, '"k" is not an integer'),
    ("added", {"instance.scores": 4}, '"scores" is not a list'),
    ("added", {"instance.scores.0": 20.0}, '"scores" is not a list of integers'),
    ("added", {"instance.points": [1, 0]}, "differ in length"),
    ("added", {"instance.points.2": 3}, "the points rise"),
    ("added", {"instance.scale": 0}, "the scale is below 1"),
    ("added", {"instance.m": -1}, "size is negative"),
    ("added", {"instance.candidates": ["a"]}, "the names do not fit"),
    ("added", {"instance.candidates": ["a", "b", "c", 4]}, "the names do not fit"),
    ("added", {"instance.tie_break": "lot"}, '"tie_break" is none of'),
    ("added", {"instance.truncate": 1}, "neither true nor false"),
    ("added", {"instance.action": "delete"}, "the honest ballots are missing"),
    ("added", {"instance.truncate": True, "instance.ties": "average"}, "nothing is proven"),
    (
        "added",
        {"instance.truncate": True, "instance.unranked": "zero", "instance.points.3": -1},
        "nothing is proven",
    ),
    ("added", {"lower": -1}, "must rise from 0 to 2"),
    ("added", {"upper": 0}, "must rise from 0 to 2"),
    ("added", {"upper": 3}, "must rise from 0 to 2"),
    ("added", {"k_star": None}, '"k_star" contradicts'),
    ("added", {"k_star": True}, '"k_star" contradicts'),
    ("added", {"status": "fine"}, '"status" is none of'),
    ("added", {"claim": "sure"}, '"claim" is none of'),
    ("added", {"lower": 0, "k_star": None}, "seat 1 outsiders, not 0"),
    ("added", {"final_scores.3": 99}, "do not recount"),
    ("added", {"upper": 2, "k_star": None}, "contradicts the refutation"),
    ("added", {"refutation": None}, "a bound has no refutation"),
    ("added", {"refutation": WORD}, "solver does not attest"),
    ("added", {"refutation.level": 1}, "not of level 2"),
    ("added", {"refutation.winners.ceiling": 0}, "leave room"),
    ("added", {"ballots": None}, "there are no ballots"),
    ("added", {"ballots": []}, "sum to 0, not 1"),
    ("added", {"ballots": [ONE | {"count": 0}]}, "count below 1"),
    ("added", {"ballots": [ONE | {"top": [4]}]}, "an unknown candidate"),
    ("added", {"ballots": [ONE | {"top": [-1]}]}, "an unknown candidate"),
    ("added", {"ballots": [ONE | {"top": [2], "bottom": [2]}]}, "a candidate twice"),
    ("added", {"ballots": [ONE | {"bloc": 1}]}, "an unknown bloc"),
    ("added", {"ballots": [ONE | {"bloc": -1}]}, "an unknown bloc"),
    ("added", {"ballots": [ONE | {"weight": 9}]}, "'weight', which would go unchecked"),
    ("added", {"ballots": [ONE | {"truncated": True}]}, "does not allow"),
    (
        "added",
        {"instance.truncate": True, "ballots": [ONE | {"truncated": True, "bottom": [1]}]},
        "yet has a bottom",
    ),
    ("added", {"removed": []}, "removes none"),
    ("blocs", {"instance.m": 2}, "do not sum to m"),
    ("blocs", {"instance.coalition": []}, "has no blocs"),
    ("blocs", {"instance.coalition.0.weight": 2}, "a bloc has the key"),
    ("changed", {"instance.scores.3": 3}, "give other scores"),
    ("changed", {"instance.coalition": [{"count": 1, "points": [3, 2, 1, 0]}]}, "can only add"),
    ("changed", {"instance.profile.0.count": 0}, "count below 1"),
    ("changed", {"instance.profile.0.voter": "Ann"}, "'voter', which would go unchecked"),
    ("changed", {"instance.profile.0.ranking": [0, []]}, "an empty tie"),
    ("changed", {"instance.profile.0.ranking": [0, [1, 0]]}, "a candidate twice"),
    ("changed", {"instance.ties": "average"}, "not a whole number"),
    ("changed", {"removed": [{"count": 1, "ranking": [3]}]}, "was not cast"),
    ("changed", {"removed": [{"count": 2, "ranking": [2, 3]}]}, "was not cast"),
    ("changed", {"removed": [{"count": 2, "ranking": [0, 1, 2, 3]}]}, "2 ballots are removed"),
    ("changed", {"removed": []}, "sum to 1, not 0"),
    ("margins", {"instance.coalition": [{"count": 0, "points": [3, 2, 1, 0]}]}, "uniform"),
    ("margins", {"margins.1.note": ""}, "in margin 2, a margin has the key"),
    ("margins", {"margins.0.level": 0}, "level 0 is out of range"),
    ("margins", {"margins.0.level": 3}, "level 3 is out of range"),
    ("margins", {"margins.0.seat": [2]}, "both a level and names"),
    ("margins", {"margins.0.m": None}, '"m" contradicts'),
    ("margins", {"margins.0.status": "impossible"}, "status contradicts"),
    ("margins", {"margins.0.action": "change"}, "the honest ballots are missing"),
    ("margins", {"margins.0.tie_break": "lot"}, '"tie_break" is none of'),
    ("margins", {"margins.0.truncate": None}, "neither true nor false"),
    ("margins", {"margins.0.lower": 2, "margins.0.m": None}, "the bounds cross"),
    ("margins", {"margins.0.lower": -1, "margins.0.m": None}, "is negative"),
    ("margins", {"margins.0.lower": 0, "margins.0.m": None}, "refutation stands under no claim"),
    ("margins", {"margins.0.upper": None, "margins.0.m": None}, "ballots stand under no claim"),
    ("margins", {"margins.0.ballots": [ONE]}, "do not meet the aim"),
    (
        "margins",
        {
            "margins.0": {
                "level": 1,
                "m": None,
                "lower": None,
                "upper": None,
                "status": "impossible",
            }
        },
        "not out of reach",
    ),
    ("margins", {"margins.1": VALID["margins"]["margins"][0]}, "stated twice"),
    (
        "margins",
        {"alternatives": [{"points": [1, 0, 0, 0], "winners": [0, 1]}]},
        "the honest ballots are missing",
    ),
    ("goal", {"margins.0.seat": [1]}, "who has a seat"),
    ("goal", {"margins.0.remove": [3]}, "who has no seat"),
    ("goal", {"margins.0.seat": [2, 2]}, "a goal lists a candidate twice"),
    ("goal", {"margins.0.seat": [], "margins.0.remove": []}, "too few or too many"),
    ("goal", {"margins.0.seat": [], "margins.0.strong": True}, "as many as it removes"),
    ("goal", {"margins.0.refutation.level": 1}, "a refutation has the key"),
    ("audit", {"alternatives.0.winners": [3, 2]}, "seats others"),
    ("audit", {"alternatives.0.k": 1}, "an alternative count has the key"),
    ("sum", {"instance.action": "change"}, "can only be deleted"),
    ("sum", {"instance.points": [3, 2, 1, 0]}, "the instance has the key"),
    ("sum", {"instance.best": "middle"}, '"best" is none of'),
    ("sum", {"instance.marks.0.values": [9, 7, 3]}, "one value for each candidate"),
    ("sum", {"instance.marks.0.ranking": [0]}, "'ranking', which would go unchecked"),
    ("sum", {"instance.marks.0.values.0": 8}, "give other scores"),
    ("sum", {"alternatives": [{"points": [1, 0, 0, 0], "winners": [0]}]}, "no other count"),
    ("ranks", {"instance.k": 1}, "the instance has the key"),
    ("ranks", {"instance.scores": [1]}, "under two candidates"),
    ("ranks", {"margin": 1}, "a certificate of ranks has the key"),
    ("ranks", {"ranks": []}, "no entry is listed"),
    ("ranks", {"ranks.1": VALID["ranks"]["ranks"][0]}, "stated twice"),
    ("ranks", {"ranks.1.voters": []}, "in entry 2, an entry has the key"),
    ("ranks", {"ranks.0.candidate": 4}, "the candidate is unknown"),
    ("ranks", {"ranks.0.candidate": -1}, "the candidate is unknown"),
    ("ranks", {"ranks.0.place": 1}, "the honest place is 2"),
    ("ranks", {"ranks.0.best.voters": []}, "for the best place, the claim has the key"),
    ("ranks", {"ranks.0.best.lower": 0}, "must rise from 1 to 4"),
    ("ranks", {"ranks.0.worst.upper": 5}, "for the worst place, the bounds must rise"),
    ("ranks", {"ranks.0.best.place": None}, '"place" contradicts'),
    ("ranks", {"ranks.0.best.removed": []}, "give place 2, not 1"),
    ("ranks", {"ranks.0.worst.removed": []}, "give place 2, not 3"),
    ("ranks", {"ranks.0.best.refutation": {"tree": []}}, "stands under no claim"),
    ("ranks", {"ranks.0.worst.refutation": None}, "a bound has no refutation"),
    ("ranks added", {"ranks.0.best.ballots": [ONE, ONE]}, "sum to 2, not 1"),
    ("ranks added", {"instance.coalition": [{"count": 1, "points": [3, 2, 1, 0]}]}, "uniform"),
]


def altered(certificate, changes):
    certificate = copy.deepcopy(certificate)
    for path, value in changes.items():
        *inner, last = (int(key) if key.isdigit() else key for key in path.split("."))
        part = certificate
        for key in inner:
            part = part[key]
        if value is GONE:
            del part[last]
        else:
            part[last] = value
    return certificate


def test_the_certificates_that_are_altered_are_valid():
    assert {name for name, data in VALID.items() if not check(data, strict=True)} == set()


def test_each_fault_is_named():
    reasons = (
        (check(altered(VALID[name], edit)).reason, edit, part) for name, edit, part in FAULTS
    )
    assert [(edit, reason) for reason, edit, part in reasons if part not in reason] == []


def test_a_proof_of_a_place_does_not_serve_a_narrower_range():
    """Candidate a can fall to place 3, so no refutation shows that they stay in the first two."""
    nobody = {"place": 2, "lower": 2, "upper": 2, "ballots": [], "removed": []}
    for end in ("best", "worst"):
        for entry in VALID["ranks"]["ranks"]:
            claim = nobody | {"refutation": entry[end]["refutation"]}
            assert not check(altered(VALID["ranks"], {f"ranks.0.{end}": claim}))


def test_the_statement_of_places_and_of_sums():
    """Without one ballot, a has 8, 10 or 11 points, b 10, 9 or 12, c 9, 8 or 7, and d 2, 2 or 0."""
    assert check(VALID["ranks"]).statement[-4:] == (
        '  "a" (#0): 2, best 1, worst 3',
        '  "b" (#1): 1, best 1, worst 2',
        '  "c" (#2): 3, best 2, worst 3',
        '  "d" (#3): 4, best 4, worst 4',
    )
    lowest = unseat.Election(NAMES, ORDERS, marks=Marks(SUMS.marks.rows, "low"))
    proof = unseat.certificate(unseat.margin(lowest, "sum", 1, action="delete"))
    said = unseat.check(proof, lowest).statement
    assert "The lowest total is best" in said[1]
    assert said[2] == "Honest scores: 35, 37, 26, 11."
    assert 'Winners: "d" (#3). The others are outsiders.' in said
    assert said[-1] == "File: it holds exactly these honest ballots."
    assert "--best high" in unseat.check(proof, SUMS).reason
    rows = [[9, 7, 3, 1], [4, 8, 6, 3], [0, 0, 5, 2]]
    other = unseat.Election(NAMES, ORDERS, marks=Marks(rows))
    assert "not those in the file" in unseat.check(VALID["sum"], other).reason


@pytest.mark.parametrize(("lower", "upper"), [(1, 2), (2, 2)])
def test_an_open_place_is_stated_as_open(lower, upper):
    claim = {"place": 2 if lower == upper else None, "lower": lower, "upper": upper}
    proof = VALID["ranks"]["ranks"][2]["best"] | claim
    if lower == 1:
        proof["refutation"] = None
    line = check(altered(VALID["ranks"], {"ranks.2.best": proof})).statement[-2]
    assert ("best between 1 and 2 (open)" in line) == (lower < upper)


def test_the_statement_says_how_ballots_are_scored_where_a_claim_depends_on_it():
    def says(certificate):
        return any(line.startswith("Scoring:") for line in check(certificate).statement)

    short = unseat.certificate(unseat.margin([20, 18, 17, 3], "borda", 2, truncate=True))
    assert (says(VALID["changed"]), says(short), says(VALID["added"])) == (True, True, False)
