"""The words that call a formula a consequence or an assumption, or say how it was reached."""

import re

from derivations.readers.formulas.statements import Cue, Hint


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(r"\b(?:" + re.sub(r"\s*\n\s*", "", pattern) + r")(?!\w)", re.IGNORECASE)


_CONSEQUENCE = _words(r"""
    hence|thus|therefore|consequently|whence|so that|so(?! (?:far|called|on|as|long|many|much|small|large))|it follows
    |(?:gives?|giving|yields?|yielding|produces|leaves|leaving)(?! (?:the|a|an|rise) \w+ \w+)|implies|implying
    |leads? (?:us )?to|leading to|results? in|resulting in|(?:we|one|I|you|to)(?: \w+){0,2} (?:gets?|obtains?|finds?
    |arrives? at|deduces?|concludes?|ends? up with|sees?
    |recovers?)(?! (?:the|a|an|this|it|how|what)\b(?! (?:following|result)))
    |obtaining|becomes?|(?:reduc|simplifi)(?:es|ed) to|(?:reduce|simplify) to|re-?writ(?:e|ten|ing)
    |equivalent(?:ly| to)?
    |which means|this means|means that|in other words|i\.e|that is(?=[,:]| *$)|or(?=,? *$)|we are left with|turns into
    |rearrang\w+|simplifying|expanding|cancell?ing|solving|substituting|plugging|inserting|combining|collecting
    |factori[sz]ing|factoring|multiplying|dividing|squaring|adding|subtracting|differentiating|integrating|eliminating
    |inverting|equating|evaluating|summing|recast|re-?express\w*|(?:to|can) eliminate|makes(?= *$)|^then(?=[,:]? *$)
    |(?:using|from|with|by) [^.;]*⟪\d+⟫[^.;]*we have|(?:using|by) the \w+ rule
""")
_ASSUMPTION = _words(r"""
    let(?!'s| us| me)|letting|suppose|supposing|assum(?:e|es|ed|ing)|consider(?:ing)?
    |(?<!as )defin(?:e|es|ed|ing)(?! (?:previously|above|earlier|before))|denot(?:e|es|ed|ing)
    |introduc(?:e|es|ing)|postulat\w+|requir(?:e|es|ing)|demand|impos(?:e|es|ing)|choos(?:e|ing)|ansatz|guess|try
    |(?:we|I) (?:set|put|take|model|call|seek)|(?:start|begin)(?:s|ning|ing)? (?:with|from)
    |recall(?:ing)?|remember(?:ing)?
    |(?:we|I) know|well.known|states?(?= that|:| *$)|says|(?:governed|described|modell?ed) by|obeys?
    |subject to|such that
    |where(?=,? *$)|with(?= *$)(?<!up with)(?<!left with)|of the form|solve(?=[^.]*equations?:? *$| *$)
    |(?:boundary|initial) conditions?(?= (?:is|are)|[,:]? *$)|we are given|given that
""")
# A law brings in what no earlier line holds, whatever verb comes after it.
_LAW = _words(r"""
    (?:\w+'s?|first|second|third|gas|the|\d\w*⟧?) laws?|laws? of|principle
    |conservation|conserved|KCL|KVL|Kirchh?off\w*
    |(?:force|energy|mass|momentum|heat|torque) balance|balanc(?:e of|ing)|definition of|by definition|free.body
""")
_DERIVES = _words(r"substitut\w+|plug\w*|insert\w*|combin\w+|rearrang\w+|solving|re-?writ\w+|becomes|simplif\w+")
_HINTS = {
    Hint.DEFINES: _words(r"""
        (?<!as )defin(?:e|es|ed|ing|ition)(?! (?:previously|above|earlier|before))
        |denot(?:e|es|ed|ing)|introduc(?:e|es|ing)|abbreviat\w+|where(?=,? *$)|let(?=:? *$)
    """),
    Hint.SOLVES: _words(r"solved by|solutions?|satisfied by"),
    Hint.DIFFERENTIATES: _words(r"""
        differentiat(?:e|es|ed|ing|ion)|tak(?:e|ing) (?:the|a) (?:\w+ )?(?:derivatives?|differentials?)
    """),
    Hint.INTEGRATES: _words(r"integrat(?:e|es|ed|ing|ion)|tak(?:e|ing) (?:the|an) (?:\w+ )?integral"),
    Hint.SUBSTITUTES: _words(r"substitut\w+|plug\w*|insert\w*|putting|replac(?:e|ing)|change of variables?"),
    Hint.APPROXIMATES: _words(r"""
        approximat\w+|neglect\w*|negligibl\w+|ignor(?:e|es|ed|ing)|drop(?:s|ped|ping)?|lineari[sz]\w+|roughly|truncat\w+
        |(?:first|second|third|leading|lowest|zeroth|higher).order(?! (?:\w+ )?(?:differential|equation|ODE
        |system|filter|condition))
        |in (?:the|this|that) (?:[\w-]+ ){0,2}limit|asymptotic\w*|small|large
        |much (?:less|greater|smaller|larger)|Taylor
        |estimates?|discard\w*|keeping only|tends? to|order of magnitude
    """),
    Hint.ANALOGY: _words(r"""
        similar(?:ly)?|likewise|analog(?:ous|ously|y)|by symmetry|same (?:way|argument|reasoning|procedure|steps)
    """),
    Hint.CASE: _words(r"""
        (?<!only )(?<!as )if(?! and only)(?! (?:we|you|I|one) (?!set|take|choose|let|assume|have|put))
        |when(?! we| \w+ed\b)|case|unless|otherwise
        |for (?:example|instance)|e\.g|instead|in particular|at (?:equilibrium|resonance|steady state|rest)
    """),
    Hint.GOAL: _words(r"""
        (?<!This )(?<!can )(?<!to )(?:show|prove|verify) that
        |(?:want|wish|need|like|aim|have) to (?:show|prove)|we claim
    """),
    Hint.DENIES: _words(r"""
        tempt\w+|wrong(?:ly)?|incorrect(?:ly)?|erroneous\w*|mistaken?(?:ly)?|fallac\w+
        |(?:is|was) (?:not true|false)|absurd
        |(?:cannot|can't|must not|do not|don't|does not) (?:\w+ )?(?:write|say|conclude|have|mean|imply
        |follow|hold)|naive(?:ly)?|haphazard(?:ly)?|blindly|careless(?:ly)?|might (?:think|expect)
    """),
}  # fmt: skip
_INSTRUCTION = _words(r"""
    rearrang\w+|simplify\w*|substitut(?:e|ing)|plug\w*|both sides|solv(?:e|ing) (?:\w+ )?for|cancel\w*|combin(?:e|ing)
    |^(?:divide|multiply) (?:\w+ )?by
""")
_NEW_PROBLEM = re.compile(r"\W*(?:worked |sample )?(?:example|problem|exercise|question|task|aufgabe|beispiel)", re.I)
_SAME_PROBLEM = re.compile(r"\W*(?:(?:solution|proof|answer|step|part|lösung)s?\b|[a-h]\)|[a-h]\W*$|[ivx]+\))", re.I)
_RUN_IN = re.compile(
    r"(?:^|¶) *((?:Example|Problem|Exercise|Question|Aufgabe|Beispiel)(?: \d[\d.]*(?= *[.:(¶A-Z]| *$)|(?= *[.:¶])))"
)


