"""The checks can fail: a changed printed form is refuted, and derived forms follow their sources and nothing else."""

import ast
import importlib.machinery
import os
import random
import sys
from dataclasses import replace
from itertools import islice

import pytest
import sympy as sp

from derivations.checker.decide import decide
from derivations.claims.kinds import Equality, Equivalence, cells
from derivations.evidence.edits import edits
from derivations.evidence.sample_functions import with_sample_functions
from derivations.evidence.sampling import Sampler
from derivations.thesis import catalogue
from derivations.thesis.judging import judge, judge_claim
from derivations.thesis.lemmas import Lemma
from derivations.thesis.statements import Checked, Column, Equation, Formula, Number, Sign
from derivations.thesis.symbols import d, l

# Set MUTANTS=1000 to try every single change of every form.
MUTANTS = int(os.environ.get("MUTANTS", "1"))


def mutants(form):
    if isinstance(form, sp.MatrixBase):
        for place, cell in enumerate(form):
            for _, changed in islice(edits(cell), 200):
                yield sp.Matrix(*form.shape, [changed if i == place else old for i, old in enumerate(form)])
    else:
        yield from (changed for _, changed in islice(edits(sp.S(form)), 200))


def is_itself_an_identity(claim, original):
    """By SymPy's own numerics, which share nothing with the checker's."""
    forms = [
        form.doit(integrals=False) for form in with_sample_functions([*cells(claim.right), *cells(original.right)])[0]
    ]
    # SymPy's quadrature cannot do (II.25), so the integrands are compared first.
    inside = [form.replace(sp.Integral, lambda body, ends: body.subs(ends[0], sp.Rational(3, 7))) for form in forms]
    return any(are_alike(each, claim, claim.symbols | original.symbols) for each in (inside, forms))


