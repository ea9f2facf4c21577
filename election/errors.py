"""The error that bad input raises."""

import reprlib
from decimal import Decimal


class InputError(ValueError):
    """Input that cannot be used. The message is one line that names the cause and the place."""


def quote(value: object) -> str:
    """Show a user's value in a message: on one line, escaped, and cut if it is long."""
    if isinstance(value, Decimal):  # how JSON's decimals are held
        return str(value)[:60]
    shortener = reprlib.Repr()
    shortener.maxstring = shortener.maxother = 60
    try:
        return shortener.repr(value)
    except ValueError:  # an integer past Python's limit on printed digits
        return "a huge number"
