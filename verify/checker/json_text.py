"""Reading a certificate's bytes as standard JSON in UTF-8, as the proven checker does.

Python's own reader also takes NaN, UTF-16, and a key that stands twice.
"""

import json
from itertools import pairwise
from typing import Any

from .budget import MAX_DIGITS, printing_digits


def parse(raw: bytes) -> Any:
    """Raise `ValueError` for anything else. A byte-order mark, which editors add, is skipped."""
    try:
        text = raw.decode("utf-8-sig")
    except UnicodeDecodeError as error:
        raise ValueError(f"byte {error.start + 1:,} is not UTF-8: save the file as UTF-8") from None
    try:
        with printing_digits(MAX_DIGITS):
            return json.loads(text, object_pairs_hook=_unique, parse_constant=_no_constant)
    except RecursionError:
        raise ValueError("lists and objects are nested too deep") from None


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data = dict(pairs)
    if len(data) < len(pairs):
        keys = sorted(key for key, _ in pairs)
        twice = next(key for key, after in pairwise(keys) if key == after)
        raise ValueError(f"the key {twice[:40]!a} stands twice")
    return data


def _no_constant(word: str) -> None:
    raise ValueError(f"{word} is no number in JSON")
