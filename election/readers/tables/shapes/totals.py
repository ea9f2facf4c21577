"""A row for each candidate, with a name and a total. There are no ballots."""

from unseat.election.errors import quote
from unseat.election.readers.advice import remedy
from unseat.election.readers.tables.cells import amount
from unseat.election.readers.tables.column_names import rank_in_name, words
from unseat.election.readers.tables.layout.contests import require_one_contest
from unseat.election.readers.tables.layout.summaries import RESULT
from unseat.election.readers.tables.layout.table import Column, VoteTable, labels
from unseat.election.readers.tables.shapes import ranking_in_one_cell
from unseat.election.readers.tables.shapes.orientation import orient
from unseat.election.readers.tables.shapes.row_names import name_columns, possible_names, row_names
from unseat.election.readers.tables.values.marks import (
    NO_EVIDENCE,
    Evidence,
    MarkedBallot,
    Strength,
    TableMarks,
)
from unseat.election.readers.tables.values.ranking_patterns import REVERSED, agreement, down
from unseat.election.readers.tables.values.scales import HIGH


def _total_columns(table: VoteTable) -> list[Column]:
    named = {*table.having("name"), *table.given("candidate_column")}
    numeric = [column for column in table.voting if column.numeric and column not in named]
    return table.given("value_column") or table.having("total") or numeric


def _is_a_place(column: Column) -> bool:
    return column.measures("lower is better") and rank_in_name(column.name) is None


def _not_a_total(column: Column) -> str:
    return f"column {quote(column.label)} is no total of points: in it, lower is better"


def _is_share(column: Column) -> bool:
    """Tell percentages that divide up the votes from times and other scores."""
    if not all(text.endswith("%") for text in column.values):
        return False
    shares = (amount(text) or 0 for text in column.cells)
    return sum(shares) <= 100 + len(column.rows)


def _holds_ballots(table: VoteTable, totals: list[Column], others: list[Column]) -> bool:
    """Tell whether the rows are ballots, so that a column such as `Votes` only counts them."""
    choices = [column for column in table.ranked if not column.measured]
    if len(choices) > 1 or (choices and not table.having("name")):
        return True
    if ranking_in_one_cell.evidence(table).strength >= Strength.CELLS:
        return True
    measured = [column for column in table.voting if column.measured]
    if table.best and len(measured) > 1:
        return True
    x, named = len(table.free), any(column.has("total") for column in totals)
    if not named and not table.options.value_column:
        scored = any(not column.numeric and not _is_share(column) for column in measured)
        return scored or sum(column.has_a_rank(x) for column in table.voting) > 1
    ranks = [column for column in others if column.holds_ranks(x)]
    texts = [c for c in possible_names(table, totals) if not c.numeric or c.has("name")]
    if sum(column in table.ranked for column in others) > 1:  # counts of first places and so on
        return not texts
    return len(ranks) > 1 and (not texts or orient(table, others).rows >= Strength.CELLS)


def evidence(table: VoteTable) -> Evidence:
    if table.is_own_tally and table.columns[0].distinct:
        return Evidence(Strength.ASKED)
    totals = _total_columns(table)
    named = bool(table.options.value_column) or any(column.has("total") for column in totals)
    taken = set(totals)
    others = [column for column in table.voting if column.numeric and column not in taken]
    places = [column for column in totals if rank_in_name(column.name)]
    if len(places) > 1 and any(not c.numeric for c in possible_names(table, totals)):
        cause = f"{labels(places)} seem to count each candidate's places, and no column is a total"
        rest = table.flag_values(column for column in totals if column not in places)
        ways = [remedy("that is the total", value_column=name) for name in rest]
        return Evidence(Strength.POSSIBLE, table.source.error(cause), ways)
    if not totals:
        low = [column for column in table.free if column.measured and _is_a_place(column)]
        return _lower_is_better(table, low[0]) if low else NO_EVIDENCE
    if _holds_ballots(table, totals, others):
        return Evidence(Strength.POSSIBLE) if named and not table.ranked else NO_EVIDENCE
    if not named and len(totals) > 1:
        return NO_EVIDENCE
    if not named and _is_a_place(totals[0]):
        return _lower_is_better(table, totals[0])
    if not any(column.numeric for column in totals) and (others or not table.having("name")):
        return NO_EVIDENCE
    names = possible_names(table, totals)
    twice = names and not any(c.distinct for c in names) and not table.options.candidate_column
    if twice:
        return Evidence(Strength.LIKELY)
    return Evidence(Strength.HEADER_AND_CELLS if named else Strength.CELLS)


def _lower_is_better(table: VoteTable, column: Column) -> Evidence:
    return Evidence(Strength.POSSIBLE, table.source.error(_not_a_total(column)), ())


def _warn_of_a_sum_of_places(table: VoteTable, total: Column) -> None:
    """A total that rises with the places beside it is a penalty. Points skip some numbers."""
    ranks = [
        column
        for column in table.voting
        if column is not total and column not in table.ranked and not column.has(*RESULT)
        if column.holds_ranks(len(table.rows) + 1) and "1" in column.texts
    ]
    used = {int(rank) for pattern in down(ranks) for rank in pattern} if len(ranks) > 1 else set()
    if not used or len(used) < max(used) - 1:
        return
    sums = [sum(amount(row.cell(column.index)) or 0 for column in ranks) for row in table.rows]
    if agreement(sums, [amount(text) or 0 for text in total.cells]) > -REVERSED:
        table.warn(
            f"column {quote(total.label)} may be no total of points: "
            f"it rises with {labels(ranks)}, which look like places",
            remedy("they are places", shape="voters"),
            HIGH.then(remedy(shape="totals")),
        )


def _warn_of_a_guess(table: VoteTable, total: Column) -> None:
    """Any column of numbers could be totals. One that the rows are sorted by needs no warning."""
    amounts = [amount(text) or 0 for text in total.cells]
    falls = len(amounts) > 2 and amounts == sorted(amounts, reverse=True)
    if table.header and not falls and not _is_a_place(total):
        table.warn(
            f"took column {quote(total.label)} for the totals, only as no other has numbers",
            remedy("it holds them", value_column=table.flag_values([total])[0]),
        )


def locate(table: VoteTable) -> TableMarks:
    if table.options.count_column is not None:
        raise table.source.error("--count-column is for ballots, but this is a table of totals")
    totals = _total_columns(table)
    if not totals:
        raise table.source.error("no column holds the totals")
    if len(totals) > 1:
        ways = [
            remedy(
                f"they are in {quote(column.label)}",
                ignore_columns=table.flag_values(other for other in totals if other is not column),
            )
            for column in totals[:4]
        ]
        raise table.ambiguity(f"the totals may be in any of the columns {labels(totals)}", *ways)
    (total,) = totals
    require_one_contest(table, (column for column in table.free if words(column.name) == "race"))
    if _is_a_place(total):
        table.warn(_not_a_total(total))
    if not table.options.best:
        _warn_of_a_sum_of_places(table, total)
    if not (total.has("total") or table.options.value_column or table.options.shape):
        _warn_of_a_guess(table, total)
    naming = name_columns(table, totals)
    names = row_names(table, naming, "total")
    if 2 * sum(">" in name for name in names) > len(names) and not table.is_own_tally:
        raise table.ambiguity("these names look like rankings", remedy(shape="list"))
    everyone = range(len(names))
    return TableMarks(
        f"totals in column {quote(total.label)}",
        names,
        [MarkedBallot(None, [], everyone, total.cells)],
        naming,
        totals,
        candidate_of_row=everyone,
        row_is_candidate=True,
        are_totals=True,
    )
