"""Candidates' names: making them fit on one line, and spotting those that may be one person."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence

from unseat.election.notes import WARNING
from unseat.election.readers.wording import counted, listed

_INVISIBLE = re.compile(r"[\u00ad\u200b\u2060\ufeff]")
_BREAKS = re.compile(r"(?:[^\S ]|[\x00-\x1f\x7f-\x9f\ud800-\udfff])+")
_WRITE_IN = re.compile(r"uwi|(undeclared|unresolved)?write-?ins?")


def clean(text: str) -> str:
    """Trim, compose accents, and turn odd spaces and control characters into a space."""
    if text.isascii() and text.isprintable():
        return text.strip()
    return unicodedata.normalize("NFC", _BREAKS.sub(" ", _INVISIBLE.sub("", text))).strip()


def folded(text: str) -> str:
    """Return the text without its case and spacing."""
    return "".join(text.casefold().split())


def name_warnings(names: Sequence[str]) -> list[str]:
    """Warn of candidates who may be one person, or many."""
    spellings = defaultdict(list)
    for name in names:
        spellings[folded(unicodedata.normalize("NFKC", name)).rstrip(".")].append(name)
    alike = [group for group in spellings.values() if len(group) > 1]
    warnings = [
        "kept as separate candidates, though the names differ at most in a final dot, width, "
        f"case or spacing: {listed(group)}"
        for group in alike[:3]
    ]
    if len(alike) > 3:
        warnings.append(f"the same goes for {counted(len(alike) - 3, 'more group')} of names")
    if pooled := [group[0] for key, group in spellings.items() if _WRITE_IN.fullmatch(key)]:
        warnings.append(f"write-ins count as one candidate: {listed(pooled)}")
    return [WARNING + warning for warning in warnings]
