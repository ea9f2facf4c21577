"""An audit in plain words and tables, for readers who know no voting theory."""

from math import inf

from unseat.election.alternatives import Alternative
from unseat.election.instance import Action
from unseat.election.result import Margin
from unseat.oracle import stopping_early
from unseat.oracle.audit import Audit
from unseat.report import assumptions
from unseat.report.answers.ballots import outcome
from unseat.report.answers.margin_tables import open_margins
from unseat.report.render.table import Table
from unseat.report.render.text import counted, done, margin_text, names, number, plain, share

COLUMNS: tuple[Action, ...] = ("change", "delete", "add")
"""In the order in which an organiser asks."""


def _ends(margin: Margin) -> tuple[float, float]:
    return (
        inf if margin.upper is None else margin.upper,
        inf if margin.lower is None else margin.lower,
    )


def finding(audit: Audit) -> list[str]:
    """Say which seat is closest, and how many ballots would change it, as far as is proven."""
    instance, first = audit.instance, audit.levels["change"][0]
    own = {c: audit.seats[c]["change"] for c in reversed(audit.winners) if c in audit.seats}
    closest = min(own, key=lambda c: _ends(own[c]))
    margin, name, voters = own[closest], plain(instance.name(closest)), instance.origin.voters or 0
    if margin.upper is None:
        return [_no_seat_falls(audit), *_safe_below(audit, None)]
    rivals = [_ends(m)[1] for c, m in own.items() if c != closest]
    rivals += [_ends(first)[1]] * (len(own) < instance.k)
    opening = f"The closest seat is that of {name}."
    if any(lower < margin.upper for lower in rivals):
        opening = f"The closest seat that was found is that of {name}; another may be closer."
    elif equal := [c for c, m in own.items() if c != closest and m.upper == margin.upper]:
        opening = f"The closest seats are those of {names(instance, equal)} and {name}."
    if not margin.upper:
        return [opening, f"{name} is tied for it, and loses it if the tie is broken the other way."]
    (totals, after), k = outcome(instance, margin), instance.k
    entering = f", and seat {names(instance, (c for c in after[:k] if c not in audit.winners))}"
    if after[k] != closest and totals[after[k - 1]] == totals[after[k]]:
        entering = ""  # a tie would decide who
    ballots = f"{margin.upper:,} of the {counted(voters, 'ballot')} ({share(margin.upper, voters)})"
    change = (
        f"Changing {ballots}, chosen for the purpose, would take the seat from {name}{entering}"
    )
    return [
        opening.removesuffix(".").removesuffix(".") + ".",  # a name may end in a full stop
        change.removesuffix(".") + ".",
        *_safe_below(audit, margin.upper),
    ]


def _no_seat_falls(audit: Audit) -> str:
    if all(audit.seats[c]["change"].lower is None for c in audit.winners if c in audit.seats):
        return "No change of ballots can be sure to take the seat of any winner listed here."
    return "The search stopped before it found a way to take any one winner's seat."


def _safe_below(audit: Audit, upper: int | None) -> list[str]:
    """Level 1 covers every seat at once, and the winners who were not audited too."""
    first = audit.levels["change"][0]
    at_most = ", and at most could force a tie" * (audit.instance.tie_break == "against")
    if first.lower is None:
        return [f"Changing ballots cannot bring in a new winner{at_most}."]
    if first.lower <= 1:
        lines = []
    else:
        fewer = counted(first.lower - 1, "ballot") + " or fewer" * (first.lower > 2)
        lines = [f"Changing {fewer} cannot bring in a new winner{at_most}."]
    if first.upper is not None and first.upper < (inf if upper is None else upper):
        lines.append(
            f"Changing {first.upper:,} brings one in, if it does not matter which winner leaves."
        )
    return lines


