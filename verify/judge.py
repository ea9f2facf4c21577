"""Holding results to their claims, and saying who is wrong where claims conflict."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import Any, NamedTuple

from unseat.election.instance import Instance
from unseat.election.result import Cutoffs, Result
from unseat.verify.certificate import MAX_CANDIDATES
from unseat.verify.checker.aims import Level
from unseat.verify.checker.claims import check_refutation
from unseat.verify.checker.contest import Contest, read_contest
from unseat.verify.checker.fields import Invalid
from unseat.verify.running.plugins.answers import seated_by
from unseat.verify.running.solvers import DEFAULT

CONFLICT = "conflict"
"""The cause where two untrusted solvers differ, and nothing says which is wrong."""


@dataclass(frozen=True)
class Disagreement:
    solver: str
    """The solver at fault, as far as the evidence tells."""
    cause: str
    """A few words that faults of one kind share."""
    why: str
    witness: str = ""
    """The other solver whose evidence or claim shows it, if it takes one."""

    def __str__(self) -> str:
        return f"{self.solver} {'may be' if self.cause == CONFLICT else 'is'} wrong: {self.why}"

    def to_dict(self) -> dict[str, Any]:
        return {"solver": self.solver, "cause": self.cause, "why": self.why}


class Judgement(NamedTuple):
    faults: list[Disagreement]
    checked: frozenset[str]
    """The solvers at fault, and those whose whole claim something else bears out."""
    recounted: frozenset[str]
    """The solvers whose ballots seat what they claim."""


class _Fact(NamedTuple):
    value: int
    source: str
    solver: str = ""


def is_vacuous(result: Result, instance: Instance) -> bool:
    """Whether a claim holds whatever k* is. Such a claim cannot be checked."""
    return result.lower <= 0 and result.upper >= instance.max_level


def judge(
    instance: Instance, results: Sequence[Result], known: int | None = None
) -> list[Disagreement]:
    return weigh(instance, results, known).faults


def weigh(instance: Instance, results: Sequence[Result], known: int | None = None) -> Judgement:
    """Recount all ballots and check all refutations. What survives convicts what differs."""
    found = []
    floors = [_Fact(0, "k* is never negative")]
    caps = [_Fact(instance.max_level, f"at most min(k, x − k) = {instance.max_level} can enter")]
    if known is not None:
        planted = _Fact(known, f"the instance was built to have k* = {known}")
        floors.append(planted)
        caps.append(planted)
    contest = read_contest(instance.to_dict()) if instance.x <= MAX_CANDIDATES else None
    seen: dict[object, int] = {}  # solvers often give the same ballots
    for result in results:
        if result.status == "crashed":
            cause = f"crash ({result.detail.partition(': ')[0]})"
            found.append(Disagreement(result.solver, cause, f"it crashed: {result.detail}"))
        elif contest:
            found += _examine(contest, result, floors, caps, seen)
    floor, cap = max(floors, key=lambda f: f.value), min(caps, key=lambda f: f.value)
    for result in results:
        if result.upper < floor.value:
            found.append(_wrong(result, "too low", floor.source, floor.solver))
        elif result.lower > cap.value:
            found.append(_wrong(result, "too high", cap.source, cap.solver))
        elif result.lower > result.upper:
            found.append(_wrong(result, "crossed bounds", "its lower bound is above its upper"))
    faults = _first_for_each([*found, *_conflicts(results, {fault.solver for fault in found})])
    wrong = frozenset(fault.solver for fault in faults)
    trusted = [r for r in results if r.solver in DEFAULT and r.solver not in wrong]

    def borne_out(result: Result) -> bool:
        others = [other for other in trusted if other is not result]
        low = result.lower <= floor.value or any(result.lower <= r.lower for r in others)
        high = result.upper >= cap.value or any(result.upper >= r.upper for r in others)
        return low and high and not is_vacuous(result, instance)

    checked = wrong.union(result.solver for result in results if borne_out(result))
    return Judgement(faults, checked, frozenset(fact.solver for fact in floors) - wrong)


def _examine(
    contest: Contest,
    result: Result,
    floors: list[_Fact],
    caps: list[_Fact],
    seen: dict[object, int],
) -> Iterator[Disagreement]:
    """Check a result's own evidence, and add what it proves to `floors` and `caps`."""
    name, level = result.solver, result.upper + 1
    cause = "failed recount"
    try:
        if result.ballots is not None:
            moves = result.ballots, result.removed
            if (seated := seen.get(moves)) is None:
                seated = seen[moves] = seated_by(contest, result)
            floors.append(_Fact(seated, f"the ballots of {name} seat {seated} on a recount", name))
            if seated < result.lower:
                yield _wrong(result, cause, f"its ballots seat {seated} on a recount")
        cause = "false refutation"
        refuted = result.refutation is not None and 0 < level <= contest.most
        if refuted and not check_refutation(contest, Level(level), result.refutation):
            proof = f"the checker confirms that level {level} is impossible, as {name} found"
            caps.append(_Fact(result.upper, proof, name))
    except Invalid as fault:
        yield _wrong(result, cause, str(fault))


