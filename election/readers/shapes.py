"""Telling which shape a table has, and which of its columns hold the votes."""

from functools import cache

from unseat.election.election import Election
from unseat.election.errors import quote
from unseat.election.readers.ballot_columns import read_candidate_columns, read_rank_columns
from unseat.election.readers.cells import (
    GRID,
    has_role,
    is_numeric,
    is_overvote,
    rank_in_cell,
    rank_in_name,
)
from unseat.election.readers.options import ReadOptions
from unseat.election.readers.source import Source
from unseat.election.readers.table import RawRows, Table, build_table
from unseat.election.readers.totals import read_totals


def read_table(source: Source, raw: RawRows, options: ReadOptions) -> Election:
    table = build_table(source, raw, options)
    columns = _Columns(table)
    shape = options.shape or columns.detect_shape()
    if shape == "totals":
        name, total = columns.name_and_total()
        columns.report(f"totals from column {table.labels([total])}", [name, total])
        return read_totals(table, name, total)
    count = columns.count()
    if shape == "ranks":
        ranks = columns.ranks()
        columns.report(f"a column for each rank: {table.labels(ranks)}", ranks)
        return read_rank_columns(table, ranks, count)
    candidates = columns.candidates()
    columns.report(f"a column for each of {len(candidates):,} candidates, 1 best", list(candidates))
    return read_candidate_columns(table, candidates, count)


