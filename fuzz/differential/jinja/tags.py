"""The spelling of tags and of the text between them."""

from dataclasses import dataclass
from random import Random

from ..case import Node

DELIMITER_OPTIONS = (
    *("block_start_string", "block_end_string"),
    *("variable_start_string", "variable_end_string"),
    *("comment_start_string", "comment_end_string"),
)
USUAL_DELIMITERS = ("{%", "%}", "{{", "}}", "{#", "#}")
OTHER_DELIMITERS = (("<%", "%>", "<%=", "%>", "<%#", "%>"), ("[%", "%]", "${", "}", "<!--", "-->"))

TEXTS = ("a", "b", "c", "|", ",", " ", "<p>", "&", "é", "x y", "\n", "} ", "%")
BLANKS = ("", " ", "  ", "\t", "\n", "\n", "\n  ", " \n", "\n\n", "\r\n", "\r", "\n\t ", "\xa0", "\x0c")


def statement(*parts: str | Node) -> Node:
    return Node("statement", parts, ("",))


def optional(*parts: str | Node) -> Node:
    """Something that the shrinker may leave out."""
    return Node("optional", parts, ("",))


@dataclass(frozen=True)
class Tags:
    random: Random
    delimiters: tuple[str, ...] = USUAL_DELIMITERS
    line_prefixes: tuple[str, str] | None = None
    """What starts a line statement and a line comment."""
    blank_chance: float = 0.03
    """How often a tag has white space around it, and how often a sign that controls it."""

    def block(self, *parts: str | Node) -> Node:
        if self.line_prefixes and self.random.random() < 0.5:
            indent = self.random.choice(("", "  ", "\t"))
            return Node("tag", (f"\n{indent}{self.line_prefixes[0]} ", *parts, "\n", self._blank()))
        return self._tag(self.delimiters[0], parts, self.delimiters[1], "--+")

    def output(self, *parts: str | Node) -> Node:
        return statement(self._tag(self.delimiters[2], parts, self.delimiters[3], "-"))

    def comment(self) -> Node:
        if self.line_prefixes and self.random.random() < 0.5:
            return statement(self._blank(), f"{self.line_prefixes[1]} note\n")
        return statement(self._tag(self.delimiters[4], ("note {{",), self.delimiters[5], "--+"))

    def text(self) -> Node:
        return statement(self._blank(), self.random.choice(TEXTS), self._blank())

    def _tag(self, start: str, parts: tuple[str | Node, ...], end: str, signs: str) -> Node:
        opening, closing = (self._sign(signs) for _ in range(2))
        return Node("tag", (self._blank(), start, opening, " ", *parts, " ", closing, end, self._blank()))

    def _sign(self, signs: str) -> str | Node:
        return optional(self.random.choice(signs)) if self.random.random() < self.blank_chance / 2 else ""

    def _blank(self) -> str | Node:
        return optional(self.random.choice(BLANKS)) if self.random.random() < self.blank_chance else ""
