"""CSV and TSV: finding the separator, and splitting lines into cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from itertools import chain, islice
from typing import TYPE_CHECKING

from unseat.election.election import Election
from unseat.election.errors import quote
from unseat.election.readers.options import ReadOptions
from unseat.election.readers.shapes import read_table
from unseat.election.readers.source import Source
from unseat.election.readers.table import RawRows

if TYPE_CHECKING:
    from _csv import Reader

_SEPARATORS = "\t;,|"
"""The first wins a tie, as a cell is likelier to hold a comma than a tab or a semicolon."""

_REGULAR = 0.9
"""Where this share of the rows have one width, a short row is not the writer's habit."""


def read_delimited(source: Source, options: ReadOptions) -> Election:
    lines = source.raw_lines()
    sample = list(islice(lines, 200))
    declared = re.fullmatch(r'"?sep=([^"\n])"?\s*', sample[0], re.IGNORECASE)
    if declared:
        sample[0] = "\n"
    separator = options.delimiter or (declared[1] if declared else _detect(sample))
    return read_table(source, _rows(source, chain(sample, lines), separator), options)


def _split(lines: Iterable[str], separator: str) -> "Reader":
    return csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ", strict=True)


def _detect(sample: list[str]) -> str:
    """Choose the separator that gives the most rows one width."""

    def agreement(separator: str) -> int:
        widths: Counter[int] = Counter()
        with suppress(csv.Error):
            widths.update(len(row) for row in _split(sample, separator) if len(row) > 1)
        return max(widths.values(), default=0)

    best = max(_SEPARATORS, key=agreement)
    return best if agreement(best) else ","


def _rows(source: Source, lines: Iterable[str], separator: str) -> RawRows:
    reader = _split(lines, separator)
    line = 1
    cells: list[str] = []
    widths: Counter[int] = Counter()
    try:
        for cells in reader:
            yield line, cells
            line = reader.line_num + 1
            widths[len(cells)] += 1
    except csv.Error as error:
        cause = "a cell is too long" if "limit" in str(error) else "a quote is out of place"
        raise source.error(
            f"{cause} or never closed, with {quote(separator)} as the --delimiter", line
        ) from None
    usual, rows = widths.most_common(1)[0]
    if any(map(str.strip, cells)) and len(cells) < usual and rows >= _REGULAR * widths.total():
        if not source.text.endswith("\n"):
            raise source.error(
                "the last row is short and has no line end: the file is cut off, or needs one",
                line - 1,
            )
        source.notes.append(f"line {line - 1} is shorter than the rest: remove it if a footnote")
