"""pandas data frames, read as a file of the same cells would be. pandas is not imported."""

from collections.abc import Set
from decimal import Decimal
from functools import partial
from numbers import Integral, Real
from typing import Any

import numpy as np

from unseat.election.election import Election
from unseat.election.errors import InputError
from unseat.election.readers.limits import MAX_CELLS
from unseat.election.readers.names import clean
from unseat.election.readers.options import ReadOptions
from unseat.election.readers.source import Source
from unseat.election.readers.tables.cells import spelt
from unseat.election.readers.tables.reading import read_table
from unseat.election.readers.tables.sources.grid import Grid, GridRow, gather


def read_frame(frame: Any, options: ReadOptions) -> Election:
    if not all(hasattr(frame, name) for name in ("index", "items", "isna")):
        raise InputError("this data frame is not one of pandas: convert it to one first")
    return read_table(partial(_grid, frame), options, as_keywords=True)


def _grid(frame: Any, options: ReadOptions) -> Grid:
    source = Source("the data frame", b"", unit="row")
    if frame.empty:
        raise source.error("there are no cells")
    if frame.size > MAX_CELLS:
        raise source.error(f"the table passes the limit of {MAX_CELLS:,} cells")
    levels = map(frame.index.get_level_values, range(frame.index.nlevels))
    # Unnamed whole numbers only say where each row once stood.
    index = [one for one in levels if one.name is not None or one.dtype.kind not in "iu"]
    columns = [*((level.name, level) for level in index), *frame.items()]
    rows = zip(*(_texts(column) for _, column in columns), strict=True)
    grid = gather(source, enumerate(rows, 1), None)
    grid.head.insert(0, GridRow(0, tuple(clean(_name(name)) for name, _ in columns)))
    grid.indices = len(index)
    return grid


def _name(label: object) -> str:
    """Name a column on several levels as a form's grid does: `Mayor [Ann]`."""
    if not isinstance(label, tuple):
        return "" if label is None else _text(label)
    *above, last = [text for text in map(_name, label) if text] or [""]
    return f"{' '.join(above)} [{last}]" if above else last


def _texts(column: Any) -> list[str]:
    values = column.to_numpy() if column.dtype.kind == "f" else column  # float32 keeps its digits
    return ["" if gap else _text(v) for v, gap in zip(values, column.isna(), strict=True)]


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, list | tuple | np.ndarray):  # a ranking, with a nested list for a tie
        return " > ".join(map(_tied, value))
    if isinstance(value, Set):
        return _tied(value)
    return spelt(value) if _has_decimals(value) else str(value)


def _has_decimals(value: object) -> bool:
    return not isinstance(value, Integral) and isinstance(value, Real | Decimal)


def _tied(group: Any) -> str:
    several = isinstance(group, list | tuple | Set)
    return " = ".join(sorted(map(_text, group))) if several else _text(group)
