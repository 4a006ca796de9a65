from typing import Any

from cgatools.arrays import Longs
from cgatools.search._annealing import Annealing

class Balancing(Annealing): ...

class Spreading(Annealing):
    def __init__(
        self, *arguments: Any, weights: Longs, near_from: Longs, penalties: Longs
    ) -> None: ...

class Sweeping(Annealing):
    def __init__(
        self, *arguments: Any, class_words: int, weights: Longs, near_from: Longs, penalties: Longs
    ) -> None: ...
