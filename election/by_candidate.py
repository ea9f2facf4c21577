"""Looking a result up by a candidate's name, as well as by index."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeVar

from unseat.election.errors import did_you_mean, quote

Value = TypeVar("Value")


def index_of(name: str, candidates: Sequence[str] | None) -> int:
    if not candidates or name not in candidates:
        raise KeyError(f"no candidate is {quote(name)}{did_you_mean(name, candidates or ())}")
    return candidates.index(name)


class ByCandidate(dict[int, Value]):
    """A dict whose keys are indices, and which takes a whole name in place of one."""

    def __init__(
        self, items: Iterable[tuple[int, Value]] = (), candidates: Sequence[str] | None = None
    ) -> None:
        super().__init__(items)
        self._candidates = candidates or ()

    def __getitem__(self, key: int | str) -> Value:
        index = index_of(key, self._candidates) if isinstance(key, str) else key
        if index not in self:
            raise KeyError(key)
        return super().__getitem__(index)

    def __contains__(self, key: object) -> bool:
        named = isinstance(key, str) and key in self._candidates
        return super().__contains__(self._candidates.index(key) if named else key)

    def get(self, key: int | str, default: Any = None) -> Any:
        return self[key] if key in self else default  # noqa: SIM401
