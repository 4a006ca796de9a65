from cgatools.arrays import Ints
from cgatools.budget import Budget
from cgatools.graph.graph import Graph

class Reducer:
    def __init__(self, graph: Graph) -> None: ...
    def run(self, k: int, budget: Budget) -> Ints: ...
