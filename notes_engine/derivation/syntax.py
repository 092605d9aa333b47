"""What the readers of a formula's Python source share."""

import ast

from notes_engine.errors import NoteError

RELATIONS: dict[type, str] = {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!="}
CONVERSIONS = ("to", "to_base_units", "to_reduced_units")


class Unprintable(NoteError):
    pass


class Elementwise(Exception):
    """An array was met where a number was expected: bind again, once for each element."""

    def __init__(self, length: int) -> None:
        self.length = length


def unprintable(node: ast.AST, cure: str) -> Unprintable:
    return Unprintable(f"« {ast.unparse(node)} » ne s'imprime pas. {cure}")


def variable_of(function: ast.Lambda) -> str:
    if len(function.args.args) != 1:
        raise unprintable(function, "Cette fonction a une seule variable : lambda x: formule.")
    return function.args.args[0].arg


def is_lookup(node: ast.AST) -> bool:
    """Whether it only fetches something: a name, an attribute or a cell."""
    if isinstance(node, ast.Attribute | ast.Subscript):
        return is_lookup(node.value)
    return isinstance(node, ast.Name | ast.Constant)
