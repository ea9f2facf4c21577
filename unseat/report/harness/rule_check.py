"""The report of a rule's check over a range of candidates or of its parameter."""

from unseat.report.render.table import ReportTable
from unseat.report.render.text import counted
from unseat.verify.fuzzing.rule_check import RuleChecks


def rule_table(checks: RuleChecks) -> ReportTable:
    """Give the cases of each size on which `certified`, and each reference, was checked."""
    names = list(checks.sizes[0].references.solvers)
    words = {True: "exact", False: "not exact", None: "unknown"}
    rows = [
        (
            size.rule,
            f"{size.candidates:,}",
            words[size.bound_exact],
            f"{size.references.cases:,}",
            *(f"{size.references.solvers[name]['checked']:,}" for name in names),
        )
        for size in checks.sizes
    ]
    headers = ("rule", "candidates", "closed form", "cases", *names)
    return ReportTable(headers, rows, numeric=(1, *range(3, len(headers))))


def rule_verdict(checks: RuleChecks, cases: int) -> str:
    campaigns = [size.references for size in checks.sizes]
    found, total = sum(len(c.findings) for c in campaigns), sum(c.cases for c in campaigns)
    verdict = (
        f"{counted(found, 'finding') if found else 'No finding'} in {counted(total, 'case')}. "
        "Under each solver's name are the cases on which it was checked."
    )
    if thin := [f"{s.rule} on {s.candidates}" for s in checks.sizes if s.references.unchecked]:
        verdict += f" Not a pass: too little was checked for {', '.join(thin)} candidates."
    if total < cases * len(campaigns):
        verdict += f" Time ran out before all {cases:,} cases of each size: raise --time-limit."
    return verdict
