"""NumPy arrays of scores. One on disk is mapped, so it may be larger than memory."""

import io
import warnings

import numpy as np

from unseat.election.election import Election
from unseat.election.errors import InputError, quote
from unseat.election.readers.options import ReadOptions
from unseat.election.readers.source import NPY_MAGIC, Source
from unseat.election.scores import read_scores

_MAX_FLOATS = 10_000_000
"""Floats must all be checked and converted, which a mapped array of integers is spared."""


def read_npy(source: Source, options: ReadOptions) -> Election:
    if not source.data.startswith(NPY_MAGIC):
        raise source.error("this is not a .npy file, as numpy.save writes")
    try:
        with warnings.catch_warnings(action="ignore"):
            if source.mappable:
                array = np.load(source.mappable, mmap_mode="r", allow_pickle=False)
            else:
                array = np.load(io.BytesIO(source.data), allow_pickle=False)
    except Exception as error:  # the header is a Python literal, and fails in many ways
        raise source.error(
            f"the array is damaged, cut off or not of numbers: {quote(str(error))}"
        ) from None
    if array.dtype.kind not in "iuf":
        raise source.error(f"scores must be numbers, not of the type {quote(str(array.dtype))}")
    if array.dtype.kind == "f" and array.size > _MAX_FLOATS:
        raise source.error(f"more than {_MAX_FLOATS:,} scores must be saved as integers")
    try:
        return Election(scores=read_scores(array))
    except InputError as error:
        raise source.error(str(error)) from None
