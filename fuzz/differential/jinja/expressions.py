"""Random expressions of a given type."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from random import Random

from ..case import Node
from . import data
from .productions import CONSTANTS, HELPER_PRODUCTIONS, PRODUCTIONS, STANDS_IN, UNIONS

HOLE = re.compile(r"\$([a-z]+)")
SIMPLEST = ("0", "1", "''", "[]", "{}", "'a'", "'<'", "[1]", "none", "[1, 2]")

WRONG_TYPE_CHANCE = 0.015
NO_PARENTHESES_CHANCE = 0.04

ARGUMENT_CONSTANTS = (
    "small",
    "positive",
    "divisor",
    "index",
    "bound",
    "width",
    "flag",
    "key",
    "field",
    "needle",
    "fill",
)
WRONG_ARGUMENTS = ("none", "''", "'xy'", "1.5", "2.0", "true", "0", "(-1)", "[]", "missing")
"""These constants are often sizes, so what replaces them is never large."""


@dataclass(frozen=True)
class Scope:
    """What a template may use at some point."""

    names: frozenset[str] = frozenset()
    """Variables, and the keys of `HELPER_PRODUCTIONS`."""

    calls: tuple[str, ...] = ()
    """Patterns that call a macro or a block."""

    callers: tuple[tuple[str, tuple[str, ...]], ...] = ()
    """Patterns that call a macro which wants a `caller`, each with the caller's parameters."""

    includes: tuple[str, ...] = ()
    can_break: bool = False

    def with_names(self, *names: str) -> Scope:
        return replace(self, names=self.names.union(names))

    def without_names(self, *names: str) -> Scope:
        return replace(self, names=self.names.difference(names))


def _expression(*parts: str | Node) -> Node:
    return Node("expression", parts, SIMPLEST)


class Expressions:
    def __init__(self, random: Random) -> None:
        self._random = random

    def of_type(self, kind: str, scope: Scope, depth: int) -> Node:
        random = self._random
        if kind in CONSTANTS:
            is_wrong = kind in ARGUMENT_CONSTANTS and random.random() < WRONG_TYPE_CHANCE
            return Node("constant", (random.choice(WRONG_ARGUMENTS if is_wrong else CONSTANTS[kind]),))
        if kind in UNIONS:
            return self.of_type(random.choice(UNIONS[kind]), scope, depth)
        if random.random() < WRONG_TYPE_CHANCE:
            return self.of_type("value", scope, depth - 1)
        helpers = [
            pattern
            for name, productions in HELPER_PRODUCTIONS.items()
            if name in scope.names
            for pattern in productions.get(kind, ())
        ] + list(scope.calls if kind == "str" and depth > 0 else ())
        if helpers and random.random() < 0.3:
            return self.fill(random.choice(helpers), scope, depth - 1)
        if depth <= 0 or random.random() < 0.15:
            if kind in STANDS_IN:
                return self.of_type(STANDS_IN[kind], scope, 0)
            if kind in data.MAKERS:
                return self._leaf(kind, scope)
        return self.fill(random.choice(PRODUCTIONS[kind]), scope, depth - 1)

    def fill(self, pattern: str, scope: Scope, depth: int) -> Node:
        """`pattern` with an expression in each hole."""
        return _expression(*self.parts(pattern, scope, depth))

    def parts(self, pattern: str, scope: Scope, depth: int) -> list[str | Node]:
        pieces = HOLE.split(pattern)
        parts: list[str | Node] = [pieces[0]]
        for before, kind, after in zip(pieces[::2], pieces[1::2], pieces[2::2], strict=False):
            operand = self.of_type(kind, scope, depth)
            is_whole = not before and not after and len(pieces) == 3
            is_argument = before.endswith(("(", "[", ", ", "=")) and after.startswith((")", "]", ","))
            is_bare = is_whole or is_argument or operand.kind == "constant" or operand.source().isidentifier()
            # Now and then precedence is left to decide.
            if not is_bare and self._random.random() > NO_PARENTHESES_CHANCE:
                operand = _expression("(", operand, ")")
            parts += [operand, after]
        return parts

    def _leaf(self, kind: str, scope: Scope) -> Node:
        names = [name for name in data.VARIABLES[kind] if name in scope.names]
        if names and self._random.random() < (0.95 if kind.startswith("record") else 0.7):
            return _expression(self._random.choice(names))
        # Python spells these values as Jinja does.
        return _expression(repr(data.value(self._random, kind)))
