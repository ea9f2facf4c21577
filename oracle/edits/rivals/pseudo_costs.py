"""Choosing the variable to split on, by how much earlier splits on it raised the optimum."""

from typing import NamedTuple

import numpy as np

from unseat.oracle.edits.lp.rows import Floats


class Push(NamedTuple):
    """A split moved a `variable` up or down by `distance`, from a point of so many `edits`."""

    variable: int
    up: bool
    distance: float
    edits: float


class PseudoCosts:
    """The average rise for each unit of distance, down (row 0) and up (row 1)."""

    def __init__(self, kinds: int, candidates: int) -> None:
        self._groups = slice(kinds), slice(kinds, None)
        self._rises = np.zeros((2, kinds + candidates))
        self._trials = np.zeros((2, kinds + candidates))

    def record(self, push: Push, edits: float) -> None:
        where = 1 if push.up else 0, push.variable
        self._rises[where] += max(edits - push.edits, 0) / max(push.distance, 0.1)
        self._trials[where] += 1

    def best(self, fractions: Floats) -> int:
        """Take the fractional variable that should raise both halves. An untried one is average."""
        costs = self._rises / np.maximum(self._trials, 1)
        for group in self._groups:
            rises, trials = self._rises[:, group], self._trials[:, group]
            average = (rises.sum(1) + 1) / (trials.sum(1) + 1)
            costs[:, group] = np.where(trials > 0, costs[:, group], average[:, None])
        scores = (costs[0] * fractions + 0.01) * (costs[1] * (1 - fractions) + 0.01)
        return int(np.where(fractions > 0, scores, 0).argmax())
