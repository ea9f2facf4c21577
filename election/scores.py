"""Reading the honest totals that a caller gives, as a list or as an array."""

from collections.abc import Sequence

import numpy as np

from unseat.election.errors import InputError
from unseat.election.numbers import Exact, exact_list
from unseat.election.sequences import LONG, ArrayView, LongSequence


def read_scores(scores: object) -> Sequence[Exact]:
    """Validate a caller's scores. A long integer array is wrapped, and not read."""
    if isinstance(scores, LongSequence):
        return scores
    if not isinstance(scores, np.ndarray):
        return exact_list(scores, "scores")
    if scores.ndim != 1:
        raise InputError(f"scores must have one dimension, not the shape {scores.shape}")
    if np.ma.is_masked(scores):
        raise InputError("scores has masked entries: fill or remove them")
    if scores.dtype.kind in "iu":
        return ArrayView(np.asarray(scores)) if len(scores) >= LONG else tuple(scores.tolist())
    if scores.dtype.kind == "f" and len(scores) >= LONG:
        if np.all((np.abs(scores) < 2.0**53) & (scores == np.floor(scores))):
            return ArrayView(np.asarray(scores, dtype=np.int64))
        if len(scores) > 100 * LONG:
            raise InputError(
                "scores this long must be finite whole numbers: scale them to integers"
            )
    return exact_list(scores, "scores")
