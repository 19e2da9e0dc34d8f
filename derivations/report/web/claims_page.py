"""A user's checked derivation as one page."""

from collections import Counter

from derivations.documents.records import CheckedClaim, Checks, details
from derivations.report.web.cards import Card, Display
from derivations.report.web.page import render
from derivations.thesis.notation import as_latex
from derivations.thesis.statements import Line


def claims_page(checks: Checks) -> str:
    """The page's HTML."""
    files = list(dict.fromkeys(claim.file for claim in checks))
    seen: Counter[str] = Counter()
    cards = []
    for claim in checks:
        anchor = (
            f"line-{claim.line}" if claim.file == files[0] else f"file-{files.index(claim.file) + 1}-line-{claim.line}"
        )
        seen[anchor] += 1
        cards.append(_card(claim, anchor if seen[anchor] == 1 else f"{anchor}-{seen[anchor]}"))
    counts = {name: count for name, count in checks.counts.items() if count}
    return render("claims.html", cards=cards, counts=counts, sections={f: f for f in files}, sections_are="files")


def _card(claim: CheckedClaim, anchor: str) -> Card:
    heading = f"line {claim.line}" + (", link {} of {}".format(*claim.link) if claim.link else "")
    notes = [("written", claim.source), ("domain", claim.domain), ("label", ", ".join(claim.labels))]
    if claim.error:
        notes.append((f"column {claim.error.column}", claim.error.reason))
    else:
        notes.append(("evidence", "\n".join(details(claim, verbose=True))))
    verdict = claim.verdict or "unreadable"
    return Card(anchor, heading, claim.read_as or claim.source, claim.file, verdict, "", _formulas(claim), notes)


def _formulas(claim: CheckedClaim) -> list[Display]:
    if claim.result is None:
        return []
    checked, repair = claim.result.claim, claim.result.repair
    relation = checked.relation if len(checked.relation) == 1 else "∼"
    latex = as_latex(Line(checked.left, relation, checked.right))
    if repair is None:
        return [Display.of("as checked", latex)]
    return Display.pair(("as checked", "possible repair"), latex, as_latex(Line(checked.left, relation, repair.right)))
