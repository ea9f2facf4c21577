"""Qualtrics' header: a row of codes (`Q1_2`), one of questions, and often one of import IDs."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import takewhile

from unseat.election.readers.tables.sources.grid import GridRow

_JOINT = re.compile(" [-–] ")


def is_import_row(row: GridRow) -> bool:
    return any(re.match(r"\{.ImportId", text) for text in row.cells)


def survey_header(rows: Sequence[GridRow]) -> int | None:
    """Return the index of the row of questions, if the rows have such a header."""
    for index in range(1, len(rows) - 1):
        codes, texts = rows[index - 1], rows[index]
        if is_import_row(rows[index + 1]):
            return index
        if any(re.fullmatch(r"Q(ID)?\d+", stem) for stem in _questions(codes, texts)):
            names = set(texts.cells) - {""}
            again = any(names.intersection(row.cells) for row in rows[index + 1 :])
            return None if again or index > 3 else index
    return None


def _questions(codes: GridRow, texts: GridRow) -> dict[str, tuple[str, list[int]]]:
    """Map the code of each question that spans several columns to its text and those columns."""
    spans = defaultdict(list)
    for column, code in enumerate(codes.cells):
        if match := re.fullmatch(r"(.+)[_ ]\d+", code):
            spans[match[1]].append(column)
    return {
        stem: (question, columns)
        for stem, columns in spans.items()
        if len(columns) > 1 and (question := _shared_start(map(texts.cell, columns)))
    }


def _shared_start(names: Iterable[str]) -> str:
    """Both a question and a candidate's name may have a dash of their own."""
    parts = zip(*(_JOINT.split(name)[:-1] for name in names), strict=False)
    return " - ".join(alike[0] for alike in takewhile(lambda some: len(set(some)) == 1, parts))


def survey_names(codes: GridRow, texts: GridRow) -> tuple[str, ...]:
    """Name the columns by their questions, with `Question - Ann` as `Q1: Question [Ann]`."""
    names = list(texts.cells)
    for stem, (question, columns) in _questions(codes, texts).items():
        contest = f"{stem}: {question}".replace("[", "(").replace("]", ")")
        for column in columns:
            names[column] = f"{contest} [{names[column][len(question) + 3 :]}]"
    return tuple(names)
