"""The commands and environments of LaTeX's text that matter to us."""

import re

DISPLAYS = re.compile(
    r"(?:equation|align|x{0,2}alignat|flalign|gather|multline|(?:sub|IEEE)?eqnarray|displaymath|math|dmath|darray"
    r"|dseries|empheq|(?:sub)?numcases|mathpar)\*?"
)
#: These belong inside a display. Met in the text, they show that one is open.
INNER_DISPLAYS = re.compile(
    r"(?:aligned(?:at)?|gathered|split|multlined|d?cases|array|[pbBvV]?matrix|IEEEeqnarraybox)\*?"
)
#: Their words are no part of the argument.
ASIDES = re.compile(
    r"(?:\w*figure|\w*table|tabular\w*|tabu|\w*picture|\w*tikz\w*|axis|thebibliography|algorithm\w*|titlepage"
    r"|multipleChoice|selectAll|\w*choices)\*?"
)
ASIDE_COMMANDS = re.compile(
    r"\\(?:footnote(?:text)?|caption|marginpar|marginnote|sidenote|thanks|todo|tikz|author|date)"
)
#: The usual short names of environments for examples, theorems and the like.
TITLES = {
    short: title
    for title, shorts in {
        "Example": "example examples eg exmp exa exam beispiel exemple ejemplo",
        "Exercise": "exercise exercises exercisebox ex exer exe exo aufgabe exercice ejercicio checkpoint",
        "Problem": "problem prob homeworkproblem question ques task",
        "Solution": "solution sol soln answer ans loesung",
        "Proof": "proof pf",
        "Theorem": "theorem thm theo",
        "Lemma": "lemma lem",
        "Proposition": "proposition prop claim",
        "Corollary": "corollary cor",
        "Definition": "definition defi defn dfn def",
    }.items()
    for short in shorts.split()
}
TITLE_COMMANDS = (r"\problem", r"\question", r"\exercise", r"\example", r"\solution")
HEADINGS = {r"\title": 1, r"\part": 1, r"\chapter": 1, r"\section": 2, r"\subsection": 3, r"\subsubsection": 4}
HEADINGS |= {r"\frametitle": 5, r"\paragraph": 5, r"\subparagraph": 5}
REFERENCES = re.compile(r"\\(?:eq|auto|[cCvV]|labelc)?ref")
#: Commands whose first arguments are no prose, and how many those are.
SETTINGS = {
    f"\\{name}": count
    for count, names in {
        1: """label index includegraphics vspace hspace color textcolor colorbox pagestyle thispagestyle bibliography
            bibliographystyle cite citep citet parencite autocite nocite pageref hypertarget hyperlink hypersetup
            tikzset pgfplotsset lstset usetikzlibrary graphicspath newcounter stepcounter refstepcounter newlength
            enlargethispage scalebox raisebox parbox htmladdimg includeonly theoremstyle geometry captionsetup""",
        2: "setlength addtolength setcounter addtocounter rule resizebox fontsize numberwithin",
        3: "definecolor addcontentsline",
    }.items()
    for name in names.split()
}
#: Environments whose first argument is no prose.
SIZED = ("minipage", "multicols", "spacing", "adjustbox", "column")
SPELLED = {r"\%": "%", r"\&": "&", r"\$": "$", r"\_": "_", r"\#": "#", r"\ldots": "…", r"\dots": "…", r"\ss": "ß"}
SPELLED |= {"{": "", "}": "", "~": " ", "&": " ", "`": "'", r"\S": "§", r"\LaTeX": "LaTeX"}
SPELLED |= dict.fromkeys(("\\ ", "\\\n", "\\,", "\\;", "\\\\", r"\quad", r"\qquad", r"\newline", r"\xspace"), " ")
#: Commands that only a formula holds.
FORMULA_ONLY = re.compile(r"\\(?:[dt]?frac|sum|prod|i*int|lim|partial|left|sqrt|sin|cos|exp|ln|log|cdot|infty)")
#: The customary openers of a display, for documents whose preamble is not at hand.
OPENER = re.compile(r"\\(?P<way>b|begin|BEQ)(?P<rest>e|ea|eq|eqa|eqn|eqna|eqs|een?s|a|al|A)?")
