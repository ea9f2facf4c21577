"""What `ranks` returns."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest
from typing import TYPE_CHECKING, Any

from unseat.election.by_candidate import index_of
from unseat.election.errors import InputError
from unseat.election.instance import Instance
from unseat.election.numbers import shown
from unseat.election.places import ExtremePlace, PlaceRange
from unseat.report import assumptions
from unseat.report.answers.voters import with_voters
from unseat.report.ranks import drops, sentences
from unseat.report.ranks.drops import DropsReport
from unseat.report.render import page
from unseat.report.render.page import Html
from unseat.report.render.report import Report
from unseat.report.render.table import ReportTable
from unseat.report.render.text import counted, interval, listing, number, plain

if TYPE_CHECKING:
    from matplotlib.figure import Figure


MOST_DROPS = 100
"""A page lists this many of the single voters."""


@dataclass(frozen=True, repr=False)
class RanksReport(Report):
    """Each candidate's `PlaceRange`, in the file's order. Look one up by name or index."""

    instance: Instance
    ranges: Sequence[PlaceRange]

    def __getitem__(self, candidate: str | int) -> PlaceRange:
        names = self.instance.candidates
        return self.ranges[index_of(candidate, names) if isinstance(candidate, str) else candidate]

    def __iter__(self) -> Iterator[PlaceRange]:
        return iter(self.ranges)

    def __contains__(self, name: object) -> bool:
        return name in (self.instance.candidates or ())

    def __len__(self) -> int:
        return len(self.ranges)

    @property
    def exact(self) -> bool:
        """Whether every best and worst place is settled."""
        return not sentences.open_ends(self.ranges)

    @cached_property
    def single_drops(self) -> DropsReport:
        """What dropping each single voter changes."""
        if self.instance.action == "add":
            raise InputError("single drops are listed under the actions delete and change")
        return DropsReport(self.instance)

    @property
    def _title(self) -> str:
        return self.instance.origin.title or "Best and worst places"

    def _sizes(self) -> str:
        voters, candidates = self.instance.origin.voters, counted(self.instance.x, "candidate")
        return candidates if voters is None else f"{candidates}, {counted(voters, 'voter')}"

    def heading(self) -> str:
        return f"{plain(self._title)}: {self._sizes()}"

    def findings(self) -> list[str]:
        return sentences.findings(self.instance, self.ranges)

    def caveats(self) -> list[str]:
        return sentences.caveats(self.instance, self.ranges)

    def brief(self) -> str:
        return f"{self._sizes()}. {self.findings()[0]}"

    def summary(self) -> list[str]:
        instance = self.instance
        opening = [
            *assumptions.warnings(instance.origin.notes),
            assumptions.rule_in_words(instance),
        ]
        return [self.heading(), *opening, *self.findings(), *self.caveats()]

    def table(self) -> ReportTable:
        """List the candidates best first, with the voters behind each end where they have names."""
        instance, rows = self.instance, []
        named = any(entry.best.voters or entry.worst.voters for entry in self)
        for c in instance.standings():
            entry = self.ranges[c]
            row = [f"{entry.place:,}", plain(instance.name(c))]
            row.append(number(instance.unscaled(instance.scores[c])))
            row += [interval(end.lower, end.upper) for end in (entry.best, entry.worst)]
            if named:
                row += [listing(end.voters) for end in (entry.best, entry.worst)]
            rows.append(row)
        headers = ["place", "candidate", "score", "best", "worst"]
        if named:
            verb = "drop" if instance.action == "delete" else "change"
            headers += [f"{verb} for best", f"{verb} for worst"]
        return ReportTable(headers, rows, (0, 2, 3, 4))

    def records(self) -> list[dict[str, Any]]:
        instance, rows = self.instance, []
        for c in instance.standings():
            entry, score = self.ranges[c], instance.unscaled(instance.scores[c])
            row: dict[str, Any] = {"candidate": instance.name(c), "score": score}
            row |= {"place": entry.place, "best": entry.best.place, "worst": entry.worst.place}
            for key, end in (("best", entry.best), ("worst", entry.worst)):
                row |= {f"{key}_lower": end.lower, f"{key}_upper": end.upper}
            if instance.origin.named_voters:
                row["best_voters"] = "; ".join(entry.best.voters)
                row["worst_voters"] = "; ".join(entry.worst.voters)
            rows.append(row)
        return rows

    def to_dict(self) -> dict[str, Any]:
        """Return the JSON of `unseat ranks --json`."""
        instance = self.instance
        ranks = [
            {
                "candidate": instance.name(c),
                "score": shown(instance.unscaled(instance.scores[c])),
                "place": entry.place,
                "best": self._end(entry.best),
                "worst": self._end(entry.worst),
            }
            for c, entry in enumerate(self)
        ]
        data = {"action": instance.action, "m": instance.m, "exact": self.exact, "ranks": ranks}
        if instance.action != "add":
            data["single_drops"] = self.single_drops.to_list()
        return data

    def _end(self, end: ExtremePlace) -> dict[str, Any]:
        data = with_voters(self.instance, end, end.to_dict())
        del data["refutation"]
        return data

    def plot(self) -> Figure:
        from unseat.report.ranks.chart import range_chart

        return range_chart(self.instance, self.ranges)

    def _picture(self) -> Html:
        from unseat.report.render.figure import render

        caption = "A bar runs from a candidate's best place to its worst. The dot is its place now."
        return page.figures((render(self.plot(), "svg"), caption))

    def notebook_parts(self) -> list[Html]:
        return [self._picture()]

    def page(self, commands: Sequence[str] = ()) -> str:
        """`commands` are those that check the proof."""
        instance = self.instance
        parts = [page.subtitle(self._sizes())]
        parts += map(page.warning, assumptions.warnings(instance.origin.notes, flags=False))
        parts.append(page.paragraph(assumptions.rule_in_words(instance)))
        parts += map(page.lead, self.findings())
        parts += [page.paragraph(assumptions.without_flags(line)) for line in self.caveats()]
        parts.append(self._picture())
        if instance.action != "add":
            table, remarks = self.single_drops.shortened(MOST_DROPS)
            parts += [
                page.heading(drops.TITLE),
                page.table(table, named=True),
                *map(page.paragraph, remarks),
            ]
        if counting := sentences.counting(instance):
            parts += [page.heading("How it was counted"), *map(page.paragraph, counting)]
        if commands:
            parts += [page.heading("Checking it"), page.preformatted(commands)]
        parts += [page.heading("Every candidate"), page.table(self._narrow_table(), named=True)]
        return page.page(self._title, *parts)

    def _narrow_table(self) -> ReportTable:
        """Fit the table on a phone, with the voters beside the place that they lead to."""
        how = "without" if self.instance.action == "delete" else "by changing"
        rows = []
        for place, name, score, best, worst, *voters in self.table().rows:
            ends = zip_longest((best, worst), voters)
            cells = [f"{end} ({how} {who})" if who else end for end, who in ends]
            rows.append([f"{place}. {name}", score, *cells])
        return ReportTable(("candidate", "score", "best place", "worst place"), rows, (1,))
