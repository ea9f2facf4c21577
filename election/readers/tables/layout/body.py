"""From a grid to a table: the header, and the rows below it that hold votes."""

from dataclasses import replace
from itertools import chain

from unseat.election.errors import did_you_mean, quote
from unseat.election.readers.limits import MAX_CELLS
from unseat.election.readers.options import ReadOptions
from unseat.election.readers.source import Source
from unseat.election.readers.tables.cells import key
from unseat.election.readers.tables.layout.contests import choose_rows
from unseat.election.readers.tables.layout.exports import is_import_row, survey_header, survey_names
from unseat.election.readers.tables.layout.header import find_header
from unseat.election.readers.tables.layout.summaries import is_footer
from unseat.election.readers.tables.layout.table import Column, VoteTable
from unseat.election.readers.tables.sources.grid import HEADER_WITHIN, Grid, GridRow
from unseat.election.readers.wording import counted, listed


def build_table(grid: Grid, options: ReadOptions, trial: bool) -> VoteTable:
    source = replace(grid.source, notes=list(grid.source.notes))
    index = _header_index(source, grid, options)
    header = None if index is None else grid.head[index]
    start, other_headers = 0 if index is None else index + 1, list[GridRow]()
    survey = survey_header(grid.head[:HEADER_WITHIN])
    if survey is not None and index in (survey - 1, survey):
        other_headers = grid.head[survey - 1 : survey + 1]
        header = GridRow(other_headers[1].line, survey_names(*other_headers))
        start = survey + 1 + is_import_row(grid.head[survey + 1])
    rows, footers = _body(source, grid, start, header), []
    while rows and is_footer(rows):
        footers.append(rows.pop().line)
        source.notes.append(f"skipped the totals on {source.unit} {footers[-1]}")
    if not rows:
        raise source.error("there are no ballots or totals below the header")
    widest = max(rows, key=lambda row: len(row.cells))
    width = len((header or widest).cells)
    if len(widest.cells) > width:
        raise source.error(
            f"{counted(len(widest.cells), 'cell')}, but the header names {width:,}: "
            "name every column, and quote any cell that holds the separator",
            widest.line,
        )
    source.limit_candidates(width)
    if width * len(rows) > MAX_CELLS:
        raise source.error(f"the table passes the limit of {MAX_CELLS:,} cells")
    table = VoteTable(grid, source, options, header, rows, other_headers, footers, trial=trial)
    table.contest = options.contest
    return choose_rows(_filtered(table))


def _header_index(source: Source, grid: Grid, options: ReadOptions) -> int | None:
    if grid.indices is not None:
        return 0
    if options.header_row == 0:
        return None
    if options.header_row:
        lines = [row.line for row in grid.head]
        if options.header_row not in lines:
            raise source.error(f"--header-row {quote(options.header_row)} is empty or past the end")
        return lines.index(options.header_row)
    index = find_header(source, grid.head, options.shape)
    if index:
        source.notes.append(
            f"took {source.unit} {grid.head[index].line} as the header, and skipped the "
            f"{counted(index, 'row')} above it (--header-row overrides)"
        )
    return index


def _body(source: Source, grid: Grid, start: int, header: GridRow | None) -> list[GridRow]:
    """Merge equal rows, and drop repeats of the header."""
    early = {row.cells for row in grid.head}
    merged: dict[tuple[str, ...], GridRow] = {}
    later = []  # these are all different already
    for row in chain(grid.head[start:], grid.rest):
        if row.cells not in early:
            later.append(row)
        elif (first := merged.setdefault(row.cells, row)) is not row:
            merged[row.cells] = first._replace(copies=first.copies + row.copies)
    if header and header.cells in merged and len(merged) + len(later) > 1:
        again = counted(merged.pop(header.cells).copies, source.unit)
        source.notes.append(f"skipped {again} with the header repeated")
    return [*merged.values(), *later]


def _filtered(table: VoteTable) -> VoteTable:
    """Keep the rows that `--where` asks for."""
    wanted: dict[Column, set[str]] = {}
    names = {key(column.name) for column in table.columns}
    for condition in table.options.where or ():
        signs = [at for at, char in enumerate(condition) if char == "="]
        at = next((at for at in signs if key(condition[:at]) in names), signs[0])
        column, value = table.find(condition[:at], "--where")[0], condition[at + 1 :]
        alike = {text for text in column.texts if key(text) == key(value)}
        if not alike:
            raise table.source.error(
                f"no row has {quote(value)} in column {quote(column.label)}, only "
                f"{listed(column.texts)}{did_you_mean(value, list(column.texts)[:1000])}"
            )
        wanted.setdefault(column, set()).update(alike)
    if not wanted:
        return table
    rows = table.rows
    for column, texts in wanted.items():
        rows = [row for row in rows if row.cell(column.index) in texts]
    if not rows:
        raise table.source.error("no row meets every --where at once")
    kept = sum(row.copies for row in rows)
    table.source.notes.append(f"kept {kept:,} of {counted(table.voters, 'row')}, as --where asks")
    return table.keeping(rows, (column for column, texts in wanted.items() if len(texts) == 1))
