"""The page of a run over many instances."""

from collections.abc import Mapping, Sequence

from unseat.report.bench import wording
from unseat.report.render import page
from unseat.report.render.text import interval
from unseat.verify.bench.outcome import Bench

CAPTIONS = {
    "cactus": "Cactus plot: each solver's optimal answers, from its quickest to its slowest. "
    "Further right solves more, and lower is faster.",
    "profile": "Performance profile: the share of instances that a solver answers optimally within "
    "a multiple of the time of the fastest optimal answer. Higher is better.",
    "gap": "Gap against size: the mean seats by which a solver's answers miss the optimum, with "
    "95% intervals as bands. Lower is better.",
}
MOST_LINES = 200


def bench_page(bench: Bench, svgs: Mapping[str, bytes]) -> str:
    """`svgs` has the plots that could be drawn, by their names in `CAPTIONS`."""
    parts = [
        page.lead(f"{wording.headline(bench)} {wording.verdict(bench)}"),
        *map(page.warning, wording.warnings(bench)),
        page.paragraph(
            "An instance is an election, a rule, k seats and a coalition of m voters. Each "
            "solver is asked how many of the k winners the coalition can force out."
        ),
        page.table(wording.table(bench.solvers, bench.label)),
        page.paragraph(wording.KEY),
        *map(page.paragraph, cut(wording.caveats(bench))),
    ]
    if problems := [*wording.changes(bench), *cut(wording.disagreements(bench))]:
        parts += [page.heading("Disagreements and changes"), page.preformatted(problems)]
    if bench.pairs:
        parts += [page.heading("Solver against solver"), page.table(wording.pairs_table(bench))]
        parts.append(page.paragraph(wording.PAIRS_KEY))
    if svgs:
        pictures = ((svg, CAPTIONS[kind]) for kind, svg in svgs.items())
        parts += [page.heading("Plots"), page.figures(*pictures)]
    for title, table in wording.part_tables(bench).items():
        parts += [page.heading(title), page.table(table)]
    parts += [page.heading("How it was run"), page.preformatted([bench.about["command"]])]
    parts.append(page.facts(_facts(bench)))
    if notes := [f"{where}: {note}" for where, note in wording.by_cause(bench.notes)]:
        parts += [page.heading("What was assumed"), page.preformatted(cut(notes))]
    return page.page("Solvers compared", *parts)


def _facts(bench: Bench) -> list[tuple[str, str]]:
    about = bench.about
    sizes = [run.candidates for run in bench.runs]
    return [
        ("Candidates", interval(min(sizes), max(sizes))),
        ("Rules", "; ".join(dict.fromkeys(run.rule for run in bench.runs))),
        ("Seed", str(about["seed"])),
        ("Limits", f"{about['time_limit']:g} s and {about['memory_limit']:,} MB for each run"),
        ("Machine", about["machine"]),
        ("Versions", ", ".join(f"{name} {v}" for name, v in about["versions"].items())),
    ]


def cut(lines: Sequence[str]) -> list[str]:
    more = len(lines) - MOST_LINES
    if more <= 0:
        return list(lines)
    return [*lines[:MOST_LINES], f"… and {more:,} more lines, which the JSON has."]
