"""Random elections. Each model returns one row for each voter: the candidates, best first."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.random import Generator

from unseat.election.errors import InputError
from unseat.election.sequences import IntArray, as_array, int_type, magnitude


def impartial(voters: int, candidates: int, rng: Generator) -> IntArray:
    """Draw every ranking with the same chance."""
    return rng.permuted(np.tile(np.arange(candidates), (voters, 1)), axis=1)


def mallows(voters: int, candidates: int, rng: Generator, phi: float = 0.8) -> IntArray:
    """Draw a ranking with weight phi ** (its inversions from 0, 1, 2, …).

    Candidate i passes a truncated-geometric number of those before it, independently of the rest.
    Inserting them in turn (Doignon et al. 2004) is done for all voters at once.
    """
    if not 0 <= phi <= 1:
        raise InputError(f"phi must be from 0 to 1, not {phi}")
    if phi == 1:
        return impartial(voters, candidates, rng)
    kind = np.int16 if candidates < 2**15 else np.int64
    before = np.arange(candidates)[:, None]
    chance = rng.random((candidates, voters)) * (1 - phi ** (before + 1.0))
    passed = np.log1p(-chance) / (np.log(phi) if phi else -np.inf)
    places: IntArray = (before - np.minimum(passed.astype(np.int64), before)).astype(kind)
    for newcomer in range(1, candidates):
        placed = places[:newcomer]
        placed += placed >= places[newcomer]
    rankings = np.empty((voters, candidates), dtype=np.int64)
    rankings[np.arange(voters), places] = before
    return rankings


def urn(voters: int, candidates: int, rng: Generator, alpha: float = 0.2) -> IntArray:
    """Draw from a Pólya–Eggenberger urn: each draw returns with alpha × x! copies of itself."""
    if alpha < 0:
        raise InputError(f"alpha must be 0 or more, not {alpha}")
    rankings = impartial(voters, candidates, rng)
    for voter in range(1, voters):
        if rng.random() * (1 + alpha * voter) >= 1:
            rankings[voter] = rankings[rng.integers(voter)]
    return rankings


MODELS: dict[str, Callable[[int, int, Generator], IntArray]] = {
    "impartial": impartial,
    "mallows": mallows,
    "urn": urn,
}


def profile_scores(rankings: IntArray, points: Sequence[int]) -> tuple[int, ...]:
    """Tally complete rankings."""
    rungs = as_array(points)
    totals: IntArray = np.zeros(len(points), dtype=int_type(magnitude(rungs) * (len(rankings) + 1)))
    np.add.at(totals, rankings.ravel(), np.tile(rungs.astype(totals.dtype), len(rankings)))
    return tuple(totals.tolist())
