"""Decides k-colorability from the list of all the columns that could be in a k-coloring.

Take integer weights of total T under which no class weighs more than H. The shortfalls of k classes
from H add up to the slack kH - T, so none falls shorter than that. When k is close to the master's
value, few maximal stable sets are so heavy. Each class must also meet every clique of k vertices.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cgatools.arrays import Bits, Ints, Longs, pack_sets
from cgatools.budget import Budget
from cgatools.colgen._columns import column_weights, renumber
from cgatools.colgen.integer import coloring_from
from cgatools.graph.graph import Graph
from cgatools.prove._enumeration import Coverer, Lister
from cgatools.records.types import Enumeration, Weights


@dataclass(frozen=True)
class CandidateColumns:
    """Every column that a k-coloring of the graph could use."""

    graph: Graph
    k: int
    weights: Longs
    heaviest: int
    cliques: list[list[int]]
    columns: Bits

    @property
    def slack(self) -> int:
        return self.k * self.heaviest - int(self.weights.sum())

    def certificate(self, names: Ints) -> Enumeration:
        """Return what a search that found no cover has proved, under the whole graph's names."""
        pairs = list(zip(names.tolist(), self.weights.tolist(), strict=True))
        return Enumeration(Weights(pairs, self.heaviest), [names[q].tolist() for q in self.cliques])


def list_columns(
    graph: Graph,
    k: int,
    weights: Longs,
    guess: int,
    cliques: list[list[int]],
    max_columns: int,
    budget: Budget,
) -> CandidateColumns | None:
    """Return the candidates, or None if they are too many. Some stable set weighs ``guess``."""
    heaviest = max(1, guess)
    while True:
        floor = int(weights.sum()) - (k - 1) * heaviest
        # Where the slack is negative nothing could be listed, but a heavier set must still show.
        floor = min(floor, heaviest + 1)
        columns, complete = heavy_sets(
            graph, weights, cliques, floor, np.arange(graph.n), max_columns, budget
        )
        if not complete:
            return None
        if (best := int(_weights_of(columns, weights).max(initial=0))) <= heaviest:
            return CandidateColumns(graph, k, weights, heaviest, cliques, columns)
        heaviest = best


def heavy_sets(
    graph: Graph,
    weights: Longs,
    cliques: list[list[int]],
    floor: int,
    ties: Longs,
    max_columns: int,
    budget: Budget,
) -> tuple[Bits, bool]:
    """Return maximal stable sets that reach the floor and meet the cliques, and if that is all."""
    order = np.lexsort((ties, -weights)).astype(np.int32)
    places = np.argsort(order)
    masks = pack_sets([places[q].tolist() for q in cliques], graph.n)
    lister = Lister(graph.subgraph(order).rows, weights[order], masks)
    found, complete = lister.run(floor, max_columns, budget)
    return renumber(found, order, graph.n), complete


def cover(
    candidates: CandidateColumns, group: Sequence[Ints], budget: Budget, work: float | None = None
) -> tuple[Ints | None, bool]:
    """Return a k-coloring or None, and whether the search ended by itself.

    ``group`` holds the automorphisms other than the identity that must permute the classes. After
    Vasquez and Habet, "Using symmetries for coloring queen graphs": the cover is by whole orbits.
    """
    columns, n = candidates.columns, candidates.graph.n
    unions, fixed = columns.copy(), np.ones(len(columns), np.int64)
    for mapping in group:
        image = renumber(columns, mapping, n)
        unions |= image
        fixed += (image == columns).all(axis=1)
    budget.spend((100 + 50 * len(group)) * columns.size)
    losses = (len(group) + 1) // fixed * candidates.heaviest - _weights_of(
        unions, candidates.weights
    )
    kept = np.flatnonzero(losses <= candidates.slack)
    if group:
        kept = kept[np.unique(unions[kept].view(f"V{8 * unions.shape[1]}"), return_index=True)[1]]
    kept = kept[np.argsort(losses[kept], kind="stable")]
    budget = budget if work is None else budget.part(work)
    chosen, ended = Coverer(unions[kept], candidates.weights).run(
        losses[kept], candidates.slack, budget
    )
    if chosen is None:
        return None, ended
    first = columns[kept[chosen]]
    return coloring_from(np.concatenate([first, *(renumber(first, g, n) for g in group)]), n), True


def _weights_of(columns: Bits, weights: Longs) -> Longs:
    """The sums are exact: the weights add up to far less than 2^53."""
    return column_weights(columns, weights.astype(np.float64)).astype(np.int64)
