"""Who is chosen to rise and to fall in a case, and the bounds that follow from them alone."""

from itertools import product

from unseat.oracle.edits.aims import Aim, Seats
from unseat.oracle.edits.lp.leaves import MISCOUNT, Bound
from unseat.oracle.edits.sets import MAX_CELLS, Sets
from unseat.oracle.edits.tree.branch_and_bound import FixedSides, Position
from unseat.oracle.edits.tree.cases import Case
from unseat.oracle.work import Work


class Choices:
    """Whoever is too far from the last seat for `most` edits is never chosen, or split on."""

    def __init__(self, aim: Aim, most: int, work: Work) -> None:
        self._aim, self.most, self._work = aim, most, work
        self._distant = aim.distant(most)
        self._lessons: list[tuple[Seats, Bound]] = []
        """Bounds that hold in every case with these seats."""

    def chosen(self, seats: Seats) -> Seats:
        aim, near = self._aim, ~(self._distant.seated | self._distant.unseated)
        return Seats(
            seats.seated & aim.rising.pool & near, seats.unseated & aim.falling.pool & near
        )

    def undecided(self, case: Case) -> int | None:
        """Return a candidate to split on, or None once both sides are chosen."""
        bit = self._aim.undecided(self.known(case.seats))
        return None if bit is None else self._aim.order[bit]

    def pairs(self, seats: Seats) -> int:
        """Count the pairs of one who is chosen to rise and one who is chosen to fall."""
        rising, falling = self.chosen(seats)
        return rising.bit_count() * falling.bit_count()

    def sets(self, seats: Seats) -> Sets | None:
        """Merge the ballots that treat the chosen alike, unless that is too large."""
        chosen, kinds = self.chosen(seats), len(self._aim.matrix.packs)
        cells = (chosen.seated | chosen.unseated).bit_count() * kinds
        if not self.pairs(seats) or (cells > MAX_CELLS and self.pairs(seats) > 1):
            return None
        self._work.spend(150 + cells // 40 + kinds // 10)
        return Sets(self._aim, *map(self._aim.members, chosen))

    def split(self, case: Case, candidate: int) -> None:
        """Split on a seat, and give each half the bounds that cost next to nothing."""
        self._work.spend(100 + len(self._aim.order) // 2)
        case.split_on_seat(candidate, self._aim.order.index(candidate))
        before = self.chosen(case.seats)
        for half in case.halves:
            now = self.chosen(half.seats)
            if self._aim.spare(self.known(half.seats)) < 0:
                half.bound = Bound(self.most + 1, MISCOUNT)
            elif now == before:
                half.weighed = case.weighed
            else:
                up, down = now.seated - before.seated, now.unseated - before.unseated
                self.raise_by_pairs(half, Seats(up or now.seated, down or now.unseated))

    def raise_by_pairs(self, case: Case, among: Seats) -> None:
        """Raise a case's bound by the pairs of its weakest risers and its strongest fallers."""
        aim, (rising, falling) = self._aim, self.chosen(among)
        for riser, faller in product(aim.members(rising)[-5:], aim.members(falling)[:5]):
            if (edits := aim.fewest_to_pass(riser, faller)) > case.bound.edits:
                leaf = {"step": "weights", "totals": [[riser, 1], [faller, -1]]}
                case.bound = Bound(edits, leaf)

    def weigh(self, case: Case, most: int) -> None:
        """Raise a case's bound by an earlier case's weights, or else by its own exact program.

        That program is left for later where the next choice is forced, or both sides are chosen.
        """
        self._work.spend(len(self._lessons) // 10)
        before, known = case.bound, self.known(case.seats)
        for (seated, unseated), bound in self._lessons:
            fits = not (seated & ~case.seats.seated or unseated & ~case.seats.unseated)
            if fits and bound.edits > case.bound.edits:
                case.bound = bound
        bit = self._aim.undecided(known)
        if case.bound is not before or bit is None or self.pairs(case.seats) < 2:
            return
        seated, unseated = known
        halves = Seats(seated, unseated | 1 << bit), Seats(seated | 1 << bit, unseated)
        if min(map(self._aim.spare, halves)) >= 0 and (sets := self.sets(case.seats)):
            case.bound = FixedSides(sets, self._work).weigh(Position(), before, most)[0]
            case.weighed = True
            if case.bound is not before:
                self.remember(case.bound)

    def remember(self, bound: Bound) -> None:
        """Keep a bound that rests on seats alone, for other cases that assume the same."""
        leaf, aim = bound.leaf, self._aim
        if leaf and set(leaf) == {"step", "totals"}:
            seated, unseated = ({c for c, w in leaf["totals"] if w * sign > 0} for sign in (1, -1))
            self._lessons.append((Seats(aim.mask(seated), aim.mask(unseated)), bound))

    def known(self, seats: Seats) -> Seats:
        """Add those who are too far from the last seat to cross it."""
        return Seats(seats.seated | self._distant.seated, seats.unseated | self._distant.unseated)
