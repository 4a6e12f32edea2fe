"""Compares the two engines on one case after another."""

import json
from collections import Counter
from dataclasses import dataclass, field
from random import Random

from .batch import Batch
from .case import Case, Language, Reply
from .shrink import shrink


@dataclass
class Tester:
    language: Language
    stencast: Batch
    outcomes: Counter[str] = field(default_factory=Counter)
    """How the original engine fared."""
    documented: Counter[str] = field(default_factory=Counter)
    differences: int = 0

    def try_case(self, seed: int, index: int) -> None:
        """Each case has a generator of its own, so that it can be made again without those before it."""
        case = self.language.generate(Random(f"{seed}/{index}"))
        request = case.request()
        original = self.language.render(request)
        self.outcomes[original.outcome] += 1
        # An endless loop has no right answer, and Stencast takes a while to reach its limits.
        if original.outcome == "hang":
            return
        ours = self.stencast.render(request)
        if ours.agrees_with(original):
            return
        if reason := self.language.explain(request, ours, original):
            self.documented[reason] += 1
            return
        self.differences += 1
        # Every step of shrinking a hang would have to wait it out.
        if ours.outcome != "hang":
            case = shrink(case, lambda smaller: self._differs_alike(smaller, ours, original))
        self._report(index, case)

    def _differs_alike(self, case: Case, first_ours: Reply, first_original: Reply) -> bool:
        """Keeping both outcomes stops the shrinker from wandering off to another fault."""
        request = case.request()
        original = self.language.render(request)
        if original.outcome != first_original.outcome:
            return False
        ours = self.stencast.render(request)
        return (
            ours.outcome == first_ours.outcome
            and not ours.agrees_with(original)
            and self.language.explain(request, ours, original) is None
        )

    def _report(self, index: int, case: Case) -> None:
        request = case.request()
        print(f"case {index}: {json.dumps(request, ensure_ascii=False)}")
        for engine, reply in (("original", self.language.render(request)), ("stencast", self.stencast.render(request))):
            print(f"  {engine}: {reply.outcome} {reply.text!r}", flush=True)

    def summary(self) -> str:
        lines = [
            f"{self.outcomes.total()} cases, of which the original engine renders {self.outcomes['output']}",
            f"{self.outcomes['hang']} left out because the original engine did not finish",
            *(f"{count} with a documented difference: {reason}" for reason, count in self.documented.most_common()),
            f"{self.differences} with an undocumented difference",
        ]
        return "\n".join(lines)
