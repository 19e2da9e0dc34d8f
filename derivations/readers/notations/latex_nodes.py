"""The nodes that the rules of latex.lark build."""

import re
from dataclasses import replace
from typing import Any

from lark import Token

from derivations.readers.formulas import syntax
from derivations.readers.formulas.syntax import Node, Row, Unreadable, offset, spelled, split

_DOTS = ("dot", "ddot", "dddot", "ddddot")


def _content(node: Node) -> Row:
    """What an argument holds."""
    return node.rows[0] if _is_braces(node) else (node,)


def _is_braces(node: Node) -> bool:
    return node.kind == "group" and node.text == "{"


def _primes(script: Row) -> Row:
    """The primes in a superscript that belong to its base."""
    after_kind = script[0].marks if len(script) == 1 and script[0].is_bracket else ()
    last = script[0].marks[-1:] if len(script) == 1 and script[0].kind in ("number", "symbol") else ()
    return tuple(node for node in (*script, *after_kind, *last) if node.kind == "prime")


def _with_marks(node: Node, marks: Row) -> Node:
    """A node with more marks. A subscript belongs to the letter under a dot or a bar, and two subscripts are one."""
    for mark in marks:
        is_accent = (node.kind, node.text) in (("derivative", "dot"), ("call", "conjugate"))
        is_label = mark.kind == "sub" or (mark.kind == "prime" and node.kind == "derivative")
        if is_accent and is_label and len(node.rows[0]) == 1 and node.rows[0][0].kind != "group":
            node = replace(node, rows=((_with_marks(node.rows[0][0], (mark,)),), *node.rows[1:]))
        elif mark.kind == "sub" and node.is_name and node.script("sub"):
            both = (*node.script("sub"), Node("comma", ",", mark.at), *mark.rows[0])
            node = node.without("sub").marked(replace(mark, rows=(both,)))
        else:
            node = node.marked(mark)
    return node


def _after_prescript(empty: Node, node: Node) -> Node | None:
    """One node for a letter and the script before it: ₂F₁, or the binomial coefficient ⁿCᵣ."""
    counts = spelled(empty.script("sub")), spelled(node.script("sub"))
    if node.text in ("F", "Fbold") and all(counts) and not empty.script("sup"):
        name = "{}F{}".format(*counts) if all(re.fullmatch(r"\d", count) for count in counts) else "pFq"
        return replace(node.without("sub"), kind="word", text=name + node.text[1:])
    if node.text == "C" and len(empty.marks) == 1 and counts[1] and empty.marks[0].rows:
        return Node(
            "call", "binomial", node.at, (empty.marks[0].rows[0], node.script("sub")), node.without("sub").marks
        )
    return None


def _ungathered(nodes: list[Node]) -> list[Node]:
    """The nodes with each gathered sum spread out where brackets round it would change nothing."""
    done: list[Node] = []
    for node, after in zip(nodes, [*nodes[1:], Node("relation")], strict=False):
        starts_term = not done or done[-1].text == "+" or done[-1].kind == "relation"
        is_idle = node.text == syntax.GATHERED and not node.marks and starts_term and after.kind in ("sign", "relation")
        done += node.rows[0] if is_idle else [node]
    return done


