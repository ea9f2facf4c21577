"""JSON records: a list of objects, or an object on each line. Their keys name the columns."""

import json
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from unseat.election.errors import quote
from unseat.election.readers.options import ReadOptions
from unseat.election.readers.source import Source
from unseat.election.readers.tables.sources.grid import (
    Grid,
    cell_text,
    column_name,
    limit_cells,
    with_header,
)


def records_grid(file: Source, options: ReadOptions) -> Grid:
    source = replace(file, notes=[], unit="record")
    try:
        rows = [_cells(source, record, n) for n, record in enumerate(_records(file), 1)]
    except RecursionError:
        raise file.error("the JSON is nested too deeply") from None
    names = list(dict.fromkeys(name for row in rows for name in row))
    limit_cells(source, len(names) * len(rows))
    return with_header(source, names, ([row.get(name, "") for name in names] for row in rows))


def _records(file: Source) -> Iterator[object]:
    one_list = file.text.lstrip().startswith("[")
    for line, text in [(1, file.text)] if one_list else file.lines():
        try:
            value = json.loads(text, parse_float=_decimal, parse_int=str)
        except json.JSONDecodeError as error:
            raise file.error(f"not valid JSON: {error.msg}", line + error.lineno - 1) from None
        yield from value if one_list else [value]


def _decimal(text: str) -> Decimal | str:
    """Keep every digit. An exponent is read with the cell, where its size is checked."""
    return text if "e" in text.lower() else Decimal(text)


def _cells(source: Source, record: object, number: int) -> dict[str, str]:
    """An object within a record gives a column for each of its keys."""
    if not isinstance(record, dict):
        example = '{"Voter": "Di", "1st": "Ann"}'
        raise source.error(f"expected an object such as {example}, not {quote(record)}", number)
    cells: dict[str, str] = {}
    for key, value in record.items():
        if isinstance(value, dict):
            cells |= {column_name((key, inner)): cell_text(one) for inner, one in value.items()}
        else:
            cells[key] = cell_text(value)
    return cells
