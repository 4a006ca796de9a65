from cgatools.arrays import Ints
from cgatools.budget import Budget
from cgatools.graph.graph import Graph

class Reducer:
    def __init__(self, graph: Graph, by_rows: bool) -> None: ...
    def run(self, k: int, budget: Budget) -> Ints: ...
