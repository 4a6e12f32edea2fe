"""Whole cases: options, data, and one template or several that use each other."""

from dataclasses import replace
from random import Random
from typing import Any

from ..case import Case, Node
from . import data
from .expressions import Scope
from .statements import Statements
from .tags import DELIMITER_OPTIONS, OTHER_DELIMITERS, Tags, optional, statement

Templates = dict[str, Node]

BLOCK_NAMES = ("head", "main", "foot")


def generate(random: Random) -> Case:
    is_chat = random.random() < 0.15
    is_about_white_space = random.random() < 0.1
    options = _options(random, is_chat)
    tags = _white_space_tags(random, options) if is_about_white_space else Tags(random)
    writer = Writer(random, tags, is_chat)
    shapes = {writer.expression: 9, writer.statements: 7, writer.includes: 1, writer.imports: 1, writer.inheritance: 2}
    shape = writer.statements if is_about_white_space else random.choices(list(shapes), list(shapes.values()))[0]
    templates = shape()
    # Each shape adds the template to render last.
    return Case("chat" if is_chat else "jinja", templates, list(templates)[-1], data.context(random), options)


def _options(random: Random, is_chat: bool) -> dict[str, Any]:
    options: dict[str, Any] = {"now": "2031-03-09T08:05:00"} if is_chat else {}
    if random.random() < 0.3:
        options["autoescape"] = random.random() < 0.8
    if random.random() < 0.25:
        options["undefined"] = random.choice(("strict", "chainable", "debug"))
    return options


def _white_space_tags(random: Random, options: dict[str, Any]) -> Tags:
    """Chooses a way to spell tags, and adds the options that go with it."""
    tags = Tags(random, blank_chance=0.6)
    options |= {name: random.random() < 0.5 for name in ("trim_blocks", "lstrip_blocks", "keep_trailing_newline")}
    match random.randrange(8):
        case 0:
            options["newline_sequence"] = random.choice(("\r\n", "\r"))
        case 1:
            tags = replace(tags, delimiters=random.choice(OTHER_DELIMITERS))
            options.update(zip(DELIMITER_OPTIONS, tags.delimiters, strict=True))
        case 2:
            tags = replace(tags, line_prefixes=("#", "##"))
            options |= {"line_statement_prefix": "#", "line_comment_prefix": "##"}
    return tags


class Writer:
    """Each public method writes the templates of one shape of case."""

    def __init__(self, random: Random, tags: Tags, is_chat: bool) -> None:
        self._random = random
        self._tags = tags
        self._statements = Statements(random, tags, is_chat)
        self._scope = Scope(frozenset([*data.TYPE_OF, *(["strftime_now"] if is_chat else [])]))
        self._usual_extension = random.choice((".txt", ".txt", ".html"))

    def _name(self, stem: str) -> str:
        """Now and then the templates of a case differ in whether they escape."""
        return stem + (self._usual_extension if self._random.random() < 0.9 else self._random.choice((".txt", ".html")))

    def expression(self) -> Templates:
        pattern = self._random.choice(("$value", "$value", "$str", "[$str]", "$str"))
        return {self._name("main"): self._statements.output(pattern, self._scope, self._random.randint(1, 3))}

    def statements(self) -> Templates:
        return {self._name("main"): self._statements.body(self._scope, self._random.randint(1, 3))[0]}

    def includes(self) -> Templates:
        templates: Templates = {}
        for stem in ("inner", "outer", "main")[self._random.randrange(2) :]:
            scope = replace(self._scope, includes=tuple(templates))
            templates[self._name(stem)] = self._statements.body(scope, 2 if stem == "main" else 1)[0]
        return templates

    def imports(self) -> Templates:
        has_context = self._random.random() < 0.4
        variable, inner = self._statements.assignment(self._scope if has_context else Scope(), 0)
        macro, inner = self._statements.macro(inner, 1)
        name = self._name("library")
        before, scope = self._statements.body(self._scope, 0, 2)
        suffix = " with context" if has_context else self._random.choice(("", "", " without context"))
        if self._random.random() < 0.5:
            prefix, header = "lib.", f"import '{name}' as lib{suffix}"
            shown = self._random.choice(("lib", "lib.i", "lib.s", "lib.xs", "lib.m0.name", "lib.m0.arguments"))
        else:
            prefix, header = "my_", f"from '{name}' import m0 as my_m0, a{suffix}"
            shown = self._random.choice(("a", "my_m0", "my_m0.catch_kwargs", "my_m0.caller"))
        scope = replace(
            scope,
            calls=tuple(prefix + call for call in inner.calls),
            callers=tuple((prefix + call, parameters) for call, parameters in inner.callers),
        )
        after, _ = self._statements.body(scope, 2)
        main = statement(before, self._tags.block(header), self._tags.output(shown), after)
        return {name: statement(variable, macro), self._name("main"): main}

    def inheritance(self) -> Templates:
        parent = self._name("base")
        templates = {parent: self._layout(list(BLOCK_NAMES), self._scope)}
        for stem in ("middle", "main")[self._random.randrange(2) :]:
            forms = ("'{}'",) * 4 + ("'{}' if true else 'absent'", "'' ~ '{}'")
            extends = self._tags.block("extends " + self._random.choice(forms).format(parent))
            if self._random.random() < 0.15:
                extends = statement(self._statements.tag("if $bool", self._scope), extends, self._tags.block("endif"))
            before = self._statements.body(self._scope, 0, 1)[0] if self._random.random() < 0.2 else ""
            names = self._random.sample(BLOCK_NAMES, self._random.randint(1, 2))
            parent = self._name(stem)
            templates[parent] = statement(before, extends, self._layout(names, self._scope.with_names("super")))
        return templates

    def _layout(self, names: list[str], block_scope: Scope) -> Node:
        """The blocks called `names`, among other statements."""
        parts = []
        scope = self._scope
        while names:
            if self._random.random() < 0.5:
                filler, scope = self._statements.body(scope, self._random.randint(0, 1), 2)
                parts.append(filler)
            parts.append(self._block(names, replace(block_scope, calls=scope.calls)))
        if self._random.random() < 0.2:
            parts.append(self._tags.output(f"self.{self._random.choice(BLOCK_NAMES)}()"))
        return statement(*parts)

    def _block(self, names: list[str], scope: Scope) -> Node:
        """Takes its name from `names`, and perhaps that of a block inside it."""
        tags, name = self._tags, names.pop()
        if self._random.random() < 0.03:
            return statement(tags.block(f"block {name} required"), " ", tags.block("endblock"))
        wrappers = (("for i in $ints", "endfor"), ("with s = $str", "endwith"), ("if $bool", "endif"))
        opening, closing = self._random.choice(wrappers) if self._random.random() < 0.35 else ("", "")
        is_scoped = self._random.random() < (0.6 if opening else 0.1)
        if is_scoped and closing == "endfor":
            scope = scope.with_names("loop")
        block = statement(
            tags.block(f"block {name}", optional(" scoped" * is_scoped)),
            self._statements.body(scope, self._random.randint(0, 1), 2)[0],
            self._block(names, scope) if names and self._random.random() < 0.2 else "",
            tags.block("endblock", optional(f" {name}" * (self._random.random() < 0.2))),
        )
        return statement(self._statements.tag(opening, self._scope), block, tags.block(closing)) if opening else block
