"""Printed maths as plain text, for the terminal and the workbook."""

import re

from notes_engine.derivation import mathtree as tree


def linear(node: tree.Node) -> str:
    """A maths tree on one line: {a}/{b} is a fraction."""
    match node:
        case tree.Glyphs(text):
            spaced = f" {text} " if text in "=<>≤≥≠≈+×⋅" else {";": " ; "}.get(text, text)
            return spaced.replace("\u202f", " ")
        case tree.Space(em):
            return " " * (em > 0.2)
        case tree.Row(children):
            parts = [linear(child) for child in children]
            return "".join(
                " − " if p == "−" and k and not parts[k - 1].endswith(" ") and parts[k - 1] else p
                for k, p in enumerate(parts)
            )
        case tree.Link(_, body):
            return linear(body)
        case tree.Fraction(top, bottom):
            return f"{{{linear(top)}}}/{{{linear(bottom)}}}"
        case tree.Root(body, degree):
            return f"{'∛' if degree and linear(degree) == '3' else '√'}{{{linear(body)}}}"
        case tree.Scripts(base, sub, tree.Glyphs("+")):
            return linear(base) + (f"_{linear(sub)}" if sub else "") + "^+"
        case tree.Scripts(base, sub, sup):
            return linear(base) + (f"_{linear(sub)}" if sub else "") + (f"^{linear(sup)}" if sup else "")
        case tree.Accent(base):
            return f"bar({linear(base)})"
        case tree.Fenced(left, body, right):
            return left + linear(body) + right
    raise TypeError(node)


def readable(latex: str) -> str:
    text = linear(tree.parse(latex)).translate(str.maketrans("{}", "()"))
    return re.sub(r"(?<![\w)])\(([^\s()/−][^\s()/]*)\)", r"\1", " ".join(text.split()))
