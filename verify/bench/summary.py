"""Each solver's figures over a run, and how two solvers compare on the same instances."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from itertools import combinations
from math import inf
from typing import Any, NamedTuple, TypeVar

from unseat.verify.bench.inference import Estimate, mean_gap, share, sign_test
from unseat.verify.bench.runs import Run

_K = TypeVar("_K", bound=Hashable)

PENALTY = 2
"""An instance that is not solved counts as this many time limits: the PAR2 of SAT competitions."""


class Summary(NamedTuple):
    solver: str
    instances: int
    answered: int
    """The runs that finished in time, and were not found wrong."""
    proven: int
    """The instances with a proven optimum. Only these count for `optimal` and `gap`."""
    optimal: int
    share: Estimate | None
    """`optimal` out of `proven`, so that declining a hard instance gains nothing."""
    gap: Estimate | None
    timeouts: int
    declined: int
    wrong: int
    """The crashes and the refuted claims."""
    seconds: float
    par2: float
    """The mean seconds, with the penalty for each answer that is not known to be optimal."""

    def to_dict(self) -> dict[str, Any]:
        data = self._asdict()
        for field, key in (("share", "share_optimal"), ("gap", "mean_gap")):
            value, *ends = data.pop(field) or [None]
            data |= {key: value, f"{key}_interval": ends or None}
        return data


class Pair(NamedTuple):
    """On how many instances `solver` came closer to the optimum than `rival`, as close, or less."""

    solver: str
    rival: str
    wins: int
    ties: int
    losses: int
    elections_won: int
    """The elections in which it had more wins than losses."""
    elections_lost: int
    p: float
    """The sign test of those two counts."""


def grouped(runs: Iterable[Run], key: Callable[[Run], _K]) -> dict[_K, list[Run]]:
    """Split runs, in order of first appearance."""
    groups: dict[_K, list[Run]] = {}
    for run in runs:
        groups.setdefault(key(run), []).append(run)
    return groups


def by_solver(runs: Iterable[Run]) -> dict[str, list[Run]]:
    return grouped(runs, lambda run: run.solver)


def _by_election(runs: Iterable[Run]) -> Iterable[list[Run]]:
    return grouped(runs, lambda run: run.instance).values()


def gap_of(runs: Iterable[Run]) -> Estimate | None:
    elections = ([run.gap for run in part if run.gap is not None] for part in _by_election(runs))
    measured = list(filter(None, elections))
    return mean_gap(measured) if measured else None


def summaries(runs: Iterable[Run], time_limit: float) -> list[Summary]:
    return [_summary(solver, part, time_limit) for solver, part in by_solver(runs).items()]


def _summary(solver: str, runs: Sequence[Run], time_limit: float) -> Summary:
    proven = [run for run in runs if run.k_star is not None]
    answered = sum(run.answered for run in runs)
    wrong = sum(bool(run.fault) for run in runs)
    timeouts = sum(run.status == "timeout" and not run.fault for run in runs)
    solved = [[run.solved for run in part] for part in _by_election(proven)]
    return Summary(
        solver=solver,
        instances=len(runs),
        answered=answered,
        proven=len(proven),
        optimal=sum(map(sum, solved)),
        share=share(solved) if solved else None,
        gap=gap_of(runs),
        timeouts=timeouts,
        declined=len(runs) - answered - timeouts - wrong,
        wrong=wrong,
        seconds=round(sum(run.seconds for run in runs), 6),
        par2=sum(run.seconds if run.solved else PENALTY * time_limit for run in runs) / len(runs),
    )


def pairs(runs: Iterable[Run], named: Collection[str] = ()) -> list[Pair]:
    """Compare each solver that is `named`, or else each one, with every solver after it."""
    solvers = by_solver(run for run in runs if run.k_star is not None)
    return [
        _pair(solvers[solver], solvers[rival])
        for solver, rival in combinations(solvers, 2)
        if solver in named or not named
    ]


def _pair(ours: Sequence[Run], theirs: Sequence[Run]) -> Pair:
    """Any answer beats none."""
    wins = losses = 0
    leads: defaultdict[str, int] = defaultdict(int)
    for both in zip(ours, theirs, strict=True):
        our_gap, their_gap = (inf if run.gap is None else run.gap for run in both)
        if our_gap < their_gap:
            wins += 1
            leads[both[0].instance] += 1
        elif our_gap > their_gap:
            losses += 1
            leads[both[0].instance] -= 1
    return Pair(
        ours[0].solver,
        theirs[0].solver,
        wins=wins,
        ties=len(ours) - wins - losses,
        losses=losses,
        elections_won=sum(lead > 0 for lead in leads.values()),
        elections_lost=sum(lead < 0 for lead in leads.values()),
        p=sign_test(leads.values()),
    )
