"""Trees about edits that no solver would write.

A solver's leaves all hold. These are drawn at random on tiny elections, so many fail or hold by a
single point, and they mix the rules freely.
"""

import json
from random import Random
from typing import Any, NamedTuple

from unseat.verify import checker
from unseat.verify.cases.generators import draw_case
from unseat.verify.cases.ingredients import Scope

Json = dict[str, Any]


class Attempt(NamedTuple):
    """A certificate whose last row or step is new, and whether the Python checker accepts that."""

    step: str
    text: str
    holds: bool


def steps_hold(verdict: str) -> bool:
    """Both checkers give the same reason for a tree that is right so far."""
    return verdict.startswith("Valid") or "the tree leaves a case open" in verdict


def more_edits_needed(instance: Json, aim: Json, m: int, refutation: Json) -> Json:
    """State that more than `m` edits are needed."""
    level = {"level": aim["level"]} if "level" in aim else {}
    bounds = {"m": None, "lower": m + 1, "upper": None, "status": "timeout"}
    return {"instance": instance, "margins": [aim | bounds | {"refutation": level | refutation}]}


class RandomTree:
    """Grows a tree step by step. A step stays if the Python checker accepts it."""

    def __init__(self, rng: Random) -> None:
        scopes = [Scope(["sum"], 5, action="delete"), Scope(max_candidates=5, action="delete")]
        scopes += [Scope(max_candidates=5, action="change", truncate=t) for t in (False, True)]
        instance = draw_case(rng, rng.choice(scopes)).instance
        self._rng, self._instance, self._m = rng, instance.to_dict(), rng.randint(0, 3)
        self._x, self._kinds = instance.x, len(instance.honest_packs)
        self._changes = instance.action == "change"
        winners, outsiders = instance.standings()[: instance.k], instance.standings()[instance.k :]
        seat, remove = [rng.choice(outsiders)], [rng.choice(winners)]
        self._aim: Json = rng.choice(
            [
                {"level": rng.randint(1, instance.max_level)},
                {"seat": seat, "remove": []},
                {"seat": [], "remove": remove},
                {"seat": seat, "remove": remove, "strong": rng.random() < 0.5},
            ]
        )
        self._rows: list[Json] = []
        self._tree: list[Json] = []
        self._path: list[tuple[Json, bool]] = []
        self.attempts: list[Attempt] = []

    def grow(self) -> None:
        for _ in range(6):
            self._try("row", self._rows, self._row())
        for _ in range(40):
            is_split = self._rng.random() < (0.25 if self._path else 0.7)
            step = self._split() if is_split else self._leaf()
            if not self._try(step["step"], self._tree, step):
                continue
            if is_split:
                self._path.append((step, False))
                continue
            while self._path and self._path[-1][1]:
                self._path.pop()
            if not self._path:
                return
            self._path[-1] = (self._path[-1][0], True)

    def _try(self, kind: str, parts: list[Json], part: Json) -> bool:
        parts.append(part)
        refutation = {"rows": self._rows, "tree": self._tree}
        certificate = more_edits_needed(self._instance, self._aim, self._m, refutation)
        holds = steps_hold(checker.check(certificate).lines()[0])
        self.attempts.append(Attempt(kind, json.dumps(certificate), holds))
        if not holds:
            parts.pop()
        return holds

    def _some(self, choices: range | list[Any], most: int = 2) -> list[Any]:
        return self._rng.sample(choices, self._rng.randint(0, min(most, len(choices))))

    def _row(self) -> Json:
        above, below = self._rng.sample(range(self._x), 2)
        row, number = {"above": above, "below": below}, self._rng.randint
        cover = {"price": number(0, 2), "rest": number(1, 3), "divisor": number(1, 3)}
        return self._rng.choice([row, row | cover | {"full": self._some(range(self._kinds))}])

    def _split(self) -> Json:
        number, x = self._rng.randint, self._x
        step = self._rng.choice(["seat", "seat", "cutoff", "count", "count"])
        if step == "seat":
            return {"step": step, "candidate": number(0, x - 1)}
        if step == "cutoff":
            return {"step": step, "at_most": number(-2, 30)}
        removed = [
            [kind, self._rng.choice([1, 1, 2, -1])] for kind in self._some(range(self._kinds))
        ]
        placed = [
            [c, *sorted(self._rng.choices(range(x), k=2)), number(-2, 2)]
            for c in self._some(range(x), 2 if self._changes else 0)
        ]
        return {"step": step, "removed": removed, "placed": placed, "at_most": number(-1, 2)}

    def _leaf(self) -> Json:
        rng, number = self._rng, self._rng.randint
        if rng.random() < 0.25:
            return {"step": rng.choice(["miscount", "recount"])}
        sides = {True: list(self._aim.get("seat", [])), False: list(self._aim.get("remove", []))}
        depths: dict[str, list[int]] = {"seat": [], "cutoff": [], "count": []}
        for depth, (split, second) in enumerate(self._path):
            depths[split["step"]].append(depth)
            if split["step"] == "seat":
                sides[second].append(split["candidate"])
        leaf: Json = {"step": "weights", "totals": [], "cutoffs": []}
        for seated, unseated in zip(
            self._some(sides[True]), self._some(sides[False]), strict=False
        ):
            weight = number(1, 3)
            leaf["totals"] += [[seated, weight], [unseated, -weight]]
        for depth in self._some(depths["cutoff"]):
            named = self._some(sides[self._path[depth][1]])
            leaf["cutoffs"] += [[depth, c, number(1, 2)] for c in named]
        leaf["counts"] = [[depth, number(1, 3)] for depth in self._some(depths["count"])]
        if self._changes and rng.random() < 0.4:
            leaf["prices"] = [rng.choice([0, 0, 1, 2]) for _ in range(self._x)]
        if rng.random() < 0.5:
            leaf["rows"] = [[row, number(0, 2)] for row in self._some(range(len(self._rows)), 3)]
            leaf["pivots"] = self._some(sorted({*sides[True], *sides[False]}))
            leaf |= {"seat_price": number(-3, 3), "level_price": number(0, 2)}
        return leaf


def attempts(seed: object, count: int) -> list[Attempt]:
    rng, found = Random(f"trees/{seed}"), list[Attempt]()
    while len(found) < count:
        tree = RandomTree(rng)
        tree.grow()
        found += tree.attempts
    return found[:count]
