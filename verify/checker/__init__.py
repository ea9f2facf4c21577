"""The certificate checker: Python integers, the standard library, and no code of any solver."""

from unseat.verify.checker.certificates import Verdict, check

__all__ = ["Verdict", "check"]
