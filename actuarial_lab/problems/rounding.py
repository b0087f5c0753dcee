"""What a calculation loses if each operation in it is rounded to four digits: a running error bound."""

import ast
import copy
import math
from collections.abc import Mapping

from .expressions import Expression, Unreadable

_DIGITS_BY_HAND = 4


def last_place(value: float, digits: int) -> float:
    return 10.0 ** (math.floor(math.log10(abs(value))) + 1 - digits) if value else 0


def rounding_error(value: float) -> float:
    """The worst that writing a number down can do. Nothing, if four digits hold it."""
    is_held = math.isclose(float(f"{value:.{_DIGITS_BY_HAND}g}"), value, rel_tol=1e-11)
    return 0 if is_held else last_place(value, _DIGITS_BY_HAND) / 2


def lost_inside(calculation: Expression, numbers: Mapping[str, float]) -> float:
    """The error of the result, although the numbers that go in are exact."""
    try:
        return _bounded(calculation.tree, numbers)[1]
    except Unreadable:
        return 0


def _bounded(node: ast.expr, numbers: Mapping[str, float]) -> tuple[float, float]:
    """The value, and the bound on its error."""
    operands = _operands(node)
    if not operands:
        return Expression(node, None).value(numbers), 0
    values, errors = zip(*(_bounded(operand, numbers) for operand in operands), strict=True)
    value = _applied(node, list(values))
    error = rounding_error(value)
    for place, by in enumerate(errors):
        if by:
            error += abs(_applied(node, [*values[:place], values[place] + by, *values[place + 1 :]]) - value)
    return value, error


def _operands(node: ast.expr) -> list[ast.expr]:
    match node:
        case ast.BinOp(left=left, right=right):
            return [left, right]
        case ast.UnaryOp(operand=operand):
            return [operand]
    return node.args if isinstance(node, ast.Call) else []


def _applied(node: ast.expr, values: list[float]) -> float:
    """This node's operation on other operands."""
    node, constants = copy.copy(node), [ast.Constant(value) for value in values]
    if isinstance(node, ast.BinOp):
        node.left, node.right = constants
    elif isinstance(node, ast.UnaryOp):
        (node.operand,) = constants
    elif isinstance(node, ast.Call):
        node.args = [*constants]
    return Expression(node, None).value()
