"""Is the closed form exact for a rule on x candidates?"""

from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import combinations, islice
from math import gcd
from typing import Any

from unseat.election.deadline import Deadline
from unseat.election.instance import Instance
from unseat.election.result import Refusal
from unseat.oracle import bound, certified
from unseat.verify.cases.ingredients import Scope
from unseat.verify.cases.planted import tight_election
from unseat.verify.certificate import k_star_certificate
from unseat.verify.checker import check
from unseat.verify.fuzzing.campaign import Campaign, run_campaign
from unseat.verify.fuzzing.worker_task import Plan

POINTS_EACH = 20_000
"""The lattice points tried for one ladder and one m."""
SIZES = (1, 2, 3, 4)
REFERENCES = ("certified", "bound", "enumerate", "cpsat", "pulp", "flow")


@dataclass(frozen=True)
class Exactness:
    bound_exact: bool | None
    """None where no theorem applies and the search found no counterexample."""
    reason: str
    counterexample: Instance | None = None
    searched: tuple[dict[str, Any], ...] = ()
    """For each m, level and side: the lattice points tried, and whether those were all."""


@dataclass(frozen=True, kw_only=True)
class RuleCheck(Exactness):
    rule: str
    candidates: int
    references: Campaign
    """The references against `certified`, under this rule and on exactly these candidates."""
    allow_inexact: bool = False

    @property
    def passed(self) -> bool:
        return self.references.passed and (self.allow_inexact or self.bound_exact is not False)

    def __bool__(self) -> bool:
        return self.passed

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {
            "counterexample": self.counterexample and self.counterexample.to_dict(),
            "searched": list(self.searched),
            "references": self.references.to_dict(),
            "passed": self.passed,
        }


@dataclass(frozen=True)
class RuleChecks:
    """One check for each value of a rule's parameter, and each number of candidates."""

    sizes: tuple[RuleCheck, ...]

    @property
    def bound_exact(self) -> bool | None:
        verdicts = {size.bound_exact for size in self.sizes}
        return False if False in verdicts else None if None in verdicts else True

    @property
    def passed(self) -> bool:
        return all(size.passed for size in self.sizes)

    def __bool__(self) -> bool:
        return self.passed

    def to_dict(self) -> dict[str, Any]:
        sizes = [size.to_dict() for size in self.sizes]
        return {"bound_exact": self.bound_exact, "passed": self.passed, "sizes": sizes}


def check_points(
    rule: str, points: Sequence[int], m: int | None, cases: int, seed: int, seconds: float
) -> RuleCheck:
    """The references get at least half of the time. With no time, none of them is started."""
    deadline = Deadline(seconds)
    try:
        exactness = check_exactness(points, m, Deadline(seconds / 2))
        left = max(deadline.remaining, seconds / 2)
        references = run_references(points, cases if seconds else 0, seed, left)
    except KeyboardInterrupt:
        exactness = check_exactness(points, m, Deadline(0))
        references = replace(run_references(points, 0, seed, 0), interrupted=True)
    return RuleCheck(**vars(exactness), rule=rule, candidates=len(points), references=references)


def run_references(points: Sequence[int], cases: int, seed: int, seconds: float) -> Campaign:
    rules = [",".join(map(str, points))] if cases else []  # long points are slow to write and read
    scope = Scope(tuple(rules), len(points), min_candidates=len(points))
    plan = Plan(REFERENCES, scope, seed, time_limit=1.0, required=("certified",))
    return run_campaign(plan, cases, seconds)


def check_exactness(points: Sequence[int], m: int | None, deadline: Deadline) -> Exactness:
    """Cite a theorem, or search by rising m and level for totals that no ballots give."""
    half = len(points) // 2
    if m == 0:
        return Exactness(True, "With no ballots the closed form compares the honest scores.")
    if len(set(points[:half])) <= 2 and len(set(points[-half:])) <= 2:
        return Exactness(
            True,
            "The top half of the points has at most two values, and so has the bottom. By the "
            "Gale–Ryser theorem the prefix inequalities are then sufficient, for every k and m.",
        )
    searched: list[dict[str, Any]] = []
    with suppress(Refusal):
        for size in SIZES if m is None else (m,):
            for level in range(3, half + 1):
                for side in ("top", "bottom"):
                    row = {"m": size, "level": level, "side": side, "points": 0, "complete": False}
                    searched.append(row)
                    if found := _search(points, row, deadline):
                        return replace(found, searched=tuple(searched))
    tried = sum(row["points"] for row in searched)
    sizes = f"m ≤ {searched[-1]['m']}" if m is None else f"m = {m}"
    reason = (
        f"No theorem applies, and none of {tried:,} lattice points is a counterexample "
        f"({sizes}, levels up to {max(row['level'] for row in searched)})."
    )
    if deadline.expired:
        reason += " Time ran out before the search did."
    return Exactness(None, reason, searched=tuple(searched))


def _search(points: Sequence[int], row: dict[str, Any], deadline: Deadline) -> Exactness | None:
    m, level, top = row["m"], row["level"], row["side"] == "top"
    highest, lowest = points[:level], points[-level:]
    ladder, other = (highest, lowest) if top else (lowest, highest)
    if len(set(ladder)) <= 2:
        row["complete"] = True
        return None
    fixed, lattice = [m * rung for rung in other], _lattice_points(ladder, m)
    for totals in islice(lattice, POINTS_EACH):
        gains, losses = (totals, fixed) if top else (fixed, totals)
        instance = tight_election(gains, losses, points, level, m)
        upper = bound.solve(instance, deadline).upper
        truth = certified.solve(instance, deadline)
        if truth.k_star is not None and truth.k_star < upper:
            reason = (
                f"With m = {m}, the {row['side']} {level} points pass the test for the totals "
                f"{list(totals)}, which no ballots give. "
                f"The bound is {upper}, and k* is {truth.k_star}."
            )
            verdict = check(k_star_certificate(instance, truth))
            if not verdict.valid:
                raise RuntimeError(f"the checker rejects a counterexample: {verdict.reason}")
            if verdict.attested_by:
                reason += f" That rests on {' and '.join(verdict.attested_by)}."
            return Exactness(False, reason, instance)
        deadline.check()
        if truth.k_star is None:  # so this point, and the row, stay unsearched
            return None
        row["points"] += 1
    row["complete"] = next(lattice, None) is None
    return None


def _lattice_points(ladder: Sequence[int], m: int) -> Iterator[tuple[int, ...]]:
    """List the falling totals that pass the lattice test, nearest to the vertex first.

    Moving one step from a higher total to a lower reaches all that a vector majorizes (Muirhead).
    """
    step = gcd(*(rung - ladder[-1] for rung in ladder))
    vertex = tuple(m * rung for rung in ladder)
    seen, queue = {vertex}, deque([vertex])
    yield vertex
    while queue:
        totals = queue.popleft()
        for high, low in combinations(sorted(set(totals), reverse=True), 2):
            moved = list(totals)
            moved[totals.index(high)] -= step
            moved[totals.index(low)] += step
            point = tuple(sorted(moved, reverse=True))
            if point not in seen:
                seen.add(point)
                queue.append(point)
                yield point
