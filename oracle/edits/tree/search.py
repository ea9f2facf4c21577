"""The fewest edits that meet one aim: a tree of cases, of which the least bounded grows first.

The upper splits choose who rises and who falls. Below a full choice, the splits are on whole
numbers. Every case carries the leaf that proves its bound, so the tree is a proof at any time.
"""

from collections.abc import Callable
from functools import partial
from heapq import heappop, heappush
from itertools import product
from typing import Any, NamedTuple

from unseat.election.goal import Goal
from unseat.oracle.edits.aims import Aim, Seats
from unseat.oracle.edits.casting import Edit, greedy
from unseat.oracle.edits.heuristics.tabu_search import can_roam, roam
from unseat.oracle.edits.lp.leaves import MISCOUNT, Bound
from unseat.oracle.edits.lp.simplex import Point
from unseat.oracle.edits.sets import MAX_CELLS, Sets
from unseat.oracle.edits.tree import all_deletions
from unseat.oracle.edits.tree.branch_and_bound import Case, Siege
from unseat.oracle.work import Work

MAX_SPLITS = 400_000
"""Keeps a proof within the checker's limit."""
FIRST_SORTIE = 100_000
"""The work after which other methods than the tree get a share."""


class Entry(NamedTuple):
    """An open case. Among equal bounds the deepest goes first, unless its sets have had a turn."""

    edits: int
    turn: int
    height: int
    serial: int
    case: Case


