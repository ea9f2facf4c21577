"""The parts of the definition that the CP-SAT references share: moves, seats and the search."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from itertools import pairwise
from math import ceil, gcd

from ortools.sat.python import cp_model

from unseat.election.ballots import Ballot, recount
from unseat.election.deadline import Deadline
from unseat.election.instance import Instance
from unseat.election.result import Refusal, Result
from unseat.election.worth import HonestPack
from unseat.reference.reduction import Ladder, ladders_of, split_into_ballots

MAX_COUNTS = 300_000
MAX_ENTRIES = 2_000_000
"""On x times the number of distinct honest ballots."""
MAX_SUM = 2**53
"""On x times the largest total, so that every sum in the model is exact, even as a double."""

_SPLIT_SECONDS = 1.0
"""How long past the deadline a solution that is already found may take to become ballots."""

_Matrix = list[list[cp_model.IntVar]]


class Model:
    """Has a count for how often each candidate gets each rung of any `ladders` that are cast."""

    def __init__(self, instance: Instance, ladders: Sequence[Ladder], deadline: Deadline) -> None:
        self._instance, self._ladders, self._deadline = instance, ladders, deadline
        self.cp, self.solver = cp_model.CpModel(), cp_model.CpSolver()
        self.solver.parameters.num_workers = 1
        self.solver.parameters.linearization_level = 2
        # Presolve has cut off feasible solutions (or-tools issues 5274 and 5293).
        self.solver.parameters.cp_model_presolve = False
        # CP-SAT's own handler would pass Ctrl-C off as a timeout. Python's needs this thread idle.
        self.solver.parameters.catch_sigint_signal = False
        self._sizes = [self.cp.new_int_var(0, ladder.size, "") for ladder in ladders]
        self._counts = list(map(self._add_counts, ladders, self._sizes))

    def cast_by(self, bloc: int) -> cp_model.LinearExpr:
        """Return the number of a bloc's ballots, of all lengths."""
        pairs = zip(self._sizes, self._ladders, strict=True)
        return cp_model.LinearExpr.sum([size for size, ladder in pairs if ladder.bloc == bloc])

    def gain(self, candidate: int) -> cp_model.LinearExpr:
        counts = [count for matrix in self._counts for count in matrix[candidate]]
        rungs = [rung for ladder in self._ladders for rung in ladder.rungs]
        return cp_model.LinearExpr.weighted_sum(counts, rungs)

    def search(self) -> cp_model.CpSolverStatus:
        """Search until the deadline, or until Ctrl-C."""
        solver, deadline = self.solver, self._deadline
        solver.parameters.max_time_in_seconds = deadline.remaining
        with ThreadPoolExecutor(1) as pool:
            running = pool.submit(solver.solve, self.cp)
            try:
                while wait([running], 0.1).not_done:
                    if deadline.expired:
                        solver.stop_search()
            finally:
                solver.stop_search()
        if (status := running.result()) == cp_model.MODEL_INVALID:
            raise RuntimeError(f"CP-SAT refuses the model: {self.cp.validate()}")
        return status

    def ballots(self) -> tuple[Ballot, ...]:
        """Return the ballots that the best solution casts."""
        value = self.solver.value
        values = [[[value(count) for count in row] for row in matrix] for matrix in self._counts]
        grace = Deadline(self._deadline.remaining + _SPLIT_SECONDS)
        return split_into_ballots(self._ladders, values, grace)

    def removed(self) -> tuple[HonestPack, ...] | None:
        """Return the honest ballots that the best solution removes."""
        return None

    def most_outsiders(
        self, totals: Sequence[cp_model.LinearExpr], most: int, tie_order: list[int]
    ) -> Result:
        """Maximise the seated outsiders, given totals from 0 to `most`, and recount the answer."""
        self._add_seats(totals, most, tie_order)
        self._deadline.check()
        status = self.search()
        if status == cp_model.UNKNOWN:
            self._deadline.check()
            raise Refusal("timeout", f"CP-SAT found no ballots within {self._deadline.seconds:g} s")
        if status == cp_model.INFEASIBLE:
            raise RuntimeError(f"CP-SAT ends with the status {status}, but any ballots are valid")
        ballots, removed = self.ballots(), self.removed()
        seats = recount(self._instance, ballots, removed)
        claimed, bound = self.solver.objective_value, self.solver.best_objective_bound
        if seats != round(claimed):
            raise RuntimeError(f"CP-SAT claims {claimed:g}, but its ballots win {seats}")
        upper = seats if status == cp_model.OPTIMAL else min(ceil(bound), self._instance.max_level)
        if seats == upper:
            return Result(seats, upper, ballots, removed=removed)
        late = "CP-SAT stopped before it closed the gap"
        return Result(seats, upper, ballots, "timeout", late, removed=removed)

    def _add_seats(
        self, totals: Sequence[cp_model.LinearExpr], most: int, tie_order: list[int]
    ) -> None:
        """Seat everyone above a cutoff and, of those level with it, a prefix of the tie order."""
        model, instance = self.cp, self._instance
        cutoff = model.new_int_var(0, most, "")
        seated = [model.new_bool_var("") for _ in totals]
        wins_tie = [model.new_bool_var("") for _ in totals]
        for ahead, behind in pairwise(tie_order):
            model.add_implication(wins_tie[behind], wins_tie[ahead])
        for total, seat, edge in zip(totals, seated, wins_tie, strict=True):
            model.add(total + edge > cutoff).only_enforce_if(seat)
            model.add(total + edge <= cutoff).only_enforce_if(~seat)
        model.add(sum(seated) == instance.k)
        model.maximize(sum(seated[outsider] for outsider in instance.standings()[instance.k :]))

    def _add_counts(self, ladder: Ladder, size: cp_model.IntVar) -> _Matrix:
        """Add how often each candidate gets each rung. Any such matrix splits into ballots."""
        matrix = []
        for _ in range(self._instance.x):
            self._deadline.check()
            matrix.append([self.cp.new_int_var(0, ladder.size, "") for _ in ladder.rungs])
            self.cp.add(cp_model.LinearExpr.sum(matrix[-1]) == size)
        for column, width in zip(zip(*matrix, strict=True), ladder.widths, strict=True):
            self._deadline.check()
            self.cp.add(cp_model.LinearExpr.sum(column) == size * width)
        return matrix


