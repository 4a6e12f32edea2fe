"""Django's answer to a request."""

# Django ships no types.
# mypy: disable-error-code=import-untyped

import copy
import datetime
import re
import warnings
from typing import Any
from unittest import mock

import django
from django.conf import settings
from django.template import (
    Context,
    Engine,
    Library,
    TemplateDoesNotExist,
    TemplateSyntaxError,
    VariableDoesNotExist,
    defaultfilters,
)

from ..case import Reply, Request

settings.configure(USE_I18N=False, USE_TZ=False, TIME_ZONE="UTC")
django.setup()

register = Library()
"""Django's filters for dates, taking the ISO 8601 strings that Stencast's take."""


def _moment(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    for pattern, kind in (
        (r"\d{4}-\d\d-\d\d", datetime.date),
        (r"\d{4}-\d\d-\d\d[T ]\d\d:[-+:.\dZ]+", datetime.datetime),
        (r"\d\d:[:.\d]+", datetime.time),
    ):
        if re.fullmatch(pattern, value):
            return kind.fromisoformat(value)
    return None


def date(value: Any, layout: Any = None) -> Any:
    return defaultfilters.date(_moment(value), layout) if isinstance(value, str) else ""


def time(value: Any, layout: Any = None) -> Any:
    return defaultfilters.time(_moment(value), layout) if isinstance(value, str) else ""


def timesince(value: Any, other: Any) -> Any:
    return defaultfilters.timesince_filter(_moment(value), _moment(other))


def timeuntil(value: Any, other: Any) -> Any:
    return defaultfilters.timeuntil_filter(_moment(value), _moment(other))


for replacement in (date, time, timesince, timeuntil):
    register.filter(replacement)


def _kind(error: Exception) -> str:
    match error:
        case TemplateSyntaxError():
            return "syntax"
        case TemplateDoesNotExist():
            return "not_found"
        case VariableDoesNotExist():
            return "undefined"
        case RecursionError() | MemoryError():
            return "limit"
    return "runtime"


def render(request: Request) -> Reply:
    options = request["options"]
    autoescape = options.get("autoescape", True)
    now = datetime.datetime.fromisoformat(options["now"]) if "now" in options else datetime.datetime.now()
    # A site's loader is cached, which makes each template's tags the same objects wherever it is included.
    loader = (
        "django.template.loaders.cached.Loader",
        [("django.template.loaders.locmem.Loader", request["templates"])],
    )
    engine = Engine(loaders=[loader], libraries={"i18n": "django.templatetags.i18n"}, builtins=[__name__])
    context = Context(copy.deepcopy(request["context"]), autoescape=autoescape)
    try:
        clock = mock.patch("django.template.defaulttags.datetime", mock.Mock(now=lambda tz: now))
        with clock, warnings.catch_warnings(action="ignore"):
            return Reply("output", str(engine.get_template(request["template"]).render(context)))
    except Exception as error:
        return Reply(_kind(error), f"{type(error).__name__}: {error}")
