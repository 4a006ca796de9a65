from cgatools.arrays import Longs
from cgatools.budget import Budget

IMPOSSIBLE: int

class Subsets:
    def run(self, own: Longs, left_out: Longs, budget: Budget) -> list[int] | None: ...

class Dolls:
    def run(
        self,
        prices: Longs,
        pairs: Longs,
        sizes: Longs,
        room: Longs,
        limit: int,
        budget: Budget,
    ) -> Longs | None: ...
