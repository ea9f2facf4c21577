"""What `unseat.audit` returns."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from unseat.election.instance import ACTIONS
from unseat.oracle.audit import Audit
from unseat.report import assumptions
from unseat.report.audit import views as audit_views
from unseat.report.render.report import Report
from unseat.report.render.table import Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class AuditReport(Audit, Report):
    def __repr__(self) -> str:
        return f"<Audit: {' '.join(audit_views.finding(self))}>"

    def summary(self) -> Sequence[str]:
        assumed = f"{audit_views.tie_meaning(self)} {audit_views.stopping(self)}"
        finding = " ".join(audit_views.finding(self))
        return [
            finding,
            *assumptions.last_seat_tie(self.instance),
            assumed,
            *audit_views.counting(self),
            *audit_views.caveats(self),
        ]

    def table(self) -> Table:
        return audit_views.seats_table(self)

    def records(self) -> Sequence[Mapping[str, Any]]:
        return seat_records(self)

    def page(self) -> str:
        from unseat.report.audit.page import audit_page

        return audit_page(self)

    def plot(self) -> Figure:
        from unseat.report.audit.page import seats_figure

        return seats_figure(self)


def seat_records(audit: Audit) -> list[dict[str, Any]]:
    """Give a flat row for each audited candidate, best first."""
    seats, records = audit.to_dict()["seats"], []
    for seat in (seats[c] for c in audit.seats):
        record = {key: seat[key] for key in ("candidate", "score", "seated")}
        for action in ACTIONS:
            record[action] = seat[action]["m"]
            record |= {f"{action}_{key}": seat[action][key] for key in ("lower", "upper", "status")}
        records.append(record)
    return records
