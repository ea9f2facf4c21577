"""Names: making them fit on one line, comparing them, and numbering them."""

import re
import unicodedata

_INVISIBLE = re.compile(r"[\u00ad\u200b\u2060\ufeff]")
_BREAKS = re.compile(r"(?:[^\S ]|[\x00-\x1f\x7f-\x9f\ud800-\udfff])+")


def clean(text: str) -> str:
    """Trim, compose accents, and turn odd spaces and control characters into a space."""
    if text.isascii() and text.isprintable():
        return text.strip()
    return unicodedata.normalize("NFC", _BREAKS.sub(" ", _INVISIBLE.sub("", text))).strip()


def folded(text: str) -> str:
    """Return the text without its case and spacing."""
    return "".join(text.casefold().split())


class CandidateIndex(dict[str, int]):
    """Numbers the candidates as they first appear."""

    def __missing__(self, name: str) -> int:
        self[name] = len(self)
        return self[name]