def cue_of(lead: str) -> Cue:
    """What the sentence before a formula calls it. The last cue counts: "let x = 0; then we get".

    >>> cue_of("Thus we define"), cue_of("Newton's second law gives"), cue_of("Adding these, we get")
    (<Cue.ASSUMPTION: 'assumption'>, <Cue.ASSUMPTION: 'assumption'>, <Cue.CONSEQUENCE: 'consequence'>)
    """
    if lead.endswith((".", "?", "!")):  # A finished sentence may be about anything.
        return Cue.CONSEQUENCE if _INSTRUCTION.search(lead) and not _LAW.search(lead) else Cue.NONE
    if _LAW.search(lead) and not _DERIVES.search(lead):
        return Cue.ASSUMPTION
    found = [(match.end(), Cue.CONSEQUENCE) for match in _CONSEQUENCE.finditer(lead)]
    found += [(match.end(), Cue.ASSUMPTION) for match in _ASSUMPTION.finditer(lead)]
    end, cue = max(found, default=(0, Cue.NONE))
    is_overtaken = cue is Cue.ASSUMPTION and re.search(r"\b(?:then|we have)\b", lead[end:])
    return Cue.NONE if is_overtaken else cue


def hints_of(words: str) -> frozenset[Hint]:
    """What some words say was done."""
    return frozenset(hint for hint, pattern in _HINTS.items() if pattern.search(words))


def is_problem(title: str) -> bool:
    """Whether a title is that of a problem, an exercise or an example."""
    return bool(_NEW_PROBLEM.match(title))


def carries_on(title: str) -> bool:
    """Whether a title, such as "Solution" or "(b)", stays within the problem before it."""
    return bool(_SAME_PROBLEM.match(title))


def run_in_titles(text: str) -> list[int]:
    """Where paragraphs start with "Problem 3" or the like."""
    return [match.start(1) for match in _RUN_IN.finditer(text)]
