"""The file formats. A new one is a reader function and a row of `FORMATS`."""

import re
from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

from unseat.election.election import Election
from unseat.election.readers.options import ReadOptions, choice
from unseat.election.readers.source import NPY_MAGIC, Source

Reader = Callable[[Source, ReadOptions], Election]


class Format(NamedTuple):
    label: str
    function: str
    """`module:name` in this package, imported when first used."""
    extensions: tuple[str, ...]
    options: tuple[str, ...] = ()
    """The fields of `ReadOptions` that it obeys."""
    magic: bytes | None = None
    """The first bytes of a binary format."""
    opening: str | None = None
    """A pattern for the first lines of a text format. The first row that matches is chosen."""
    within_csv: str | None = None
    """A pattern for the text of a format that is saved as CSV, but is not a table."""

    def reader(self) -> Reader:
        module, _, name = self.function.partition(":")
        function: Reader = getattr(import_module(f"{__package__}.{module}"), name)
        return function


_MARKS = ("overvotes", "skipped")
TABLE_OPTIONS = (
    *("shape", "best", "decimal", "where", "contest", "no_mark", "overvote_mark", *_MARKS),
    *("ignore_columns", "count_column", "voter_column", "candidate_column", "value_column"),
)
_TITLES = r"(?:.*+\n){0,8}?"
_GAP = r"[^\w\n]*+"
_WHOLE = r"\d++(?:\.0++)?+"
_COMMENTS = r"(?:#.*\n)*"

FORMATS = {
    "preflib": Format(
        "PrefLib",
        "preflib:read_preflib",
        ("soc", "soi", "toc", "toi", "cat"),
        ("encoding", "overvotes"),
        opening=_COMMENTS + r"# *(NUMBER ALTERNATIVES|ALTERNATIVE NAME)|\d+\n[01],.*\n[12],",
    ),
    "blt": Format(
        "BLT",
        "blt:read_blt",
        ("blt",),
        ("encoding", *_MARKS),
        opening=_COMMENTS + r"\d+[ \t]+\d+,*(\s+#.*)?\n",
    ),
    "abif": Format(
        "ABIF",
        "abif:read_abif",
        ("abif",),
        ("encoding", "overvotes"),
        opening=r"(?:[#{].*\n)*(\d+ *[:*](?!\d\d\b)|=.+:)",
    ),
    "json": Format(
        "instance", "instance_file:read_instance", ("json",), ("encoding",), opening=r"\{|\[[^a-z]"
    ),
    "csv": Format(
        "CSV",
        "tables.sources.text:read_delimited",
        ("csv", "tsv", "tab"),
        ("encoding", "delimiter", "header_row", *TABLE_OPTIONS),
        opening=r"(?s).*[,;\t|]",
    ),
    "scottish": Format(
        "Scottish CSV",
        "scottish:read_scottish",
        (),
        ("encoding", "skipped"),
        within_csv=rf"(?>{_TITLES}{_GAP}{_WHOLE}{_GAP}{_WHOLE}{_GAP}\n\W*+\d)"
        rf"(?s:.*?)^{_GAP}candidate\s+1\b(?!{_GAP}candidate\s+2)",
    ),
    "votekit": Format(
        "VoteKit",
        "votekit:read_votekit",
        (),
        ("encoding", *_MARKS),
        within_csv=rf"{_TITLES}{_GAP}VoteKit ?\w*Profile\b",
    ),
    "xlsx": Format(
        "xlsx",
        "tables.sources.workbook:read_workbook",
        ("xlsx", "xlsm"),
        ("sheet", "header_row", *TABLE_OPTIONS),
        magic=b"PK\3\4",
    ),
    "npy": Format("NumPy", "npy:read_npy", ("npy",), magic=NPY_MAGIC),
}

_BY_EXTENSION = {extension: row for row in FORMATS.values() for extension in row.extensions}
FORMAT_NAMES = FORMATS | _BY_EXTENSION
"""What `--format` accepts."""

_FOREIGN_MAGIC = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel file: save it as plain xlsx or CSV",
    b"\x1f\x8b": "compressed with gzip: unpack it first",
    b"<?xml": "an XML document, a format that is not read: export the ballots as CSV",
    b"%PDF-": "a PDF document: export the ballots or totals as CSV",
}
_FOREIGN_EXTENSIONS = {
    "md": "a Markdown document, not an election (--format reads it as one)",
    "ods": "an OpenDocument spreadsheet: save it as xlsx or CSV",
    "npz": "an archive of arrays: save the scores alone, with numpy.save",
    "zip": "a zip archive: unpack it first",
}


def named_format(name: str) -> Format:
    return FORMAT_NAMES[choice("format", name, FORMAT_NAMES)]


def detect_format(source: Source) -> Format:
    found = _by_outward_signs(source)
    if found is FORMATS["csv"]:
        for row in FORMATS.values():
            if row.within_csv and re.match(
                row.within_csv, source.text, re.MULTILINE | re.IGNORECASE
            ):
                return row
    return found


def _by_outward_signs(source: Source) -> Format:
    """Go by the first bytes, then the extension, then the first lines."""
    for magic, kind in _FOREIGN_MAGIC.items():
        if source.data.startswith(magic):
            raise source.error(f"this is {kind}")
    if source.extension in _FOREIGN_EXTENSIONS:
        raise source.error(f"this is {_FOREIGN_EXTENSIONS[source.extension]}")
    for row in FORMATS.values():
        if row.magic and source.data.startswith(row.magic):
            return row
    if source.extension in _BY_EXTENSION:
        return _BY_EXTENSION[source.extension]
    lines = map(str.strip, source.text[:100_000].split("\n"))
    start = "".join(f"{line}\n" for line in lines if line)
    for row in FORMATS.values():
        if row.opening and re.match(row.opening, start):
            return row
    raise source.error(f"cannot tell the format: give --format ({', '.join(FORMATS)})")
