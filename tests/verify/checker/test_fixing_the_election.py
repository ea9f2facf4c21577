"""The statement leaves no doubt of which election it is about, and checking it ends."""

import json
import re
from dataclasses import replace
from hashlib import sha256

import unseat
from unseat.verify.checker import budget
from unseat.verify.matching_ballots import election_digests

from support.paths import DATA, ROOT

VERDICTS = DATA / "verdicts"
LUNCH = ROOT / "examples" / "lunch.csv"
EUROVISION = ROOT / "examples" / "eurovision-2009.json"
NAMES = ("a", "b", "c", "d")
STOPS_EARLY = unseat.Election(NAMES, [(3, ((0,), (1,))), (2, ((2,),)), (1, ((3,), (2,), (1,)))])
TIES_FOR_LAST = unseat.Election(
    NAMES, [(1, ((3,), (2,), (1,), (0,))), (3, ((0,), (1,), (3, 2))), (2, ((2,), (0, 1, 3)))]
)


def digests(verdict):
    assert verdict.valid, verdict.reason
    return re.findall(r"^Digest of .*: (\w+)$", "\n".join(verdict.statement), re.MULTILINE)


def deleting(election, rule="borda", k=1, **conventions):
    return unseat.certificate(unseat.margin(election, rule, k, action="delete", **conventions))


def by_hand(text):
    return sha256(text.encode()).hexdigest()[:32]


def test_the_digests_are_those_of_the_recipe():
    election = unseat.Election(("a", "é", "c"), [(2, ((1,), (2, 0))), (1, ((0,), (1,)))])
    expected = [
        by_hand('[["a","\\u00e9","c"],["1","1/2","1/3"],["5/3","5/2","1"]]'),
        by_hand('[[[[0],[1]],"1"],[[[1]],"2"]]'),
    ]
    assert digests(unseat.check(deleting(election, "dowdall"))) == expected
    assert list(election_digests(election, "dowdall").values()) == expected


def test_lists_that_differ_past_their_printed_part_have_other_digests():
    first, second = (unseat.check(VERDICTS / f"41st-score-{end}.json") for end in "ab")
    assert digests(first) != digests(second)


def test_other_ballots_with_the_same_scores_have_another_digest():
    ours = digests(unseat.check(deleting(LUNCH, k=3)))
    theirs = digests(unseat.check(VERDICTS / "same-scores-other-ballots.json"))
    assert (ours[0] == theirs[0], ours[1] == theirs[1]) == (True, False)


def test_blocs_that_differ_past_their_printed_part_are_stated_otherwise():
    def said(last):
        bloc = {"points": [9] * 40 + [last]}
        answer = unseat.solve(range(41), "plurality", 1, coalition=[bloc])
        return unseat.check(unseat.certificate(answer)).statement

    assert said(0) != said(1)


def test_listing_the_last_places_or_not_makes_the_same_election():
    audit = unseat.certificate(unseat.audit(STOPS_EARLY, "borda", 1))
    verdict = unseat.check(audit, TIES_FOR_LAST, strict=True)
    assert digests(verdict) == list(election_digests(TIES_FOR_LAST, "borda").values())
    assert "lists last places that the other omits" in " ".join(verdict.statement)
    zero = election_digests(replace(STOPS_EARLY, unranked="zero"), None)["ballots"]
    assert [line for line in verdict.statement if zero in line and "no points" in line]


def test_they_are_other_ballots_where_the_unranked_get_no_points():
    verdict = unseat.check(deleting(STOPS_EARLY, unranked="zero"), TIES_FOR_LAST)
    assert verdict.reason == "its honest ballots are not those in the file"


def test_a_name_cannot_forge_a_line():
    said = unseat.check(VERDICTS / "name-forges-lines.json").statement
    assert [line for line in said if "deleted" in line or "   " in line] == []
    names = {'a" (#1), "b': 2, "c\n\u202e": 1}
    said = unseat.check(unseat.certificate(unseat.target(names, "borda", 1, seat=[1]))).statement
    assert 'Winners: "a\\" (#1), \\"b" (#0). The others are outsiders.' in said
    assert '  seat "c\\n\\u202e" (#1): exactly 2' in said


def test_the_statement_says_that_the_coalition_casts_no_equal_ranks():
    def said(action):
        margins = unseat.margin(TIES_FOR_LAST, "borda", 1, action=action)
        return "no equal ranks" in " ".join(unseat.check(unseat.certificate(margins)).statement)

    assert (said("add"), said("change"), said("delete")) == (True, True, False)


