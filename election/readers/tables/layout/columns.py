"""A column of a table, and what its cells have in common."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from math import inf

from unseat.election.readers.tables.layout.roles import has_role
from unseat.election.readers.tables.sources.grid import Row
from unseat.election.readers.tables.values.cells import (
    Vocabulary,
    is_measure,
    is_numeric,
    rank_or_shared,
)
from unseat.election.readers.wording import listed

_SAMPLE = 500
"""How many different texts are enough to tell what kind a column is of."""


@dataclass(eq=False)
class Column:
    index: int
    name: str
    rows: Sequence[Row]
    vocabulary: Vocabulary
    telling: bool = True
    """Whether its name can say what it holds."""
    is_index: bool = False
    """Whether it labels the rows of a data frame, and so holds no values."""

    @property
    def label(self) -> str:
        return self.name or str(self.index + 1)

    def has(self, *roles: str) -> bool:
        return self.telling and has_role(self.name, *roles)

    @cached_property
    def cells(self) -> list[str]:
        index = self.index
        return [row.cells[index] if index < len(row.cells) else "" for row in self.rows]

    @cached_property
    def texts(self) -> Counter[str]:
        """Count the different rows that have each text."""
        return Counter(self.cells)

    @cached_property
    def values(self) -> list[str]:
        """List the different texts, apart from those that mean no mark or an overvote."""
        blank, overvote = self.vocabulary.is_blank, self.vocabulary.is_overvote
        return [text for text in self.texts if not (blank(text) or overvote(text))]

    def mostly(self, test: Callable[[str], object]) -> bool:
        """Half is enough, so that a bad cell is reported and does not hide its column."""
        sample = self.values[:_SAMPLE]
        passed = list(filter(test, sample))
        rows = self.texts.__getitem__
        return bool(passed) and (
            2 * len(passed) >= len(sample) or 2 * sum(map(rows, passed)) >= sum(map(rows, sample))
        )

    @cached_property
    def numeric(self) -> bool:
        return not self.is_index and self.mostly(is_numeric)

    @cached_property
    def measured(self) -> bool:
        """Whether it holds numbers, percentages or times."""
        return self.numeric or (not self.is_index and self.mostly(is_measure))

    def beyond(self, x: float) -> str | None:
        """Find a value that is not a rank among `x` candidates. Words do not count."""
        for text in self.values:
            rank = rank_or_shared(text)
            if is_measure(text) if rank is None else not 1 <= rank <= x:
                return text
        return None

    def holds_ranks(self, x: float = inf) -> bool:
        return self.numeric and self.beyond(x) is None

    def has_a_rank(self, x: int) -> bool:
        """One is enough: unknown words for "no opinion" must not hide a column of votes."""
        plain = (text for text in islice(self.values, _SAMPLE) if is_numeric(text))
        found = any(1 <= (rank_or_shared(text) or 0) <= x for text in plain)
        return found and not self.is_index and not self.has("name")

    @cached_property
    def distinct(self) -> bool:
        """Whether it differs in every row, as names do and parties do not."""
        return len(self.texts) == len(self.rows) and "" not in self.texts

    @property
    def repeats(self) -> bool:
        """Whether it sorts the rows into several groups."""
        return 1 < len(self.texts) < len(self.rows)


def labels(columns: Iterable[Column]) -> str:
    return listed(column.label for column in columns)
