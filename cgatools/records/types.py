"""The record types. Vertices are indices here, and the user's names in files."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeAlias

FORMAT = 3
"""The newest. Records are written in the oldest format that can hold their problem."""
LARGEST_INTEGER = 2**53 - 1
"""Tools that read JSON numbers as doubles keep integers whole up to here."""

TOLERANCE = 1e-6
"""How near a fractional coloring and a weight bound must be to fix the fractional number."""


@dataclass(frozen=True)
class Coloring:
    """Under rules, ``classes`` is in order of color.

    ``cost`` is the objective's, scaled to a whole number. It is written only under ``--minimize``,
    where a vertex in no class is uncolored.
    """

    colors: int
    conflicts: int
    classes: list[list[int]]
    source: str
    cost: int = 0


@dataclass(frozen=True)
class Column:
    vertices: list[int]
    source: str


@dataclass(frozen=True)
class Master:
    """A solution of the master: the columns in use, with their values.

    If ``core`` is set, they cover only a part of the graph.
    """

    objective: float
    columns: int
    support: list[tuple[list[int], float]]
    core: bool = False


@dataclass(frozen=True)
class Core:
    """The vertices of a pool and its master: those that are left when k is in question."""

    k: int
    vertices: list[int]


@dataclass(frozen=True)
class Duals:
    objective: float
    values: list[tuple[int, float]]


@dataclass(frozen=True)
class StabilizedMaster:
    """The master and the duals that pricing's own proximal steps had reached when it ended."""

    objective: float
    support: list[tuple[list[int], float]]
    duals: list[tuple[int, float]]


@dataclass(frozen=True)
class Pricing:
    """A round of pricing. ``exact`` says that no stable set outweighs ``best_weight``."""

    columns: int
    best_weight: float
    exact: bool
    farley: float | None
    k: int | None = None
    conflicts: int | None = None
    work: float | None = None
    steadied: StabilizedMaster | None = None


@dataclass(frozen=True)
class Generation:
    k: int
    generation: int
    alpha: float
    population: int
    best: int


@dataclass(frozen=True)
class Clique:
    vertices: list[int]
    demanded: int | None = None
    """The sum of their demands, if some are not 1. It follows from the rules and is not written."""

    @property
    def lower(self) -> int:
        return len(self.vertices) if self.demanded is None else self.demanded