def test_the_files_own_rule_and_seats_hold_unless_others_are_named():
    path = VERDICTS / "not-the-files-rule.json"
    assert "give --rule" in unseat.check(path, EUROVISION).reason
    assert "the file has k 10, not 3" in unseat.check(path, EUROVISION, rule="plurality").reason
    said = unseat.check(path, EUROVISION, rule="plurality", k=3).statement
    assert sum(line.startswith("Not the file's own question") for line in said) == 3
    said = unseat.check(unseat.certificate(unseat.solve(EUROVISION)), EUROVISION).statement
    assert said[-1] == "File: it holds these honest scores."


def test_a_margin_with_its_own_tie_break_is_checked_and_stated_under_it():
    scores = {"a": 5, "b": 3}
    against = unseat.certificate(unseat.margin(scores, "plurality", 1))
    [tying] = unseat.certificate(unseat.margin(scores, "plurality", 1, tie_break="favour"))[
        "margins"
    ]
    assert not unseat.check(against | {"margins": [tying]})
    both = against | {"margins": [*against["margins"], tying | {"tie_break": "favour"}]}
    assert unseat.check(both).statement[-6:-2] == (
        "The fewest added ballots that:",
        "  force out 1 winner (level 1): exactly 3",
        "If instead final ties go to the coalition, the fewest added ballots that:",
        "  force out 1 winner (level 1): exactly 2",
    )


def weighing(levels):
    """A true certificate whose every margin takes a table of over 100,000 entries."""
    hard = {"ceiling": 1201, "method": "weights", "weights": [1, 0]}
    easy = {"ceiling": -3_001, "method": "prefix", "targets": 1, "need": 1, "supply": 0}
    claim = {"remove": [], "m": None, "lower": 401, "upper": None, "status": "timeout"}
    claim["refutation"] = {"outsiders": hard, "winners": easy}
    instance = {"scores": [1000] * 3 + [0] * 9, "points": [1] + [0] * 11, "k": 3, "m": 0}
    margins = [claim | {"seat": [3, 4 + n]} for n in range(levels)]
    return {"instance": instance, "margins": margins}


def test_the_budget_is_for_the_whole_certificate(cli, write, monkeypatch):
    monkeypatch.setattr(budget, "BASE", 1_000_000)
    assert unseat.check(weighing(1)).valid
    path = write("slow.json", weighing(3))
    run = cli("check", path)
    assert (run.status, run.out[:12], run.err) == (1, "NOT CHECKED:", "")
    assert cli("check", path, "--budget", 10**7).status == 0


def test_prices_for_every_candidate_and_place_are_refused_before_they_are_added_up():
    x = 20_000
    leaf = {"step": "weights", "totals": [[c, 0] for c in range(x)], "prices": [0] * x}
    leaf["totals"][:2] = [[0, -1], [1, 1]]
    goal = {"seat": [1], "remove": [0], "strong": True, "m": None, "lower": 1, "upper": None}
    instance = {"scores": [5] + [0] * (x - 1), "points": [1] + [0] * (x - 1), "k": 1, "m": 0}
    instance |= {"action": "change", "profile": [{"count": 5, "ranking": [0]}]}
    margin = goal | {"refutation": {"tree": [leaf]}}
    assert unseat.check({"instance": instance, "margins": [margin]}).unfinished


def test_long_numbers_give_a_short_reason():
    answer = unseat.certificate(unseat.solve([10, 8, 7, 3], "borda", 2, 1))
    ballot = {"count": 10**10_000 - 1, "top": [], "bottom": []}
    verdict = unseat.check(answer | {"ballots": [ballot, ballot]})
    assert verdict.reason == "the ballots' counts sum to about 2.000e+10000, not 1"
    verdict = unseat.check(answer | {"ballots": [ballot | {"count": 10**10_000}]})
    assert verdict.reason == "a number has more than 10,000 digits"
    assert "nested" in unseat.check(answer | {"detail": json.loads("[" * 30 + "]" * 30)}).reason


def test_a_statement_is_about_the_certificate_as_it_was_when_checked():
    proof = unseat.certificate(unseat.solve([9, 7, 6, 5], "borda", 2, 1))
    said, later = unseat.check(proof).statement, unseat.check(proof)
    proof["instance"]["scores"][0] += 1
    assert later.statement == said != unseat.check(proof).statement
    assert {type(line) for line in said} == {str}
    assert "Digest" not in repr(later)
