"""Tables with a row for each candidate: a name and a total."""

from unseat.election.election import Election
from unseat.election.errors import quote
from unseat.election.numbers import Exact
from unseat.election.readers.cells import is_total_label
from unseat.election.readers.table import Table


def read_totals(table: Table, names: int, totals: int) -> Election:
    table.source.limit_candidates(len(table.rows))
    numbers = table.numbers(totals)
    scores: dict[str, Exact] = {}
    for row in table.rows:
        name = row.cell(names)
        if not name:
            raise table.error(names, name, "should name a candidate")
        if is_total_label(name):
            raise table.error(names, name, "is a sum among the candidates: remove its row")
        if name in scores or row.copies > 1:
            raise table.source.error(
                f"{quote(name)} has more than one total: add them up, or give --shape", row.line
            )
        scores[name] = numbers[row.cell(totals)]
    if 2 * sum(">" in name for name in scores) > len(scores):
        raise table.source.error(
            "these names look like rankings: give each rank a column, or write ABIF (3:Ann>Bo)"
        )
    return Election(tuple(scores), scores=tuple(scores.values()))
