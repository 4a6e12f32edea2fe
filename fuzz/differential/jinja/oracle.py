"""Requests answered by Jinja2."""

import copy
import datetime
import json
import signal
import warnings
from types import FrameType
from typing import Any, NoReturn

import jinja2
import jinja2.ext
import jinja2.parser
from jinja2 import nodes
from jinja2.compiler import CodeGenerator

from ..case import Reply, Request

CPU_SECONDS = 1.0

UNDEFINED = {
    "default": jinja2.Undefined,
    "strict": jinja2.StrictUndefined,
    "chainable": jinja2.ChainableUndefined,
    "debug": jinja2.DebugUndefined,
}


class TookTooLong(BaseException):
    """Not an `Exception`, so that Jinja2 cannot swallow it."""


class Generation(jinja2.ext.Extension):
    """The `chat` dialect's block, which only marks its body."""

    tags = {"generation"}

    def parse(self, parser: jinja2.parser.Parser) -> nodes.Node:
        next(parser.stream)
        return nodes.Scope(parser.parse_statements(("name:endgeneration",), drop_needle=True))


def _chat_tojson(
    value: Any, ensure_ascii: bool = False, indent: Any = None, separators: Any = None, sort_keys: bool = False
) -> str:
    return json.dumps(value, ensure_ascii=ensure_ascii, indent=indent, separators=separators, sort_keys=sort_keys)


def _raise_exception(message: str) -> NoReturn:
    raise jinja2.TemplateError(message)


def _give_up(_signal: int, _frame: FrameType | None) -> NoReturn:
    raise TookTooLong


def _environment(request: Request) -> jinja2.Environment:
    is_chat = request["dialect"] == "chat"
    settings = {"trim_blocks": is_chat, "lstrip_blocks": is_chat, **request["options"]}
    settings["undefined"] = UNDEFINED[settings.get("undefined", "default")]
    settings.setdefault("autoescape", not is_chat and jinja2.select_autoescape())
    now = settings.pop("now", None)
    environment = jinja2.Environment(
        loader=jinja2.DictLoader(request["templates"]),
        extensions=[jinja2.ext.do, jinja2.ext.loopcontrols, jinja2.ext.i18n, *([Generation] if is_chat else [])],
        **settings,
    )
    environment.install_null_translations(newstyle=True)  # type: ignore[attr-defined]
    if is_chat:
        clock = datetime.datetime.fromisoformat(now) if now else datetime.datetime.now()
        environment.filters["tojson"] = _chat_tojson
        environment.globals.update(raise_exception=_raise_exception, strftime_now=clock.strftime)
    return environment


def _kind(error: Exception) -> str:
    match error:
        case jinja2.TemplateSyntaxError():
            return "syntax"
        case jinja2.TemplateNotFound():
            return "not_found"
        case jinja2.UndefinedError():
            return "undefined"
        case RecursionError() | MemoryError():
            return "limit"
    return "runtime"


def render(request: Request, code_generator: type[CodeGenerator] = CodeGenerator) -> Reply:
    environment = _environment(request)
    environment.code_generator_class = code_generator
    signal.signal(signal.SIGVTALRM, _give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, CPU_SECONDS)
    try:
        # Python warns about the code that Jinja2 writes for the likes of `1[0:]`.
        with warnings.catch_warnings(action="ignore"):
            template = environment.get_template(request["template"])
            return Reply("output", template.render(copy.deepcopy(request["context"])))
    except TookTooLong:
        return Reply("hang", f"no reply within {CPU_SECONDS} seconds")
    except Exception as error:
        return Reply(_kind(error), f"{type(error).__name__}: {error}")
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
