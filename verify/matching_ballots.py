"""Is a certificate about the rule that it names, and about the ballots in a file?

The checker proves statements about numbers. These comparisons tie the numbers to an election, and
need the rules and the tally, which the checker does without.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from unseat.election.election import Election
from unseat.election.errors import InputError, quote
from unseat.election.numbers import Exact, shown
from unseat.election.orders import packed
from unseat.election.rules import Rule, built_in_name, rule_points
from unseat.verify.checker.contest import Contest
from unseat.verify.checker.fields import Invalid, require


def _in_units(values: Sequence[int], contest: Contest) -> list[Exact]:
    return list(values) if contest.scale == 1 else [Fraction(v, contest.scale) for v in values]


def require_named_rule(contest: Contest, name: object) -> None:
    """Only a built-in rule may be named, so that checking never runs a certificate's code."""
    require(isinstance(name, str) and built_in_name(name), f"the rule {quote(name)} is unknown")
    try:
        require_rule(contest, str(name))
    except InputError as error:
        raise Invalid(str(error)) from None


def require_rule(contest: Contest, rule: Rule) -> None:
    same = list(rule_points(rule, contest.x)) == _in_units(contest.points, contest)
    require(same, f"its points are not those of the rule {quote(rule)}")


def require_question(contest: Contest, asked: Mapping[str, Any]) -> None:
    """Compare the parts of the question that the user has stated, such as `k`."""
    for key, value in asked.items():
        held = getattr(contest, key)
        require(value in (None, held), f"it has {key} {quote(held)}, not {quote(value)}")


def require_ballots(contest: Contest, election: Election) -> None:
    """Tally `election` by the contest's points and conventions, and compare."""
    require(
        election.x == contest.x, f"it has {contest.x:,} candidates, and the file has {election.x:,}"
    )
    ours = _numbering(contest, election.candidates)
    conventions: dict[str, Any] = {"ties": contest.ties, "unranked": contest.unranked}
    tallied = replace(election, **conventions).tally(_in_units(contest.points, contest))
    stated = _in_units(contest.scores, contest)
    for c, counted in zip(ours, tallied, strict=True):
        if stated[c] != counted:
            who = quote(contest.names[c]) if contest.names else f"#{c}"
            raise Invalid(
                f"it gives {who} {shown(stated[c])} points, but the file gives {shown(counted)}"
            )
    if contest.profile is not None:
        require(election.orders is not None, "it is about ballots, and the file has only totals")
        renumbered = (
            (count, tuple(tuple(ours[c] for c in group) for group in order))
            for count, order in election.orders or ()
        )
        held = {order: count for count, order in packed(renumbered)}
        require(held == dict(contest.profile), "its honest ballots are not those in the file")


def _numbering(contest: Contest, theirs: Sequence[str] | None) -> Sequence[int]:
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
    harmless = contest.tie_break != "index" and contest.scores[last] != contest.scores[first_out]
    require(
        harmless,
        "the file lists the same candidates in another order, and here the order breaks ties",
    )
    return [index[name] for name in theirs]
