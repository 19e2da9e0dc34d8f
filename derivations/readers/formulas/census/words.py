"""Which runs of letters a section uses as one name: KE, DFT, Re, mass, Var and [A]."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from derivations.readers.formulas.patterns.compounds import NUMBERS, bracketed_name, capitals, touching
from derivations.readers.formulas.syntax import Node, Row, rows_within, split

#: Words that are names wherever they are typed without a gap.
_USUAL = re.compile(r"[ck]onst(?:ante?)?|Constant|Const|Var|Cov|Corr|sgn|sign|rect|trace|det|max|min|argm(?:ax|in)")
_PRONOUNCEABLE = re.compile(r"(?!.*[^aeiouy]{4})(?!d.d)(?!abc)(?=.*[aeou])[A-Za-z][a-z]{3,}")


def words(formulas: Sequence[Row], taken: set[str]) -> set[str]:
    """The names of several signs in some formulas. No letter of `taken` is part of a name in capitals."""
    rows = [row for formula in formulas for row in _rows(formula)]
    letters = Counter(node.text for row in rows for node in row if node.kind == "letter")
    is_measured = any(node.kind == "unit" for row in rows for node in row)  # There [F] is the unit of F.
    found = _abbreviations(formulas, rows, letters, taken) | _spelled_out(rows, letters)
    return found if is_measured else found | _in_brackets(rows)


def _rows(row: Row) -> list[Row]:
    """A row and those inside it, but for the subscripts, which are labels anyway."""
    inside = (inner for node in row for inner in (*node.rows, node.script("sup")) if inner)
    return [row, *(found for inner in inside for found in _rows(inner))]


def _text(row: Row, run: tuple[int, int]) -> str:
    return "".join(node.text for node in row[run[0] : run[1]])


def _abbreviations(formulas: Sequence[Row], rows: list[Row], letters: Counter[str], taken: set[str]) -> set[str]:
    """Runs of capitals that stand alone on a side or take an argument, and have a letter that is nowhere else."""
    plain = [(row, run) for row in rows for run in capitals(row) if not row[run[1] - 1].script("sup")]
    runs = Counter(_text(row, run) for row, run in plain)
    sides = [side for formula in formulas for side in split(formula, "relation")]
    alone = {_text(side, (0, len(side))) for side in sides if capitals(side)[:1] == [(0, len(side))]} & runs.keys()
    called = {_text(row, run) for row, run in plain if run[1] - run[0] > 2 and _has_argument(row, run)}
    shared = Counter(letter for word in alone | called for letter in word * runs[word])
    anagrams = Counter("".join(sorted(word)) for word in runs)
    found = {
        word
        for word in alone | called
        if any(letters[x] == shared[x] for x in word)
        and taken.isdisjoint(word)
        and anagrams["".join(sorted(word))] == 1
        and not any(word in other for other in runs.keys() - called - {word})
    }
    kin = {run for run in runs if len(run) == 2 and run[1] == "E" and letters[run[0]] == runs[run]}  # E = KE + PE
    return found | (kin if "KE" in found | kin else set())


def _has_argument(row: Row, run: tuple[int, int]) -> bool:
    return run[1] < len(row) and row[run[1]].is_bracket and len(row[run[1]].rows[0]) == 1


def _spelled_out(rows: list[Row], letters: Counter[str]) -> set[str]:
    """Words in italics: the usual ones, and those with letters that are no quantities elsewhere."""
    runs = Counter(_text(row, run) for row in rows for run in touching(row) if not _is_exponential(row[run[1] - 1]))
    possible = {word for word in runs if word in NUMBERS or _USUAL.fullmatch(word) or _PRONOUNCEABLE.fullmatch(word)}
    shared = Counter(letter for word in possible for letter in word * runs[word])

    def is_word(word: str) -> bool:
        own = {letter for letter in word if letters[letter] == shared[letter]}
        if word in NUMBERS:
            return own == set(word) or (word == "Re" and "e" in own)
        return bool(own) if _USUAL.fullmatch(word) else len(word) > 6 or 2 * len(own) > len(set(word))

    return set(filter(is_word, possible))


def _is_exponential(node: Node) -> bool:
    return node.text == "e" and any(part.is_name for row in rows_within(node.script("sup")) for part in row)


def _in_brackets(rows: list[Row]) -> set[str]:
    """Letters in square brackets that somewhere follow no name, so that they are no argument as in x[n]."""
    pairs = [(before, bracketed_name(node)) for row in rows for before, node in pairwise((Node("start"), *row))]
    free = {name for before, name in pairs if before.text in ("d", "partial") or not (before.is_name or before.rows)}
    species = {name for _, name in pairs if name[1:2].isupper()}
    is_chemistry = bool(free & species) or any(bracketed_name(a) in species and b in species for a, b in pairs)
    return (free | species if is_chemistry else free) - {""}
