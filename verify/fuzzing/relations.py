"""Metamorphic relations: changes to an instance whose effect on k* is proven.

They need no reference, so they test a solver at sizes where nothing else can. Most proofs rest
on one fact: level ℓ is reached exactly when some ℓ outsiders each finish ahead of some ℓ winners.
So a ballot that ranks those outsiders first and those winners last never undoes a level.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from math import inf
from random import Random
from typing import NamedTuple

from unseat.election.election import cannot_truncate
from unseat.election.instance import Bloc, Instance
from unseat.election.result import Result
from unseat.election.tally import Order, Ties
from unseat.verify.cases.ingredients import with_ballots
from unseat.verify.judge import Disagreement


def _with_points(instance: Instance, change: Callable[[Sequence[int]], Sequence[int]]) -> Instance:
    blocs = tuple(Bloc(bloc.size, tuple(change(bloc.points))) for bloc in instance.coalition or ())
    return replace(instance, points=tuple(change(instance.points)), coalition=blocs or None)


def _with_sizes(instance: Instance, change: Callable[[int], int]) -> Instance:
    blocs = tuple(Bloc(change(bloc.size), bloc.points) for bloc in instance.blocs)
    coalition = blocs if instance.coalition else None
    return replace(instance, m=sum(bloc.size for bloc in blocs), coalition=coalition)


def _with_scores(instance: Instance, change: Callable[[int], int]) -> Instance:
    return replace(instance, scores=tuple(map(change, instance.scores)))


def _with_orders(instance: Instance, change: Callable[[Order], Order]) -> Instance:
    """Change each honest ballot and tally them again, if the instance has them."""
    if instance.profile is None:
        return instance
    return with_ballots(instance, ((count, change(order)) for count, order in instance.profile))


def _with_values(instance: Instance, change: Callable[[Sequence[int]], Iterable[int]]) -> Instance:
    """Change each voter's numbers and add them up again, if the rule is `sum`."""
    if instance.marks is None:
        return instance
    return with_ballots(instance, ((n, tuple(change(values))) for n, values in instance.marks))


def _relabel(instance: Instance) -> Instance:
    """Rename the candidates. Those with equal scores keep their order, so the same ones win."""
    shuffled = replace(
        instance, scores=tuple(Random(instance.x).sample(instance.scores, instance.x))
    )
    name = dict(zip(instance.standings(), shuffled.standings(), strict=True))
    old = sorted(name, key=name.__getitem__)
    shuffled = _with_values(shuffled, lambda values: (values[c] for c in old))
    return _with_orders(shuffled, lambda order: tuple(tuple(name[c] for c in g) for g in order))


def _shift_points(instance: Instance) -> Instance:
    """Every ballot gives everyone 7 more, unless those whom it leaves out get a fixed 0."""

    def shifted(points: Sequence[int]) -> list[int]:
        return [point + 7 for point in points]

    return _with_orders(_with_values(_with_points(instance, shifted), shifted), tuple)


def _scale(instance: Instance) -> Instance:
    def tripled(points: Sequence[int]) -> list[int]:
        return [3 * point for point in points]

    return _with_values(_with_points(_with_scores(instance, lambda s: 3 * s), tripled), tripled)


def _mirror(instance: Instance) -> Instance:
    """Negate everything and swap seats with non-seats: as many leave as enter.

    Each ballot is read from its end. One that stops early would start with a tie, which honest
    voters may cast and the coalition may not.
    """
    x = instance.x

    def backwards(order: Order) -> Order:
        rest = tuple(set(range(x)).difference(*order))
        return tuple(tuple(x - 1 - c for c in group) for group in (rest, *order[::-1]) if group)

    def negated(points: Sequence[int]) -> tuple[int, ...]:
        return tuple(-point for point in reversed(points))

    flipped = _with_values(_with_points(instance, negated), negated)
    scores = negated(instance.scores)
    opposite: dict[Ties, Ties] = {"low": "high", "average": "average", "high": "low"}
    ties = opposite[instance.ties] if instance.profile else instance.ties
    return _with_orders(replace(flipped, scores=scores, k=x - instance.k, ties=ties), backwards)


def _move(instance: Instance, place: int, points: int) -> Instance:
    """Move one candidate away from the last seat: at worst, that one swap is lost."""
    scores = list(instance.scores)
    scores[instance.standings()[place]] += points
    return replace(instance, scores=tuple(scores))


def _double(instance: Instance) -> Instance:
    """Casting and removing each ballot twice doubles every total."""
    doubled = _with_sizes(_with_scores(instance, lambda score: 2 * score), lambda size: 2 * size)
    packs = instance.worth.packs
    return doubled if packs is None else with_ballots(doubled, packs * 2)