@dataclass(frozen=True)
class Weights:
    """Vertex weights under which no stable set weighs more than ``heaviest``.

    If ``capped``, that is claimed only of the sets within the capacity.
    """

    weights: list[tuple[int, int]]
    heaviest: int
    capped: bool = False
    demanded: int | None = None
    """The sum of weight times demand, as for a clique."""

    @property
    def vertices(self) -> list[int]:
        return [v for v, weight in self.weights if weight]

    @property
    def total(self) -> int:
        if self.demanded is not None:
            return self.demanded
        return sum(weight for _, weight in self.weights)

    @property
    def ratio(self) -> float:
        return self.total / self.heaviest

    @property
    def lower(self) -> int:
        """The classes of a coloring carry all the weight, so there are at least this many."""
        return -(-self.total // self.heaviest)


@dataclass(frozen=True)
class MycielskiStep:
    """Adds one color: each (vertex, shadow) pair shares the vertex's neighbors so far."""

    apex: int
    shadows: list[tuple[int, int]]


@dataclass(frozen=True)
class Mycielski:
    clique: list[int]
    steps: list[MycielskiStep]


@dataclass(frozen=True)
class Branch:
    """Either u and v share a color, and v is merged into u, or they are joined by an edge."""

    u: int
    v: int


@dataclass(frozen=True)
class Tree:
    """A branching tree in preorder, the merged side first; in ``nodes`` or else in ``file``."""

    vertices: list[int]
    nodes: list[Branch | Weights] = field(default_factory=list)
    file: str | None = None


@dataclass(frozen=True)
class Refutation:
    """A DRAT proof that ``vertices``, the first ``clique`` of them a clique, need more colors.

    Each of ``cliques`` has a vertex for every color, which the formula says outright. In the
    ``order`` encoding, a ``clique`` of 1 says that the first vertex lies in the lower half.
    """

    vertices: list[int]
    clique: int
    encoding: str
    file: str
    cliques: list[list[int]] = field(default_factory=list)


@dataclass(frozen=True)
class Enumeration:
    """No cover of the weighted vertices exists, by sets heavy enough that meet all ``cliques``."""

    weights: Weights
    cliques: list[list[int]]


@dataclass(frozen=True)
class Exhaustion:
    """No way of coloring these vertices keeps the rules."""

    vertices: list[int]


@dataclass(frozen=True)
class Span:
    """A clique with a width for each vertex. Half of one and half of another fit into their gap."""

    widths: list[tuple[int, int]]

    def length(self, demands: Sequence[int]) -> int:
        """Return how far apart the lowest and the highest of the clique's colors must lie."""
        ends = sorted(width for v, width in self.widths for _ in range(min(2, demands[v])))
        return sum(width * demands[v] for v, width in self.widths) - sum(ends[-2:]) // 2


@dataclass(frozen=True)
class Anchored:
    """The graph with an anchor for each of ``colors`` needs more than so many, by ``bound``."""

    colors: list[int]
    bound: Bound

    @property
    def file(self) -> str | None:
        return getattr(self.bound.certificate, "file", None)


@dataclass(frozen=True)
class Banded:
    """Every edge has at least this ``gap``, so the plain ``bound`` counts bands of that width."""

    gap: int
    bound: Bound

    @property
    def file(self) -> str | None:
        return getattr(self.bound.certificate, "file", None)


Certificate: TypeAlias = (
    Clique
    | Weights
    | Mycielski
    | Tree
    | Refutation
    | Enumeration
    | Exhaustion
    | Anchored
    | Span
    | Banded
)


@dataclass(frozen=True)
class Bound:
    lower: int
    method: str
    certificate: Certificate | None

    @classmethod
    def of_clique(cls, vertices: list[int]) -> Bound:
        return cls(len(vertices), "clique", Clique(sorted(vertices)))

    @classmethod
    def of_weights(cls, weights: Weights) -> Bound:
        return cls(weights.lower, "weights", weights)

    def under(self, demand: Callable[[int], int]) -> Bound:
        """Return the same claim, with each vertex of its certificate counted as often as due."""
        match proof := self.certificate:
            case Clique(vertices):
                weights = [(v, 1) for v in vertices]
            case Weights(weights):
                pass
            case _:
                return self
        total = sum(weight * int(demand(v)) for v, weight in weights)
        demanded = None if all(demand(v) == 1 for v, _ in weights) else total
        return replace(self, certificate=replace(proof, demanded=demanded))

    @property
    def ratio(self) -> float:
        """The lower bound that this gives on the fractional chromatic number."""
        if isinstance(self.certificate, Weights):
            return self.certificate.ratio
        clique = self.certificate.lower if isinstance(self.certificate, Clique) else 0
        return float(min(self.lower, clique))


@dataclass(frozen=True)
class CostlyPart:
    """Vertices whose edges add ``cost`` to every coloring, with at most ``share`` of each weight.

    They are a clique: for ``clashes`` one of more than K vertices, and for ``proximity`` one that
    cannot spread out freely. Or else ``bound`` shows that they need more than K colors.
    """

    vertices: list[int]
    share: int
    cost: int
    bound: Bound | None = None


@dataclass(frozen=True)
class Parts:
    """The costs of these parts add up, since each takes only weight that the earlier ones left.

    The rest of the least cost is of single edges: those whose ends the rules tie together or fix,
    and under ``proximity`` the least penalty for all the weight that is left.
    """

    parts: list[CostlyPart]


@dataclass(frozen=True)
class BestCases:
    """Under ``proximity``, each person pays at least what the best colors for so many would cost.

    It ignores that people share their vertices, and so it is weak.
    """


@dataclass(frozen=True)
class EvenLoads:
    """Under ``imbalance``, the sizes allow no loads that are more even than these K."""

    loads: list[int]


@dataclass(frozen=True)
class FullSearch:
    """Every coloring that counts was tried or cut off by a bound. The checker searches again."""


@dataclass(frozen=True)
class Uncovered:
    """Under ``dropped``: no vertex weighs more than ``scale`` times its size.

    K classes carry at most K times the heaviest stable set, and the rest of the weight is dropped.
    """

    weights: Weights
    scale: int


CostCertificate: TypeAlias = Uncovered | Parts | BestCases | EvenLoads | FullSearch


@dataclass(frozen=True)
class CostBound:
    """Under ``--minimize``: no coloring costs less. The cost is scaled to a whole number."""

    least_cost: int
    method: str
    certificate: CostCertificate | None


@dataclass(frozen=True)
class Result:
    """``upper`` and ``classes`` are None when no legal coloring is known."""

    status: str
    lower: int
    upper: int | None
    fractional: float | None
    classes: list[list[int]] | None
    answer: str | None = None
    k: int | None = None
    reason: str | None = None
    """Why the rules cannot be kept, for people."""
    cost: int | None = None
    least_cost: int | None = None
    """Under ``--minimize`` these two are the bounds, and are scaled to whole numbers."""


Record: TypeAlias = (
    Coloring | Column | Core | Master | Duals | Pricing | Generation | Bound | CostBound | Result
)


@dataclass(frozen=True)
class Located:
    """A record, and where it was read."""

    record: Record
    file: str
    line: int
    is_start: bool = False
    """Whether it is a coloring that was not made for this objective, and may not count."""
