"""Auditing a real result."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Unpack

from unseat.api.argument_types import Conventions, Scores
from unseat.api.inputs import as_election, open_sized, seconds
from unseat.election.deadline import Deadline
from unseat.election.election import cannot_truncate
from unseat.election.errors import InputError
from unseat.election.numbers import whole
from unseat.election.rules import Rule
from unseat.election.sequences import LONG

if TYPE_CHECKING:
    from unseat.report.audit.report import AuditReport

AUDIT_TIME_LIMIT = 90.0
NEAREST = 30


def audit(
    ballots: Scores,
    rule: Rule | None = None,
    k: int | None = None,
    *,
    nearest: int = NEAREST,
    time_limit: float = AUDIT_TIME_LIMIT,
    **conventions: Unpack[Conventions],
) -> AuditReport:
    """Find how many ballots, added, changed or deleted, would cost or win each candidate a seat.

    On a longer list, only the `nearest` candidates to the last seat are audited. Unless `truncate`
    says otherwise, the coalition's ballots may stop early if some honest ones do.

    >>> found = audit({("a", "b", "c"): 6, ("b", "a", "c"): 2}, "borda", k=1).to_dict()["seats"][0]
    >>> found["seated"], found["add"]["m"], found["change"]["m"], found["delete"]["m"]
    (True, 3, 2, 5)
    """
    from unseat.election.alternatives import alternatives
    from unseat.oracle import audit as auditor
    from unseat.report.audit.report import AuditReport

    if conventions.get("action") is not None:
        raise InputError("an audit covers every action, so it takes none")
    most, deadline = whole(nearest, "nearest", 2), Deadline(seconds(time_limit))
    truncate = conventions.get("truncate")
    conventions["action"] = "delete" if truncate is None else "change"
    instance = open_sized(ballots, rule, k, **conventions)
    if instance.x >= LONG:
        raise InputError(f"an audit takes fewer than {LONG:,} candidates: use margin and target")
    if truncate is None:
        allowed = not cannot_truncate(instance.ties, instance.unranked, [instance.points])
        instance = replace(instance, truncate=instance.origin.partial and allowed)
    others = alternatives(as_election(replace(instance, truncate=False)), instance)
    found = auditor.audit(replace(instance, action="add"), others, most, deadline)
    return AuditReport(**vars(found))
