"""Excel workbooks: choosing the sheet, and giving its cells as text."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any

import openpyxl

from unseat.election.election import Election
from unseat.election.errors import InputError, did_you_mean, quote
from unseat.election.readers.limits import MAX_BYTES, MAX_CELLS, MAX_PACKING, MAX_SHEET_ROWS, MIB
from unseat.election.readers.names import folded
from unseat.election.readers.options import ReadOptions
from unseat.election.readers.source import Source
from unseat.election.readers.tables.advice import Ambiguity, remedy
from unseat.election.readers.tables.cells import spelt
from unseat.election.readers.tables.reading import read_table
from unseat.election.readers.tables.sources.grid import Grid, RawRows, UnknownCell, gather
from unseat.election.readers.wording import listed

_EXCEL_DIGITS = 15


def read_workbook(source: Source, options: ReadOptions) -> Election:
    with warnings.catch_warnings(action="ignore"):  # of styles and extensions, never of values
        with _reporting_damage(source):
            _limit_unpacking(source)
            book = _open(source, values=True)
        return read_table(partial(_grid, source, book), options)


def _open(source: Source, values: bool) -> Any:
    data = io.BytesIO(source.data)
    return openpyxl.load_workbook(data, read_only=True, data_only=values, keep_links=False)


def _grid(file: Source, book: Any, options: ReadOptions) -> Grid:
    source = replace(file, notes=[])
    with _reporting_damage(source):
        sheet = _choose_sheet(source, book.worksheets, options.sheet)
    source.name, source.unit = f"{source.name}, sheet {quote(sheet.title)}", "row"
    grid = gather(source, _rows(source, sheet), options.header_row)
    with _reporting_damage(source):
        grid.unknown_cells = _uncomputed(source, sheet)
    return grid


def _uncomputed(source: Source, sheet: Any) -> list[UnknownCell]:
    """Find the formulas that no spreadsheet program has worked out.

    A library that writes one saves no value with it, or saves 0 for all and asks for a recount.
    """
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        parts = (archive.read(name) for name in archive.namelist() if name.endswith(".xml"))
        if not any(re.search(rb"<(\w+:)?f[ />]", part) for part in parts):
            return []
        recount = any(
            re.search(rb'fullCalcOnLoad="(1|true)"', archive.read(name))
            for name in archive.namelist()
            if name.endswith("workbook.xml")
        )
    typed = _open(source, values=False)[sheet.title]
    typed.reset_dimensions()
    saved = [
        cell
        for formulas, cells in zip(typed.iter_rows(), sheet.iter_rows(), strict=True)
        for formula, cell in zip(formulas, cells, strict=True)
        if formula.data_type == "f"
    ]
    zeros = recount and all(cell.value == 0 for cell in saved)
    return [
        UnknownCell(
            cell.row,
            cell.column - 1,
            f"cell {cell.coordinate} has a formula with no saved value: "
            "open the workbook in a spreadsheet program, and save it",
        )
        for cell in saved
        if zeros or (cell.value is None and cell.data_type not in ("s", "str"))
    ]


@contextmanager
def _reporting_damage(source: Source) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # zipfile, zlib, the XML parser and openpyxl share no base class
        raise source.error(f"not an xlsx workbook, or a damaged one: {quote(str(error))}") from None


def _limit_unpacking(source: Source) -> None:
    """The sizes in the zip's directory bind: `zipfile` never yields more than they say."""
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        size = sum(member.file_size for member in archive.infolist())
    if size > min(MAX_BYTES, max(MAX_PACKING * len(source.data), MIB)):
        raise source.error(
            f"the workbook unpacks to {size // MIB:,} MiB, past the limit of "
            f"{MAX_BYTES // MIB} MiB or {MAX_PACKING} times its size: save the sheet as CSV"
        )


def _choose_sheet(source: Source, sheets: list[Any], wanted: str | None) -> Any:
    if wanted is not None:
        numbered = {str(number): sheet for number, sheet in enumerate(sheets, 1)}
        named = numbered | {folded(sheet.title): sheet for sheet in sheets}
        if folded(wanted) not in named:
            titles = [sheet.title for sheet in sheets]
            near = did_you_mean(wanted, titles)
            raise source.error(f"there is no --sheet {quote(wanted)}, only {listed(titles)}{near}")
        return named[folded(wanted)]
    filled = [sheet for sheet in sheets if _has_table(source, sheet)]
    filled = [sheet for sheet in filled if sheet.sheet_state == "visible"] or filled
    if len(filled) > 1:
        titles = [sheet.title for sheet in filled]
        cause = f"several sheets hold a table ({listed(titles)})"
        raise Ambiguity(source.error(cause), (remedy(sheet=title) for title in titles))
    chosen = (filled or sheets)[0]
    if len(sheets) > 1:
        source.notes.append(f"read the sheet {quote(chosen.title)} (--sheet overrides)")
    return chosen


def _has_table(source: Source, sheet: Any) -> bool:
    """A cover sheet of notes has no two rows with two cells each."""
    wide = (cells for _, cells in _rows(source, sheet) if len(cells) - cells.count("") > 1)
    return bool(next(wide, None) and next(wide, None))


def _rows(source: Source, sheet: Any) -> RawRows:
    cells = 0
    with _reporting_damage(source):
        sheet.reset_dimensions()  # the size that a sheet claims is often wrong, in either direction
        for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
            cells += len(values)
            if line > MAX_SHEET_ROWS or cells > MAX_CELLS:
                raise source.error(
                    f"the sheet passes the limit of {MAX_SHEET_ROWS:,} rows or {MAX_CELLS:,} cells"
                )
            yield line, ["" if value is None else _text(value) for value in values]


def _text(value: object) -> str:
    return spelt(value, _EXCEL_DIGITS) if isinstance(value, float) else str(value)
