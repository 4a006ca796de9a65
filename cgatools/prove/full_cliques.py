"""Cliques that need every color."""

from __future__ import annotations

import numpy as np

from cgatools.budget import MILLISECOND, Budget
from cgatools.graph.graph import Graph
from cgatools.prove._sat import EdgeCliques

_WORK = 300 * MILLISECOND  # The cliques only speed a search up, so it must not wait long for them.


def full_cliques(graph: Graph, k: int, budget: Budget) -> list[list[int]]:
    """Return cliques of k vertices, grown from each edge in turn for a short while."""
    order = np.arange(graph.n, dtype=np.int32)
    return EdgeCliques(graph).run(order, k, budget.part(_WORK))[1]
