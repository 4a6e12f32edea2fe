"""Random data of each type, and the variables that hold it."""

from collections.abc import Callable
from random import Random
from typing import Any

VARIABLES = {
    "int": ("i", "j", "k"),
    "float": ("f",),
    "bool": ("p", "q"),
    "str": ("s", "t", "u"),
    "ints": ("xs", "ys"),
    "strs": ("ws",),
    "dict": ("d", "e"),
    "record": ("r",),
    "records": ("rs",),
    "matrix": ("grid",),
    "any": ("a", "b"),
}
"""A name always has the same type, so that templates can shadow and reassign at will and still mostly render."""

TYPE_OF = {name: kind for kind, names in VARIABLES.items() for name in names}

KEYS = ("a", "b", "B", "id", "x y", "é")

WORDS = (
    *("a", "b", "A", "ab", "abc", "the", "Fox", "jumps", "HELLO", "wOrld", "it's", "well-known", "x_y", "aaa"),
    *("<b>", "</b>", "<br/>", "&", "&amp;", "&lt;", "&#65;", '"', "'", "<!-- c -->", "\\", "%", "{", "}"),
    *("0", "1", "42", "-7", "3.5", "1e3", "0x1f", "1_000", "007", "+5"),
    *("é", "ß", "İ", "ǆ", "ΟΔΟΣ", "日本", "😀", "ﬁ", "²", "٣", "e\u0301"),
    *("http://example.com/a?b=1&c=2", "www.example.org", "me@example.com", "(example.net)"),
)
GAPS = (" ",) * 12 + (
    "",
    "",
    "",
    ",",
    ", ",
    ".",
    "-",
    "/",
    "  ",
    "\n",
    "\n",
    "\n\n",
    "\t",
    "\r\n",
    "\xa0",
    "\x1f",
    "\x0c",
)

EDGE_INTEGERS = (255, 1000, 1024, 123456789, 2**31, 2**53 + 1, 2**63 - 1, -(2**63), 2**63, 2**64, -(10**25))
FLOATS = (0.0, -0.0, 0.1, 0.5, 1.0, 1.5, 2.5, -2.5, 2.675, 3.14159, 100.0, 1234.5678, 1e-7, 1e-4, 1e15, 1e16, -1e22)


def integer(random: Random) -> int:
    return random.choice(EDGE_INTEGERS) if random.random() < 0.04 else random.randint(-4, 12)


def text(random: Random) -> str:
    pieces = [random.choice(WORDS) + random.choice(GAPS) for _ in range(random.choice((0, 0, 0, 1, 1, 2, 5)))]
    start = random.choice(GAPS) if random.random() < 0.1 else ""
    return start + "".join(pieces) + (random.choice(WORDS) if random.random() < 0.9 else "")


def _list_of(item: Callable[[Random], Any]) -> Callable[[Random], list[Any]]:
    return lambda random: [item(random) for _ in range(random.choice((0, 1, 2, 2, 3, 3, 3, 4, 4, 5)))]


def _record(random: Random, depth: int = 0) -> dict[str, Any]:
    record = {
        "name": random.choice(WORDS),
        "age": random.randint(0, 3),
        "tags": random.sample(KEYS, random.randint(0, 2)),
        "ok": random.random() < 0.5,
        "kids": [_record(random, depth + 1) for _ in range(random.choice((0, 0, 1, 2)) if depth < 2 else 0)],
    }
    if random.random() < 0.5:
        record["note"] = random.choice((None, "", text(random)))
    # Records of several shapes catch an attribute that is read from the slot where it last was.
    return dict(random.sample(list(record.items()), len(record))) if random.random() < 0.3 else record


def _anything(random: Random) -> Any:
    return None if random.random() < 0.15 else value(random, random.choice(("int", "str", "str", *MAKERS)))


MAKERS: dict[str, Callable[[Random], Any]] = {
    "int": integer,
    "float": lambda random: random.choice(FLOATS) if random.random() < 0.8 else random.uniform(-100, 100),
    "bool": lambda random: random.random() < 0.5,
    "str": text,
    "ints": _list_of(integer),
    "strs": _list_of(text),
    "dict": lambda random: {key: integer(random) for key in random.sample(KEYS, random.randint(0, 4))},
    "record": _record,
    "records": _list_of(_record),
    "matrix": _list_of(_list_of(integer)),
    "any": _anything,
}


def value(random: Random, kind: str) -> Any:
    return MAKERS[kind](random)


def context(random: Random) -> dict[str, Any]:
    """A value for each variable, though now and then one is left undefined."""
    missing = {name for name, kind in TYPE_OF.items() if random.random() < (0.2 if kind == "any" else 0.005)}
    return {name: value(random, kind) for name, kind in TYPE_OF.items() if name not in missing}
