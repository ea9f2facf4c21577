"""A quick search for the deletions that move one candidate furthest. Floats guide it.

The exact solver is quick to refute a place and slower to reach one, so it starts from this.
"""

import numpy as np

from unseat.election.sequences import IntArray
from unseat.oracle.edits.ballot_matrix import BallotMatrix

MOST_DELETED, MOST_CELLS = 50, 1_000_000
"""Past these, moving one ballot at a time is too slow to help."""
MOVES = 40
REST = 3
"""For so many moves, a ballot that was put back is not deleted again."""
SOFTNESS = 0.3
"""A rival who is this share of one ballot's usual effect away counts as half passed."""


def promising_deletion(matrix: BallotMatrix, candidate: int, rising: bool, most: int) -> IntArray:
    """Return how many ballots of each kind to delete, to pass the most rivals or be passed by them.

    Each move deletes a ballot, puts one back or does both, whichever looks best, even if it is
    worse than before. Rivals who are nearly passed count in part.
    """
    points = matrix.dense()
    honest: IntArray = np.array(matrix.honest, matrix.dtype)
    gains, needs = points - points[candidate], honest - honest[candidate]
    if not rising:
        gains, needs = -gains, 1 - needs
    contested = (needs <= matrix.most(gains, most)) & (needs > -matrix.most(-gains, most))
    kinds = len(matrix.packs)
    best = removed = np.zeros(kinds + 1, np.int64)  # the last kind stands for no ballot
    cells = contested.sum() * kinds * min(most, kinds)
    if not 0 < cells <= MOST_CELLS or most > MOST_DELETED or matrix.swing >= 2**500:
        return best[:kinds]
    steps = np.vstack([gains[contested].T.astype(float), np.zeros(contested.sum())])
    slack, width = -needs[contested].astype(float), SOFTNESS * np.abs(steps).mean(0)
    room = np.append(np.minimum(matrix.counts, most).astype(np.int64), most)
    removed[kinds], resting, record = most, np.zeros(kinds + 1), (slack >= 0).sum()
    for move in range(most + MOVES):
        outs, ins = np.flatnonzero(removed), np.flatnonzero((removed < room) & (resting <= move))
        after = slack + steps[ins] - steps[outs, None]
        merits = (1 / (1 + (np.minimum(after, 0) / width) ** 2) + (after >= 0)).sum(2)
        merits[outs[:, None] == ins] = -1
        if not merits.size or merits.max() < 0:
            break
        out, into = np.unravel_index(merits.argmax(), merits.shape)
        removed, slack = removed.copy(), after[out, into]
        removed[outs[out]] -= 1
        removed[ins[into]] += 1
        resting[outs[out]] = move + 1 + REST + move % 3
        if (passed := (slack >= 0).sum()) > record:
            best, record = removed, passed
    return best[:kinds]
