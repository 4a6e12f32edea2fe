"""The `django` dialect, against Django."""

from ..case import Language
from .documented import explain
from .oracle import render
from .templates import generate

LANGUAGE = Language(generate, render, explain)
