"""What the public functions return: plain results that also know their election.

That lets them show names, and give a table, a plot and a page. `report` does that work, and is
imported only when it is asked for, which keeps a call that only wants the number quick.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Self

from unseat.election.election import Election
from unseat.election.instance import Instance
from unseat.election.numbers import Exact
from unseat.election.result import Level, Margin, Result
from unseat.report.render.report import Report

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from unseat.report.answers.sheets import Sheet
    from unseat.report.render.table import Table


class _OnSheet(Report):
    def _sheet(self) -> Sheet:
        raise NotImplementedError

    def table(self) -> Table:
        return self._sheet().table

    def summary(self) -> Sequence[str]:
        return self._sheet().summary

    def records(self) -> Sequence[Mapping[str, Any]]:
        return self._sheet().records

    def page(self) -> str:
        return self._sheet().page()

    def plot(self) -> Figure:
        return self._sheet().figure()


class Tally(list[Exact], _OnSheet):
    """The scores, in the order of `candidates`."""

    candidates: tuple[str, ...] | None
    title: str

    def of(self, election: Election) -> Self:
        self.candidates, self.title = election.candidates, election.title
        return self

    def _sheet(self) -> Sheet:
        from unseat.report.answers.sheets import tally_sheet

        return tally_sheet(self.title, self.candidates or [f"#{c}" for c in range(len(self))], self)


class _Answer(_OnSheet):
    instance: Instance
    _kind: str
    """Its row of `report.sheets.SHEETS`."""

    def about(self, instance: Instance) -> Self:
        self.instance = instance
        return self

    def _sheet(self) -> Sheet:
        from unseat.report.answers.sheets import SHEETS

        return SHEETS[self._kind](self.instance, self)


@dataclass(frozen=True, eq=False)
class Solution(Result, _Answer):
    _kind = "solution"
    instance: Instance = field(kw_only=True, repr=False)


@dataclass(frozen=True, eq=False)
class Target(Margin, _Answer):
    _kind = "target"
    instance: Instance = field(kw_only=True, repr=False)


class Margins(list[Margin], _Answer):
    _kind = "margins"


class Sweep(dict[int, Result], _Answer):
    _kind = "sweep"


class Envelope(list[Level], _Answer):
    _kind = "envelope"
