"""One integer program for each level, written in PuLP and solved by HiGHS or another engine.

At least ℓ outsiders are seated exactly when some ℓ outsiders each finish ahead of some ℓ
winners. Swapping two candidates on every ballot shows that the strongest outsiders and the
weakest winners serve whenever any do. So the program needs no cutoff, no indicator and no
big-M coefficient, which is where floating-point engines go wrong.
"""

from itertools import product
from typing import Any, NamedTuple

import pulp

from unseat.election.ballots import Ballot, recount
from unseat.election.deadline import Deadline
from unseat.election.errors import InputError
from unseat.election.instance import Instance
from unseat.election.result import Claim, Refusal, Result
from unseat.reference import engines
from unseat.reference.reduction import Ladder, Reduced, reduce, split_into_ballots

MAX_COUNTS = 60_000
MAX_RUNG = 10**5
"""Beyond this, an engine's tolerance on whole numbers is worth a point."""
MAX_GAIN = 10**8 - 1
"""Some engines write their solutions with eight digits."""


class _Found(NamedTuple):
    verdict: engines.Verdict
    ballots: tuple[Ballot, ...] | None = None


def solve(instance: Instance, deadline: Deadline, engine: str = engines.DEFAULT_ENGINE) -> Result:
    """Bisect the levels. Ballots raise the lower bound.

    "Infeasible" lowers the upper bound only in the range where the engine has been tested.
    Elsewhere it only steers the search, and the claim is that of the ballots alone.
    """
    try:
        engine = engines.require_engine(engine)
    except InputError as error:
        raise Refusal("unavailable", str(error)) from None
    election = _reduced(instance)
    doubt = _doubt(engine, election)
    order = instance.standings()
    ballots = tuple(
        Ballot(ladder.size, tuple(reversed(order)), bloc=ladder.bloc) for ladder in election.ladders
    )
    lower = recount(instance, ballots)
    upper = hope = instance.max_level if election.reach else lower
    while lower < hope:
        level = (lower + hope + 1) // 2
        entering, leaving = order[instance.k :][:level], order[: instance.k][-level:]
        try:
            found = _overtake(election, entering, leaving, engine, deadline)
        except Refusal as refusal:
            claim: Claim = "lower bound" if doubt else "exact"
            return Result(lower, upper, ballots, refusal.status, str(refusal), claim=claim)
        seats = 0 if found.ballots is None else recount(instance, found.ballots)
        if found.ballots is not None and seats > lower:
            ballots, lower = found.ballots, seats
        if found.verdict == "solved" and not doubt and not level <= seats <= upper:
            raise RuntimeError(f"{engine} claims level {level}, but its ballots win {seats}")
        if found.verdict == "infeasible" and not doubt:
            upper = level - 1
        if seats < level:
            hope = level - 1
    if lower == upper:
        return Result(lower, upper, ballots)
    why = f"{engine} found no ballots for level {lower + 1}, which proves nothing"
    return Result(lower, upper, ballots, "ok", f"{why}{doubt}", claim="lower bound")


def _reduced(instance: Instance) -> Reduced:
    if instance.truncate:
        raise Refusal("unsupported", "it takes complete ballots only")
    election = reduce(instance, MAX_COUNTS)
    if any(ladder.rungs[0] > MAX_RUNG for ladder in election.ladders):
        raise Refusal("too-large", f"the points pass {MAX_RUNG:,} even in lowest terms")
    if election.reach and max(election.reach, instance.m) > MAX_GAIN:
        raise Refusal("too-large", "the totals pass eight digits even in lowest terms")
    return election


def _doubt(engine: str, election: Reduced) -> str:
    """Say why the engine's "infeasible" does not count here, or nothing if it does."""
    if (tested := engines.TESTED.get(engine)) is None:
        return ": this engine has not been tested"
    points = max((ladder.rungs[0] for ladder in election.ladders), default=0)
    if tested.covers(engines.Range(len(election.base), points, election.reach)):
        return ""
    return (
        f": it is tested only up to {tested.candidates} candidates, "
        f"{tested.points:,} points a ballot and {tested.gain:,} in all"
    )


def _overtake(
    election: Reduced, entering: list[int], leaving: list[int], engine: str, deadline: Deadline
) -> _Found:
    """Find ballots that put all of `entering` ahead of all of `leaving`."""
    problem = pulp.LpProblem("level", pulp.LpMinimize)
    x = len(election.base)
    counts = [_add_counts(problem, ladder, x, engine, deadline) for ladder in election.ladders]
    gain = {}
    for candidate in entering + leaving:
        deadline.check()
        gain[candidate] = problem.add_variable(f"gain{candidate}", 0, election.reach, "Integer")
        problem += gain[candidate] == pulp.lpSum(
            rung * count
            for ladder, matrix in zip(election.ladders, counts, strict=True)
            for rung, count in zip(ladder.rungs, matrix[candidate], strict=True)
        )
    tie_place = {candidate: place for place, candidate in enumerate(election.tie_order)}
    for outsider, winner in product(entering, leaving):
        deadline.check()
        lead = election.base[winner] - election.base[outsider]
        if tie_place[winner] < tie_place[outsider]:
            lead += 1
        problem += gain[outsider] - gain[winner] >= min(lead, election.reach + 1)
    verdict = engines.run(problem, engine, deadline)
    if verdict != "solved":
        return _Found(verdict)
    values = [[[round(n.value() or 0) for n in row] for row in matrix] for matrix in counts]
    try:
        return _Found(verdict, split_into_ballots(election.ladders, values, deadline))
    except RuntimeError:  # an engine for linear programs alone returns fractions
        return _Found("unknown")


def _add_counts(
    problem: Any, ladder: Ladder, x: int, engine: str, deadline: Deadline
) -> list[list[Any]]:
    """Add a transport of the bloc's rungs to the candidates, who each take one from each ballot."""
    # The rows imply this bound, but CP-SAT needs it stated. A tested engine was tested without it.
    most = None if engine in engines.TESTED else ladder.size
    matrix = []
    for candidate in range(x):
        deadline.check()
        names = (f"n{ladder.bloc}_{candidate}_{rung}" for rung in ladder.rungs)
        matrix.append([problem.add_variable(name, 0, most, "Integer") for name in names])
        problem += pulp.lpSum(matrix[candidate]) == ladder.size
    for rung, width in enumerate(ladder.widths):
        problem += pulp.lpSum(row[rung] for row in matrix) == ladder.size * width
    return matrix