def _conflicts(results: Sequence[Result], convicted: set[str]) -> Iterator[Disagreement]:
    """Report the conflicts that no evidence settles, against the less trusted solver."""
    for high, low in permutations((r for r in results if r.solver not in convicted), 2):
        if high.lower > low.upper:
            if high.solver not in DEFAULT and low.solver not in DEFAULT:
                yield _wrong(high, CONFLICT, f"{low.solver} claims k* ≤ {low.upper}", low.solver)
            elif _suspect(high.solver, low.solver) == high.solver:
                yield _wrong(high, "too high", f"{low.solver} attests k* ≤ {low.upper}", low.solver)
            else:
                yield _wrong(
                    low, "too low", f"{high.solver} attests k* ≥ {high.lower}", high.solver
                )


def judge_cutoffs(claims: Mapping[str, Sequence[Cutoffs]], m: int) -> list[Disagreement]:
    """Find the levels at which two solvers' claims about B_min or B_max cannot both hold."""
    found = []
    rows = {name: {row.level: row for row in levels} for name, levels in claims.items()}
    for high, low in permutations(rows, 2):
        for level in sorted(rows[high].keys() & rows[low].keys()):
            for end, at in (("B_min", 1), ("B_max", 2)):
                above: Any = rows[high][level][at]
                below: Any = rows[low][level][at]
                suspect = _suspect(high, low)
                if None not in (above.low, below.high) and above.low > below.high:
                    why = f"{high} puts it at {above.low} or more, {low} at {below.high} or less"
                    cause = f"{end} too {'high' if suspect == high else 'low'}"
                    why, other = f"{end} of level {level}: {why}", low if suspect == high else high
                    found.append(Disagreement(suspect, cause, why, other))
                elif (high, low) == ("flow", "bound") and m != 1:
                    limit = "low" if end == "B_min" else "high"
                    if getattr(above, limit) != getattr(below, limit):
                        why = f"{end} of level {level}: the flow does not equal the closed form"
                        found.append(Disagreement(high, f"{end} differs from the bound", why, low))
    return _first_for_each(found)


def _suspect(first: str, second: str) -> str:
    """Trust enumeration most, then the shipped solvers in the table's order."""
    order = ("enumerate", *DEFAULT)
    return max(first, second, key=lambda name: order.index(name) if name in order else len(order))


def _wrong(result: Result, cause: str, evidence: str, witness: str = "") -> Disagreement:
    claim = (
        f"{result.lower} ≤ k* ≤ {result.upper}"
        if result.k_star is None
        else f"k* = {result.k_star}"
    )
    return Disagreement(result.solver, cause, f"it claims {claim}, but {evidence}", witness)


def _first_for_each(found: Sequence[Disagreement]) -> list[Disagreement]:
    first: dict[str, Disagreement] = {}
    for fault in found:
        first.setdefault(fault.solver, fault)
    return list(first.values())
