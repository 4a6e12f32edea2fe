"""`stencast batch` as a co-process."""

import json
import select
import subprocess
from pathlib import Path

from .case import Reply, Request

PATIENCE_SECONDS = 30


class Batch:
    """Starts the command when it is needed, and again after a crash or a hang."""

    def __init__(self, binary: Path) -> None:
        self._binary = binary
        self._process: subprocess.Popen[bytes] | None = None

    def render(self, request: Request) -> Reply:
        if self._process is None:
            self._process = subprocess.Popen([self._binary, "batch"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        requests, replies = self._process.stdin, self._process.stdout
        assert requests is not None and replies is not None
        requests.write(json.dumps(request).encode() + b"\n")
        requests.flush()
        if not select.select([replies], [], [], PATIENCE_SECONDS)[0]:
            self.close()
            return Reply("hang", f"no reply within {PATIENCE_SECONDS} seconds")
        line = replies.readline()
        if not line:
            return Reply("crash", f"exit status {self.close()}")
        reply = json.loads(line)
        if "error" in reply:
            return Reply(reply["error"]["kind"], reply["error"]["message"])
        return Reply("output", reply["output"])

    def close(self) -> int | None:
        """Ends the command and returns its exit status."""
        process, self._process = self._process, None
        if process is None:
            return None
        process.kill()
        process.communicate()
        return process.returncode
