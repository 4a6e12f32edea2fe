"""Makes a case smaller for as long as it keeps a property."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from .case import Case, Node

Holds = Callable[[Case], bool]


def shrink(case: Case, holds: Holds) -> Case:
    while True:
        before = case
        for name in case.templates:
            case = _shrink_template(case, name, holds)
        while smaller := next(filter(holds, _with_less_around_the_templates(case)), None):
            case = smaller
        if case == before:
            return case


def _shrink_template(case: Case, name: str, holds: Holds) -> Case:
    def with_tree(tree: Node) -> Case:
        return replace(case, templates={**case.templates, name: tree})

    return with_tree(_shrink_node(case.templates[name], lambda tree: holds(with_tree(tree))))


def _shrink_node(node: Node, holds: Callable[[Node], bool]) -> Node:
    """Works from the root down, so that the largest pieces go first."""
    while smaller := next(filter(holds, _replacements(node)), None):
        node = smaller
    for index, part in enumerate(node.parts):
        if isinstance(part, Node):
            node = _shrink_part(node, index, part, holds)
    return node


def _shrink_part(parent: Node, index: int, part: Node, holds: Callable[[Node], bool]) -> Node:
    def with_part(new: Node) -> Node:
        return replace(parent, parts=(*parent.parts[:index], new, *parent.parts[index + 1 :]))

    return with_part(_shrink_node(part, lambda new: holds(with_part(new))))


def _replacements(node: Node) -> Iterator[Node]:
    size = len(node.source())
    literals = [Node(node.kind, (text,)) for text in node.simpler]
    relatives = [descendant for descendant in node.descendants() if descendant.kind == node.kind]
    return (candidate for candidate in literals + relatives if len(candidate.source()) < size)


def _with_less_around_the_templates(case: Case) -> Iterator[Case]:
    for name in case.templates:
        if name != case.entry:
            yield replace(case, templates={key: tree for key, tree in case.templates.items() if key != name})
    for name in case.options:
        yield replace(case, options={key: value for key, value in case.options.items() if key != name})
    for context in _smaller_values(case.context):
        yield replace(case, context=context)


def _smaller_values(value: Any) -> Iterator[Any]:
    if isinstance(value, dict):
        for key in value:
            yield {other: item for other, item in value.items() if other != key}
        for key, item in value.items():
            yield from ({**value, key: smaller} for smaller in _smaller_values(item))
    elif isinstance(value, list | str):
        yield from _without_one_item(value)


def _without_one_item(items: Any) -> Iterator[Any]:
    return (items[:index] + items[index + 1 :] for index in range(len(items)))
