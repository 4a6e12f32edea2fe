"""Recognises the differences that `docs/compatibility.md` describes, and names each by its entry there.

Each entry is a change to Django. It explains a difference if Django, so changed, agrees with Stencast.
"""

# Django ships no types.
# mypy: disable-error-code=import-untyped

import re
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from typing import Any
from unittest import mock

from django.template import Context, Template, TemplateSyntaxError, base, defaulttags, loader_tags
from django.utils import translation
from django.utils.text import smart_split

from ..case import Reply, Request
from .oracle import render

ADDRESS = re.compile(r"0x[0-9a-f]{8,}", re.IGNORECASE)
# Words after `else` or `empty`, and a name for groups that no template could read.
MALFORMED_TAG = re.compile(r"(else|empty)\s|regroup\s.*\sas\s+\w*[^\w\s]\S*$")


class Uncatchable(BaseException):
    """Gets past Django's `except Exception`."""


def _with_plain_translations() -> AbstractContextManager[Any]:
    return mock.patch.multiple(base, gettext_lazy=translation.gettext, pgettext_lazy=translation.pgettext)


def _with_plain_words() -> AbstractContextManager[Any]:
    return mock.patch.object(base.Token, "split_contents", lambda token: list(smart_split(token.contents)))


def _with_plain_groups() -> AbstractContextManager[Any]:
    return mock.patch.object(defaulttags.GroupedResult, "__repr__", tuple.__repr__)


def _with_errors_from_super() -> AbstractContextManager[Any]:
    original = loader_tags.BlockNode.super

    def call(block: Any) -> Any:
        try:
            return original(block)
        except Exception as error:
            raise Uncatchable from error

    return mock.patch.object(loader_tags.BlockNode, "super", call)


@contextmanager
def _with_local_cycles() -> Iterator[None]:
    original = Template.render

    def render_in_own_scope(template: Any, context: Any) -> Any:
        with context.push({"<template>": True}):
            return original(template, context)

    def set_upward(context: Any, name: str, value: Any) -> None:
        ends_search = (scope for scope in reversed(context.dicts) if scope.keys() & {name, "block", "<template>"})
        scope = next(ends_search) if name in context else context.dicts[-1]
        scope[name] = value

    with (
        mock.patch.object(Template, "render", render_in_own_scope),
        mock.patch.object(Context, "set_upward", set_upward),
    ):
        yield


def _without_malformed_tags() -> AbstractContextManager[Any]:
    original = base.Parser.next_token

    def next_token(parser: Any) -> Any:
        token = original(parser)
        if token.token_type == base.TokenType.BLOCK and MALFORMED_TAG.match(token.contents):
            raise TemplateSyntaxError(token.contents)
        return token

    return mock.patch.object(base.Parser, "next_token", next_token)


CHANGES: dict[str, Callable[[], AbstractContextManager[Any]]] = {
    "class names": _with_plain_groups,
    "translated strings": _with_plain_translations,
    "filters after _()": _with_plain_words,
    "errors under block.super": _with_errors_from_super,
    "named cycles": _with_local_cycles,
    "malformed tags": _without_malformed_tags,
}


def _render_changed(request: Request, entries: list[str]) -> Reply:
    with ExitStack() as changes:
        for entry in entries:
            changes.enter_context(CHANGES[entry]())
        try:
            return render(request)
        except Uncatchable as error:
            return Reply("runtime", str(error.__cause__))


def explain(request: Request, ours: Reply, original: Reply) -> str | None:
    if ours.outcome in ("crash", "hang", "request"):
        return None
    for entries in ([], *([entry] for entry in CHANGES), list(CHANGES)):
        changed = _render_changed(request, entries) if entries else original
        if changed.outcome == "output" and ADDRESS.search(changed.text):
            return "memory addresses"
        if ours.agrees_with(changed):
            return ", ".join(entries)
    return None
