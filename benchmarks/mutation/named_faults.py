"""Faults that are chosen for the harm that they would do. Each replaces a piece of one line."""

from typing import NamedTuple

from .random_faults import Mutant


class Fault(NamedTuple):
    harm: str
    old: str
    """It must stand in exactly one line of the source."""
    new: str


READ_BY_USERS = [
    Fault(
        "the audit's safe number of ballots is one too high",
        "_at_most(first.lower - 1)",
        "_at_most(first.lower)",
    ),
    Fault(
        "the audit swaps who comes in and who goes out",
        "{entering} in; {leaving} out",
        "{leaving} in; {entering} out",
    ),
    Fault(
        "a ballot's top and bottom are swapped",
        'ballot.top), ("bottom:", ballot.bottom)',
        'ballot.bottom), ("bottom:", ballot.top)',
    ),
    Fault(
        "bench swaps timeouts and wrong answers",
        '"mean gap", "timeouts", "wrong"',
        '"mean gap", "wrong", "timeouts"',
    ),
    Fault(
        "an upper-bound solver is scored by its lower bound",
        'self.upper if self.claim == "upper bound" else self.lower',
        "self.lower",
    ),
    Fault(
        "the performance profile counts instances with no proven optimum",
        "proven = len({run.question for run in runs if run.k_star is not None})",
        "proven = len({run.question for run in runs})",
    ),
    Fault(
        "the overflow guard for edits ignores the voters",
        "int_type(16 * x * x * (self._spread + 1) * (self.voters + 1))",
        "int_type(16 * x * x * (self._spread + 1))",
    ),
    Fault("an hour has six minutes", "hours) * 60 + minutes", "hours) * 6 + minutes"),
    Fault("-inf is read as +inf", '-TOO_BIG if text[0] == "-" else TOO_BIG', "TOO_BIG"),
    Fault("seventh is read as sixth", "|sixth|seventh|", "|seventh|sixth|"),
    Fault("a hidden sheet is preferred", 'sheet_state == "visible"', 'sheet_state != "visible"'),
]

CHECKING_ROWS = [
    Fault(
        "a tie is taken for a lead",
        "enough = 1 if ranks[above] < ranks[below]",
        "enough = 1 if ranks[above] <= ranks[below]",
    ),
    Fault(
        "a replacement gains nothing",
        'cast = totals.rungs[0] if self._contest.action == "change" else 0',
        "cast = 0",
    ),
    Fault(
        "a lead can lose only what it can gain",
        "loss, honest = self._reach(below, above)",
        "loss, honest = self._reach(above, below)",
    ),
    Fault(
        "a cover's price may be negative",
        'require(price >= 0, "a row\'s price is negative")',
        "pass",
    ),
    Fault(
        "a cover's rest may be negative",
        "require(rest > 0 and divisor > 0,",
        "require(divisor > 0,",
    ),
    Fault(
        "a cover's divisor may be negative",
        "require(rest > 0 and divisor > 0,",
        "require(rest > 0 and divisor != 0,",
    ),
    Fault(
        "a full kind may count twice", "known = len(is_full) == len(full) and all(", "known = all("
    ),
    Fault(
        "one edit's price is not paid",
        "done = price * self._contest.m +",
        "done = price * (self._contest.m - 1) +",
    ),
    Fault(
        "a cover's rest may be one too high",
        "require(rest <= self._shortfall(",
        "require(rest - 1 <= self._shortfall(",
    ),
    Fault(
        "a share is rounded down",
        "_rounded_up(min(gain, rest), divisor)",
        "min(gain, rest) // divisor",
    ),
    Fault(
        "a spared share is rounded down",
        "_rounded_up(min(-gain, rest), divisor)",
        "min(-gain, rest) // divisor",
    ),
    Fault(
        "only one ballot of a kind can be spared",
        "cover.need -= share * counts[kind]",
        "cover.need -= share",
    ),
    Fault("a row binds even if both are seated", "if_seated[below] -= weight * extra", "pass"),
    Fault(
        "a row's weight may be negative",
        'require(weight >= 0, "a row\'s weight is negative")',
        "pass",
    ),
    Fault(
        "the level's price may be negative",
        'require(refund >= 0, "the level\'s price is negative")',
        "pass",
    ),
    Fault("an open seat takes the dearer side", "need += min(seat, 0)", "need += max(seat, 0)"),
    Fault(
        "a pivot's seat may be open",
        'require(is_seated or case.unseated[pivot], "a pivot\'s seat is open")',
        "pass",
    ),
    Fault(
        "a lead that can just be reached cannot",
        "shortfall <= self._reach(above, below)",
        "shortfall < self._reach(above, below)",
    ),
]

