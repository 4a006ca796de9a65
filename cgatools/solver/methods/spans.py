"""Longer spans of cliques than the first bounds find."""

from __future__ import annotations

from cgatools.budget import SECOND, Budget
from cgatools.solver.method import EVERY_RULE, LONG_DELAY, LOW, USUAL, Method, State

EFFORT = 3 * SECOND
"""The longest span is mostly among the first cliques."""


class LongerSpans(Method):
    name = "spans"
    honors = EVERY_RULE | {"gaps", "demands"}

    @classmethod
    def why_unfit(cls, state: State) -> str | None:
        return None if "gaps" in state.board.constraints.kinds else "needs gaps"

    def delay(self) -> float:
        return LONG_DELAY

    def claim(self) -> float:
        """With one color for each vertex, SAT gets further."""
        return USUAL if "demands" in self.board.constraints.kinds else LOW

    def run(self, budget: Budget) -> None:
        from cgatools.prove.widths import longer_spans

        for bound in longer_spans(self.board.constraints, budget.part(EFFORT)):
            self.board.add_bound(bound)
