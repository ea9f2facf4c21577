"""Reading JSON values strictly. Anything unexpected makes the certificate invalid."""

from collections.abc import Collection
from decimal import Decimal
from operator import countOf
from typing import Any


class Invalid(Exception):
    """What is wrong with a certificate."""


def require(condition: object, fault: str) -> None:
    if not condition:
        raise Invalid(fault)


def shown(number: int) -> str:
    """Write a sum, in short if it would fill the screen."""
    return f"{number:,}" if abs(number) < 10**30 else f"about {Decimal(number):.3e}"


def field(data: Any, key: str) -> Any:
    require(isinstance(data, dict) and key in data, f'"{key}" is missing')
    return data[key]


def only_keys(data: Any, keys: Collection[str], what: str) -> None:
    """Refuse a key that the checker does not read: it could state anything."""
    require(isinstance(data, dict), f"{what} is not a JSON object")
    for key in data:
        require(key in keys, f"{what} has the key {str(key)[:40]!a}, which would go unchecked")


def integer(data: Any, key: str) -> int:
    value: int = field(data, key)
    require(type(value) is int, f'"{key}" is not an integer')
    return value


def integers(data: Any, key: str) -> list[int]:
    values: list[int] = items(data, key)
    require(countOf(map(type, values), int) == len(values), f'"{key}" is not a list of integers')
    return values


def items(data: Any, key: str) -> list[Any]:
    values: list[Any] = field(data, key)
    require(isinstance(values, list), f'"{key}" is not a list')
    return values


def choice(data: dict[str, Any], key: str, *words: str) -> str:
    """Read one of `words`. The first stands for an absent key."""
    word: str = data.get(key, words[0])
    require(word in words, f'"{key}" is none of {", ".join(words)}')
    return word


def flag(data: dict[str, Any], key: str) -> bool:
    """Read true or false. An absent key is false."""
    value: bool = data.get(key, False)
    require(type(value) is bool, f'"{key}" is neither true nor false')
    return value
