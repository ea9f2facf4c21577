"""The certified solver against the references, and on real elections."""

import json
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import permutations
from math import log10
from pathlib import Path
from random import Random

import unseat
from benchmarks.measure import Row, share
from unseat import Instance
from unseat.election.deadline import Deadline
from unseat.election.places import PlaceRange
from unseat.election.result import Refusal
from unseat.oracle.places import place_ranges, searched_ranges
from unseat.reference.engines import TESTED, Range
from unseat.reference.places import enumerated_places, enumerated_ways
from unseat.verify import checker
from unseat.verify.cases.generators import draw_case
from unseat.verify.cases.ingredients import Case, Scope, clustered_points
from unseat.verify.cases.planted import planted_totals, seats_as_meant, tight_election
from unseat.verify.certificate import ranks_certificate
from unseat.verify.judge import judge

SMALL = Scope(max_candidates=7, max_m=4)
ORDINAL = (".soc", ".soi", ".toc", ".toi")


def agreement(solver: str, cases: int, scope: Scope = SMALL) -> Counter[str]:
    """Draw until `solver` has answered `cases` instances, and count what was seen.

    To agree, both answers must also pass the checker and any planted answer. Others are printed.
    """
    rng, seen = Random(solver), Counter[str]()
    while seen["answered"] < cases:
        case = draw_case(rng, scope)
        instance = case.instance
        theirs = unseat.solve(instance, solver=solver)
        if theirs.status in ("too-large", "unsupported"):
            seen["declined"] += 1
            continue
        ours = unseat.solve(instance)
        faults = judge(instance, [ours, theirs], case.known)
        exact = theirs.k_star is not None or theirs.claim != "exact"
        within = ours.k_star is not None and theirs.lower <= ours.k_star <= theirs.upper
        seen["answered"] += 1
        if theirs.status == "ok" and exact and within and not faults:
            seen["agreed"] += 1
        else:
            claims = [(r.solver, r.status, r.lower, r.upper) for r in (ours, theirs)]
            print(*claims, *faults, json.dumps(instance.to_dict()), file=sys.stderr)
        seen["truncated"] += instance.truncate
        seen["k* ≥ 2"] += theirs.lower >= 2
        seen["m = 0"] += instance.m == 0
        seen["all tied"] += len(set(instance.scores)) == 1
    return seen


def random_instances() -> Iterator[Row]:
    for solver, cases in (("enumerate", 10_000), ("cpsat", 1000), ("pulp", 1000), ("flow", 1000)):
        seen = agreement(solver, cases)
        remark = f" ({seen['m = 0']} with m = 0, {seen['all tied']} all tied; "
        remark += f"{seen['declined']:,} more declined)"
        yield share(f"`certified` agrees with `{solver}`", seen["agreed"], cases, 1, remark)


def _agreement_row(solver: str, cases: int, scope: Scope, kind: str) -> Row:
    seen = agreement(solver, cases, scope)
    remark = f" ({seen['truncated']:,} truncated, {seen['k* ≥ 2']:,} with k* ≥ 2; "
    remark += f"{seen['declined']:,} more declined)"
    return share(f"{kind}: `certified` equals `{solver}`", seen["agreed"], cases, 1, remark)


def truncated_ballots() -> Iterator[Row]:
    scope = replace(SMALL, max_candidates=6, truncate=True)
    for solver, cases in (("enumerate", 5000), ("cpsat", 500)):
        yield _agreement_row(solver, cases, scope, "Ballots that may stop early")


def edited_ballots() -> Iterator[Row]:
    for action in ("change", "delete"):
        for solver, cases in (("enumerate", 5000), ("cpsat", 500)):
            yield _agreement_row(solver, cases, Scope(action=action), f"`--action {action}`")
    for solver, cases in (("enumerate", 2000), ("cpsat", 200)):
        yield _agreement_row(solver, cases, Scope(["sum"], action="delete"), "`--rule sum`")


