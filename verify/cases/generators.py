"""Drawing a case: one generator's instance, disguised and sometimes varied."""

from dataclasses import replace
from random import Random

from unseat.election.errors import InputError, quote
from unseat.election.instance import TIE_BREAKS, Action, Bloc, Instance
from unseat.election.worth import worth_under
from unseat.verify.cases.added_ballots import ADDED
from unseat.verify.cases.edited_ballots import EDITED, draw_sums
from unseat.verify.cases.ingredients import Case, Generator, Scope, whole_points

__all__ = ["Case", "draw_case", "generators_for", "numbered_case", "require_generator"]

_TRUNCATED = {"add": 0.1, "change": 0.3, "delete": 0.05}
"""The share of cases in which the coalition may stop early, unless the scope says all."""


def generators_for(action: Action) -> dict[str, Generator]:
    return ADDED if action == "add" else EDITED


def require_generator(generator: str | None, action: Action = "add") -> None:
    names = generators_for(action)
    if generator is not None and generator not in names:
        kind = "" if action == "add" else f" for --action {action}"
        raise InputError(f"unknown generator {quote(generator)}{kind}: use {', '.join(names)}")


def draw_case(
    rng: Random, scope: Scope, generator: str | None = None, variants: bool = True
) -> Case:
    """Draw from one generator or a mix.

    Variants have another tie-break, a mixed coalition, or truncation that the scope did not ask.
    The rule `sum` has a generator of its own.
    """
    table = generators_for(scope.action)
    name = generator or rng.choices(list(table), [row.weight for row in table.values()])[0]
    rule = scope.rule(rng)
    if variants and name != "uniform":
        truncate = rng.random() < _TRUNCATED[scope.action] or scope.truncate
        edits = scope.action != "add"  # their generators allow for the tie-break
        tie_break = rng.choice(("against", *TIE_BREAKS)) if edits else scope.tie_break
        scope = replace(scope, rules=(), truncate=truncate, tie_break=tie_break)
    if not worth_under(rule).by_place:
        return draw_sums(rng, scope)
    case = replace(table[name].draw(rng, scope, rule), rule=rule, generator=name)
    if name == "uniform" or scope.action != "add":
        return case
    case = replace(case, instance=_disguised(rng, case.instance, rule is None))
    if variants and rng.random() < 0.12:
        return replace(case, instance=_variant(rng, case.instance, rule is None), known=None)
    return case


def numbered_case(seed: int, number: int, scope: Scope, generator: str | None = None) -> Case:
    """Draw a case that depends on nothing but the arguments."""
    return draw_case(Random(f"{seed}/{number}"), scope, generator)


def _disguised(rng: Random, instance: Instance, free_points: bool) -> Instance:
    """Relabel, and sometimes shift or scale across a machine word. k* does not change."""
    scores = rng.sample(instance.scores, instance.x)
    factor, shift = 1, 0
    if rng.random() < 0.12:
        word = rng.choice((-1, 1)) * 2 ** rng.choice((7, 15, 31, 53, 63, 64, 100))
        if free_points and rng.random() < 0.4:
            factor = abs(word) + rng.randint(-1, 1)
        else:
            shift = word - rng.choice(scores)
    return replace(
        instance,
        scores=tuple(score * factor + shift for score in scores),
        points=tuple(point * factor for point in instance.points),
    )


def _variant(rng: Random, instance: Instance, free_points: bool) -> Instance:
    tie_break = rng.choice(TIE_BREAKS)
    if tie_break != "against" and rng.random() < 0.7:
        return replace(instance, tie_break=tie_break)
    m, points = instance.m, instance.points
    weight = rng.randint(2, 3)
    heavy = rng.randint(min(m // weight, 1), m // weight)
    blocs = [Bloc(m - weight * heavy, points), Bloc(heavy, tuple(weight * p for p in points))]
    if free_points and rng.random() < 0.4:
        other = whole_points(rng.choice(("plurality", "veto", "borda", "3,2,1")), instance.x)
        blocs[1] = Bloc(min(m, 1), other)
        blocs[0] = Bloc(m - blocs[1].size, points)
    size = sum(bloc.size for bloc in blocs)
    return replace(instance, m=size, coalition=tuple(blocs), tie_break=tie_break)
