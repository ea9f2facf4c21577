"""A table as Markdown and as LaTeX, with users' text kept as text."""

import re
from collections.abc import Sequence

from unseat.report.render.table import Table
from unseat.report.render.text import plain

_LATEX = {character: f"\\{character}" for character in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # after the last row's \\, a bracket or a star would be read as its option
    "*": "{*}",
    "-": "-{}",
    "–": "--",
}


def markdown(table: Table) -> str:
    def line(cells: Sequence[str]) -> str:
        return f"| {' | '.join(cells)} |\n"

    def escaped(row: Sequence[str]) -> str:
        return line([re.sub(r"[\\`*_\[\]<>|&~$!]", r"\\\g<0>", plain(cell)) for cell in row])

    rule = ["---:" if column in table.numeric else "---" for column in range(len(table.headers))]
    return escaped(table.headers) + line(rule) + "".join(map(escaped, table.rows))


def latex(table: Table) -> str:
    """Write a `tabular` that needs no package."""

    def line(row: Sequence[str]) -> str:
        cells = (plain(cell).translate(str.maketrans(_LATEX)) for cell in row)
        return " & ".join(re.sub(r"-\{\}(?!-)", "-", cell) for cell in cells) + r" \\"

    columns = "".join("r" if n in table.numeric else "l" for n in range(len(table.headers)))
    lines = [r"\hline", line(table.headers), r"\hline", *map(line, table.rows), r"\hline"]
    return "\n".join([rf"\begin{{tabular}}{{{columns}}}", *lines, r"\end{tabular}", ""])
