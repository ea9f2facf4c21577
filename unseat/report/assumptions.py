"""What an answer assumes: the rule, the voters, the ties and what the coalition may do."""

from unseat.election.instance import Instance
from unseat.election.sequences import LONG, as_array
from unseat.oracle.selection import ranked
from unseat.report.render.text import MOST_NAMES, names, number

_TIE_BREAKS = {
    "against": "Final ties go against the coalition.",
    "index": "Final ties go to the candidate listed first.",
    "favour": "Final ties go to the coalition.",
}
SHARES = {"low": "lowest", "average": "average", "high": "highest"}


def rule(instance: Instance, most: int = MOST_NAMES) -> str:
    points = ", ".join(number(instance.unscaled(p)) for p in instance.points[:most])
    if instance.x > most:
        points += (
            f"{', …' * (instance.x > most + 1)}, {number(instance.unscaled(instance.points[-1]))}"
        )
    return f"{instance.rule} ({points})" if instance.rule else points


def scoring(instance: Instance) -> str:
    """Say how a ballot with ties or gaps is scored."""
    unranked = "get no points" if instance.unranked == "zero" else "tie for last"
    return (
        f"Candidates who tie on a ballot get the {SHARES[instance.ties]} points of the places that "
        f"they share (ties {instance.ties}). Those left off a ballot {unranked}."
    )


def powers(instance: Instance) -> str:
    if instance.action == "delete":
        return "The coalition deletes honest ballots of its choice."
    ballots = "that may stop early" if instance.truncate else "that rank every candidate"
    if instance.action == "add":
        return f"The coalition adds ballots {ballots}."
    return f"The coalition replaces honest ballots of its choice with ones {ballots}."


def tie_break(instance: Instance) -> str:
    return _TIE_BREAKS[instance.tie_break]


def last_seat_tie(instance: Instance) -> list[str]:
    """Warn where the honest result itself rests on the order in which candidates are listed."""
    k, scores = instance.k, instance.scores
    last, first_out = ranked(as_array(scores), k - 1, k + 1).tolist()
    if scores[last] != scores[first_out]:
        return []
    order, tied = [last, first_out], "and perhaps others "
    if instance.x < LONG:
        order, tied = [c for c in instance.standings() if scores[c] == scores[last]], ""
    seated = [c for c in order if c <= last]
    return [
        f"The last seat is tied: {names(instance, order)} {tied}have the same honest score. By the "
        f"order in which candidates are listed, this counts {names(instance, seated)} as seated."
    ]


def stated(instance: Instance) -> list[str]:
    """Return the lines that go with every answer."""
    return [f"{powers(instance)} {tie_break(instance)}", *last_seat_tie(instance)]


def facts(instance: Instance) -> list[tuple[str, str]]:
    """Return what a page must say of its election, to be understood away from its command."""
    voters = instance.origin.voters
    listed = [
        ("Points by place", rule(instance)),
        ("Voters", "not known: only the totals are given" if voters is None else f"{voters:,}"),
        ("Candidates", f"{instance.x:,}, of whom the best {instance.k:,} are seated"),
    ]
    if voters is not None or instance.truncate:
        listed.append(("Ties on a ballot", scoring(instance)))
    return listed
