"""Random statements. Each maker returns its source and the scope that follows it."""

from collections.abc import Callable
from dataclasses import replace
from itertools import count
from random import Random

from ..case import Node
from .data import TYPE_OF, VARIABLES
from .expressions import Expressions, Scope
from .tags import Tags, optional, statement

Made = tuple[Node, Scope]

LOOPS = (
    *(("i", "$intseq"), ("j", "$intseq"), ("i", "$ints"), ("k", "range($positive)"), ("s", "$strseq"), ("t", "$str")),
    *(("r", "$recordseq"), ("xs", "$matrix"), ("a", "$iterable"), ("b", "[$value, $value]"), ("s, i", "$pairs")),
    *(
        ("(t, j)", "$pairs"),
        ("k, rs", "$recordseq|groupby('age')"),
        ("i, (s, j)", "[(1, ('a', 2)), [$int, [$str, 3]]]"),
    ),
)
HELPERS = (
    *(("ns", "namespace(n=$int, s=$str, xs=$ints)"), ("ns", "namespace({'n': 0, 's': ''}, xs=[])")),
    *(("sep", "joiner()"), ("sep", "joiner($str)"), ("ring", "cycler($str, $str)"), ("once", "$intseq|select")),
)
NAMESPACE_UPDATES = (
    *("ns.n = ns.n + $int", "ns.n = $int", "ns.s = ns.s ~ $value", "ns.s = ns.s + $str", "ns.s = $str ~ ns.s"),
    *("ns.xs = ns.xs + [$int]", "ns.xs = $ints", "ns.other = $value", "ns.n, ns.s = $int, $str", "ns.other = ns.xs"),
)
UNPACKINGS = (
    *(("i, j", "j, i"), ("i, s", "$int, $str"), ("s, t, u", "$str.partition($needle)"), ("xs, ys", "[$ints] * 2")),
    *(("(i, j), k", "[($int, $int), $int]"), ("s", "s ~ $value"), ("xs", "xs + [$int]"), ("i", "i + 1"), ("xs", "ys")),
)
BLOCK_FILTERS = ("upper", "trim", "e", "safe", "indent(2)", "replace($needle, $str)", "trim|title", "center($width)")
PARAMETERS = ("i", "j", "s", "t", "xs", "a", "p", "d")
OFTEN_ASSIGNED = ("i", "j", "s", "a", "xs")


