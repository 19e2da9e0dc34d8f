"""A chain of entries as a LaTeX document, written as a paper is, so that `rederive check` can read it too."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

import sympy as sp

from derivations.audit.findings import Audit
from derivations.claims.domain import Domain
from derivations.report.thesis import wording
from derivations.report.thesis.passages import Passage, in_a_chain
from derivations.thesis.glossary import listed, meaning_of, names_in
from derivations.thesis.lemmas import Lemma
from derivations.thesis.lines import Line
from derivations.thesis.notation import laid_out, latex, looks_alike
from derivations.thesis.statements import Checked
from derivations.thesis.steps import Step
from derivations.thesis.symbols import Vector
from derivations.thesis.typeset.letters import letter
from derivations.thesis.typeset.prose import prose

#: In characters of the terminal's drawing, which a line of this page holds about as many of.
_WIDTH = 100
_POSITS = re.compile(r"(?:let|try|call|give|make|drive|equate|set|write down|write \S+ for)\b")
_CYLINDER_FUNCTIONS = (sp.besselj, sp.besseli, sp.hankel2)
_PREAMBLE = r"""\documentclass[10pt]{article}
\usepackage[a4paper,margin=22mm]{geometry}
\usepackage{amsmath,longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.5ex}
\setlength{\emergencystretch}{3em}
\allowdisplaybreaks"""
_OPENING = (
    "This derivation follows D.C.L. Vaessen's thesis on a circular waveguide with ring slots (Eindhoven, 1967), as "
    "transcribed, and keeps its equation numbers. Each line was computed by rederive from the lines before it. "
    "Where the thesis prints something else, the line here is the derived one, and a note says so."
)


def chain_document(audit: Audit, ends: Sequence[str]) -> str:
    """The document for a chain that leads to the entries with these ids."""
    passages = list(in_a_chain(audit))
    last = next(finding for finding in audit if finding.id == ends[-1])
    title = f"({ends[-1]}) {last.title}" if len(ends) == 1 else f"From the premises to ({ends[-1]})"
    blocks = [_PREAMBLE, r"\begin{document}", rf"\section*{{{prose(title)}}}", _OPENING, *_symbols(passages)]
    for section, group in groupby(passages, key=lambda passage: passage.finding._entry.section):
        blocks.append(rf"\section*{{{section.number}\quad {prose(section.title)}}}")
        blocks += [block for passage in group for block in _passage(passage)]
    return "\n\n".join([*blocks, r"\end{document}"]) + "\n"


def _lines(passage: Passage) -> list[Line]:
    own = [*passage.abbreviations, *(step.line for step in passage.steps), *passage.finding._entry.result]
    return [row for line in own for row in line.rows()]


def _symbols(passages: Sequence[Passage]) -> Iterator[str]:
    """What the main letters mean, and what they range over."""
    forms = [
        (side, passage.finding._entry)
        for passage in passages
        for line in _lines(passage)
        for side in (line.left, line.right)
        if isinstance(side, (sp.Basic, sp.MatrixBase))
    ]
    main = listed({(name, meaning_of(name, entry)) for form, entry in forms for name in names_in(form)})
    symbols = {
        s.name: s
        for form, entry in forms
        for s in form.atoms(sp.Symbol)
        if (s.name, meaning_of(s.name, entry)) in main and not isinstance(s, Vector)
    }
    ranges = wording.kinds_of(map(symbols.__getitem__, sorted(symbols)), Domain())
    said = [
        f"{_and(members)} {'are' if members[1:] else 'is'} {kind.replace('integer', 'a whole number')}"
        for kind, members in ranges.items()
    ]
    yield r"\subsection*{Symbols}"
    yield f"Throughout, $j$ is the imaginary unit, and bold letters are vectors. {'; '.join(said)}."
    if any(form.has(*_CYLINDER_FUNCTIONS) for form, _ in forms):
        yield r"$J_m$, $Y_m$, $H_m^{(1)}$, $H_m^{(2)}$, $I_m$ and $K_m$ with an argument are the Bessel functions."
    rows = [rf"${letter(name).latex()}$ & {prose(own.words)} & {_unit(own.unit)} \\" for name, own in main]
    yield "\n".join([r"\begin{longtable}{lp{0.66\textwidth}l}", *rows, r"\end{longtable}"])


def _unit(unit: str) -> str:
    """Upright, unlike a quantity."""
    return unit.replace("Ω", r"$\Omega$").replace("²", r"\textsuperscript{2}").replace("·", r"\,")


def _and(symbols: Iterable[sp.Symbol]) -> str:
    *first, last = (f"${latex(symbol)}$" for symbol in symbols)
    return f"{', '.join(first)} and {last}" if first else last


def _passage(passage: Passage) -> Iterator[str]:
    finding, entry = passage.finding, passage.finding._entry
    yield from map(_lemma, passage.lemmas)
    kind = "Premise" if finding.verdict == "premise" else "Result"
    heading = rf"\paragraph{{{kind} {finding.id}: {prose(finding.title)}.}}"
    conditions = wording.conditions(entry.statement.domain) if isinstance(entry.statement, Checked) else []
    where = f"Here {' and '.join(f'${each.latex()}$' for each in conditions)}." if conditions else ""
    parts = [" ".join(filter(None, [heading, prose(entry.explanation), where]))]
    results = list(entry.result)
    for line in passage.abbreviations:
        parts += ["Here we write", _displays([line])]
    for step in passage.steps:
        is_result = step is passage.steps[-1] and len(results) == 1 and looks_alike(step.line, results[0])
        parts += [_lead(step), _displays([step.line], finding.id if is_result else "")]
        results = [] if is_result else results
    if results:
        parts += ["We assume" if kind == "Premise" else "The result is", _displays(results, finding.id)]
    yield "\n".join([*parts, *_verdict(passage)])


def _lead(step: Step) -> str:
    """The words before a step's line, which say whether it follows from the lines before or brings in something new."""
    return prose(wording.sentence(step.does)) + (":" if _POSITS.match(step.does) else ". This gives")


def _verdict(passage: Passage) -> Iterator[str]:
    finding = passage.finding
    if finding._erratum:
        yield rf"\emph{{The thesis differs here ({finding.erratum}).}} {prose(finding._erratum.why)}"
    elif finding.verdict != "premise":
        subject = {"printed": "The printed form", "words": "The thesis's remark", "ours": "Our remark"}[finding.origin]
        proviso = f", {finding.proviso}" if finding.proviso else ""
        yield rf"\emph{{{prose(f'{subject} is {finding.verdict}{proviso}.')}}}"


def _lemma(lemma: Lemma) -> str:
    heading = rf"\paragraph{{Lemma: {prose(lemma.name)} ({prose(lemma.citation)}).}}"
    return "\n".join([f"{heading} This holds {prose(lemma.holds)}:", _displays([lemma.line])])


def _displays(lines: Sequence[Line], tag: str = "") -> str:
    """Each row in a display of its own; the tag stands beside the last."""
    rows = list({laid_out(row).latex(): laid_out(row) for line in lines for row in line.rows()}.values())
    shown = []
    for row in rows:
        pieces = [piece.latex() for piece in row.broken(_WIDTH - len(tag) * (row is rows[-1]))]
        environment = "multline*" if len(pieces) > 1 else "equation*"
        end = rf" \tag{{{tag}}}" if tag and row is rows[-1] else ""
        body = " \\\\\n".join(pieces)
        shown.append(f"\\begin{{{environment}}}\n{body}{end}\n\\end{{{environment}}}")
    return "\n".join(shown)
