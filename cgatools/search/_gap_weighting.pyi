from cgatools.arrays import Flags
from cgatools.budget import Budget
from cgatools.problem.constraints import Constraints
from cgatools.search._spacing import Spacing

class GapWeighting(Spacing):
    def __init__(
        self, constraints: Constraints, start: Spacing, allowed: Flags, seed: int
    ) -> None: ...
    @property
    def solved(self) -> bool: ...
    def run(self, budget: Budget) -> None: ...
