"""How an audit spends its time."""

import json
import time
import warnings
from collections.abc import Iterator
from pathlib import Path

import unseat
from benchmarks.measure import Row, duration, share
from unseat.api.audit import AUDIT_TIME_LIMIT, NEAREST, audit_instance
from unseat.election.deadline import Deadline
from unseat.election.storage import to_json
from unseat.oracle.audit_schedule import Auditor


def _read(path: Path) -> unseat.Election:
    with warnings.catch_warnings(action="ignore"):
        return unseat.read(path)


def headlines(data: Path) -> Iterator[Row]:
    """Time the headline of each file that can be read without flags: Borda, and up to 10 seats."""
    times, proven = {}, 0
    for path in sorted(data.glob("*/*")):
        try:
            election = _read(path)
            k = election.k or min(max(election.x // 3, 1), 10)
            start = time.process_time()
            instance = audit_instance(election, "borda", k)
        except unseat.InputError:
            continue
        proven += (
            Auditor(instance, NEAREST, Deadline(AUDIT_TIME_LIMIT)).headline().closest_is_proven
        )
        times[str(path.relative_to(data))] = time.process_time() - start
    slowest = max(times, key=times.__getitem__)
    remark = f"; the slowest, {slowest}, in {duration(times[slowest])}"
    quick = sum(seconds <= 2 for seconds in times.values())
    yield share("Headlines within 2 s of CPU after reading", quick, len(times), 1, remark)
    yield share("Headlines whose closest seat is proven", proven, len(times), 1)


def springburn(data: Path) -> Iterator[Row]:
    election = _read(data / "blt" / "glasgow_2007_springburn.blt")
    start = time.perf_counter()
    found = unseat.audit(election, "borda")
    seconds = time.perf_counter() - start
    margins = [margin for action in found.actions for margin in found.margins(action)]
    exact = sum(margin.status == "ok" for margin in margins)
    measured = f"{duration(seconds)}, with {exact} of {len(margins)} figures exact"
    yield Row("A whole audit of Springburn", measured, "under 15 s", seconds < 15)


def long_lists(data: Path) -> Iterator[Row]:
    """Audit each long list with the defaults, and check its certificate strictly."""
    seats, levels = [], []
    for case in json.loads((data.parent / "cases" / "seats.json").read_text()):
        if not case["file"].startswith("long-lists/"):
            continue
        election, start = _read(data.parent / case["file"]), time.perf_counter()
        found = unseat.audit(election, case["rule"], case["k"])
        seconds, certificate = time.perf_counter() - start, unseat.certificate(found)
        own = [margin.status == "ok" for seat in found.seats.values() for margin in seat.values()]
        by_level = [margin.status == "ok" for action in found.levels.values() for margin in action]
        measured = (
            f"{duration(seconds)}: {sum(own)} of {len(own)} seats' margins, {sum(by_level)} of "
            f"{len(by_level)} levels', certificate {len(to_json(certificate)) / 1e6:.1f} MB"
        )
        valid = unseat.check(certificate, election, strict=True).valid
        yield Row(f"An audit of {Path(case['file']).name}", measured, "strictly valid", valid)
        seats += own
        levels += by_level
    yield share("Seats of the long lists settled, under each action", sum(seats), len(seats), 1)
    yield share("Their levels settled", sum(levels), len(levels), 0.9)
