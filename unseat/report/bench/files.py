"""Writing the results of a run to its folder. The answers go first, and the plots last."""

from collections.abc import Iterator
from pathlib import Path

from unseat.election.errors import InputError
from unseat.election.user_code import first_line
from unseat.report.bench import wording
from unseat.report.bench.markup import latex, markdown
from unseat.report.bench.page import CAPTIONS, bench_page
from unseat.report.bench.report import BenchReport
from unseat.report.render.table import csv_text
from unseat.verify.bench import saved
from unseat.verify.bench.folder import write_files
from unseat.verify.bench.runs import Question
from unseat.verify.fuzzing.findings import file_words

_CHANGE_COLUMNS = ("direction", "kind", *Question._fields, "solver", "before", "after", "file")


def write_results(bench: BenchReport, out: Path) -> None:
    """If the plots fail, all the rest is written before that is raised."""
    for name, text in _text_files(bench):
        bench.written.extend(write_files(out, {name: text}))
    plots, failure = {}, None
    try:
        plots = _plot_files(bench)
    except Exception as error:
        failure = first_line(error)
    svgs = {kind: plots[f"{kind}.svg"] for kind in CAPTIONS} if plots else {}
    bench.written.extend(write_files(out, {**plots, "report.html": bench_page(bench, svgs)}))
    if failure:
        raise InputError(
            f"the plots could not be drawn ({failure}). The answers and tables are in {out}, "
            "and the same command tries the plots again"
        )


def _text_files(bench: BenchReport) -> Iterator[tuple[str, str]]:
    yield saved.NAME, saved.saved_text(bench.about, bench.runs)
    records = bench.records()
    yield "runs.csv", csv_text(records, list(records[0]))
    if bench.compared is not None:
        yield wording.CHANGES_FILE, csv_text(wording.change_records(bench), _CHANGE_COLUMNS)
    tables = {"table": bench.table()}
    if bench.pairs:
        tables["pairs"] = wording.pairs_table(bench)
    for number, (title, table) in enumerate(wording.part_tables(bench).items(), start=1):
        stem = f"table-{file_words(title)}"
        tables[f"{stem}_{number}" if stem in tables else stem] = table
    for stem, table in tables.items():
        yield f"{stem}.md", markdown(table)
        yield f"{stem}.tex", latex(table)


def _plot_files(bench: BenchReport) -> dict[str, bytes]:
    from unseat.report.render.figure import render

    files = {}
    for kind in CAPTIONS:
        figure = bench.plot(kind)
        files[f"{kind}.svg"] = render(figure, "svg")
        figure.set_layout_engine("none")  # the SVG has laid it out
        files[f"{kind}.pdf"] = render(figure, "pdf")
    return files
