"""One solver's judged answer to one instance: the record from which all results are drawn."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple, get_type_hints

from unseat.election.errors import InputError, quote
from unseat.verify.bench.entries import Entry
from unseat.verify.comparison import judged
from unseat.verify.running.runner import Runner
from unseat.verify.running.solvers import Solver, require_reference


class Run(NamedTuple):
    instance: str
    rule: str
    k: int
    m: int
    solver: str
    status: str
    lower: int
    upper: int
    seconds: float
    claim: str
    k_star: int | None
    """The optimum, where it is proven."""
    candidates: int
    action: str = "add"
    truncate: bool = False
    checked: bool = False
    detail: str = ""
    fault: str = ""
    """The cause of a disagreement that is laid at this solver's door."""
    why: str = ""
    witness: str = ""
    digest: str = ""

    @property
    def answered(self) -> bool:
        return self.status == "ok" and not self.fault

    @property
    def answer(self) -> int:
        return self.upper if self.claim == "upper bound" else self.lower

    @property
    def gap(self) -> int | None:
        """By how many seats the answer misses the optimum, where there are both."""
        return None if self.k_star is None or not self.answered else abs(self.answer - self.k_star)

    @property
    def solved(self) -> bool:
        """Whether the answer is the proven optimum."""
        return self.gap == 0

    def within(self, time_limit: float) -> "Run":
        """Count an answer that came late as a timeout. Not every solver can be stopped on time."""
        if self.status != "ok" or self.seconds <= time_limit:
            return self
        late = f"it answered after {self.seconds:.3g} s, and the limit is {time_limit:g} s"
        return self._replace(status="timeout", detail=late)

    @property
    def question(self) -> "Question":
        return Question(self.instance, self.rule, self.k, self.m, self.action, self.truncate)


class Question(NamedTuple):
    """What tells the instances of a run apart."""

    instance: str
    rule: str
    k: int
    m: int
    action: str
    truncate: bool

    @staticmethod
    def of(entry: Entry) -> "Question":
        asked = entry.instance
        return Question(entry.name, entry.rule, asked.k, asked.m, asked.action, asked.truncate)

    def __str__(self) -> str:
        facts = [self.rule, f"k = {self.k:,}", f"m = {self.m:,}"]
        if self.action != "add":
            facts.append(self.action)
        if self.truncate:
            facts.append("truncated")
        return f"{self.instance} ({', '.join(facts)})"


def run_entry(runner: Runner, solvers: Sequence[Solver], entry: Entry) -> list[Run]:
    """Run every solver on one instance, and judge their claims together."""
    instance = entry.instance
    comparison = judged(instance, list(runner.solve_each(solvers, instance)), entry.known)
    require_reference(comparison.results)
    best = comparison.best
    k_star = best.k_star if best and entry.known is None else entry.known
    shared: dict[str, Any] = {"k_star": k_star, "candidates": instance.x, "digest": entry.digest}
    shared |= Question.of(entry)._asdict()
    faults: dict[str, dict[str, Any]] = {
        fault.solver: {"fault": fault.cause, "why": fault.why, "witness": fault.witness}
        for fault in comparison.disagreements
    }
    return [
        Run(
            solver=result.solver,
            status=result.status,
            lower=result.lower,
            upper=result.upper,
            seconds=round(result.seconds, 6),
            claim=result.claim,
            checked=result.solver in comparison.checked,
            detail=result.detail,
            **shared,
            **faults.get(result.solver, {}),
        )
        for result in comparison.results
    ]


_TYPES = get_type_hints(Run) | {"seconds": int | float | Decimal}


def read_run(row: Any) -> Run:
    """Read a run that was stored as a list, in the order of its fields."""
    if not isinstance(row, list) or len(row) != len(_TYPES):
        raise InputError(f"a run is a list of {len(_TYPES)} values, not {quote(row)}")
    for (name, kind), value in zip(_TYPES.items(), row, strict=True):
        if not isinstance(value, kind):
            raise InputError(f"a run's {name} cannot be {quote(value)}")
    run = Run(*row)
    return run._replace(seconds=float(run.seconds))