def are_alike(forms, claim, symbols):
    first, *_, second = Sampler(claim.domain, symbols).ordinary(2) * 2
    if isinstance(claim, Equivalence):
        second = first | {u: second[u] for u in claim.unknowns if u in second}
        values = [(forms[0] / forms[1]).subs(point) for point in (first, second)]
    else:
        values = [form.subs(second) for form in forms]
    values = [complex(sp.N(value.doit(integrals=False), 20)) for value in values]
    return values[: len(values) // 2] == pytest.approx(values[len(values) // 2 :], rel=1e-12)


def has_no_value(claim):
    """As after a change that divides by J₀ at one of its zeros."""
    return decide(Equality(claim.right, claim.right, domain=claim.domain)).verdict == "undecided"


def right_form(statement):
    return statement.printed if statement.erratum is None else statement.erratum.correct


@pytest.mark.parametrize("entry", catalogue.entries(), ids=lambda entry: entry.id)
def test_a_changed_form_is_refuted(entry):
    statement = entry.statement
    if isinstance(statement, (Formula, Equation)):
        original = statement.claim(right_form(statement))
        changed = [form for form in mutants(right_form(statement)) if not form.has(sp.nan, sp.zoo)]
        for form in random.Random(entry.id).sample(changed, min(MUTANTS, len(changed))):
            claim = statement.claim(form)
            verdict = decide(claim, advise=False).verdict
            assert verdict == "refuted" or (
                is_itself_an_identity(claim, original) if verdict.holds else has_no_value(claim)
            ), form
    elif isinstance(statement, Number):
        assert decide(statement.claim(tenfold(right_form(statement)))).verdict == "refuted"
    elif isinstance(statement, Column):
        row, digits = max(right_form(statement).items(), key=lambda cell: abs(float(cell[1])))
        assert decide(statement.claim({row: tenfold(digits)})).verdict == "refuted"
    elif isinstance(statement, Sign):
        assert decide(statement.claim({"=": ">", ">": "="}[right_form(statement)])).verdict == "refuted"
    elif isinstance(statement, Checked):
        # A bound, an order or an estimate survives many changes by right, but must not survive all.
        forms = [*mutants(sp.S(right_form(statement))), *shifted(statement)]
        assert any(decide(statement.claim(form), advise=False).verdict == "refuted" for form in reversed(forms))


def other_ranges(ranges):
    """Each limit moved in turn, each sum or integral left out, and each turned into the other."""
    for place, each in enumerate(ranges):
        for end in ("low", "high"):
            old = getattr(each, end)
            for new in (sp.S.Zero, sp.S.One) if old.is_infinite else (2 * old, old + (d if old.free_symbols else 1)):
                if new != old:
                    yield (*ranges[:place], each._replace(**{end: new}), *ranges[place + 1 :])
        yield (*ranges[:place], *ranges[place + 1 :])
        other = sp.Sum if each.operator is sp.Integral else sp.Integral
        yield (*ranges[:place], each._replace(operator=other), *ranges[place + 1 :])


def test_a_changed_limit_is_refuted():
    entries = [entry for entry in catalogue.entries() if getattr(entry.statement, "printed_over", ())]
    assert len(entries) > 50
    for entry in entries:
        claim = entry.statement.claim(right_form(entry.statement))
        changed = list(other_ranges(entry.statement.printed_over))
        for ranges in random.Random(entry.id).sample(changed, min(3 * MUTANTS, len(changed))):
            assert judge_claim(entry, claim, ranges, advise=False).verdict == "refuted", (entry.id, ranges)


def tenfold(digits):
    return f"{float(digits) * 10 or 10:.3e}"


def shifted(statement):
    form = sp.S(right_form(statement))
    if hasattr(statement, "variable"):
        return [form * (statement.variable - (statement.point if statement.point.is_finite else 0))]
    return [form + way * (sp.ones(*form.shape) if form.is_Matrix else 1) for way in (1000, -1000)]


def derived_again(derivation, broken):
    """The derived result, with some earlier ones replaced."""
    if isinstance(derivation, Lemma):
        return derivation
    if derivation not in broken:
        inputs = [derived_again(source, broken) for source in derivation.inputs]
        if all(
            new is (s if isinstance(s, Lemma) else s.derived) for new, s in zip(inputs, derivation.inputs, strict=True)
        ):
            return derivation.derived
        outcome = derivation.function(*inputs)
        broken[derivation] = outcome.derived if hasattr(derivation, "statement") else outcome
    return broken[derivation]


@pytest.mark.parametrize(
    ("early", "later"),
    [
        ("I.15", "I.20-amplitude"),
        ("II.19", "II.25"),
        ("II.25", "II.29-pattern-power"),
        ("II.67", "II.68a"),
        ("II.69", "II.81"),
    ],
)
def test_breaking_an_early_result_changes_a_later_one(early, later):
    early, later = catalogue.find(early), catalogue.find(later)
    assert early in later.ancestors
    changed = derived_again(later, {early: early.derived * 2})
    assert changed != later.derived


def with_other_premise(monkeypatch, id, **changes):
    """The catalogue as it would be derived from a changed premise."""
    premise, pending, seen = catalogue.find(id), list(catalogue.entries()), set()
    statement, record = premise._run
    while pending:
        if (derivation := pending.pop()) not in seen and not isinstance(derivation, Lemma):
            seen.add(derivation)
            pending += derivation.inputs
            monkeypatch.setitem(vars(derivation), "_run", derivation._run)
    for derivation in seen:
        del vars(derivation)["_run"]
    vars(premise)["_run"] = replace(statement, **changes), record


@pytest.mark.parametrize(
    ("premise", "change", "ids"),
    [
        ("I.0-slots", lambda old: {"derived": old.derived.subs(d, d / 2)}, "I.10 I.11 I.24"),
        ("I.8-fourier-series", lambda old: {"over": (old.over[0]._replace(low=sp.S.Zero),)}, "I.10 I.31 I.42"),
        ("II.10", lambda old: {"over": (old.over[0]._replace(high=l),)}, "II.13 II.17"),
    ],
)
def test_the_limits_come_from_the_premises(monkeypatch, premise, change, ids):
    with_other_premise(monkeypatch, premise, **change(catalogue.find(premise).statement))
    assert {judge(catalogue.find(id)).verdict for id in ids.split()} == {"refuted"}


def test_the_outer_field_follows_the_radiation_condition(monkeypatch):
    incoming = catalogue.find("I.2-radiation").derived.subs(sp.I, -sp.I)
    with_other_premise(monkeypatch, "I.2-radiation", derived=incoming)
    assert catalogue.find("II.18").derived.has(sp.hankel1)
    assert judge(catalogue.find("II.18")).verdict == "refuted"


class Blanker(ast.NodeTransformer):
    blanked = 0

    def visit_keyword(self, node):
        if node.arg in ("printed", "printed_over", "correct"):
            self.blanked += 1
            return ast.copy_location(ast.keyword(node.arg, ast.copy_location(ast.Constant(None), node)), node)
        return self.generic_visit(node)


def test_blanking_every_printed_form_changes_no_derived_one(monkeypatch):
    before = {entry.id: entry.statement for entry in catalogue.entries() if isinstance(entry.statement, Checked)}
    names = list(dict.fromkeys(entry.function.__module__ for entry in catalogue.entries()))
    blanker, loader = Blanker(), importlib.machinery.SourceFileLoader
    load = loader.get_code

    def blanked_code(self, name):
        return (
            compile(blanker.visit(ast.parse(self.get_source(name))), self.path, "exec")
            if name in names
            else load(self, name)
        )

    monkeypatch.setattr(loader, "get_code", blanked_code)
    for name in names:
        monkeypatch.delitem(sys.modules, name)
        monkeypatch.delattr(name)
    after = {entry.id: entry for name in names for entry in catalogue.entries_of(importlib.import_module(name))}
    assert blanker.blanked > len(before) / 2
    for id, statement in before.items():
        assert str((after[id].derived, after[id].statement.over)) == str((statement.derived, statement.over)), id
