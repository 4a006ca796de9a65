from cgatools.arrays import Flags, Ints, Longs
from cgatools.graph.graph import Graph

class PartialColoring:
    def __init__(
        self,
        graph: Graph,
        k: int,
        seed: int,
        allowed: Flags | None = None,
        sizes: Longs | None = None,
        capacities: Longs | None = None,
    ) -> None: ...
    def keep_table(self, arc_weights: Longs | None = None) -> Longs: ...
    def assign(self, colors: Ints | Longs) -> None: ...
    def colors(self) -> Ints: ...
    def loads(self) -> list[int]: ...
