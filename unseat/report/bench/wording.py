"""A run over many instances as tables and sentences, shared by the terminal and the page."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from unseat.election.notes import warnings_in
from unseat.report.render.table import ReportTable
from unseat.report.render.text import counted, interval
from unseat.verify.bench.entries import Remark
from unseat.verify.bench.inference import Estimate
from unseat.verify.bench.outcome import Bench
from unseat.verify.bench.runs import Run
from unseat.verify.bench.saved import DIRECTIONS, Change
from unseat.verify.bench.summary import Summary, by_solver

KEY = (
    "Optimal is the share of instances on which the answer is the proven optimum, k*. The gap is "
    "the number of seats by which an answer misses k*. Brackets hold 95% intervals. PAR2 is the "
    "mean seconds for an instance, where a run that is not optimal counts as twice the time limit."
)
PAIRS_KEY = (
    "A solver wins an instance if its answer is closer to k* than the other's, and an election if "
    "it wins more of that election's instances than it loses. p is the sign test over the "
    "elections: the chance of so uneven a split between equally good solvers."
)
CHANGES_FILE = "changes.csv"
MOST_NAMES = 3
"""How many names follow a cause that many files share."""
MOST_SHOWN = 5
"""How many changes, or warnings, are spelt out."""


def table(solvers: Sequence[Summary], label: Callable[[str], str] = str) -> ReportTable:
    headers = ("solver", "answered", "optimal", "mean gap", "timeouts", "wrong", "seconds", "PAR2")
    rows = [
        (
            label(row.solver),
            f"{row.answered:,}",
            _percent(row.share),
            "{:.2f} ({:.2f}–{:.2f})".format(*row.gap) if row.gap else "",
            f"{row.timeouts:,}",
            f"{row.wrong:,}",
            _seconds(row.seconds),
            _seconds(row.par2),
        )
        for row in solvers
    ]
    return ReportTable(headers, rows, numeric=range(1, len(headers)))


def part_tables(bench: Bench) -> dict[str, ReportTable]:
    """Give a table for each suite and for each rule, by title, where there are several."""
    parts = {f"Suite {name}": rows for name, rows in bench.by_suite.items()}
    parts |= {f"Rule {name}": rows for name, rows in bench.by_rule.items()}
    return {title: table(rows, bench.label) for title, rows in parts.items()}


def pairs_table(bench: Bench) -> ReportTable:
    headers = ("solver", "against", "wins", "ties", "losses", "elections won–lost", "p")
    rows = [
        (
            bench.label(pair.solver),
            bench.label(pair.rival),
            *(f"{count:,}" for count in (pair.wins, pair.ties, pair.losses)),
            f"{pair.elections_won:,}–{pair.elections_lost:,}",
            "<0.001" if pair.p < 0.001 else f"{pair.p:.3f}",
        )
        for pair in bench.pairs
    ]
    return ReportTable(headers, rows, numeric=range(2, len(headers)))


def _percent(share: Estimate | None) -> str:
    """Never round a share to 100%, or to 0%, that is not."""
    if share is None:
        return ""
    shown = (min(max(100 * v, 0.1), 99.9) if 0 < v < 1 else 100 * v for v in share)
    return "{:.1f}% ({:.1f}–{:.1f})".format(*shown)


def _seconds(value: float) -> str:
    """Give three digits, or all those before the point, or as many as four decimals hold."""
    decimals = sum(value < limit for limit in (100, 10, 1, 0.1))
    return f"{value:,.{decimals}f}"


def headline(bench: Bench) -> str:
    instances = counted(bench.instances, "instance")
    elections = counted(len({run.instance for run in bench.runs}), "election")
    text = f"{counted(len(bench.solvers), 'solver')} on {instances} from {elections}."
    if bench.unproven:
        text += (
            f" No optimum is proven for {bench.unproven:,}: those count as unsolved in PAR2, and "
            "are left out of optimal, gap and wins."
        )
    return text


def warnings(bench: Bench) -> list[str]:
    """Say which files may have been misread."""
    notes = by_cause(bench.notes)
    lines = [f"Warning: {where}: {text}" for where, note in notes for text in warnings_in([note])]
    if (more := len(lines) - MOST_SHOWN) > 0:
        lines[MOST_SHOWN:] = [f"… and {counted(more, 'more warning')}, among the notes."]
    return lines


def caveats(bench: Bench) -> list[str]:
    """Say what was left out, and what each solver declined."""
    lines = [f"Left out {where}: {cause}" for where, cause in by_cause(bench.skipped)]
    for solver, runs in by_solver(bench.labelled_runs).items():
        declined = Counter(r.detail for r in runs if r.status not in ("ok", "timeout", "crashed"))
        for why, _ in declined.most_common(1):
            most = "most often because" if len(declined) > 1 else "because"
            lines.append(
                f"{solver} declined {counted(declined.total(), 'instance')}, {most} {why}."
            )
        if all(run.status == "timeout" for run in runs):
            lines.append(f"{solver} timed out on every instance: {runs[0].detail}.")
        elif any(run.answered for run in runs) and not any(run.checked for run in runs):
            lines.append(f"{solver} made no claim that could be checked.")
    return lines


def by_cause(remarks: Iterable[Remark]) -> list[tuple[str, str]]:
    groups: dict[str, list[str]] = {}
    for name, text in remarks:
        groups.setdefault(text, []).append(name)
    return [(_first_names(names), text) for text, names in groups.items()]


def _first_names(names: Sequence[str]) -> str:
    first, more = ", ".join(names[:MOST_NAMES]), len(names) - MOST_NAMES
    return f"{first} and {more:,} more" if more > 0 else first


def disagreements(bench: Bench) -> list[str]:
    lines = []
    for finding in bench.findings:
        seen = counted(finding.count, "instance")
        lines.append(f"DISAGREEMENT: {finding.solver}: {finding.cause}, on {seen}.")
        lines.append(f"  First on {finding.generator}. One example: {finding.why}.")
        if file := bench.finding_file(finding):
            lines.append(f"  Saved as {file}")
    return lines


def changes(bench: Bench) -> list[str]:
    """Count the changes from a saved run, and show the first few. The worse ones come first."""
    if not bench.changes:
        return []
    counts = Counter(change.direction for change in bench.changes)
    told = [way for way in DIRECTIONS if counts[way] or way in ("worse", "better")]
    parts = ", ".join(f"{counts[way]:,} {way}" for way in told)
    lines = [f"Of {counted(bench.compared or 0, 'saved answer')}: {parts}."]
    for change in _worst_first(bench)[:MOST_SHOWN]:
        lines.append(_change(change, bench.label(change.before.solver)))
        if file := bench.changed_file(change):
            lines.append(f"  Its instance is {file}")
    if (more := len(bench.changes) - MOST_SHOWN) > 0:
        where = bench.out / CHANGES_FILE if bench.out else "the result's changes"
        lines.append(f"… and {more:,} more. All are in {where}")
    return lines


def change_records(bench: Bench) -> list[dict[str, Any]]:
    return [
        change.to_dict()
        | {"before": _answer(change.before), "after": change.after and _answer(change.after)}
        | {"file": bench.changed_file(change)}
        for change in _worst_first(bench)
    ]


def verdict(bench: Bench) -> str:
    wrong = len(bench.disagreements)
    text = f"{counted(wrong, 'disagreement')}." if wrong else "No disagreement."
    if bench.compared is not None:
        changed = counted(len(bench.changes), "change") if bench.changes else "No change"
        text += f" {changed} in {counted(bench.compared, 'saved answer')}."
    return text


def _worst_first(bench: Bench) -> list[Change]:
    return sorted(bench.changes, key=lambda change: DIRECTIONS.index(change.direction))


def _change(change: Change, solver: str) -> str:
    before, after = change.before, change.after
    now = "is no longer there" if after is None else f"is now {_answer(after)}"
    if change.kind == "unsettled" and after:
        now = f"is no longer settled ({after.status}: {after.detail})"
    moved = " The instance has changed too." if after and after.digest != before.digest else ""
    return (
        f"{change.direction.upper()}: {before.question}: {solver} was {_answer(before)}, "
        f"and {now}.{moved}"
    )


def _answer(run: Run) -> str:
    if run.status != "ok":
        return f"{interval(run.lower, run.upper)} ({run.status})"
    if run.claim == "exact" or run.lower == run.upper:
        return interval(run.lower, run.upper)
    return f"≤ {run.upper:,}" if run.claim == "upper bound" else f"≥ {run.lower:,}"