WRITING_ROWS = [
    Fault(
        "a pair gains nothing from a replacement",
        "- self._points[above] + self._matrix.top_rung",
        "- self._points[above]",
    ),
    Fault(
        "a lead binds even if both are seated",
        "self._kinds + pairs.below] = extra",
        "self._kinds + pairs.below] = 0",
    ),
    Fault(
        "a lead needs one point too many",
        "np.maximum(pairs.needs + losses, 0)",
        "np.maximum(pairs.needs + losses + 1, 0)",
    ),
    Fault(
        "a lead that is not parted loses nothing",
        "(PairRow(a, b),), vector, -loss)",
        "(PairRow(a, b),), vector, 0)",
    ),
    Fault(
        "a cover does not pay its price",
        "rests = pairs.needs - prices * most -",
        "rests = pairs.needs -",
    ),
    Fault(
        "a cover's shares are rounded down",
        "shares = -(-helps // divisors[:, None])",
        "shares = helps // divisors[:, None]",
    ),
    Fault("a cover cannot spare a ballot", "vectors[i], -int(spared[i])", "vectors[i], 0"),
    Fault(
        "a cover is listed with no full kinds", '{"full": list(self.cover.full)}', '{"full": []}'
    ),
    Fault(
        "a rival who can just be passed is fixed",
        "self._crossing(pivot, is_seated) > most",
        "self._crossing(pivot, is_seated) >= most",
    ),
    Fault(
        "a leaf forgets its pivots", '"pivots": sorted(set(pivots.tolist()) - {-1})', '"pivots": []'
    ),
    Fault(
        "a leaf claims one edit too many",
        "Bound(min(int(edits), box.most + 1), leaf)",
        "Bound(min(int(edits) + 1, box.most + 1), leaf)",
    ),
]

EVERY_CHOICE = [
    Fault("a tie for the last seat misses it", "[c] < last_in for", "[c] <= last_in for"),
    Fault("a tie with the first outsider is a seat", "[c] > first_out or", "[c] >= first_out or"),
    Fault("a tie keeps a seat under every tie-break", "(against and totals[c]", "(totals[c]"),
    Fault("a tied winner cannot leave", "[totals[c] <= first_out", "[totals[c] < first_out"),
    Fault("one more winner must leave", "winners]) < aim.level", "winners]) <= aim.level"),
    Fault("changes pass by it", '== "delete", "only deleted ballots can be t', '!= "add", "t'),
    Fault("a goal of two is taken for one", "len(goal.outside) > 1:", "len(goal.outside) > 2:"),
    Fault("the claims that are put off are dropped", "    if failures:", "    if not failures:"),
    Fault("a level stands for a lower one", "aim.level < known.level", "aim.level > known.level"),
    Fault("a riser must pass one more", "_above.append(failure.contest.k - 1)", "_above.append(0)"),
    Fault("a faller may be one lower", "_below.append(failure.contest.k - 1)", "_below.append(-1)"),
    Fault("one kind of doubt is enough", "if stay_out and may_stay", "if stay_out or may_stay"),
    Fault("the largest choices are skipped", "each.contest.m >= size", "each.contest.m > size"),
    Fault("the empty choice is skipped", "yield 0, contest.scores", "pass"),
    Fault("the last kind is never taken", "if kind + 1 < len(counts)", "if kind + 2 < len(counts)"),
    Fault("no two equal ballots go", "if gone < counts[kind]:", "if gone < 1:"),
    Fault("the largest choices are not listed", "if size + 1 < most:", "if size + 2 < most:"),
]

NAMED = {
    "user-facing": READ_BY_USERS,
    "checker's row": CHECKING_ROWS,
    "solver's row": WRITING_ROWS,
    "every choice": EVERY_CHOICE,
}


def placed(fault: Fault, sources: dict[str, str]) -> Mutant | None:
    """Return None where the commit has no such line, or several."""
    found = [
        Mutant(path, number, line, line.replace(fault.old, fault.new))
        for path, text in sources.items()
        for number, line in enumerate(text.split("\n"), start=1)
        if fault.old in line
    ]
    return found[0] if len(found) == 1 else None
