"""Finding the candidates at a range of ranks in about one read of the scores.

Rank 0 is the highest score and ties go to the lower index. The scores are never changed, and
never copied whole unless most of them are asked for.
"""

import os
from collections.abc import Callable, Sequence
from itertools import pairwise
from math import isqrt
from typing import TypeVar

import numpy as np

from unseat.election.sequences import IntArray

_T = TypeVar("_T")
_R = TypeVar("_R")
_Band = tuple[int, IntArray, IntArray]
"""How many candidates lie above a band, and the indices and scores of those in it."""

SORT_BELOW = 4096
BLOCK = 8192
"""The most scores that one block maximum stands for."""
GATHER = 2**23
"""The most scores that are copied out of the best blocks."""
CHUNK = 2**19
"""Scores handled at once, so that the masks of a chunk stay in the cache."""
SAMPLE = 2**18


def ranked(scores: IntArray, start: int, stop: int) -> IntArray:
    """Return the indices of the candidates at ranks `start` up to `stop`, best first."""
    if len(scores) < SORT_BELOW or scores.dtype == object or (stop - start) * 8 > len(scores):
        return _by_rank(scores)[start:stop]
    block = min(BLOCK, GATHER // stop, len(scores) // (8 * stop))
    if block >= 512:
        return _from_best_blocks(scores, stop, block)[start:]
    return _from_band(scores, start, stop)


def _by_rank(scores: IntArray) -> IntArray:
    """Sort stably. Where a score and its index fit in one word, a plain sort is far faster."""
    if len(scores) >= SORT_BELOW and scores.dtype != object and scores.itemsize > 2:
        best, bits = scores.max(), len(scores).bit_length()
        if (int(best) - int(scores.min())).bit_length() + bits < 64:
            keys: IntArray = np.subtract(best, scores, dtype=np.int64, casting="unsafe") << bits
            keys |= np.arange(len(scores))
            keys.sort()
            keys &= 2**bits - 1
            return keys
    # Unlike negation, the complement reverses every integer type without wrapping.
    return np.argsort(~scores, kind="stable")


def _from_best_blocks(scores: IntArray, count: int, block: int) -> IntArray:
    """Rank the best `count` scores, which lie in the `count` blocks with the best maxima.

    A score in any other block ranks below each of those maxima, whatever the input's order.
    """
    full = len(scores) // block
    blocks = scores[: full * block].reshape(full, block)
    rows = max(1, 16 * CHUNK // block)
    maxima = _in_threads(lambda row: blocks[row : row + rows].max(axis=1), range(0, full, rows))
    best = np.sort(ranked(np.concatenate(maxima), 0, count))
    found = ranked(np.concatenate([blocks[best].ravel(), scores[full * block :]]), 0, count)
    indices: IntArray = np.append(best, full)[found // block] * block + found % block
    return indices


def _from_band(scores: IntArray, start: int, stop: int) -> IntArray:
    """Bracket the ranks between two sampled pivots, and sort only what lies between them.

    The sample affects speed alone: a bracket that misses is widened.
    """
    x = len(scores)
    size = min(SAMPLE, x // 16)
    sample = np.sort(np.random.default_rng(0).integers(x, size=size))
    sample = sample[_by_rank(scores[sample])]
    first, last = start * size // x, stop * size // x
    margin = 4 * isqrt(last * (size - first) // size) + 8
    while True:
        high = int(sample[first - margin]) if first >= margin else None
        low = int(sample[last + margin]) if last + margin < size else None
        above, band, values = _between(scores, high, low)
        if above <= start and stop <= above + len(band):
            break
        margin *= 4
    start, stop = start - above, stop - above
    most, least = np.sort(values)[::-1][[start, stop - 1]]
    skipped = np.count_nonzero(values > most)
    kept = np.flatnonzero((values >= least) & (values <= most))
    found: IntArray = band[kept[_by_rank(values[kept])[start - skipped : stop - skipped]]]
    return found


def _between(scores: IntArray, high: int | None, low: int | None) -> _Band:
    """Count the candidates above the pivot `high`, and list the others above the pivot `low`.

    A pivot is a candidate, so ties cannot swell the band: an equal score is above it exactly
    when it comes earlier, and no chunk straddles a pivot.
    """
    pivots = {pivot for pivot in (high, low) if pivot is not None}
    edges = sorted({*range(0, len(scores), CHUNK), *pivots, len(scores)})

    def scan(span: tuple[int, int]) -> _Band:
        chunk = scores[span[0] : span[1]]

        def above(pivot: int) -> IntArray:
            mask: IntArray = chunk >= scores[pivot] if span[0] < pivot else chunk > scores[pivot]
            return mask

        kept = np.ones(len(chunk), dtype=bool) if low is None else above(low)
        count = 0
        if high is not None:
            over = above(high)
            count = int(np.count_nonzero(over))
            kept ^= over
        places = np.flatnonzero(kept)
        return count, places + span[0], chunk[places]

    counts, indices, values = zip(*_in_threads(scan, list(pairwise(edges))), strict=True)
    return sum(counts), np.concatenate(indices), np.concatenate(values)


def _in_threads(work: Callable[[_T], _R], items: Sequence[_T]) -> list[_R]:
    """Map over `items`, each thread taking one stretch. NumPy releases the GIL as it scans."""
    threads = min(os.cpu_count() or 1, 8, len(items) // 8)
    if threads < 2:
        return [work(item) for item in items]
    from concurrent.futures import ThreadPoolExecutor

    cuts = [len(items) * part // threads for part in range(threads + 1)]
    with ThreadPoolExecutor(threads) as pool:
        done = pool.map(lambda cut: [work(item) for item in items[cut[0] : cut[1]]], pairwise(cuts))
        return [result for stretch in done for result in stretch]
