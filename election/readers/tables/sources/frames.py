"""Data frames and Parquet files, read as a text file of the same cells would be.

pandas is known by its attributes. Polars and the others hand over their cells in Arrow's format.
"""

import json
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from unseat.election.readers.options import ReadOptions
from unseat.election.readers.source import Source
from unseat.election.readers.tables.sources.grid import (
    Grid,
    cell_text,
    column_name,
    limit_cells,
    reporting_damage,
    with_header,
)

_UNNAMED_INDEX = "__index_level_"


def frame_grid(frame: Any, source: Source, options: ReadOptions) -> Grid:
    source = replace(source, notes=[], unit="row")
    if all(hasattr(frame, name) for name in ("index", "items", "isna")):
        return _pandas_grid(frame, source)
    if not hasattr(frame, "__arrow_c_stream__"):
        raise source.error("this is no frame of pandas, Polars or Arrow: collect or convert it")
    from arro3.core import RecordBatchReader

    with reporting_damage(source, "a column holds values that cannot be read"):
        return _arrow_grid(RecordBatchReader.from_arrow(frame), source)


def parquet_grid(file: Source, options: ReadOptions) -> Grid:
    from arro3.io import read_parquet

    source = replace(file, notes=[], unit="row")
    with reporting_damage(source, "not a Parquet file, or a damaged one"):
        return _arrow_grid(read_parquet(source.data), source)


def _pandas_grid(frame: Any, source: Source) -> Grid:
    if frame.empty:
        raise source.error("there are no cells")
    limit_cells(source, frame.size)
    levels = map(frame.index.get_level_values, range(frame.index.nlevels))
    # Unnamed whole numbers only say where each row once stood.
    index = [one for one in levels if one.name is not None or one.dtype.kind not in "iu"]
    columns = [*((level.name, level) for level in index), *frame.items()]
    rows = zip(*(_pandas_texts(column) for _, column in columns), strict=True)
    return with_header(source, [column_name(name) for name, _ in columns], rows, len(index))


def _pandas_texts(column: Any) -> list[str]:
    values = column.to_numpy() if column.dtype.kind == "f" else column  # float32 keeps its digits
    return ["" if gap else cell_text(v) for v, gap in zip(values, column.isna(), strict=True)]


def _arrow_grid(batches: Any, source: Source) -> Grid:
    """pandas saves a frame's index as its last columns. They come first, as in the frame."""
    from arro3.core import DataType

    schema = batches.schema
    saved = json.loads(schema.metadata_str.get("pandas", "{}")).get("index_columns", [])
    index = [at for at, name in enumerate(schema.names) if name in saved]
    others = [at for at, name in enumerate(schema.names) if name not in saved]
    unnamed = {at for at in index if schema.names[at].startswith(_UNNAMED_INDEX)}
    index = [at for at in index if not (at in unnamed and DataType.is_integer(schema.types[at]))]
    order = [*index, *others]

    def rows() -> Iterator[tuple[str, ...]]:
        cells = 0
        for batch in batches:
            cells += batch.num_rows * len(order)
            limit_cells(source, cells)
            yield from zip(*(_arrow_texts(batch.column(at)) for at in order), strict=True)

    names = ["" if at in unnamed else schema.names[at] for at in order]
    return with_header(source, names, rows(), len(index))


def _arrow_texts(column: Any) -> list[str]:
    from arro3.core import DataType

    values = column.to_pylist()
    if DataType.is_float32(column.type):
        values = [None if value is None else np.float32(value) for value in values]
    return list(map(cell_text, values))