def counting(audit: Audit) -> list[str]:
    """Warn where the result depends on how the ballots are counted."""
    tried, seats_others = (
        len(audit.alternatives),
        [_seats_others(audit, o) for o in audit.alternatives],
    )
    tied = sum(
        o.tied and not sure for o, sure in zip(audit.alternatives, seats_others, strict=True)
    )
    effects = {"seat someone else": sum(seats_others), "leave the last seat tied": tied}
    listed = [f"{count} would {effect}" for effect, count in effects.items() if count]
    if not any(seats_others) and (not tied or assumptions.last_seat_tie(audit.instance)):
        return []
    return [
        f"The result also depends on how the ballots are counted. Of {tried} other ways that were "
        f"tried, {' and '.join(listed)}."
    ]


def _seats_others(audit: Audit, other: Alternative) -> bool:
    """Whether some outsider passes a winner, so that no tie-break gives the same result."""
    scores, winners = other.instance.scores, set(audit.winners)
    best_outsider = max(score for c, score in enumerate(scores) if c not in winners)
    return best_outsider > min(scores[c] for c in winners)


def tie_meaning(audit: Audit) -> str:
    return {
        "against": "A candidate who only draws level is not counted as taking or losing a seat.",
        "favour": "A candidate who draws level is counted as taking or losing the seat.",
        "index": "Where candidates draw level, the seat goes to the one listed first in the file.",
    }[audit.instance.tie_break]


def seats_table(audit: Audit) -> Table:
    instance, winners = audit.instance, set(audit.winners)
    place = {c: place for place, c in enumerate(instance.standings(), start=1)}
    rows = [
        (
            str(place[c]),
            instance.name(c),
            number(instance.unscaled(instance.scores[c])),
            "to lose the seat" if c in winners else "to win a seat",
            *(margin_text(margins[action]) for action in COLUMNS),
        )
        for c, margins in audit.seats.items()
    ]
    headers = ("place", "candidate", "points", "ballots needed", *map(done, COLUMNS))
    return Table(headers, rows, numeric=(0, 2, 4, 5, 6))


def levels_table(audit: Audit) -> Table:
    by_level = zip(*(audit.levels[action] for action in COLUMNS), strict=True)
    rows = [(str(n), *map(margin_text, row)) for n, row in enumerate(by_level, start=1)]
    return Table(("new winners", *map(done, COLUMNS)), rows, numeric=range(4))


def _counted_by(other: Alternative) -> str:
    if other.setting == "rule":
        return f"The rule {assumptions.rule(other.instance, 4)}"
    if other.setting == "ties":
        points = assumptions.SHARES[other.value]
        return f"Tied candidates get the {points} points (--ties {other.value})"
    rest = "get no points" if other.value == "zero" else "tie for last"
    return f"Unranked candidates {rest} (--unranked {other.value})"


def alternatives_table(audit: Audit) -> Table:
    rows = []
    for other in audit.alternatives:
        entering = [c for c in other.winners if c not in audit.winners]
        leaving = [c for c in audit.winners if c not in other.winners]
        result = "the same"
        if entering and not _seats_others(audit, other):
            result = "the same if the tie is broken for them"
        elif entering:
            result = f"{names(audit.instance, entering)} in; {names(audit.instance, leaving)} out"
        rows.append((_counted_by(other), result + ", with a tie for the last seat" * other.tied))
    return Table(("counted another way", "winners"), rows)


def stopping(audit: Audit) -> str:
    """Say whether the ballots that are put in may leave candidates out."""
    instance = audit.instance
    if instance.truncate:
        like = ", as some real ballots do" * instance.origin.partial
        return f"New or changed ballots may leave candidates out{like}."
    complete = "New or changed ballots rank every candidate."
    if stopping_early.could_help(instance):
        return f"{complete} Some real ones do not, and fewer of that kind might be enough."
    return complete


def caveats(audit: Audit) -> list[str]:
    instance, lines = audit.instance, []
    if len(audit.seats) < instance.x:
        lines.append(
            f"Only the {len(audit.seats):,} candidates nearest the last seat were audited, of "
            f"{instance.x:,} (--nearest takes more)."
        )
    if len(audit.levels["add"]) < instance.max_level:
        lines.append(
            f"Bringing in over {counted(len(audit.levels['add']), 'new winner')} was not audited."
        )
    return lines + open_margins([m for action in COLUMNS for m in audit.margins(action)])
