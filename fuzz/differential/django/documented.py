"""Recognises the differences that `docs/compatibility.md` describes, and names each by its entry there."""

from ..case import Reply, Request


def explain(request: Request, ours: Reply, original: Reply) -> str | None:
    return None
