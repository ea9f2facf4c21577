"""The sheets of an xlsx, xls or ods file. Each format's library is imported when first used.

calamine opens all three, but gives an error such as `#REF!` as an empty cell, which would count as
no mark. So openpyxl reads xlsx and xlrd reads xls, and the errors of an ods file are made text.
"""

import io
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

from unseat.election.readers.limits import MAX_BYTES, MAX_PACKING, MIB
from unseat.election.readers.source import XLS_MAGIC, Source
from unseat.election.readers.tables.sources.grid import UnknownCell

_ODS_CELLS = "content.xml"
_ODS_FORMULA = re.compile(rb"<table:table-cell [^<>]*?table:formula=[^<>]*?(?=/?>)")


class Sheet(NamedTuple):
    title: str
    visible: bool
    rows: Callable[[], Iterable[Sequence[object]]]
    """The values of every row from the first, with None or "" for an empty cell."""
    unknown_cells: Callable[[], list[UnknownCell]] = list


def open_sheets(source: Source) -> list[Sheet]:
    """Go by the content. The sizes in a zip's directory bind: `zipfile` yields no more."""
    if source.data.startswith(XLS_MAGIC):
        return _xls_sheets(source)
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        size = sum(member.file_size for member in archive.infolist())
        if size > min(MAX_BYTES, max(MAX_PACKING * len(source.data), MIB)):
            raise source.error(
                f"the workbook unpacks to {size // MIB:,} MiB, past the limit of "
                f"{MAX_BYTES // MIB} MiB or {MAX_PACKING} times its size: save the sheet as CSV"
            )
        return _ods_sheets(archive) if _ODS_CELLS in archive.namelist() else _xlsx_sheets(source)


def _xlsx_sheets(source: Source) -> list[Sheet]:
    return [
        Sheet(
            sheet.title,
            sheet.sheet_state == "visible",
            partial(sheet.iter_rows, values_only=True),
            partial(_uncomputed, source, sheet),
        )
        for sheet in _open_xlsx(source, values=True)
    ]


def _open_xlsx(source: Source, values: bool) -> list[Any]:
    import openpyxl

    data = io.BytesIO(source.data)
    book: Any = openpyxl.load_workbook(data, read_only=True, data_only=values, keep_links=False)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # the size that a sheet claims is often wrong, in either direction
    return list(book.worksheets)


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
    typed = next(one for one in _open_xlsx(source, values=False) if one.title == sheet.title)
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


def _xls_sheets(source: Source) -> list[Sheet]:
    import xlrd

    book = xlrd.open_workbook(file_contents=source.data, logfile=io.StringIO(), ragged_rows=True)

    def value(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        if cell.ctype == xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return moment.time() if cell.value < 1 else moment
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    def rows(sheet: Any) -> Iterator[list[object]]:
        return (list(map(value, row)) for row in sheet.get_rows())

    return [Sheet(one.name, not one.visibility, partial(rows, one)) for one in book.sheets()]


def _ods_sheets(archive: zipfile.ZipFile) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    with zipfile.ZipFile(file := io.BytesIO(), "w") as copy:
        for name in ("mimetype", "META-INF/manifest.xml"):
            copy.writestr(name, archive.read(name))
        copy.writestr(_ODS_CELLS, _ODS_FORMULA.sub(_error_as_text, archive.read(_ODS_CELLS)))
    file.seek(0)
    book = CalamineWorkbook.from_filelike(file)

    def rows(title: str) -> Sequence[Sequence[object]]:
        return book.get_sheet_by_name(title).to_python(skip_empty_area=False)

    return [
        Sheet(one.name, one.visible == SheetVisibleEnum.Visible, partial(rows, one.name))
        for one in book.sheets_metadata
    ]


def _error_as_text(formula: re.Match[bytes]) -> bytes:
    """Rewrite the opening tag of a formula's cell, if the formula failed."""
    tag = formula[0]
    if b'value-type="error"' not in tag:
        return tag
    repeats = b"".join(re.findall(rb' table:number-columns-repeated="\d+"', tag))
    return b'<table:table-cell office:value-type="string" office:string-value="#VALUE!"' + repeats
