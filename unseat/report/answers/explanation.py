"""An answer in words, for a reader who has not seen the paper."""

from collections.abc import Iterator, Sequence

from unseat.election.ballots import Ballot, final_scores, final_standings
from unseat.election.deadline import INTERRUPTED
from unseat.election.instance import Instance
from unseat.election.orders import Pack
from unseat.election.result import Margin, Result
from unseat.election.sequences import LONG
from unseat.report import assumptions
from unseat.report.answers.impossibility import impossibility
from unseat.report.render.text import MOST_NAMES, counted, names, number, plain

MOST_BALLOTS = 8


def answer(instance: Instance, result: Result, proven: bool) -> str:
    """State the claim. `proven` is False for a solver that is only taken at its word."""
    lower, upper = result.lower, result.upper
    if result.status != "ok" and (lower, upper) == (0, instance.max_level):
        status = "" if result.detail == INTERRUPTED else f" ({result.status})"
        return f"No answer from {plain(result.solver)}{status}: {plain(result.detail)}."
    if lower == upper:
        count = f"{lower:,}" if lower else "none"
    elif result.claim == "lower bound":
        count = f"at least {lower:,}"
    else:
        count = f"at least {lower:,} and at most {upper:,}" if lower else f"at most {upper:,}"
    claim = f"can force out {count} of the {counted(instance.k, 'winner')}"
    if not proven:
        return f"{plain(result.solver)} claims, with no proof, that the coalition {claim}."
    complete = not instance.truncate and instance.action != "delete"
    who = "With complete ballots, the coalition" if complete else "The coalition"
    if lower == upper:
        return f"{who} {claim}{', and no more' if 0 < lower < instance.k else ''}."
    cause = result.detail or f"{result.solver} gives only a bound"
    return f"{who} {claim}. The exact number is open: {plain(cause)}."


def outcome(instance: Instance, found: Result | Margin) -> tuple[list[int], list[int]]:
    """Return the totals and the standings after an answer's ballots."""
    totals = final_scores(instance, found.ballots or (), found.removed)
    if isinstance(found, Margin) and found.goal:
        return totals, found.goal.standings(instance, totals)
    return totals, final_standings(instance, totals)


def changes(instance: Instance, found: Result | Margin) -> Iterator[str]:
    """Name who enters and who leaves, with their scores before and after."""
    totals, standings = outcome(instance, found)
    before, after = set(instance.standings()[: instance.k]), set(standings[: instance.k])
    for verb, movers in (("Enters", after - before), ("Leaves", before - after)):
        listed = [c for c in standings if c in movers]
        for c in listed[:MOST_NAMES]:
            old, new = (number(instance.unscaled(s[c])) for s in (instance.scores, totals))
            yield f"  {verb}  {plain(instance.name(c))} ({old} → {new})"
        if len(listed) > MOST_NAMES:
            yield f"  {verb}  {len(listed) - MOST_NAMES:,} more"


def moves(instance: Instance, found: Result | Margin) -> list[list[str]]:
    """Say which ballots go and which come, each list under its title."""
    removed = [list(_removals(instance, found.removed))] if found.removed else []
    return removed + ([list(_voting(instance, found.ballots))] if found.ballots else [])


def _removals(instance: Instance, removed: Sequence[Pack]) -> Iterator[str]:
    yield "Honest ballots to remove"
    packs = sorted(removed, key=lambda pack: -pack.count)
    for count, order in packs[:MOST_BALLOTS]:
        groups = (
            " = ".join(plain(instance.name(c)) for c in group) for group in order[:MOST_NAMES]
        )
        ranking = " > ".join([*groups, *["…"] * (len(order) > MOST_NAMES)])
        yield f"  {counted(count, 'ballot')}: {ranking or 'blank'}"
    yield from _the_rest([pack.count for pack in packs])


def _voting(instance: Instance, ballots: Sequence[Ballot]) -> Iterator[str]:
    yield "How the coalition votes" if instance.action == "add" else "Ballots to put in"
    for ballot in ballots[:MOST_BALLOTS]:
        bloc = f" of bloc {ballot.bloc + 1}" if instance.coalition else ""
        yield f"  {counted(ballot.count, 'ballot')}{bloc}"
        if ballot.truncated:
            yield f"    only:   {names(instance, ballot.top) or 'nobody'}"
            continue
        for label, end in (("top:   ", ballot.top), ("bottom:", ballot.bottom)):
            if end:
                yield f"    {label} {names(instance, end)}"
    yield from _the_rest([ballot.count for ballot in ballots])
    if any(not b.truncated and len(b.top) + len(b.bottom) < instance.x for b in ballots):
        yield "  Each list runs from higher to lower. The rest go between, in the file's order."


def _the_rest(counts: Sequence[int]) -> Iterator[str]:
    if rest := counts[MOST_BALLOTS:]:
        voters = counted(sum(rest), "more ballot")
        yield f"  {voters} in {counted(len(rest), 'other order')} (--json lists them all)"


def explain(
    instance: Instance, result: Result, proven: bool, caveats: Sequence[str] = ()
) -> list[list[str]]:
    """Return paragraphs of lines."""
    paragraphs = [[answer(instance, result, proven), *caveats, *assumptions.stated(instance)]]
    if result.ballots is not None and result.lower:
        if instance.x < LONG:
            paragraphs.append(list(changes(instance, result)))
        paragraphs += moves(instance, result)
    if proven:
        paragraphs.append(list(impossibility(instance, result)))
    return [lines for lines in paragraphs if lines]
