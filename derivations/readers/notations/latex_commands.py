"""The signs and commands of LaTeX mathematics, each with the kind and the value of its token."""

import re

MATRICES: tuple[str, ...] = (
    "matrix",
    "pmatrix",
    "bmatrix",
    "Bmatrix",
    "vmatrix",
    "Vmatrix",
    "smallmatrix",
    "psmallmatrix",
)
MATRICES += ("bsmallmatrix", "pNiceMatrix", "bNiceMatrix")
CASES = ("cases", "dcases", "rcases", "numcases")


def _table(**kinds: str) -> dict[str, tuple[str, str]]:
    """For each kind, entries such as ``\\le→<=``: a spelling and, if that differs, its value."""
    entries = ((kind, *entry.partition("→")[::2]) for kind, text in kinds.items() for entry in text.split())
    return {spelling: (kind, value or spelling.removeprefix("\\")) for kind, spelling, value in entries}


TOKENS = _table(
    SIGN=r"+ - ± ∓ \pm→± \mp→∓",
    TIMES=r"""* · × ⊗ ∘ ⊕ ⊙ ∪ ∩ ∧ ∨ \cdot→· \cdotp→· \centerdot→· \bullet→· \*→· \times→× \ast→* \star→⋆ \otimes→⊗
        \circ→∘ \oplus→⊕ \ominus→⊖ \odot→⊙ \circledast→⊛ \cup→∪ \cap→∩ \setminus→∖ \backslash→∖ \wedge→∧ \land→∧
        \vee→∨ \lor→∨ \bmod→mod \mod \diamond→⋄ \boxtimes→⊠""",
    OVER=r"/ \div→/ \slash→/ \diagup→/",
    RELATION=r"""= < > <= >= != ≈ -> ~ := in ≡ ∝ ≪ ≫ ≲ ≳ ⊂ ⊆ ∉ ⊥ ↦ ← ↔ ≟ \le→<= \leq→<= \leqslant→<= \leqq→<= \ge→>=
        \geq→>= \geqslant→>= \geqq→>= \lt→< \gt→> \ne→!= \neq→!= \approx→≈ \simeq→≈ \cong→≈ \doteq→≈ \approxeq→≈
        \thickapprox→≈ \fallingdotseq→≈ \equiv→≡ \coloneqq→:= \coloneq→:= \triangleq→:= \defeq→:= \eqqcolon→≡
        \eqdef→≡ \to→-> \rightarrow→-> \longrightarrow→-> \rarr→-> \leadsto→-> \rightsquigarrow→-> \downarrow→↓
        \searrow→↓ \uparrow→↑ \nearrow→↑ \sim→~ \thicksim→~ \backsim→~ \in \propto→∝ \varpropto→∝ \ll→≪ \gg→≫
        \lll→≪ \ggg→≫ \lesssim→≲ \gtrsim→≳ \lessapprox→≲ \gtrapprox→≳ \gtrless→≷ \lessgtr→≶ \asymp→≍ \prec→≺
        \succ→≻ \preceq→≼ \succeq→≽ \subset→⊂ \subseteq→⊆ \subsetneq→⊂ \supset→⊃ \supseteq→⊇ \notin→∉ \ni→∋ \perp→⊥
        \bot→⊥ \mapsto→↦ \longmapsto→↦ \leftarrow→← \longleftarrow→← \gets→← \leftrightarrow→↔
        \longleftrightarrow→↔ \rightleftharpoons→⇌ \leftrightharpoons→⇌ \rightleftarrows→⇌ \laplace→⊶ \Laplace→⊷
        \fourier→⊶ \Fourier→⊷ \multimap→⊶ \nless→≮ \ngtr→≯ \nleq→≰ \ngeq→≱ \nsim→≁ \nmid→∤ \questeq→≟""",
    OPEN=r"( [ ⦃ ⌊ ⌈ ⟨ \{→\{ \lbrace→\{ \lbrack→[ \lparen→( \lgroup→( \lfloor→⌊ \lceil→⌈ \langle→⟨ \lang→⟨",
    CLOSE=r") ] ⦄ ⌋ ⌉ ⟩ \}→\} \rbrace→\} \rbrack→] \rparen→) \rgroup→) \rfloor→⌋ \rceil→⌉ \rangle→⟩ \rang→⟩",
    BAR=r"| ‖ ∣→| \vert→| \lvert→| \rvert→| \mid→| \|→‖ \Vert→‖ \lVert→‖ \rVert→‖ \parallel→‖",
    MID=r": \colon→:",
    LBRACE=r"{ \bgroup→{",
    RBRACE=r"} \egroup→}",
    COMMA=",",
    SEMICOLON=";",
    CARET=r"^ \sp→^",
    UNDERSCORE=r"_ \sb→_",
    PRIME=r"' \prime→'",
    BANG="!",
    SPACE=r"""\,→␣ \;→␣ \:→␣ \>→␣ \thinspace→␣ \enspace→␣ \medspace→␣ \thickspace→␣ \space→␣ \enskip→␣
        \nobreakspace→␣""",
    QUAD=r"\quad \qquad \hfill→quad \indent→quad",
    CELL="&",
    BREAK=r"\\→\\ \cr \newline→\\ \tabularnewline→\\",
    IMPLIES=r"""\implies \Rightarrow \Longrightarrow \iff \Leftrightarrow \Longleftrightarrow \therefore \Leftarrow
        \Longleftarrow \impliedby \rArr \Rarr ⇒ ⟹ ⇔ ⟺ ∴""",
    TEXT=r"\forall→for ∀→for \because \exists",
    INFIX=r"\over→frac \choose→binomial \atop",
    FRAC=r"""\frac \dfrac→frac \tfrac→frac \cfrac→frac \nicefrac→frac \sfrac→frac \ifrac→frac \flatfrac→frac
        \binom→binomial \dbinom→binomial \tbinom→binomial""",
    COMMAND=r"""\sqrt \bar→conjugate \overline→conjugate \widebar→conjugate \overbar→conjugate \tilde
        \widetilde→tilde \hat \widehat→hat \dot \ddot \dddot \ddddot \vec \overrightarrow→vec \check \widecheck→check
        \breve \acute \grave \mathring→ring \underline→bold \underbar→bold \overleftrightarrow→tensor""",
    BIG=r"""\sum \prod \int \lim sum prod int \intop→int \smallint→int \iint \iiint \oint \oiint ∬→iint ∭→iiint
        ∮→oint ∯→oiint \pvint \fint→pvint \dashint→pvint \limsup \liminf \varlimsup→limsup \varliminf→liminf
        \bigcup \bigcap \bigoplus \bigotimes \bigwedge \bigvee \coprod""",
    LETTER=r"""\imath→i \jmath→j \partial partial \nabla nabla ς→varsigma ϖ→varpi ϰ→varkappa \complement
        \hslash→hbar \aleph \beth \gimel \daleth \wp \mho
        \eth \digamma→stigma \emptyset \varnothing→emptyset ∅→emptyset \Box \square→Box \triangle→Delta ∆→Delta
        \bigtriangleup→Delta \bigtriangledown→nabla \sharp \flat \#→count \varGamma→Gamma \varDelta→Delta
        \varTheta→Theta \varLambda→Lambda \varXi→Xi \varPi→Pi \varSigma→Sigma \varPhi→Phi \varPsi→Psi
        \varOmega→Omega \omicron→o""",
    WORD=r"""\infty→oo \infin→oo oo Reals Integers Naturals Complexes \sup \inf→infimum \Pr \gcd \lcm \dim \ker \deg
        \hom \rank \Res \argmax \argmin \Var \Cov \diag \angle ∠→angle \measuredangle→angle \neg→not \lnot→not""",
    DOTS=r"""... ⋯→... \dots→... \ldots→... \cdots→... \dotsc→... \dotsb→... \dotsm→... \dotsi→... \dotso→...
        \vdots→⋮ \ddots→⋱""",
    SYMBOL=r"† ⊤ \dagger→† \dag→† \ddagger→‡ \top→⊤ \intercal→⊤ \%→% \sun→⊙ \earth→⊕",
    STOP=".",
)
#: The names of functions in Russian, French, Spanish and other traditions.
NATIONAL = {"tg": "tan", "ctg": "cot", "cotg": "cot", "cotan": "cot", "arctg": "atan", "arcctg": "acot", "sen": "sin"}
NATIONAL |= {"sh": "sinh", "ch": "cosh", "tgh": "tanh", "cth": "coth", "senh": "sinh", "arcsen": "asin"}
#: Each font's suffix, as in "Ebold".
FONTS = {
    **dict.fromkeys((r"\mathbf", r"\boldsymbol", r"\bm", r"\pmb", r"\bold", r"\symbf", r"\mathbfit"), "bold"),
    **dict.fromkeys((r"\symbfup", r"\symbfit", r"\mathbfup", r"\mathbold"), "bold"),
    **dict.fromkeys((r"\mathcal", r"\mathscr", r"\EuScript"), "cal"),
    **dict.fromkeys((r"\mathbb", r"\mathds", r"\mathbbm", r"\Bbb"), "bb"),
    r"\mathfrak": "frak",
    r"\mathsf": "sf",
}
UPRIGHT = (r"\mathrm", r"\operatorname", r"\operatornamewithlimits", r"\mathit", r"\mathtt", r"\mathup", r"\symup")
PROSE: tuple[str, ...] = (r"\text", r"\textrm", r"\textit", r"\textnormal", r"\mbox", r"\hbox", r"\textup")
PROSE += (r"\textsf", r"\texttt", r"\textbf", r"\textsc", r"\emph", r"\textsl")
#: The switches of plain TeX, which hold to the end of their group.
SWITCHES = {r"\rm": r"\mathrm", r"\cal": r"\mathcal", r"\bf": r"\mathbf", r"\sf": r"\mathsf", r"\tt": r"\mathtt"}
#: The accents that Unicode writes after their letter.
COMBINING = {"\u0302": r"\hat", "\u0303": r"\tilde", "\u0304": r"\bar", "\u0305": r"\bar", "\u0307": r"\dot"}
COMBINING |= {"\u0308": r"\ddot", "\u030c": r"\check", "\u20d7": r"\vec"}
SIZES = re.compile(r"\\(?:[Bb]igg?[lmr]?|middle)")
IGNORED = re.compile(
    r"""\\(?:[!/$-]|(?:display|text|(?:script){1,2})style|(?:no|display)?limits|nonumber|notag|(?:allow|no)break
    |(?:math)?strut|qed(?:here)?|it|relax|protect|hline|hdashline|centering|noindent|checkmark|blacksquare|xspace
    |neg(?:thin|med|thick)space|tiny|(?:script|footnote|normal)size|small|[Ll]arge|LARGE|[Hh]uge|(?:un)?boldmath
    |(?:small|med|big)skip|ignorespaces|(?:begin|end)group|normalfont|IEEE(?:yes|no)(?:sub)?number|null|pause)|\$
    |[\u200b-\u200d\u2060-\u2064\ufeff\ufe0f]""",
    re.VERBOSE,
)
