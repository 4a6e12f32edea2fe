"""The `jinja` and `chat` dialects, against Jinja2."""

from ..case import Language
from .documented import explain
from .oracle import render
from .templates import generate

LANGUAGE = Language(generate, render, explain)