def places(cases: int = 2000) -> Iterator[Row]:
    """Every candidate's best and worst place must be settled, true and strictly checked."""
    trials = {
        "`--action add`, x ≤ 5, m ≤ 3": (Scope(max_candidates=5, max_m=3), None, cases),
        "`--action change`, the same": (Scope((), 5, 3, action="change"), None, cases),
        "`--action delete`, x ≤ 7, m ≤ 4": (replace(SMALL, action="delete"), None, cases),
        "The same, 10 to 40 candidates": (Scope(max_m=4, action="delete"), "long", cases // 20),
        "`--rule sum`, x ≤ 12": (Scope(["sum"], 12, action="delete"), None, cases // 4),
    }
    for kind, (scope, generator, wanted) in trials.items():
        rng, seen = Random(kind), Counter[str]()
        while seen["answered"] < wanted:
            instance = draw_case(rng, scope, generator).instance
            if instance.coalition:  # `ranks` takes voters who are all alike
                continue
            try:
                truth = enumerated_places(instance, Deadline(60))
            except Refusal:
                seen["declined"] += 1
                continue
            ranges = place_ranges(instance, Deadline(60))
            seen["answered"] += 1
            seen["moved"] += any(best < worst for best, worst in truth)
            if _are_true_and_checked(instance, ranges, truth):
                seen["agreed"] += 1
            else:
                print(truth, json.dumps(instance.to_dict()), file=sys.stderr)
        remark = f" (a place moves in {seen['moved']:,}; {seen['declined']:,} more declined)"
        yield share(f"{kind}: `ranks` equals enumeration", seen["agreed"], wanted, 1, remark)


def counted_places(cases: int = 5000) -> Iterator[Row]:
    """Every fifth case is a sum. The search, which small cases never reach, is tried beside it."""
    rng, seen = Random("counted"), Counter[str]()
    scopes = [replace(SMALL, action="delete")] * 4 + [Scope(["sum"], 12, action="delete")]
    while seen["answered"] < cases:
        instance = draw_case(rng, scopes[seen["answered"] % 5]).instance
        try:
            truth = enumerated_places(instance, Deadline(60))
            ways = enumerated_ways(instance, Deadline(60))
        except Refusal:
            seen["declined"] += 1
            continue
        counted = place_ranges(instance, Deadline(60))
        if counted[0].ways is None:
            seen["not counted"] += 1
            continue
        seen["answered"] += 1
        seen["moved"] += any(len(places) > 1 for places in ways)
        if [entry.ways for entry in counted] == ways and all(
            _are_true_and_checked(instance, ranges, truth)
            for ranges in (counted, searched_ranges(instance, Deadline(60)))
        ):
            seen["agreed"] += 1
        else:
            print(truth, ways, json.dumps(instance.to_dict()), file=sys.stderr)
    remark = f" ({seen['moved']:,} have more than one outcome; {seen['declined']:,} more declined, "
    remark += f"and {seen['not counted']:,} were searched and not counted)"
    yield share("The count equals enumeration, `ways` included", seen["agreed"], cases, 1, remark)


def _are_true_and_checked(
    instance: Instance, ranges: list[PlaceRange], truth: list[tuple[int, int]]
) -> bool:
    found = [(each.best.place, each.worst.place) for each in ranges]
    written = json.dumps(ranks_certificate(instance, ranges))
    return found == truth and checker.check(json.loads(written), strict=True).valid


def planted_within(limits: Range, seed: int) -> Case:
    """Plant the highest level with no slack. Sizes are spread by magnitude, up to the limits."""
    rng = Random(f"{limits}/{seed}")

    def up_to(low: int, high: int) -> int:
        return rng.choice(
            (high, *(round(10 ** rng.uniform(log10(low), log10(high))) for _ in "ab"))
        )

    while True:
        x, top = up_to(6, limits.candidates), up_to(4, limits.points)
        values = [0, rng.choice((1, top)), *(rng.randint(0, top) for _ in range(x))]
        values = values[: rng.choice((2, 4, x))]
        points = tuple(sorted((rng.choice(values) for _ in range(x)), reverse=True))
        points = clustered_points(rng, x, top) if rng.random() < 0.5 else points
        crowd = (limits.gain - 1) // max(points[0], 1)
        level, m = x // 2, up_to(5, crowd) if rng.random() < 0.3 else rng.randint(2, 9)
        gains, losses = (planted_totals(rng, side, m) for side in (points[:level], points[-level:]))
        instance = tight_election(gains, losses, points, level, m)
        if seats_as_meant(instance):
            return Case(replace(instance, scores=tuple(rng.sample(instance.scores, x))), level)


def _pulp_row(work: str, cases: Iterable[Case]) -> Row:
    seen = Counter[str]()
    for case in cases:
        result = unseat.solve(case.instance, solver="pulp", time_limit=0.25)
        answered = result.status in ("ok", "timeout")
        seen[
            "true" if answered and not judge(case.instance, [result], case.known) else "false"
        ] += 1
        seen["exact" if result.k_star is not None else result.status] += 1
    remark = f" ({seen['exact']:,} exact, {seen['ok']:,} only a lower bound, "
    remark += f"{seen['timeout']:,} out of time at 0.25 s)"
    total = seen["true"] + seen["false"]
    return share(f"`pulp` makes no false claim: {work}", seen["true"], total, 1, remark)


def pulp_range(cases: int = 2000) -> Iterator[Row]:
    """Test the range in which HiGHS's "infeasible" is believed. Every case here is feasible."""
    limits = TESTED["HiGHS"]
    work = f"planted, up to x = {limits.candidates}, points of {limits.points:,}"
    yield _pulp_row(work, (planted_within(limits, seed) for seed in range(cases)))


def pulp_large_points(cases: int = 3000) -> Iterator[Row]:
    planted = (planted_within(Range(10, 10**5, 10**7), seed) for seed in range(cases))
    yield _pulp_row("planted, with points up to 10⁵", planted)
    orders = permutations((30000, 90002, 9, 90001, 89999, 0))
    points = (30000, 29997, 3, 1, 0, 0)
    hard = (Case(Instance(scores, points, 3, 4), 3) for scores in orders)
    yield _pulp_row("every order of six candidates that misleads CBC", hard)


def real_elections(data: Path) -> Iterator[Row]:
    paths, good = [path for path in data.rglob("*") if path.suffix in ORDINAL], 0
    for path in paths:
        election = unseat.read(path)
        scores, k = election.tally("borda"), min(10, election.x // 2)
        for percent in range(1, 21):
            instance = unseat.make_instance(scores, "borda", k, election.voters * percent // 100)
            result = unseat.solve(instance)
            verdict = unseat.check(unseat.certificate(instance, result))
            good += result.k_star is not None and verdict.valid and not verdict.attested_by
    work = f"{len(paths)} PrefLib files at 1% to 20%: settled, and both bounds checked"
    yield share(work, good, 20 * len(paths), 1)
