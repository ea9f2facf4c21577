"""Excel workbooks: choosing the sheet, and giving its cells as text."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import openpyxl

from unseat.election.election import Election
from unseat.election.errors import InputError, quote
from unseat.election.readers.limits import MAX_BYTES, MAX_CELLS, MAX_PACKING, MAX_SHEET_ROWS, MIB
from unseat.election.readers.names import folded
from unseat.election.readers.options import ReadOptions
from unseat.election.readers.shapes import read_table
from unseat.election.readers.source import Source
from unseat.election.readers.table import RawRows
from unseat.election.readers.wording import listed


def read_workbook(source: Source, options: ReadOptions) -> Election:
    with warnings.catch_warnings(action="ignore"):  # of styles and extensions, never of values
        with _reporting_damage(source):
            _limit_unpacking(source)
            book = openpyxl.load_workbook(
                io.BytesIO(source.data), read_only=True, data_only=True, keep_links=False
            )
            sheet = _choose_sheet(source, book.worksheets, options.sheet)
        source.name, source.unit = f"{source.name}, sheet {quote(sheet.title)}", "row"
        return read_table(source, _rows(source, sheet), options)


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
            titles = listed(sheet.title for sheet in sheets)
            raise source.error(f"there is no --sheet {quote(wanted)}, only {titles}")
        return named[folded(wanted)]
    filled = [sheet for sheet in sheets if _has_table(source, sheet)]
    filled = [sheet for sheet in filled if sheet.sheet_state == "visible"] or filled
    if len(filled) > 1:
        titles = listed(sheet.title for sheet in filled)
        raise source.error(f"several sheets hold a table ({titles}): choose one with --sheet")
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
    """Spell a float to Excel's 15 digits, and 1.234 as 1.2340, which cannot mean thousands."""
    if not isinstance(value, float):
        return str(value)
    text = f"{value:.15g}"
    return text + "0" if text[-4:-3] == "." else text
