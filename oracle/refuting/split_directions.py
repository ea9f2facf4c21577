"""Directions in which the fractional deals are thin, by lattice reduction (Lenstra 1983).

With millions of ballots, the fractional deals can form a long sliver that holds no whole one. To
split on single counts would cut it into as many pieces as it is long. A split across it ends it.
"""

from typing import Any

import numpy as np

from unseat.election.sequences import IntArray
from unseat.oracle.work import Work

LONGEST = 1_000_000
"""The most steps of one reduction, which no deadline can interrupt."""


def reduction_steps(size: int, bits: int) -> int:
    return size**2 * (64 + size) * (16 + bits) // 1024


def thin_directions(slopes: IntArray, spans: IntArray, work: Work) -> IntArray:
    """Return whole forms of the unknowns, thinnest first. If all are whole, so are the unknowns.

    Each constraint has a row of `slopes`, and the unknowns and then the constraints have `spans`.
    Divided by its span, each ranges over about 1. The short lattice vectors then run along the
    sliver, and the coordinates of the long ones run across it. Where there can be no reduction,
    the forms are the unknowns themselves.
    """
    size = slopes.shape[1]
    units = np.eye(size, dtype=object)
    plain: IntArray = units[np.argsort(spans[:size], kind="stable")]
    bits = [(span + 1).bit_length() for span in spans]
    scales = np.array([1 << (max(bits) - length) for length in bits], dtype=object)
    basis = np.hstack((units, slopes.T)) * scales
    steps = reduction_steps(size, np.abs(basis).max().bit_length())
    if steps > LONGEST:
        return plain
    try:
        from flint import fmpz_mat
    except ImportError:
        return plain
    work.spend(steps)
    _, change = fmpz_mat(basis.tolist()).lll(True)
    inverse: Any = change.inv()
    coordinates = inverse.numer_denom()[0].transpose().tolist()
    return np.array([[int(factor) for factor in row] for row in coordinates[::-1]], dtype=object)
