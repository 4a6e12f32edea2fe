"""Holds wrk against the example site, then against its twin on MiniJinja, while their templates are rewritten.

Both serve on loopback. It needs Linux, cargo and wrk, and fails if a request did or if no edit showed.
"""

import argparse
import html
import json
import re
import shutil
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TEMPLATES = ROOT / "crates/axum/examples/site/templates"
TARGETS = {
    "Stencast": ["--package", "stencast-axum", "--example", "site"],
    "MiniJinja": ["--package", "stencast-peer-server", "--bin", "minijinja-site"],
}
CONNECTIONS = 32
SECONDS_BETWEEN_EDITS = 0.5
# A proxy in the environment must not be asked for a loopback address.
CLIENT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@dataclass
class Run:
    first_page: str
    wrk_report: str
    good_edits: int
    edits_shown: int
    resident_mib: list[float]

    def figure(self, pattern: str) -> str:
        found = re.search(pattern, self.wrk_report)
        if not found:
            sys.exit(f"wrk's report has no `{pattern}`:\n{self.wrk_report}")
        return found[1]

    def failed_requests(self) -> int:
        """wrk only prints these lines if they count anything."""
        lines = re.findall(r"(?:Socket errors|Non-2xx or 3xx responses):(.*)", self.wrk_report)
        return sum(int(count) for line in lines for count in re.findall(r"\d+", line))

    def cells(self) -> list[str]:
        memory = [self.resident_mib[index] for index in (0, len(self.resident_mib) // 2, -1)]
        return [
            format(float(self.figure(r"Requests/sec:\s+(\S+)")), ",.0f"),
            self.figure(r" 99%\s+(\S+)"),
            str(self.failed_requests()),
            f"{self.edits_shown} of {self.good_edits}",
            " / ".join(f"{mib:.1f}" for mib in memory),
        ]


def build(target: list[str], profile: str) -> str:
    command = ["cargo", "build", "--locked", "--profile", profile, "--message-format=json-render-diagnostics", *target]
    messages = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout.splitlines()
    return str(next(filter(None, (json.loads(message).get("executable") for message in messages))))


@contextmanager
def running(command: list[str], stderr: int | None = None) -> Iterator["subprocess.Popen[str]"]:
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=stderr, text=True) as process:
        try:
            yield process
        finally:
            process.kill()


def fetch(url: str) -> str:
    with CLIENT.open(url, timeout=10) as response:
        return str(response.read().decode())


def resident_mib(pid: int) -> float:
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.partition("VmRSS:")[2].split()[0]) / 1024


def edit(folder: Path, number: int) -> str | None:
    """Saves the parent in place, or an included template by renaming. Each fifth edit is broken.

    Returns the text that the page should then have.
    """
    mark = None if number % 5 == 4 else f"<!-- edit {number} -->"
    # The edit after a broken one mends the same file.
    name = "base.html" if number % 5 in (1, 3) else "nav.html"
    text = (TEMPLATES / name).read_text() + (mark or "{% if unfinished")
    if name == "base.html":
        (folder / name).write_text(text)
    else:
        draft = folder / f"{name}.new"
        draft.write_text(text)
        draft.replace(folder / name)
    return mark


def measure(executable: str, seconds: int) -> Run:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(shutil.copytree(TEMPLATES, Path(scratch) / "templates"))
        # The broken edits fill the server's log, so that is dropped.
        with running([executable, "0", str(folder)], stderr=subprocess.DEVNULL) as server:
            url = server.stdout.readline().strip() if server.stdout else ""
            if not url.startswith("http://127.0.0.1:"):
                sys.exit(f"the server did not start; run `{executable} 0 {TEMPLATES}` to see why")
            run = Run(fetch(url), "", 0, 0, [])
            with running(["wrk", "-t1", f"-c{CONNECTIONS}", f"-d{seconds}s", "--latency", url]) as wrk:
                deadline = time.monotonic() + seconds
                while time.monotonic() < deadline:
                    mark = edit(folder, len(run.resident_mib))
                    time.sleep(SECONDS_BETWEEN_EDITS)
                    if mark:
                        run.good_edits += 1
                        run.edits_shown += mark in fetch(url)
                    run.resident_mib.append(resident_mib(server.pid))
                run.wrk_report = wrk.communicate(timeout=30)[0]
            return run


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=60, help="how long each server is loaded (default: 60)")
    parser.add_argument("--debug", action="store_true", help="use debug builds, to try the script quickly")
    arguments = parser.parse_args()
    if arguments.seconds < 1:
        parser.error("--seconds must be at least 1")
    if not shutil.which("wrk"):
        sys.exit("wrk is not installed")

    executables = {name: build(target, "dev" if arguments.debug else "release") for name, target in TARGETS.items()}
    runs = {name: measure(executable, arguments.seconds) for name, executable in executables.items()}
    print("| engine | requests a second | p99 | failed | edits shown | MiB resident: start / middle / end |")
    print("| --- | --: | --: | --: | --: | --: |")
    for name, run in runs.items():
        print("|", " | ".join([name, *run.cells()]), "|")
    # The engines spell their escapes differently.
    if len({html.unescape(run.first_page) for run in runs.values()}) != 1:
        sys.exit("the servers sent different pages")
    if any(run.failed_requests() or not run.edits_shown for run in runs.values()):
        sys.exit("a request failed, or no edit showed")


if __name__ == "__main__":
    main()
