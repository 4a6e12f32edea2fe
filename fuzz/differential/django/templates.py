"""Whole cases: a template, perhaps with parents and a part to include, and its data."""

import re
from random import Random

from ..case import Case, Node
from . import data
from .productions import BASE, CHILD, INCLUDES, NESTED, PLAIN, SUPER

HOLE = re.compile(r"\$([a-z]+)")
SIMPLEST = {"body": ("",), "call": ("",), "value": ("1", "x"), "text": ("''", "word"), "condition": ("1", "0")}
LOAD = "{% load i18n %}"
DEPTH = 3
NESTING_CHANCE = 0.8
TYPO_CHANCE = 0.03


class Grammar:
    def __init__(self, random: Random, calls: tuple[str, ...]) -> None:
        self._random = random
        self._plain = {**PLAIN, "call": calls} if calls else PLAIN

    def fill(self, kind: str, pattern: str, depth: int) -> Node:
        pieces = enumerate(HOLE.split(pattern))
        parts = tuple(self._choose(piece, depth) if index % 2 else piece for index, piece in pieces)
        return Node(kind, parts, SIMPLEST.get(kind, ()))

    def _choose(self, kind: str, depth: int) -> Node:
        if depth < 0 or kind not in NESTED or self._random.random() > NESTING_CHANCE:
            return self.fill(kind, self._random.choice(self._plain[kind]), -1)
        return self.fill(kind, self._random.choice(NESTED[kind]), depth - 1)


def _with_typo(random: Random, template: Node) -> Node:
    source = template.source()
    place = random.randrange(len(source))
    return Node("template", (source[:place], random.choice(("", " ", "|", ",", "'", ".", "_")), source[place + 1 :]))


def generate(random: Random) -> Case:
    def template(start: str, patterns: tuple[str, ...], calls: tuple[str, ...]) -> Node:
        return Grammar(random, calls).fill("template", start + LOAD + random.choice(patterns), DEPTH - bool(start))

    templates = {"parts/one.html": Grammar(random, ()).fill("template", LOAD + "$body", 1)}
    if random.random() < 0.75:
        templates["main.html"] = template("", ("$body$body",), INCLUDES)
    else:
        templates["base.html"] = template("", BASE, INCLUDES)
        templates["middle.html"] = template("{% extends 'base.html' %}", CHILD, SUPER)
        parent = random.choice(("'base.html'", "'./middle.html'", "missing|default:'middle.html'"))
        templates["main.html"] = template(f"a {{% extends {parent} %}}", CHILD, SUPER + INCLUDES)
    if random.random() < TYPO_CHANCE:
        templates["main.html"] = _with_typo(random, templates["main.html"])
    options = {"now": "2026-03-01T00:05:09", **({"autoescape": False} if random.random() < 0.15 else {})}
    return Case("django", templates, "main.html", data.context(random), options)
