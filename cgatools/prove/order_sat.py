"""Decides with a SAT solver whether k colors are enough under gaps and demands.

A few vertices with wide gaps between them mostly need as many colors as the whole graph, and are
refuted far sooner. So such cores are tried first, the smallest first.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from cgatools.budget import Budget
from cgatools.problem.constraints import Constraints
from cgatools.prove.order_formula import ENCODING, OrderFormula
from cgatools.prove.proofs import digest_of
from cgatools.prove.sat import Proof
from cgatools.prove.sat_solver import Stopped, pay, solve
from cgatools.prove.spans import gaps_by_vertex, heaviest_first
from cgatools.records.types import Bound, Refutation

MOST_CLAUSES = 4_000_000
"""Of four literals each. A larger formula is neither refuted nor satisfied within minutes."""
CORE_SIZES = (10, 14, 20, 28, 40, 56)
"""In copies of vertices. Fewer than ten are seldom enough."""
MOST_OF_WHOLE = 0.7
"""A core that is a larger part of the graph saves nothing."""
REGIONS, MOST_SEEDS, OVERLAP = 3, 60, 0.6
"""Of the cores around many vertices, the few heaviest are tried that share no more than this."""
WORK_PER_NEIGHBOR, WORK_PER_BLOCK = 300, 30_000

Classes = list[list[int]]


class Cores:
    """The subgraphs to try, which end with the whole graph, and what is known of each."""

    def __init__(self, constraints: Constraints, budget: Budget) -> None:
        self._constraints = constraints
        self._colorable_from = dict.fromkeys(_cores(constraints, budget), float("inf"))
        self.at_whole_graph = False
        """Whether the last try has got past the cores."""

    def decide(
        self, k: int, seed: int, budget: Budget, proof_stem: str | None
    ) -> Classes | Bound | None:
        """Return a coloring or a bound above k. Else the budget ended, or the formula is too large.

        The formula leaves out any capacity, and a model that breaks one is no answer either.
        """
        classes: Classes | None = None
        for number, (core, enough) in enumerate(self._colorable_from.items(), 1):
            classes, self.at_whole_graph = None, number == len(self._colorable_from)
            if k < enough:
                try:
                    found = _decide(self._constraints, list(core), k, seed, budget, proof_stem)
                except Stopped:
                    return None
                if isinstance(found, Bound):
                    return found
                classes, self._colorable_from[core] = found, k
        sizes, capacities = self._constraints.sizes, self._constraints.capacities_of
        loads = [sizes[members].sum() for members in classes or ()]
        return classes if (loads <= capacities(range(len(loads)))).all() else None


def _decide(
    constraints: Constraints, core: list[int], k: int, seed: int, budget: Budget, stem: str | None
) -> Classes | Bound:
    formula = OrderFormula(constraints, core, k)
    if formula.most_clauses > MOST_CLAUSES:
        raise Stopped
    pay(budget, WORK_PER_BLOCK * formula.most_clauses // (k + 1))
    if stem is not None:  # Another run may use the same stem under other rules.
        stem += f"-{digest_of([block.tobytes() for block in formula.blocks()])}"
    with Proof(stem) as proof:
        model = solve(formula.blocks(), seed, budget, proof.write if stem else None)
        if model is not None:
            return formula.classes(model)
        if (file := proof.save(formula, budget)) is None:
            return Bound(k + 1, "sat", None)
    return Bound(k + 1, "sat", Refutation(core, int(formula.can_be_mirrored), ENCODING, file))


def _cores(constraints: Constraints, budget: Budget) -> Iterator[tuple[int, ...]]:
    """Yield, for each size, the heaviest cores that differ enough, and then the whole graph.

    The vertex with most gaps comes first in each, as the mirror gains most there.
    """
    demands, gaps = constraints.demands.tolist(), gaps_by_vertex(constraints)
    whole = [v for v in heaviest_first(constraints) if demands[v]]
    grown = []
    for seed in whole[:MOST_SEEDS]:
        grown.append(_grown(seed, gaps, demands))
        budget.spend(WORK_PER_NEIGHBOR * sum(len(gaps(v)) for v, _, _ in grown[-1]))
    rank = {v: i for i, v in enumerate(whole)}
    for size in CORE_SIZES:
        if size >= MOST_OF_WHOLE * sum(demands):
            break
        taken: list[set[int]] = []
        parts = ([step for step in steps if step.copies <= size] for steps in grown)
        for part in sorted(filter(None, parts), key=lambda part: -part[-1].weight):
            core = {step.vertex for step in part}
            if all(len(core & other) <= OVERLAP * len(core) for other in taken):
                taken.append(core)
        yield from (tuple(sorted(core, key=rank.__getitem__)) for core in taken[:REGIONS])
    if whole:
        yield tuple(whole)


class _Step(NamedTuple):
    """A vertex that joins a core, and the core's copies and sum of gaps from then on."""

    vertex: int
    copies: int
    weight: int


def _grown(seed: int, gaps: Callable[[int], dict[int, int]], demands: list[int]) -> list[_Step]:
    """Add, again and again, the vertex with the largest sum of gaps to those before it."""
    steps: dict[int, _Step] = {}
    ties, copies, weight = {seed: 0}, 0, 0
    while ties and copies < CORE_SIZES[-1]:
        v = max(ties, key=ties.__getitem__)
        copies, weight = copies + demands[v], weight + demands[v] * ties.pop(v)
        steps[v] = _Step(v, copies, weight)
        for u, gap in gaps(v).items():
            if u not in steps:
                ties[u] = ties.get(u, 0) + gap * demands[v]
    return list(steps.values())
