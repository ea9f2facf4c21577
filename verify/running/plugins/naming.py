"""The names of users' solvers and rules, and telling apart two functions that have one name."""

import re
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from unseat.election.rules import Rule, built_in_name

_T = TypeVar("_T")

PROGRAM = re.compile(r"exec(?P<accepts>(\+\w*)*):(?P<command>.*)", re.DOTALL)


def rule_name(rule: Rule) -> str:
    """Name a rule in reports and stored files. A function's name never loads or means another."""
    if not callable(rule):
        return rule if isinstance(rule, str) else ",".join(map(str, rule))
    name = str(getattr(rule, "__name__", "function"))
    return f"{name} (yours)" if built_in_name(name) else name


def distinct(listed: Iterable[_T], name: Callable[[_T], str]) -> tuple[_T, ...]:
    """Drop repeats, and number the functions that would share a name."""
    named: dict[str, _T] = {}
    seen: list[_T] = []
    for each in listed:
        unique: Any = each
        if callable(each):
            if each in seen:
                continue
            seen.append(each)
            copies = 1
            while name(unique) in named:
                copies += 1
                unique = _Renamed(each, f"{name(each)} ({copies})")
        named.setdefault(name(unique), unique)
    return tuple(named.values())


def unrenamed(each: object) -> object:
    """Return the function that `distinct` was given."""
    return each.function if isinstance(each, _Renamed) else each


class _Renamed:
    def __init__(self, function: Any, name: str) -> None:
        self.__name__, self.function = name, function

    def __call__(self, argument: Any) -> Any:
        return self.function(argument)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.function, name)