class _Columns:
    """The columns that the user has not set aside, and the parts that they can play."""

    def __init__(self, table: Table) -> None:
        self.table, self.names, self.options = table, table.names, table.options
        self.error = table.source.error
        self.values = cache(table.values)
        taken = {
            column
            for name in self.options.ignore_columns or ()
            for column in table.find(name, "--ignore-column")
        }
        self.counting = None
        if self.options.count_column is not None:
            self.counting = table.find(self.options.count_column, "--count-column")[0]
            taken.add(self.counting)
        self.free = [column for column in range(len(self.names)) if column not in taken]

    def report(self, reading: str, used: list[int]) -> None:
        notes = self.table.source.notes
        notes.append(f"read {reading}" + ("" if self.options.shape else " (--shape overrides)"))
        unused = sorted(set(self.free) - set(used))
        if unused := [column for column in unused if self.names[column] or self.values(column)]:
            notes.append(f"ignored the columns {self.table.labels(unused)}")

    def _with_role(self, role: str) -> list[int]:
        return [c for c in self.free if self.table.headed and has_role(self.names[c], role)]

    def _voting(self) -> list[int]:
        """Leave out metadata, and any column of a doubtful name that does not hold ranks."""
        metadata = set(self._with_role("metadata"))
        metadata.update(c for c in self._with_role("doubtful") if not self._holds_ranks(c))
        return [column for column in self.free if column not in metadata]

    def _is_numeric(self, column: int) -> bool:
        """Half is enough, so that a bad cell is reported and does not hide its column."""
        values = self.values(column)
        numeric = [count for text, count in values.items() if is_numeric(text)]
        return bool(numeric) and (
            2 * len(numeric) >= len(values) or 2 * sum(numeric) >= values.total()
        )

    def _beyond_ranks(self, column: int, x: int) -> str | None:
        """Find a number in the column that is not a rank among `x` candidates."""
        numbers = filter(is_numeric, self.values(column))
        return next((text for text in numbers if not 0 < (rank_in_cell(text) or 0) <= x), None)

    def _holds_ranks(self, column: int) -> bool:
        return self._is_numeric(column) and self._beyond_ranks(column, len(self.free)) is None

    def _has_a_rank(self, column: int) -> bool:
        """One rank is enough: unknown words for "no opinion" must not hide a candidate."""
        ranks = map(rank_in_cell, self.values(column))
        found = any(rank and rank <= len(self.free) for rank in ranks)
        return found and not has_role(self.names[column], "name")

    def _labelled(self) -> dict[int, int]:
        """Find the columns that are named after a rank, in words or else by a bare number."""
        for label in (rank_in_name, rank_in_cell):
            if ranks := {c: rank for c in self.free if (rank := label(self.names[c])) is not None}:
                break
        return ranks

    def detect_shape(self) -> str:
        labelled = self._labelled()
        if len(labelled) > 1 and not any(map(self._is_numeric, labelled)):
            return "ranks"
        numeric = [column for column in self._voting() if self._is_numeric(column)]
        totals = set(self._with_role("total")) & set(numeric)
        if totals and self._with_role("name") and len(labelled) > 1:
            return "totals"  # beside the number of first places, second places and so on
        names = [self.names[column].lower() for column in labelled]
        if len(names) > 1 and all("rank" in name and not GRID.fullmatch(name) for name in names):
            return "ranks"  # of candidates' numbers: nobody is called "Rank 1"
        if len(labelled) > 1 or (len(numeric) > 1 and not self.table.headed):
            raise self.error(
                "the numbers may be candidates or ranks: give --shape ranks if each column is a "
                "rank, or --shape candidates if each is a candidate"
            )
        rank_like = sum(self._holds_ranks(column) for column in numeric if column not in totals)
        if not totals and sum(map(self._has_a_rank, self._voting())) > 1:
            return "candidates"
        if len(numeric) == 1 or (totals and rank_like < 2):
            return "ranks" if labelled and not self._with_role("name") else "totals"
        if numeric:
            return "candidates"
        if labelled or not self.table.headed:
            return "ranks"
        if self._with_role("total") and self._with_role("name"):
            return "totals"
        raise self.error(
            f"no ranks or totals found in the columns {self.table.labels(self.free)}: give "
            "--shape ranks if they list each voter's choices in order, or check --delimiter"
        )

    def count(self) -> int | None:
        """Take the column that says how many voters cast each row, if there is one."""
        found = [column for column in self._with_role("count") if self._is_numeric(column)]
        if self.counting is not None or not found:
            return self.counting
        name = self.names[found[0]]
        if len(found) > 1 or len(name) == 1:  # N may be a candidate, after L and M
            if self.options.shape and len(found) == 1:
                return None
            raise self.error(
                f"{self.table.labels(found)} may count the voters of each row: "
                "give --count-column if so, or else --shape or --ignore-column"
            )
        self.free.remove(found[0])
        self.table.source.notes.append(
            f"column {quote(name)} counts the voters of each row (--ignore-column overrides)"
        )
        return found[0]

    def ranks(self) -> list[int]:
        """Return the columns of choices, the first choice first."""
        ranks = self._labelled()
        if not ranks:
            columns = [c for c in self._voting() if self.names[c].lower() != "name"]
            if not columns:
                raise self.error("no column is left to hold the choices")
            return columns
        ordered = sorted(ranks, key=ranks.__getitem__)
        first = min(1, ranks[ordered[0]])
        if [ranks[column] for column in ordered] != list(range(first, first + len(ordered))):
            raise self.error(
                f"the columns {self.table.labels(ordered)} are not one for each rank from the "
                "first: supply any that is missing, or drop other contests with --ignore-column"
            )
        return ordered

    def candidates(self) -> dict[int, str]:
        """Return the columns of ranks, each with its candidate's name."""
        tests = (self._is_numeric, self._has_a_rank, self._is_unused)
        columns = [column for column in self._voting() if any(test(column) for test in tests)]
        grid = {c: match for c in self.free if (match := GRID.fullmatch(self.names[c]))}
        if len(grid) > 1 and (grid.keys() >= set(columns) or any(m[1] for m in grid.values())):
            questions = list(dict.fromkeys(match[1].strip() for match in grid.values()))
            if len(questions) > 1:
                raise self.error(
                    f"there are {len(questions):,} questions: leave out all but one, as with "
                    f"--ignore-column {quote(questions[-1] + ' [*')}"
                )
            names = {column: match[2].strip() for column, match in grid.items()}
        else:
            names = {column: self.table.label(column) for column in columns}
        if len(names) < 2:
            raise self.error("fewer than two columns hold ranks: check --shape and --header-row")
        if not self.options.shape:
            self._require_plain_ranks(list(names))
        return names

    def _is_unused(self, column: int) -> bool:
        """A candidate whom nobody ranked still stands."""
        return all(map(is_overvote, self.values(column))) and not has_role(
            self.names[column], "name"
        )

    def _require_plain_ranks(self, columns: list[int]) -> None:
        if named := self._with_role("candidate"):
            raise self.error(
                f"the column {self.table.labels(named)} suggests a row for each candidate: give "
                "--shape totals, transpose the table, or give --shape candidates if rows are voters"
            )
        doubtful = set(self._with_role("doubtful") + self._with_role("total"))
        for column in columns:
            if (text := self._beyond_ranks(column, len(columns))) is not None:
                raise self.table.error(
                    column,
                    text,
                    f"is not a rank from 1 to {len(columns):,}: give --ignore-column, --shape "
                    "totals, or --shape candidates if these are ranks (1 best, 0 unranked)",
                )
            if column in doubtful:
                raise self.error(
                    f"the column {quote(self.names[column])} may not be a candidate: "
                    "give --ignore-column, or --shape candidates if it is one"
                )

    def _distinct(self, columns: list[int]) -> list[int]:
        """Prefer the columns that differ in every row, as names do and parties do not."""
        return [c for c in columns if len(self.values(c)) == len(self.table.rows)] or columns

    def name_and_total(self) -> tuple[int, int]:
        if self.counting is not None:
            raise self.error("--count-column is for ballots, but this is a table of totals")
        numeric = [column for column in self._voting() if self._is_numeric(column)]
        named = self._with_role("name")
        totals = self._with_role("total") or [c for c in numeric if c not in named]
        others = [column for column in sorted(set(self.free) - set(totals)) if self.values(column)]
        numbered = [column for column in others if self._is_numeric(column)]
        labels = [c for c in self._with_role("metadata") if self.names[c]]
        texts = sorted(set(others) - {*numbered, *labels})
        names = self._distinct(named)[:1] or self._distinct(texts) or numbered
        for found, part in ((totals, "totals"), (names, "candidates' names")):
            if not found:
                raise self.error(f"no column holds the {part}: check --shape and --header-row")
            if len(found) > 1:
                raise self.error(
                    f"the {part} may be in any of the columns {self.table.labels(found)}: "
                    "leave one, with --ignore-column"
                )
        return names[0], totals[0]
