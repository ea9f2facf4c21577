"""What a reader tells the user. A note that begins with `WARNING` says the tally may be wrong."""

from collections.abc import Iterable

WARNING = "warning: "

COUNTED_OTHERWISE = "probably counted by"
STV = "the single transferable vote (STV)"
STV_OR_CONDORCET = f"{STV} or a Condorcet rule"


def counted_otherwise(sign: str, rule: str) -> str:
    """Note that the official count was likely by no positional rule, and the `sign` of that."""
    return (
        f"as {sign}, this election was {COUNTED_OTHERWISE} {rule}, which unseat does not cover: "
        "its official winners may differ from those of any count by points"
    )


def warnings_in(notes: Iterable[str]) -> list[str]:
    """Return the warnings, without their prefix. Every output shows them on its first screen."""
    return [note.removeprefix(WARNING) for note in notes if note.startswith(WARNING)]


def remarks_in(notes: Iterable[str]) -> list[str]:
    """Return the notes that are not warnings: how the file was read, and what was left out."""
    return [note for note in notes if not note.startswith(WARNING)]
