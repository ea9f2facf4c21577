"""Changed and deleted ballots, on real elections and long lists."""

import json
import time
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from random import Random
from typing import Any

import unseat
from benchmarks.measure import Row, at_most, duration, faster, peak_bytes, race, share, timed
from unseat.election.deadline import Deadline
from unseat.election.election import Election
from unseat.election.goal import Goal
from unseat.election.instance import Action, Instance
from unseat.election.result import Margin
from unseat.oracle import actions
from unseat.reference.one_candidate import seat_margin

ACTIONS: tuple[Action, ...] = ("change", "delete")
MEATH = "preflib/00001-00000003.soi"
IRISH_SEATS = {"00001-00000001.soi": 4, "00001-00000002.soi": 3, "00001-00000003.soi": 5}
HARD_SEATS = {7: 18, 10: 15, 20: 18, 22: 21, 26: 20}
LIMIT, REFERENCE_LIMIT = 30, 120


def _margins(instance: Instance, seconds: float = LIMIT) -> list[Margin]:
    return actions.margins(instance, range(1, instance.max_level + 1), Deadline(seconds))


def _is_proven(instance: Instance, margins: Sequence[Margin]) -> bool:
    certificate = json.loads(json.dumps(unseat.certificate(instance, margins)))
    return unseat.check(certificate, strict=True).valid