class LatexBuilder(syntax.RowBuilder):
    """Makes nodes of what LaTeX writes in several ways."""

    def leaf(self, tokens: list[Token]) -> Node:
        token = tokens[0]
        if token.type == "ROMAN":
            return Node("letter", str(token), offset(token), is_upright=True)
        if token.type == "BIG" and token == "pvint":
            return Node("big", "int", offset(token), marks=(Node("principal", "", offset(token)),))
        return super().leaf(tokens)

    def row(self, nodes: list[Node]) -> Row:
        kept: list[Node] = []
        for node in _ungathered(nodes):
            before = kept[-1] if kept else Node("start")
            if _is_braces(node):
                self._unbrace(node, kept)
            else:
                kept.append(node)
            if _is_braces(before) and not before.rows[0] and len(kept) > 1 and kept[-2] is before:
                kept[-2:] = [whole] if (whole := _after_prescript(before, kept[-1])) else kept[-2:]
        infix = next((node for node in kept if node.kind == "infix"), None)
        if infix is None or len(parts := split(kept, "infix")) != 2:
            return split(kept)[0]
        if infix.text == "atop":
            return (*parts[0], Node("semicolon", "atop", infix.at), *parts[1])
        return (Node("frac" if infix.text == "frac" else "call", infix.text, infix.at, tuple(parts)),)

    def _unbrace(self, braces: Node, kept: list[Node]) -> None:
        """Add what stands in braces, without them where they only group one thing."""
        inside = braces.rows[0]
        if not inside and braces.marks:
            is_staggered = kept and kept[-1].marks and kept[-1].is_name and braces.at - kept[-1].at < 24  # T^a{}_b
            is_degree = kept and kept[-1].kind == "number" and spelled(braces.marks) == "^°"
            is_prime = kept and braces.primes
            if is_degree or is_prime or (is_staggered and not spelled(braces.script("sub")).isdigit()):
                kept[-1] = _with_marks(kept[-1], braces.marks)
            else:
                kept.append(braces)
        elif len(inside) == 1:
            is_apart = inside[0].is_bracket and bool(inside[0].script("sub"))  # n!{(a)_n} and {(a)_n}(b)_n
            kept += [_with_marks(inside[0], braces.marks), *[Node("space")] * is_apart]
        elif any(node.text == "atop" for node in inside) and not braces.marks:
            kept += [replace(node, text=";") if node.text == "atop" else node for node in inside]
        elif not braces.marks and any(node.kind in ("relation", "comma", "big") for node in inside) and not kept:
            kept += inside
        elif inside:
            kept.append(braces)

    def group(self, parts: list[Any]) -> Node:
        node = super().group(parts)
        inside = node.rows[0]
        if node.text == "(" and len(inside) == 1 and _is_braces(inside[0]) and not inside[0].marks:
            return replace(node, rows=inside[0].rows)  # f\left({x, y}\right)
        return node

    def marked(self, nodes: list[Node]) -> Node:
        base, mark = nodes
        if mark.kind == "sup" and mark.rows[0] and (primes := _primes(mark.rows[0])):  # ^{\prime 2} and ^{(2)\prime}
            rest = tuple(node.without("prime") for node in mark.rows[0] if node.kind != "prime")
            primes = tuple(replace(prime, marks=()) for prime in primes)
            return _with_marks(base, (*primes, *[replace(mark, rows=(rest,))] * bool(rest)))
        if mark.kind in ("sub", "sup") and not mark.rows[0]:
            return base
        if mark.kind in ("sub", "sup") and base.marks and base.marks[-1].kind != "bang" and base.script(mark.kind):
            raise Unreadable("two subscripts or two superscripts hang on one term", mark.at)
        super().marked(nodes)
        return _with_marks(base, (mark,))

    def script(self, parts: list[Any]) -> Node:
        row = _content(parts[1])
        if parts[0] == "^" and spelled(row) in ("∘", "⋆"):
            row = (Node("symbol", "°", row[0].at),) if row[0].text == "∘" else (replace(row[0], text="*"),)
        elif parts[0] == "^" and len(row) == 1 and row[0].text == "T" and row[0].is_upright:
            row = (Node("symbol", "⊤", row[0].at),)
        return Node("sub" if parts[0] == "_" else "sup", "", offset(parts[0]), (row,))

    def fraction(self, parts: list[Any]) -> Node:
        command, top, bottom = parts
        return Node(
            "frac" if command == "frac" else "call", str(command), offset(command), (_content(top), _content(bottom))
        )

    def root(self, parts: list[Any]) -> Node:
        return Node("call", "root", offset(parts[0]), (_content(parts[4]), parts[2]))

    def command(self, parts: list[Any]) -> Node:
        command, at, inside = str(parts[0]), offset(parts[0]), _content(parts[1])
        if command in _DOTS:
            order = Node("number", str(len(command) - 2), at)
            return Node("derivative", "dot", at, (inside, (Node("letter", "t", at),), (order,)))
        if command in ("sqrt", "conjugate", "falling"):
            return Node("call", command, at, (inside,))
        if len(inside) == 1 and inside[0].is_name:
            return inside[0] if inside[0].text == "nabla" else _accented(inside[0], command)
        if len(inside) == 1 and inside[0].text in ("dot", "conjugate"):  # \vec{\dot r} is \dot{\vec r}.
            inner = self.command([parts[0], Node("group", "{", at, inside[0].rows[:1])])
            return replace(inside[0], rows=((inner,), *inside[0].rows[1:]))
        if command == "vec" and spelled(inside) == "0":
            return inside[0]
        if command != "bold" and inside and all(node.is_name and not node.marks for node in inside):  # \vec{AB}
            return Node("letter", spelled(inside) + command, at)
        return Node("group", "{", at, (inside,)) if command == "bold" else Node("call", command, at, (inside,))

    def environment(self, parts: list[Any]) -> Node:
        begin, inside, _ = parts
        rows = tuple(row for row in split(inside, "break") if row)
        return Node("cases" if begin == "cases" else "matrix", str(begin), offset(begin), rows)


def _accented(name: Node, accent: str) -> Node:
    return replace(name, kind="letter", text=name.text + accent, is_upright=False)
