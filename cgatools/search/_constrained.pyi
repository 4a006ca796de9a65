from cgatools.arrays import Flags, Ints, Longs
from cgatools.budget import Budget
from cgatools.graph.graph import Graph
from cgatools.problem.constraints import Constraints
from cgatools.search._partial import PartialColoring

class FirstFit(PartialColoring):
    def run(self, constraints: Constraints, order: Longs, preferred: list[int]) -> Ints: ...

class VertexWeighting(PartialColoring):
    num_uncolored: int
    def __init__(
        self, constraints: Constraints, colors: list[int], start: Longs, seed: int
    ) -> None: ...
    def run(self, budget: Budget) -> None: ...

class ListTabu(PartialColoring):
    num_conflicting: int
    def __init__(self, graph: Graph, allowed: Flags, seed: int) -> None: ...
    def run(self, spread: int, tenths: int, budget: Budget) -> None: ...
