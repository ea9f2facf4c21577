"""Answers in which the same long ballots stand thousands of times, as in the ends of `ranks`.

Reading such a ballot, even to hash it, costs as much as it is long. So each is read once, and
afterwards known by its identity.
"""

import json
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

from unseat.election.worth import HonestPack

Key = TypeVar("Key")
Value = TypeVar("Value")


def once_each(work: Callable[[Key], Value]) -> Callable[[Key], Value]:
    """Remember what `work` gives for each object. A pack is known by its count and its ballot."""
    known: dict[object, tuple[Key, Value]] = {}

    def remembered(item: Key) -> Value:
        key = (item.count, id(item[1])) if isinstance(item, HonestPack) else id(item)
        if key not in known:
            known[key] = item, work(item)  # while it is held, no other object can take its id
        return known[key][1]

    return remembered


def kind_finder(packs: Sequence[HonestPack]) -> Callable[[HonestPack], int]:
    """Return a function that finds a pack's ballot among the distinct ones of `packs`."""
    ballots = dict.fromkeys(ballot for _, ballot in packs)
    kinds = {ballot: kind for kind, ballot in enumerate(ballots)}
    return once_each(lambda pack: kinds[pack[1]])


class Repeats(list[Any]):
    """A JSON list in which, or below which, the very same objects stand many times."""


def json_pieces(value: object, dumps: Callable[[object], str] | None = None) -> Iterator[str]:
    """Yield the text of `json.dumps`, encoding each object in a `Repeats` only once."""
    dumps = dumps or once_each(json.dumps)
    if isinstance(value, Repeats):
        yield "["
        for position, item in enumerate(value):
            yield ", " if position else ""
            yield from json_pieces(item, dumps)
        yield "]"
    elif isinstance(value, dict) and {dict, Repeats} & set(map(type, value.values())):
        for position, (key, item) in enumerate(value.items()):
            yield f"{', ' if position else '{'}{dumps(str(key))}: "
            yield from json_pieces(item, dumps)
        yield "}"
    else:
        yield dumps(value)
