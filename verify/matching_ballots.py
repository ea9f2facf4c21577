"""Is a certificate about the rule that it names, and about the ballots in a file?

The checker proves statements about numbers. These comparisons tie the numbers to an election, and
need the rules and the tally, which the checker does without.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from unseat.election.election import Election
from unseat.election.errors import InputError, quote
from unseat.election.numbers import Exact, shown
from unseat.election.orders import packed
from unseat.election.rules import SUM, Rule, built_in_name
from unseat.election.worth import worth_under
from unseat.verify.checker import digests
from unseat.verify.checker.contest import Contest, Honest, Marks
from unseat.verify.checker.fields import Invalid, require


def _in_units(values: Sequence[int], contest: Contest) -> list[Exact]:
    scale = -contest.scale if contest.negated else contest.scale
    return list(values) if scale == 1 else [Fraction(value, scale) for value in values]


def election_digests(election: Election, rule: Rule | None) -> dict[str, str]:
    """Give the digests that `check` prints for a certificate about this election and rule.

    That of the `totals` needs a rule, and that of the `ballots` needs more than totals.
    """
    rule, found = election.rule if rule is None else rule, {}
    way = worth_under(rule)
    lowest_wins = way.lowest_wins(election.marks)
    if rule is not None:
        points, scores = way.rule_points(rule, election.x), election.tally(rule)
        found["totals"] = digests.of_totals(election.candidates, points, scores, lowest_wins)
    if not way.by_place:
        marks = ((n, digests.spelt(values)) for values, n in _file_marks(election).items())
        found["ballots"] = digests.of_marks(marks, lowest_wins)
    elif election.orders is not None:
        found["ballots"] = digests.of_rankings(election.orders, election.x, election.unranked)
    return found


def _file_marks(election: Election) -> Counter[tuple[Exact, ...]]:
    summed = election.instance(SUM, 1, 0, action="delete")
    return Counter({tuple(map(summed.unscaled, values)): n for n, values in summed.marks or ()})


def require_named_rule(contest: Contest, name: object) -> None:
    """Only a built-in rule may be named, so that checking never runs a certificate's code."""
    require(built_in_name(name) or worth_under(name).name, f"the rule {quote(name)} is unknown")
    try:
        require_rule(contest, str(name))
    except InputError as error:
        raise Invalid(str(error)) from None


def require_rule(contest: Contest, rule: Rule) -> None:
    require(_has_rule(contest, rule), f"its points are not those of the rule {quote(rule)}")


def _has_rule(contest: Contest, rule: Rule) -> bool:
    way = worth_under(rule)
    if contest.summed or not way.by_place:
        return contest.summed and way.name == SUM
    return list(way.rule_points(rule, contest.x)) == _in_units(contest.points, contest)


def require_question(contest: Contest, asked: Mapping[str, Any]) -> None:
    """Compare the parts of the question that the user has stated, such as `k`."""
    for key, value in asked.items():
        held = getattr(contest, key)
        require(value in (None, held), f"it has {key} {quote(held)}, not {quote(value)}")


def require_own_question(
    contest: Contest, election: Election, asked: Mapping[str, Any]
) -> list[str]:
    """Hold the certificate to the rule and seats that the file states, unless others are `asked`.

    Return a line for each way in which it is about another question than the file's.
    """
    differences = []
    if election.rule is not None and not _has_rule(contest, election.rule):
        differences.append(("rule", "--rule", "the file's own rule gives other points"))
    for key, flag in (("k", "-k"), ("ties", "--ties"), ("unranked", "--unranked")):
        own, held = getattr(election, key), getattr(contest, key)
        if key in asked and own not in (getattr(Election, key), held):
            differences.append((key, flag, f"the file has {key} {quote(own)}, not {quote(held)}"))
    for key, flag, difference in differences:
        require(asked[key] is not None, f"{difference} (if that is meant, give {flag})")
    lines = [f"Not the file's own question: {difference}." for _, _, difference in differences]
    if "k" in asked and election.rule is not None and election.tie_break != contest.tie_break:
        lines.append(f"Not the file's own question: its tie-break is {election.tie_break}.")
    return lines


