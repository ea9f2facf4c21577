"""Altering a proof about edits, and asking whether it still passes."""

import copy

from unseat.verify.checker.fields import Invalid


def holds(check, *arguments):
    try:
        check(*arguments)
    except Invalid:
        return False
    return True


def altered(value, replacements):
    """Yield copies with one part replaced, left out or doubled."""
    yield from replacements(value)
    keys = value if isinstance(value, dict) else range(len(value)) if type(value) is list else ()
    for key in keys:
        without = copy.copy(value)
        del without[key]
        yield without
        if isinstance(value, list):
            yield value[: key + 1] + value[key:]
        for part in altered(value[key], replacements):
            changed = copy.copy(value)
            changed[key] = part
            yield changed


def nearby(value):
    if type(value) is int:
        return {value - 1, value + 1, -value, 0, 9 * value} - {value}
    return [{"step": "miscount"}, {"step": "recount"}] if isinstance(value, dict) else []
