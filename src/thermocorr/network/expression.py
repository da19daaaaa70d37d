"""Arithmetic expressions of parameters, parsed to postfix form. Nothing is passed to `eval`."""

import math
import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import Self

from thermocorr.errors import InputError, unknown

MAX_DEPTH = 50


class Op(IntEnum):
    NUMBER = 0
    NAME = 1
    ADD = 2
    SUBTRACT = 3
    MULTIPLY = 4
    DIVIDE = 5
    POWER = 6
    NEGATE = 7
    SQRT = 8
    EXP = 9
    LOG = 10
    SIN = 11
    COS = 12


BINARY: dict[Op, Callable[[float, float], float]] = {
    Op.ADD: lambda a, b: a + b,
    Op.SUBTRACT: lambda a, b: a - b,
    Op.MULTIPLY: lambda a, b: a * b,
    Op.DIVIDE: lambda a, b: a / b,
    Op.POWER: math.pow,
}
UNARY: dict[Op, Callable[[float], float]] = {
    Op.NEGATE: lambda a: -a,
    Op.SQRT: math.sqrt,
    Op.EXP: math.exp,
    Op.LOG: math.log,
    Op.SIN: math.sin,
    Op.COS: math.cos,
}
_FUNCTIONS = {op.name.lower(): op for op in UNARY if op is not Op.NEGATE}
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?"
_SIGNED_NUMBER = re.compile(rf"[-+]?{_NUMBER}")
_TOKEN = re.compile(rf"{_NUMBER}|[^\W\d]\w*|\*\*|\S")

Instruction = tuple[Op, float | str]


@dataclass(frozen=True, slots=True)
class Expression:
    """Instructions in postfix order; NUMBER carries its value and NAME its parameter."""

    code: tuple[Instruction, ...]

    @classmethod
    def number(cls, value: float) -> Self:
        return cls(((Op.NUMBER, float(value)),))

    @classmethod
    def parse(cls, text: str, parameters: Collection[str]) -> Self:
        """Read `text`. A parameter whose name is no identifier, such as `GL(1,2)`, may stand alone."""
        text = text.strip()
        if text in parameters:
            return cls(((Op.NAME, text),))
        text = text.replace("\N{MINUS SIGN}", "-")
        if _SIGNED_NUMBER.fullmatch(text):
            return cls.number(_to_float(text))
        return cls(_Parser(text, parameters).parse())

    @property
    def names(self) -> set[str]:
        return {str(argument) for op, argument in self.code if op is Op.NAME}

    def evaluate(self, values: Mapping[str, float]) -> float:
        """The value, or NaN where the arithmetic has none."""
        stack: list[float] = []
        try:
            for op, argument in self.code:
                if op is Op.NUMBER:
                    stack.append(float(argument))
                elif op is Op.NAME:
                    stack.append(float(values[str(argument)]))
                elif op in BINARY:
                    right = stack.pop()
                    stack.append(BINARY[op](stack.pop(), right))
                else:
                    stack.append(UNARY[op](stack.pop()))
        except (ArithmeticError, ValueError):
            return math.nan
        return stack[0]


ZERO = Expression.number(0.0)


def _to_float(token: str) -> float:
    return float(token.lower().replace("d", "e"))


class _Parser:
    """Recursive descent with the usual precedence; powers bind tightest and to the right."""

    def __init__(self, text: str, parameters: Collection[str]) -> None:
        self.text = text
        self.parameters = parameters
        self.tokens: list[str] = _TOKEN.findall(text)[::-1]
        self.code: list[Instruction] = []

    def parse(self) -> tuple[Instruction, ...]:
        self.sum(0)
        if self.tokens:
            raise self.unexpected(self.tokens[-1])
        return tuple(self.code)

    def take(self, *wanted: str) -> str | None:
        return self.tokens.pop() if self.tokens and self.tokens[-1] in wanted else None

    def unexpected(self, token: str) -> InputError:
        hint = "; write decimals with a point" if token == "," else ""
        return InputError(f"unexpected {token!r} in {self.text[:80]!r}{hint}")

    def sum(self, depth: int) -> None:
        self.product(depth)
        while sign := self.take("+", "-"):
            self.product(depth)
            self.code.append((Op.ADD if sign == "+" else Op.SUBTRACT, 0.0))

    def product(self, depth: int) -> None:
        self.factor(depth)
        while sign := self.take("*", "/"):
            self.factor(depth)
            self.code.append((Op.MULTIPLY if sign == "*" else Op.DIVIDE, 0.0))

    def factor(self, depth: int) -> None:
        if depth > MAX_DEPTH:
            raise InputError(f"the expression nests deeper than the limit of {MAX_DEPTH}")
        if sign := self.take("+", "-"):
            self.factor(depth + 1)
            if sign == "-":
                self.code.append((Op.NEGATE, 0.0))
            return
        self.atom(depth)
        if self.take("**", "^"):
            self.factor(depth + 1)
            self.code.append((Op.POWER, 0.0))

    def bracketed(self, depth: int) -> None:
        self.sum(depth + 1)
        if not self.take(")"):
            raise InputError(f"a bracket is not closed in {self.text[:80]!r}")

    def atom(self, depth: int) -> None:
        if not self.tokens:
            raise InputError(f"{self.text[:80]!r} ends where a number or a name should follow")
        token = self.tokens.pop()
        if token == "(":
            self.bracketed(depth)
        elif _SIGNED_NUMBER.fullmatch(token):
            self.code.append((Op.NUMBER, _to_float(token)))
        elif not token.isidentifier():
            raise self.unexpected(token)
        elif self.take("("):
            if token not in _FUNCTIONS:
                raise InputError(unknown("function", token, _FUNCTIONS))
            self.bracketed(depth)
            self.code.append((_FUNCTIONS[token], 0.0))
        elif token in self.parameters:
            self.code.append((Op.NAME, token))
        elif token == "pi":
            self.code.append((Op.NUMBER, math.pi))
        else:
            raise InputError(unknown("parameter", token, self.parameters))
