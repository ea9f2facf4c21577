"""The certificate checker: all that an auditor must trust.

It uses Python integers and the standard library, imports nothing else of the project, and never
searches. docs/certificates.md has the argument for each rule. Read the files in this order:

    json_text     reading the file
    fields        reading JSON values, strictly
    budget        what a whole certificate may cost to check
    contest       the election, and what a ballot is worth
    recount       the totals after the coalition has acted
    aims          what the coalition wants: a level, or a named goal
    added/        why added ballots fail
    edits/        why changed or deleted ballots fail
    claims        one answer, one margin, or one count under another rule
    places        one candidate's best and worst place
    certificates  a whole file
    statement     what was proven, in words
    digests       the short codes by which that statement fixes long lists
"""

from .certificates import Verdict, check
from .json_text import parse

__all__ = ["Verdict", "check", "parse"]
