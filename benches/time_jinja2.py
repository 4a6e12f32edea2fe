"""Prints the nanoseconds that Python's Jinja2 takes to render a workload.

usage: time_jinja2.py FOLDER TEMPLATE | --version
"""

import json
import platform
import statistics
import sys
import timeit
from pathlib import Path

import jinja2

SAMPLES = 5


def nanoseconds_a_render(folder: Path, name: str) -> float:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(folder),
        autoescape=jinja2.select_autoescape(),
        auto_reload=False,
    )
    template = environment.get_template(name)
    context = json.loads((folder / "context.json").read_bytes())
    if template.render(context).encode() != (folder / "expected.out").read_bytes():
        sys.exit(f"Jinja2 does not print {folder / 'expected.out'}")
    timer = timeit.Timer(lambda: template.render(context))
    rounds, _ = timer.autorange()
    return statistics.median(timer.repeat(SAMPLES, rounds)) / rounds * 1e9


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["--version"]:
            print(f"Jinja2 {jinja2.__version__} on Python {platform.python_version()}")
        case [folder, name]:
            print(nanoseconds_a_render(Path(folder), name))
        case _:
            sys.exit(__doc__)