def _is_narrow(margin: Margin) -> bool:
    if margin.lower is None or margin.upper is None:
        return margin.lower is None
    return margin.upper - margin.lower <= max(2, margin.lower // 1000)


def wards(data: Path) -> Iterator[Election]:
    """Glasgow's wards have three or four seats. Four gives the harder question."""
    for name, seats in IRISH_SEATS.items():
        yield replace(unseat.read(data / "preflib" / name), k=seats)
    for path in sorted(data.glob("preflib/00008-*.soi")):
        yield replace(unseat.read(path), k=4)
    yield from map(unseat.read, sorted(data.glob("blt/*_20*.blt")))


def real_elections(data: Path) -> Iterator[Row]:
    elections = list(wards(data))
    for action, least in zip(ACTIONS, (0.99, 0.95), strict=True):
        found: list[Margin] = []
        seconds, proven = [], 0
        for election in elections:
            instance = election.instance("borda", m=0, action=action)
            seconds.append(timed(lambda i=instance, to=found: to.extend(_margins(i))))
            proven += _is_proven(instance, found[-instance.max_level :])
        work = f"`{action}`, {len(elections)} Irish and Scottish elections, {LIMIT} s each"
        times = f", slowest file {duration(max(seconds))}, all {duration(sum(seconds))}"
        settled = sum(margin.status == "ok" for margin in found)
        yield share(f"{work}: levels settled", settled, len(found), least, times)
        yield share("Within 0.1% or 2 ballots", sum(map(_is_narrow, found)), len(found), 1)
        yield share("Certificates that pass a strict check", proven, len(elections), 1)


def against_cpsat(data: Path) -> Iterator[Row]:
    """The reference only has to confirm each margin: one size that fails, and one that succeeds."""
    election = unseat.read(data / MEATH)
    instance, found = election.instance("borda", 5, 0, action="change"), list[Margin]()
    ours, theirs = timed(lambda: found.extend(_margins(instance))), 0.0
    for m in (margin.upper - less for margin in found if margin.upper for less in (1, 0)):
        left = REFERENCE_LIMIT - theirs
        result = unseat.solve(replace(instance, m=m), solver="cpsat", time_limit=left)
        theirs += result.seconds if result.status == "ok" else left
        if theirs >= REFERENCE_LIMIT:
            break
    work = f"Meath's five `change` margins (`cpsat` has {REFERENCE_LIMIT} s to confirm them)"
    yield faster(work, ours, min(theirs, REFERENCE_LIMIT), "`cpsat`", 20)


def _every_seat(instance: Instance) -> list[Margin]:
    standings, nobody = instance.standings(), frozenset[int]()
    goals = [Goal(nobody, frozenset([c])) for c in standings[: instance.k]]
    goals += [Goal(frozenset([c]), nobody) for c in standings[instance.k :]]
    return actions.smallest_coalitions(instance, goals, Deadline(LIMIT)) + _margins(instance)


def every_seat(data: Path) -> Iterator[Row]:
    election = unseat.read(data / MEATH)
    for action in ACTIONS:
        instance = election.instance("borda", 5, 0, action=action, truncate=True)
        found: list[Margin] = []
        solving = timed(lambda i=instance, to=found: to.extend(_every_seat(i)))
        checking = timed(partial(_is_proven, instance, found))
        times = f", in {duration(solving)}, checked in {duration(checking)}"
        settled = sum(margin.status == "ok" for margin in found)
        yield share(f"Meath, `{action}`: seats and levels settled", settled, len(found), 1, times)


def growth(data: Path) -> Iterator[Row]:
    """Compare Meath with a random tenth of its voters, and with ten copies of each."""
    meath = unseat.read(data / MEATH)
    voters = [(1, order) for count, order in meath.orders or () for _ in range(count)]
    tenth = replace(meath, orders=Random(0).sample(voters, len(voters) // 10))
    tenfold = replace(meath, orders=[(10 * count, order) for count, order in meath.orders or ()])
    for action in ACTIONS:
        for name, pair in (("Meath", (meath, tenth)), ("Ten times Meath", (tenfold, meath))):
            large, small = (election.instance("borda", 5, 0, action=action) for election in pair)
            times = race(partial(_margins, large), partial(_margins, small), rounds=3)
            yield at_most(f"{name}, `{action}`: time", *times, "a tenth of the ballots", 12)
            ratio = peak_bytes(_margins, large) / peak_bytes(_margins, small)
            yield Row("Its peak memory", f"{ratio:.2f} ×", "≤ 12 × that of a tenth", ratio <= 12)


def listed_seats(data: Path) -> Iterator[tuple[Election, dict[str, Any]]]:
    for case in json.loads((data.parent / "cases" / "seats.json").read_text()):
        with warnings.catch_warnings(action="ignore"):
            yield unseat.read(data.parent / case["file"]), case


def seats_on_long_lists(data: Path) -> Iterator[Row]:
    """Ask `target` and the plain model for each seat in turn, and count processor time."""
    right = proven = seats = 0
    ours = theirs = 0.0
    for election, case in listed_seats(data):
        instance = election.instance(case["rule"], case["k"], 0, action="delete")
        for index, known in case["delete"].items():
            candidate, start = int(index), time.process_time()
            wins = candidate in instance.standings()[: instance.k]
            seat, remove = ([], [candidate]) if wins else ([candidate], [])
            found = unseat.target(
                election, case["rule"], case["k"], seat=seat, remove=remove, action="delete"
            )
            middle = time.process_time()
            seat_margin(instance, candidate, Deadline(REFERENCE_LIMIT))
            ours, theirs = ours + middle - start, theirs + time.process_time() - middle
            seats += 1
            right += (found.lower, found.upper) == (known, known)
            proven += _is_proven(instance, [found])
    yield share("Seats on long lists, by deletion: exact and as known", right, seats, 1)
    yield share("Their certificates that pass a strict check", proven, seats, 1)
    yield at_most("Their total time", ours, theirs, "the plain CP-SAT model", 1)


def five_hard_seats(data: Path) -> Iterator[Row]:
    """Outsiders who are far from the last seat. The sizes are those of the plain model."""
    election = unseat.read(data.parent / "long-lists" / "00034-00000001.soi")
    instance, known = election.instance("borda", 3, 0, action="delete"), HARD_SEATS
    found: list[Margin] = []
    ours, theirs = race(
        lambda: found.extend(unseat.target(instance, seat=[c]) for c in known),
        lambda: [seat_margin(instance, c, Deadline(REFERENCE_LIMIT)) for c in known],
        rounds=1,
    )
    right = sum(
        margin.m == size and _is_proven(instance, [margin])
        for margin, size in zip(found, known.values(), strict=True)
    )
    yield share("Five hard seats: exact, as known and strictly checked", right, len(known), 1)
    yield at_most("Their total time", ours, theirs, "the plain CP-SAT model", 2)


def long_lists() -> Iterator[Row]:
    rng = Random(0)
    for x, voters, k in ((100, 57, 20), (300, 1000, 10)):
        rankings = (sorted(range(x), key=lambda c, x=x: rng.gauss(c, x / 3)) for _ in range(voters))
        orders = [(1, tuple((c,) for c in ranking)) for ranking in rankings]
        for action in ACTIONS:
            instance = Election(tuple(map(str, range(x))), orders).instance(
                "borda", k, 0, action=action
            )
            found: list[Margin] = []
            seconds = timed(lambda i=instance, to=found: to.extend(_margins(i, 10)))
            work = f"`{action}`, {x} candidates, {voters:,} voters: levels settled in 10 s"
            remark = (
                f", after {duration(seconds)}; level {k} is {found[-1].lower} to {found[-1].upper}"
            )
            yield share(work, sum(margin.status == "ok" for margin in found), k, None, remark)
