"""What the answers about one election share: its name, what was assumed, and a page."""

from __future__ import annotations

from collections.abc import Sequence
from typing import ClassVar, Self

from unseat.election.errors import InputError
from unseat.election.instance import Instance
from unseat.election.sequences import LONG
from unseat.report import assumptions
from unseat.report.answers import if_truncated
from unseat.report.render import page
from unseat.report.render.page import Html
from unseat.report.render.report import Report
from unseat.report.render.text import heading, sizes


class Answer(Report):
    """A result that knows its election, and so can show names and say what was assumed."""

    instance: Instance
    sized: ClassVar[bool] = False
    """Whether the question fixes the coalition's size."""

    def about(self, instance: Instance) -> Self:
        self.instance = instance
        return self

    def remarks(self) -> list[str]:
        """Return the sentences that a reader of the table needs."""
        return []

    def summary(self) -> list[str]:
        instance = self.instance
        return [
            heading(instance.origin.title, instance, self.sized),
            *assumptions.warnings(instance.origin.notes),
            *self.remarks(),
            *if_truncated.not_worked_out(instance),
            *assumptions.stated(instance),
        ]

    def page(self) -> str:
        from unseat.report.render.figure import render

        lead = [*self.remarks(), *if_truncated.not_worked_out(self.instance)]
        picture = page.figures((render(self.plot(), "svg"), "The table as a picture."))
        return election_page(self.instance, self.sized, lead, page.table(self.table()), picture)


def opening(instance: Instance) -> list[Html]:
    """Begin a page with what was counted, and with any reason to doubt that count."""
    warnings = assumptions.warnings(instance.origin.notes, flags=False)
    return [
        *map(page.warning, warnings),
        page.paragraph(" ".join(assumptions.count_in_words(instance))),
        *map(page.warning, assumptions.last_seat_tie(instance)),
    ]


def election_page(instance: Instance, sized: bool, lead: Sequence[str], *parts: Html) -> str:
    """Put a finding and its parts after the election's name and what was counted."""
    assumed = [
        ("Coalition", " ".join([assumptions.powers(instance), *assumptions.equal_ranks(instance)])),
        ("Tie-break", assumptions.tie_break(instance)),
    ]
    return page.page(
        instance.origin.title or "Election",
        page.subtitle(sizes(instance, sized)),
        *opening(instance),
        *map(page.lead, lead),
        page.facts([*assumptions.facts(instance), *assumed]),
        *parts,
    )


def require_listable(instance: Instance) -> None:
    if instance.x >= LONG:
        raise InputError(f"a page lists every candidate, so it takes fewer than {LONG:,}")
