"""python3 -m fuzz.differential target/release/stencast --seed 1 --count 10000"""

import argparse
import importlib
import sys
from contextlib import closing
from pathlib import Path

from .batch import Batch
from .rounds import Tester

LANGUAGES = ("jinja", "django")
"""Each is a package here that exports a `LANGUAGE`. Only the chosen one is imported, and needs its engine installed."""


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m fuzz.differential", description=sys.modules[__package__].__doc__)
    parser.add_argument("binary", type=Path, help="the stencast command")
    parser.add_argument("--language", choices=LANGUAGES, default="jinja")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--first", type=int, default=0, help="the number of the first case")
    parser.add_argument("--count", type=int, default=1000, help="how many cases to try")
    parser.add_argument("--stop-after", type=int, default=10, metavar="DIFFERENCES")
    arguments = parser.parse_args()

    language = importlib.import_module(f".{arguments.language}", __package__).LANGUAGE
    with closing(Batch(arguments.binary)) as stencast:
        tester = Tester(language, stencast)
        for index in range(arguments.first, arguments.first + arguments.count):
            tester.try_case(arguments.seed, index)
            if tester.differences >= arguments.stop_after:
                break
    print(tester.summary())
    return 1 if tester.differences else 0


if __name__ == "__main__":
    sys.exit(main())
