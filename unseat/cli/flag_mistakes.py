"""Mistakes in a command line that its parser would take in silence."""

from collections.abc import Sequence
from typing import Any

from unseat.cli.output import note
from unseat.election.errors import InputError, quote


def refuse_flag_mistakes(command: Any, words: Sequence[str]) -> None:
    """Refuse a flag that swallows the next flag as its value, and warn of one given twice."""
    flags = {
        name: option
        for option in command.params
        if option.param_type_name == "option"
        for name in (*option.opts, *option.secondary_opts)
    }
    given: dict[str, str] = {}
    waiting = iter(words)
    for word in waiting:
        if word == "--":
            return
        name, joined, value = word.partition("=")
        if name not in flags and word[:2] in flags:  # as in -k3
            name, joined, value = word[:2], "=", word[2:]
        option = flags.get(name)
        if option is None or option.is_flag:
            continue
        if not joined:
            value = next(waiting, "")
            if value.partition("=")[0] in (*flags, "-h", "--help"):
                raise InputError(f"{name} needs a value, but is followed by the flag {value}")
        if not option.multiple and given.get(option.name, value) != value:
            note(f"{name} is given twice: using {quote(value)}, not {quote(given[option.name])}")
        given[option.name] = value
