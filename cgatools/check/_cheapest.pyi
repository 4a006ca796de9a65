from cgatools.arrays import Longs
from cgatools.budget import Budget

NEVER: int

class Classes:
    def add_color(self, least: Longs, as_class: Longs, budget: Budget) -> bool: ...

class Placings:
    def __init__(self, costs: Longs, sizes: Longs, space: Longs) -> None: ...
    def run(self, tolls: Longs, enough: int, budget: Budget) -> int | None: ...