class Statements:
    def __init__(self, random: Random, tags: Tags, is_chat: bool) -> None:
        self._random = random
        self._tags = tags
        self._is_chat = is_chat
        self._expressions = Expressions(random)
        self._numbers = count()

    def body(self, scope: Scope, depth: int, most: int = 3) -> Made:
        parts = []
        for _ in range(self._random.randint(1, most)):
            part, scope = self._statement(scope, depth)
            parts.append(part)
        return statement(*parts), scope

    def tag(self, pattern: str, scope: Scope) -> Node:
        return self._tags.block(*self._expressions.parts(pattern, scope, self._random.choice((0, 0, 1, 1, 2))))

    def output(self, pattern: str, scope: Scope, depth: int) -> Node:
        return self._tags.output(self._expressions.fill(pattern, scope, depth))

    def _statement(self, scope: Scope, depth: int) -> Made:
        has_calls = bool(scope.calls) or "super" in scope.names
        weights: dict[Callable[[Scope, int], Made], float] = {
            self._text: 3,
            self._print: 5,
            self._print_variable: 5,
            self._print_call: 7 * has_calls,
            self.assignment: 4,
            self._helper: 1.2,
            self._namespace_update: 5 * ("ns" in scope.names),
            self._mutation: 1.2,
            self._loop_control: 1.5 * scope.can_break,
            self._include: 4 * bool(scope.includes),
            self._literal: 0.4,
            self._trans: 0.3,
        }
        if depth > 0:
            weights |= {
                self._if: 4,
                self._for: 6,
                self._recursive_for: 1,
                self._with: 1.2,
                self._captured: 1.5,
                self._section: 0.7,
                self.macro: 3,
                self._call_block: 8 * bool(scope.callers),
            }
        return self._random.choices(list(weights), list(weights.values()))[0](scope, depth - 1)

    def _chance(self, probability: float) -> bool:
        return self._random.random() < probability

    def _variable(self) -> str:
        return self._random.choice(OFTEN_ASSIGNED if self._chance(0.7) else list(TYPE_OF))

    def _enclosed(self, opening: str, scope: Scope, inner: Scope, depth: int) -> Node:
        end = "end" + opening.replace("(", " ").split()[0]
        return statement(self.tag(opening, scope), self.body(inner, depth)[0], self._tags.block(end))

    def _text(self, scope: Scope, _depth: int) -> Made:
        return self._tags.text(), scope

    def _print(self, scope: Scope, _depth: int) -> Made:
        return self.output("$value", scope, self._random.randint(0, 2)), scope

    def _print_variable(self, scope: Scope, _depth: int) -> Made:
        return self._tags.output(self._variable()), scope

    def _print_call(self, scope: Scope, _depth: int) -> Made:
        calls = (*scope.calls, *(["super()"] if "super" in scope.names else []))
        return self.output(self._random.choice(calls), scope, 1), scope

    def assignment(self, scope: Scope, _depth: int) -> Made:
        name = self._variable()
        targets, value = self._random.choice(UNPACKINGS) if self._chance(0.2) else (name, f"${TYPE_OF[name]}")
        return statement(self.tag(f"set {targets} = {value}", scope)), scope.with_names(*_names_in(targets))

    def _helper(self, scope: Scope, _depth: int) -> Made:
        name, value = self._random.choice(HELPERS)
        return statement(self.tag(f"set {name} = {value}", scope)), scope.with_names(name)

    def _namespace_update(self, scope: Scope, _depth: int) -> Made:
        return statement(self.tag("set " + self._random.choice(NAMESPACE_UPDATES), scope)), scope

    def _mutation(self, scope: Scope, _depth: int) -> Made:
        shown = self._tags.output(self._random.choice(("xs", "ys", "d", "grid", "xs, ys")))
        return statement(
            statement(self.tag(self._random.choice(("do", "set b =")) + " $mutation", scope)), shown
        ), scope

    def _loop_control(self, scope: Scope, _depth: int) -> Made:
        jump = self._tags.block(self._random.choice(("break", "continue")))
        return statement(self.tag("if $bool", scope), jump, self._tags.block("endif")), scope

    def _include(self, scope: Scope, _depth: int) -> Made:
        name = self._random.choice(scope.includes)
        forms = ("'{}'",) * 5 + ("['absent', '{}']", "'{}' if $bool else 'absent' ignore missing", "'' ~ '{}'")
        suffix = self._random.choice(("",) * 6 + (" with context", " without context"))
        return statement(self.tag(f"include {self._random.choice(forms).format(name)}{suffix}", scope)), scope

    def _literal(self, scope: Scope, _depth: int) -> Made:
        if self._chance(0.5):
            return self._tags.comment(), scope
        tags = replace(self._tags, line_prefixes=None)
        return statement(tags.block("raw"), tags.output("unread"), tags.text(), tags.block("endraw")), scope

    def _trans(self, scope: Scope, _depth: int) -> Made:
        tags = self._tags
        header = self._random.choice(("", " trimmed", " k=$small", " trimmed k=$small, s=$str", " 'menu' num=$small"))
        parts = [self.tag(f"trans{header}", scope), tags.text(), tags.output(self._variable()), tags.text()]
        if self._chance(0.5):
            parts.append(optional(tags.block("pluralize"), tags.output("k"), "\n  many"))
        return statement(*parts, tags.block("endtrans")), scope

    def _if(self, scope: Scope, depth: int) -> Made:
        def condition() -> str:
            return self._random.choice(("$bool", "$bool", "$value", "$value and $bool", "not ($bool or $value)"))

        parts = [self.tag(f"if {condition()}", scope), self.body(scope, depth)[0]]
        while self._chance(0.2):
            parts.append(optional(self.tag(f"elif {condition()}", scope), self.body(scope, depth, 2)[0]))
        return statement(*parts, self._else(scope, depth, 0.4), self._tags.block("endif")), scope

    def _else(self, scope: Scope, depth: int, chance: float) -> str | Node:
        return optional(self._tags.block("else"), self.body(scope, depth, 2)[0]) if self._chance(chance) else ""

    def _loop_header(self, targets: str, source: str, scope: Scope, suffix: str = "") -> Node:
        parts = self._expressions.parts(f"for {targets} in {source}", scope, self._random.randint(0, 1))
        if self._chance(0.25):
            parts.append(optional(*self._expressions.parts(" if $bool", scope.with_names(*_names_in(targets)), 1)))
        return self._tags.block(*parts, suffix)

    def _for(self, scope: Scope, depth: int) -> Made:
        targets, source = self._random.choice(LOOPS)
        inner = replace(scope.with_names("loop", *_names_in(targets)), can_break=True)
        parts = [
            self._loop_header(targets, source, scope),
            self.body(inner, depth, 4)[0],
            self._else(scope, depth, 0.25),
        ]
        return statement(*parts, self._tags.block("endfor")), scope

    def _recursive_for(self, scope: Scope, depth: int) -> Made:
        inner = replace(scope.with_names("loop", "r"), can_break=True)
        descent = self._random.choice(
            ("loop(r.kids)", "loop(r.kids) if r.kids", "loop(r.kids)|upper", "loop(r.kids) ~ s")
        )
        return statement(
            self._loop_header("r", "$recordseq", scope, " recursive"),
            self.body(inner, depth, 2)[0],
            self.output(descent, inner, 0) if self._chance(0.9) else "",
            self.body(inner, 0, 2)[0],
            self._else(replace(scope, can_break=False), depth, 0.3),
            self._tags.block("endfor"),
        ), scope

    def _with(self, scope: Scope, depth: int) -> Made:
        names = [self._variable() for _ in range(self._random.randint(0, 2))]
        bindings = ",".join(f" {name} = ${TYPE_OF[name]}" for name in names)
        return self._enclosed(f"with{bindings}", scope, scope.with_names(*names), depth), scope

    def _captured(self, scope: Scope, depth: int) -> Made:
        name, filters = self._random.choice(VARIABLES["str"]), self._random.choice(BLOCK_FILTERS)
        opening = self._random.choice((f"filter {filters}", f"set {name}", f"set {name} | {filters}"))
        return statement(self._enclosed(opening, scope, scope, depth), self._tags.output(name)), scope

    def _section(self, scope: Scope, depth: int) -> Made:
        switch = self._random.choice(("true", "false", "p"))
        opening = "generation" if self._is_chat and self._chance(0.7) else f"autoescape {switch}"
        return self._enclosed(opening, scope, scope, depth), scope

    def macro(self, scope: Scope, depth: int) -> Made:
        name = f"m{next(self._numbers)}"
        parameters = self._random.sample(PARAMETERS, self._random.randint(0, 3))
        required = self._random.randint(0, len(parameters))
        signature = [*parameters[:required], *(f"{each}=${TYPE_OF[each]}" for each in parameters[required:])]
        extras = [extra for extra in ("varargs", "kwargs") if self._chance(0.12)]
        caller = tuple(self._random.sample(PARAMETERS, self._random.randint(0, 2))) if self._chance(0.3) else None

        inner = replace(scope.without_names("varargs", "kwargs").with_names(*parameters, *extras), can_break=False)
        parts = [self.tag(f"macro {name}({', '.join(signature)})", inner), *map(self._tags.output, extras)]
        if caller is not None:
            call = f"caller({', '.join('$' + TYPE_OF[each] for each in caller)})"
            parts.append(self.output(call, inner, 1))
            inner = replace(inner, calls=(*inner.calls, call))
        parts.append(self.body(inner, depth)[0])
        if "i" in parameters and caller is None and self._chance(0.3):
            others = "".join(f", {each}={each}" for each in parameters if each != "i")
            parts.append(self._tags.output(f"{name}(i=i - 1{others}) if i in (1, 2, 3)"))

        calls = [f"{name}({self._arguments(parameters, required, extras)})" for _ in range(2)]
        if caller is None:
            scope = replace(scope, calls=(*scope.calls, *calls))
            use, _ = self._print_call(scope, 0)
        else:
            scope = replace(scope, callers=(*scope.callers, *((call, caller) for call in calls)))
            use, _ = self._call_block(scope, 0)
        between, scope = self.body(scope, 0, 2) if self._chance(0.4) else (statement(), scope)
        return statement(statement(*parts, self._tags.block("endmacro")), between, use), scope

    def _arguments(self, parameters: list[str], required: int, extras: list[str]) -> str:
        given = parameters[: self._random.randint(0 if self._chance(0.05) else required, len(parameters))]
        by_position = self._random.randint(0, len(given))
        positional = [f"${TYPE_OF[name]}" for name in given[:by_position]]
        named = [f"{name}=${TYPE_OF[name]}" for name in reversed(given[by_position:])]
        if by_position == len(parameters) and ("varargs" in extras or self._chance(0.01)):
            positional.append("$value")
        if "kwargs" in extras or self._chance(0.01):
            named.append("extra=$value")
        if self._chance(0.1):
            return f"*[{', '.join(positional)}], **dict({', '.join(named)})"
        return ", ".join(positional + named)

    def _call_block(self, scope: Scope, depth: int) -> Made:
        call, parameters = self._random.choice(scope.callers)
        signature = f"({', '.join(parameters)})" if parameters else ""
        inner = replace(scope.with_names(*parameters), can_break=False)
        return self._enclosed(f"call{signature} {call}", scope, inner, depth), scope


def _names_in(targets: str) -> list[str]:
    return [name.strip("() ") for name in targets.split(",")]
