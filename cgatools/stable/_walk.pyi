from cgatools.arrays import Bits, Ints
from cgatools.budget import Budget

MAX_TOTAL: int

def work_of_move(n: int) -> int: ...

class StableWalk:
    def __init__(self, rows: Bits, seed: int) -> None: ...
    def search(
        self, weights: Ints, windows: int, window: int, enough: int, budget: Budget
    ) -> tuple[Bits, Ints]: ...
