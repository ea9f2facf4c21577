"""Re-deriving the refutation of a level. docs/certificates.md has the argument."""

from itertools import accumulate
from math import gcd
from typing import Any

from unseat.verify.checker.count import Count, field, integer, require

Ladders = list[tuple[int, list[int]]]

ATTESTED = {"search": "the solver's exhaustive search", "cp-sat": "CP-SAT"}


def check_refutation(count: Count, level: int, refutation: Any, steps: int) -> list[str]:
    """Check that `level` is impossible, and return the solvers whose word that rests on."""
    require(integer(refutation, "level") == level, f"the refutation is not of level {level}")
    sides = _sides(count, level)
    ceilings = [integer(field(refutation, name), "ceiling") for name in sides]
    require(sum(ceilings) < 1, "the two ceilings leave room for the outsiders to pass")
    attesters = set()
    for (name, (bases, ladders)), ceiling in zip(sides.items(), ceilings, strict=True):
        proof = refutation[name]
        method = field(proof, "method")
        needs = sorted((ceiling + 1 - base for base in bases), reverse=True)
        if method == "prefix":
            require(_prefix_fails(needs, ladders, proof), f"the {name}' inequality does not hold")
        elif method == "pigeonhole":
            rest = _without_top(needs, ladders, integer(proof, "rungs"))
            require(_prefix_fails(*rest, proof), f"the {name}' inequality does not hold")
        elif method == "matching":
            require([size for size, _ in ladders] == [1], "matching needs exactly one ballot")
            unmet = any(need > rung for need, rung in zip(needs, ladders[0][1], strict=True))
            require(unmet, f"one ballot takes the {name} past their ceiling")
        else:
            require(isinstance(method, str) and method in ATTESTED, "the method is unknown")
            reachable = _reachable(needs, ladders, steps)
            require(not reachable, f"some ballots take the {name} past their ceiling")
            if reachable is None:
                attesters.add(ATTESTED[method])
    return sorted(attesters)


def _sides(count: Count, level: int) -> dict[str, tuple[list[int], Ladders]]:
    """Give each side's totals and falling ladders, with the tie-break folded in."""
    order, x = count.honest_order(), len(count.scores)
    unit = x if count.tie_break == "index" else 1

    def key(c: int, outsider: bool) -> int:
        if count.tie_break == "index":
            return count.scores[c] * x + x - 1 - c
        return count.scores[c] + (outsider and count.tie_break == "favour")

    blocs = [(size, points) for size, points in count.blocs if size]
    return {
        "outsiders": (
            [key(c, True) for c in order[count.k : count.k + level]],
            [(size, [unit * p for p in points[:level]]) for size, points in blocs],
        ),
        "winners": (
            [-key(c, False) for c in order[count.k - level : count.k]],
            [(size, [-unit * p for p in points[::-1][:level]]) for size, points in blocs],
        ),
    }


def _without_top(needs: list[int], ladders: Ladders, top: int) -> tuple[list[int], Ladders]:
    """Excuse the neediest, one for each of the ballots' `top` best rungs, and remove those."""
    excused = top * sum(size for size, _ in ladders)
    require(0 < excused < len(needs), "the number of rungs set aside is out of range")
    left = needs[excused:]
    return left, [(size, rungs[top : top + len(left)]) for size, rungs in ladders]


def _prefix_fails(needs: list[int], ladders: Ladders, proof: Any) -> bool:
    """Each target gets every ballot's lowest rung, and more only in multiples of the gcd."""
    targets = integer(proof, "targets")
    require(1 <= targets <= len(needs), "the inequality's number of targets is out of range")
    least = sum(size * rungs[-1] for size, rungs in ladders)
    step = gcd(*(rung - rungs[-1] for _, rungs in ladders for rung in rungs)) or 1
    need = sum(max(least, wanted + (least - wanted) % step) for wanted in needs[:targets])
    supply = sum(size * sum(rungs[:targets]) for size, rungs in ladders)
    return need > supply and (need, supply) == (integer(proof, "need"), integer(proof, "supply"))


def _reachable(needs: list[int], ladders: Ladders, steps: int) -> bool | None:
    """Try every way to deal each ballot in turn. Return None if that takes over `steps` steps."""
    least = sum(size * rungs[-1] for size, rungs in ladders)
    ladders = [(size, [rung - rungs[-1] for rung in rungs]) for size, rungs in ladders]
    left = [sum(size * rungs[at] for size, rungs in ladders) for at in range(len(needs))]
    states = {tuple(max(need - least, 0) for need in needs)}
    for size, rungs in ladders:
        for _ in range(size):
            left = [held - rung for held, rung in zip(left, rungs, strict=True)]
            supply = list(accumulate(left))
            partial: set[tuple[tuple[int, ...], ...]] = {((), s, tuple(rungs)) for s in states}
            for _ in needs:
                grown: set[tuple[tuple[int, ...], ...]] = set()
                for served, waiting, unused in partial:
                    steps -= len(unused) * (1 + len(needs) // 16)
                    if steps < 0:
                        return None
                    for at, rung in enumerate(unused):
                        done = tuple(sorted((*served, max(waiting[0] - rung, 0)), reverse=True))
                        rest = unused[:at] + unused[at + 1 :]
                        if _could_finish(done, waiting[1:], rest, supply):
                            grown.add((done, waiting[1:], rest))
                partial = grown
            states = {served for served, _, _ in partial}
            if not states or not any(min(states)):
                return bool(states)
    return any(not any(state) for state in states)


def _could_finish(
    served: tuple[int, ...], waiting: tuple[int, ...], unused: tuple[int, ...], supply: list[int]
) -> bool:
    """Give the best unused rungs to the neediest: no other way leaves smaller prefix sums."""
    best = [max(need - rung, 0) for need, rung in zip(waiting, unused, strict=True)]
    sums = accumulate(sorted([*served, *best], reverse=True))
    return all(need <= held for need, held in zip(sums, supply, strict=True))
