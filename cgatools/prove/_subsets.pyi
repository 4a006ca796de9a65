from cgatools.arrays import Longs
from cgatools.budget import Budget

IMPOSSIBLE: int

class Subsets:
    def __init__(
        self, own: Longs, left_out: Longs, toward: Longs, near: Longs, apart: Longs
    ) -> None: ...
    def run(self, limit: int, budget: Budget) -> list[int] | None: ...