def require_ballots(
    contest: Contest, election: Election, has_seats: bool, by_index: bool
) -> list[str]:
    """Tally `election` by the contest's points and conventions, compare, and say what is the same.

    `by_index` says whether the candidates' order breaks the final ties of some claim.
    """
    require(
        election.x == contest.x, f"it has {contest.x:,} candidates, and the file has {election.x:,}"
    )
    ours = _numbering(contest, election.candidates, has_seats, by_index)
    conventions: dict[str, Any] = {"ties": contest.ties, "unranked": contest.unranked}
    rule = SUM if contest.summed else _in_units(contest.points, contest)
    stated = _in_units(contest.scores, contest)
    for c, counted in zip(ours, replace(election, **conventions).tally(rule), strict=True):
        if stated[c] != counted:
            who = quote(contest.names[c]) if contest.names else f"#{c}"
            raise Invalid(
                f"it gives {who} {shown(stated[c])} points, but the file gives {shown(counted)}"
            )
    if contest.profile is not None:
        same = _require_marks if contest.summed else _require_rankings
        lines = same(contest, contest.profile, election, ours)
    elif election.voters is None:
        lines = ["File: it holds these honest scores."]
    else:
        scoring = f"ties {contest.ties}, unranked {contest.unranked}"
        lines = [f"File: its {election.voters:,} ballots give these honest scores ({scoring})."]
    if list(ours) != list(range(contest.x)):
        lines.append("The file lists the candidates in another order, so its digests differ.")
    return lines


def _require_marks(
    contest: Contest, profile: Counter[Honest], election: Election, ours: Sequence[int]
) -> list[str]:
    best = election.marks.best if election.marks else "high"
    require(
        contest.negated == (best == "low"), f"the file is read with --best {best}, and it is not"
    )
    held = {
        tuple(_in_units([ballot.values[c] for c in ours], contest)): count
        for ballot, count in profile.items()
        if isinstance(ballot, Marks)
    }
    require(held == dict(_file_marks(election)), "its honest ballots are not those in the file")
    return ["File: it holds exactly these honest ballots."]


def _require_rankings(
    contest: Contest, profile: Counter[Honest], election: Election, ours: Sequence[int]
) -> list[str]:
    require(election.orders is not None, "it is about ballots, and the file has only totals")
    theirs = packed(
        (count, tuple(tuple(ours[c] for c in group) for group in order))
        for count, order in election.orders or ()
    )
    if {order: count for count, order in theirs} == dict(profile):
        return ["File: it holds exactly these honest ballots."]
    held = ((count, order) for order, count in profile.items())
    merged = [digests.same_rankings(side, contest.x, contest.unranked) for side in (held, theirs)]
    require(merged[0] == merged[1], "its honest ballots are not those in the file")
    return [
        "File: it holds these honest ballots, though one lists last places that the other omits.",
        "That matters only to a count in which unranked candidates get no points.",
    ]


def _numbering(
    contest: Contest, theirs: Sequence[str] | None, has_seats: bool, by_index: bool
) -> Sequence[int]:
    """Give the certificate's index of each of the file's candidates.

    Sorting a table's rows can reorder its candidates. That matters only if the order breaks ties.
    """
    if contest.names is None or theirs is None or list(theirs) == contest.names:
        return range(contest.x)
    index = {name: c for c, name in enumerate(contest.names)}
    for name in theirs:
        require(name in index, f"it has no candidate {quote(name)}, and the file has")
    require(
        len(set(theirs)) == contest.x, "the file lists its candidates otherwise, some by one name"
    )
    last, first_out = contest.leaders[contest.k - 1 : contest.k + 1]
    tied = has_seats and contest.scores[last] == contest.scores[first_out]
    require(
        not tied and not by_index,
        "the file lists the same candidates in another order, and here the order breaks ties",
    )
    return [index[name] for name in theirs]