class MovesModel(Model):
    """Any moves of at most m voters, under any action, with a count for each distinct ballot.

    `totals` are in lowest terms, from 0 to `most`, and are ordered as the final scores are.
    """

    def __init__(self, instance: Instance, deadline: Deadline) -> None:
        packs, adds = instance.honest_packs, instance.action == "add"
        if instance.x * len(packs) > MAX_ENTRIES:
            raise Refusal("too-large", f"x times the distinct ballots is above {MAX_ENTRIES:,}")
        voters = instance.m if adds else sum(pack.count for pack in packs)
        m = min(instance.m, voters)
        ladders = []
        if instance.action != "delete":
            ladders = ladders_of(replace(instance, m=m), MAX_COUNTS)
        vectors = []
        for vector in instance.worths(packs):
            deadline.check()
            vectors.append(_from_zero(vector))
        base = _from_zero(instance.scores) if adds else [0] * instance.x
        values = {value for row in (*vectors, *(each.rungs for each in ladders)) for value in row}
        step = gcd(*values, *base) or 1
        self.most = (max(base) + voters * max(values, default=0)) // step
        if instance.x * max(self.most, voters) > MAX_SUM:
            raise Refusal("too-large", "the totals pass 2^53 even in lowest terms")

        super().__init__(instance, [ladder.divided(step) for ladder in ladders], deadline)
        self.size = self.cp.new_int_var(0, m, "")
        """The number of ballots that are added, changed or deleted."""
        self._gone = [self.cp.new_int_var(0, min(pack.count, m), "") for pack in packs]
        if not adds:
            self.cp.add(self.size == cp_model.LinearExpr.sum(self._gone))
        if ladders:
            self.cp.add(self.size == cp_model.LinearExpr.sum(self._sizes))
            for index, bloc in enumerate(instance.blocs):
                self.cp.add(self.cast_by(index) <= min(bloc.size, m))
        self.totals = []
        for candidate, start in enumerate(base):
            deadline.check()
            given = [vector[candidate] // step for vector in vectors]
            honest = sum(pack.count * points for pack, points in zip(packs, given, strict=True))
            lost = cp_model.LinearExpr.weighted_sum(self._gone, given)
            self.totals.append(start // step + honest - lost + self.gain(candidate))

    def removed(self) -> tuple[HonestPack, ...] | None:
        if self._instance.action == "add":
            return None
        counts = zip(map(self.solver.value, self._gone), self._instance.honest_packs, strict=True)
        return tuple(pack._replace(count=count) for count, pack in counts if count)


def _from_zero(points: Sequence[int]) -> list[int]:
    """Take the lowest points off everyone, which changes no order."""
    lowest = min(points)
    return [each - lowest for each in points]
