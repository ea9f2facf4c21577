"""Honest ballots as callers give them, and as instances, answers and certificates list them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from numbers import Integral
from typing import Any, NamedTuple

from unseat.election.errors import InputError, quote
from unseat.election.numbers import TOO_BIG, whole
from unseat.election.tally import Order


class Pack(NamedTuple):
    """`count` honest ballots that all have one `order`."""

    count: int  # type: ignore[assignment]
    order: Order

    @property
    def ranking(self) -> list[int | list[int]]:
        """The candidates best first, with a nested list for a tie: the `order`, as JSON has it."""
        return [group[0] if len(group) == 1 else list(group) for group in self.order]

    def to_dict(self) -> dict[str, Any]:
        return {"count": self.count, "ranking": self.ranking}


def with_sorted_ties(order: Order) -> Order:
    """Spell a ballot in the one way that makes equal ballots compare equal."""
    tied = sum(map(len, order)) > len(order)
    return tuple(tuple(sorted(group)) for group in order) if tied else order


def merged(orders: Iterable[tuple[int, Order]]) -> Iterable[tuple[int, Order]]:
    """Add up the counts of equal orders, which keep the order of their first appearance."""
    counts: defaultdict[Order, int] = defaultdict(int)
    for count, order in orders:
        counts[order] += count
    return zip(counts.values(), counts, strict=True)


def packed(orders: Iterable[tuple[int, Order]]) -> tuple[Pack, ...]:
    """Merge equal ballots, in order of first appearance. Each tied group is sorted."""
    alike = merged((count, with_sorted_ties(order)) for count, order in orders)
    return tuple(Pack(count, order) for count, order in alike if count)


def checked_orders(orders: Any, x: int) -> Sequence[tuple[int, Order]]:
    """Validate a caller's (count, order) pairs, and hold them as tuples of Python integers."""
    if isinstance(orders, str | Mapping) or not isinstance(orders, Iterable):
        raise InputError(f"orders must be a list of (count, order) pairs, not {quote(orders)}")
    pairs = tuple(orders)
    if all(_is_plain(pair, x) for pair in pairs):
        return pairs
    return tuple(_converted(pair, x, f"orders[{index}]") for index, pair in enumerate(pairs))


def _is_plain(pair: Any, x: int) -> bool:
    """Whether a pair is valid as it stands. This is the quick test for what a reader built."""
    if not isinstance(pair, tuple) or len(pair) != 2:
        return False
    count, order = pair
    if type(count) is not int or not 0 <= count < TOO_BIG or type(order) is not tuple:
        return False
    if not order:
        return True
    if set(map(type, order)) != {tuple} or not all(order):
        return False
    ranked = list(chain.from_iterable(order))
    if set(map(type, ranked)) != {int}:
        return False
    return min(ranked) >= 0 and max(ranked) < x and len(set(ranked)) == len(ranked)


def _converted(pair: Any, x: int, place: str) -> tuple[int, Order]:
    try:
        count, groups = pair
        order = tuple(map(tuple, groups))
    except (TypeError, ValueError):
        raise InputError(
            f"{place} must be a count and groups of tied candidates, "
            f"as in (5, ((0,), (1, 2))), not {quote(pair)}"
        ) from None
    return whole(count, f"the count of {place}"), _checked_order(order, x, place)


def _checked_order(order: Sequence[Sequence[Any]], x: int, place: str) -> Order:
    ranked = [candidate for group in order for candidate in group]
    indices = all(isinstance(c, Integral) and not isinstance(c, bool) for c in ranked)
    if not all(order) or not indices or not all(0 <= c < x for c in ranked):
        raise InputError(f"{place} must hold indices from 0 to {x - 1}: {quote(order)}")
    if len(set(ranked)) < len(ranked):
        raise InputError(f"{place} lists a candidate twice")
    return tuple(tuple(map(int, group)) for group in order)


def read_packs(data: object, x: int, place: str) -> tuple[Pack, ...]:
    """Read a list of what `Pack.to_dict` writes."""
    if not isinstance(data, list | tuple):
        raise InputError(f"{place} must be a list of ballots, not {quote(data)}")
    return packed(_read_pack(item, x, f"{place}[{index}]") for index, item in enumerate(data))


def _read_pack(item: object, x: int, place: str) -> Pack:
    if not isinstance(item, dict) or set(item) != {"count", "ranking"}:
        raise InputError(f"{place} takes the keys count and ranking, not {quote(item)}")
    ranking = item["ranking"]
    if not isinstance(ranking, list | tuple):
        raise InputError(f"{place}.ranking must be a list of candidates, not {quote(ranking)}")
    order = tuple(tuple(g) if isinstance(g, list | tuple) else (g,) for g in ranking)
    return Pack(
        whole(item["count"], f"{place}.count"), _checked_order(order, x, f"{place}.ranking")
    )
