"""What the text of a cell or of a column's name means."""

import re
import unicodedata
from contextlib import suppress

from unseat.election.errors import InputError
from unseat.election.numbers import Exact, exact

GRID = re.compile(r"([^[]*)\[(.+)\]")
"""Google Forms names the columns of a grid `Question [Row]`."""

_WORDS = "first|second|third|fourth|fifth|sixth|seventh|eighth|ninth|tenth"
_ORDINALS = _WORDS.split("|")
_RANK_WORD = r"(?:rank(?:ing|ed)?|choice|pref(?:erence)?|place|position|pick)"
_ORDINAL = rf"(?:(\d{{1,7}})(?:st|nd|rd|th)|({_WORDS}))"
_RANK_IN_NAME = re.compile(
    rf"\b(?:{_ORDINAL} ?(?:{_RANK_WORD}\b|$)|{_RANK_WORD} ?(\d{{1,7}})\b|(\d{{1,7}}) {_RANK_WORD}$)"
)
_RANK_IN_CELL = re.compile(
    rf"(?:{_RANK_WORD} ?)?#?(?:{_ORDINAL}|(\d{{1,7}})(?:\.|[.,]0{{1,2}})?)(?: {_RANK_WORD})?"
    r"(?: ?\(.*\)| [-–=] \D+)?"
)
_NO_MARK = re.compile(
    r"[-–—]*|under ?vote|skipped|blank|no (opinion|preference|answer|vote|selection)"
    r"|(un|not )ranked|abstain(ed)?|n/a|null|nan"
)
_SPREADSHEET_ERROR = re.compile(r"#(N/A|(REF|VALUE|DIV/0|NUM|NULL|SPILL)!|NAME\?)")
_GROUPED = r"[+-]?[1-9]\d{0,2}(%s\d{3})+(\.\d*)?"
_SWAP_MARKS = str.maketrans(",.", ".,")

_CANDIDATE = r"(candidate|alternative|option|nominee|contestant)s?( names?)?"
_ROLES = {
    "candidate": _CANDIDATE,
    "name": rf"{_CANDIDATE}|(team |full )?names?|players?|teams?|drivers?|country|entry",
    "total": r"(total |final |borda )?(totals?|points?|pts|scores?|votes?|tally|sum)|borda",
    "count": r"(number of |num |n |ballot |vote )?(count|voters|ballots|votes)|weight|multiplicity"
    r"|freq(uency)?|n",
    "metadata": r"|(.* )?(id|timestamp|e ?mail|comments?|remarks)|time|date|number|code|notes?"
    r"|(voter|ballot|respondent|response|poll|user|vote)(id|time| no| number| name)?|unnamed \d+"
    r"|row|index|cvr|cast vote record|(precinct|batch|tabulator|district)( .*)?|ballot (style|type)"
    r"|year|age|rank|place|pos(ition)?|percent(age)?|share|email address|username",
    "doubtful": r".* (time|date|number|code|notes?)|no|ward|round|group|region|class|section",
}
"""Usual names of columns. A doubtful one is metadata in one file and a candidate in another."""
_ROLE_PATTERNS = {role: re.compile(pattern) for role, pattern in _ROLES.items()}


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold()


def _words(name: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", _plain(name)))


def has_role(name: str, role: str) -> bool:
    """Tell whether a column's name is a usual one for a key of `_ROLES`."""
    words = _words(name) or re.sub(r"[#%()]", "", name)
    return bool(_ROLE_PATTERNS[role].fullmatch(words))


def _matched_rank(match: re.Match[str] | None) -> int | None:
    if match is None:
        return None
    text = next(filter(None, match.groups()))
    return _ORDINALS.index(text) + 1 if text in _ORDINALS else int(text)


def rank_in_name(name: str) -> int | None:
    """Find the rank in a column's name: `rank1`, `2nd`, `Mayor [Third choice]`."""
    if grid := GRID.fullmatch(name):  # the question may hold a number of its own
        return _matched_rank(_RANK_IN_NAME.search(_words(grid[2]))) or rank_in_cell(grid[2])
    return _matched_rank(_RANK_IN_NAME.search(_words(name)))


def rank_in_cell(text: str) -> int | None:
    """Read `2`, `2.0`, `2nd`, `Second choice` or `1 (best)`."""
    rank = _matched_rank(_RANK_IN_CELL.fullmatch(_plain(text)))
    if rank is None and text[:1].isdigit() and "e" in text.lower():
        value = number(text, "point")
        return value if isinstance(value, int) else None
    return rank


def is_unmarked(text: str) -> bool:
    """`NA` is R's empty cell, but `Na` is a surname."""
    return text == "NA" or (text != "Nan" and bool(_NO_MARK.fullmatch(text.casefold())))


def is_overvote(text: str) -> bool:
    return _words(text) in ("overvote", "over vote")


def is_error(text: str) -> bool:
    return bool(_SPREADSHEET_ERROR.fullmatch(text))


def is_total_label(text: str) -> bool:
    return bool(re.fullmatch(r"(grand )?totals?( votes| points| ballots)?|sum", _words(text)))


def number(text: str, decimal: str) -> Exact | None:
    """Read a number whose decimal mark is a `point` or a `comma`. Thousands come in threes."""
    text = _plain(text).replace("−", "-")
    if decimal == "comma":
        text = text.translate(_SWAP_MARKS)
    for mark in ", '’":
        if mark in text and re.fullmatch(_GROUPED % mark, text):
            text = text.replace(mark, "")
    with suppress(InputError):
        return None if "/" in text else exact(text, "")
    return None


def is_numeric(text: str) -> bool:
    """Tell a rank or an amount from other text."""
    if rank_in_cell(text) is not None:
        return True
    if not text[-1:].isdigit():
        return False
    return number(text, "point") is not None or number(text, "comma") is not None
