"""The list of methods. On equal claims, the earlier goes first."""

from __future__ import annotations

from collections.abc import Iterable

from cgatools.errors import choices
from cgatools.solver.method import Method
from cgatools.solver.methods.annealing import Anneal
from cgatools.solver.methods.branching import Branching
from cgatools.solver.methods.cliques import Cliques
from cgatools.solver.methods.columns import Columns
from cgatools.solver.methods.coverage import Coverage
from cgatools.solver.methods.dense_parts import DenseParts
from cgatools.solver.methods.dive import Dive
from cgatools.solver.methods.edges import Kempe, OddSets
from cgatools.solver.methods.enumeration import Enumerating
from cgatools.solver.methods.exhaustion import Exhausting
from cgatools.solver.methods.gap_weights import GapWeights
from cgatools.solver.methods.genetic import Cga, Memetic
from cgatools.solver.methods.lattice import Lattice
from cgatools.solver.methods.least_cost import CostBounds, FullSearching
from cgatools.solver.methods.list_tabu import ListTabuSearch
from cgatools.solver.methods.mycielski import Mycielski
from cgatools.solver.methods.relaxation import Relaxation
from cgatools.solver.methods.rounding import Rounding
from cgatools.solver.methods.sat import Sat
from cgatools.solver.methods.seating import Seating
from cgatools.solver.methods.spans import LongerSpans
from cgatools.solver.methods.weighting import NoisyWeights, VertexWeights

_METHODS: tuple[type[Method], ...] = (
    Kempe,
    OddSets,
    Rounding,
    Mycielski,
    VertexWeights,
    NoisyWeights,
    Memetic,
    Cga,
    Lattice,
    Cliques,
    Columns,
    Enumerating,
    Branching,
    Dive,
    DenseParts,
    Sat,
    LongerSpans,
    Seating,
    GapWeights,
    ListTabuSearch,
    Exhausting,
    Relaxation,
    Anneal,
    Coverage,
    CostBounds,
    FullSearching,
)
METHODS = {method.name: method for method in _METHODS}
ALIASES = {
    "tabu": Memetic.name,
    "plain": Relaxation.name,
    "edge-weights": VertexWeights.name,
    "leap": VertexWeights.name,
}
"""Other values that ``--methods`` takes."""


def method_names(given: Iterable[str]) -> tuple[str, ...]:
    """Return the methods that a user means by these names. Raise ValueError at an unknown one."""
    names = tuple(ALIASES.get(name, name) for name in given)
    for name in names:
        if name not in METHODS:
            raise ValueError(f"{name!r} is not one of the methods{choices(name, METHODS)}")
    return names
