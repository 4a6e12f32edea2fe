"""Recognises the differences that `docs/compatibility.md` describes, and names each by its entry there."""

import re
from typing import Any
from unittest import mock

from jinja2 import nodes
from jinja2.compiler import CodeGenerator, Frame
from jinja2.utils import Namespace

from ..case import Reply, Request
from .oracle import render

ADDRESS = re.compile(r"0x[0-9a-f]{8,}|with id=\d+", re.IGNORECASE)
BASIC_TYPES = (bool, int, float, str, list, tuple, range, dict, Namespace)


class WithoutFolding(CodeGenerator):
    """Jinja2's compiler, leaving every expression to be evaluated at run time."""

    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        self.optimizer = None

    def _output_child_to_const(self, node: nodes.Expr, frame: Frame, finalize: Any) -> str:
        if not isinstance(node, nodes.TemplateData):
            raise nodes.Impossible
        return super()._output_child_to_const(node, frame, finalize)


class WithCapturedIncludes(CodeGenerator):
    """Jinja2's compiler, sending an include to the buffer of the macro or the block that it stands in."""

    _include_buffer: str | None = None

    def visit_Include(self, node: nodes.Include, frame: Frame) -> None:
        self._include_buffer = frame.buffer
        super().visit_Include(node, frame)
        self._include_buffer = None

    def write(self, x: str) -> None:
        if self._include_buffer and x.startswith("yield from "):
            x = f"{self._include_buffer}.extend({x.removeprefix('yield from ')})"
        super().write(x)


class WithoutAddresses(CodeGenerator):
    """Jinja2's compiler, with a `~` that spells a generator without its address."""

    def visit_Template(self, node: nodes.Template, frame: Frame | None = None) -> None:
        super().visit_Template(node, frame)
        spelled = "'<generator>' if type(part).__name__ == 'generator' else part"
        for join in ("str_join", "markup_join"):
            self.writeline(f"{join} = lambda parts, join={join}: join([{spelled} for part in parts])")


def owner_without_class_name(owner: object) -> str:
    basic = next((kind for kind in BASIC_TYPES if isinstance(owner, kind)), None)
    return "None" if owner is None else f"{basic.__name__} object" if basic else "object"


MENDED_COMPILERS: dict[str, type[CodeGenerator]] = {
    "constant folding": WithoutFolding,
    "a captured include without context": WithCapturedIncludes,
    "memory addresses": WithoutAddresses,
}
"""A bug explains a difference only if Jinja2 without that bug agrees with Stencast."""


def explain(request: Request, ours: Reply, original: Reply) -> str | None:
    if ours.outcome in ("crash", "hang", "request"):
        return None
    for bug, compiler in MENDED_COMPILERS.items():
        if ours.agrees_with(render(request, compiler)):
            return bug
    if original.outcome == "output" and ADDRESS.search(original.text):
        return "memory addresses"
    with mock.patch("jinja2.runtime.object_type_repr", owner_without_class_name):
        if ours.agrees_with(render(request, CodeGenerator)):
            return "class names"
    if ours.outcome == "runtime" and ours.text == "the power is a complex number":
        return "complex numbers"
    if "a reference that was unknown to the frame" in original.text:
        return "a variable in a set block's filter"
    return None
