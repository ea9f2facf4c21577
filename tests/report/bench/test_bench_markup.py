"""Tables for a paper: names stay text, and the LaTeX compiles and fits."""

import re
import shutil
import subprocess

import pytest

from unseat.report.bench.markup import latex, markdown
from unseat.report.render.table import ReportTable

HEADERS = ("solver", "answered", "optimal", "mean gap", "timeouts", "wrong", "seconds", "PAR2")
USUAL = ("1,200", "100.0% (80.6–100.0)", "1.94 (1.31–2.69)", "0", "0", "12.3", "0.0012")
HUGE = ("1,000,000", "100.0% (100.0–100.0)", "100.94 (100.31–200.69)", *["100,000"] * 4)
NAMES = [
    "λ-greedy",
    r"[a|b]_\input{x} --y",
    "*Dvořák Łódź ą 漢字 ½ !` Ω≤∞ $%&#~^<>",
    "exec:/home/someone/a/long/path/to/solver_number_one --fast",
    "W" * 60,
    "".join(map(chr, [*range(33, 0x180), *range(0x370, 0x3D0)])),
]


def test_names_stay_text():
    table = ReportTable(("solver", "share"), [(NAMES[1], "5% (1–9)")], numeric=(1,))
    assert markdown(table).splitlines()[1:] == [
        "| --- | ---: |",
        r"| \[a\|b\]\_\\input{x} --y | 5% (1–9) |",
    ]
    assert r"{[}a\textbar{}b]\_\textbackslash{}input\{x\} -{}-y & \stacked{5\%}" in latex(table)


@pytest.mark.parametrize(
    ("name", "spelt"),
    [
        ("λωΛΣΩς", r"$\lambda$$\omega$$\Lambda$$\Sigma$$\Omega$$\varsigma$"),
        ("e\u0301řçß", r"\'{e}\v{r}\c{c}{\ss}"),
        ("漢", "(U+6F22)"),
    ],
)
def test_other_letters_need_no_package(name, spelt):
    assert rf"\raggedright {spelt} \tabularnewline" in latex(ReportTable(("solver",), [(name,)]))


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_latex_compiles_in_article_with_no_overfull_box(tmp_path):
    pairs = ("solver", "against", "wins", "ties", "losses", "elections won–lost", "p")
    counts = ("1,200", "1,200", "1,200", "1,200–1,200", "<0.001")
    tables = [
        ReportTable(HEADERS, [(name, *cells)], range(1, 8))
        for cells in (USUAL, HUGE)
        for name in NAMES[:5]
    ]
    tables += [ReportTable(pairs, [(name, name, *counts)], range(2, 7)) for name in NAMES[:5]]
    tables += [ReportTable(("",), [(letter * 3,) for letter in NAMES[5][n::12]]) for n in range(12)]
    for number, table in enumerate(tables):
        (tmp_path / f"t{number}.tex").write_text(latex(table), encoding="ascii")
    body = "\n\n".join(rf"\input{{t{number}}}" for number in range(len(tables)))
    (tmp_path / "paper.tex").write_text(
        rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}"
    )
    command = ["pdflatex", "-interaction=nonstopmode", "-no-shell-escape", "paper.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True)
    log = (tmp_path / "paper.log").read_text(errors="replace")
    assert (done.returncode, re.findall("(?m)^(?:Overfull|Missing character|!).*", log)) == (0, [])
    assert r"\fontsize{8}" in latex(tables[0])


@pytest.mark.parametrize(
    ("digits", "size"), [(69, 10), (70, 9), (75, 8), (81, 7), (87, 6), (95, 5)]
)
def test_the_type_is_the_largest_that_fits(digits, size):
    """A line has 345 points, and a digit at 10 points is 5 wide."""
    table = ReportTable(("1",), [("1" * digits,)], numeric=(0,))
    assert rf"\fontsize{{{size}}}{{{size + 2}}}" in latex(table)


def test_names_get_the_room_that_the_figures_leave():
    def table(name):
        return latex(ReportTable((name, "1" * 50), [], numeric=(1,)))

    assert r"{@{}p{50pt}r@{}}" in table("a" * 10)
    assert r"{@{}p{88pt}r@{}}" in table("a" * 30)  # 345, less 250, a gap of 6, and 1 for rounding
    assert "allowbreak" not in table("a" * 8 + "/" + "a" * 7)
    assert table("a" * 9 + "/" + "a" * 9).count("allowbreak") == 1
