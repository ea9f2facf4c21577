"""What a reader tells the user. A note that begins with `WARNING` says the tally may be wrong."""

from collections.abc import Iterable

WARNING = "warning: "


def warnings_in(notes: Iterable[str]) -> list[str]:
    """Return the warnings, without their prefix. Every output shows them on its first screen."""
    return [note.removeprefix(WARNING) for note in notes if note.startswith(WARNING)]


def remarks_in(notes: Iterable[str]) -> list[str]:
    """Return the notes that are not warnings: how the file was read, and what was left out."""
    return [note for note in notes if not note.startswith(WARNING)]
