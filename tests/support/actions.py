"""Each thing that a coalition may do, with its references and generated cases."""

from unseat.reference import cpsat, enumeration
from unseat.reference.edits import cpsat as edit_cpsat
from unseat.reference.edits import enumeration as edit_enumeration
from unseat.verify.cases.generators import numbered_case
from unseat.verify.cases.ingredients import Scope

KINDS = [("add", True), ("change", False), ("change", True), ("delete", False)]


def references(action):
    return (enumeration, cpsat) if action == "add" else (edit_enumeration, edit_cpsat)


def cases(count, **scope):
    return (numbered_case(0, number, Scope(**scope)) for number in range(count))
