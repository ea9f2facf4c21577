"""Auditing a real result."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from math import inf
from typing import TYPE_CHECKING, Unpack

from unseat.api.argument_types import Conventions, Scores
from unseat.api.inputs import as_election, open_sized, seconds
from unseat.election.alternatives import alternatives
from unseat.election.deadline import Deadline
from unseat.election.errors import InputError
from unseat.election.instance import Instance
from unseat.election.numbers import whole
from unseat.election.rules import Rule
from unseat.election.sequences import LONG
from unseat.oracle import stopping_early

if TYPE_CHECKING:
    from unseat.oracle.audit import Audit
    from unseat.report.audit.report import AuditReport

AUDIT_TIME_LIMIT = 90.0
NARROW_SECONDS = 4.0
"""What ranges that are already narrow get, unless a time limit is given."""
NEAREST = 30


def audit(
    ballots: Scores,
    rule: Rule | None = None,
    k: int | None = None,
    *,
    nearest: int = NEAREST,
    time_limit: float | None = None,
    **conventions: Unpack[Conventions],
) -> AuditReport:
    """Find how many ballots, added, changed or deleted, would cost or win each candidate a seat.

    On a longer list, only the `nearest` candidates to the last seat are audited. Unless `truncate`
    says otherwise, the coalition's ballots may stop early if some honest ones do, or have equal
    ranks. Without a `time_limit` it takes up to 90 s, and stops once every range is narrow.

    >>> found = audit({("a", "b", "c"): 6, ("b", "a", "c"): 2}, "borda", k=1).seats["a"]
    >>> found["add"].m, found["change"].m, found["delete"].m
    (3, 2, 5)
    """
    return run_audit(audit_instance(ballots, rule, k, **conventions), nearest, time_limit)


def audit_instance(
    ballots: Scores, rule: Rule | None, k: int | None, **conventions: Unpack[Conventions]
) -> Instance:
    """Build the instance that holds the honest ballots, with the audit's own default `truncate`."""
    if conventions.get("action") is not None:
        raise InputError("an audit covers every action, so it takes none")
    truncate = conventions.get("truncate")
    conventions["action"] = "delete"
    instance = open_sized(ballots, rule, k, **conventions)
    if instance.x >= LONG:
        raise InputError(f"an audit takes fewer than {LONG:,} candidates: use margin and target")
    if not instance.worth.by_place:
        return instance
    obstacle = stopping_early.obstacle(instance)
    if truncate and obstacle:
        raise InputError(f"--truncate cannot be answered exactly {obstacle}")
    if truncate is None:
        truncate = stopping_early.voters_leave_gaps(instance) and not obstacle
    return replace(instance, action="add", truncate=truncate)


def run_audit(
    instance: Instance,
    nearest: int,
    time_limit: float | None,
    show_headline: Callable[[Audit], object] = lambda _: None,
) -> AuditReport:
    """`show_headline` is given the audit as it stands once the headline has been worked out."""
    from unseat.oracle.audit_schedule import Auditor
    from unseat.report.audit.report import AuditReport

    deadline = Deadline(AUDIT_TIME_LIMIT if time_limit is None else seconds(time_limit))
    auditor = Auditor(instance, whole(nearest, "nearest", 2), deadline)
    show_headline(auditor.headline())
    others = []
    if instance.worth.by_place:
        others = alternatives(as_election(replace(instance, truncate=False)), instance)
    found = auditor.finish(NARROW_SECONDS if time_limit is None else inf)
    return AuditReport(**vars(replace(found, alternatives=others)))
