"""The smallest coalition that reaches each level.

Success is monotone in m: one more ballot with the rising side on top and the falling side at the
bottom keeps them apart. Unless all points are equal it also widens the gap on average, so some
coalition succeeds.
"""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import count

from unseat.election.deadline import Deadline
from unseat.election.instance import Instance
from unseat.election.result import Margin, Refusal
from unseat.election.sequences import IntArray
from unseat.oracle.bound import closed_form_refutation
from unseat.oracle.boundary import Boundary, Contenders, near_last_seat
from unseat.oracle.narrowing import narrow
from unseat.oracle.separation import Separation
from unseat.oracle.sizing import Pools, fewest_ballots


class CoalitionSearch:
    """Looks for the fewest ballots that put all of `rising` ahead of all of `falling`."""

    def __init__(
        self, instance: Instance, scores: IntArray, rising: IntArray, falling: IntArray, name: str
    ) -> None:
        self._name = name
        self._sizes = len(rising), len(falling)
        self._contenders = Contenders(instance, scores, rising, falling)
        self._boundaries: dict[int, Boundary] = {}
        up, down = self._contenders.up, self._contenders.down
        if int(up.base[-1]) + int(down.base[-1]) >= 1:
            self.margin = Margin(0, 0, ())
        elif instance.points[0] == instance.least(instance.points):
            self.margin = Margin(None)
        else:
            fewest = fewest_ballots(Pools(up.base, *up.rungs), Pools(down.base, *down.rungs))
            refuted = self._last_to_fail(max(fewest - 1, 0))
            reasons = closed_form_refutation(self._boundary(refuted), *self._sizes)
            self.margin = Margin(refuted + 1, refutation=reasons)

    def _boundary(self, m: int) -> Boundary:
        if m not in self._boundaries:
            self._boundaries[m] = Boundary(self._contenders, [m])
        return self._boundaries[m]

    def _separation(self, m: int) -> Separation:
        return Separation(self._boundary(m), *self._sizes)

    def _last_to_fail(self, low: int) -> int:
        """From a size that the closed form refutes, find one whose next size it does not."""
        high = low + 1
        while not self._boundary(high).passes(*self._sizes):
            low, high = high, high + 2 * (high - low)
        while high - low > 1:
            middle = (low + high) // 2
            passes = self._boundary(middle).passes(*self._sizes)
            low, high = (low, middle) if passes else (middle, high)
        return low

    def push(self, efforts: Iterable[int], deadline: Deadline) -> None:
        """Tighten the margin until it is exact, or the efforts or the time run out."""
        known = self.margin
        if known.lower is None or known.m is not None:
            return
        with suppress(Refusal):
            deadline.report(self._name, known.lower, known.upper)
            trials = narrow(self._separation, known.lower - 1, known.upper, efforts, deadline)
            for m, trial in trials:
                if trial.feasible:
                    known = replace(known, upper=m, ballots=trial.ballots())
                else:
                    known = replace(known, lower=m + 1, refutation=trial.refutation())
                deadline.report(self._name, known.lower or 0, known.upper)
        self.margin = replace(known, status="timeout" if known.m is None else "ok")


def settle(starts: Sequence[Callable[[], CoalitionSearch]], deadline: Deadline) -> list[Margin]:
    """Make a quick pass over all searches, then share the time left among those that resist."""
    found = [Margin(0, status="timeout")] * len(starts)
    resisting = {}
    for place, start in enumerate(starts):
        if deadline.expired:
            break
        search = start()
        search.push([1], deadline)
        if search.margin.status == "ok":
            found[place] = search.margin
        else:
            resisting[place] = search
    for done, (place, search) in enumerate(resisting.items()):
        share = Deadline(deadline.remaining / (len(resisting) - done))
        search.push(count(2), share)
        found[place] = search.margin
    return found


def margins(instance: Instance, levels: Sequence[int], deadline: Deadline) -> list[Margin]:
    scores, outsiders, winners = near_last_seat(instance, max(levels))
    starts = [
        partial(CoalitionSearch, instance, scores, outsiders[:n], winners[:n], f"level {n}")
        for n in levels
    ]
    found = settle(starts, deadline)
    return [replace(margin, level=level) for level, margin in zip(levels, found, strict=True)]
