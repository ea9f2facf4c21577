"""Putting the same certificates before the Python checker and the proven one."""

import subprocess
from collections.abc import Sequence
from typing import NamedTuple

from unseat.verify import checker
from unseat.verify.verified import program


class Verdicts(NamedTuple):
    """The first line that each checker prints for the certificate `text`."""

    python: str
    proven: str
    text: str

    @property
    def valid(self) -> bool:
        return self.python.startswith("Valid")

    @property
    def agree(self) -> bool:
        return self.valid == self.proven.startswith("Valid")


def proven_verdicts(texts: Sequence[str]) -> list[str]:
    lines = "".join(text.replace("\n", " ") + "\n" for text in texts)
    run = subprocess.run([program(), "--lines"], input=lines, capture_output=True, text=True)
    return run.stdout.splitlines()


def python_verdict(text: str) -> str:
    """The proven checker takes nobody's word, so the check is strict."""
    return checker.check(checker.parse(text.encode()), strict=True).lines()[0]


def both_verdicts(texts: Sequence[str]) -> list[Verdicts]:
    pairs = zip(proven_verdicts(texts), texts, strict=True)
    return [Verdicts(python_verdict(text), proven, text) for proven, text in pairs]
