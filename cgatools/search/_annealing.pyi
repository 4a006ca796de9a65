from typing import Any

from cgatools.arrays import Flags, Ints, Longs
from cgatools.budget import Budget
from cgatools.graph.graph import Graph
from cgatools.search._partial import PartialColoring

class Annealing(PartialColoring):
    cost: float
    least: float
    def __init__(
        self,
        graph: Graph,
        k: int,
        seed: int,
        allowed: Flags | None,
        sizes: Longs,
        capacities: Longs,
    ) -> None: ...
    def keep_gaps(
        self, positions: Longs, starts: Longs, heads: Longs, gaps: Longs, weights: Longs
    ) -> None: ...
    def start(self, colors: Ints | Longs) -> None: ...
    def run(self, temperature: float, budget: Budget) -> None: ...
    def best(self) -> Ints: ...

class Clashing(Annealing):
    def __init__(self, *arguments: Any, weights: Longs) -> None: ...

class Dropping(Annealing):
    def __init__(self, *arguments: Any, required: Flags) -> None: ...

class Loosening(Annealing):
    def __init__(self, *arguments: Any, weights: Longs, penalties: Longs, fine: int) -> None: ...
    def raise_fines(self, step: int, growth: float, most: int) -> None: ...