def _add_blanks(instance: Instance) -> Instance:
    """A blank ballot gives everyone the same. Deleting it does nothing; changing it may help."""
    return with_ballots(instance, (*instance.honest_packs, instance.worth.blank(2)))


def _change_instead(instance: Instance) -> Instance:
    """Remove the same ballots, and put in ones that do not undo the level."""
    return replace(instance, action="change", truncate=False)


def _add_instead(times: int, instance: Instance) -> Instance:
    """Under symmetric points a complete ballot and its reverse give everyone the same.

    So adding the reverse does what removing the ballot does, and two added ballots do what one
    changed ballot does. Members who are left over need not undo the level.
    """
    truncate = instance.truncate and instance.action == "change"
    return replace(instance, action="add", profile=None, m=times * instance.m, truncate=truncate)


def _reversible(instance: Instance) -> bool:
    """Whether the points are symmetric, and each honest ballot is complete and has no tie."""
    points = instance.points
    symmetric = len({high + low for high, low in zip(points, points[::-1], strict=True)}) == 1
    return symmetric and all(len(order) == instance.x for _, order in instance.profile or ())


def _adds(instance: Instance) -> bool:
    return instance.action == "add"


def _shiftable(instance: Instance) -> bool:
    return instance.unranked == "last" or (_adds(instance) and not instance.truncate)


def _may_truncate(instance: Instance) -> bool:
    ladders = [instance.points, *(bloc.points for bloc in instance.blocs)]
    refused = cannot_truncate(instance.ties, instance.unranked, ladders)
    return not (instance.truncate or instance.action == "delete" or refused)


class Relation(NamedTuple):
    transform: Callable[[Instance], Instance]
    least: float = 0
    most: float = 0
    """The new k* minus the old is from `least` to `most`."""
    proven: Callable[[Instance], bool] = lambda instance: True

    def change(self, instance: Instance) -> Instance:
        """Transform an instance, or leave it as it is where the relation is not proven."""
        return self.transform(instance) if self.proven(instance) else instance


RELATIONS = {
    "relabelling": Relation(_relabel, proven=lambda i: i.tie_break != "index"),
    "shifting the scores": Relation(lambda i: _with_scores(i, lambda s: s - 1001), proven=_adds),
    "shifting the points": Relation(_shift_points, proven=_shiftable),
    "scaling": Relation(_scale),
    "mirroring": Relation(_mirror, proven=lambda i: _shiftable(i) and not i.truncate),
    "adding a ballot": Relation(lambda i: _with_sizes(i, lambda size: size + 1), most=inf),
    "doubling the election": Relation(_double, most=inf),
    "raising a winner": Relation(lambda i: _move(i, i.k - 1, 1), least=-1, proven=_adds),
    "lowering an outsider": Relation(lambda i: _move(i, i.k, -1), least=-1, proven=_adds),
    "favourable ties": Relation(lambda i: replace(i, tie_break="favour"), most=inf),
    "allowing truncation": Relation(
        lambda i: replace(i, truncate=True), most=inf, proven=_may_truncate
    ),
    "blank ballots to delete": Relation(_add_blanks, proven=lambda i: i.action == "delete"),
    "blank ballots to change": Relation(
        _add_blanks, most=inf, proven=lambda i: i.action == "change"
    ),
    "changing instead of deleting": Relation(
        _change_instead, most=inf, proven=lambda i: i.action == "delete" and i.worth.by_place
    ),
    "adding instead of deleting": Relation(
        partial(_add_instead, 1), most=inf, proven=lambda i: i.action == "delete" and _reversible(i)
    ),
    "adding twice as many as are changed": Relation(
        partial(_add_instead, 2), most=inf, proven=lambda i: i.action == "change" and _reversible(i)
    ),
}


def relations_for(instance: Instance) -> list[str]:
    """Name the relations that are proven for this instance."""
    return [name for name, relation in RELATIONS.items() if relation.proven(instance)]


def judge_relation(name: str, before: Result, after: Result) -> list[Disagreement]:
    """Report a solver whose two claims cannot both hold."""
    relation = RELATIONS[name]
    if after.status == "crashed":
        return [Disagreement(after.solver, f"crash after {name}", f"after {name}: {after.detail}")]
    if after.lower - before.upper <= relation.most and after.upper - before.lower >= relation.least:
        return []
    claims = (r.k_star if r.k_star is not None else f"{r.lower}–{r.upper}" for r in (before, after))
    why = "{} cannot turn k* from {} into {}, as it claims".format(name, *claims)
    return [Disagreement(before.solver, f"inconsistent under {name}", why)]
