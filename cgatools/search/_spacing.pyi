from collections.abc import Iterable

from cgatools.problem.constraints import Constraints

class Spacing:
    def __init__(self, constraints: Constraints, k: int) -> None: ...
    def classes(self) -> list[list[int]]: ...

class SpacedFit(Spacing):
    def fill(self, v: int, colors: Iterable[int] | None = None) -> int: ...
