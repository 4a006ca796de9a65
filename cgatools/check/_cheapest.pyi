from cgatools.arrays import Longs
from cgatools.budget import Budget

NEVER: int

class Cheapest:
    def __init__(
        self, alone: Longs, uncolored: Longs, weights: Longs, penalties: Longs, friends: Longs
    ) -> None: ...
    def run(self, enough: int, budget: Budget) -> int | None: ...
