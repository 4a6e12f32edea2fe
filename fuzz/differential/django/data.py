"""Random data, in which each variable has a type that the productions rely on."""

from random import Random
from typing import Any

WORDS = (
    *("a", "Tea", "jam", "HELLO", "o'neil's", "3rd", "x_y", "well-known", "é", "e\u0301", "straße", "ǆ", "日本", "İ"),
    *("<", ">", "&", '"', "'", "\\", "%", "%%", ";", ",", "…", "-", "12", "1.5", "/", "=", "`", "\u2028"),
)
GAPS = (" ", " ", " ", "", "  ", "\n", "\n\n", "\r\n", "\t", "\xa0", "\n \n")
MARKUP = (
    *("<p>", "</p>", "<b>", "</b>", "<BR>", "<br/>", "<i />", "</ I >", '<a href="x>y" b=c>', "</a>", "<img src=a/>"),
    *("<!-- c -->", "<!--", "<!DOCTYPE x>", "<?x?>", "<script>", "</script>", "<a b='", "<", "</", "</>", "<<b>i>"),
    *("&amp;", "&lt", "&#39;", "&#x3c;", "&#", "&nbsp;", "&", "&x", "one two", "three", " ", "\n", "<![CDATA[>]]>"),
)
ADDRESS_STARTS = ("http://", "HTTPS://", "www.", "", "", "(", "(http://", "[www.", "me@", "a.b+c@", "http://[")
HOSTS = ("example.org", "example.com", "Example.NET", "a.example", "é.example", "x-.example", "localhost", "::1]")
ADDRESS_PARTS = (
    "/",
    "/a%20b",
    "/é",
    "/(x)",
    "?q=1",
    "?a=b+c&d",
    "&amp;e=%26",
    "#f",
    "#",
    ":80",
    ".",
    ",",
    ")",
    "]",
    "!",
    ";",
)
NUMBERS = (0, 1, 1, 2, 3, 5, 12, -1, -7, 100, 1023, 1024, 1_234_567, 10**15, 10**25, -(10**19))
FLOATS = (0.0, -0.0, 1.0, 0.5, 2.5, -0.04, 34.26, 999.995, 1234567.891, 1e-7, 1.5e20, 1e300, 2.5e-250)
NUMERALS = ("1", "2", "1.0", " 3 ", "-4", "1_0", "1e2", "0.125", ".5", "nan", "x", "")
OFFSETS = ("", "", "Z", "+02:00", "-09:30")


def _text(random: Random) -> str:
    return "".join(random.choice(WORDS) + random.choice(GAPS) for _ in range(random.randrange(6)))


def _addresses(random: Random) -> str:
    def address() -> str:
        parts = random.choices(ADDRESS_PARTS, k=random.randrange(4))
        return random.choice(ADDRESS_STARTS) + random.choice(HOSTS) + "".join(parts)

    return random.choice((" ", "\n", "<", '"')).join(address() for _ in range(random.randint(1, 3)))


def _date(random: Random) -> str:
    year, month = random.choice((1969, 2020, 2023, 2024, 2024)), random.randint(1, 12)
    days = 29 if month == 2 and year % 4 == 0 else 28 if month == 2 else 30 if month in (4, 6, 9, 11) else 31
    return f"{year}-{month:02}-{random.choice((1, 2, 3, 11, 22, 28, days)):02}"


def _time(random: Random) -> str:
    return f"{random.choice((0, 9, 12, 23)):02}:{random.choice((0, 5, 59)):02}" + random.choice(("", ":07", ":30.25"))


def _person(random: Random) -> dict[str, Any]:
    return {
        "name": random.choice(WORDS),
        "age": random.choice((1, 2, 2, 30)),
        "team": {"name": random.choice(("red", "red", "<blue>"))},
        "tags": random.choices(WORDS, k=random.randrange(3)),
    }


def _outline(random: Random, depth: int) -> list[Any]:
    nests = [depth > 0 and random.random() < 0.4 for _ in range(random.randrange(4))]
    return [_outline(random, depth - 1) if nested else random.choice(WORDS) for nested in nests]


def context(random: Random) -> dict[str, Any]:
    offset = random.choice(OFFSETS)
    return {
        "text": _text(random),
        "word": random.choice(WORDS),
        "markup": "".join(random.choices(MARKUP, k=random.randrange(9))),
        "addresses": _addresses(random),
        "count": random.choice(NUMBERS),
        "small": random.randint(0, 9),
        "price": random.choice(FLOATS),
        "numeral": random.choice(NUMERALS),
        "flag": random.random() < 0.5,
        "nothing": None,
        "words": random.choices(WORDS, k=random.randrange(5)),
        "numbers": random.choices((1, 1, 2, 3), k=random.randrange(6)),
        "people": [_person(random) for _ in range(random.randrange(5))],
        "person": _person(random),
        "pairs": [[random.choice(WORDS), random.choice(NUMBERS)] for _ in range(random.randrange(4))],
        "stock": {key: random.choice(NUMBERS) for key in random.sample(("tea", "<a>", "0", "keys", "name"), k=3)},
        "outline": _outline(random, 3),
        "day": _date(random),
        "hour": _time(random),
        "start": f"{_date(random)}T{_time(random)}{offset}",
        "end": f"{_date(random)} {_time(random)}{random.choice((offset, *OFFSETS))}",
        **{name: random.choice(WORDS) for name in ("x", "loop", "self") if random.random() < 0.3},
    }
