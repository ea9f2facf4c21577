"""A table as Markdown and as LaTeX, with users' text kept as text."""

import re
import unicodedata
from collections.abc import Sequence

from unseat.report.render.table import ReportTable
from unseat.report.render.text import plain

LINE_POINTS = 345
"""The width of the text in the class `article`."""
_DIGIT_POINTS = {10: 5.0, 9: 4.63, 8: 4.26, 7: 3.99, 6: 3.67, 5: 3.41}
"""The width of a digit in each size of Computer Modern."""
_COLUMN_GAP = 6
_NAME_DIGITS = 12
"""The type is made smaller before a column of names is made narrower than this many digits."""

_SPELT = {character: f"\\{character}" for character in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": "$<$",
    ">": "$>$",
    "|": r"\textbar{}",
    "[": "{[}",  # after the last row's \\, a bracket or a star would be read as its option
    "*": "{*}",
    "`": "{`}",  # or it would join a ! or ? before it
    "–": "--{}",
    "—": "---{}",
    "’": "'",
    "…": r"\dots{}",
}
_LETTERS = {"ß": "ss", "æ": "ae", "Æ": "AE", "œ": "oe", "Œ": "OE", "ø": "o", "Ø": "O"}
_LETTERS |= {"ł": "l", "Ł": "L", "\N{LATIN SMALL LETTER DOTLESS I}": "i"}
_SPELT |= {letter: f"{{\\{name}}}" for letter, name in _LETTERS.items()}
_SYMBOLS = {"≤": r"\leq", "≥": r"\geq", "≈": r"\approx", "×": r"\times", "±": r"\pm", "−": "-"}
_SYMBOLS |= {"→": r"\to", "∞": r"\infty", "ℓ": r"\ell", "µ": r"\mu", "²": "^2", "³": "^3"}
_GREEK = (
    r"\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi o "
    r"\pi \rho \varsigma \sigma \tau \upsilon \varphi \chi \psi \omega",
    r"A B \Gamma \Delta E Z H \Theta I K \Lambda M N \Xi O "
    r"\Pi P - \Sigma T \Upsilon \Phi X \Psi \Omega",
)
for _alpha, _names in zip((0x3B1, 0x391), _GREEK, strict=True):
    _SYMBOLS |= {chr(code): name for code, name in enumerate(_names.split(), start=_alpha)}
_SPELT |= {symbol: f"${name}$" for symbol, name in _SYMBOLS.items()}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)


def markdown(table: ReportTable) -> str:
    def line(cells: Sequence[str]) -> str:
        return f"| {' | '.join(cells)} |\n"

    def escaped(row: Sequence[str]) -> str:
        return line([re.sub(r"[\\`*_\[\]<>|&~$!]", r"\\\g<0>", plain(cell)) for cell in row])

    rule = ["---:" if column in table.numeric else "---" for column in range(len(table.headers))]
    return escaped(table.headers) + line(rule) + "".join(map(escaped, table.rows))


def latex(table: ReportTable) -> str:
    """Write a `tabular` that fits `article`, and needs no package under pdfLaTeX.

    An interval goes under its figure. The type is the largest that fits, and long names wrap.
    """
    rows = [[_printable(cell) for cell in row] for row in (table.headers, *table.rows)]
    size, widths = _layout(rows, table.numeric)

    def cell(column: int, text: str) -> str:
        if column not in table.numeric:
            return r"\raggedright " + _wrapping(text, widths[column] / _DIGIT_POINTS[size])
        figure, *interval = map(_spelt, _stacked(text))
        return rf"\stacked{{{figure}}}{{{interval[0]}}}" if interval else figure

    head, *body = (
        " & ".join(cell(*each) for each in enumerate(row)) + r" \tabularnewline" for row in rows
    )
    columns = "".join(
        "r" if column in table.numeric else f"p{{{width:.0f}pt}}"
        for column, width in enumerate(widths)
    )
    lines = [
        rf"\noindent{{\fontsize{{{size}}}{{{size + 2}}}\selectfont",
        rf"\setlength{{\tabcolsep}}{{{_COLUMN_GAP / 2:g}pt}}%",
        r"\def\stacked#1#2{\begin{tabular}[t]{@{}r@{}}#1\\#2\end{tabular}}%",
        rf"\begin{{tabular}}{{@{{}}{columns}@{{}}}}",
        *(r"\hline", head, r"\hline", *body, r"\hline"),
        r"\end{tabular}}%",
    ]
    return "".join(f"{line}\n" for line in lines)


def _layout(rows: Sequence[Sequence[str]], numeric: Sequence[int]) -> tuple[int, list[float]]:
    """Choose the size of the type, and each column's width in points."""
    digits = [
        max(
            _digits(part) for text in texts for part in (_stacked(text) if n in numeric else [text])
        )
        for n, texts in enumerate(zip(*rows, strict=True))
    ]
    names = [width for column, width in enumerate(digits) if column not in numeric]
    figures = sum(digits) - sum(names)
    least = figures + sum(min(width, _NAME_DIGITS) for width in names)
    room = LINE_POINTS - _COLUMN_GAP * (len(digits) - 1) - len(names)  # widths are rounded
    size = next((size for size, digit in _DIGIT_POINTS.items() if least * digit <= room), 5)
    each_name = max((room / _DIGIT_POINTS[size] - least) / max(len(names), 1), 0) + _NAME_DIGITS
    return size, [
        _DIGIT_POINTS[size] * (width if column in numeric else min(width, each_name))
        for column, width in enumerate(digits)
    ]


def _stacked(text: str) -> list[str]:
    return re.split(r" (?=\()", text, maxsplit=1)


def _digits(text: str) -> float:
    """Give a width, in digits, that text in Computer Modern does not pass."""

    def width(character: str) -> float:
        if character in "0123456789–aegov":
            return 1
        if character in ".,:;'ijl":
            return 0.62
        if character in "()[] -fstr":
            return 0.82
        if character.isascii() and character.islower():
            return 1.7 if character in "mw" else 1.13
        return 1.7 if character == "%" else 2.1

    return sum(map(width, text))


def _wrapping(text: str, room: float) -> str:
    """Let a word that is too long break after punctuation, or if need be anywhere."""

    def pieces(word: str) -> list[str]:
        if _digits(word) <= room:
            return [word]
        parts = re.findall(r".[^\W_]*[\W_]?", word)
        return [piece for part in parts for piece in ([part] if _digits(part) <= room else part)]

    return " ".join(r"\allowbreak{}".join(map(_spelt, pieces(word))) for word in text.split(" "))


def _printable(text: str) -> str:
    """Put its code in place of each character that LaTeX has no way to print without a package."""
    return "".join(
        character if _character(character) else f"(U+{ord(character):04X})"
        for character in unicodedata.normalize("NFC", plain(text))
    )


def _spelt(text: str) -> str:
    apart = "".join("-{}" if character == "-" else _character(character) for character in text)
    return re.sub(r"-\{\}(?!-)", "-", apart)  # two hyphens would make a dash


def _character(character: str) -> str:
    if character in _SPELT or character.isascii():
        return _SPELT.get(character, character)
    apart = unicodedata.normalize("NFD", character)
    letter, accent = apart[0], apart[1:]
    if letter.isascii() and accent in _ACCENTS:
        return f"\\{_ACCENTS[accent]}{{{letter}}}"
    return ""
