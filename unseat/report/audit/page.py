"""An audit as a page that can go to a committee, and its one picture."""

from collections.abc import Sequence
from importlib.metadata import version

from matplotlib.figure import Figure

from unseat.oracle.audit import Audit
from unseat.report import assumptions
from unseat.report.audit import views as audit_views
from unseat.report.render import page
from unseat.report.render.figure import COLOURS, legend, named_rows, plottable, render, whole_ticks
from unseat.report.render.text import counted, margin_text

_KINDS = (
    (
        "Changed",
        "Real ballots are replaced by others, as if they had been misread or tampered with.",
    ),
    ("Deleted", "Real ballots are thrown out. Sometimes no choice of them would be enough."),
    ("Added", "Extra ballots are put in, as if more people had voted together."),
)


def seats_figure(audit: Audit) -> Figure:
    """Draw a bar for each candidate. Only the part that is proven to be needed is solid."""
    instance, winners = audit.instance, set(audit.winners)
    figure, axes = named_rows(
        list(map(instance.name, audit.seats)), "ballots that would have to be changed"
    )
    margins = [by_action["change"] for by_action in audit.seats.values()]
    lowers = plottable([margin.lower or 0 for margin in margins])
    uppers = plottable([margin.upper or margin.lower or 0 for margin in margins])
    seated = sum(c in winners for c in audit.seats)
    groups = {
        "winners: to lose the seat": range(seated),
        "others: to win a seat": range(seated, len(margins)),
    }
    for colour, (label, rows) in zip((COLOURS[0], "#9a9a9a"), groups.items(), strict=True):
        axes.barh(rows, [lowers[row] for row in rows], 0.66, color=colour, label=label)
        whole = axes.barh(rows, [uppers[row] for row in rows], 0.66, color=colour, alpha=0.3)
        axes.bar_label(whole, [margin_text(margins[row]) for row in rows], padding=3, fontsize=8)
    axes.axhline(seated - 0.5, color="#1b1b1b", linewidth=1)
    axes.set_xlim(0, 1.22 * max(*uppers, 1))
    axes.grid(axis="y", visible=False)
    whole_ticks(axes.xaxis)
    legend(figure)
    return figure


def audit_page(audit: Audit, file: str = "", commands: Sequence[str] = ()) -> str:
    """`commands` are those that check the proof against `file`."""
    instance, origin = audit.instance, audit.instance.origin
    last_winner = audit.winners[-1]
    caption = (
        "A longer bar is a safer result. Winners are above the line. Each bar is the fewest "
        "ballots that would have to be changed, in the most effective way, to move that candidate "
        "across it."
    )
    record = [*assumptions.facts(instance), ("Ballots put in", audit_views.stopping(audit))]
    notes = origin.notes or ["Nothing had to be assumed."]
    record += [("" if n else "Reading the file", note) for n, note in enumerate(notes)]
    record += [
        pair for pair in (("File", file), ("Its SHA-256 hash", origin.sha256 or "")) if pair[1]
    ]
    record.append(("Program", f"unseat {version('unseat')}"))
    return page.page(
        f"How safe is the result? {origin.title}".strip(),
        page.lead(" ".join(audit_views.finding(audit))),
        *map(page.paragraph, [*assumptions.last_seat_tie(instance), *audit_views.counting(audit)]),
        page.paragraph(
            f"{counted(origin.voters or 0, 'ballot')} filled {counted(instance.k, 'seat')} from "
            f"{instance.x:,} candidates. Each ballot gives points by place, and those with the "
            "most points win. This page says how much would have to be different to change that "
            "result. It is no evidence that any ballot is wrong."
        ),
        page.figures((render(seats_figure(audit), "svg"), caption), wide=True),
        *map(page.paragraph, audit_views.caveats(audit)),
        page.heading("Each candidate"),
        page.paragraph(
            "The fewest ballots that would cost a winner the seat, or win another candidate one. "
            f"{audit_views.tie_meaning(audit)}"
        ),
        page.table(
            audit_views.seats_table(audit), ["cutoff" * (c == last_winner) for c in audit.seats]
        ),
        page.facts(_KINDS),
        page.heading("Several seats at once"),
        page.paragraph(
            "The fewest ballots that would bring in this many new winners, whoever they are."
        ),
        page.table(audit_views.levels_table(audit)),
        page.heading("Would another way of counting seat others?"),
        page.paragraph("The same ballots, with one thing changed at a time."),
        page.table(audit_views.alternatives_table(audit)),
        page.heading("What was counted"),
        page.facts(record),
        page.heading("Checking these figures"),
        page.paragraph(
            "One file, called a certificate, holds the proof of every figure above. Anyone who has "
            "it and the ballots can check it, without trusting the search that found it. With both "
            "files in one folder, the command is:"
        ),
        page.preformatted(
            commands or ["unseat.check(unseat.certificate(audit), ballots, strict=True)"]
        ),
    )
