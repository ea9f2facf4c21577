"""From bytes to text. Every text format is decoded here and nowhere else."""

import codecs
import re

from unseat.election.errors import quote

_MARKS = {  # UTF-32's mark begins with UTF-16's, so it comes first
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


class Undecodable(Exception):
    """Its arguments are the cause, and the line or None."""


def decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    """Decode, make every line end \\n, and drop byte-order marks, colour codes and a code fence."""
    encoding = encoding or _marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        text = _fall_back(data, encoding, error.start, notes)
    except ValueError:  # codecs such as idna fail with no position
        raise Undecodable(f"this is not {encoding} text: check --encoding", None) from None
    text = text.replace("\ufeff", "").replace("\r\r\n", "\n").replace("\r\n", "\n")
    text = text.replace("\r", "\n").removesuffix("\x1a")  # DOS ended files with Ctrl-Z
    text = re.sub(r"\x1b\[[0-9;]*m", "", text)
    if (at := text.find("\0")) >= 0:
        raise Undecodable(
            "a NUL character: the file is binary or damaged, or needs --encoding",
            text.count("\n", 0, at) + 1,
        )
    if text.startswith("```") and text.rstrip().endswith("\n```"):
        return text[text.index("\n") : text.rindex("```")]
    return text


def _marked_encoding(data: bytes) -> str | None:
    """Go by a byte-order mark, or by the zero bytes that UTF-16 puts beside each ASCII letter."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    if re.match(rb"([^\0]\0){4}", data):
        return "utf-16-le"
    return "utf-16-be" if re.match(rb"(\0[^\0]){4}", data) else None


def _fall_back(data: bytes, encoding: str | None, at: int, notes: list[str]) -> str:
    """Read what is not UTF-8 as Windows-1252 if it looks Western: few accents in a row.

    A file that has UTF-8 letters as well is refused: one name would become two.
    """
    line = data.count(b"\n", 0, at) + 1
    if encoding is None and b"\0" in data:
        raise Undecodable("this is a binary file, not text", None)
    western = not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", data)
    if encoding or not western or not data.decode("utf-8", "ignore").isascii():
        raise Undecodable(
            f"the byte 0x{data[at]:02X} is not {encoding or 'utf-8'} text: save the file as UTF-8, "
            "or give --encoding (such as cp1252, cp1251 or gbk)",
            line,
        )
    text = data.decode("cp1252")
    sample = text[max(at - 12, 0) : at].splitlines()[-1:] + text[at : at + 12].splitlines()[:1]
    notes.append(
        f"not UTF-8: assumed Windows-1252, which gives {quote(''.join(sample))} on line {line} "
        "(--encoding overrides)"
    )
    return text
