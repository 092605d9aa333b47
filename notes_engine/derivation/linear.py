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
            return " " if em > 0.2 else ""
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
        case tree.Scripts(tree.Glyphs("∫"), low, high) if low and high:
            return f"∫[{linear(low)} ; {linear(high)}]"
        case tree.Scripts(base, sub, sup):
            return linear(base) + (f"_{linear(sub)}" if sub else "") + (f"^{_exponent(sup)}" if sup else "")
        case tree.Accent(base):
            return f"bar({linear(base)})"
        case tree.Fenced(left, body, right):
            return left + linear(body) + right
    raise TypeError(node)


def _exponent(node: tree.Node) -> str:
    """On one line, x^n + 1 is not x^{n + 1}."""
    text = linear(node)
    return f"{{{text}}}" if re.search(r"[ /^]", text.strip()) else text


def readable(latex: str) -> str:
    """Without the brackets round a single term, unless it holds a power and takes another."""
    text = " ".join(linear(tree.parse(latex)).translate(str.maketrans("{}", "()")).split())
    return re.sub(r"(?<![\w)\]])\((?![^\s()]*\^[^\s()]*\)\^)([^\s()/−][^\s()/]*)\)", r"\1", text)
