"""A run over many instances as a table and sentences, shared by the terminal and the page."""

from collections import Counter
from collections.abc import Iterable, Sequence

from unseat.report.render.table import Table
from unseat.report.render.text import counted, interval
from unseat.verify.bench.entries import Remark
from unseat.verify.bench.outcome import Bench
from unseat.verify.bench.runs import Run
from unseat.verify.bench.saved import Change
from unseat.verify.bench.summary import Estimate, Summary, by_solver

KEY = (
    "Optimal is the share of instances on which the answer is the proven optimum, k*. The gap is "
    "the number of seats by which an answer misses k*. Brackets hold 95% intervals. PAR2 is the "
    "mean seconds for an instance, where a run with no sound answer counts as twice the time limit."
)
MOST_LISTED = 3
"""How many names follow a cause that many files share."""


def table(solvers: Sequence[Summary]) -> Table:
    headers = ("solver", "answered", "optimal", "mean gap", "timeouts", "wrong", "seconds", "PAR2")
    rows = [
        (
            row.solver,
            f"{row.answered:,}",
            _percent(row.share),
            "{:.2f} ({:.2f}–{:.2f})".format(*row.gap) if row.gap else "",
            f"{row.timeouts:,}",
            f"{row.wrong:,}",
            f"{row.seconds:,.2f}",
            f"{row.par2:,.4f}",
        )
        for row in solvers
    ]
    return Table(headers, rows, numeric=range(1, len(headers)))


def _percent(share: Estimate | None) -> str:
    """Never round a share to 100%, or to 0%, that is not."""
    if share is None:
        return ""
    shown = (min(max(100 * v, 0.1), 99.9) if 0 < v < 1 else 100 * v for v in share)
    return "{:.1f}% ({:.1f}–{:.1f})".format(*shown)


def headline(bench: Bench) -> str:
    text = f"{counted(len(bench.solvers), 'solver')} on {counted(bench.instances, 'instance')}."
    if bench.unproven:
        text += f" With no proven optimum, and so left out of optimal and gap: {bench.unproven:,}."
    return text


def caveats(bench: Bench) -> list[str]:
    """Say what was left out, and what each solver declined."""
    lines = [f"Left out {where}: {cause}" for where, cause in by_cause(bench.skipped)]
    for solver, runs in by_solver(bench.runs).items():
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
    return [
        (", ".join(names[:MOST_LISTED]) + f" and {more:,} more" * (more > 0), text)
        for text, names in groups.items()
        for more in [len(names) - MOST_LISTED]
    ]


def verdict(bench: Bench) -> list[str]:
    """List the disagreements and the changes. The last line counts them."""
    lines = []
    for finding in bench.findings:
        file, seen = bench.finding_file(finding), counted(finding.count, "instance")
        lines.append(f"DISAGREEMENT: {finding.solver}: {finding.cause}, on {seen}.")
        lines.append(f"  First on {finding.generator}. One example: {finding.why}.")
        lines += [f"  Saved as {file}"] * bool(file)
    for change in bench.changes:
        file = bench.changed_file(change)
        lines += [_change(change), *[f"  Its instance is {file}"] * bool(file)]
    wrong = len(bench.disagreements)
    last = f"{counted(wrong, 'disagreement')}." if wrong else "No disagreement."
    if bench.compared is not None:
        changed = counted(len(bench.changes), "change") if bench.changes else "No change"
        last += f" {changed} in {counted(bench.compared, 'saved answer')}."
    return [*lines, last]


def _change(change: Change) -> str:
    before, after = change.before, change.after
    now = "is no longer there" if after is None else f"is now {_answer(after)}"
    if change.kind == "unsettled" and after:
        now = f"is no longer settled ({after.status}: {after.detail})"
    moved = " The instance has changed too." if after and after.digest != before.digest else ""
    return f"CHANGE: {before.question}: {before.solver} was {_answer(before)}, and {now}.{moved}"


def _answer(run: Run) -> str:
    if run.claim == "exact" or run.lower == run.upper or run.status != "ok":
        return interval(run.lower, run.upper)
    return f"≤ {run.upper:,}" if run.claim == "upper bound" else f"≥ {run.lower:,}"
