"""A generated case, as a tree that can be shrunk, and what the tester needs from a language."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from random import Random
from typing import Any

Request = dict[str, Any]
"""A line for `stencast batch`."""


@dataclass(frozen=True)
class Node:
    """A piece of source. The shrinker may replace it with one of `simpler`, or with a descendant of the same kind."""

    kind: str
    parts: tuple[str | Node, ...]
    simpler: tuple[str, ...] = ()

    def source(self) -> str:
        return "".join(part if isinstance(part, str) else part.source() for part in self.parts)

    def descendants(self) -> Iterator[Node]:
        for part in self.parts:
            if isinstance(part, Node):
                yield part
                yield from part.descendants()


@dataclass(frozen=True)
class Case:
    dialect: str
    templates: Mapping[str, Node]
    entry: str
    context: Mapping[str, Any]
    options: Mapping[str, Any]

    def request(self) -> Request:
        return {
            "dialect": self.dialect,
            "templates": {name: tree.source() for name, tree in self.templates.items()},
            "template": self.entry,
            "context": dict(self.context),
            "options": dict(self.options),
        }


@dataclass(frozen=True)
class Reply:
    """What an engine made of a request."""

    outcome: str
    """`output`, one of the protocol's kinds of error, `crash` or `hang`."""

    text: str = field(default="")
    """The output, or the error's message."""

    def agrees_with(self, original: Reply) -> bool:
        """Outputs must be equal. Of the kinds of error, only those that a host acts on must be."""
        if original.outcome == "output":
            return self == original
        if original.outcome in ("undefined", "not_found"):
            return self.outcome == original.outcome
        return self.outcome not in ("output", "request", "crash", "hang")


@dataclass(frozen=True)
class Language:
    generate: Callable[[Random], Case]

    render: Callable[[Request], Reply]
    """Asks the original engine."""

    explain: Callable[[Request, Reply, Reply], str | None]
    """Given Stencast's reply and the original's, names the documented difference between them, if it is one."""