class Search:
    """Tells `found` of each better edit. With `edits`, it only decides if that many suffice."""

    def __init__(
        self, aim: Aim, work: Work, found: Callable[[Edit], None], edits: int | None = None
    ) -> None:
        self.aim, self.work, self._found = aim, work, found
        self.best: Edit | None = None
        self.limit = self._stuck = 1 + (aim.matrix.voters if edits is None else edits)
        """Only fewer edits than this are of interest."""
        reach = aim.fewest_in_reach()
        bound = Bound(reach, MISCOUNT) if reach > (edits or 0) else Bound(edits or 0, None)
        self._root = Case(aim.named, bound)
        self._open: list[Entry] = []
        self._serial = self._splits = 0
        self._openings: list[Callable[[], None]] = [
            self._guess,
            partial(self._scout, aim.matrix.honest),
        ]
        self._next_sortie, self._exhausted = FIRST_SORTIE, False
        self._near = -1
        self._lessons: list[tuple[Seats, Bound]] = []
        """Bounds that hold in every case with these seats."""
        self._scouted: dict[Seats, Case] = {}
        self._push(self._root)

    @property
    def lower(self) -> int:
        return min(self._open[0].edits if self._open else self.limit, self._stuck, self.limit)

    @property
    def active(self) -> bool:
        return bool(self._open) and self._open[0].edits < self.limit and self._splits < MAX_SPLITS

    def offer(self, edit: Edit) -> None:
        if edit.size < self.limit and self.aim.is_met(edit.totals):
            self.best, self.limit = edit, edit.size

    def refutation(self) -> dict[str, Any]:
        """List the part of the tree that refutes `lower` − 1 edits."""
        edits = self.lower - 1
        steps = (
            all_deletions.tree(self.aim.matrix, edits)
            if self._exhausted
            else self._root.tree(edits)
        )
        level = {} if isinstance(self.aim.subject, Goal) else {"level": self.aim.subject}
        return level | {"tree": steps}

    def step(self) -> None:
        """Do one piece of work. If the deadline cuts it short, all that is proven still stands."""
        self.work.spend(40 + len(self._lessons) // 10)
        if self._openings:
            self._openings[0]()
            del self._openings[0]
            return
        if self.work.spent >= self._next_sortie:
            self._sortie()
            return
        case = self._open[0].case
        following = self._grow(case)
        heappop(self._open)
        self._splits += bool(case.halves)
        if not following:
            self._stuck = min(self._stuck, case.bound.edits)
        for each in following:
            self._push(each)

    def _push(self, case: Case) -> None:
        if case.bound.edits >= self.limit:
            case.siege = case.basis = None
            return
        self._serial += 1
        turn = case.siege.visits.bit_length() // 2 if case.siege else 0
        heappush(self._open, Entry(case.bound.edits, turn, -case.depth, self._serial, case))

    def _keep(self, edit: Edit | None) -> None:
        if edit and edit.size < self.limit:
            if not self.aim.is_met(edit.totals):
                raise RuntimeError("an edit that should meet its aim does not recount")
            self.offer(edit)
            self._found(edit)

    def _guess(self) -> None:
        """Edit greedily for the likeliest sets. Whoever is out of that reach then drops out."""
        aim, root = self.aim, self._root
        if sets := self._sets(aim.likeliest(aim.matrix.honest)):
            self._keep(greedy(sets, self.limit - 1, self.work))
        if self.active:
            distant = aim.distant(self.limit - 1)
            self._near, root.seats = ~(distant.seated | distant.unseated), aim.known(self.limit - 1)
            self._pair(root, self._chosen(root.seats))
            self._open.clear()
            self._push(root)

    def _sortie(self) -> None:
        """Go through all deletions if that is less work than the tree has had. Else try some."""
        matrix, start = self.aim.matrix, self.work.spent
        cost = all_deletions.cost(matrix, self.limit - 1)
        roams = can_roam(matrix) and (self.limit - self.lower > 2 or not self._open[0].case.siege)
        if cost is not None and cost <= 2 * start:
            self._keep(all_deletions.fewest(self.aim, self.limit - 1, self.work))
            self._exhausted, self._stuck = True, self.limit
            self._open.clear()
        elif roams and (edit := roam(self.aim, self.limit - 1, start, self.work)):
            self._keep(edit)
            self._scout(edit.totals)
            start = self.work.spent
        self._next_sortie = self.work.spent + 3 * (self.work.spent - start) + start // 50

    def _scout(self, totals: list[int]) -> None:
        """Solve the sets that some totals suit. The better that edit, the sooner cases end."""
        case = Case(self.aim.likeliest(totals), self._root.bound)
        chosen = self._chosen(case.seats)
        self._pair(case, chosen)
        if case.bound.edits < self.limit and (point := self._weigh(case)):
            self._round(case, point)
        self._scouted.setdefault(chosen, case)

    def _grow(self, case: Case) -> list[Case]:
        """Raise a case's bound or split it. Return what takes its place: nothing if it is stuck."""
        aim, before = self.aim, case.bound.edits
        if not case.weighed and self._recall(case):
            return [case]
        bit = aim.undecided(case.seats)
        if bit is None:
            return self._besiege(case)
        seated, unseated = case.seats
        halves = Seats(seated, unseated | 1 << bit), Seats(seated | 1 << bit, unseated)
        chosen, fits = self._chosen(case.seats), [aim.spare(half) >= 0 for half in halves]
        if not case.weighed and all(fits) and _pairs(chosen) > 1:
            self._weigh(case)
            case.siege = case.basis = None
            if case.bound.edits > before:
                return [case]
        cases = [Case(half, case.bound, case.depth + 1, case.weighed) for half in halves]
        for half, fit in zip(cases, fits, strict=True):
            now = self._chosen(half.seats)
            if not fit:
                half.bound = Bound(aim.matrix.voters + 1, MISCOUNT)
            elif now != chosen:
                half.weighed = False
                up, down = now.seated - chosen.seated, now.unseated - chosen.unseated
                self._pair(half, Seats(up or now.seated, down or now.unseated))
        case.split, case.halves = {"step": "seat", "candidate": aim.order[bit]}, tuple(cases)
        return cases

    def _besiege(self, case: Case) -> list[Case]:
        chosen, before = self._chosen(case.seats), case.bound.edits
        if _pairs(chosen) == 1 and (sets := self._sets(chosen)):
            self._keep(greedy(sets, self.limit - 1, self.work))
            return [case] if before >= self.limit else []
        if not case.siege and chosen in self._scouted:
            case.siege, case.basis = self._scouted[chosen].siege, self._scouted[chosen].basis
        point = self._weigh(case)
        if case.bound.edits > before:
            return [case]
        if point is None or case.siege is None:
            return []
        self._round(case, point)
        return [case] if before >= self.limit else case.siege.split(case, point, self.limit - 1)

    def _weigh(self, case: Case) -> Point | None:
        if case.siege is None and (sets := self._sets(self._chosen(case.seats))):
            case.siege = Siege(sets, self.work)
        if case.siege is None:
            case.weighed = True
            return None
        before, point = case.bound, case.siege.weigh(case, self.limit - 1)
        leaf = case.bound.leaf
        if leaf and case.bound is not before and set(leaf) == {"step", "totals"}:
            seated, unseated = ({c for c, w in leaf["totals"] if w * sign > 0} for sign in (1, -1))
            self._lessons.append(
                (Seats(self.aim.mask(seated), self.aim.mask(unseated)), case.bound)
            )
        return point

    def _round(self, case: Case, point: Point) -> None:
        for edit in case.siege.edits(case, point, self.limit - 1) if case.siege else ():
            self._keep(edit)

    def _recall(self, case: Case) -> bool:
        """Raise a case's bound by an earlier case's weights, and say whether that happened."""
        before, (seated, unseated) = case.bound, case.seats
        for needs, bound in self._lessons:
            fits = not (needs.seated & ~seated or needs.unseated & ~unseated)
            if fits and bound.edits > case.bound.edits:
                case.bound = bound
        return case.bound is not before

    def _pair(self, case: Case, among: Seats) -> None:
        """Raise a case's bound by the pairs of its weakest risers and its strongest fallers."""
        aim = self.aim
        for riser, faller in product(
            aim.members(among.seated)[-5:], aim.members(among.unseated)[:5]
        ):
            edits = aim.matrix.fewest(riser, faller, aim.lead(riser, faller))
            if edits > case.bound.edits:
                leaf = {"step": "weights", "totals": [[riser, 1], [faller, -1]]}
                case.bound = Bound(edits, leaf)

    def _chosen(self, seats: Seats) -> Seats:
        aim, near = self.aim, self._near
        return Seats(
            seats.seated & aim.rising.pool & near, seats.unseated & aim.falling.pool & near
        )

    def _sets(self, chosen: Seats) -> Sets | None:
        cells = (chosen.seated | chosen.unseated).bit_count() * len(self.aim.matrix.packs)
        if cells > MAX_CELLS and _pairs(chosen) > 1:
            return None
        self.work.spend(150 + cells // 40 + len(self.aim.matrix.packs) // 10)
        return Sets(self.aim, *map(self.aim.members, chosen))


def _pairs(chosen: Seats) -> int:
    return chosen.seated.bit_count() * chosen.unseated.bit_count()
